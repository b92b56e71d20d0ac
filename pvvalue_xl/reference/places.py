"""Where each ZIP code is, and which weather stations speak for it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core.arrays import Floats, Ints, Mask

# The table holds whole numbers, so that a workbook can carry exactly the same figures.
WEIGHT_UNIT = 10_000
DEGREE_UNIT = 100


@dataclass(frozen=True)
class Places:
    """One row per ZIP. Row 0 is "nowhere", which a blank or unknown ZIP looks up."""

    zip: NDArray[np.int32]
    city: NDArray[np.bytes_]
    state: NDArray[np.bytes_]
    latitude: NDArray[np.int16]  # [degrees × DEGREE_UNIT]
    longitude: NDArray[np.int16]
    stations: NDArray[np.int16]  # [row, 3] rows of the sun table, nearest first
    weights: NDArray[np.int16]  # [row, 3] share × satellite correction × WEIGHT_UNIT
    nearest_km: NDArray[np.int16]
    corrected: Mask

    def find(self, zips: Floats) -> Ints:
        return self._row_of_zip[np.nan_to_num(zips).astype(np.int64)]

    def has_sun(self, rows: Ints) -> Mask:
        return np.asarray(self.weights[rows, 0] > 0)

    def latitude_deg(self, rows: Ints) -> Floats:
        return np.asarray(self.latitude[rows] / DEGREE_UNIT)

    def state_of(self, row: int) -> str:
        return str(self.state[row].decode())

    def name(self, row: int) -> str:
        return f"{self.city[row].decode()}, {self.state_of(row)}"

    @cached_property
    def _row_of_zip(self) -> Ints:
        rows = np.zeros(100_000, np.int64)
        rows[self.zip] = np.arange(len(self.zip))
        return rows

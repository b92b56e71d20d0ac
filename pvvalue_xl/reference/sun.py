"""Solar yield at a ZIP code: the PVWatts v8 engine's results, blended between stations."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from pvvalue_xl.core import orientation
from pvvalue_xl.core.arrays import Floats, Ints, blocks
from pvvalue_xl.reference.places import WEIGHT_UNIT, Places
from pvvalue_xl.untyped import Untyped

SOURCE = "NREL PVWatts v8 engine on typical-year weather"


@dataclass(frozen=True)
class Sun:
    built: str
    station_names: NDArray[np.str_]
    kwh_per_kw: NDArray[np.int16]  # [station, array type, tilt, azimuth], a year

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Untyped]) -> Self:
        return cls(str(arrays["built"]), arrays["station_names"], arrays["kwh_per_kw"])

    def annual_yield(
        self, places: Places, rows: Ints, array_type: Ints, tilt_deg: Floats, azimuth_deg: Floats
    ) -> Floats:
        """[kWh a year per kW DC] at PVWatts' own derate; 0 where a place has no station."""
        result = np.empty(len(rows))
        for some in blocks(len(rows)):
            first_tilt, by_tilt = orientation.tilt_stencil(tilt_deg[some])
            first_azimuth, by_azimuth = orientation.azimuth_stencil(azimuth_deg[some])
            patches = self._patches[
                places.stations[rows[some]],
                array_type[some, None],
                first_tilt[:, None],
                first_azimuth[:, None],
            ]
            stencil = (by_tilt[:, :, None] * by_azimuth[:, None, :]).reshape(-1, 16)
            by_station = np.einsum("rsp,rp->rs", patches, stencil)
            result[some] = np.einsum("rs,rs->r", by_station, places.weights[rows[some]])
        return result / WEIGHT_UNIT

    def best_fixed(self, places: Places, rows: Ints) -> Floats:
        """The best fixed yield at each place, its tilt and its azimuth, as ``[3, row]``."""
        distinct, repeat = np.unique(rows, return_inverse=True)
        best = np.empty((3, len(distinct)))
        for some in blocks(len(distinct)):
            weights = places.weights[distinct[some]] / WEIGHT_UNIT
            grids = self.kwh_per_kw[places.stations[distinct[some]], 0]
            best[:, some] = orientation.best_orientation(np.einsum("rs,rsta->rta", weights, grids))
        return best[:, repeat]

    def best_yield(self, places: Places, rows: Ints) -> Floats:
        """What a TSRF is a share of, rounded as the workbook's table holds it."""
        return np.asarray(np.round(self.best_fixed(places, rows)[0], 2))

    @cached_property
    def _patches(self) -> NDArray[np.int16]:
        """Every 4 × 4 piece of each grid, side by side in memory: one fetch serves a look-up."""
        past_north = np.concatenate([self.kwh_per_kw, self.kwh_per_kw[..., :3]], axis=-1)
        windows = sliding_window_view(past_north, (4, 4), axis=(2, 3))
        return windows.reshape(*windows.shape[:4], 16)

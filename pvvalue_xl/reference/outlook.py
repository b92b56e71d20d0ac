"""The government's forecast of how fast each state's price of electricity will grow.

Each figure is our yearly growth of nominal prices from 2026 to 2050, in the region where most of
the state lives. Alaska, Hawaii and Puerto Rico are in no region, and have the regions' mean.
"""

import csv
from datetime import date
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.reference.prices import SECTORS

SOURCE, YEAR = "EIA's Annual Energy Outlook", 2026
KNOWN_FROM = date(2025, 1, 1)  # a valuation of an earlier date could not have used it


@cache
def by_state() -> dict[str, tuple[float, ...]]:
    """In the order of SECTORS."""
    text = (files("pvvalue_xl.reference") / "data" / "outlook.csv").read_text("utf-8")
    rows = csv.DictReader(text.splitlines())
    return {row["state"]: tuple(float(row[sector]) for sector in SECTORS) for row in rows}


def growth(states: NDArray[np.bytes_], sector: Ints) -> Floats:
    """NaN where there is no forecast."""
    # A state's two letters, read as one number, are its row.
    table = np.full((2**16, len(SECTORS)), np.nan)
    table[np.array(list(by_state()), "S2").view(np.uint16)] = list(by_state().values())
    return np.asarray(table[states.astype("S2").view(np.uint16), sector])

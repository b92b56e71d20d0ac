"""The installed cost of a new system, for the cost approach."""

import numpy as np

from pvvalue_xl.core.arrays import Floats

SOURCE = "NREL REopt defaults, from the Annual Technology Baseline"
AS_OF = "2025"

SMALL_UNDER_W = 11_000
LARGE_OVER_W = 100_000
PER_WATT = (3.24, 2.34, 1.77)  # small, between, large


def cost_per_watt(size_w: Floats) -> Floats:
    small, between, large = PER_WATT
    return np.select([size_w < SMALL_UNDER_W, size_w > LARGE_OVER_W], [small, large], between)

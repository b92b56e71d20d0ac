"""The installed cost of a new system, for the cost approach."""

import numpy as np

from pvvalue_xl.core.arrays import Floats

SOURCE = "NREL REopt defaults, from the Annual Technology Baseline"
AS_OF = "2025"

# Each tier prices only the watts within it, so that a larger system never costs less.
TIER_FROM_W = (0, 11_000, 100_000)
PER_WATT = (3.24, 2.34, 1.77)


def cost_per_watt(size_w: Floats) -> Floats:
    """The average over all of a system's watts."""
    starts_w = np.array(TIER_FROM_W)[:, None]
    within_w = np.clip(size_w - starts_w, 0, np.diff(starts_w, axis=0, append=np.inf))
    average = np.array(PER_WATT) @ within_w / np.maximum(size_w, 1)
    return np.where(size_w <= TIER_FROM_W[1], PER_WATT[0], average)

"""The installed cost of a new system, for the cost approach."""

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints

SOURCE = "NREL REopt defaults, from the Annual Technology Baseline"
AS_OF = "2025"

# Each tier prices only the watts within it, so that a larger system never costs less.
TIER_FROM_W = (0, 11_000, 100_000)
PER_WATT = (3.24, 2.34, 1.77)

# Median prices of home systems, in each year's dollars a watt. They include dealers' loan fees, so
# they set only the trend.
TREND_SOURCE = "Berkeley Lab's median prices"
YEARS = range(2000, 2026)
MEDIAN_PER_WATT = (
    *(8.2, 8.1, 8.2, 7.8, 7.6, 7.4, 7.7, 8.0, 8.0, 7.6, 6.6, 6.1, 5.3),
    *(4.7, 4.3, 4.1, 3.9, 3.7, 3.7, 3.8, 3.8, 4.0, 4.1, 4.2, 4.0, 3.6),
)


def nearest_year(year: Ints) -> Ints:
    return np.asarray(np.clip(year, YEARS[0], YEARS[-1]))


def trend(year: Ints) -> Floats:
    """That year's prices over the latest year's."""
    return np.asarray(
        np.array(MEDIAN_PER_WATT)[nearest_year(year) - YEARS[0]] / MEDIAN_PER_WATT[-1]
    )


def cost_per_watt(size_w: Floats) -> Floats:
    """The average over all of a system's watts, in the latest year."""
    starts_w = np.array(TIER_FROM_W)[:, None]
    within_w = np.clip(size_w - starts_w, 0, np.diff(starts_w, axis=0, append=np.inf))
    average = np.array(PER_WATT) @ within_w / np.maximum(size_w, 1)
    return np.where(size_w <= TIER_FROM_W[1], PER_WATT[0], average)

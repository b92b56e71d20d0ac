"""When a premium is supported. The MLS workings sheet has the same rule as a formula."""

from enum import StrEnum

import numpy as np

from pvvalue_xl.core.dates import years_of
from pvvalue_xl.market_evidence.estimate import Interval
from pvvalue_xl.reference import costs

USUAL_SYSTEM_W = 7_000  # where the listings give too few sizes
# A buyer could have a new system installed, and would not pay much more than that for a used one.
MOST_OVER_COST = 1.5


class Reason(StrEnum):
    """Why a premium is not supported. Programs test for the values, so they never change."""

    TOO_FEW = "too_few"
    INCLUDES_ZERO = "includes_zero"  # or lies below it
    IMPRECISE = "imprecise"
    ABOVE_COST = "above_cost"


def against(dollars: Interval | None, cost_new: float) -> list[Reason]:
    """Empty if the premium is supported. ``cost_new`` is that of the typical system."""
    if dollars is None:
        return [Reason.TOO_FEW]
    fails = {
        Reason.INCLUDES_ZERO: dollars.low <= 0,
        Reason.IMPRECISE: dollars.reach > cost_new,
        Reason.ABOVE_COST: dollars.middle > MOST_OVER_COST * cost_new,
    }
    return [reason for reason, does_fail in fails.items() if does_fail]


def cost_year(day: float | None) -> int:
    """The year of the prices of systems on this day. With no day, it is the latest."""
    return costs.YEARS[-1] if day is None else int(costs.nearest_year(years_of(np.array([day])))[0])


def cost_new(size_w: float, year: int) -> float:
    """As in the cost approach, before incentives."""
    per_watt = costs.cost_per_watt(np.array([float(size_w)])) * costs.trend(np.array([year]))
    return size_w * float(per_watt[0])

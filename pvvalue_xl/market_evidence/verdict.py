"""When a premium is supported. The MLS workings sheet has the same rule as a formula."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from pvvalue_xl.core.dates import years_of
from pvvalue_xl.reference import costs
from pvvalue_xl.spelling import numbers

NOT_SUPPORTED = "The data do not support an adjustment"
FEWEST_SOLAR, FEWEST_OTHERS = 10, 30
USUAL_SYSTEM_W = 7_000  # where the listings give too few sizes
# A buyer could have a new system installed, and would not pay much more than that for a used one.
MOST_OVER_COST = 1.5


class Interval(NamedTuple):
    middle: float
    low: float
    high: float

    @property
    def reach(self) -> float:
        """Half of its width."""
        return (self.high - self.low) / 2

    def times(self, factor: float) -> "Interval":
        return Interval(*(factor * each for each in self))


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


def in_words(why: Reason, dollars: Interval | None, cost_new: float) -> str:
    """No reason gives the estimate, which a reader might take for a value."""
    cost = f"the {numbers.dollars(cost_new)} that the typical system would have cost new"
    is_below = dollars is not None and dollars.high < 0
    return {
        Reason.TOO_FEW: f"There are too few to compare: it takes {FEWEST_SOLAR} with owned solar "
        f"and {FEWEST_OTHERS} without.",
        Reason.INCLUDES_ZERO: "The solar homes sold for less than expected."
        if is_below
        else "The 90% interval includes zero.",
        Reason.IMPRECISE: "The estimate is too imprecise to be of use: its margin of error is more "
        f"than {cost}.",
        Reason.ABOVE_COST: "The estimate is more than a buyer would pay for solar: it is over "
        f"{MOST_OVER_COST:g} times {cost}.",
    }[why]


def cost_year(day: float | None) -> int:
    """The year of the prices of systems on this day. With no day, it is the latest."""
    return costs.YEARS[-1] if day is None else int(costs.nearest_year(years_of(np.array([day])))[0])


def cost_new(size_w: float, year: int) -> float:
    """As in the cost approach, before incentives."""
    per_watt = costs.cost_per_watt(np.array([float(size_w)])) * costs.trend(np.array([year]))
    return size_w * float(per_watt[0])

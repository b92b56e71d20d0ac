"""The base rate, and the three discount rates that are built on it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.refusals import Conflict, Refused, refusal, wrong
from pvvalue_xl.appraisal.topic import Cell, Computed, Constant, Source, Topic, default, working
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.core import income
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import DATE, PERCENT, last_row_up_to, shown, when
from pvvalue_xl.inputs.fields import Entered
from pvvalue_xl.inputs.group import FieldColumn
from pvvalue_xl.reference import mortgage

_QUARTER = last_row_up_to("quarters_start", "effective_date_used")
_AVERAGE = ", the quarter's average"


def _rate(label: str, spread_bp: str) -> Cell:
    return Cell(f"{label} discount rate", when("ok", f"base_rate_used+{spread_bp}/10000"), PERCENT)


def _is_tiny(spread: str) -> str:
    return f"AND({spread}_used>0,{spread}_used<smallest_usual_spread)"


@dataclass(frozen=True)
class Discounting(Topic):
    heading = "Discounting"

    site: Site
    age: Age

    rate_fresh_days = Constant("Flag: mortgage rate older than (days)", mortgage.FRESH_DAYS)
    rate_usable_days = Constant("Warning: mortgage rate older than (days)", 183)
    least_usual_rate = Constant("Flag: base rate under", 0.02)
    most_usual_rate = Constant("Flag: base rate over", 0.15)
    smallest_usual_spread = Constant("Flag: spread under (bp)", 10)

    @Computed
    def week(self) -> Ints:
        return self.site.reference.mortgage.find(self.age.effective_date)

    @working(
        "Row in Quarters, if the week is too far off",
        when(
            'AND(local_defaults_used="yes",effective_date_used<>"")',
            "IF(ABS(effective_date_used-mortgage_week)>rate_fresh_days,"
            f"IF(effective_date_used<N(INDEX(quarters_end,{_QUARTER})),{_QUARTER},-1),-1)",
            "-1",
        ),
    )
    def quarter(self) -> Ints:
        """The quarter whose average stands in for a past week that is not on record, or -1."""
        is_far = self.entered.local_defaults.yes & (self._week_days_off > self.rate_fresh_days)
        return np.where(is_far, self.site.reference.quarters.find(self.age.effective_date), -1)

    @default(
        "Mortgage rate",
        when(
            "NOT(business)",
            "IF(quarter<0,IF(mortgage_term_used=15,mortgage_15,mortgage_30),"
            "INDEX(quarters_rates,quarter,1+(mortgage_term_used=15)))",
        ),
        PERCENT,
        source=f'"{mortgage.SOURCE}, "&mortgage_term_used&"-year fixed"&IF(quarter<0,"; "'
        f'&{shown("mortgage_week", DATE)},"{_AVERAGE}; "&INDEX(quarters_label,quarter))',
        stale="rate_days_off>rate_fresh_days",
    )
    def base_rate(self) -> Floats:
        reference, is_short = self.site.reference, self.entered.mortgage_term.chose(15)
        weekly = reference.mortgage.rate(self.week, is_short)
        rate = np.where(self.quarter < 0, weekly, reference.quarters.rate(self.quarter, is_short))
        return np.where(self.site.business, np.nan, rate)

    @base_rate.source
    def _(self, row: int) -> Source:
        reference = self.site.reference
        words = f"{mortgage.SOURCE}, {self.entered.mortgage_term.show(row)}-year fixed"
        if self.quarter[row] >= 0:
            return Source(words + _AVERAGE, reference.quarters.label(self.quarter[row]))
        return Source(words, reference.mortgage.weeks[self.week[row]].isoformat())

    @working(
        "Days from the default rate to the effective date",
        when(
            'AND(base_rate_text="",base_rate_lookup<>"",effective_date_used<>"",quarter<0)',
            "ABS(effective_date_used-mortgage_week)",
            "0",
        ),
    )
    def rate_days_off(self) -> Floats:
        return np.where(self.entered.base_rate.given | (self.quarter >= 0), 0, self._week_days_off)

    rate_least = _rate("Least", "spread_min_bp_used")
    rate_middle = _rate("Middle", "(spread_min_bp_used+spread_max_bp_used)/2")
    rate_greatest = _rate("Greatest", "spread_max_bp_used")

    @Computed
    def rates(self) -> Floats:
        """As ``[least, middle and greatest; row]``."""
        least, most = self.entered.spread_min_bp, self.entered.spread_max_bp
        return income.discount_rates(self.base_rate, least.values, most.values)

    @refusal(
        Conflict(
            Entered.base_rate,
            'AND(business,base_rate_text="")',
            "\"Base rate is missing. Commercial property has no default: enter the buyer's cost "
            'of capital."',
        )
    )
    def no_commercial_rate(self) -> Refused:
        yield (
            self.site.business & ~self.entered.base_rate.given,
            wrong(
                self.entered.property_type,
                "Commercial property has no default rate. Enter base_rate, the buyer's cost of "
                "capital, such as 8%.",
            ),
        )

    @refusal(
        Conflict(
            Entered.spread_min_bp,
            "spread_min_bp_used>spread_max_bp_used",
            '"Least spread is "&spread_min_bp_used&", above the greatest spread. Lower it."',
        )
    )
    def spreads_reversed(self) -> Refused:
        least, most = self.entered.spread_min_bp, self.entered.spread_max_bp
        yield (
            least.values > most.values,
            wrong(least, "That is above spread_max_bp. Lower it, or raise spread_max_bp."),
        )

    @note(
        "The default mortgage rate is the average of the effective date's quarter, and not that "
        "week's rate.",
        'AND(base_rate_text="",quarter>=0)',
    )
    def rate_is_average(self) -> Mask:
        return ~self.entered.base_rate.given & (self.quarter >= 0)

    # A few weeks move a value by about 1%, and offline nearly every rate is that old.
    @note(
        "The default mortgage rate is stale: it is more than 14 days from the effective date.",
        "rate_days_off>rate_fresh_days",
        fix="Enter the base rate of that date, or run 'pvvalue update'.",
    )
    def stale_rate(self) -> Mask:
        return self.rate_days_off > self.rate_fresh_days

    @warning(
        "The default mortgage rate is over six months from the effective date, so the value may "
        "be far off.",
        "rate_days_off>rate_usable_days",
        fix="Enter the base rate of that date.",
    )
    def rate_of_another_time(self) -> Mask:
        return self.rate_days_off > self.rate_usable_days

    @warning(
        "The base rate is under 2% or over 15%.",
        "OR(base_rate_used<least_usual_rate,base_rate_used>most_usual_rate)",
    )
    def unusual_base_rate(self) -> Mask:
        return (self.base_rate < self.least_usual_rate) | (self.base_rate > self.most_usual_rate)

    @warning(
        "A spread is under 10 basis points.",
        f"OR({_is_tiny('spread_min_bp')},{_is_tiny('spread_max_bp')})",
        fix="Check its unit: 100 basis points is 1%.",
    )
    def tiny_spread(self) -> Mask:
        spreads = np.stack([self.entered.spread_min_bp.values, self.entered.spread_max_bp.values])
        return np.asarray(((spreads > 0) & (spreads < self.smallest_usual_spread)).any(axis=0))

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        if self.entered.base_rate.given[row]:
            yield self.entered.mortgage_term

    @Computed
    def _week_days_off(self) -> Floats:
        return abs(self.age.effective_date - self.site.reference.mortgage.serials[self.week])

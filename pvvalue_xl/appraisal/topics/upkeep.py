"""The one inverter replacement, and any other cost that falls once."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.refusals import Refused, needed, needs, refusal
from pvvalue_xl.appraisal.topic import Constant, Source, Topic, default, working
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.output import Output
from pvvalue_xl.core import income
from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import DOLLARS, quoted, when
from pvvalue_xl.inputs.field import MANUAL, MANUAL_DATE
from pvvalue_xl.inputs.fields import Entered
from pvvalue_xl.inputs.group import FieldColumn

_BY_SIZE = Source(f"{MANUAL}, by size and inverter type", MANUAL_DATE)


# A paired sale needs these formulas too, with its own cells.
def per_watt_formula(size_w: str, microinverters: str) -> str:
    by_size = f"INDEX(om_cost,1+SUMPRODUCT(1*({size_w}>om_largest)))"
    return f'IF(OR({microinverters}="yes",{size_w}<om_small_under),om_small_cost,{by_size})'


def dollars_formula(per_watt: str, size_w: str, replaced: str, age: str) -> str:
    return f'IF(AND({replaced}="yes",{age}>=inverter_life),0,{per_watt}*{size_w})'


def year_formula(om_year: str, age: str) -> str:
    return f"MAX(1,INT({om_year}-1-{age})+1)"


@dataclass(frozen=True)
class Upkeep(Topic):
    heading = "Upkeep"

    age: Age
    output: Output

    inverter_life = Constant("A replaced inverter counts from age", income.INVERTER_LIFE_YEARS)
    om_small_under = Constant("Small system, for O&M: under (W)", income.SMALL_SYSTEM_UNDER_W)
    om_small_cost = Constant("Its O&M, and microinverters' ($/W)", income.SMALL_SYSTEM_OM_PER_WATT)

    @default(
        "O&M by size ($/W)",
        when("sized", per_watt_formula("total_w", "microinverters_used")),
        source=quoted("; ".join(_BY_SIZE)),
    )
    def om_per_watt(self) -> Floats:
        return income.default_om_per_watt(self.output.total_w, self.entered.microinverters.yes)

    @om_per_watt.source
    def _(self, row: int) -> Source:
        return _BY_SIZE

    @working(
        "Inverter replacement ($)",
        when(
            "ok",
            dollars_formula(
                "om_per_watt_used", "total_w", "inverter_replaced_used", "age_years_used"
            ),
        ),
        DOLLARS,
    )
    def om_dollars(self) -> Floats:
        replaced = self.entered.inverter_replaced.yes & ~self.replacement_ignored
        return np.where(replaced, 0, self.om_per_watt * self.output.total_w)

    @working("Its year in the schedule", when("ok", year_formula("om_year_used", "age_years_used")))
    def om_schedule_year(self) -> Floats:
        return income.om_schedule_year(self.entered.om_year.values, self.age.age_years)

    @note(
        "The inverter is due or overdue for replacement, and is charged at once.",
        "AND(years_left>0,om_dollars>0,buyout_years_used=0,age_years_used>=om_year_used-1)",
    )
    def inverter_overdue(self) -> Mask:
        is_charged = (self.om_dollars > 0) & (self.entered.buyout_years.values == 0)
        is_due = self.age.age_years >= self.entered.om_year.values - 1
        return np.asarray(~self.age.is_spent & is_charged & is_due)

    @note(
        "An inverter replaced before age 15 is ignored: its cost still applies.",
        'AND(inverter_replaced_used="yes",age_years_used<inverter_life)',
    )
    def replacement_ignored(self) -> Mask:
        return self.entered.inverter_replaced.yes & (self.age.age_years < self.inverter_life)

    @working("One-off cost ($)", when("ok", "N(extra_cost_used)"), DOLLARS)
    def extra_dollars(self) -> Floats:
        return self.entered.extra_cost.or_else(0.0)

    @refusal(needed(Entered.extra_cost_year, Entered.extra_cost))
    def year_without_cost(self) -> Refused:
        return needs(self.entered.extra_cost_year, self.entered.extra_cost)

    @warning(
        "The one-off cost falls outside the years that are valued, so it is not deducted.",
        "AND(extra_dollars>0,OR(extra_cost_year_used-1>=valued_years,"
        "extra_cost_year_used<=buyout_years_used))",
    )
    def extra_cost_ignored(self) -> Mask:
        year = self.entered.extra_cost_year.values
        is_outside = (year - 1 >= self.age.valued_years) | (
            year <= self.entered.buyout_years.values
        )
        return np.asarray((self.extra_dollars > 0) & is_outside)

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        if not self.entered.extra_cost.given[row]:
            yield self.entered.extra_cost_year
        if self.entered.om_per_watt.given[row]:
            yield self.entered.microinverters

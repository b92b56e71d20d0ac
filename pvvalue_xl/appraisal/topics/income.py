"""The income approach, which brings the other topics together. The Schedule sheet is its twin."""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.refusals import Refused, refusal
from pvvalue_xl.appraisal.topic import Computed, Constant, Topic, working
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.discounting import Discounting
from pvvalue_xl.appraisal.topics.exports import Exports
from pvvalue_xl.appraisal.topics.output import Output
from pvvalue_xl.appraisal.topics.price import Price
from pvvalue_xl.appraisal.topics.site import not_in_tables
from pvvalue_xl.appraisal.topics.title import Title
from pvvalue_xl.appraisal.topics.upkeep import Upkeep
from pvvalue_xl.core import income
from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import DOLLARS, when
from pvvalue_xl.inputs.fields import NUMBERED, Entered

_FIRST_KWH = "+".join(f"INDEX(by_year_kwh_{n},1)" for n, _ in NUMBERED)
_FIRST_PART = "MIN(1,present_years)"
_FIRST_YEAR = (
    f"({_FIRST_KWH})*(first_price*{_FIRST_PART}+later_price*(1-{_FIRST_PART}))-fee_dollars"
)


@dataclass(frozen=True)
class Income(Topic):
    heading = "Income"

    title: Title
    age: Age
    output: Output
    upkeep: Upkeep
    price: Price
    exports: Exports
    discounting: Discounting

    # Gillingham and Watten, Regional Science and Urban Economics 107 (2024).
    market_rate = Constant("Discount rate that buyers of homes were found to use", 0.15)

    @Computed
    def systems(self) -> income.Systems:
        return income.Systems(
            panels=self.panels(self.exports.solar_fee),
            valued_years=self.age.valued_years,
            degradation=self.entered.degradation.values,
            price_per_kwh=self.exports.first_price,
            export_price_per_kwh=self.exports.export_part,
            export_escalation=self.exports.export_escalation,
            later_price_per_kwh=self.exports.later_price,
            present_terms_years=self.exports.present_years,
            escalation=self.price.state.escalation,
            om_dollars=self.upkeep.om_dollars,
            om_schedule_year=self.upkeep.om_schedule_year,
            extra_dollars=self.upkeep.extra_dollars,
            extra_schedule_year=self.entered.extra_cost_year.values,
            annual_dollars=self.entered.annual_cost.or_else(0.0),
            buyout_years=self.entered.buyout_years.values,
            buyout_price=self.title.buyout_dollars,
        )

    def panels(self, fee_usd_kw_month: Floats) -> tuple[income.Panels, ...]:
        """The arrays are taken as one, unless some were added later."""
        age, output = self.age, self.output
        parts = [(output.annual_kwh, output.total_w, age.age_years)]
        if age.has_additions.any() and output.arrays.faces:
            parts = [
                (output.annual_kwh * share, face.size_w, age.by_array[face.at])
                for face, share in zip(output.arrays.faces, output.shares, strict=True)
            ]
        return tuple(
            income.Panels(
                kwh,
                age.degraded_years(years),
                age.life_left(years),
                income.yearly_fee(fee_usd_kw_month, size_w),
            )
            for kwh, size_w, years in parts
        )

    @Computed
    def values(self) -> Floats:
        """At the least, middle and greatest discount rate, as ``[rate, row]``."""
        return income.present_values(self.systems, self.discounting.rates)

    @working("Savings in the first whole year ($)", when("ok", _FIRST_YEAR), DOLLARS)
    def first_whole_year(self) -> Floats:
        return income.first_year_savings(self.systems)

    @working(
        "Value at the rate that buyers use ($)",
        when("ok", "MAX(0,first_net+NPV(market_rate,later_nets))"),
        DOLLARS,
    )
    def at_market_rate(self) -> Floats:
        rates = np.full((1, len(self.systems)), self.market_rate)
        return np.asarray(income.present_values(self.systems, rates)[0])

    @refusal(*map(not_in_tables, (Entered.annual_kwh, Entered.utility_rate, Entered.escalation)))
    def nothing_to_look_up(self) -> Refused:
        return self.output.site.lacks(
            {
                Entered.annual_kwh.name: self.output.annual_kwh,
                Entered.utility_rate.name: self.price.utility_rate,
                Entered.escalation.name: self.price.state.escalation,
            }
        )

    @warning(
        "Costs exceed the savings that remain, so the low value is held at $0.",
        "AND(years_left>0,value_low=0)",
    )
    def costs_exceed_savings(self) -> Mask:
        return np.asarray(~self.age.is_spent & (self.values.min(axis=0) == 0))

    @note(
        "A late cost reverses the range: a higher discount rate gives a higher value.",
        "value_at_greatest-value_at_least>0.005",
    )
    def range_reversed(self) -> Mask:
        return np.asarray(self.values[2] - self.values[0] > 0.005)

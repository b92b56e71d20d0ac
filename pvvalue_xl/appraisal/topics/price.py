"""The price of a kWh that the system saves its owner from buying."""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.topic import Cell, Constant, Source, Topic, default, working
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.appraisal.topics.state_prices import StatePrice, out_of_time_formula
from pvvalue_xl.appraisal.topics.utility import Utility
from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import PER_KWH, shown, when
from pvvalue_xl.reference import prices, utilities

_TIMES_STATE = "utility_rate_used/state_rate"
_USUAL_CHARGE = f", less {1 - utilities.USUAL_AVOIDED_SHARE:.0%} for a fixed charge"
_FIXED = "INDEX(utilities_fixed,utility_row)"
_OWN_CHARGE = (
    f'IF(N({_FIXED})>0,", less its fixed charge of "&{shown(_FIXED, "$0.00")}&" a month ("'
    f'&INDEX(utilities_fixed_as_of,utility_row)&")",IF({_FIXED}="","{_USUAL_CHARGE}",""))'
)


@dataclass(frozen=True)
class Price(Topic):
    heading = "The price that solar avoids"

    site: Site
    utility: Utility
    state: StatePrice

    usual_avoided_share = Constant(
        "Share of a price that is not fixed, if unknown", utilities.USUAL_AVOIDED_SHARE
    )
    rate_agrees_within = Constant("Flag: rate differs from the state's by (times)", 2)

    @working("A home's fixed charge is taken off", "=AND(is_local,NOT(business))")
    def less_fixed(self) -> Mask:
        """Solar does not avoid it. The manual's method leaves it in."""
        return self.utility.is_local & ~self.site.business

    @working(
        "The utility's price in its year ($/kWh)",
        when("utility_row>0", "N(INDEX(utilities_rates,utility_row,1+business+2*less_fixed))", "0"),
        PER_KWH,
    )
    def utility_price(self) -> Floats:
        """0 where it has none on record."""
        column = np.where(self.less_fixed, 2, self.site.business)
        return np.asarray(self.site.reference.utilities.prices[self.utility.utility_row, column])

    @working("The utility sets the price", "=utility_price>0")
    def by_utility(self) -> Mask:
        return self.utility_price > 0

    fixed_charge_words = Cell(
        "What is taken off", when("less_fixed", f'IF(by_utility,{_OWN_CHARGE},"{_USUAL_CHARGE}")')
    )

    @default(
        "Default rate ($/kWh)",
        "=IF(by_utility,utility_price*price_change,"
        'IF(has_prices,state_rate*IF(less_fixed,usual_avoided_share,1),""))',
        PER_KWH,
        source=f'IF(by_utility,"{prices.UTILITY_SOURCE}, "&utility_used&" "&property_type_used'
        '&" average"&fixed_charge_words&IF(AND(is_local,has_prices),", moved from "&utility_year'
        '&" with the state\'s price; "&price_as_of,"; "&utility_year),'
        f'"{prices.STATE_SOURCE}, "&price_key&" average"&fixed_charge_words&"; "&price_as_of)',
        stale="price_stale",
    )
    def utility_rate(self) -> Floats:
        of_state = self.state.state_rate * np.where(self.less_fixed, self.usual_avoided_share, 1)
        return np.where(self.by_utility, self.utility_price * self.state.price_change, of_state)

    @utility_rate.source
    def rate_source(self, row: int) -> Source:
        utility, year = self.utility.of(row), self.site.reference.utilities.year
        charge = _USUAL_CHARGE if self.less_fixed[row] else ""
        if not self.by_utility[row]:
            words, as_of = self.state.state_source(row)
            return Source(words + charge, as_of)
        if charge and (fixed := utility.fixed_usd_month) is not None:
            less = f", less its fixed charge of ${fixed:.2f} a month ({utility.fixed_as_of})"
            charge = less if fixed > 0 else ""
        sector = self.entered.property_type.show(row)
        words = f"{prices.UTILITY_SOURCE}, {utility.name} {sector} average{charge}"
        if not self._is_moved[row]:
            return Source(words, str(year))
        moved = f"{words}, moved from {year} with the state's price"
        return Source(moved, self.state.state_source(row).as_of)

    @working(
        "The default rate is of another time",
        out_of_time_formula(
            "utility_rate",
            "IF(AND(by_utility,NOT(AND(is_local,has_prices))),utility_year,price_year)",
        ),
    )
    def price_stale(self) -> Mask:
        as_listed = self.by_utility & ~self._is_moved
        year = np.where(as_listed, self.site.reference.utilities.year, self.state.price_year)
        return ~self.entered.utility_rate.given & self.state.is_out_of_time(year)

    @warning(
        "That utility has no average for this sector, so the state's is used.",
        'AND(utility_row>0,utility_rate_text="",NOT(by_utility))',
        fact="The utility has no published average price here, so the state's is used.",
    )
    def utility_has_no_rate(self) -> Mask:
        is_used = ~self.entered.utility_rate.given & (self.utility.utility_row > 0)
        return is_used & ~self.by_utility

    @warning(
        "The entered utility rate is over twice, or under half, the state average.",
        'IF(AND(utility_rate_text<>"",has_prices),'
        f"OR({_TIMES_STATE}>rate_agrees_within,{_TIMES_STATE}<1/rate_agrees_within),FALSE)",
    )
    def rate_unlike_state(self) -> Mask:
        times = self.entered.utility_rate.values / self.state.state_rate
        return (times > self.rate_agrees_within) | (times < 1 / self.rate_agrees_within)

    @warning(
        "The default electricity price or escalation is not of the effective date's time: it is "
        "later, or stale.",
        "OR(price_stale,growth_stale)",
        fix="Enter figures as of that date.",
    )
    def prices_of_another_time(self) -> Mask:
        return self.price_stale | self.state.growth_stale

    @note(
        "The commercial average price includes demand charges, which solar does not avoid.",
        'AND(is_local,business,utility_rate_text="")',
        fix="Enter the energy price from a bill.",
    )
    def demand_charges(self) -> Mask:
        return self.utility.is_local & self.site.business & ~self.entered.utility_rate.given

    @property
    def _is_moved(self) -> Mask:
        return self.utility.is_local & (self.state.state_rate > 0)

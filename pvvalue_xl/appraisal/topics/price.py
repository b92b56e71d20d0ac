"""The price of a kWh that the system avoids, and its growth."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.topic import (
    Cell,
    Conflict,
    Constant,
    Refused,
    Source,
    Topic,
    default,
    note,
    refusal,
    warning,
    working,
)
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.core import income
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.formula import PER_KWH, PERCENT, when
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.inputs.fields import Entered
from pvvalue_xl.inputs.group import Column
from pvvalue_xl.reference import prices

_TYPED_KEY = 'state&" "&utility_read'
_MATCHED = f"MATCH({_TYPED_KEY},utilities_key,0)"
_WINDOWED = 'AND(has_prices,remaining_years<>"")'
_TIMES_STATE = "utility_rate_used/state_rate"


def window_formula(remaining_years: str) -> str:
    return f"MIN(MAX(ROUNDUP({remaining_years},0),shortest_window),longest_window)"


def growth_formula(window: str) -> str:
    return f"INDEX(prices_growth,price_row,{window}-{prices.SHORTEST_WINDOW_YEARS - 1})"


def avoided_price_formula(utility_rate: str) -> str:
    return f"{utility_rate}*(1-export_share_used)+export_rate_used*export_share_used"


def _of_state(column: str) -> str:
    return when("has_prices", f"INDEX(prices_{column},price_row)")


def _out_of_time(name: str, data_year: str) -> str:
    year = "YEAR(effective_date_used)"
    known = f'AND({name}_text="",{name}_lookup<>"",effective_date_used<>"")'
    return when(known, f"OR({year}<{data_year},{year}-prices_fresh_years>{data_year})", "FALSE")


@dataclass(frozen=True)
class Price(Topic):
    heading = "Price of electricity"

    site: Site
    age: Age

    shortest_window = Constant("Fewest years of price growth", prices.SHORTEST_WINDOW_YEARS)
    prices_fresh_years = Constant("Flag: prices older than (years)", 2)
    rate_agrees_within = Constant("Flag: rate differs from the state's by (times)", 2)
    most_usual_escalation = Constant("Flag: escalation over", 0.05)
    growth_agrees_within = Constant("Flag: escalation differs from the long run by", 0.02)
    net_billing_state = Constant("Flag: net billing in", "CA")

    price_key = Cell("State and sector", '=state&" "&property_type_used')

    @working("Row in Prices", when('state<>""', 'IFERROR(MATCH(price_key,prices_key,0),"")'))
    def price_row(self) -> Ints:
        """Of the effective date's year, where the history is at hand."""
        sector = self.entered.property_type.position
        return self._states.find(self.site.state, sector, self.age.effective_year)

    has_prices = Cell("The state has prices", '=price_row<>""')

    @working("Year of the prices", _of_state("year"))
    def price_year(self) -> Ints:
        return self._states.year(self.price_row)

    price_as_of = Cell(
        "As of",
        when(
            "has_prices",
            'price_year&IF(INDEX(prices_status,price_row)="final",""," (preliminary)")',
        ),
    )

    @working("State average ($/kWh)", _of_state("rate"), PER_KWH)
    def state_rate(self) -> Floats:
        return self._states.rate(self.price_row)

    def state_source(self, row: int) -> Source:
        price = self._states.at(self.price_row[row])
        as_of = f"{price.year} (preliminary)" if price.preliminary else str(price.year)
        return Source(f"{prices.STATE_SOURCE}, {self._series(row)} average", as_of)

    longest_window = Cell("Years on record", _of_state("window"))
    growth_window = Cell("Years of growth used", when(_WINDOWED, window_formula("remaining_years")))

    @default(
        "Growth over those years",
        when(_WINDOWED, growth_formula("growth_window")),
        PERCENT,
        source=f'"{prices.STATE_SOURCE}, growth of the "&price_key&" price, "'
        '&(price_year-growth_window)&" to "&price_as_of',
        stale="growth_stale",
    )
    def escalation(self) -> Floats:
        return self.growth_over(self.age.remaining_years)

    @escalation.source
    def _(self, row: int) -> Source:
        year = self.price_year[row]
        window = self._states.window_years(self.price_row[row], self.age.remaining_years[row])
        return Source(
            f"{prices.STATE_SOURCE}, growth of the {self._series(row)} price, {year - window} to "
            f"{year}",
            self.state_source(row).as_of,
        )

    @working("Growth over all years", when("has_prices", growth_formula("longest_window")), PERCENT)
    def long_run_growth(self) -> Floats:
        return self.growth_over(np.inf)

    first_utility = Cell(
        "First row of the state's utilities",
        when('state<>""', "IFERROR(MATCH(state,utilities_state,0),1)", "1"),
    )
    last_utility = Cell(
        "Last row", when("first_utility>1", "first_utility+COUNTIF(utilities_state,state)-1", "1")
    )

    # MATCH treats * and ? as wildcards, so its find is compared again.
    @working(
        "Row of the chosen utility",
        when(
            'utility_read<>""',
            f'IFERROR(IF(INDEX(utilities_key,{_MATCHED})={_TYPED_KEY},{_MATCHED},""),"")',
        ),
    )
    def utility_row(self) -> dict[int, str | None]:
        typed = self.entered.utility
        rows = np.flatnonzero(
            typed.given & ~self.entered.utility_rate.given & (self.site.place > 0)
        )
        find = self.site.reference.utilities.find
        return {row: find(self.site.state_of(row), typed.values[row]) for row in rows.tolist()}

    @working(
        "Its average ($/kWh)",
        when('utility_row<>""', "N(INDEX(utilities_rates,utility_row,1+business))", "0"),
        PER_KWH,
    )
    def utility_average(self) -> Floats:
        average = np.zeros(self.entered.columns.rows)
        for row, name in self.utility_row.items():
            if name:
                rates = self.site.reference.utilities.by_state[self.site.state_of(row)][name]
                average[row] = rates[int(self.site.business[row])] or 0
        return average

    @working("The utility sets the price", "=utility_average>0")
    def by_utility(self) -> Mask:
        return self.utility_average > 0

    @default(
        "Default rate ($/kWh)",
        "=IF(by_utility,utility_average,state_rate)",
        PER_KWH,
        source=f'IF(by_utility,"{prices.UTILITY_SOURCE}, "&utility_read&" "&property_type_used'
        f'&" average; "&utility_year,"{prices.STATE_SOURCE}, "&price_key&" average; "&price_as_of)',
        stale="price_stale",
    )
    def utility_rate(self) -> Floats:
        return np.where(self.by_utility, self.utility_average, self.state_rate)

    @utility_rate.source
    def rate_source(self, row: int) -> Source:
        if not self.by_utility[row]:
            return self.state_source(row)
        return Source(
            f"{prices.UTILITY_SOURCE}, {self.utility_row[row]} "
            f"{self.entered.property_type.show(row)} average",
            str(self.site.reference.utilities.year),
        )

    @working(
        "Worth of a kWh in year 1 ($)",
        when("ok", avoided_price_formula("utility_rate_used")),
        PER_KWH,
    )
    def first_price(self) -> Floats:
        entered = self.entered
        return income.avoided_price(
            self.utility_rate, entered.export_share.values, entered.export_rate.values
        )

    @working(
        "The default rate is of another time",
        _out_of_time("utility_rate", "IF(by_utility,utility_year,price_year)"),
    )
    def price_stale(self) -> Mask:
        year = np.where(self.by_utility, self.site.reference.utilities.year, self.price_year)
        return ~self.entered.utility_rate.given & self._is_out_of_time(year)

    @working("The default escalation is of another time", _out_of_time("escalation", "price_year"))
    def growth_stale(self) -> Mask:
        return ~self.entered.escalation.given & self._is_out_of_time(self.price_year)

    @refusal(
        Conflict(
            Entered.utility,
            'AND(utility_text<>"",utility_rate_text="",zip_row<>"",utility_row="")',
            '"Utility is "&LEFT(utility_text,50)&", which is not listed in "&state&". Pick one '
            'from the list, or enter the utility rate from a bill."',
        ),
        basic=True,
    )
    def unknown_utility(self) -> Refused:
        def message(row: int) -> str:
            state, typed = self.site.state_of(row), self.entered.utility.values[row]
            similar = " or ".join(map(repr, self.site.reference.utilities.suggest(state, typed)))
            return (
                f"utility is {quote(typed)}. No utility of that name is listed in {state}. "
                + (f"Did you mean {similar}? " if similar else "")
                + f"Enter a name from 'pvvalue utilities {state}', or enter utility_rate from a "
                "bill."
            )

        unknown = [row for row, name in self.utility_row.items() if not name]
        yield np.isin(np.arange(self.entered.columns.rows), unknown), message

    @warning(
        "That utility has no average for this sector, so the state's is used.",
        'AND(utility_text<>"",utility_rate_text="",NOT(by_utility))',
    )
    def utility_has_no_rate(self) -> Mask:
        return self.entered.utility.given & ~self.entered.utility_rate.given & ~self.by_utility

    @warning(
        "The entered utility rate is over twice, or under half, the state average.",
        'IF(AND(utility_rate_text<>"",has_prices),'
        f"OR({_TIMES_STATE}>rate_agrees_within,{_TIMES_STATE}<1/rate_agrees_within),FALSE)",
    )
    def rate_unlike_state(self) -> Mask:
        times = self.entered.utility_rate.values / self.state_rate
        return (times > self.rate_agrees_within) | (times < 1 / self.rate_agrees_within)

    @warning(
        "The default electricity price or escalation is not of the effective date's time: it is "
        "later, or stale. Enter figures as of that date.",
        "OR(price_stale,growth_stale)",
    )
    def prices_of_another_time(self) -> Mask:
        return self.price_stale | self.growth_stale

    @warning("Escalation is above 5% a year.", "escalation_used>most_usual_escalation")
    def high_escalation(self) -> Mask:
        return self.escalation > self.most_usual_escalation

    @note(
        "The default escalation is more than two points from the state's longest-run rate.",
        'IF(escalation_text="",ABS(escalation_used-long_run_growth)>growth_agrees_within,FALSE)',
    )
    def escalation_unlike_long_run(self) -> Mask:
        apart = abs(self.escalation - self.long_run_growth) > self.growth_agrees_within
        return ~self.entered.escalation.given & apart

    @warning(
        "Every kWh is valued at retail. California systems connected since April 2023 are on net "
        "billing: enter an export share and rate.",
        'AND(state=net_billing_state,export_share_text="")',
    )
    def net_billing(self) -> Mask:
        in_state = np.asarray(self.site.state == self.net_billing_state.encode())
        return np.asarray(in_state & ~self.entered.export_share.given)

    @warning(
        "An export share has no export rate, so exports are valued at nothing.",
        'AND(export_share_used>0,export_rate_text="")',
    )
    def exports_unpaid(self) -> Mask:
        return (self.entered.export_share.values > 0) & ~self.entered.export_rate.given

    @warning(
        "An export rate has no export share, so it has no effect.",
        "AND(export_rate_used>0,export_share_used=0)",
    )
    def export_rate_unused(self) -> Mask:
        return np.asarray((self.entered.export_rate.values > 0) & self.entered.export_share.no)

    def growth_over(self, years: Floats | float) -> Floats:
        return self._states.escalation(self.price_row, years)

    def idle(self, row: int) -> Iterator[Column[np.float64]]:
        if self.entered.export_share.values[row] == 0:
            yield self.entered.export_rate

    @property
    def _states(self) -> prices.StatePrices:
        return self.site.reference.states

    def _series(self, row: int) -> str:
        return f"{self.site.state_of(row)} {self.entered.property_type.show(row)}"

    def _is_out_of_time(self, data_year: Ints) -> Mask:
        year = self.age.effective_year
        return np.asarray((year < data_year) | (year - self.prices_fresh_years > data_year))

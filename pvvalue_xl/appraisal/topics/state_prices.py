"""The state's average price of electricity, and its growth.

The local defaults read the effective date's own year from the Past prices sheet. The manual's
method reads the Prices sheet, which holds one year.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.appraisal.topic import Cell, Computed, Constant, Source, Topic, default, working
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import PER_KWH, PERCENT, shown, when
from pvvalue_xl.reference import outlook, prices
from pvvalue_xl.reference.prices import StatePrices

Item = TypeVar("Item", bound=np.generic)

_WINDOWED = 'AND(has_prices,years_left<>"")'
_FORECAST = f"{outlook.SOURCE}, forecast growth of the "


def _price_in(year: str) -> str:
    return f"INDEX(history_prices,history_row,history_last-({year})+1)"


def _either(local: str, manual: str) -> str:
    return when("has_prices", f"IF(is_local,{local},{manual})")


# A paired sale needs these two formulas too.
def window_formula(years_left: str) -> str:
    return f"MIN(MAX(ROUNDUP({years_left},0),shortest_window),longest_window)"


def growth_formula(window: str) -> str:
    first = _price_in(f"price_year-{window}")
    listed = f"INDEX(prices_growth,price_row,{window}-shortest_window+1)"
    return (
        f"IF(is_local,ROUND((state_rate/{first})^(1/{window})-1,{prices.GROWTH_PLACES}),{listed})"
    )


def out_of_time_formula(name: str, data_year: str) -> str:
    year = "YEAR(effective_date_used)"
    known = f'AND({name}_text="",{name}_lookup<>"",effective_date_used<>"")'
    return when(known, f"OR({year}<{data_year},{year}-prices_fresh_years>{data_year})", "FALSE")


@dataclass(frozen=True)
class StatePrice(Topic):
    heading = "The state's price of electricity"

    site: Site
    age: Age

    shortest_window = Constant("Fewest years of price growth", prices.SHORTEST_WINDOW_YEARS)
    most_window = Constant("Most years of price growth", prices.LONGEST_WINDOW_YEARS)
    outlook_from = Constant("The forecast is used from (day number)", to_serial(outlook.KNOWN_FROM))
    prices_fresh_years = Constant("Flag: prices older than (years)", 2)
    most_usual_escalation = Constant("Flag: escalation over", 0.05)
    growth_agrees_within = Constant("Flag: escalation differs from the long run by", 0.02)

    price_key = Cell("State and sector", '=state&" "&property_type_used')
    price_row = Cell(
        "Row in Prices", when('state<>""', 'IFERROR(MATCH(price_key,prices_key,0),"")')
    )
    has_prices = Cell("The state has prices", '=AND(price_row<>"",effective_date_used<>"")')
    history_row = Cell("Row in Past prices", _either("MATCH(price_key,history_key,0)", '""'))
    history_first = Cell("Its first year", _either("INDEX(history_from,history_row)", '""'))
    history_last = Cell("Its last year", _either("INDEX(history_to,history_row)", '""'))

    @working(
        "Year of the prices",
        _either(
            "MIN(MAX(YEAR(effective_date_used),history_first+shortest_window),history_last)",
            "INDEX(prices_year,price_row)",
        ),
    )
    def price_year(self) -> Ints:
        return self._look_up(StatePrices.year)

    price_as_of = Cell(
        "As of",
        when(
            "has_prices",
            'price_year&IF(IF(is_local,ISNUMBER(FIND(price_year&"",INDEX(history_open,history_row)'
            '&"")),INDEX(prices_status,price_row)<>"final")," (preliminary)","")',
        ),
    )

    @working(
        "State average ($/kWh)",
        _either(_price_in("price_year"), "INDEX(prices_rate,price_row)"),
        PER_KWH,
    )
    def state_rate(self) -> Floats:
        return self._look_up(StatePrices.rate)

    def state_source(self, row: int) -> Source:
        price = self._price(row)
        as_of = f"{price.year} (preliminary)" if price.preliminary else str(price.year)
        return Source(f"{prices.STATE_SOURCE}, {self._series(row)} average", as_of)

    @working(
        "That, over the price in the utilities' year",
        when(
            "AND(is_local,has_prices)",
            f"state_rate/{_price_in('MIN(utility_year,history_last)')}",
            "1",
        ),
        "0.0000",
    )
    def price_change(self) -> Floats:
        history, year = self.site.reference.price_history, self.site.reference.utilities.year
        then = history.rate(history.find(self.site.state, self._sector, year))
        return np.where(self.entered.local_defaults.yes & (then > 0), self.state_rate / then, 1)

    longest_window = Cell(
        "Years on record",
        _either("MIN(price_year-history_first,most_window)", "INDEX(prices_window,price_row)"),
    )
    growth_window = Cell("Years of growth used", when(_WINDOWED, window_formula("years_left")))

    @working("Growth over all years", when("has_prices", growth_formula("longest_window")), PERCENT)
    def long_run_growth(self) -> Floats:
        return self.growth_over(np.inf)

    @working(
        "The government's forecast",
        when(
            "AND(is_local,has_prices,N(effective_date_used)>=outlook_from)",
            'IFERROR(INDEX(outlook_rates,MATCH(state,outlook_state,0),1+business),"")',
        ),
        PERCENT,
    )
    def forecast(self) -> Floats:
        """NaN where it does not apply."""
        is_known = self.entered.local_defaults.yes & (self.age.effective_date >= self.outlook_from)
        return np.where(is_known, outlook.growth(self.site.state, self._sector), np.nan)

    @default(
        "Default escalation",
        when(
            _WINDOWED,
            f'IF(forecast<>"",forecast,IF(is_local,long_run_growth,{growth_formula("growth_window")}))',
        ),
        PERCENT,
        source=f'IF(forecast<>"","{_FORECAST}"&price_key&" price to 2050; it grew "'
        f'&{shown("long_run_growth", PERCENT)}&" a year from "&(price_year-longest_window)&" to "'
        f'&price_year&"; {outlook.YEAR}",'
        f'"{prices.STATE_SOURCE}, growth of the "&price_key&" price, "'
        '&(price_year-IF(is_local,longest_window,growth_window))&" to "&price_as_of)',
        stale="growth_stale",
    )
    def escalation(self) -> Floats:
        """The manual looks back as many years as are left. The local default ignores the age."""
        past = self.growth_over(
            np.where(self.entered.local_defaults.yes, np.inf, self.age.years_left)
        )
        return np.where(np.isnan(self.forecast), past, self.forecast)

    @escalation.source
    def _(self, row: int) -> Source:
        price, years = (
            self._price(row),
            max(self.shortest_window, np.ceil(self.age.years_left[row])),
        )
        years = np.inf if self.entered.local_defaults.yes[row] else years
        span = f"{price.year - int(min(years, price.longest_window_years))} to {price.year}"
        if np.isnan(self.forecast[row]):
            words = f"{prices.STATE_SOURCE}, growth of the {self._series(row)} price, {span}"
            return Source(words, self.state_source(row).as_of)
        past = f"it grew {price.growth[-1]:.2%} a year from {span}"
        return Source(f"{_FORECAST}{self._series(row)} price to 2050; {past}", str(outlook.YEAR))

    @working(
        "The default escalation is of another time",
        out_of_time_formula(
            "escalation",
            f'IF(forecast="",price_year,MIN({outlook.YEAR},YEAR(effective_date_used)))',
        ),
    )
    def growth_stale(self) -> Mask:
        edition = np.minimum(outlook.YEAR, self.age.effective_year)
        year = np.where(np.isnan(self.forecast), self.price_year, edition)
        return ~self.entered.escalation.given & self.is_out_of_time(year)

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

    def growth_over(self, years: Floats | float) -> Floats:
        return self._look_up(lambda table, rows: table.escalation(rows, years))

    def is_out_of_time(self, data_year: Ints) -> Mask:
        year = self.age.effective_year
        return np.asarray((year < data_year) | (year - self.prices_fresh_years > data_year))

    @Computed
    def _sector(self) -> Ints:
        return self.entered.property_type.position

    @Computed
    def _tables(self) -> dict[bool, tuple[StatePrices, Ints]]:
        """By whether the local defaults are on: the table that is read, and each row's place."""
        reference, is_on = self.site.reference, self.entered.local_defaults.yes
        tables = {
            on: reference.price_history if on else reference.states
            for on in {is_on.any(), is_on.all()}
        }
        return {
            bool(on): (table, table.find(self.site.state, self._sector, self.age.effective_year))
            for on, table in tables.items()
        }

    def _look_up(self, read: Callable[[StatePrices, Ints], NDArray[Item]]) -> NDArray[Item]:
        found = {on: read(*table) for on, table in self._tables.items()}
        if len(found) == 1:
            return found.popitem()[1]
        return np.where(self.entered.local_defaults.yes, found[True], found[False])

    def _price(self, row: int) -> prices.StatePrice:
        table, rows = self._tables[bool(self.entered.local_defaults.yes[row])]
        return table.at(rows[row])

    def _series(self, row: int) -> str:
        return f"{self.site.state_of(row)} {self.entered.property_type.show(row)}"

"""Joining fetched history to the shipped tables. Both raise ValueError for what is implausible."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import pairwise

from pvvalue_xl.reference.mortgage import MortgageRates
from pvvalue_xl.reference.prices import SECTORS, StatePrice, StatePrices

# The survey's extremes are 2.1% and 18.6%, and its largest step in a week is 1.4 points.
MORTGAGE_RATES = (0.01, 0.25)
LARGEST_WEEKLY_STEP = 0.025
DOLLARS_PER_KWH = (0.01, 1.5)
LARGEST_YEARLY_RATIO = 3

Weeks = Mapping[str, Sequence[float]]  # by ISO date: the 30- and 15-year rates
# By state, sector and year: dollars per kWh, and whether that is preliminary.
Years = Mapping[str, Mapping[str, Mapping[str, tuple[float, bool]]]]


def with_weeks(shipped: MortgageRates, weeks: Weeks) -> MortgageRates:
    by_week = {date.fromisoformat(week): (long, short) for week, (long, short) in weeks.items()}
    least, most = MORTGAGE_RATES
    for week, rates in by_week.items():
        for rate in rates:
            if not least <= rate <= most:
                raise ValueError(f"the rate of {week} is {rate:.2%}")
    for (before, old), (week, new) in pairwise(sorted(by_week.items())):
        step = max(abs(a - b) for a, b in zip(old, new, strict=True))
        if (week - before).days <= 7 and step > LARGEST_WEEKLY_STEP:
            raise ValueError(f"the rate moves {step * 100:.1f} points in the week of {week}")
    return MortgageRates({**shipped.by_week, **by_week})


def with_years(shipped: StatePrices, years: Years) -> StatePrices:
    return StatePrices.of(
        {
            state: tuple(
                _history(f"{state} {sector}", price, years.get(state, {}).get(sector, {}))
                for sector, price in zip(SECTORS, prices, strict=True)
            )
            for state, prices in shipped.by_state.items()
        }
    )


def _history(
    what: str, shipped: StatePrice, years: Mapping[str, tuple[float, bool]]
) -> tuple[StatePrice, ...]:
    fetched = {int(year): dollars for year, (dollars, _) in years.items()}
    preliminary = {int(year): bool(still) for year, (_, still) in years.items()}
    own = shipped.implied_history()
    dollars = own | fetched
    outgrown = max(fetched, default=0) < shipped.year  # as after an upgrade
    if len(dollars) <= max(dollars) - min(dollars):
        if outgrown:
            return (shipped,)
        raise ValueError(f"some years of the {what} price are missing")
    for year, price in fetched.items():
        if not DOLLARS_PER_KWH[0] <= price <= DOLLARS_PER_KWH[1]:
            raise ValueError(f"the {what} price of {year} is {price * 100:g} cents")
        for other in (own.get(year, price), dollars.get(year - 1, price)):
            if max(price / other, other / price) > LARGEST_YEARLY_RATIO:
                raise ValueError(f"the {what} price leaps to {price * 100:g} cents in {year}")
    preliminary.setdefault(shipped.year, shipped.preliminary)
    each = (StatePrice.of(dollars, y, preliminary.get(y, False)) for y in sorted(dollars)[::-1])
    return tuple(price for price in each if price.growth)

"""Bringing the data folder up to date. Each source is checked whole, then stored whole."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from pvvalue_xl.errors import InputError
from pvvalue_xl.reference import fetched, home, shipped
from pvvalue_xl.reference.mortgage import MortgageRates
from pvvalue_xl.reference.prices import SECTORS, StatePrices
from pvvalue_xl.services import eia, freddie_mac
from pvvalue_xl.services.http import Service
from pvvalue_xl.untyped import Json

CHANGES_SHOWN = 3

Table = TypeVar("Table", MortgageRates, StatePrices)


def mortgage_rates() -> str:
    """What changed, in words."""
    service, own = freddie_mac.SERVICE, shipped().mortgage
    stored, before = _in_use(home.MORTGAGE, own, fetched.with_weeks)
    weeks = freddie_mac.fetch()
    if max(weeks) < before.week.isoformat():
        raise service.unusable(f"it ends at {max(weeks)}, before the {before.week} now in use")
    after = _store(home.MORTGAGE, {**stored, **weeks}, own, fetched.with_weeks, service)

    def latest(rates: MortgageRates) -> str:
        long, short = rates.by_week[rates.week]
        return f"{long:.2%} (30-year) and {short:.2%} (15-year) on {rates.week}"

    same = latest(before) == latest(after)
    change = f"unchanged at {latest(after)}" if same else f"{latest(after)}; was {latest(before)}"
    return f"{change}. History: {len(after.weeks):,} weeks from {after.weeks[0]}."


def state_prices() -> str:
    service, own = eia.SERVICE, shipped().states
    stored, before = _in_use(home.PRICES, own, fetched.with_years)
    years = {state: of for state, of in eia.fetch().items() if state in own.by_state}
    newest = max((int(y) for of in years.values() for by in of.values() for y in by), default=0)
    if newest < before.latest_year:
        raise service.unusable(f"it has no prices for {before.latest_year}, which is now in use")
    merged = {
        state: {
            s: {**stored.get(state, {}).get(s, {}), **years.get(state, {}).get(s, {})}
            for s in SECTORS
        }
        for state in own.by_state
    }
    after = _store(home.PRICES, merged, own, fetched.with_years, service)
    changes = sorted(
        (
            -abs(new.dollars_per_kwh / old.dollars_per_kwh - 1),
            f"{state} {sector} ${old.dollars_per_kwh:.4f} ({old.year}) to "
            f"${new.dollars_per_kwh:.4f} ({new.year})",
        )
        for state, prices in after.by_state.items()
        for sector, old, new in zip(SECTORS, before.by_state[state], prices, strict=True)
        if (old.year, old.dollars_per_kwh) != (new.year, new.dollars_per_kwh)
    )
    largest = "; ".join(words for _, words in changes[:CHANGES_SHOWN])
    said = (
        f"{len(changes)} changed. The largest changes are {largest}." if changes else "unchanged."
    )
    absent = ", ".join(sorted(own.by_state.keys() - years.keys()))
    skipped = f" Skipped, because EIA's service has no prices for them: {absent}." if absent else ""
    return f"{said} History: to {after.latest_year}.{skipped}"


def _in_use(name: str, own: Table, join: Callable[[Table, Json], Table]) -> tuple[Json, Table]:
    """A damaged file counts as none, so that updating mends it."""
    with suppress(home.Damaged):
        return home.load(name) or {}, home.joined(name, own, join)
    return {}, own


def _store(
    name: str, content: Json, own: Table, join: Callable[[Table, Json], Table], service: Service
) -> Table:
    try:
        table = join(own, content)
    except ValueError as implausible:
        raise service.unusable(str(implausible)) from None
    home.store(name, content)
    return table


def everything(say: Callable[[str], None]) -> int:
    """0 if all was fetched, 1 if some of it was, and 2 if none."""
    steps = {"Mortgage rates": mortgage_rates}
    if eia.SERVICE.key:
        steps["Electricity prices"] = state_prices
    failures = 0
    for what, step in steps.items():
        try:
            say(f"{what}: {step()}")
        except InputError as error:
            say(f"{what}: not updated, and the earlier ones stay in use. {error}")
            failures += 1
    if not eia.SERVICE.key:
        say(
            "Electricity prices: skipped, as EIA_API_KEY is not set. A key is free at "
            "https://www.eia.gov/opendata/"
        )
    return 2 if failures == len(steps) else min(failures, 1)

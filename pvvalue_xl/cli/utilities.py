"""``pvvalue utilities``."""

import re
from collections.abc import Iterable, Sequence

import click
import numpy as np

from pvvalue_xl.errors import InputError
from pvvalue_xl.reference import prices, shipped


@click.command()
@click.argument("state", metavar="STATE_OR_ZIP")
def utilities(state: str) -> None:
    """List a state's or a ZIP code's utilities and their average prices, for --utility."""
    table = shipped().utilities
    if zip_code := re.fullmatch(r"([0-9]{5})(-?[0-9]{4})?", state.strip()):
        _list_zip_code(zip_code[1])
    elif listed := table.by_state.get(state.strip().upper()):
        _list_averages(listed.items())
    else:
        raise InputError(
            f"state is {state!r}. Enter a two-letter code, such as FL, or a five-digit ZIP code."
        )
    click.echo(f"\nSource: {prices.UTILITY_SOURCE}, {table.year}. Fixed charges are included.")


def _list_zip_code(zip_code: str) -> None:
    places, table = shipped().places, shipped().utilities
    (place,) = found = places.find(np.array([float(zip_code)]))
    if not place:
        raise InputError(f"There is no ZIP code {zip_code}. Check it, or enter the state.")
    serving = [table.rows[row] for row in table.serving(place)]
    if not serving:
        raise InputError(f"No utility is on record for {zip_code}, {places.name(place)}.")
    click.echo(f"Utilities of {zip_code}, {places.name(place)}, the likeliest first\n")
    _list_averages((utility.name, utility.averages) for utility in serving)
    (share,) = table.likeliest_share(found)
    click.echo(f"\nWe estimate that {serving[0].name} serves {share:.0%} of the homes there.")


def _list_averages(averages: Iterable[tuple[str, Sequence[float | None]]]) -> None:
    click.echo(f"{'$/kWh':<52}" + "".join(f"{sector:>13}" for sector in prices.SECTORS))
    for name, rates in averages:
        click.echo(f"{name:<52}" + "".join(f"{f'{r:.4f}' if r else '-':>13}" for r in rates))

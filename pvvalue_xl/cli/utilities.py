"""``pvvalue utilities``."""

import re
from collections.abc import Iterable

import click
import numpy as np

from pvvalue_xl.errors import InputError
from pvvalue_xl.reference import prices, shipped
from pvvalue_xl.reference.utilities import Utility


@click.command()
@click.argument("state", metavar="STATE_OR_ZIP")
def utilities(state: str) -> None:
    """List a state's or a ZIP code's utilities and their average prices, for --utility."""
    table = shipped().utilities
    if zip_code := re.fullmatch(r"([0-9]{5})(-?[0-9]{4})?", state.strip()):
        _list_zip_code(zip_code[1])
    elif listed := table.in_state(state.strip().upper()):
        _list_averages(table.rows[row] for row in listed)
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
    _list_averages(serving)
    (share,) = table.likeliest_share(found)
    click.echo(f"\nWe estimate that {serving[0].name} serves {share:.0%} of the homes there.")


def _list_averages(listed: Iterable[Utility]) -> None:
    headings = "".join(f"{heading:>13}" for heading in (*prices.SECTORS, "EIA number"))
    click.echo(f"{'$/kWh':<52}{headings}")
    for utility in listed:
        rates = "".join(f"{f'{rate:.4f}' if rate else '-':>13}" for rate in utility.averages)
        click.echo(f"{utility.name:<52}{rates}{utility.eia_id:>13}")

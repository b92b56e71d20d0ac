"""``pvvalue utilities``."""

import click

from pvvalue_xl.errors import InputError
from pvvalue_xl.reference import prices, shipped


@click.command()
@click.argument("state")
def utilities(state: str) -> None:
    """List a state's utilities and their average prices, for --utility."""
    table = shipped().utilities
    listed = table.by_state.get(state.strip().upper())
    if listed is None:
        raise InputError(f"state is {state!r}. Enter a two-letter code, such as FL.")
    click.echo(f"{'$/kWh':<52}" + "".join(f"{sector:>13}" for sector in prices.SECTORS))
    for name, rates in listed.items():
        click.echo(f"{name:<52}" + "".join(f"{f'{r:.4f}' if r else '-':>13}" for r in rates))
    click.echo(f"\nSource: {prices.UTILITY_SOURCE}, {table.year}. Fixed charges are included.")

"""``pvvalue update``."""

import sys

import click

from pvvalue_xl.cli.options import say
from pvvalue_xl.errors import InputError
from pvvalue_xl.reference import home


@click.command()
def update() -> None:
    """Fetch the weekly mortgage rates and, with EIA_API_KEY set, the states' prices."""
    from pvvalue_xl.services import eia
    from pvvalue_xl.services import update as fetch

    steps = {"Mortgage rates": fetch.mortgage_rates}
    if eia.SERVICE.key:
        steps["Electricity prices"] = fetch.state_prices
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
    say(f"Data folder: {home.folder()}")
    sys.exit(2 if failures == len(steps) else min(failures, 1))

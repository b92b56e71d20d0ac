"""``pvvalue update``."""

import sys

import click

from pvvalue_xl.cli.options import say
from pvvalue_xl.reference import home


@click.command()
def update() -> None:
    """Fetch the weekly mortgage rates and, with EIA_API_KEY set, the states' prices."""
    from pvvalue_xl.services.update import everything

    status = everything(say)
    say(f"Data folder: {home.folder()}")
    sys.exit(status)

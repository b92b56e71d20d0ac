"""``pvvalue template``."""

from pathlib import Path

import click

from pvvalue_xl.cli.options import PATH, say
from pvvalue_xl.files import check_writable, write_whole

KINDS = ("appraisal", "portfolio", "investment", "buy-vs-lease", "functions")


@click.command()
@click.argument("kind", type=click.Choice(KINDS), default="appraisal")
@click.option("-o", "--output", type=PATH, required=True, help="The .xlsx file to write.")
def template(kind: str, output: Path) -> None:
    """Write a blank workbook to fill in."""
    from pvvalue_xl.workbook.templates import TEMPLATES

    check_writable(output, ".xlsx")
    write_whole(output, TEMPLATES[kind]())
    say(f"Wrote {output}")

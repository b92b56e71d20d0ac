"""``pvvalue addin``."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from pvvalue_xl.cli.options import PATH, say
from pvvalue_xl.errors import InputError
from pvvalue_xl.files import check_writable, write_whole

if TYPE_CHECKING:
    from pvvalue_xl.addin.calc import CalcAddin
    from pvvalue_xl.addin.excel import ExcelAddin


@click.group()
def addin() -> None:
    """Put =PV_APPRAISE and the other functions into Excel or LibreOffice."""


def _host_options(command: Callable[..., None]) -> Callable[..., None]:
    profile = click.option(
        "--profile",
        type=click.Path(file_okay=False, path_type=Path),
        help="LibreOffice's profile (the folder that holds 'user'), if not the usual one.",
    )
    host = click.option("--libreoffice", is_flag=True, help="For LibreOffice Calc, and not Excel.")
    return host(profile(command))


def _addin(libreoffice: bool, profile: Path | None) -> "CalcAddin | ExcelAddin":
    from pvvalue_xl.addin.calc import CalcAddin
    from pvvalue_xl.addin.excel import ExcelAddin

    if profile and not libreoffice:
        raise InputError(f"--profile is {profile}, which is for LibreOffice. Add --libreoffice.")
    return CalcAddin(profile) if libreoffice else ExcelAddin()


@addin.command()
@click.option("-o", "--output", type=PATH, required=True, help="The .xlam file to write.")
def build(output: Path) -> None:
    """Write the Excel add-in for this computer's Python, without installing it."""
    from pvvalue_xl.addin import xlam

    check_writable(output, ".xlam")
    write_whole(output, xlam.build(xlam.stamp_for(sys.executable)))
    say(f"Wrote {output}, which runs the Python at {sys.executable}")


@addin.command()
@_host_options
def install(libreoffice: bool, profile: Path | None) -> None:
    """Install the functions. Close the spreadsheet program first."""
    host = _addin(libreoffice, profile)
    host.install()
    say(f'Installed in {host.path}. Start {host.program}, and type =PV_APPRAISE("85004", 7600)')
    for problem in host.problems():
        say(f"Warning: {problem}")


@addin.command()
@_host_options
def remove(libreoffice: bool, profile: Path | None) -> None:
    """Remove the add-in. Your own macros and files are left alone."""
    host = _addin(libreoffice, profile)
    say(f"Removed from {host.program}." if host.remove() else "It was not installed.")


@addin.command()
@_host_options
def status(libreoffice: bool, profile: Path | None) -> None:
    """Say whether the functions will work and, if not, how to fix that."""
    host = _addin(libreoffice, profile)
    problems = host.problems()
    click.echo(f"The add-in for {host.program} ({host.path}):")
    for line in problems or [f"It is installed and up to date, and uses {sys.executable}."]:
        click.echo(f"  {line}")
    sys.exit(1 if problems else 0)

"""The blank workbooks, the add-in and the data's dates."""

import sys
from typing import NamedTuple

from pvvalue_xl.addin.calc import CalcAddin
from pvvalue_xl.addin.excel import ExcelAddin
from pvvalue_xl.app.wording import plainly
from pvvalue_xl.errors import InputError
from pvvalue_xl.libreoffice import find_soffice
from pvvalue_xl.reference import current
from pvvalue_xl.services.update import everything


class Status(NamedTuple):
    program: str  # empty if there is none that can take the add-in
    problems: list[str]


def addin_status() -> Status:
    if not (host := _host()):
        return Status("", [])
    try:
        return Status(host.program, list(map(plainly, host.problems())))
    except InputError as error:
        return Status(host.program, [plainly(str(error))])


def install_addin() -> None:
    if not (host := _host()):
        raise InputError("The add-in needs Excel on Windows, or LibreOffice.")
    host.install()


def data_dates() -> dict[str, object]:
    reference = current()
    return {
        "Mortgage rates": reference.mortgage.week,
        "States' electricity prices": reference.states.latest_year,
        "Utilities' prices": reference.utilities.year,
        "Export rules": reference.export_rules.as_of,
        "Solar output tables": reference.sun.built,
    }


def update() -> list[str]:
    said: list[str] = []
    everything(said.append)
    return said


def _host() -> ExcelAddin | CalcAddin | None:
    if sys.platform == "win32":
        return ExcelAddin()
    return CalcAddin() if find_soffice() else None

"""Reading a year of a meter's hourly or 15-minute readings from a file."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from pvvalue_xl.bills.readings import Load, averaged, from_series
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.cells import Unreadable, quote, split_amount, tidy
from pvvalue_xl.inputs.moments import read_minute
from pvvalue_xl.tables import open_table, text

MOST_ROWS = 400_000
WANTED = "the energy, such as kWh or usage"

_UNITS = {"wh": 1e-3, "kwh": 1, "mwh": 1e3, "w": 1e-3, "kw": 1, "mw": 1e3}
_UNIT_HEADINGS = ("unit", "units", "uom", "unit of measure")
_ENERGY = re.compile(r"\b([km]?wh|kw|usage|use|consumption|load|import|energy|value)\b")
_NOT_USE = re.compile(r"\b(export|generat\w*|solar|cost|price|type|units?|date|time|start|end)\b")
_WHEN = re.compile(r"date|time|start|interval|period|\bhour|\bday\b|\bend(ing)?\b")


def read_meter(path: Path) -> Load:
    with open_table(path, _score, WANTED) as table:
        headings, rows = list(map(_words, table.header)), table.all_rows(MOST_ROWS)
    energy = _energy_columns(headings)
    if len(energy) > 1:
        listed = " and ".join(quote(table.header[at]) for at in energy)
        raise InputError(f"The columns {listed} could each be the energy used. Remove all but one.")
    columns = {at: [row[at] for row in rows] for at in range(len(headings))}
    _refuse_exports(table.header, columns)
    cells: Sequence[object] = columns.pop(energy[0])
    if (decimal_commas := text.has_decimal_commas(table.source, cells)) is None:
        raise InputError(
            "The commas in the readings could mark thousands or decimals. Save the file with "
            "decimal points."
        )
    cells = text.with_decimal_points(cells) if decimal_commas else cells
    named = {
        _words(cell) for at in columns if headings[at] in _UNIT_HEADINGS for cell in columns[at]
    }
    to_kilo, is_power = _unit(headings[energy[0]], named - {"", "none"})
    amounts = np.array([_amount(cell, number) for number, cell in enumerate(cells, 1)]) * to_kilo
    others = [
        at for at in columns if not _is_counter(columns[at]) and headings[at] not in _UNIT_HEADINGS
    ]
    when = [at for at in others if _WHEN.search(headings[at])]
    if not others:
        return from_series(amounts, path.name, is_power=is_power)
    if not when:
        listed = ", ".join(quote(table.header[at]) for at in others)
        raise InputError(
            f"None of the columns {listed} is headed as the date and time. Rename the one that "
            "holds them, or remove these columns."
        )
    ends = [at for at in when if re.search(r"\bend", headings[at])]
    starts = [at for at in when if at not in ends]
    with suppress(Unreadable):
        read_minute([row[at] for row in rows[:1] for at in starts])
        ends = []
    try:
        minutes = np.array(
            [read_minute([row[at] for at in starts + ends]) for row in rows], np.int64
        )
    except Unreadable as fix:
        raise InputError(str(fix)) from None
    return averaged(minutes, amounts, path.name, is_power, ending=bool(ends))


def _unit(heading: str, named: set[str]) -> tuple[float, bool]:
    """What turns a reading into kWh or kW, and whether it is power."""
    units = named | (set(heading.split()) & {*_UNITS, "therm", "therms", "ccf"}) or {"kwh"}
    if len(units) > 1 or not units <= _UNITS.keys():
        raise InputError(f"The unit is {' and '.join(sorted(units))}. Give all readings in kWh.")
    unit = units.pop()
    return _UNITS[unit], not unit.endswith("h")


def _refuse_exports(header: Sequence[str], columns: dict[int, list[object]]) -> None:
    for at, cells in columns.items():
        if "export" in header[at].lower() and any(re.search("[1-9]", str(cell)) for cell in cells):
            raise InputError(
                f"The column {quote(header[at])} is not empty, so these readings are net of solar. "
                "Give a year of readings from before the system was installed."
            )


def _is_counter(cells: list[object]) -> bool:
    """An empty column, or one that only numbers the rows, says nothing of dates."""
    texts = [str(cell or 0).strip().removesuffix(".0") for cell in cells]
    counted = (list(map(str, range(first, first + len(cells)))) for first in (0, 1))
    return set(texts) <= {"0"} or texts in counted


def _amount(cell: object, number: int) -> float:
    """NaN for a blank."""
    with suppress(Unreadable):
        value = tidy(cell)
        if value is None:
            return np.nan
        if (
            isinstance(value, str)
            and (amount := split_amount(value))
            and amount[1].lower() in ("", "kwh")
        ):
            value = amount[0]
        if isinstance(value, float) and 0 <= value <= 1e9:
            return value
    raise InputError(
        f"Reading {number:,} is {quote(cell)}. Enter the energy used, 0 or more, from before "
        "any solar."
    )


def _words(heading: object) -> str:
    return " ".join(re.findall("[a-z]+", str(heading)[:100].lower()))


def _energy_columns(headings: Sequence[str]) -> list[int]:
    found = [at for at, h in enumerate(headings) if _ENERGY.search(h) and not _NOT_USE.search(h)]
    return [at for at in found if "kwh" in headings[at].split()] or found


def _score(headings: Sequence[str]) -> int:
    words = [_words(each) for each in headings if not any(mark in each for mark in text.DELIMITERS)]
    has_energy = any(len(words[at].split()) <= 4 for at in _energy_columns(words))
    return has_energy * (1 + sum(bool(_WHEN.search(each)) for each in words))

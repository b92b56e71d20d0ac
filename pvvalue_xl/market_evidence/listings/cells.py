"""The numbers, dates and words in an export's cells. What cannot be read is NaN."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.inputs.kinds import Date, Zip
from pvvalue_xl.spelling import units
from pvvalue_xl.spelling.cells import Unreadable, is_error_cell, unwrapped
from pvvalue_xl.spelling.date_order import Order
from pvvalue_xl.spelling.dates import clocked
from pvvalue_xl.spelling.numbers import amount
from pvvalue_xl.tables.source import with_shown_unit

# No house stands on fewer square feet, and few on more acres.
ACRES_BELOW = 200
YES = frozenset(("y", "yes", "true", "t", "1", "x"))
NO = frozenset(("n", "no", "false", "f", "0", "none"))
CLOSED = re.compile(
    r"(?:recently.)?(?:closed?|sold|settled|comp)\b.*|s|c|sld|cl|cls|clsd|clo|csd|sd"
)
_BLANKS = frozenset(("", "-", "--", "n/a", "na", "null", "nan"))


def texts(column: Sequence[object]) -> list[str]:
    known = {cell: text(cell) for cell in {each for each in column if type(each) is str}}
    return [known[cell] if type(cell) is str else text(cell) for cell in column]


def text(cell: object) -> str:
    if isinstance(cell := with_shown_unit(cell), float) and cell.is_integer():
        cell = int(cell)
    words = "" if cell is None else str(cell).strip(" \t\r\n\xa0\u200b\ufeff")
    if len(words) > 1 and words[0] == words[-1] == '"' and '"' not in words[1:-1]:
        words = words[1:-1]  # a scraper's JSON, saved without being decoded
    if len(words) >= 20:
        return words
    return "" if words.lower() in _BLANKS or is_error_cell(words) else unwrapped(words)


def each(read: Callable[[str], float], column: Sequence[str]) -> Floats:
    """Exports repeat their values, so each is read once."""
    known = {words: read(words) for words in set(column)}
    return np.array([known[words] for words in column], dtype=float)


def number(words: str) -> float:
    return amount(words.removesuffix("+"), units.COUNT)


dollars = partial(amount, unit=units.DOLLARS)
share = partial(amount, unit=units.FRACTION, bare_factor=0)
square_feet = partial(amount, unit=units.SQUARE_FEET)


def lot_square_feet(words: str) -> float:
    return amount(
        words, units.LOT, units.LOT.factors["acres"] if number(words) < ACRES_BELOW else 1
    )


def rating(words: str) -> float:
    """A count, a yes or no, or a rating such as Q3, C4 or "7 Average"."""
    if (lower := words.lower()) in YES or lower in NO:
        return float(lower in YES)
    coded = re.fullmatch(r"[qc]([1-6])|(\d\d?) ?[ -] ?[a-z][a-z /]*", lower)
    return float(coded[1] or coded[2]) if coded else square_feet(words)


def days(column: Sequence[str], order: Order) -> Floats:
    """As a spreadsheet's day numbers."""

    def day(words: str) -> float:
        with suppress(Unreadable):
            return Date().serial(order.read(clocked(words).dated))
        return math.nan

    return each(day, column)


def zip_code(words: str) -> str:
    with suppress(Unreadable):
        return Zip().export(Zip().read(words))
    return words

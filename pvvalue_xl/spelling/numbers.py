"""Numbers as people and their systems write them."""

import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import TypeGuard

from pvvalue_xl.spelling.cells import unwrapped
from pvvalue_xl.spelling.units import Unit

_AMOUNT = re.compile(
    r"(?P<sign>[-+]?)\s*(?P<dollar>\$|usd|)\s*(?P<late_sign>-?)"
    r"(?P<digits>(?:(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,3})?)"
    r"\s*(?P<unit>\D*)",
    re.ASCII | re.IGNORECASE,
)
_DECIMAL_COMMA = re.compile(r"(?<![\d,])(?:0,\d+|\d{4,},\d+|\d+,(?:\d\d?|\d{4,}))(?![\d,.])")
_DECIMAL_POINT = re.compile(r"(?<![\d.])(?:0\.\d+|\d{4,}\.\d+|\d+\.(?:\d\d?|\d{4,}))(?![\d,.])")
_SUFFIX = re.compile(r"(?i)\.(csv|tsv|txt|xls[xmb]?|ods|xml|json|zip|pdf)$")
_COUNT, _EACH = r"(?P<count>\d{1,5})(?: ?(?:panels|modules))?", r"(?P<each>\d{3}(?:\.\d+)?)"
_TIMES = r" ?(?:[x×*@]|at|of) ?"
_SO_MANY_PANELS = (
    re.compile(rf"{_COUNT}{_TIMES}{_EACH} ?(?:wp?|watts?)?(?: (?:panels|modules|each))?"),
    re.compile(rf"{_EACH} ?(?:wp?|watts?){_TIMES}{_COUNT}"),
)
_SWAP_MARKS = str.maketrans(",.", ".,")


def split_amount(text: str) -> tuple[float, str] | None:
    """The number in ``$1,200`` or ``7.6 kW``, and the unit typed with it.

    A comma must separate thousands: ``7,6`` and ``0,154`` are not taken for 76 and 154.
    """
    text = unwrapped(text.replace("−", "-").replace("\xa0", " ").strip())
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1]
    match = _AMOUNT.fullmatch(text)
    if not match or (match["sign"] and match["late_sign"]):
        return None
    sign = -1 if "-" in (match["sign"], match["late_sign"]) else 1
    unit = f"${match['unit']}" if match["dollar"] else match["unit"]
    return sign * float(match["digits"].replace(",", "")), unit


def amount(text: str, unit: Unit, bare_factor: float = 1) -> float:
    """In this unit, or NaN. A number that has no unit of its own is multiplied by the factor."""
    number, spelling = split_amount(text) or (math.nan, "")
    factor = unit.factor(spelling) if spelling else bare_factor
    return round(number * factor, 12) if factor and math.isfinite(number) else math.nan


def watts_of_panels(text: str) -> float | None:
    """Of so many panels, as in ``17 x 340W``."""
    matches = (each.fullmatch(text.lower()) for each in _SO_MANY_PANELS)
    return next((int(m["count"]) * float(m["each"]) for m in matches if m), None)


def bare_number(cell: object) -> float | None:
    """None unless it is a number with no unit, whether typed or shown by its cell."""
    if isinstance(cell, str):
        if cell.isascii() and cell.isdigit() and len(cell) < 16:  # as most of a meter's are
            return float(cell)
        number, unit = split_amount(cell) or (None, "")
        return None if unit else number
    return float(cell) if type(cell) is float or (type(cell) is int and abs(cell) < 1e18) else None


def bare_numbers(cells: Iterable[object]) -> list[float]:
    return [number for number in map(bare_number, cells) if number is not None]


def has_decimal_commas(delimiter: str, numbers: Sequence[object]) -> bool | None:
    """As a spreadsheet set to another country saves them. One decimal point among them says no.

    None where semicolons suggest it, but every comma could also mark thousands.
    """
    if delimiter not in (";", "\t"):
        return False
    if _DECIMAL_POINT.search(joined := " ".join(map(str, numbers))):
        return False
    if _DECIMAL_COMMA.search(joined):
        return True
    return None if delimiter == ";" and re.search(r"\d,\d", joined) else False


def with_decimal_points(cells: Sequence[object]) -> list[str]:
    return [str(cell).translate(_SWAP_MARKS) for cell in cells]


def dollars(amount: float, places: int = 0) -> str:
    return f"{'-' if round(amount, places) < 0 else ''}${abs(amount):,.{places}f}"


def counted(count: float, thing: str) -> str:
    return f"{count:,.10g} {thing}{'' if count == 1 else 's'}"


def names_a_file(typed: object) -> TypeGuard[str | PathLike[str]]:
    """For an argument that takes either figures or a file of them."""
    if not isinstance(typed, str):
        return isinstance(typed, PathLike)
    _, unit = split_amount(typed) or (0, None)
    return unit is None or bool(_SUFFIX.search(typed)) or (bool(unit) and _is_a_file(typed))


def _is_a_file(name: str) -> bool:
    with suppress(OSError, ValueError):  # a name that no file could have
        return Path(name).is_file()
    return False

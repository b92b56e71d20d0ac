"""Dates as people and their systems write them. `date_order` decides what 01/12/2019 is."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from pvvalue_xl.core.dates import from_serial
from pvvalue_xl.spelling.cells import unwrapped

MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
MONTHS = tuple(name[:3] for name in MONTH_NAMES)
_MONTH_NUMBERS = {"sept": 9} | {
    name: number for names in (MONTHS, MONTH_NAMES) for number, name in enumerate(names, 1)
}
_CLOCK = re.compile(
    r"(?:^| [-–] |[ t:]|(?<=[-/.]\d\d)[-_](?=\d\d:)|(?<=\d{4})[-_](?=\d\d:))(?P<hour>\d\d?)"
    r"(?::(?P<minute>[0-5]?\d)(?::\d\d(?:[.:]\d+)?)?|(?= ?[ap]\.?m)) ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?:(?P<utc>z|(?:utc|gmt)(?:\+00:?00)?|[-+]00(?::?00)?)"
    r"|(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?|(?:[ecmpha]|ak)[sd]?t)?$",
    re.ASCII,
)
_PACKED_CLOCK = re.compile(r"(?<=^\d{8})t(\d\d)(\d\d)\d\d")
_IDLE = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |(?<=\d)(?:st|nd|rd|th)\b(?: of)?")
# A layout's parts have one space between them, whatever marks were typed.
_YEAR, _LONG_YEAR = r"(?P<year>\d{4}|\d\d)", r"(?P<year>(?:19|20)\d\d)"
_MONTH, _NAME, _DAY = r"(?P<month>\d\d?)", r"(?P<month>[a-z]{3,9})", r"(?P<day>\d\d?)"
_WHOLE_DATES = (
    rf"(?P<year>\d{{4}}) (?P<month>\d\d?|[a-z]{{3,9}}) {_DAY}",
    rf"{_NAME} {_DAY} {_YEAR}",
    rf"{_DAY} {_NAME} {_YEAR}",
    rf"{_LONG_YEAR}(?P<month>\d\d)(?P<day>\d\d)",
    r"(?P<month>\d\d)(?P<day>\d\d)(?P<year>\d{4})",
)
_MONTHS_ALONE = (
    rf"{_NAME} {_YEAR}",
    rf"{_LONG_YEAR} (?P<month>\d\d?|[a-z]{{3,9}})",
    rf"{_MONTH} {_LONG_YEAR}",
    rf"{_LONG_YEAR}(?P<month>\d\d)",
    rf"(?P<month>\d\d){_LONG_YEAR}",
)


class Clocked(NamedTuple):
    dated: str  # what comes before any time of day
    minute: int | None = None  # since midnight
    is_utc: bool = False


def month_number(cell: object) -> int | None:
    return _MONTH_NUMBERS.get(str(cell).strip(" .").lower())


def clocked(cell: object) -> Clocked:
    """A cell's text, in lower case, parted from any time of day."""
    return _clocked(f"{cell:.15g}" if isinstance(cell, float) else str(cell)[:100])


@lru_cache(50_000)  # a column is read twice: for its order, and then for its dates
def _clocked(text: str) -> Clocked:
    text = unwrapped(" ".join(text.lower().split()))
    if not (found := _CLOCK.search(text := _PACKED_CLOCK.sub(r" \1:\2", text))):
        return Clocked(text)
    hour, half = int(found["hour"]), found["half"]
    minute = (hour % 12 + 12 * (half == "p") if half else hour) * 60 + int(found["minute"] or 0)
    return Clocked(text[: found.start()], minute, bool(found["utc"]))


@lru_cache(50_000)
def in_either_order(dated: str) -> tuple[date | None, date | None]:
    """The date with its month first, and with its day first. Most spellings give the same twice."""
    if re.fullmatch(r"\d{5}(\.\d+)?", dated, re.ASCII):  # a spreadsheet's number for a day
        return (from_serial(float(dated)),) * 2
    parts = _parts(dated)
    if match := re.fullmatch(rf"(\d\d?) (\d\d?) {_YEAR}", parts):
        first, second, year = match.groups()
        return _date(year, first, second), _date(year, second, first)
    if re.fullmatch(r"\d{7}", parts):
        # 6152019 has lost a zero, but 1112019 could be 11 January or 1 November.
        cuts = (1,) if parts[1] == "0" else (1, 2)
        found = {_date(parts[3:], parts[:cut], parts[cut:3]) for cut in cuts} - {None}
        return (found.pop() if len(found) == 1 else None,) * 2
    return (_by_layout(parts, _WHOLE_DATES),) * 2


def month_alone(dated: str) -> date | None:
    """The first day, for a month and a year with no day. 2019.5 is a number, and not May."""
    return None if re.match(r"\d{4}\.\d", dated) else _by_layout(_parts(dated), _MONTHS_ALONE)


def _parts(dated: str) -> str:
    text = _IDLE.sub("", dated)
    is_plain = re.fullmatch(r"[a-z0-9][-/.,_' a-z0-9]*", text)
    return " ".join(re.findall("[a-z]+|[0-9]+", text.removesuffix(".0"))) if is_plain else ""


def _by_layout(parts: str, layouts: tuple[str, ...]) -> date | None:
    matches = filter(None, (re.fullmatch(layout, parts) for layout in layouts))
    return next((_date(**match.groupdict()) for match in matches), None)


def _date(year: str, month: str, day: str = "1") -> date | None:
    # Two digits are a year from 1969 to 2068, as POSIX has it.
    century = 0 if len(year) == 4 else 1900 if year >= "69" else 2000
    with suppress(ValueError):
        return date(century + int(year), month_number(month) or int(month), int(day))
    return None

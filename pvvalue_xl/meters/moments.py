"""Reading a date, a time of day, or both, from one cell."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.meters.series import MINUTES_A_DAY
from pvvalue_xl.meters.zone import UNIX_EPOCH_MIN

FIRST_DAY, LAST_DAY = to_serial(date(1990, 1, 1)), to_serial(date(2099, 12, 31))

_CLOCK = re.compile(
    r"(?:^|[ t])(?P<hour>\d\d?)"
    r"(?::(?P<minute>[0-5]?\d)(?::\d\d(?:\.\d+)?)?|(?= ?[ap]\.?m)) ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?:(?P<utc>z|(?:utc|gmt)(?:\+00:?00)?|[-+]00(?::?00)?)"
    r"|(?:utc|gmt)?[-+]\d\d?(?::?\d\d)?|(?:[ecmpha]|ak)[sd]?t)?$",
    re.ASCII,
)
_RANGE = re.compile(r" (?:to|through|thru|-) | ?[–—] ?|(?<=/\d{4})-(?=\d\d?/)|(?<=m)-(?=\d\d?:)")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.? ")
_DAYS = ("%Y %m %d", "%d %b %Y", "%d %b %y", "%b %d %Y", "%B %d %Y", "%d %B %Y")
_MONTHS = ("%Y %m", "%m %Y", "%b %Y", "%B %Y", "%b %y", "%Y %b")


class Moment(NamedTuple):
    day: int | None = None  # as Excel counts them
    minute: int | None = None  # since midnight
    is_utc: bool = False
    is_month: bool = False  # the day is the first of a month that was named without one


def read_span(cell: object, day_first: bool = False) -> tuple[Moment, Moment]:
    """A moment, and a second one if the cell holds a range. What it cannot read is empty."""
    if not isinstance(cell, str):
        return _from_value(cell), Moment()
    first, *rest = _RANGE.split(" ".join(cell[:100].lower().split()), maxsplit=1)
    return _from_text(first, day_first), _from_text(rest[0], day_first) if rest else Moment()


def _from_value(cell: object) -> Moment:
    match cell:
        case datetime():
            return _from_number(to_serial(cell) + _minute(cell.time()) / MINUTES_A_DAY)
        case date():
            return _from_number(to_serial(cell))
        case time():
            return Moment(minute=_minute(cell))
        case timedelta() if timedelta() <= cell <= timedelta(days=1):
            return Moment(minute=round(cell / timedelta(minutes=1)))
        case int() | float() if not isinstance(cell, bool) and 0 <= cell < 1e13:
            return _from_number(cell)
    return Moment()


def _minute(clock: time) -> int:
    """A spreadsheet's 14:00 can come back as 13:59:59.99."""
    return clock.hour * 60 + clock.minute + (clock.second + clock.microsecond / 1e6 > 59.5)


def _from_number(number: float) -> Moment:
    if number < 1:
        return Moment(minute=round(number * MINUTES_A_DAY))
    if number <= 25:  # the day on which the clocks go back has a 25th hour
        return Moment(minute=round(number * 60))
    if FIRST_DAY <= number <= LAST_DAY:
        day, minute = divmod(round(number * MINUTES_A_DAY), MINUTES_A_DAY)
        return Moment(day, minute or None)
    if number > 6e8:  # Unix time, in seconds or milliseconds
        minutes = UNIX_EPOCH_MIN + round(number / (60_000 if number > 1e11 else 60))
        day, minute = divmod(minutes, MINUTES_A_DAY)
        return Moment(day, minute, is_utc=True) if FIRST_DAY <= day <= LAST_DAY else Moment()
    packed = re.fullmatch(r"(\d{4})(\d\d)(\d\d)?", f"{number:.12g}")
    return _from_date(" ".join(filter(None, packed.groups())), False) if packed else Moment()


def _from_text(text: str, day_first: bool) -> Moment:
    if re.fullmatch(r"\d{1,13}(\.\d+)?", text, re.ASCII):
        return _from_number(float(text))
    if not (found := _CLOCK.search(text)):
        return _from_date(text, day_first)
    hour, half = int(found["hour"]), found["half"]
    minute = (hour % 12 + 12 * (half == "p") if half else hour) * 60 + int(found["minute"] or 0)
    dated = text[: found.start()]
    day = _from_date(dated, day_first) if dated else Moment()
    if minute > MINUTES_A_DAY or day.is_month or (dated and day.day is None):
        return Moment()
    return Moment(day.day, minute, bool(found["utc"]))


@lru_cache(10_000)
def _from_date(text: str, day_first: bool) -> Moment:
    parts = re.findall(r"[a-z]+|\d+", _WEEKDAY.sub("", text).replace("sept ", "sep "), re.ASCII)
    if len(parts) == 1 and re.fullmatch(r"\d{8}", parts[0]):
        return _from_number(float(parts[0]))._replace(minute=None)
    numeric = ("%d %m %Y", "%d %m %y") if day_first else ("%m %d %Y", "%m %d %y")
    for layout in {2: _MONTHS, 3: numeric + _DAYS}.get(len(parts), ()):
        with suppress(ValueError):
            day = to_serial(datetime.strptime(" ".join(parts), layout))
            if FIRST_DAY <= day <= LAST_DAY:
                return Moment(int(day), is_month=len(parts) == 2)
    return Moment()

"""The moment in a cell: a date, a time of day, both, or a range of them."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.spelling.date_order import Order
from pvvalue_xl.spelling.dates import clocked, month_alone

MINUTES_A_DAY = 1440
UNIX_EPOCH_MIN = 25_569 * MINUTES_A_DAY
FIRST_DAY, LAST_DAY = to_serial(date(1990, 1, 1)), to_serial(date(2099, 12, 31))

_RANGE = re.compile(r" (?:to|through|thru|-) | ?[–—] ?|(?<=/\d{4})-(?=\d\d?/)|(?<=m)-(?=\d\d?:)")
_DASH_BEFORE_TIME = re.compile(r"^([^:]{5,}\d) [-–—] (?=\d\d?(?::\d\d| ?[ap]\.?m))")
_ANY_ORDER = Order()


class Moment(NamedTuple):
    day: int | None = None  # as Excel counts them
    minute: int | None = None  # since midnight
    is_utc: bool = False
    is_month: bool = False  # the day is the first of a month that was named without one


NO_MOMENT = Moment()


def ends_of(cell: str) -> tuple[str, ...]:
    """Two, if the cell holds a range."""
    return _ends_of(cell[:100])


@lru_cache(50_000)  # a column is read twice: for its order, and then for its times
def _ends_of(cell: str) -> tuple[str, ...]:
    text = _DASH_BEFORE_TIME.sub(r"\1 ", " ".join(cell.lower().split()))
    return tuple(_RANGE.split(text, maxsplit=1))


def read_span(cell: object, order: Order = _ANY_ORDER) -> tuple[Moment, Moment]:
    """A moment, and a second one if the cell holds a range. What it cannot read is empty."""
    if not isinstance(cell, str):
        return _from_value(cell), NO_MOMENT
    first, *rest = (_from_text(end, order) for end in ends_of(cell))
    return first, rest[0] if rest else NO_MOMENT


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
    return NO_MOMENT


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
        return Moment(day, minute, is_utc=True) if FIRST_DAY <= day <= LAST_DAY else NO_MOMENT
    return _from_date(f"{number:.12g}", _ANY_ORDER) if number >= 1e5 else NO_MOMENT


def _from_text(text: str, order: Order) -> Moment:
    dated, minute, is_utc = clocked(text)
    if minute is None:
        is_number = re.fullmatch(r"(?!0\d{5})\d{1,13}(\.\d+)?", dated, re.ASCII)
        return _from_number(float(dated)) if is_number else _from_date(dated, order)
    day = _from_date(dated, order) if dated else NO_MOMENT
    if minute > MINUTES_A_DAY or day.is_month or (dated and day.day is None):
        return NO_MOMENT
    return Moment(day.day, minute, is_utc)


@lru_cache(1000)  # every reading of a day has the same one
def _from_date(dated: str, order: Order) -> Moment:
    whole = order.read(dated)
    if (day := whole or month_alone(dated)) and FIRST_DAY <= to_serial(day) <= LAST_DAY:
        return Moment(int(to_serial(day)), is_month=not whole)
    return NO_MOMENT

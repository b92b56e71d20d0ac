"""Finding the time of each row among a table's columns."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.meters import headings
from pvvalue_xl.meters.periods import INTERVALS_MIN, Stamps
from pvvalue_xl.spelling.cells import Unreadable, quote
from pvvalue_xl.spelling.date_order import DAY_FIRST, Order
from pvvalue_xl.spelling.dates import month_number
from pvvalue_xl.spelling.times import MINUTES_A_DAY, NO_MOMENT, Moment, read_span

Cells = Sequence[object]

_STAND_IN_YEARS = {365: 2001, 366: 2004}


def whole_year(count: int) -> Stamps:
    """For readings without dates, which must be a whole year from midnight on 1 January."""
    for days, year in _STAND_IN_YEARS.items():
        for step in INTERVALS_MIN:
            if count == days * MINUTES_A_DAY // step:
                first = int(to_serial(date(year, 1, 1))) * MINUTES_A_DAY
                return Stamps(first + step * np.arange(count), is_dated=False)
    raise InputError(
        f"There are {count:,} readings without dates, so days are missing or extra. Give a whole "
        "year (8,760 hourly or 35,040 of 15 minutes), or add a column of dates and times. If you "
        "have twelve monthly totals, give them as a list that starts with January."
    )


def read_stamps(
    columns: Mapping[str, Cells], days: Cells | None, is_utc: bool, order: Order
) -> Stamps:
    """``columns`` are by the words of their headings, and ``days`` is a bill's length."""
    local = {said: cells for said, cells in columns.items() if not headings.UTC.search(said)}
    if any(_has_dates(cells) for cells in local.values()):
        columns = local
    else:
        is_utc = is_utc or len(local) < len(columns)
    columns, is_dated = _with_whole_dates(columns)
    columns = {said: _as_clock(said, cells) for said, cells in columns.items()}
    stamps = _stamps(columns, order)
    if order.name == DAY_FIRST:
        stamps = replace(stamps, remarks=("dated day first",))
    lengths = _whole_numbers(days) if days else None
    if lengths and stamps.until is None and 1 < min(lengths) <= max(lengths) < 1000:
        span = (np.array(lengths) - 1) * MINUTES_A_DAY
        first = stamps.at - span * stamps.is_ending
        stamps = replace(stamps, at=first, until=first + span, is_ending=False)
    return replace(stamps, is_utc=stamps.is_utc or is_utc, is_dated=is_dated)


def _has_dates(cells: Cells) -> bool:
    return bool(read_span(cells[0])[0].day)


def _whole_numbers(cells: Cells) -> list[int] | None:
    texts = [str(cell).strip().removesuffix(".0") for cell in cells]
    is_whole = all(re.fullmatch(r"\d{1,4}", text, re.ASCII) for text in texts)
    return list(map(int, texts)) if is_whole else None


def _with_whole_dates(columns: Mapping[str, Cells]) -> tuple[dict[str, Cells], bool]:
    """With any year, month and day as one column; and whether the year is known."""
    parts = {
        found[1]: cells
        for said, cells in columns.items()
        if (found := re.search(r"\b(year|month|day|week|minute)$", said)) and not _has_dates(cells)
        if not re.search(r"\b(time|hour)\b", said)
    }
    rest = {said: c for said, c in columns.items() if not any(c is p for p in parts.values())}
    hour = next((said for said in rest if re.search(r"\bhour\b", said)), "")
    if hour and "minute" in parts:
        pairs = zip(rest[hour], parts["minute"], strict=True)
        rest[hour] = [f"{hours}:{minutes}" for hours, minutes in pairs]
    if "month" not in parts or any(map(_has_dates, rest.values())):
        return rest or dict(columns), True
    months = [month_number(cell) or cell for cell in parts["month"]]
    each = [months, parts["day"]] if "day" in parts else [months]
    is_leap = any((str(row[0]), str(row[-1])) == ("2", "29") for row in zip(*each, strict=True))
    years = parts.get("year") or [_STAND_IN_YEARS[365 + is_leap]] * len(months)
    dates = [
        "-".join(str(part).strip().removesuffix(".0") for part in row)
        for row in zip(years, *each, strict=True)
    ]
    return {"date": dates} | rest, "year" in parts


def _as_clock(said: str, cells: Cells) -> Cells:
    """A column that numbers the day's intervals, or writes 13:30 as 1330, as times of day."""
    numbers = _whole_numbers(cells[:600]) and _whole_numbers(cells)
    if not numbers or max(numbers) <= 25:
        return cells
    if 2300 <= max(numbers) <= 2400 and all(number % 100 < 60 for number in numbers):
        return [f"{number // 100}:{number % 100}" for number in numbers]
    count = max(numbers) - min(numbers) + 1
    if "interval" in said and count in (48, 96, 288) and min(numbers) <= 1:
        return [(number - min(numbers)) / count for number in numbers]
    return cells


def _stamps(columns: Mapping[str, Cells], order: Order) -> Stamps:
    starts: list[list[Moment]] = []
    ends: list[list[Moment]] = []
    is_billed = False
    # A column that says it is the start counts before one that only has a date.
    for said in sorted(columns, key=lambda s: (not headings.START.search(s), _is_bills_own(s))):
        cells = columns[said]
        spans = {cell: _span(cell, order) for cell in dict.fromkeys(cells)}
        firsts, seconds = ([spans[cell][n] for cell in cells] for n in (0, 1))
        readable = sum(moment != NO_MOMENT for moment in firsts)
        is_constant = len(spans) == 1 and len(cells) > 1 and firsts[0].day is None
        if is_constant or (2 * readable < len(cells) and not re.search("date|time", said)):
            continue  # the name of a price period or a weekday, or an interval's length
        if readable < len(cells):
            raise _unreadable(cells[firsts.index(NO_MOMENT)])
        is_end = bool(headings.END.search(said)) and not headings.START.search(said)
        is_billed |= not starts and not is_end and _is_bills_own(said)
        (ends if is_end else starts).append(firsts)
        ends += [seconds] if NO_MOMENT not in seconds else []

    def give(found: list[list[Moment]], part: str) -> bool:
        return any(getattr(moment, part) is not None for column in found for moment in column)

    if not give(starts + ends, "day"):
        raise _unreadable(next(iter(columns.values()))[0])
    is_utc = any(column[0].is_utc for column in (starts or ends)[:2])
    has_hours = any(len({moment.minute for moment in column}) > 3 for column in ends)
    if not give(starts, "day") or (has_hours and not give(starts, "minute")):
        is_utc = any(column[0].is_utc for column in ends)
        at = _minutes(starts + ends) if give(starts, "minute") else _minutes(ends + starts)
        return Stamps(np.array(at), is_ending=not give(starts, "minute"), is_utc=is_utc)
    at = _minutes(starts)
    if give(ends, "day") and not starts[0][0].is_month and not is_billed:
        return Stamps(np.array(at), np.array(_minutes(ends)), is_utc=is_utc)
    if give(ends, "day") and is_billed and not give(starts, "minute") and at > _minutes(ends):
        at = _minutes(ends)  # the bill's own date comes after the days that it is for
    is_ending = is_billed and not any(moment.minute for column in starts for moment in column)
    return Stamps(np.array(at), is_ending=is_ending, is_utc=is_utc)


def _span(cell: object, order: Order) -> tuple[Moment, Moment]:
    try:
        return read_span(cell, order)
    except Unreadable as why:
        raise InputError(f"A date is {quote(cell)}. {why}") from None


def _is_bills_own(said: str) -> bool:
    """The day on which a meter was read or a bill made, and so the end of what it is for."""
    is_range = headings.START.search(said) or re.search(r"\b(period|month)\b", said)
    return bool(headings.BILLING.search(said)) and not is_range


def _minutes(columns: list[list[Moment]]) -> list[int]:
    """The first date in each row, with its first time other than midnight."""
    minutes = []
    for row in zip(*columns, strict=True):
        day = next((moment.day for moment in row if moment.day), None)
        if day is None:
            raise _unreadable(f"{(row[0].minute or 0) // 60}:{(row[0].minute or 0) % 60:02d}")
        clocks = (moment.minute for moment in row if moment.minute and moment.day in (None, day))
        minutes.append(day * MINUTES_A_DAY + next(clocks, 0))
    return minutes


def _unreadable(cell: object) -> InputError:
    return InputError(
        f"A date and time is {quote('' if cell is None else cell)}. Enter it as 2025-06-30 14:00 "
        "or 6/30/2025 2:00 PM, or a whole day as 2025-06-30, or a month as June 2025."
    )

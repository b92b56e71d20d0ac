"""Reading a year of a meter's hourly or 15-minute readings from a file."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.bills import DAYS_IN_MONTH
from pvvalue_xl.core.dates import from_serial, to_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.cells import Unreadable, quote, split_amount, tidy
from pvvalue_xl.inputs.kinds import Date
from pvvalue_xl.tables import open_table, text

MOST_ROWS = 400_000
INTERVALS_MIN = (5, 10, 15, 30, 60)
MOST_MISSING_DAYS_A_MONTH = 7
WANTED = "the energy, such as kWh or usage"

_ENERGY = re.compile(r"\b(k?wh|kw|usage|use|consumption|load|import|energy|value)\b")
_NOT_USE = re.compile(r"\b(export|generat\w*|solar|cost|price|type|units?|date|time|start|end)\b")
_WHEN = re.compile(r"date|time|start|\bhour|\bday\b|\bend(ing)?\b")
_CLOCK = re.compile(
    r"(?:^|[ T])(\d{1,2}):(\d\d)(?::\d\d(?:\.\d+)?)? ?(?:([ap])\.?m\.?)?(z| ?utc|[-+]\d\d:?\d\d)?$",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Load:
    kwh: Floats  # [month, hour], each a month's total
    source: str
    flags: tuple[str, ...] = ()


def read_meter(path: Path) -> Load:
    with open_table(path, _score, WANTED) as table:
        headings, rows = list(map(_words, table.header)), table.all_rows(MOST_ROWS)
    energy = _energy_columns(headings)
    if len(energy) > 1:
        listed = " and ".join(quote(table.header[at]) for at in energy)
        raise InputError(f"The columns {listed} could each be the use. Remove all but one.")
    cells = [row[energy[0]] for row in rows]
    if text.has_decimal_commas(table.source, cells):
        cells = text.with_decimal_points(cells)
    amounts = np.array([_amount(cell, number) for number, cell in enumerate(cells, 1)])
    unit = " ".join(
        [
            headings[energy[0]],
            *(
                _words(row[at])
                for row in rows[:1]
                for at, h in enumerate(headings)
                if h in ("unit", "units")
            ),
        ]
    ).split()
    amounts /= 1000 if "wh" in unit else 1
    is_power = "kw" in unit and "kwh" not in unit
    when = [at for at, heading in enumerate(headings) if _WHEN.search(heading) and at not in energy]
    if not when or (len(when) == 1 and all(str(row[when[0]]).strip().isdigit() for row in rows)):
        return from_series(amounts, path.name, is_power=is_power)
    ends = [at for at in when if re.search(r"\bend", headings[at])]
    starts = [at for at in when if at not in ends]
    with suppress(Unreadable):
        _minute([row[at] for row in rows[:1] for at in starts])
        ends = []
    try:
        minutes = np.array([_minute([row[at] for at in starts + ends]) for row in rows], np.int64)
    except Unreadable as fix:
        raise InputError(str(fix)) from None
    return _averaged(minutes, amounts, path.name, is_power, ending=bool(ends))


def from_series(amounts: Floats, source: str, *, is_power: bool = False) -> Load:
    """Readings without dates, which must be a whole year from midnight on 1 January."""
    for year, days in ((2001, 365), (2004, 366)):
        for step in INTERVALS_MIN:
            if len(amounts) == days * 1440 // step:
                first = int(to_serial(date(year, 1, 1))) * 1440
                load = _averaged(first + step * np.arange(len(amounts)), amounts, "", is_power)
                missing = (
                    "Readings are blank, and others of the same month and hour stand for them."
                )
                return Load(
                    load.kwh,
                    f"{source}, taken to start on 1 January",
                    (missing,) * bool(load.flags),
                )
    raise InputError(
        f"There are {len(amounts):,} readings without dates, so days are missing or extra. Give a "
        "whole year (8,760 hourly or 35,040 of 15 minutes), or add a column of dates and times."
    )


def _averaged(
    minutes: np.typing.NDArray[np.int64],
    amounts: Floats,
    name: str,
    is_power: bool,
    *,
    ending: bool = False,
) -> Load:
    gaps = Counter(np.diff(np.unique(minutes)).tolist())
    step = gaps.most_common(1)[0][0] if gaps else 0
    if step not in INTERVALS_MIN or min(gaps) < step:
        raise InputError(
            f"The readings are {' and '.join(map(str, sorted(gaps)[:2])) or 0} minutes apart. Give "
            "one interval throughout, hourly or shorter; or give twelve monthly totals."
        )
    minutes = minutes - step * (
        ending or (minutes.min() % 1440 == step and minutes.max() % 1440 == 0)
    )
    last = int(minutes.max() // 1440)
    first = last - (365 if int(minutes.min() // 1440) == last - 365 else 364)
    flags = ["Only the last year of the readings is used."] * bool(minutes.min() // 1440 < first)
    used = (minutes // 1440 >= first) & ~np.isnan(amounts)
    minutes, kwh = minutes[used], amounts[used] * (step / 60 if is_power else 1)
    moments, counts = np.unique(minutes, return_counts=True)
    if (counts - 1).sum() > 2 * 60 // step:  # clocks go back an hour each year
        again = from_serial(moments[counts > 1][0] // 1440)
        raise InputError(f"Times on {again} and later appear twice. Keep one meter's readings.")

    days = [from_serial(serial) for serial in range(first, last + 1)]
    day = minutes // 1440 - first
    hours_read = np.bincount(day, minlength=len(days)) * step / 60
    missing = [each for each, hours in zip(days, hours_read, strict=True) if hours < 23]
    slot = np.array([each.month - 1 for each in days])[day] * 24 + minutes % 1440 // 60
    readings = np.bincount(slot, minlength=288)
    worst = max(Counter(each.month for each in missing).values(), default=0)
    if worst > MOST_MISSING_DAYS_A_MONTH or not readings.all():
        raise InputError(
            f"Readings are missing on {_listed(missing)}. Give a whole year, or twelve monthly "
            f"totals."
        )
    if missing:
        flags.append(
            f"The load lacks readings on {_listed(missing)}. Others of the same month and hour "
            f"stand for them."
        )
    hourly = (np.bincount(slot, kwh, 288) / readings * 60 / step).reshape(12, 24)
    return Load(hourly * DAYS_IN_MONTH[:, None], f"{name}, {days[0]} to {days[-1]}", tuple(flags))


def _listed(days: list[date]) -> str:
    runs: list[list[date]] = []
    for day in days:
        if runs and runs[-1][-1] + timedelta(days=1) == day:
            runs[-1][1:] = [day]
        else:
            runs.append([day])
    shown = ", ".join(" to ".join(map(str, run)) for run in runs[:8])
    return f"{len(days)} day{'s' * (len(days) != 1)} ({shown}{', …' * (len(runs) > 8)})"


def _minute(cells: Sequence[Any]) -> int:
    """Since Excel's epoch, from one cell or from a date's and a time's."""
    day = clock = None
    for cell in map(tidy, cells):
        if isinstance(cell, datetime):
            day, clock = (
                day or to_serial(cell),
                clock or (cell.hour * 60 + cell.minute + round(cell.second / 60)),
            )
        elif isinstance(cell, time):
            clock = clock or cell.hour * 60 + cell.minute + round(cell.second / 60)
        elif isinstance(cell, timedelta):
            clock = clock or round(cell / timedelta(minutes=1))
        elif isinstance(cell, float) and cell > 24:
            day, clock = day or Date().read(cell), clock or round(cell % 1 * 1440)
        elif isinstance(cell, float) or re.fullmatch(r"[01]?\d|2[0-4]", str(cell)):
            clock = (
                clock or round(float(cell) * (60 if float(cell).is_integer() else 1440))
                if 0 <= float(cell) <= 24
                else clock
            )
        elif isinstance(cell, str):
            if found := _CLOCK.search(cell):
                if (found[4] or "").strip().lower() in ("z", "utc", "+00:00", "+0000"):
                    raise Unreadable(f"A time is {quote(cell)}, in UTC. Export local times.")
                hour = (
                    int(found[1]) % 12 + 12 * (found[3].lower() == "p")
                    if found[3]
                    else int(found[1])
                )
                clock, cell = clock or hour * 60 + int(found[2]), cell[: found.start()]
            with suppress(Unreadable):
                day = day or Date().read(cell.strip())
    if day is None or clock is None or clock > 1440:
        typed = " ".join(quote(cell) for cell in cells)
        raise Unreadable(
            f"A date and time is {typed}. Enter it as 2025-06-30 14:00 or 6/30/2025 2:00 PM."
        )
    return int(day) * 1440 + clock


def _amount(cell: Any, number: int) -> float:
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


def _words(heading: Any) -> str:
    return " ".join(re.findall("[a-z]+", str(heading)[:100].lower()))


def _energy_columns(headings: Sequence[str]) -> list[int]:
    found = [at for at, h in enumerate(headings) if _ENERGY.search(h) and not _NOT_USE.search(h)]
    return [at for at in found if "kwh" in headings[at].split()] or found


def _score(headings: Sequence[str]) -> int:
    words = list(map(_words, headings))
    has_energy = any(len(words[at].split()) <= 4 for at in _energy_columns(words))
    # The more columns a delimiter tells apart, the likelier it is the right one.
    return has_energy * (1 + sum(bool(_WHEN.search(each)) for each in words))

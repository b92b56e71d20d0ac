"""A year of readings, averaged by month and hour, with its gaps refused or flagged."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from pvvalue_xl.bills.intervals import Intervals
from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.core.bills import DAYS_IN_MONTH
from pvvalue_xl.core.dates import from_serial, to_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import Flag, Level, declare
from pvvalue_xl.inputs.moments import MINUTES_A_DAY

INTERVALS_MIN = (5, 10, 15, 30, 60)
MOST_MISSING_DAYS_A_MONTH = 7

_LOAD_GAPS = declare(
    "load_gaps",
    Level.NOTE,
    "Readings are blank, and others of the same month and hour stand for them.",
)
_LAST_YEAR_ONLY = declare(
    "load_last_year", Level.NOTE, "Only the last year of the readings is used."
)


@dataclass(frozen=True)
class Load:
    kwh: Floats  # [month, hour], each a month's total
    source: str
    flags: tuple[Flag, ...] = ()
    intervals: Intervals | None = None  # the readings themselves, if hourly or shorter


def from_series(amounts: Floats, source: str, *, is_power: bool = False) -> Load:
    """Readings without dates, which must be a whole year from midnight on 1 January."""
    for year, days in ((2001, 365), (2004, 366)):
        for step in INTERVALS_MIN:
            if len(amounts) == days * MINUTES_A_DAY // step:
                first = int(to_serial(date(year, 1, 1))) * MINUTES_A_DAY
                load = averaged(first + step * np.arange(len(amounts)), amounts, "", is_power)
                return Load(
                    load.kwh,
                    f"{source}, taken to start on 1 January",
                    (_LOAD_GAPS,) * bool(load.flags),
                    load.intervals and replace(load.intervals, is_dated=False),
                )
    raise InputError(
        f"There are {len(amounts):,} readings without dates, so days are missing or extra. Give a "
        "whole year (8,760 hourly or 35,040 of 15 minutes), or add a column of dates and times. "
        "If you have twelve monthly totals, give them as a list that starts with January."
    )


def averaged(
    minutes: Ints,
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
        ending or (minutes.min() % MINUTES_A_DAY == step and minutes.max() % MINUTES_A_DAY == 0)
    )
    last = int(minutes.max() // MINUTES_A_DAY)
    first = last - (365 if int(minutes.min() // MINUTES_A_DAY) == last - 365 else 364)
    flags = [_LAST_YEAR_ONLY] * bool(minutes.min() // MINUTES_A_DAY < first)
    # A meter that reads nothing all day is not reporting.
    reporting = np.isin(minutes // MINUTES_A_DAY, minutes[amounts > 0] // MINUTES_A_DAY)
    used = (minutes // MINUTES_A_DAY >= first) & ~np.isnan(amounts) & reporting
    minutes, kwh = minutes[used], amounts[used] * (step / 60 if is_power else 1)
    moments, counts = np.unique(minutes, return_counts=True)
    if (counts - 1).sum() > 2 * 60 // step:  # clocks go back an hour each year
        again = from_serial(moments[counts > 1][0] // MINUTES_A_DAY)
        raise InputError(f"Times on {again} and later appear twice. Keep one meter's readings.")

    days = [from_serial(serial) for serial in range(first, last + 1)]
    day = minutes // MINUTES_A_DAY - first
    hours_read = np.bincount(day, minlength=len(days)) * step / 60
    missing = [each for each, hours in zip(days, hours_read, strict=True) if hours < 23]
    slot = np.array([each.month - 1 for each in days])[day] * 24 + minutes % MINUTES_A_DAY // 60
    readings = np.bincount(slot, minlength=288)
    worst = max(Counter(each.month for each in missing).values(), default=0)
    if worst > MOST_MISSING_DAYS_A_MONTH or not readings.all():
        raise InputError(
            f"Readings are missing on {_listed(missing)}. Give a whole year, or twelve monthly "
            f"totals."
        )
    if missing:
        flags.append(
            _LOAD_GAPS.saying(
                f"The load lacks readings on {_listed(missing)}. Others of the same month and hour "
                f"stand for them."
            )
        )
    hourly = (np.bincount(slot, kwh, 288) / readings * 60 / step).reshape(12, 24)
    source, intervals = f"{name}, {days[0]} to {days[-1]}", Intervals(minutes, kwh, step)
    return Load(hourly * DAYS_IN_MONTH[:, None], source, tuple(flags), intervals)


def _listed(days: list[date]) -> str:
    runs: list[list[date]] = []
    for day in days:
        if runs and runs[-1][-1] + timedelta(days=1) == day:
            runs[-1][1:] = [day]
        else:
            runs.append([day])
    shown = ", ".join(" to ".join(map(str, run)) for run in runs[:8])
    return f"{len(days)} day{'s' * (len(days) != 1)} ({shown}{', …' * (len(runs) > 8)})"

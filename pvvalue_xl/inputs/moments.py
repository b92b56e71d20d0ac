"""Reading a date with its time of day, from one cell or from several."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, time, timedelta

from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.inputs.cells import Unreadable, quote, tidy
from pvvalue_xl.inputs.kinds import Date

MINUTES_A_DAY = 1440

_CLOCK = re.compile(
    r"(?:^|[ T])(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::\d\d(?:\.\d+)?)? ?(?:(?P<half>[ap])\.?m\.?)?"
    r"(?:(?P<utc>z| ?utc|\+00:?00)|[-+]\d\d:?\d\d)?$",
    re.IGNORECASE | re.ASCII,
)


def read_minute(cells: Sequence[object]) -> int:
    """Minutes since Excel's epoch, by the local clock."""
    parts = [_day_and_clock(tidy(cell)) for cell in cells]
    days = [day for day, _ in parts if day is not None]
    # A cell that holds only a date still has a time, of midnight.
    clocks = [clock for _, clock in parts if clock is not None]
    clock = next(filter(None, clocks), 0)
    if not days or not clocks or not 0 <= clock <= MINUTES_A_DAY:
        raise Unreadable(
            f"A date and time is {' '.join(map(quote, cells))}. Enter it as 2025-06-30 14:00 or "
            "6/30/2025 2:00 PM: a date alone is not enough."
        )
    return int(days[0]) * MINUTES_A_DAY + round(clock)


def _day_and_clock(cell: object) -> tuple[float | None, float | None]:
    """A serial date and minutes since midnight, of which a cell may have either or neither."""
    if isinstance(cell, str) and re.fullmatch(r"\d{1,5}(\.\d+)?", cell, re.ASCII):
        cell = float(cell)
    match cell:
        case datetime():
            return to_serial(cell), _day_and_clock(cell.time())[1]
        case time():
            return None, cell.hour * 60 + cell.minute + cell.second / 60
        case timedelta():
            return None, cell / timedelta(minutes=1)
        case float() if 0 < cell < 1:
            return None, cell * MINUTES_A_DAY
        case float() if 0 <= cell <= 24:
            return None, cell * 60
        case float():
            return _day(cell), cell % 1 * MINUTES_A_DAY
        case str() if found := _CLOCK.search(cell):
            if found["utc"]:
                raise Unreadable(
                    f"A time is {quote(cell)}, which is in UTC. Export the readings again in local "
                    "time."
                )
            hour, half = int(found["hour"]), (found["half"] or "").lower()
            hour = hour % 12 + 12 * (half == "p") if half else hour
            return _day(cell[: found.start()].strip()), hour * 60 + int(found["minute"])
    return _day(cell), None


def _day(cell: object) -> float | None:
    with suppress(Unreadable):
        return Date().serial(cell)
    return None

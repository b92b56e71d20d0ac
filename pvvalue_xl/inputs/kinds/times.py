"""Dates, months and hours."""

import math
import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache

from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.core.dates import from_serial, to_serial
from pvvalue_xl.flags import Level, declare
from pvvalue_xl.inputs import units
from pvvalue_xl.inputs.kinds.base import Guess, Kind, Number, within
from pvvalue_xl.inputs.units import Unit

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE_FORMATS = ("%m/%d/%Y", "%m/%d/%y", "%m-%d-%Y", "%Y-%m-%d", "%Y/%m/%d", "%d-%b-%Y", "%d-%b-%y")
_WORDED_DATE_FORMATS = ("%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y")
_TIME_OF_DAY = re.compile(r"[ T]\d{1,2}:\d\d[\d:.]*(?: ?[AP]M|Z|[-+]\d\d:?\d\d)?$", re.IGNORECASE)
_ONLY_A_YEAR = declare("only_a_year", Level.NOTE, "{field} is only a year, and was read as 1 July.")


@dataclass(frozen=True)
class Date(Kind):
    least: float = to_serial(date(1970, 1, 1))
    most: float = to_serial(date(2099, 12, 31))

    def read(self, value: object, header_factor: float | None = None) -> float | Guess:
        return self.serial(value)

    def serial(self, value: object) -> float:
        if isinstance(value, str):
            value = self._from_text(value)
        if isinstance(value, date) and value == value:  # pandas' NaT is a date too
            value = to_serial(value)
        if isinstance(value, float) and self.least <= value < self.most + 1:
            return float(math.floor(value))
        raise self.refusal()

    def accepts(self) -> str:
        return "a date from 1970 to 2099, such as 6/30/2021 or 2021-06-30"

    def export(self, value: float | str) -> str:
        return from_serial(float(value)).isoformat()

    def plain(self, numbers: Floats) -> Mask:
        return within(numbers, self.least, self.most, whole=True)

    @staticmethod
    @lru_cache(50_000)
    def _from_text(text: str) -> date | float | None:
        if re.fullmatch(r"\d{5}(\.\d+)?", text, re.ASCII):
            return float(text)
        text = _TIME_OF_DAY.sub("", text).replace(",", "")
        layouts = ("%Y%m%d",) if len(text) == 8 and text.isdigit() else _DATE_FORMATS
        if not re.search(r"\d[-/ ]|^\d{8}$", text):
            return None  # spares a column of plain numbers a dozen attempts each
        for layout in layouts + _WORDED_DATE_FORMATS:
            with suppress(ValueError):
                return datetime.strptime(text, layout).date()
        return None


@dataclass(frozen=True)
class DateOrYear(Date):
    def read(self, value: object, header_factor: float | None = None) -> float | Guess:
        if year := re.fullmatch(r"(19[7-9]\d|20\d\d)(\.0)?", str(value), re.ASCII):
            middle = to_serial(date(int(year[1]), 7, 1))
            return Guess(middle, _ONLY_A_YEAR, "Enter the whole date.")
        return self.serial(value)


@dataclass(frozen=True)
class Month(Number):
    unit: Unit = units.COUNT
    least: float = 1
    most: float = 12
    whole: bool = True

    def read(self, value: object, header_factor: float | None = None) -> float | Guess:
        if isinstance(value, str) and value.isalpha() and value[:3].lower() in MONTHS:
            return MONTHS.index(value[:3].lower()) + 1
        return super().read(value, header_factor)


@dataclass(frozen=True)
class Hour(Number):
    unit: Unit = units.COUNT
    least: float = 0
    most: float = 24
    whole: bool = True

    def read(self, value: object, header_factor: float | None = None) -> float | Guess:
        if isinstance(value, time):
            value = value.isoformat()
        elif isinstance(value, timedelta):
            value = value / timedelta(hours=1)
        elif isinstance(value, float) and 0 < value < 1:  # a time of day, as a cell holds it
            value = round(value * 24, 9)
        clock = r"(\d\d?)(?::00){0,2} ?(?:([ap])\.?m\.?)?"
        if isinstance(value, str) and (match := re.fullmatch(clock, value.lower(), re.ASCII)):
            hour = float(match[1])
            value = hour % 12 + 12 * (match[2] == "p") if match[2] and hour <= 12 else hour
        return super().read(value, header_factor)

"""The kinds of field, and how each reads one typed value.

Every kind but `Text` reads into a float, so that a column is one plain array with NaN for
blank: a date is its serial number, a choice its position, yes and no are 1 and 0.
"""

import math
import re
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

import numpy as np

from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.core.dates import from_serial, to_serial
from pvvalue_xl.core.orientation import pitch_to_tilt_deg
from pvvalue_xl.inputs import units
from pvvalue_xl.inputs.cells import Unreadable, split_amount
from pvvalue_xl.inputs.units import Unit


@dataclass(frozen=True)
class Guess:
    """A reading that may not be what was meant: it is flagged, or refused where no flag shows."""

    value: float
    note: str  # follows the field's name
    fix: str


class Kind(ABC):
    @abstractmethod
    def read(self, value: Any, header_factor: float | None = None) -> float | str | Guess:
        """A tidied value that is not blank. Raises `Unreadable`."""

    @abstractmethod
    def accepts(self) -> str:
        """What may be typed, to follow "Enter"."""

    def show(self, value: Any) -> str:
        return str(self.export(value))

    def export(self, value: Any) -> Any:
        """The value that Python and JSON users see; `read` takes it back."""
        return float(value)

    def plain(self, numbers: Floats) -> Mask:
        """Which numbers read as themselves, so that a long column skips `read`."""
        return np.zeros(len(numbers), bool)

    def plain_under(self, numbers: Floats, header_factor: float | None) -> tuple[Floats, Mask]:
        """The numbers in the field's own unit, and which of them need no `read`."""
        if header_factor is None:
            return numbers, self.plain(numbers)
        scaled = np.round(np.clip(numbers, -1e15, 1e15) * header_factor, 12)
        doubted = self.plain(numbers) & (header_factor == 0.01)
        return scaled, self.plain(scaled) & ~doubted

    def refusal(self, reason: str = "") -> Unreadable:
        return Unreadable(f"{reason} Enter {self.accepts()}.".lstrip())


def _within(numbers: Floats, least: float, most: float, *, whole: bool) -> Mask:
    inside = (numbers >= least) & (numbers <= most)
    return inside & (numbers == np.floor(numbers)) if whole else inside


@dataclass(frozen=True)
class Number(Kind):
    unit: Unit
    least: float
    most: float
    whole: bool = False

    def read(self, value: Any, header_factor: float | None = None) -> float | Guess:
        factor = header_factor
        if isinstance(value, str) and (amount := split_amount(value)):
            value, spelling = amount
            if spelling and (factor := self.unit.factor(spelling)) is None:
                raise self.refusal(f"{spelling!r} is not a unit of this field.")
            header_factor = None if spelling else header_factor
        if not isinstance(value, float) or not math.isfinite(value):
            raise self.refusal("That is not a number.")
        scaled = value if factor is None else round(value * factor, 12)
        if self._holds(scaled):
            if header_factor == 0.01 and value and self._holds(value):
                return self._doubt_header(scaled)
            return scaled
        if factor is None and self.unit.hundredths and self._holds(round(value / 100, 12)):
            return self._as_hundredths(value)
        if factor is None and self.unit.factor("kW") and self._holds(value * 1000):
            watts = self.unit.show(value * 1000)
            raise Unreadable(f"That looks like kW. Enter watts ({watts}), or type {value:g} kW.")
        raise self.refusal()

    def accepts(self) -> str:
        whole = "a whole number from " if self.whole else ""
        return f"{whole}{self.unit.show(self.least)} to {self.unit.show(self.most)}"

    def show(self, value: Any) -> str:
        return self.unit.show(value)

    def plain(self, numbers: Floats) -> Mask:
        return _within(numbers, self.least, self.most, whole=self.whole)

    def _holds(self, value: float) -> bool:
        return self.least <= value <= self.most and (value.is_integer() or not self.whole)

    def _as_hundredths(self, value: float) -> Guess:
        sign = "%" if self.unit.hundredths == "percent" else "¢"
        return Guess(
            round(value / 100, 12),
            f"was a bare number outside its range, and was read as {self.unit.hundredths}.",
            f"If that means {value:g}{sign}, enter {value / 100:.12g}.",
        )

    def _doubt_header(self, scaled: float) -> Guess:
        """A cell formatted as 2.5% holds 0.025, which its "(%)" header would divide again."""
        return Guess(
            scaled,
            f"is very small for {self.unit.hundredths}, but was read so, as its header says.",
            f"Under that heading it means {self.unit.show(scaled)}. Take the unit out of the "
            "heading, and enter the figure itself.",
        )


_PITCH = re.compile(r"(\d{1,2}(?:\.\d+)?)\s*(?:/|:|in|-in-)\s*12(?::00)?(?: ?pitch| am)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
STEEPEST_PITCH = 48
# Numbers that Excel makes of a pitch: =6/12 is 0.5, and 6:12 is that time of day.
PITCH_LOOKALIKES = np.array(
    [*np.array([*range(1, 12), 13, 14, 16, 17, 20, 22]) / 12, *(np.arange(1, 13) * 60 + 12) / 1440]
)
# In place of a unit's factor, for a column that is headed "pitch" and may hold rises or degrees.
UNDER_PITCH = 1 / 12
USUAL_RISES = [half / 2 for half in range(2, 25)]


@dataclass(frozen=True)
class Tilt(Number):
    unit: Unit = units.DEGREES
    least: float = 0
    most: float = 90

    def read(self, value: Any, header_factor: float | None = None) -> float | Guess:
        rise = self._rise_per_12(value)
        if rise is not None and rise <= STEEPEST_PITCH:
            return pitch_to_tilt_deg(rise)
        under_pitch = header_factor == UNDER_PITCH
        degrees = super().read(value, None if under_pitch else header_factor)
        is_bare = not str(value).strip("0123456789.")
        if under_pitch and is_bare and degrees in USUAL_RISES and isinstance(degrees, float):
            return Guess(
                pitch_to_tilt_deg(degrees),
                "was a bare number under a heading of pitch, and was read as a rise in 12.",
                f'Enter it as "{degrees:g}/12", or name it tilt if it is in degrees.',
            )
        if isinstance(degrees, float) and 0 < degrees < 2 and not self.plain(np.array([degrees])):
            return Guess(
                degrees,
                "was read as degrees, but looks like a roof pitch that became a number.",
                'That looks like a roof pitch that became a number. Enter it as text ("6/12"), '
                "or in degrees.",
            )
        return degrees

    def accepts(self) -> str:
        return "0 to 90 degrees, or a roof pitch such as 6/12"

    def plain(self, numbers: Floats) -> Mask:
        plain = super().plain(numbers)
        tiny = np.flatnonzero((numbers > 0) & (numbers < 2))
        plain[tiny] = (abs(numbers[tiny, None] - PITCH_LOOKALIKES) > 1e-9).all(axis=1)
        return plain

    def plain_under(self, numbers: Floats, header_factor: float | None) -> tuple[Floats, Mask]:
        if header_factor == UNDER_PITCH:
            return numbers, self.plain(numbers) & ~np.isin(numbers, USUAL_RISES)
        return super().plain_under(numbers, header_factor)

    @staticmethod
    def _rise_per_12(value: Any) -> float | None:
        """Also where Excel took 6/12 for 12 June, or 6:12 for a time."""
        if isinstance(value, timedelta):
            value = (datetime.min + abs(value) % timedelta(days=1)).time()
        if isinstance(value, time):
            return value.hour if (value.minute, value.second) == (12, 0) else None
        if isinstance(value, str):
            text = value.lower()
            if text == "flat":
                return 0
            if match := _PITCH.fullmatch(text):
                return float(match[1])
            if match := re.fullmatch(r"12-([a-z]{3})|([a-z]{3})[- ]12", text):
                month = match[1] or match[2]
                return _MONTHS.index(month) + 1 if month in _MONTHS else None
        if isinstance(value, float) and not value.is_integer():
            return None
        with suppress(Unreadable):
            day = from_serial(Date().serial(value))
            return day.month if day.day == 12 else None
        return None


@dataclass(frozen=True)
class Pitch(Tilt):
    """As a tilt, except that a bare number is the rise in 12."""

    def read(self, value: Any, header_factor: float | None = None) -> float:
        rise = self._rise_per_12(value)
        if rise is None and isinstance(value, str) and re.fullmatch(r"\d+(\.\d+)?", value):
            value = float(value)
        if rise is None and isinstance(value, float):
            if 0 < value <= 1:
                raise self.refusal("That could be the rise, or a pitch that became a number.")
            rise = value
        if rise is None or not 0 <= rise <= STEEPEST_PITCH:
            raise self.refusal()
        return pitch_to_tilt_deg(rise)

    def accepts(self) -> str:
        return f'a pitch in quotes, such as "6/12", or its rise of up to {STEEPEST_PITCH}'

    def plain(self, numbers: Floats) -> Mask:
        return np.asarray(numbers == 0)


COMPASS = (
    *("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE"),
    *("S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"),
)


@dataclass(frozen=True)
class Azimuth(Number):
    unit: Unit = units.DEGREES
    least: float = 0
    most: float = 360

    def read(self, value: Any, header_factor: float | None = None) -> float | Guess:
        if isinstance(value, str):
            point = re.sub(r"ORTH|AST|OUTH|EST|DUE|FACING|[\s-]", "", value.upper())
            if point in COMPASS:
                return 360 / len(COMPASS) * COMPASS.index(point)
        return super().read(value, header_factor)

    def accepts(self) -> str:
        return "0 to 360 degrees from north (180 is south), or a compass point such as SW"


@dataclass(frozen=True)
class Zip(Kind):
    def read(self, value: Any, header_factor: float | None = None) -> float:
        if isinstance(value, float) and value.is_integer():
            value = f"{value:.0f}"
        # A number loses its leading zeros: 00601 is 601, and 02139-4307 is 21394307.
        pattern = r"(\d{3,5})(?:\.0+)?|(\d{5})[- ]\d{4}|(\d{4,5})\d{4}"
        if isinstance(value, str) and (match := re.fullmatch(pattern, value, re.ASCII)):
            return float(match[1] or match[2] or match[3])
        raise self.refusal()

    def accepts(self) -> str:
        return "a five-digit US ZIP code, such as 02139"

    def export(self, value: Any) -> str:
        return f"{value:05.0f}"

    def plain(self, numbers: Floats) -> Mask:
        return _within(numbers, 100, 99_999, whole=True)


_DATE_FORMATS = ("%m/%d/%Y", "%m/%d/%y", "%m-%d-%Y", "%Y-%m-%d", "%Y/%m/%d", "%d-%b-%Y", "%d-%b-%y")
_WORDED_DATE_FORMATS = ("%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y")
_TIME_OF_DAY = re.compile(r"[ T]\d{1,2}:\d\d[\d:.]*(?: ?[AP]M|Z|[-+]\d\d:?\d\d)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Date(Kind):
    least: float = to_serial(date(1970, 1, 1))
    most: float = to_serial(date(2099, 12, 31))

    def read(self, value: Any, header_factor: float | None = None) -> float | Guess:
        return self.serial(value)

    def serial(self, value: Any) -> float:
        if isinstance(value, str):
            value = self._from_text(value)
        if isinstance(value, date) and value == value:  # pandas' NaT is a date too
            value = to_serial(value)
        if isinstance(value, float) and self.least <= value < self.most + 1:
            return float(math.floor(value))
        raise self.refusal()

    def accepts(self) -> str:
        return "a date from 1970 to 2099, such as 6/30/2021 or 2021-06-30"

    def export(self, value: Any) -> str:
        return from_serial(value).isoformat()

    def plain(self, numbers: Floats) -> Mask:
        return _within(numbers, self.least, self.most, whole=True)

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
    def read(self, value: Any, header_factor: float | None = None) -> float | Guess:
        if year := re.fullmatch(r"(19[7-9]\d|20\d\d)(\.0)?", str(value), re.ASCII):
            middle = to_serial(date(int(year[1]), 7, 1))
            return Guess(middle, "is only a year, and was read as 1 July.", "Enter the whole date.")
        return self.serial(value)


@dataclass(frozen=True)
class Month(Number):
    unit: Unit = units.COUNT
    least: float = 1
    most: float = 12
    whole: bool = True

    def read(self, value: Any, header_factor: float | None = None) -> float | Guess:
        if isinstance(value, str) and value.isalpha() and value[:3].lower() in _MONTHS:
            return _MONTHS.index(value[:3].lower()) + 1
        return super().read(value, header_factor)


@dataclass(frozen=True)
class Hour(Number):
    unit: Unit = units.COUNT
    least: float = 0
    most: float = 24
    whole: bool = True

    def read(self, value: Any, header_factor: float | None = None) -> float | Guess:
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


YES_WORDS = ("yes", "y", "true", "1", "x")
NO_WORDS = ("no", "n", "false", "0")


def _word(value: Any) -> str:
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return re.sub(r"[\s_()-]", "", text.lower()).removesuffix(".0") or text


@dataclass(frozen=True)
class YesNo(Kind):
    def read(self, value: Any, header_factor: float | None = None) -> float:
        word = str(value).lower().removesuffix(".0")
        if word not in YES_WORDS + NO_WORDS:
            raise self.refusal()
        return float(word in YES_WORDS)

    def accepts(self) -> str:
        return "yes or no"

    def export(self, value: Any) -> bool:
        return bool(value)

    def show(self, value: Any) -> str:
        return "yes" if value else "no"

    def plain(self, numbers: Floats) -> Mask:
        return np.asarray((numbers == 0) | (numbers == 1))


@dataclass(frozen=True)
class Choice(Kind):
    options: tuple[Any, ...]
    aliases: dict[str, Any] = field(default_factory=dict, hash=False)

    def read(self, value: Any, header_factor: float | None = None) -> float:
        spellings = {option: option for option in self.options} | self.aliases
        option = {_word(typed): meant for typed, meant in spellings.items()}.get(_word(value))
        if option is None or (isinstance(value, float) and value < 0):
            raise self.refusal()
        return float(self.options.index(option))

    def accepts(self) -> str:
        *others, last = map(str, self.options)
        return f"{', '.join(others)} or {last}"

    def export(self, value: Any) -> Any:
        return self.options[int(value)]


@dataclass(frozen=True)
class Text(Kind):
    longest: int = 2000

    def read(self, value: Any, header_factor: float | None = None) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float) and math.isfinite(value):
            return f"{value:.0f}" if value.is_integer() else repr(value)
        if isinstance(value, date):
            return value.isoformat().removesuffix("T00:00:00")
        if not isinstance(value, str) or len(value) > self.longest:
            raise self.refusal()
        return value

    def all_plain(self, cells: Any) -> bool:
        """Whether a column is clean text throughout, which is far quicker to see than to read."""
        if not isinstance(cells, list | tuple) or set(map(type, cells)) != {str}:
            return False
        joined = "\0".join(["", *cells, ""])
        untidy = ("\0\0", "\0 ", " \0", "\0#", "\0Err:", *"\xa0\t\r\n\u200b\ufeff")
        return max(map(len, cells)) <= self.longest and not any(x in joined for x in untidy)

    def accepts(self) -> str:
        return f"text of up to {self.longest:,} characters"

    def export(self, value: Any) -> str:
        return str(value)

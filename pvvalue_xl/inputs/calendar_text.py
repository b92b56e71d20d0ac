"""Dates as people and their systems write them."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
MONTHS = tuple(name[:3] for name in MONTH_NAMES)
_MONTH_NUMBERS = {"sept": 9} | {
    name: number for names in (MONTHS, MONTH_NAMES) for number, name in enumerate(names, 1)
}
_TIME_OF_DAY = re.compile(
    r"[ t:]\d{1,2}:\d\d[\d:.]*(?: ?[ap]m)?(?:z| ?utc| ?[-+]\d\d(?::?\d\d)?)?$", re.ASCII
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b(?: of\b)?")
_YEAR, _GAP = r"(?P<year>\d{4}|\d\d)", r"[-/., ]"
_DAY, _NAME = r"(?P<day>\d\d?)", r"(?P<month>[a-z]{3,9})"
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.])(\d\d?)\2{_YEAR}", re.ASCII)
_WHOLE_DATES = [
    re.compile(layout, re.ASCII)
    for layout in (
        rf"(?P<year>\d{{4}})([-/.])(?P<month>\d\d?)\2{_DAY}",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<month>\d\d)(?P<day>\d\d)(?P<year>\d{4})",
        rf"{_NAME}{_GAP}*{_DAY}{_GAP}+{_YEAR}",
        rf"{_DAY}{_GAP}*{_NAME}{_GAP}*{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}*{_NAME}{_GAP}*{_DAY}",
    )
]
_MONTHS_ALONE = [
    re.compile(layout, re.ASCII)
    for layout in (
        r"(?P<month>\d\d?)[-/.](?P<year>\d{4})",
        r"(?P<year>\d{4})[-/](?P<month>\d\d?)",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)",
        r"(?P<month>\d\d)(?P<year>\d{4})",
        rf"{_NAME}[-/., ']*{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}*{_NAME}",
    )
]


@lru_cache(50_000)
def whole_date(text: str) -> date | None:
    """With the month before the day, where both are numbers and the year is last."""
    text = _bare(text)
    if _YEAR_LAST.fullmatch(text):
        by_month, by_day = in_either_order(text)
        # Those who write 01.12.2019 mostly put the day first.
        return None if "." in text and by_day not in (None, by_month) else by_month
    if len(text) == 7 and text.isdigit():
        # 6152019 has lost a zero, but 1112019 could be 11 January or 1 November.
        found = {_date(text[3:], text[:cut], text[cut:3]) for cut in (1, 2) if text[1] != "0"}
        found = (found or {_date(text[3:], text[0], text[1:3])}) - {None}
        return found.pop() if len(found) == 1 else None
    matches = filter(None, (layout.fullmatch(text) for layout in _WHOLE_DATES))
    return next((_date(each["year"], each["month"], each["day"]) for each in matches), None)


def in_either_order(text: str) -> tuple[date | None, date | None]:
    """A date such as 01/12/2019 with its month first, and with its day first."""
    if not (match := _YEAR_LAST.fullmatch(_bare(text))):
        return None, None
    first, _, second, year = match.groups()
    return _date(year, first, second), _date(year, second, first)


def middle_of_month(text: str) -> date | None:
    """The 15th, for a month and a year with no day."""
    matches = filter(None, (layout.fullmatch(_bare(text)) for layout in _MONTHS_ALONE))
    return next((_date(each["year"], each["month"], "15") for each in matches), None)


def _bare(text: str) -> str:
    text = _TIME_OF_DAY.sub("", " ".join(text[:60].lower().split()))
    return _ORDINAL.sub("", _WEEKDAY.sub("", text)).rstrip(",")


def _date(year: str, month: str, day: str) -> date | None:
    # Two digits are a year from 1969 to 2068, as POSIX has it.
    century = 0 if len(year) == 4 else 1900 if year >= "69" else 2000
    with suppress(ValueError):
        return date(century + int(year), _MONTH_NUMBERS.get(month) or int(month), int(day))
    return None

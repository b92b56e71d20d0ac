"""The size of a system, where a listing states it."""

import re

from pvvalue_xl.spelling.numbers import amount
from pvvalue_xl.spelling.units import WATTS

# A home's system. A figure outside this range is something else, such as a year's kWh.
LEAST_KW, MOST_KW = 0.5, 50
FEWEST_PANELS, MOST_PANELS = 4, 120

_NUMBER = r"(?<![\d.,$])(\d{1,3}(?:,\d{3})|\d{0,5}\.\d{1,3}|\d{1,5})"
_OTHER_MACHINE = r"generator|generac|kohler|standby|backup|batter|powerwall|charger|heater|inverter"
_STREET = "st|street|ave|avenue|rd|road|dr|drive|ln|lane|blvd|way|ct|court|pl|place|cir"
_RATING = re.compile(
    rf"{_NUMBER}[ -]?(kw(?:p|dc)?|kilo[ -]?watts?|watts?|w)(?![a-z])"
    rf"(?!(?<= w) (?:[a-z\d]{{1,20}} ){{1,2}}(?:{_STREET})\b)"  # as in 4820 W Example Ave
    r"(?![ -]?(?:hours?|hrs?|h\b|ac\b|/|per |a (?:year|month|day)|annual|yearly|monthly|each))"
    rf"(?! (?:(?!solar|pv|system|array|with|and|plus)[\w-]+ ){{0,2}}(?:{_OTHER_MACHINE}|wind))"
)
# Agents often write kWh for a system's kW. A battery's kWh is never straight before "solar".
_MISNAMED = re.compile(
    rf"(?<![\d.,$])(\d\d?(?:\.\d{{1,3}})? ?kw)h"
    rf"(?= (?:owned )?(?:solar|pv)(?! (?:{_OTHER_MACHINE}|storage)))"
)
_AFTER_A_MACHINE = re.compile(rf"(?:{_OTHER_MACHINE}|turbine)\w* ?(?:is |of |[(:-] ?)?$")
_PANELS_OF = re.compile(
    r"(?<![\d.,])(\d{1,3})(?: ?x ?| | ?\(| (?:solar )?panels?,? (?:at |of |@ ?|x ?|\()?)"
    r"([1-6]\d\d)[ -]?(?:watts?|w)(?![a-z])"
)
_OF_PANELS = (
    "solar|pv|photovoltaic|owned|fully|seller|paid|off|for|new|newer|rooftop|roof|mounted|high"
    "|efficiency|electric|sunpower|tesla|lg|rec|panasonic|qcells?|enphase"
)
_COUNT = re.compile(
    rf"(?<![\w.,$/-])(\d{{1,3}})\)?[ -](?:(?:{_OF_PANELS})[ -]){{0,4}}(?:panels?|modules)(?![a-z])"
    r"|panels ?\((\d{1,3})\)"
)
_INSTALLED = re.compile(
    r"(?:solar|panels|system|array)[ ,(]{1,2}(?:(?:was|were) )?(?:installed|added|new) (?:in )?"
    r"(20\d\d)(?!\d)"
)


def stated_kw(text: str) -> float | None:
    """From lower-case words about the system. Two different sizes, or a bare count, give none.

    >>> stated_kw("7,200 watt solar and a 22kw generator"), stated_kw("20 x 400w panels")
    (7.2, 8.0)
    """
    text = _MISNAMED.sub(r"\1", text)
    rated = {
        amount(f"{found[1]} {found[2]}", WATTS) / 1000
        for found in _RATING.finditer(text)
        if not _AFTER_A_MACHINE.search(text[max(0, found.start() - 20) : found.start()])
    }
    # Under a kilowatt, a rating in the remarks is that of one panel.
    sizes = {kw for kw in rated if 1 <= kw <= MOST_KW} or {
        int(count) * int(watts) / 1000 for count, watts in _PANELS_OF.findall(text)
    }
    return plausible(sizes.pop()) if len(sizes) == 1 else None


def stated_count(text: str) -> int | None:
    """Of panels. Two different counts give none, as one may be a part of the other or added to it.

    >>> stated_count("24 owned solar panels"), stated_count("solar with 2 electrical panels")
    (24, None)
    """
    counts = {int(before or after) for before, after in _COUNT.findall(text)}
    return plausible_count(counts.pop()) if len(counts) == 1 else None


def stated_year(text: str) -> int | None:
    """In which the system was installed."""
    years = set(_INSTALLED.findall(text))
    return int(years.pop()) if len(years) == 1 else None


def plausible_count(panels: int) -> int | None:
    return panels if FEWEST_PANELS <= panels <= MOST_PANELS else None


def plausible(size_kw: float) -> float | None:
    return size_kw if LEAST_KW <= size_kw <= MOST_KW else None

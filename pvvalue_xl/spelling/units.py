"""Units: what may be typed beside a number or in a header, and how a figure is shown."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache


@dataclass(frozen=True)
class Unit:
    name: str
    pattern: str  # for str.format
    cell_format: str
    # Spellings, without case or spaces, and what each multiplies a number by.
    factors: dict[str, float] = field(default_factory=dict, hash=False)
    # What a bare number a hundred times too large was probably counted in.
    hundredths: str = ""

    def show(self, value: float) -> str:
        text = self.pattern.format(value, percent=_trim(value * 100, 3), plain=_trim(value, 2))
        return text.replace("$-", "-$")

    @property
    def words_before(self) -> str:
        """Those that `show` puts before the number, as in "year 16"."""
        return self.pattern.partition("{")[0].rstrip("$")

    def factor(self, spelling: str) -> float | None:
        key = re.sub(r"[\s²]", "", _with_slashes(abbreviated(spelling.lower())))
        # Marks between a unit's words say nothing: kW-DC, kW (DC) and kW_dc are one unit.
        unmarked = re.sub(r"(?<=[a-z])(?:[-_,.()\[\]]+|/(?=dc))", "", key)
        return self.factors.get(key, self.factors.get(unmarked))


def abbreviated(text: str) -> str:
    """Lower-case text, with power and energy as their symbols.

    >>> abbreviated("kilowatt-hours, mega watts and k wh")
    'kwh, mw and kwh'
    """
    text = re.sub(r"(?:(?:(k)ilo|(m)ega)[ -]?)?watts?(?![a-z](?<![dhp]))", r"\1\2w", text)
    text = re.sub(r"\b([kmg]) (wh?)\b", r"\1\2", text)
    return re.sub(r"(?<![a-z])([kmg]?w)[ -]?(?:hours?|hrs?|h)\b", r"\1h", text)


def _with_slashes(text: str) -> str:
    """Each way to say "per" as a slash.

    >>> _with_slashes("$ per kw a month"), _with_slashes("$annually")
    ('$/kw/mo', '$/yr')
    """
    text = re.sub(r" ?\b(?:per|a|each) | ?/ ?| ?\b(?=monthly|yearly|annually)", "/", text.strip())
    text = re.sub(r"(?:/|(?<=w)-)(?:month(?:ly)?|mo\.?)$", "/mo", text)
    return re.sub(r"(?:/|(?<=w)-)(?:year(?:ly)?|annually|annum|yr\.?)$", "/yr", text)


def _trim(value: float, places: int) -> str:
    return f"{value:,.{places}f}".rstrip("0").rstrip(".")


def _spelled(factor: float, spellings: str) -> dict[str, float]:
    return dict.fromkeys(spellings.split(), factor)


def _price_per(*denominators: str) -> dict[str, float]:
    money = _spelled(1, "$ usd dollars") | _spelled(0.01, "¢ c cent cents")
    per = {f"{m}/{d}": factor for d in denominators for m, factor in (money | {"": 1}).items()}
    return money | per


def _dc_power(factor: float, unit: str) -> dict[str, float]:
    ratings = ("", "p", "peak", "dc", "pdc", "stc", "dcstc", "stcdc")
    return dict.fromkeys([*(unit + rating for rating in ratings), f"dc{unit}"], factor)


_PERCENT = "% percent pct"
_BASIS_POINTS = "bp bps basispoints"
_SHORTENED = _spelled(1e3, "k $k") | _spelled(1e6, "m $m")  # as in $425K

WATTS = Unit(
    "W", "{plain} W", "#,##0", _dc_power(1, "w") | _dc_power(1e3, "kw") | _dc_power(1e6, "mw")
)
ENERGY = Unit("kWh", "{plain} kWh", "#,##0.0", {"kwh": 1, "wh": 1e-3, "mwh": 1e3, "gwh": 1e6})
KWH = Unit(
    "kWh",
    "{:,.0f} kWh",
    "#,##0",
    {unit + per: x for unit, x in ENERGY.factors.items() for per in ("", "/yr")},
)
FRACTION = Unit(
    "%", "{percent}%", "0.00%", _spelled(0.01, _PERCENT) | _spelled(1e-4, _BASIS_POINTS), "percent"
)
FACTOR = Unit("factor", "{:.4g}", "0.00##", _spelled(0.01, _PERCENT), "percent")
BASIS_POINTS = Unit(
    "basis points", "{plain} bp", "0", _spelled(1, _BASIS_POINTS) | _spelled(100, _PERCENT)
)
DOLLARS = Unit("$", "${:,.2f}", "$#,##0", _spelled(1, "$ usd $usd dollars") | _SHORTENED)
DOLLARS_A_YEAR = Unit("$/year", "${:,.2f} a year", "$#,##0", DOLLARS.factors | _price_per("yr"))
DOLLARS_A_MONTH = Unit("$/month", "${:,.2f} a month", "$#,##0.00", _price_per("mo"))
PER_KWH = Unit(
    "$/kWh", "${:.4f}/kWh", "$0.0000", _price_per("kwh") | _spelled(1e-3, "$/mwh"), "cents"
)
PER_WATT = Unit("$/W", "${:.2f}/W", "$0.00", _price_per("w") | _spelled(1e-3, "$/kw"), "cents")
PER_WATT_YEAR = Unit(
    "$/W a year", "${:.4g}/W a year", "$0.0000", PER_WATT.factors | _price_per("w/yr"), "cents"
)
PER_KW = Unit("$/kW", "${:,.0f}/kW", "$#,##0", _price_per("kw") | _spelled(1e3, "$/w /w"))
PER_KW_YEAR = Unit("$/kW a year", "${plain}/kW a year", "$#,##0.00", _price_per("kw", "kw/yr"))
PER_KW_MONTH = Unit("$/kW a month", "${:.2f}/kW a month", "$0.00", _price_per("kw", "kw/mo"))
PER_TONNE = Unit("$/tonne", "${plain}/tonne", "$#,##0", _price_per("t", "ton", "tonne"))
KG_PER_KWH = Unit("kg/kWh", "{:.3g} kg/kWh", "0.00", _spelled(1, "kg kg/kwh"))
GIGAWATTS = Unit("GW", "{:,.6g} GW", "#,##0", _spelled(1, "gw") | _spelled(1e3, "tw"))
CALENDAR_YEAR = Unit("year", "{:.0f}", "0")
COUNT = Unit("", "{:.0f}", "0")
PLAIN = Unit("", "{:,.3f}", "0.000", DOLLARS.factors | _spelled(0.01, _PERCENT))
RETURN = Unit("%", "{:.2%}", "0.00%")
YEARS = Unit(
    "years",
    "{plain} years",
    "0.00",
    _spelled(1, "y yr yrs year years -year -yr") | _spelled(1 / 12, "mo mos month months"),
)
YEAR_OF_LIFE = Unit("system year", "year {plain}", "0")
DEGREES = Unit("degrees", "{plain}°", "0.0", _spelled(1, "° º deg degree degrees"))
YEAR_OF_SCHEDULE = Unit("year", "year {plain}", "0")
PANELS = Unit("", "{:,.0f}", "#,##0", _spelled(1, "panel panels module modules"))
SQUARE_FEET = Unit("square feet", "{:,.0f} sq ft", "#,##0", _spelled(1, "sf sqft squarefeet ft"))
LOT = replace(SQUARE_FEET, factors=SQUARE_FEET.factors | _spelled(43_560, "ac acre acres"))


@lru_cache(5000)
def to_kilo(spelling: str) -> float | None:
    """What turns an amount of energy into kWh, or one of power into kW."""
    watts = WATTS.factor(spelling)
    return watts / 1000 if watts else ENERGY.factor(spelling)


def is_ac_power(spelling: str) -> bool:
    found = re.fullmatch(r"(.*?)[ (-]*ac\)?", spelling.lower())
    return bool(found and WATTS.factor(found[1]))

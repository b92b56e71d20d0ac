"""Units: what may be typed beside a number or in a header, and how a figure is shown."""

import re
from dataclasses import dataclass, field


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

    def factor(self, spelling: str) -> float | None:
        key = re.sub(r"\s", "", spelling.lower().replace(" per ", "/"))
        # Marks between a unit's words say nothing: kW-DC, kW (DC) and kW_dc are one unit.
        unmarked = re.sub(r"(?<=[a-z])(?:[-_,.()\[\]]+|/(?=dc))", "", key)
        return self.factors.get(key, self.factors.get(unmarked))


def _trim(value: float, places: int) -> str:
    return f"{value:,.{places}f}".rstrip("0").rstrip(".")


def _spelled(factor: float, spellings: str) -> dict[str, float]:
    return dict.fromkeys(spellings.split(), factor)


def _price_per(*denominators: str) -> dict[str, float]:
    money = _spelled(1, "$ usd dollars") | _spelled(0.01, "¢ c cent cents")
    per = {f"{m}/{d}": factor for d in denominators for m, factor in (money | {"": 1}).items()}
    return money | per


def _dc_power(factor: float, spellings: str) -> dict[str, float]:
    ratings = ("", "p", "peak", "dc", "pdc", "stc", "dcstc", "stcdc")
    each = spellings.split()
    return {f"{unit}{rating}": factor for unit in each for rating in ratings} | {
        f"dc{unit}": factor for unit in each
    }


_PERCENT = "% percent pct"
_BASIS_POINTS = "bp bps basispoints"

WATTS = Unit(
    "W",
    "{plain} W",
    "#,##0",
    _dc_power(1, "w watt watts")
    | _dc_power(1e3, "kw kilowatt kilowatts")
    | _dc_power(1e6, "mw megawatt megawatts"),
)
KWH = Unit(
    "kWh",
    "{:,.0f} kWh",
    "#,##0",
    _spelled(1, "kwh kwh/yr kwh/year") | _spelled(1e3, "mwh mwh/yr mwh/year"),
)
BATTERY_KWH = Unit("kWh", "{plain} kWh", "#,##0.0", _spelled(1, "kwh"))
FRACTION = Unit(
    "%", "{percent}%", "0.00%", _spelled(0.01, _PERCENT) | _spelled(1e-4, _BASIS_POINTS), "percent"
)
FACTOR = Unit("factor", "{:.4g}", "0.00##", _spelled(0.01, _PERCENT), "percent")
BASIS_POINTS = Unit(
    "basis points", "{plain} bp", "0", _spelled(1, _BASIS_POINTS) | _spelled(100, _PERCENT)
)
DOLLARS = Unit("$", "${:,.2f}", "$#,##0", _spelled(1, "$ usd dollars"))
DOLLARS_A_YEAR = Unit("$/year", "${:,.2f} a year", "$#,##0", DOLLARS.factors | _price_per("yr"))
DOLLARS_A_MONTH = Unit("$/month", "${:,.2f} a month", "$#,##0.00", _price_per("mo", "month"))
PER_KWH = Unit(
    "$/kWh", "${:.4f}/kWh", "$0.0000", _price_per("kwh") | _spelled(1e-3, "$/mwh"), "cents"
)
PER_WATT = Unit(
    "$/W", "${:.2f}/W", "$0.00", _price_per("w", "watt") | _spelled(1e-3, "$/kw"), "cents"
)
PER_WATT_YEAR = Unit("$/W a year", "${:.4g}/W a year", "$0.0000", PER_WATT.factors, "cents")
PER_KW = Unit("$/kW", "${:,.0f}/kW", "$#,##0", _price_per("kw") | _spelled(1e3, "$/w /w"))
PER_KW_YEAR = Unit("$/kW a year", "${plain}/kW a year", "$#,##0.00", _price_per("kw", "kw/yr"))
PER_KW_MONTH = Unit(
    "$/kW a month", "${:.2f}/kW a month", "$0.00", _price_per("kw", "kw/mo", "kw/month")
)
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

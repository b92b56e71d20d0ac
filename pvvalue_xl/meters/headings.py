"""What a column's heading says: a time, an amount of energy and whose, or neither."""

import re
from collections.abc import Sequence

from pvvalue_xl.errors import InputError
from pvvalue_xl.meters.series import Role
from pvvalue_xl.spelling.cells import quote
from pvvalue_xl.spelling.headings import words
from pvvalue_xl.spelling.hints import Hints, Wanted
from pvvalue_xl.spelling.times import read_span
from pvvalue_xl.spelling.units import to_kilo
from pvvalue_xl.tables import text

WANTED = Wanted("the energy, such as kWh, usage or production", "Produced kWh")

OTHER_UNITS = frozenset(
    ("therm", "therms", "ccf", "hcf", "mcf", "gal", "gallons", "btu", "mmbtu", "kj", "mj", "gj")
)


def _any(words: str) -> re.Pattern[str]:
    return re.compile(rf"\b(?:{words})\b")


UNIT_COLUMN = re.compile(r"(usage |energy |consumption )?(units?( ?of ?measure(ment)?)?|uom)")
ZONE_COLUMN = _any("time ?zone|tz")
UTC = _any("utc|gmt|zulu")
START = _any(r"start\w*|from|begin\w*")
END = _any("end|ending|ended|to|through|thru|he")
BILLING = _any(r"bill\w*|statement|read|reading|invoice|cost|charges?|amount|due")
DAYS = _any("days")
REGISTER = _any("reading|read|register|cumulative|lifetime|odometer|index|running|to date|counter")
_PERIODS = r"\w*peak|shoulder|mid|tier|night|weekends?|weekdays?"
PART = _any(f"{_PERIODS}|inv|inverter|array")
DIRECTION = _any("type|kind|direction|flow|channel|register|description|consumption")
TOTAL = _any("total")
MONEY = _any(r"bill\w*|statement|invoice|cost|charges?|amount|due|dollars")
# On a bill these are charges, though a meter's download has the same words for energy.
CHARGE = _any("generation|gen|delivery|supply|distribution|transmission")
# A whole-house monitor lists each appliance too, and only these rows are the whole.
WHOLE_DEVICES = {"total usage": Role.USED, "mains": Role.USED}
WHOLE_DEVICES |= {"solar production": Role.MADE, "solar": Role.MADE}

_WHEN = _any(
    r"\w*date|(date)?time|timestamp|start\w*|end|ending|period|hour|hr|he|day|week|month|year"
    "|minute"
)
_DATE_FORMAT = re.compile(r"(dd? mm?|mm? dd?) (yy)+\b|yyyy mm")
_NOT_WHEN = _any(r"revis\w*|updated?|modified|created|due|duration|length|time ?zone|of use")
_ENERGY = _any("usage|use|used|energy|value|quantity|qty|reading|data|power|demand")
_NOT_ENERGY = _any(
    r"cost|price|charges?|dollars?|usd|cents|credits?|per kwh|type|quality|status|flag|id|number"
    r"|code|direction|estimated|expected|modell?ed|forecast|budget|temp\w*|k?var?h?|reactive"
    r"|volt\w*|factor|battery|batteries|powerwall|storage|stored|\w*charged|vehicle|self ?\w*"
    r"|kwp|irradia\w*|insolation|percent|previous|prior|last year|neighbou?rs?|per day"
    r"|daily average|(average|avg) daily|max|maximum|gas|water|capacity|size|zone|name"
)
# The first that matches decides, since "usage received" and "solar exported" are exports.
_ROLES = (
    (Role.NET, _any("net")),
    (
        Role.SOLD,
        _any(
            r"export(?!ed data)\w*|received|rec|rcvd|rev|reverse|surplus\w*|excess|sold|returned"
            r"|feed ?in|outflow|to (the )?(grid|utility)|from customer|(delivered|sent) by customer"
        ),
    ),
    (Role.BOUGHT, _any(r"import\w*|fwd|forward|purchased|bought|inflow|from (the )?grid")),
    (Role.MADE, _any(r"produc\w+|solar|pv|yield|output|inv|inverter|array")),
    (Role.GENERATED, _any(r"generat\w+|gen")),
    (Role.DELIVERED, re.compile(r"^energy delivered( [km]?wh)?$")),
    (Role.BOUGHT, _any("delivered|del")),
    (Role.NET, re.compile(r"^grid( power| energy)?( [km]?wh?)?$")),
    (Role.BOUGHT, _any("grid")),
    (Role.USED, _any(rf"usage|use|used|consum\w+|load|home|house|demand|billed|{_PERIODS}")),
)
_SMA_CHANNELS = {
    "metering.totwhout": "Cumulative yield",
    "metering.dywhout": "Day yield",
    "metering.gridms.totwhout": "Cumulative exported",
    "metering.gridms.totwhin": "Cumulative imported",
    "gridms.totw": "Output",
}
_RECEIVED_BY_HOME = _any("(received|rec) (from (the )?(grid|utility)|by customer)")


def said_by(heading: str) -> str:
    """Its words, without numbers, and with the signs that show it to be no energy."""
    spelled = words(heading.replace("$", " dollars ").replace("%", " percent "))
    spelled = re.sub(r"\b(interval|period|usage|reading)(start|end|time)", r"\1 \2", spelled)
    return " ".join(word for word in spelled.split() if word.isalpha())


def from_stack(cells: Sequence[str]) -> str:
    """SMA puts a device, its model, a channel and its kind in rows above a column's unit."""
    named = [_SMA_CHANNELS.get(cell.strip().lower(), cell.strip()) for cell in cells]
    telling = [cell for cell in named if role_of(said_by(cell)) is not Role.UNNAMED]
    is_register = any(cell.lower() == "counter" for cell in named)
    return " ".join([*telling[-1:], *(["counter"] if is_register else [])])


def as_meant(heading: str, hints: Hints) -> str:
    """The heading that --column gives, with the column's own unit and clock if it names none."""
    if not (meant := hints.meant(heading)):
        return heading if meant is None else ""
    said = said_by(meant)
    if is_energy(said):
        return meant if units_in(said) else " ".join([meant, *units_in(said_by(heading))])
    if is_time(said):
        return " ".join([meant, *re.findall(r"(?i)(?:utc|gmt|zulu).*", heading)])
    if UNIT_COLUMN.fullmatch(said) or said in ("days", "direction"):
        return meant
    raise InputError(
        f"--column names {quote(meant)}, which is not known. Enter Produced, Consumed, Imported, "
        "Exported or Net, with any unit; or Date, Time, Start, End, Days, Unit or Direction."
    )


def units_in(said: str) -> set[str]:
    return {word for word in said.split() if word in OTHER_UNITS or to_kilo(word)}


def role_of(said: str) -> Role:
    if _RECEIVED_BY_HOME.search(said):
        return Role.BOUGHT
    return next((role for role, pattern in _ROLES if pattern.search(said)), Role.UNNAMED)


def is_energy(said: str) -> bool:
    if _NOT_ENERGY.search(said) or UNIT_COLUMN.fullmatch(said) or DAYS.search(said):
        return False
    if units_in(said):
        return True
    is_named = bool(_ENERGY.search(said)) or role_of(said) is not Role.UNNAMED
    # "Day yield" is energy, and "Usage day" is a time.
    is_when = _WHEN.search(
        re.sub(r"^(hour|day|week|month|year) (?=yield|produc|us[ae]|consum)", "", said)
    )
    return is_named and not is_when and len(said.split()) <= 5


def is_time(said: str) -> bool:
    is_named = _WHEN.search(said) or said in ("from", "to", "utc") or "interval" in said.split()
    is_amount = is_energy(said) or units_in(said) or re.search("dollars|usd|cents|percent", said)
    return (
        bool(is_named or _DATE_FORMAT.match(said)) and not _NOT_WHEN.search(said) and not is_amount
    )


def hours_across(headings: Sequence[str]) -> dict[int, int]:
    """Where a row is a day and each column a time in it: minutes from midnight, by column."""
    if len(headings) < 25:
        return {}
    bare = (re.sub(r"(?i)^(hour|hr|he|h)[ _]?(ending)? ?|\(?k?wh\)?$", "", h) for h in headings)
    moments = {at: read_span(heading)[0] for at, heading in enumerate(bare)}
    found = {at: m.minute for at, m in moments.items() if m.minute is not None}
    return found if len(set(found.values())) >= 24 else {}


def is_number(heading: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[\d.,]+", heading.strip()))  # with either decimal mark


def score(headings: Sequence[str], hints: Hints) -> int:
    """How well a row serves as the header."""
    headings = [as_meant(each, hints) for each in headings]
    whole = [each for each in headings if not any(mark in each for mark in "\t;|")]
    if len(headings) == 1 and any(mark in headings[0] for mark in text.DELIMITERS):
        return 0  # the row was split at the wrong mark
    if hours_across(headings) and any(is_time(said_by(each)) for each in whole):
        return 4
    filled = [each for each in headings if each.strip()]
    if len(filled) == 1 and re.search("^#|: ", filled[0]):
        return 0  # a note, such as "Exported: 2025-07-01"
    if any(map(is_number, filled)):
        return int(len(filled) == 1)  # a bare column of readings
    said = [said_by(each) for each in whole]
    return 2 + any(map(is_time, said)) if any(map(is_energy, said)) else 0

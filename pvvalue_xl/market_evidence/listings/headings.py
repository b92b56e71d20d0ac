"""Which column of an export holds what, by RESO's names and the headings that MLSs use."""

import re
from collections.abc import Sequence
from enum import StrEnum

from pvvalue_xl.errors import InputError
from pvvalue_xl.spelling.cells import quote
from pvvalue_xl.spelling.headings import Vocabulary
from pvvalue_xl.spelling.hints import NO_HINTS, Hints, Wanted, listed, way_out


class Fact(StrEnum):
    """The values are the words in which messages name them."""

    LISTING = "MLS number"
    PARCEL = "parcel"
    ADDRESS = "address"
    STREET_NUMBER = "street number"
    STREET = "street"
    UNIT = "unit"
    STATUS = "status"
    PRICE = "price"
    CONCESSIONS = "concessions"
    CONCESSIONS_UNIT = "unit of concessions"
    DATE = "date"
    AREA = "living area"
    LOT = "lot"
    YEAR_BUILT = "year built"
    AGE = "age"
    BEDROOMS = "bedrooms"
    BATHS = "baths"
    FULL_BATHS = "full baths"
    HALF_BATHS = "half baths"
    QUALITY = "quality"
    CONDITION = "condition"
    VIEW = "view"
    WATERFRONT = "waterfront"
    POOL = "pool"
    GARAGE = "garage"
    STORIES = "stories"
    BASEMENT = "basement"
    NEW = "new construction"
    LAND_LEASE = "land lease"
    TENURE = "land tenure"
    SENIOR = "age restriction"
    FEES = "association fees"
    FEES_PERIOD = "period of association fees"
    PROPERTY_TYPE = "property type"
    SUBTYPE = "kind of home"
    TERMS = "conditions of sale"
    ZIP = "ZIP code"
    CITY = "city"
    DISTRICT = "MLS area"
    SCHOOLS = "school district"
    SUBDIVISION = "subdivision"
    LATITUDE = "latitude"
    LONGITUDE = "longitude"
    REMARKS = "remarks"
    FEATURES = "features"
    POWER_TYPE = "kind of power"
    POWER_OWNER = "solar ownership"
    POWER_SIZE = "solar size"
    PANELS = "count of panels"
    POWER_DETAIL = "solar output or year"
    FINANCING = "current financing"
    LEASED_ITEMS = "leased items"
    HAS_SOLAR = "has solar"
    OWNED = "solar is owned"
    LEASED = "solar is leased"
    OVERRIDE = "solar override"


_SOLD = "(?:close|closed|closing|sold|sale|sales|selling|settled|settlement|final|lastsold)"
_FEET = "(?:sqft|sf|sqfeet|squarefeet|squarefootage|squarefoot|sqftg|ft2)"
_ABOUT = "(?:approx|approximate|apx|appx|aprx|est|estimated)?"
_PV = "(?:solar|pv|solarpv|photovoltaics?)(?:panels?|system|power|electric|energy)?"
_COUNT = "(?:#|no|num|number)?(?:of)?"
_POWER = "(?:kw|w|(?:kilo)?watts)"
_YN = "(?:yn)?"
_HOA = "(?:hoa|association|assoc|assn|condo)"
# RESO's flat names put the kind of power in the middle: PowerProductionPVSize.
_PRODUCTION = f"(?:powerproduction(?:{_PV})?|{_PV})"

# Patterns for a heading's letters and digits. Where several columns match, the earliest wins.
_PATTERNS = {
    Fact.LISTING: (
        "(?:mls?|listing|list)(?:#|id|no|num|number|listingid)|mls",
        "listingkey|id|saleid",
    ),
    Fact.PARCEL: ("(?:parcel|tax)(?:#|id|no|number)|apn|pin|parcel",),
    Fact.ADDRESS: ("(?:unparsed|full|street|property|site|fullstreet)?addr(?:ess)?(?:line)?1?",),
    Fact.STREET_NUMBER: ("(?:street|st|house)(?:#|no|num|number|numbernumeric)",),
    Fact.STREET: ("(?:street|st)name|street",),
    Fact.UNIT: ("(?:unit|apt)(?:#|no|number)?",),
    Fact.STATUS: ("standardstatus", "(?:mls|listing|sale|property|home)?status", "stat|sts", "st"),
    Fact.PRICE: (
        f"{_SOLD}(?:price|amount|amt)(?:usd)?|pricesold|priceclosed|soldfor|sp",
        "price(?:usd)?",
        "currentprice",
    ),
    Fact.CONCESSIONS: (
        "(?:total)?(?:seller|sellers|sales?)?(?:paid)?concessions?"
        "(?:amount|amt|total|dollars|tobuyer)",
        "(?:total)?(?:seller|sellers|sales?)?(?:paid)?concessions?",
        "seller(?:paid)?(?:closingcosts?|contributions?|credits?|assist)(?:amount|amt)?",
        "(?:seller|sellers|sales?)?(?:paid)?concessions?yn",
    ),
    Fact.CONCESSIONS_UNIT: ("(?:seller)?concessions?(?:unit|units|amounttype)",),
    Fact.DATE: (
        f"{_SOLD}(?:date|dt|on)|date(?:of)?{_SOLD}|coe(?:date)?|closeofescrow(?:date)?",
        "date|closed|sold",
    ),
    Fact.AREA: (
        f"{_ABOUT}(?:total)?(?:livingarea|living|livarea|liv|gla|grosslivingarea|livingspace)"
        f"{_FEET}?|{_FEET}(?:living|liv|livingarea)",
        f"{_ABOUT}(?:total)?(?:heated|finished|fin|htd|interior)(?:area|{_FEET})|"
        f"{_FEET}(?:heated|finished|fin|htd)|abovegrade(?:finished)?(?:area)?{_FEET}?",
        f"{_ABOUT}(?:total|tot|building|bldg|home|house)?{_FEET}(?:total)?{_ABOUT}",
        f"buildingareatotal|(?:home|house|building)size{_FEET}?|(?:area|size){_FEET}",
    ),
    Fact.LOT: (
        f"{_ABOUT}(?:lot|land)(?:size|area|sz)?{_FEET}|{_FEET}lot",
        f"{_ABOUT}(?:lot|land|total)?(?:size|area|sz)?(?:acres?|acreage)|lot(?:size)?ac",
        f"{_ABOUT}(?:lot|land)(?:size|area|sz)(?:area)?",
        "lot",
    ),
    Fact.YEAR_BUILT: ("(?:actual)?(?:year|yr)(?:built|blt)|built|yb|builtyear|yearconstructed",),
    Fact.AGE: ("(?:actual|home|house|property)?age(?:years)?",),
    Fact.BEDROOMS: (f"(?:total)?{_COUNT}(?:bed(?:room)?s?|brs?|bds?|bdrms?|bedrms?)(?:total|#)?",),
    Fact.BATHS: (
        "bathroomstotaldecimal",
        f"(?:total)?{_COUNT}(?:bath(?:room)?s?|ba|bths?)(?:total|#)?(?:integer)?",
    ),
    Fact.FULL_BATHS: (f"{_COUNT}full(?:bath(?:room)?s?|ba)|bath(?:room)?s?full|fb",),
    Fact.HALF_BATHS: (f"{_COUNT}(?:half|partial)(?:bath(?:room)?s?|ba)|bath(?:room)?s?half|hb",),
    Fact.QUALITY: (
        "(?:construction|building|bldg|overall|uad|property)?(?:quality|grade|qual)(?:rating)?"
        "|qualityofconstruction",
    ),
    Fact.CONDITION: ("(?:property|overall|uad|building)?(?:condition|cond)(?:rating)?",),
    Fact.VIEW: ("views?(?:rating|type|description)?", "viewyn"),
    Fact.WATERFRONT: (f"waterfront{_YN}", "waterfrontfeatures"),
    Fact.POOL: (f"(?:private|swimming|has)?pool(?:private)?{_YN}", "poolfeatures"),
    Fact.GARAGE: (f"{_COUNT}gar(?:age)?(?:spaces|stalls|cars|capacity|spcs)", f"garages?{_YN}"),
    Fact.STORIES: (f"{_COUNT}(?:stories|floors|levels)(?:total)?",),
    Fact.BASEMENT: (f"belowgradefinishedarea|{_FEET}basement|basement{_FEET}", f"basement{_YN}"),
    Fact.NEW: (f"newconstruction{_YN}",),
    Fact.LAND_LEASE: (
        f"(?:(?:land|ground)lease(?:fee)?|leasedland|leasehold){_YN}",
        "(?:land|ground)(?:lease|rent)(?:amount|amt)|groundrent",
    ),
    Fact.TENURE: (
        "(?:land)?tenure|land(?:type|ownership)|(?:land)?fee(?:or)?lease|propertyrights",
        "ownership(?:type|interest)?|(?:type|form)ofownership",
    ),
    Fact.SENIOR: (
        f"(?:(?:senior|adult|activeadult|retirement|55|55plus)(?:community|living|housing)|senior"
        f"|agerestrict(?:ed|ions?)(?:community)?|55|55plus|hopa|housingforolderpersons(?:act)?){_YN}",
    ),
    Fact.FEES: (
        f"(?:total)?(?:monthly|annual|yearly|quarterly)?{_HOA}(?:fees?|dues)(?:amount|amt|total)?"
        "(?:monthly|annual|yearly|quarterly|permonth|peryear)?",
        f"{_HOA}(?:month|monthly|amount)?",
        f"{_HOA}yn",
    ),
    Fact.FEES_PERIOD: (f"{_HOA}(?:fees?|dues)?(?:paid|payment)?(?:frequency|freq|period)",),
    Fact.PROPERTY_TYPE: ("prop(?:erty)?(?:type|class)", "type|class"),
    Fact.SUBTYPE: ("(?:prop(?:erty)?)?subtype|(?:dwelling|structure|home)type",),
    Fact.TERMS: ("special(?:listing|sale)?conditions?|sale(?:type|conditions?)|distressed",),
    Fact.ZIP: ("(?:property)?(?:zip|postal)(?:code)?5?|postcode|ziporpostalcode|zippostalcode",),
    Fact.CITY: ("(?:postal)?city(?:name)?|town|municipality",),
    Fact.DISTRICT: ("mlsarea(?:major)?|marketarea",),
    Fact.SCHOOLS: ("(?:high)?schooldistrict",),
    Fact.SUBDIVISION: ("(?:legal)?(?:subdivision|subdiv|neighbou?rhood|community)(?:name)?",),
    Fact.LATITUDE: ("(?:geo)?lat(?:itude)?",),
    Fact.LONGITUDE: ("(?:geo)?(?:lon|lng|long|longitude)",),
    Fact.OVERRIDE: (f"(?:{_PV})?override|override{_PV}",),
    Fact.POWER_SIZE: (
        f"{_PRODUCTION}(?:(?:size|capacity)(?:in)?{_POWER}?|kw|watts)(?:dc)?"
        f"|systemsize{_POWER}?(?:dc)?|(?:system|size)?kw(?:dc)?",
    ),
    Fact.POWER_OWNER: (
        f"{_PRODUCTION}(?:ownership(?:type)?|owner|ownedorleased|ownedleased"
        "|leasedorowned|leasedowned|financing|financetype)",
    ),
    Fact.POWER_TYPE: ("powerproduction(?:type)?|greenenergygeneration|(?:green)?energygeneration",),
    Fact.OWNED: (f"(?:has)?owned{_PV}{_YN}|{_PV}owned{_YN}",),
    Fact.LEASED: (f"(?:has)?leased{_PV}{_YN}|{_PV}leased?{_YN}",),
    Fact.PANELS: (
        f"(?:#|no|num|number)(?:of)?(?:solar|pv)panels|{_PV}(?:count|(?:#|number)ofpanels)",
    ),
    Fact.POWER_DETAIL: (
        f"{_PRODUCTION}(?:annual(?:kwh|production)?|yearinstall(?:ed)?|install(?:ed)?year)",
    ),
    Fact.FINANCING: ("(?:current|existing|present)financing",),
    Fact.LEASED_ITEMS: ("(?:leased|rented|rental)(?:items|equipment)|(?:items|equipment)leased",),
    Fact.HAS_SOLAR: (f"(?:has)?{_PV}(?:yn|type|status|features|details|info)?|{_PRODUCTION}yn",),
    Fact.REMARKS: (
        r"\w{0,20}(?:remarks?|rmks|comments?)\d?|remarks\w{0,20}"
        "|(?:public|property|listing|marketing|mls)?(?:description|desc|text)"
        "|(?:agent|listing|broker|private|public|solar)?notes?",
    ),
    Fact.FEATURES: (
        "electric(?:ity|al)?|utilities|(?:other)?equipment|inclusions|amenities|green(?:energy)?"
        "(?:efficient)?|(?:exterior|interior|energy|green|greenenergy|property|other)?features",
    ),
}
_VOCABULARY = Vocabulary({fact: map(re.compile, own) for fact, own in _PATTERNS.items()})
_BY_OWN_WORDS = Vocabulary({fact: [fact.value] for fact in Fact})

# Every column of these kinds is read. Of any other kind, only the best named is.
SOLAR_FACTS = (
    *(Fact.OVERRIDE, Fact.POWER_TYPE, Fact.POWER_OWNER, Fact.OWNED, Fact.LEASED, Fact.HAS_SOLAR),
    *(Fact.POWER_SIZE, Fact.PANELS, Fact.POWER_DETAIL, Fact.FINANCING, Fact.LEASED_ITEMS),
    *(Fact.FEATURES, Fact.REMARKS),
)
WANTED = Wanted("a closing price and a living area", "ClosePrice")


def match(header: Sequence[str], hints: Hints = NO_HINTS) -> dict[Fact, list[int]]:
    """The places of each fact's columns, with the best named first.

    >>> match(["List Price", "Sold Price ($)", "Approx SqFt"])[Fact.PRICE]
    [1]
    """
    ranked: dict[Fact, list[tuple[int, int]]] = {}
    for place, heading in enumerate(header):
        meant = hints.meant(heading)
        if named := _named(heading) if meant is None else _chosen(meant):
            ranked.setdefault(named[0], []).append((named[1], place))
    return {fact: [place for _, place in sorted(places)] for fact, places in ranked.items()}


def score(header: Sequence[str], hints: Hints) -> int:
    found = match(header, hints)
    return len(found) if Fact.PRICE in found or Fact.AREA in found else 0


def require(found: dict[Fact, list[int]], header: Sequence[str], source: str) -> None:
    for facts, what, name in (
        ([Fact.PRICE], "the closing price (a list price will not do)", "ClosePrice"),
        ([Fact.AREA], "living area", "LivingArea"),
        (SOLAR_FACTS, "remarks, or anything else that could show solar", "PublicRemarks"),
    ):
        if not found.keys() & set(facts):
            raise InputError(
                f"{source} has no column for {what}. Its headings are {listed(header)}. Add that "
                f"column to the export if it is not there. {way_out(name)}"
            )


def says_sold(heading: str, hints: Hints) -> bool:
    """Whether a price's heading, or the user, says that it is what a buyer paid."""
    return bool(hints.meant(heading)) or _named(heading) == (Fact.PRICE, 0)


def _named(heading: str) -> tuple[Fact, int] | None:
    if re.search(r"(?i)concession.{0,20}(?:\$ ?(?:/|or) ?%|% ?(?:/|or) ?\$)", heading[:80]):
        return Fact.CONCESSIONS_UNIT, 0
    # "$/SqFt" is a price, though its letters are those of an area.
    is_a_rate = re.search(rf"\$/|\$per|^\${_FEET}", heading.lower().replace(" ", ""))
    return None if is_a_rate or len(heading) > 80 else _VOCABULARY.ranked(heading.replace("%", ""))


def _chosen(meant: str) -> tuple[Fact, int] | None:
    """What the user says a column holds outranks any heading."""
    if named := _named(meant) or _BY_OWN_WORDS.ranked(meant):
        return named[0], -1
    if meant:
        raise InputError(
            f"--column names {quote(meant)}, which is not known. Enter a RESO name, such as "
            f"ClosePrice, or one of: {', '.join(Fact)}."
        )
    return None

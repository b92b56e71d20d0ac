"""The Energy Information Administration's yearly prices by state."""

from collections.abc import Iterator

from pvvalue_xl import clock
from pvvalue_xl.reference.fetched import Years
from pvvalue_xl.reference.prices import SECTORS
from pvvalue_xl.services.http import Service, ServiceError
from pvvalue_xl.untyped import Json

SERVICE = Service(
    "EIA", "https://api.eia.gov/v2/electricity/retail-sales/data", "PVVALUE_EIA_URL", "EIA_API_KEY"
)
SECTOR_IDS = dict(zip(("RES", "COM"), SECTORS, strict=True))
PAGE_ROWS, MOST_PAGES = 5000, 200
_ORDER = ("period", "stateid", "sectorid")
_QUERY: list[tuple[str, object]] = [
    ("frequency", "annual"),
    ("data[0]", "price"),
    *(("facets[sectorid][]", sector) for sector in SECTOR_IDS),
    # Without a full order, pages may overlap.
    *((f"sort[{n}][column]", column) for n, column in enumerate(_ORDER)),
    *((f"sort[{n}][direction]", "asc") for n in range(len(_ORDER))),
]


def fetch() -> Years:
    years: dict[str, dict[str, dict[str, tuple[float, bool]]]] = {}
    seen, this_year = set(), clock.today().year
    try:
        for row in _rows():
            period, state, sector = key = tuple(str(row[name]) for name in _ORDER)
            if key in seen:
                raise SERVICE.unusable("its pages repeat rows, so others are missing")
            seen.add(key)
            if sector not in SECTOR_IDS or len(state) != 2 or row["price"] in (None, ""):
                continue
            if not 1960 <= int(period) <= this_year or "cent" not in row.get("price-units", "cent"):
                raise SERVICE.unusable(f"a row reads {SERVICE.quoted(row)}")
            # A year's figures are revised late in the next.
            price = round(float(row["price"]) / 100, 6), int(period) >= this_year - 1
            years.setdefault(state, {}).setdefault(SECTOR_IDS[sector], {})[period] = price
    except ServiceError:
        raise
    except (AttributeError, LookupError, OverflowError, TypeError, ValueError):
        raise SERVICE.unusable("it is not a table of yearly prices") from None
    return years


def _rows() -> Iterator[Json]:
    offset = 0
    for _ in range(MOST_PAGES):
        page = [("api_key", SERVICE.key), ("offset", offset), ("length", PAGE_ROWS)]
        reply = SERVICE.json(_QUERY + page)["response"]
        yield from reply["data"]
        offset += len(reply["data"])
        if offset >= int(reply["total"]):
            return
        if not reply["data"]:
            break
    raise SERVICE.unusable(f"it stops at row {offset:,} of {int(reply['total']):,}")

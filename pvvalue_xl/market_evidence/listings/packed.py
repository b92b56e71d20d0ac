"""Flexmls packs many fields into one cell, as ``Group|Field|Value;Group|Field|Value;``."""

from collections.abc import Iterator

from pvvalue_xl.market_evidence.listings import cells, headings
from pvvalue_xl.market_evidence.listings.headings import Fact

# A field's name alone is trusted for these. "Roof|Age" is not the age of the home.
_BY_FIELD = (
    *(Fact.CONCESSIONS, Fact.CONCESSIONS_UNIT, Fact.GARAGE, Fact.POOL, Fact.STORIES),
    *(Fact.LAND_LEASE, Fact.SENIOR, Fact.FEES, Fact.FEES_PERIOD, Fact.FINANCING),
)
_BY_GROUP_AND_FIELD = (Fact.POWER_OWNER, Fact.POWER_SIZE, Fact.PANELS, Fact.OWNED, Fact.LEASED)


def is_packed(column: list[str]) -> bool:
    filled = [cell for cell in column if cell]
    return 2 * sum(";" in cell and "|" in cell.partition(";")[0] for cell in filled) > len(filled)


def unpacked(heading: str, column: list[str]) -> Iterator[tuple[Fact, str, list[str]]]:
    """A column for each field that is known, and then the other items as a plain pick list."""
    named: dict[tuple[str, str], tuple[Fact, str] | None] = {}
    fields: dict[tuple[Fact, str], list[str]] = {}
    others: list[list[str]] = [[] for _ in column]
    for row, cell in enumerate(column):
        for item in filter(None, map(str.strip, cell.split(";"))):
            group, _, rest = item.partition("|")
            field, _, value = rest.partition("|")
            if (group, field) not in named:
                named[group, field] = _named(group, field)
            if known := named[group, field]:
                if known not in fields:
                    fields[known] = [""] * len(column)
                fields[known][row] = cells.text(value)
            elif value.lower() not in cells.NO:
                said = (group, field, "" if value.lower() in cells.YES else value)
                others[row].append(" ".join(filter(None, said)))
    for (fact, name), own in fields.items():
        yield fact, f"{heading} ({name})", own
    yield Fact.FEATURES, heading, ["; ".join(items) for items in others]


def _named(group: str, field: str) -> tuple[Fact, str] | None:
    for name, facts in ((f"{group} {field}", _BY_GROUP_AND_FIELD), (field, _BY_FIELD)):
        for fact in headings.match([name]):
            if fact in facts:
                return fact, name
    return None

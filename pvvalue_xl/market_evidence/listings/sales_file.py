"""An MLS export's columns, as text, by what they hold."""

import re
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from pvvalue_xl import tables
from pvvalue_xl.errors import InputError
from pvvalue_xl.market_evidence.listings import cells, headings, packed
from pvvalue_xl.market_evidence.listings.headings import SOLAR_FACTS, Fact
from pvvalue_xl.spelling.cells import Unreadable, quote
from pvvalue_xl.spelling.date_order import Order, Signs, order_of
from pvvalue_xl.spelling.dates import clocked, in_either_order
from pvvalue_xl.spelling.headings import key
from pvvalue_xl.spelling.hints import NO_HINTS, Hints, way_out
from pvvalue_xl.spelling.numbers import has_decimal_commas, with_decimal_points
from pvvalue_xl.tables import limits
from pvvalue_xl.tables.source import Range, Source

MOST_ROWS = 100_000
_NUMBERS = (
    *(Fact.PRICE, Fact.CONCESSIONS, Fact.AREA, Fact.LOT, Fact.BATHS, Fact.STORIES),
    *(Fact.LATITUDE, Fact.LONGITUDE, Fact.POWER_SIZE, Fact.FEES),
)
_NOT_CLOSED = re.compile(r"(?:act|pend|pnd|exp|can|with|cont|new|under).*|[apxwun]|uc")


@dataclass(frozen=True)
class TextColumn:
    heading: str
    cells: list[str]
    unit_words: str  # where its unit may be named: in --column, or else in its heading


@dataclass(frozen=True)
class SalesFile:
    name: str
    about: str
    rows: int
    columns: dict[Fact, list[TextColumn]]
    unused_headings: list[str]
    damaged: set[int]  # rows whose cells may be under the wrong headings
    date_order: Order

    def __contains__(self, fact: Fact) -> bool:
        return fact in self.columns

    def __getitem__(self, fact: Fact) -> list[str]:
        """Blanks, if the export has no such column."""
        return self.columns[fact][0].cells if fact in self.columns else [""] * self.rows

    def heading(self, fact: Fact) -> str:
        return self.columns[fact][0].heading


def read(path: Path | Range, hints: Hints = NO_HINTS) -> SalesFile:
    score = partial(headings.score, hints=hints)
    with tables.open_table(path, score, headings.WANTED, hints.sheet, long_cells=True) as table:
        hints.refuse_absent(table.header)
        header, found = table.header, headings.match(table.header, hints)
        headings.require(found, header, path.name)
        kept: dict[int, list[str]] = {place: [] for places in found.values() for place in places}
        rows, damaged = 0, set[int]()
        for block in table.blocks:
            damaged |= {rows + at for at in block.problems}
            rows += len(block.rows)
            if rows > MOST_ROWS:
                raise InputError(
                    f"{path.name} has more than {MOST_ROWS:,} rows, which is the limit. Export "
                    "only the subject's market, for the last few years."
                )
            for place, column in kept.items():
                column += cells.texts([row[place] for row in block.rows])
    if not rows:
        raise InputError(f"{path.name} has headings but no sales. Export it again.")
    named = {
        fact: [
            TextColumn(header[at].strip(), kept[at], f"{hints.meant(header[at])} {header[at]}")
            for at in places
        ]
        for fact, places in found.items()
    }
    columns = _to_use(_with_packed_fields(named), hints)
    _refuse_asking_prices(columns, hints)
    has_commas = _mend_decimal_commas(columns, table.source)
    order = (
        _date_order(columns[Fact.DATE][0], hints, has_commas) if Fact.DATE in columns else Order()
    )
    used = {column.heading for own in columns.values() for column in own}
    unused = [heading for heading in map(str.strip, header) if heading and heading not in used]
    return SalesFile(path.name, table.source.about, rows, columns, unused, damaged, order)


Columns = dict[Fact, list[TextColumn]]


def _with_packed_fields(named: Columns) -> Columns:
    """A field's own column comes before one that was packed."""
    columns: Columns = {fact: list(own) for fact, own in named.items() if fact != Fact.FEATURES}
    for column in named.get(Fact.FEATURES, ()):
        if not packed.is_packed(column.cells):
            columns.setdefault(Fact.FEATURES, []).append(column)
            continue
        for fact, heading, own in packed.unpacked(column.heading, column.cells):
            columns.setdefault(fact, []).append(TextColumn(heading, own, heading))
    return columns


def _to_use(named: Columns, hints: Hints) -> Columns:
    columns = {}
    for fact, own in named.items():
        if fact is Fact.STATUS:
            own = [column for column in own if hints.meant(column.heading) or _is_status(column)]
        if fact not in SOLAR_FACTS:
            filled = [column for column in own if any(column.cells)]
            # A second column may say that there were concessions, where the first has no amount.
            best = filled if fact is Fact.CONCESSIONS else filled[:1]
            own = best or (own[:1] if fact in (Fact.PRICE, Fact.AREA) else [])
        for column in own:
            longest = max(map(len, column.cells))
            limits.check(
                f"A cell of {column.heading}", "characters", longest, limits.CELL_CHARACTERS
            )
        if own:
            columns[fact] = own
    return columns


def _is_status(column: TextColumn) -> bool:
    """St may also head the state or the street, and SD is then South Dakota."""
    if key(column.heading) != "st":
        return True
    filled = [cell.lower() for cell in column.cells if cell]
    known = [
        w for w in filled if w != "sd" and (cells.CLOSED.fullmatch(w) or _NOT_CLOSED.fullmatch(w))
    ]
    return 2 * len(known) > len(filled)


def _refuse_asking_prices(columns: Columns, hints: Hints) -> None:
    heading = columns[Fact.PRICE][0].heading
    # A home that is for sale has a "last sold" date too, of a sale at another price.
    is_dated = any(not key(each.heading).startswith("last") for each in columns.get(Fact.DATE, ()))
    if not (headings.says_sold(heading, hints) or is_dated or Fact.STATUS in columns):
        raise InputError(
            f"{heading} is {quote(columns[Fact.PRICE][0].cells[0])} in the first row, and may be "
            "an asking price: no status or closing date shows that these homes sold. Export "
            f"closed sales, with their closing prices. {way_out('ClosePrice', heading)}"
        )


def _mend_decimal_commas(columns: dict[Fact, list[TextColumn]], source: Source) -> bool:
    numbers = [column for fact in _NUMBERS for column in columns.get(fact, ())]
    filled = [cell for each in numbers for cell in each.cells[:2000]]
    has_commas = bool(has_decimal_commas(source.delimiter, filled))
    for column in numbers if has_commas else ():
        column.cells[:] = with_decimal_points(column.cells)
    return has_commas


def _date_order(column: TextColumn, hints: Hints, has_commas: bool) -> Order:
    signs = Signs().add(column.cells)
    if signs.month_first and signs.day_first and not hints.dates:
        # A few slips among American dates are left out, as any sale with a bad cell is.
        dates = [in_either_order(clocked(cell).dated) for cell in set(column.cells)]
        if sum(bool(by_day and not by_month) for by_month, by_day in dates) <= len(dates) / 20:
            return Order(is_chosen=True)
    order = order_of(signs, hints.dates, column.heading, has_commas)
    try:
        order.read(signs.either_order)
    except Unreadable as why:
        raise InputError(f"{column.heading} is {quote(signs.either_order)}. {why}") from None
    return order

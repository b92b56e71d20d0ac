"""The sheet of rows in a workbook of results, laid out for a person to read and print."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import cache, lru_cache
from textwrap import wrap
from types import NoneType
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from openpyxl.utils import get_column_letter

from pvvalue_xl.appraisal.labels import Texts
from pvvalue_xl.appraisal.valuation import MoreFigures
from pvvalue_xl.batch.columns import ADDED, added_span
from pvvalue_xl.batch.results import Amounts, Results
from pvvalue_xl.batch.tape import totals_rows
from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.tables import limits
from pvvalue_xl.tables.source import Percent, WithUnit
from pvvalue_xl.untyped import Untyped
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.package import as_number, cell_xml

TITLE = "Results"

_FORMATS = dict(
    zip(
        ADDED,
        (*[style.CENTS] * 4, style.WHOLE, style.PER_KWH, style.PERCENT, style.PERCENT),
        strict=False,
    )
)
_FORMATS |= dict.fromkeys(MoreFigures._fields, style.CENTS)
_FORMATS |= {"value_per_watt": "$0.00##", "home_value_share": style.PERCENT}
# Only what reads back the same, so that 02139 and a long loan number stay text.
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,9})(?:\.\d{0,4}[1-9])?", re.ASCII)

_CELL = replace(style.LABEL, horizontal=None, vertical="top")
_TEXT = replace(_CELL, horizontal="left", indent=1)
_OWN_HEADING = replace(style.COLUMN, vertical="top")
_OUR_HEADING = replace(style.TABLE_HEAD, size=9, wrap=True, vertical="top")

# Widths are in characters. They are set by the first rows, and any longer text is wrapped.
_NARROWEST, _WIDEST_OWN, _WIDEST_OURS, _OF_FIGURES = 7, 26, 100, 13
_PRINTED_SENTENCES = {"flags": 56, "message": 34}
_ROWS_MEASURED, _ROWS_AT_ONCE = 500, 1000
_LINE_POINTS = _CELL.size * style.LINE_SPACING
_FILTER_BUTTON_POINTS, _TALLEST_POINTS = 15, 409


class _Column(NamedTuple):
    """Many rows hold the same, so each distinct cell is prepared only once."""

    values: Sequence[object]
    formats: Sequence[str]  # of each value; with none, it is text
    which: Ints  # of each row


class ResultsTable:
    def __init__(self, book: Book, header: Sequence[str]) -> None:
        self._book, self._header = book, header
        self._own = added_span(header).start
        self._widths: list[int] = [_NARROWEST] * len(header)
        self._of_figures: set[int] = set()
        self._look = cache(self._style_attribute)
        self._formats = [_FORMATS.get(name, "") for name in header[self._own :]]

    def rows(self, blocks: Iterable[Results]) -> Iterator[bytes]:
        """As XML."""
        last = 1
        for results in blocks:
            limits.check("For an .xlsx, the table", "rows", last + len(results), limits.SHEET_ROWS)
            columns = self._columns(results)
            if last == 1:
                self._measure(columns)
            pieces = self._pieces(columns)
            for start in range(0, len(pieces), _ROWS_AT_ONCE):
                some = enumerate(pieces[start : start + _ROWS_AT_ONCE].tolist(), last + start + 1)
                yield b"".join([b"".join(row).replace(b"\0", b"%d" % n) for n, row in some])
            last += len(results)

    def lay_out(self) -> dict[str, object]:
        """Once the first rows are written. Gives the headings, by the names of their cells."""
        self._sheet = sheet = self._book.sheet(TITLE, "", self._widths, landscape=True)
        for at in range(len(self._header)):
            look = _OWN_HEADING if at < self._own else _OUR_HEADING
            is_of_figures = at in self._of_figures
            look = replace(look, horizontal="right") if is_of_figures else replace(look, indent=1)
            sheet.put(at + 1, None, look, name=f"heading_{at}")
        lines = max(map(_lines, self._header, (width + 3 for width in self._widths)))
        sheet.down(points=min(_TALLEST_POINTS, lines * _LINE_POINTS + _FILTER_BUTTON_POINTS))
        cells: Untyped = sheet.cells
        cells.freeze_panes, cells.print_title_rows = "B2", "1:1"
        cells.page_setup.fitToWidth = 1
        cells.page_margins.left = cells.page_margins.right = 0.3
        cells.sheet_view.showGridLines = True
        cells.protection.sheet = False
        return {f"heading_{at}": text for at, text in enumerate(self._header)}

    def extend_over(self, rows: int) -> None:
        area = f"A1:{get_column_letter(len(self._header))}{rows + 1}"
        status = get_column_letter(self._own + ADDED.index("status") + 1)
        self._sheet.highlight(area, f'${status}1="error"', style.PALE_RED)
        self._sheet.highlight(area, f'${status}1="{totals_rows.STATUS}"', style.PALE_BLUE)
        cells: Untyped = self._sheet.cells
        cells.auto_filter.ref = area
        # With the columns after the message, one page across would be too small to read.
        cells.print_area = f"A1:{get_column_letter(self._own + len(ADDED))}{rows + 1}"

    def _columns(self, results: Results) -> list[_Column]:
        failed = np.zeros(len(results), bool)
        failed[list(results.messages)] = True
        status, message = results.status_and_message()
        valued = [*map(_figures, results.figures), _ours(results.flags)]
        added = [
            *(([*values, None], np.where(failed, len(values), which)) for values, which in valued),
            _ours(status),
            ([None, *message.distinct[1:]], message.which),
            *map(_ours, results.extras),
        ]
        return [
            *map(_own_column, results.columns),
            *(
                _Column(values, ["" if isinstance(x, str) else shown for x in values], which)
                for (values, which), shown in zip(added, self._formats, strict=True)
            ),
        ]

    def _pieces(self, columns: Sequence[_Column]) -> NDArray[np.object_]:
        """Each row as ``[row, piece]``, with a zero byte, which no text holds, for its number."""
        pieces = np.empty((len(columns[0].which), len(columns) + 2), object)
        lines = np.ones(len(pieces), np.int64)
        for at, (column, width) in enumerate(zip(columns, self._widths, strict=True), 1):
            written = self._xml(f"{get_column_letter(at)}\0", column)
            pieces[:, at] = np.array(written, object)[column.which]
            if "" in column.formats:
                needed = [_lines(x, width) if type(x) is str else 1 for x in column.values]
                lines = np.maximum(lines, np.array(needed)[column.which])
        points, which = np.unique(
            np.minimum(_TALLEST_POINTS, lines * _LINE_POINTS + 3), return_inverse=True
        )
        openings = [b'<row r="\0" ht="%g" customHeight="1">' % each for each in points.tolist()]
        pieces[:, 0], pieces[:, -1] = np.array(openings, object)[which], b"</row>"
        return pieces

    def _xml(self, address: str, column: _Column) -> list[bytes]:
        """Of each distinct cell. Most are numbers, which need none of `cell_xml`'s care."""
        looks = {shown: self._look(shown) for shown in dict.fromkeys(column.formats)}
        numbers = {
            shown: f'<c r="{address}"{look}><v>%r</v></c>'.encode() for shown, look in looks.items()
        }
        return [
            numbers[shown] % x
            if type(x) is int or (type(x) is float and math.isfinite(x))
            else cell_xml(address, x, looks[shown]).encode()
            for x, shown in zip(column.values, column.formats, strict=True)
        ]

    def _measure(self, columns: Sequence[_Column]) -> None:
        for at, (heading, column) in enumerate(zip(self._header, columns, strict=True)):
            cells = [(column.values[n], column.formats[n]) for n in column.which[:_ROWS_MEASURED]]
            longest = max((_length(*cell) for cell in cells), default=0)
            widest = (
                _WIDEST_OWN if at < self._own else _PRINTED_SENTENCES.get(heading, _WIDEST_OURS)
            )
            if at >= self._own and heading in _PRINTED_SENTENCES and len(column.which) > len(cells):
                longest = widest  # a later row may need the room
            word = max(map(len, heading.split()), default=0)
            self._widths[at] = min(widest, max(_NARROWEST, longest + 3, math.ceil(word * 0.9) + 2))
            if next((bool(shown) for value, shown in cells if value is not None), False):
                self._of_figures.add(at)

    def _style_attribute(self, number_format: str) -> str:
        look = _CELL if number_format else _TEXT
        return f' s="{self._book.style_id(look, number_format or "General")}"'


def _own_cell(cell: object) -> tuple[object, str]:
    if isinstance(cell, str):
        return (float(cell), "General") if _PLAIN_NUMBER.fullmatch(cell) else (cell, "")
    if isinstance(cell, datetime | date):
        return as_number(cell), style.DATE
    if isinstance(cell, Percent):
        return float(cell), "0.00##%"
    if isinstance(cell, WithUnit):
        return float(cell), f'General" {cell.unit}"'
    return (cell, "General") if cell is None or isinstance(cell, int | float) else (str(cell), "")


def _own_column(cells: Sequence[object]) -> _Column:
    distinct, which = cells, np.arange(len(cells))
    # Other kinds can be equal and yet be shown differently, as TRUE, 100% and 1 are.
    if (kinds := set(map(type, cells))) <= {str, int, float, datetime, NoneType}:
        distinct = list(dict.fromkeys(cells))
    if len(distinct) < len(cells):
        places = dict(zip(distinct, range(len(distinct)), strict=True))
        which = np.fromiter(map(places.__getitem__, cells), np.int64, len(cells))
    if kinds <= {int, float, NoneType}:
        return _Column(distinct, ["General"] * len(distinct), which)
    values, formats = zip(*map(_own_cell, distinct), strict=True)
    return _Column(values, formats, which)


def _ours(column: Texts | Amounts) -> tuple[Sequence[object], Ints]:
    if isinstance(column, Texts):
        return column.distinct, column.which
    return _figures(column.values.round(column.places))


def _figures(values: Floats) -> tuple[Sequence[object], Ints]:
    distinct, which = np.unique(values, return_inverse=True)
    return [x if x == x else None for x in distinct.tolist()], which


def _length(value: object, number_format: str) -> int:
    if value is None:
        return 0
    if number_format == "General":
        return min(len(str(value).removesuffix(".0")), _OF_FIGURES)
    if number_format == style.CENTS:
        return max(9, len(f"${value:,.2f}") - 1)
    return 9 if number_format else max(map(len, str(value).split("\n")))


@lru_cache(10_000)
def _lines(text: str, width: int) -> int:
    """No program fits a row to wrapped text as it opens a file, so the height is estimated."""
    if len(text) <= width - 3 and "\n" not in text:
        return 1
    # Capitals and digits fill a column's width. Ordinary words are narrower.
    is_prose = width > _WIDEST_OWN and text.count(" ") * 12 > len(text)
    per_line = math.floor(width * 1.08) if is_prose else width - 2
    if is_prose and "\n" not in text:  # wrapping is slow, and loses about half a word a line
        return math.ceil(len(text) / (per_line - 4))
    return sum(len(wrap(part, per_line)) or 1 for part in text[:4000].split("\n"))

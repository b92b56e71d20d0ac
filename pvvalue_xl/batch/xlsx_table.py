"""The sheet of rows in a workbook of results, laid out for a person to read and print."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import cache, lru_cache
from textwrap import wrap

from openpyxl.utils import get_column_letter

from pvvalue_xl.appraisal.valuation import MoreFigures
from pvvalue_xl.batch.columns import ADDED, added_span
from pvvalue_xl.batch.results import Results
from pvvalue_xl.batch.tape import totals_rows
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
_ROWS_MEASURED = 500
_LINE_POINTS = _CELL.size * style.LINE_SPACING
_FILTER_BUTTON_POINTS, _TALLEST_POINTS = 15, 409


class ResultsTable:
    def __init__(self, book: Book, header: Sequence[str]) -> None:
        self._book, self._header = book, header
        self._own = added_span(header).start
        self._widths: list[int] = [_NARROWEST] * len(header)
        self._of_figures: set[int] = set()
        self._look = cache(self._style_attribute)
        self._formats = [_FORMATS.get(name, "") for name in header[self._own :]]

    def rows(self, blocks: Iterable[Results]) -> Iterator[str]:
        """As XML."""
        letters, number = list(map(get_column_letter, range(1, len(self._header) + 1))), 1
        for results in blocks:
            limits.check(
                "For an .xlsx, the table", "rows", number + len(results), limits.SHEET_ROWS
            )
            rows = list(self._cells(results))
            if number == 1:
                self._measure(rows)
            written = []
            for row in rows:
                number += 1
                cells = (
                    cell_xml(f"{letter}{number}", value, self._look(shown))
                    for letter, (value, shown) in zip(letters, row, strict=True)
                )
                height = f'ht="{self._points(row):g}" customHeight="1"'
                written.append(f'<row r="{number}" {height}>{"".join(cells)}</row>')
            yield "".join(written)

    def lay_out(self, rows: int) -> dict[str, object]:
        """Once the rows are written. Gives the headings, by the names of their cells."""
        sheet = self._book.sheet(TITLE, "", self._widths, landscape=True)
        for at in range(len(self._header)):
            look = _OWN_HEADING if at < self._own else _OUR_HEADING
            is_of_figures = at in self._of_figures
            look = replace(look, horizontal="right") if is_of_figures else replace(look, indent=1)
            sheet.put(at + 1, None, look, name=f"heading_{at}")
        lines = max(map(_lines, self._header, (width + 3 for width in self._widths)))
        sheet.down(points=min(_TALLEST_POINTS, lines * _LINE_POINTS + _FILTER_BUTTON_POINTS))
        area = f"A1:{get_column_letter(len(self._header))}{rows + 1}"
        status = get_column_letter(self._own + ADDED.index("status") + 1)
        sheet.highlight(area, f'${status}1="error"', style.PALE_RED)
        sheet.highlight(area, f'${status}1="{totals_rows.STATUS}"', style.PALE_BLUE)
        cells: Untyped = sheet.cells
        cells.auto_filter.ref, cells.freeze_panes, cells.print_title_rows = area, "B2", "1:1"
        # With the columns after the message, one page across would be too small to read.
        cells.print_area = f"A1:{get_column_letter(self._own + len(ADDED))}{rows + 1}"
        cells.page_setup.fitToWidth = 1
        cells.page_margins.left = cells.page_margins.right = 0.3
        cells.sheet_view.showGridLines = True
        cells.protection.sheet = False
        return {f"heading_{at}": text for at, text in enumerate(self._header)}

    def _cells(self, results: Results) -> Iterator[list[tuple[object, str]]]:
        """Each row's values, each with its number format; with none, it is text."""
        flags, figures = results.flags.cells(), results.figures.T.tolist()
        extras = [column.cells() for column in results.extras]
        for row, own in enumerate(zip(*results.columns, strict=True)):
            added: list[object]
            if message := results.messages.get(row):
                added = [*[None] * (len(ADDED) - 2), results.status(row), message]
            else:
                added = [*figures[row], flags[row], results.status(row), None]
            added += [column[row] for column in extras]
            yield [*map(_own_cell, own), *map(_our_cell, added, self._formats)]

    def _measure(self, rows: Sequence[Sequence[tuple[object, str]]]) -> None:
        for at, heading in enumerate(self._header):
            cells = [row[at] for row in rows[:_ROWS_MEASURED]]
            longest = max((_length(*cell) for cell in cells), default=0)
            widest = (
                _WIDEST_OWN if at < self._own else _PRINTED_SENTENCES.get(heading, _WIDEST_OURS)
            )
            if at >= self._own and heading in _PRINTED_SENTENCES and len(rows) > _ROWS_MEASURED:
                longest = widest  # a later row may need the room
            word = max(map(len, heading.split()), default=0)
            self._widths[at] = min(widest, max(_NARROWEST, longest + 3, math.ceil(word * 0.9) + 2))
            if next((bool(shown) for value, shown in cells if value is not None), False):
                self._of_figures.add(at)

    def _points(self, row: Sequence[tuple[object, str]]) -> float:
        each = zip(row, self._widths, strict=True)
        lines = max((_lines(v, width) for (v, _), width in each if type(v) is str), default=1)
        return min(_TALLEST_POINTS, lines * _LINE_POINTS + 3)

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


def _our_cell(cell: object, number_format: str) -> tuple[object, str]:
    return (cell, "") if isinstance(cell, str) else (cell, number_format)


def _length(value: object, number_format: str) -> int:
    if value is None:
        return 0
    if number_format == "General":
        return min(len(str(value).removesuffix(".0")), _OF_FIGURES)
    if number_format == style.CENTS:
        return max(9, len(f"${value:,.2f}") - 1)
    return 9 if number_format else max(map(len, str(value).split("\n")))


@lru_cache(20_000)
def _lines(text: str, width: int) -> int:
    """No program fits a row to wrapped text as it opens a file, so the height is estimated."""
    if len(text) <= width - 3 and "\n" not in text:
        return 1
    # Capitals and digits fill a column's width. Ordinary words are narrower.
    is_prose = width > _WIDEST_OWN and text.count(" ") * 12 > len(text)
    per_line = math.floor(width * 1.08) if is_prose else width - 2
    return sum(len(wrap(part, per_line)) or 1 for part in text[:4000].split("\n"))

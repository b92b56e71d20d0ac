"""Results as a workbook: the table, and a summary."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date, datetime
from pathlib import Path
from typing import Any

from openpyxl.utils import get_column_letter

from pvvalue_xl.batch.choices import Choices
from pvvalue_xl.batch.columns import ADDED, added_span
from pvvalue_xl.batch.results import Results, Totals
from pvvalue_xl.flags import Level
from pvvalue_xl.tables import limits
from pvvalue_xl.tables.source import Percent
from pvvalue_xl.workbook import identity, style
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.package import as_number, cell_xml, with_rows_streamed

KIND = "results"
FORMAT_VERSION = 2
TABLE, SUMMARY = "Results", "Summary"

_ADDED_FORMATS = (*["$#,##0.00"] * 4, style.WHOLE, style.PER_KWH, style.PERCENT, style.PERCENT)
_ADDED_WIDTHS = (*[16] * 4, *[18] * 4, 60, 9, 70)
# Only what reads back the same, so that 02139 and a long loan number stay text.
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,9})(?:\.\d{0,4}[1-9])?", re.ASCII)
_TOTALS = {
    "value_low": "Low value",
    "value_average": "Average value",
    "value_high": "High value",
    "lendable_value": "Value that a lender may count",
}

Notes = Sequence[tuple[str, str]]


def write(
    path: Path,
    header: Sequence[str],
    blocks: Iterable[Results],
    summary: Callable[[], tuple[Totals, Notes, Choices]],
) -> None:
    """``summary`` is called once the blocks are used up."""
    looks = _Looks(Book("Solar portfolio"))

    def finished() -> bytes:
        totals, sources, choices = summary()
        _table_sheet(looks.book, header, totals.rows)
        cells = _summary_sheet(looks.book, totals, sources) | {"choices": choices.as_text()}
        cells |= {f"heading_{at}": heading for at, heading in enumerate(header)}
        return looks.book.finish().fill(cells, {}, calculate=False)

    with_rows_streamed(path, _rows(blocks, len(header), looks), finished)


class _Looks:
    def __init__(self, book: Book) -> None:
        self.book = book
        self.plain = self._attribute("General")
        self.percent = self._attribute("0.00##%")
        self.date = self._attribute(style.DATE)
        self.added = list(map(self._attribute, _ADDED_FORMATS))

    def _attribute(self, number_format: str) -> str:
        return f' s="{self.book.style_id(style.TABLE_CELL, number_format)}"'

    def own_cell(self, address: str, cell: Any) -> str:
        if isinstance(cell, str):
            is_number = _PLAIN_NUMBER.fullmatch(cell)
            return cell_xml(address, float(cell) if is_number else cell, self.plain)
        if isinstance(cell, datetime | date):
            return cell_xml(address, as_number(cell), self.date)
        if isinstance(cell, Percent):
            return cell_xml(address, float(cell), self.percent)
        is_plain = cell is None or isinstance(cell, int | float)
        return cell_xml(address, cell if is_plain else str(cell), self.plain)


def _rows(blocks: Iterable[Results], width: int, looks: _Looks) -> Iterator[str]:
    letters = [get_column_letter(column + 1) for column in range(width)]
    number = 1
    for results in blocks:
        limits.check("For an .xlsx, the table", "rows", number + len(results), limits.SHEET_ROWS)
        flags, figures = results.flags.cells(), results.figures.T.tolist()
        extras = [column.cells() for column in results.extras]
        rows = []
        for row, own in enumerate(zip(*results.columns, strict=True)):
            number += 1
            added: list[object]
            if message := results.messages.get(row):
                added = [*[None] * (len(ADDED) - 2), "error", message]
            else:
                added = [*figures[row], flags[row], "ok", None]
            added += [column[row] for column in extras]
            cells = [looks.own_cell(f"{a}{number}", c) for a, c in zip(letters, own, strict=False)]
            cells += [
                cell_xml(f"{letter}{number}", cell, look)
                for letter, cell, look in zip(
                    letters[len(own) :], added, looks.added + [looks.plain] * width, strict=False
                )
            ]
            rows.append(f'<row r="{number}">{"".join(cells)}</row>')
        yield "".join(rows)


def _table_sheet(book: Book, header: Sequence[str], rows: int) -> None:
    own = added_span(header).start
    widths = [32 if "addr" in h.lower() else min(30, max(16, len(h) + 4)) for h in header[:own]]
    widths += [*_ADDED_WIDTHS, *[40] * len(header)][: len(header) - own]
    sheet = book.sheet(TABLE, "", widths, landscape=True)
    for at in range(len(header)):
        sheet.put(
            at + 1, None, style.COLUMN if at < own else style.TABLE_HEAD, name=f"heading_{at}"
        )
    sheet.down(points=20)
    area = f"A1:{get_column_letter(len(header))}{rows + 1}"
    status = get_column_letter(own + ADDED.index("status") + 1)
    sheet.highlight(area, f'${status}1="error"', style.PALE_RED)
    sheet.cells.auto_filter.ref = area
    sheet.cells.freeze_panes = "B2"
    sheet.cells.print_title_rows, sheet.cells.print_title_cols = "1:1", "A:A"
    properties: Any = sheet.cells.sheet_properties.pageSetUpPr
    properties.fitToPage = False  # on one page across, it would be too small to read
    sheet.cells.sheet_view.showGridLines = True
    sheet.cells.protection.sheet = False


def _summary_sheet(book: Book, totals: Totals, sources: Notes) -> dict[str, Any]:
    sheet = book.sheet(SUMMARY, "Solar portfolio: summary", (34, 20, 70))
    sheet.cells.protection.sheet = False
    cells = identity.values(KIND, FORMAT_VERSION)

    def said(label: Any, words: str) -> None:
        for column, text in enumerate((label, words), 1):
            cells[name := f"said_{len(cells)}"] = text
            sheet.put(
                column, None, style.LABEL, "#,##0", name=name, span=column, room_for=len(str(text))
            )
        sheet.down()

    sheet.heading("Rows")
    for label, name, count in (
        ("In the table", "rows", totals.rows),
        ("Valued", "rows_ok", totals.rows - totals.failed),
        ("With an error, and not valued", "rows_error", totals.failed),
        ("With a warning", "rows_warned", totals.warned),
        ("With a warning or a note", "rows_flagged", totals.flagged),
        ("With value that a lender may count", "rows_lendable", totals.lendable),
    ):
        sheet.line(label, f"total_{name}", count, style.WHOLE, public=True)
    sheet.heading("Totals of the rows that were valued")
    for name, dollars in totals.dollars.items():
        sheet.line(
            _TOTALS[name], f"total_{name}", dollars, "$#,##0.00", style.KEY_RESULT, public=True
        )
    for level in Level:
        counts = totals.rows_by_flag(level)
        sheet.heading(
            f"{level.title()}s, and how many rows have each" if counts else f"No {level}s"
        )
        for flag, count in counts:
            said(count, f"{flag.code}: {flag.in_general}")
    shown = f"the first {len(totals.errors)}" if totals.failed > len(totals.errors) else "by row"
    sheet.heading(f"Errors, {shown}" if totals.failed else "No errors")
    for row, message in totals.errors:
        said(f"Row {row + 1:,} of {TABLE}", message)
    sheet.heading("Where the figures came from")
    first = sheet.row
    for label, words in sources:
        said(label, words)
    book.name("sources", SUMMARY, f"$A${first}:$B${sheet.row - 1}", public=True)
    sheet.gap()
    identity.write(sheet)
    sheet.line("Options given to batch", "choices", None, look=style.LABEL, public=True, span=2)
    return cells

"""Results as a workbook: the table, and a summary."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from pvvalue_xl.batch import xlsx_table
from pvvalue_xl.batch.choices import Choices
from pvvalue_xl.batch.results import Results, Totals
from pvvalue_xl.batch.tape.tape_flags import TapeFlags
from pvvalue_xl.flags import Level
from pvvalue_xl.workbook import identity, style
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.streaming import with_rows_streamed

KIND = "results"
FORMAT_VERSION = 3
TABLE, SUMMARY = xlsx_table.TITLE, "Summary"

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
    most_rows: int,
    summary: Callable[[], tuple[Totals, Notes, Choices]],
) -> None:
    """``summary`` is called once the blocks are used up."""
    book = Book("Solar portfolio")
    table = xlsx_table.ResultsTable(book, header)
    cells: dict[str, object] = {}

    def begun() -> bytes:
        cells.update(table.lay_out())
        return book.finish().fill(cells, {}, calculate=False)

    def finished() -> bytes:
        totals, sources, choices = summary()
        table.extend_over(totals.rows)
        cells.update(_summary_sheet(book, totals, sources), choices=choices.as_text())
        return book.finish().fill(cells, {}, calculate=False)

    with_rows_streamed(path, table.rows(blocks), most_rows, begun, finished)


def _summary_sheet(book: Book, totals: Totals, sources: Notes) -> dict[str, object]:
    sheet = book.sheet(SUMMARY, "Solar portfolio: summary", (34, 20, 70))
    sheet.cells.protection.sheet = False
    cells = identity.values(KIND, FORMAT_VERSION)

    def said(label: str | int, words: str) -> None:
        for column, text in enumerate((label, words), 1):
            name = f"said_{len(cells)}"
            cells[name] = text
            sheet.put(
                column, None, style.LABEL, "#,##0", name=name, span=column, room_for=len(str(text))
            )
        sheet.down()

    hidden = totals.flags[TapeFlags.hidden_row.code]
    repeated = totals.flags[TapeFlags.repeated_loan.code]
    sheet.heading("Rows")
    for label, name, count in (
        ("In the table", "rows", totals.rows),
        ("Valued", "rows_ok", totals.rows - totals.failed - totals.summing),
        ("With an error, and not valued", "rows_error", totals.failed),
        ("Your own totals rows, not valued", "rows_summing", totals.summing),
        ("Hidden in your sheet, but counted", "rows_hidden", hidden),
        ("Repeating a loan, but counted", "rows_repeated", repeated),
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

"""The portfolio template: a row for each loan, for ``pvvalue batch`` to value."""

from collections.abc import Sequence
from datetime import datetime

from openpyxl.utils import get_column_letter

from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.spelling.cells import is_blank
from pvvalue_xl.tables.source import Percent
from pvvalue_xl.untyped import Untyped
from pvvalue_xl.workbook import entry, identity, style
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.package import as_number

KIND = "portfolio"
FORMAT_VERSION = 3
TABLE, GUIDE = "Portfolio", "Fields"

USUAL = (
    *("id", "address", "zip", "size_w", "age_years", "tilt", "azimuth", "ownership"),
    *("repossessable", "pace_lien", "property_type", "annual_kwh", "utility_rate", "base_rate"),
    "effective_date",
)
HEADER_ROW = 3
RULED_ROWS = 25
LAST_ROW = 1_048_576
_HOW = (
    "Type or paste a row for each loan. Only zip and size_w (in watts) are required, and a blank "
    "takes the default. Add any column from the Fields sheet, or your own. Save, then run: "
    "pvvalue batch THIS.xlsx -o valued.xlsx"
)


def template(header: Sequence[str] = USUAL, rows: Sequence[Sequence[object]] = ()) -> bytes:
    book = Book("Solar portfolio")
    widths = [30 if name == "address" else max(11, len(name) + 4) for name in header]
    widths = [
        max(w, 17) if n in ("id", "ownership") else w for n, w in zip(header, widths, strict=True)
    ]
    sheet = book.sheet(TABLE, "", widths, landscape=True)
    sheet.across("Solar portfolio", style.TITLE, points=26)
    sheet.across(_HOW)
    formats = [_format_of(name, [row[at] for row in rows]) for at, name in enumerate(header)]
    for at, name in enumerate(header, 1):
        sheet.put(at, None, style.TABLE_HEAD, name=f"heading_{at}")
        letter = get_column_letter(at)
        column: Untyped = sheet.cells.column_dimensions[letter]
        style.TABLE_INPUT.apply(column)
        column.number_format = formats[at - 1]
        if field := FIELDS.get(name):
            rule = entry.validate(sheet, f"{letter}{HEADER_ROW + 1}:{letter}{LAST_ROW}", field)
            rule.promptTitle, rule.prompt = field.label[:32], field.help
            rule.showInputMessage = True
    sheet.down(points=20)
    sheet.cells.freeze_panes = f"B{HEADER_ROW + 1}"
    sheet.cells.print_title_rows = f"{HEADER_ROW}:{HEADER_ROW}"
    sheet.cells.protection.sheet = False
    _guide(book)
    cells: dict[str, object] = {f"heading_{at}": name for at, name in enumerate(header, 1)}
    blank: list[object] = [None] * len(header)
    body = [list(map(_cell, row, formats)) for row in rows] + [blank] * RULED_ROWS
    cells |= identity.values(KIND, FORMAT_VERSION)
    return book.finish().fill(cells, {TABLE: body}, calculate=False)


def _format_of(heading: str, cells: list[object]) -> str:
    kinds = {type(cell) for cell in cells if not is_blank(cell) and not isinstance(cell, str)}
    if heading in FIELDS:
        return entry.input_format(FIELDS[heading])
    return {frozenset({datetime}): style.DATE, frozenset({Percent}): style.PERCENT}.get(
        frozenset(kinds), "General"
    )


def _cell(value: object, number_format: str) -> object:
    """A value whose meaning its column's format would change is kept as text."""
    if isinstance(value, Percent):
        return float(value) if "%" in number_format else str(value)
    if isinstance(value, datetime) and number_format == style.DATE:
        return as_number(value)
    if isinstance(value, int | float) and "%" in number_format and abs(value) > 1:
        return str(value)
    is_plain = value is None or isinstance(value, int | float)
    return value if is_plain else str(value).removesuffix(" 00:00:00")


def _guide(book: Book) -> None:
    sheet = book.sheet(GUIDE, "Columns that are read", (22, 62, 44, 26), landscape=True)
    sheet.headers(("Heading", "Meaning", "Accepts", "Default"), left=4)
    sheet.cells.print_title_rows = "2:2"
    for name, field in FIELDS.items():
        for column, text in enumerate(
            (name, field.help, field.kind.accepts(), field.default_text), 1
        ):
            sheet.put(column, text or None, style.SMALL)
        sheet.down()
    sheet.gap()
    identity.write(sheet)

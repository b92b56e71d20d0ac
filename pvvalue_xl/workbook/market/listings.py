"""A sheet of every row of the export, with what was made of it and the words that decided."""

from collections.abc import Sequence
from dataclasses import astuple

from openpyxl.utils import get_column_letter

from pvvalue_xl.market_evidence.study import Listing
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book

TITLE = "Listings"
_WIDTHS = {
    **{"Row": 8, "MLS number": 15, "Address": 32, "Solar": 12, "kW": 7},
    **{"The words that decided": 90, "Left out as": 36, "Size from a count": 36},
}


def workbook(listings: Sequence[Listing]) -> bytes:
    book = Book("Solar in an MLS export")
    sheet = book.sheet(TITLE, "", list(_WIDTHS.values()), landscape=True)
    sheet.headers(_WIDTHS, left=len(_WIDTHS))
    cells = sheet.cells
    cells.protection.sheet, cells.freeze_panes, cells.sheet_view.showGridLines = False, "A2", True
    cells.auto_filter.ref = f"A1:{get_column_letter(len(_WIDTHS))}{len(listings) + 1}"
    for number in range(1, len(_WIDTHS) + 1):
        style.STATEMENT.apply(cells.column_dimensions[get_column_letter(number)])
    return book.finish().fill({}, {TITLE: [astuple(each) for each in listings]}, calculate=False)

"""The Report sheet: three Letter pages for an appraisal's addenda, with a module for each."""

from pvvalue_xl.workbook.appraisal.report import conclusion, limits, support
from pvvalue_xl.workbook.book import Book

TITLE = "Report"


def write(book: Book) -> None:
    sheet = book.sheet(TITLE, "Solar photovoltaic system: valuation addendum", [16.5] * 6)
    conclusion.write(sheet)
    for page in (support, limits):
        sheet.new_page()
        page.write(sheet)
    sheet.cells.print_area = f"A1:F{sheet.row - 1}"

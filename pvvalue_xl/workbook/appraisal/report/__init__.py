"""The Report sheet: three Letter pages, with a module for each. Its words are the PDF's.

A row cannot grow with its formula, so each page ends with the list whose length varies most.
"""

from pvvalue_xl.report import words
from pvvalue_xl.workbook.appraisal.report import conclusion, limits, support
from pvvalue_xl.workbook.book import Book

TITLE = "Report"


def write(book: Book) -> None:
    sheet = book.sheet(TITLE, words.TITLE, [16.5] * 6)
    conclusion.write(sheet)
    for page in (support, limits):
        sheet.new_page()
        page.write(sheet)
    sheet.cells.print_area = f"A1:F{sheet.row - 1}"

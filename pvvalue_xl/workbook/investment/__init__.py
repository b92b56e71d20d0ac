"""The investment workbook: every metric of a financed purchase, and levelized cost."""

from collections.abc import Mapping
from functools import cache

from pvvalue_xl.appraisal.sources import InputUsed
from pvvalue_xl.workbook import entry, identity, style
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.investment import cash_flow, inputs, lcoe, metrics, outlook, sensitivity
from pvvalue_xl.workbook.package import Skeleton

KIND = "investment"
FORMAT_VERSION = 3
HEADLINE = "investment_npv"


@cache
def skeleton() -> Skeleton:
    book = Book("Solar investment")
    inputs.write(book)
    summary = metrics.write(book)
    cash_flow.write(book, charts_on=summary)
    for module in (sensitivity, lcoe, outlook):
        module.write(book)
    shown = len(book.workbook.worksheets)
    sensitivity.write_cases(book)
    lcoe.write_workings(book)
    metrics.write_rate_search(book)
    checks = book.sheet("Checks", "Checks", entry.READING_WIDTHS, landscape=True)
    identity.write(checks)
    for form in (inputs.FORM, lcoe.FORM):
        form.write_checks(checks)
    for sheet in book.workbook.worksheets[shown:]:
        sheet.sheet_properties.tabColor = style.WORKINGS_TAB
    return book.finish()


def template(cells: Mapping[str, object] | None = None) -> bytes:
    return skeleton().fill({**(cells or {}), **identity.values(KIND, FORMAT_VERSION)}, {})


def for_case(used: Mapping[str, InputUsed]) -> bytes:
    return template(inputs.FORM.cells(used))

"""The appraisal workbook: a module per sheet.

Its formulas are the one deliberate second implementation of the method, and tests hold the two
equal. `layout` says what the sheets share.
"""

from collections.abc import Mapping, Sequence
from functools import cache

from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.core.dates import from_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import SALE_INPUTS, SALES
from pvvalue_xl.reference import Reference
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal import (
    addendum,
    checks,
    conclusion,
    extras,
    flags,
    inputs,
    market,
    mls_workings,
    purchase,
    report,
    rules,
    sale_workings,
    schedule,
    table_rows,
    tables,
    underwriting,
    workings,
    years,
)
from pvvalue_xl.workbook.appraisal.report import lists
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.package import Skeleton

Filling = tuple[dict[str, object], table_rows.Rows]


@cache
def skeleton() -> Skeleton:
    book = Book("Solar appraisal")
    shown = (inputs, market, conclusion, report, underwriting, addendum, schedule, extras, purchase)
    for module in shown:
        module.write(book)
    purchase.write_rate_search(book)
    underwriting.write_conditions(book)
    lists.write_workings(book)
    for module in (workings, years, sale_workings, mls_workings, checks, flags, rules, tables):
        module.write(book)
    for sheet in book.workbook.worksheets[len(shown) :]:
        sheet.sheet_properties.tabColor = style.WORKINGS_TAB
    return book.finish()


def blank_template(reference: Reference, cells: Mapping[str, object] | None = None) -> bytes:
    values = {**rules.values(reference), **(cells or {})}
    return skeleton().fill(values, table_rows.all_rows(reference))


def for_property(
    valued: Valuation,
    row: int = 0,
    sales: Sequence[Mapping[str, object]] = (),
    cells: Mapping[str, object] | None = None,
) -> bytes:
    values, rows = filling(valued, row)
    return skeleton().fill({**values, **_sale_cells(sales), **(cells or {})}, rows)


def filling(valued: Valuation, row: int) -> Filling:
    """One system's cells, and only the rows of the tables that its ZIP code and date need."""
    used = valued.used
    place, day = int(used.site.place[row]), float(used.age.effective_date[row])
    values = _cells(valued.columns, row) | {"effective_date": day}
    if "utility" in values:  # a cell cannot match every name that Python can
        values["utility"] = used.utility.utility[row]
    values["only_zip"] = values.get("zip", "none")
    if row in used.output.live:
        values |= rules.live_values(used.output.live[row], float(used.output.offline_kwh[row]))
    values |= rules.measured_values(used.measured)
    values |= rules.values(used.reference, used.discounting.week[row])
    return values, table_rows.rows_for(used.reference, place, from_serial(day).year)


def _cells(columns: Columns, row: int) -> dict[str, object]:
    return {
        name: entry.cell_value(field, columns[name][row], is_worded=columns.is_worded(name, row))
        for name, field in columns.declared.items()
        if columns.entered(name)[row]
    }


def _sale_cells(sales: Sequence[Mapping[str, object]]) -> dict[str, object]:
    if len(sales) > len(SALES):
        raise InputError(f"There are {len(sales)} sales. The workbook holds {len(SALES)}.")
    cells: dict[str, object] = {}
    for prefix, sale in zip(SALES, sales, strict=False):
        read = Columns(SALE_INPUTS, sale)
        read.findings.settle(single=True)
        cells |= {f"{prefix}_{name}": value for name, value in _cells(read, 0).items()}
    return cells

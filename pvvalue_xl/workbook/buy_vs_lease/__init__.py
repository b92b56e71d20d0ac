"""The buy-vs-lease workbook: a home's bills under its tariff, and five ways to pay for solar."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from pvvalue_xl.bills.household import Household
from pvvalue_xl.workbook import entry, identity, style
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.buy_vs_lease import (
    hours,
    inputs,
    months,
    profiles,
    results,
    tariff,
    workings,
)
from pvvalue_xl.workbook.package import Skeleton

KIND = "buy-vs-lease"
FORMAT_VERSION = 2
HEADLINE = "bill_savings"


@cache
def skeleton() -> Skeleton:
    book = Book("Solar: buying against leasing")
    shown = (inputs, tariff, profiles, results)
    for module in (*shown, months, hours):
        module.write(book)
    tariff.write_workings(book)
    workings.write(book)
    profiles.write_shapes(book)
    checks = book.sheet("Checks", "Checks", entry.READING_WIDTHS, landscape=True)
    identity.write(checks)
    inputs.FORM.write_checks(checks)
    for sheet in book.workbook.worksheets[len(shown) :]:
        sheet.sheet_properties.tabColor = style.WORKINGS_TAB
    return book.finish()


def template(cells: Mapping[str, Any] | None = None) -> bytes:
    return skeleton().fill({**(cells or {}), **identity.values(KIND, FORMAT_VERSION)}, {})


def for_household(home: Household) -> bytes:
    cells = inputs.FORM.cells(home.inputs()) | tariff.cells(home.tariff)
    cells |= {"size_w": home.size_w, "annual_kwh": float(home.generation.sum())}
    cells.pop("annual_load_kwh", None)
    if not home.columns.entered("credit")[0]:
        cells.pop("credit", None)  # the workbook looks it up by the date
    for name, table in (("own_generation", home.generation), ("own_load", home.load.kwh)):
        cells |= {f"{name}_{m}_{h}": float(table[m, h]) for m, h in np.ndindex(table.shape)}
    return template(cells)

"""The buy-vs-lease workbook: a home's bills under its tariff, and five ways to pay for solar."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np

from pvvalue_xl.bills.bill_flags import BillFlags
from pvvalue_xl.bills.comparison import Comparison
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
FORMAT_VERSION = 3
HEADLINE = "bill_savings"
LAID_OUT = Path(__file__).with_name("laid_out.xz")  # tools/write_workbooks.py writes it


@cache
def skeleton() -> Skeleton:
    """Laying out its 70,000 formulas takes longer than all else, so that is done before release."""
    return Skeleton.unpacked(LAID_OUT.read_bytes())


def lay_out() -> Skeleton:
    book = Book("Solar: buying against leasing")
    shown = (inputs, tariff, profiles, results)
    for module in (*shown, months, hours):
        module.write(book)
    months.write_first_year(book)
    tariff.write_workings(book)
    workings.write(book)
    profiles.write_shapes(book)
    checks = book.sheet("Checks", "Checks", entry.READING_WIDTHS, landscape=True)
    identity.write(checks)
    inputs.FORM.write_checks(checks)
    for sheet in book.workbook.worksheets[len(shown) :]:
        sheet.sheet_properties.tabColor = style.WORKINGS_TAB
    return book.finish(by_address=r"tariff_\d+_\w+|\w+_\d+")


def template(cells: Mapping[str, object] | None = None) -> bytes:
    return skeleton().fill({**(cells or {}), **identity.values(KIND, FORMAT_VERSION)}, {})


def unmatched(home: Household) -> str:
    """Why the workbook's bills differ from the command's for this home; empty if they do not."""
    plans, has_readings = home.tariff.plans, home.load.intervals is not None
    lacking = {
        "the demand charge": has_readings and any(plan.demands for plan in plans),
        "the yearly minimum bill": any(plan.minimum_bill_year for plan in plans),
        "the measured use on weekends": has_readings and any(p.has_weekend_prices for p in plans),
        "the exports in single readings": any(map(home.metering.is_by_reading, plans)),
    }
    if not (named := [words for words, holds in lacking.items() if holds]):
        return ""
    result = Comparison(home)
    return (
        f"The workbook cannot match pvvalue compare, because it leaves out {' and '.join(named)}. "
        f"The command's first year was ${result.bill_without:,.2f} without solar and "
        f"${result.bill_with:,.2f} with it, which saves ${result.savings:,.2f}."
    )


def _cautions(home: Household) -> str:
    """The tariff's warnings, which the workbook cannot raise from its rows alone."""
    flags = [flag for flag in home.tariff.flags if flag.is_warning and not flag.formula]
    if home.load.intervals is None and any(plan.demands for plan in home.tariff.plans):
        flags.insert(0, BillFlags.demand_left_out.flag)
    said = " ".join([unmatched(home), *(flag.words for flag in flags)]).strip()
    rest = "... The command pvvalue compare prints the rest."
    longest = inputs.CAUTIONS_LONGEST
    return said if len(said) <= longest else said[: longest - len(rest)] + rest


def cells_of(home: Household) -> dict[str, float | str]:
    cells = inputs.FORM.cells(home.inputs()) | tariff.cells(home.tariff)
    cells |= {"size_w": home.size_w, "annual_kwh": float(home.generation.sum())}
    cells["cautions"] = _cautions(home)
    cells.pop("annual_load_kwh", None)
    if not home.columns.entered("credit")[0]:
        cells.pop("credit", None)  # the workbook looks it up by the date
    for name, table in (("own_generation", home.generation), ("own_load", home.load.kwh)):
        cells |= {f"{name}_{m}_{h}": float(table[m, h]) for m, h in np.ndindex(table.shape)}
    return cells


def for_household(home: Household) -> bytes:
    return template(cells_of(home))

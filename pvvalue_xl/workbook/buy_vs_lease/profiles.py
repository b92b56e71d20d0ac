"""The Profiles sheet, for a home's own figures by month and hour, and the shapes used otherwise."""

import calendar
from itertools import product

import numpy as np
from openpyxl.worksheet.datavalidation import DataValidation

from pvvalue_xl.bills import profiles
from pvvalue_xl.formula import quoted
from pvvalue_xl.inputs import bill_fields
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.kinds import Choice
from pvvalue_xl.reference import shapes, shipped
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book, Column, Sheet

REGIONS = {
    "northeast": "02139",
    "southeast": "30303",
    "florida": "32801",
    "midwest": "60601",
    "texas": "78701",
    "mountain": "80202",
    "arizona": "85004",
    "california": "93721",
    "northwest": "97201",
    "hawaii": "96813",
}
FACINGS = ("south", "east", "west")
TILT_DEG = 25
MONTHS = calendar.month_abbr[1:]

SUN = Field(
    "region",
    "Region",
    Choice(tuple(REGIONS)),
    "Output is spread over months and hours as in one city of this region. To use your own ZIP "
    "code's pattern, run: pvvalue compare --workbook",
)
FACING = Field(
    "facing",
    "Facing",
    Choice(FACINGS),
    f"The direction that the roof faces. Its tilt is taken as {TILT_DEG} degrees.",
    "south",
    "assumed, as none was entered",
)
_TABLES = {
    "own_generation": ("output table", 288),
    "own_load": ("use table", 288),
    "monthly_load": ("twelve bills", 12),
}
_LOADS = '(annual_load_kwh_text<>"")+(COUNTA(monthly_load)>0)+(COUNTA(own_load)>0)'
_TOTAL_LOAD = "N(annual_load_kwh_used)+SUM(monthly_load,own_load)"
CONFLICTS = [
    *(
        (
            f"IF(COUNTA({name})=0,FALSE,IFERROR(OR(COUNT({name})<{cells},MIN({name})<0,SUM({name})=0),TRUE))",
            quoted(
                f"Profiles has a gap, text or a negative number in its {what}. Fill every cell "
                f"with kWh, or clear them all."
            ),
        )
        for name, (what, cells) in _TABLES.items()
    ),
    (
        'AND(region_text="",COUNTA(own_generation)=0)',
        '"Region is missing. Choose one from the list."',
    ),
    (
        f"{_LOADS}<>1",
        '"Enter the use in just one way: yearly on Inputs, or as twelve bills or a table on '
        'Profiles."',
    ),
    (
        f"IFERROR({_TOTAL_LOAD}<annual_load_kwh_least,FALSE)",
        '"The use comes to under "&annual_load_kwh_least&" kWh a year. Enter it in kWh."',
    ),
]


def write(book: Book) -> None:
    sheet = book.sheet(
        "Profiles", "Your own figures, all optional", (9, *[6.5] * 24), landscape=True
    )
    sheet.cells.page_setup.fitToHeight = 1
    sheet.heading("Twelve bills: kWh used in each month, in place of the yearly use")
    sheet.headers(("", *MONTHS))
    _grid(sheet, "monthly_load", ["kWh"], 12, "0")
    for name, title in (
        (
            "own_load",
            "Use: each month's total kWh in each hour of the day, in place of the yearly use or "
            "twelve bills",
        ),
        (
            "own_generation",
            "Output by month and hour, in place of the region's. It is scaled to the annual output",
        ),
    ):
        sheet.heading(title)
        sheet.headers(("From hour", *range(24)))
        _grid(sheet, name, MONTHS, 24, "[>=100]0;0.0")


def _grid(sheet: Sheet, name: str, labels: list[str], columns: int, number_format: str) -> None:
    first = sheet.row
    for row, label in enumerate(labels):
        sheet.put(1, label)
        for column in range(columns):
            sheet.put(
                column + 2, None, style.GRID_INPUT, number_format, name=f"{name}_{row}_{column}"
            )
        sheet.down()
    area = sheet.name_block(name, first, 2, columns)
    sheet.book.publish(name)
    sheet.book.inputs.append(name)
    rule = DataValidation(
        "decimal", "0", operator="greaterThanOrEqual", showErrorMessage=True, error="Enter kWh."
    )
    rule.add(area.replace("$", ""))
    sheet.cells.add_data_validation(rule)


def write_shapes(book: Book) -> None:
    suns = {
        f"{region} {facing}": _shares(code, facing)
        for (region, code), facing in product(REGIONS.items(), FACINGS)
    }
    loads = {shape: shapes.load_shares(shape).ravel().tolist() for shape in shapes.LOAD_SHAPES}
    sheet = book.sheet(
        "Shapes",
        "Share of the year in each month and hour",
        [11] * (2 + len(loads) + len(suns)),
        landscape=True,
    )
    cities = ", ".join(f"{region} {code}" for region, code in REGIONS.items())
    sheet.across(
        f"Use: {shapes.LOAD_SOURCE}. Output: fitted to NREL's PVWatts v8, at these ZIP codes: "
        f"{cities}."
    )
    slots = list(product(range(1, 13), range(24)))
    rows = sheet.table(
        "shape",
        [
            Column("month", "Month", [month for month, _ in slots]),
            Column("hour", "Hour", [hour for _, hour in slots]),
            *(
                Column(f"n{n}", name, shares, "0.000%")
                for n, (name, shares) in enumerate((loads | suns).items())
            ),
        ],
    )
    sheet.name_block("shape_table", rows.start, 1, len(sheet.widths))
    book.name("shape_names", "Shapes", f"${rows.start - 1}:${rows.start - 1}")
    sheet.cells.print_area = "A1:L30"


def _shares(zip_code: str, facing: str) -> list[float]:
    typed = {"zip": zip_code, "size_w": 1000, "tilt": TILT_DEG, "azimuth": facing}
    table = profiles.generation(profiles.system(Columns(bill_fields.FIELDS, typed), shipped()))
    return list(map(float, np.round(table / table.sum(), 7).ravel()))

"""The LCOE outlook sheet: the spider chart, and the learning curve."""

from pvvalue_xl.formula import NO_VALUE, entered_or, when
from pvvalue_xl.inputs.lcoe_fields import COST_FIELDS, SPIDER, SPIDER_CHANGES
from pvvalue_xl.workbook import charts, entry, style
from pvvalue_xl.workbook.book import Book, Sheet
from pvvalue_xl.workbook.investment.lcoe import PATH

_CHART_CM, _CHART_POINTS = (21, 7), 205


def write(book: Book) -> None:
    sheet = book.sheet("LCOE outlook", "Levelized cost: sensitivity and outlook", [13.5] * 8)
    sheet.cells.page_setup.fitToHeight = 1
    sheet.check_banner("=lcoe_check_text", room_for=150)
    _spider(sheet)
    _projection(sheet)


def _spider(sheet: Sheet) -> None:
    sheet.heading("Your case, with one input changed")
    sheet.headers(("Changed by", *(COST_FIELDS[name].label for name in SPIDER)), left=0)
    first = sheet.row
    for step, change in enumerate(SPIDER_CHANGES):
        sheet.put(1, change, style.FIGURE, "+0%;-0%;0%")
        for at in range(len(SPIDER)):
            case = 2 + at * len(SPIDER_CHANGES) + step
            sheet.put(at + 2, f"=INDEX(own_total,{case})", style.WORKING, style.PER_KWH)
        sheet.down()
    rows = range(first, sheet.row)
    series = {COST_FIELDS[name].label: (column, rows) for column, name in enumerate(SPIDER, 2)}
    _chart(sheet, "LCOE per kWh", rows, series, ("Change in the input", "0%", style.CENTS))


def _projection(sheet: Sheet) -> None:
    sheet.heading("As prices follow their learning curve")
    sheet.across("The capacities are the paper's forecast of 2011, unless you enter your own.")
    headers = (
        "Year",
        "Your world GW",
        "GW used",
        "GW before",
        "Module $/W",
        "Rest $/W",
        "LCOE",
        "Grid price",
    )
    sheet.headers(headers, left=0)
    first = sheet.row
    for elapsed, (name, field) in enumerate(PATH.items()):
        row = sheet.row
        doublings = f"LN(C{row}/C{first})/LN(2)"
        price = f'E{row}+F{row}+IF(lcoe_tracker_used="yes",lcoe_tracker_per_watt_used,0)'
        cost = f"lcoe_variable+lcoe_fixed+({price})/INDEX(own_kwh,1)*lcoe_tax_factor"
        sheet.put(
            1,
            when("lcoe_sound", f"A{row - 1}+1" if elapsed else "lcoe_first_year_used"),
            style.WORKING,
            "0",
        )
        entry.input_cell(sheet, 2, name, field, style.OVERRIDE)
        sheet.put(3, f"={entered_or(name, f'{name}_default')}", style.WORKING, style.WHOLE)
        sheet.put(4, f"=C{row - bool(elapsed)}", style.WORKING, style.WHOLE)
        for column, formula, number_format in (
            (5, f"lcoe_module_per_watt_used*lcoe_learning_factor_used^({doublings})", style.CENTS),
            (6, f"lcoe_bos_per_watt_used*(1-lcoe_bos_decline_used)^(A{row}-A{first})", style.CENTS),
            (7, cost, style.PER_KWH),
            (8, "lcoe_parity_rate_used", style.PER_KWH),
        ):
            sheet.put(column, when("lcoe_sound", formula), style.WORKING, number_format)
        sheet.down()
    for name, column in (("year", 1), ("gw", 3), ("gw_before", 4), ("lcoe", 7)):
        sheet.name_block(f"path_{name}", first, column)
    rows = range(first, sheet.row)
    reached = "(path_lcoe<=lcoe_parity_rate_used)"
    year = (
        f'IF(SUMPRODUCT(1*{reached})=0,"Not yet",9999-SUMPRODUCT(MAX({reached}*(9999-path_year))))'
    )
    sheet.put(1, "First year of grid parity", style.STRONG, span=6)
    sheet.put(
        7,
        when("lcoe_sound", year, NO_VALUE),
        style.KEY_RESULT,
        "0",
        name="lcoe_parity_year",
        public=True,
    )
    sheet.down()
    _chart(
        sheet,
        "Projected LCOE per kWh",
        rows,
        {"LCOE": (7, rows), "Grid price": (8, rows)},
        ("Year", "0", style.CENTS),
    )


def _chart(
    sheet: Sheet,
    title: str,
    rows: range,
    series: dict[str, tuple[int, range]],
    axes: tuple[str, str, str],
) -> None:
    sheet.gap()
    sheet.cells.add_chart(
        charts.lines(sheet, title, (1, rows), series, axes, _CHART_CM), f"A{sheet.row}"
    )
    sheet.down(points=_CHART_POINTS)

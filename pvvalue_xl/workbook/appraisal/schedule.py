"""The Schedule sheet: the income approach, year by year."""

from pvvalue_xl.appraisal.topics.export_formulas import Terms
from pvvalue_xl.formula import when
from pvvalue_xl.workbook import charts, style
from pvvalue_xl.workbook.appraisal.layout import GROWTH, YEARS, part_of_year, price_in_year
from pvvalue_xl.workbook.book import Book, Column

RATES = ("least", "middle", "greatest")
_MONEY = style.dashed("$#,##0")


def write(book: Book) -> None:
    sheet = book.sheet(
        "Schedule", "Schedule of income", (6, 8, 12, 9, *[12] * 4, 9, 9, 9, 13, 13, 13)
    )
    sheet.cells.page_setup.fitToHeight = 1
    sheet.across(
        when(
            "sound",
            '"Year 1 starts on the effective date and is not discounted. A last, partial year '
            'counts pro rata. A value is never below $0."',
            "master_check",
        ),
        room_for=200,
    )
    columns = _columns()
    first_factor, first_value = len(columns) - 5, len(columns) - 2
    sheet.put(1, "Discount rate", style.STRONG, span=first_factor - 1)
    for column, rate in enumerate(RATES * 2, first_factor):
        sheet.put(column, f"=rate_{rate}", style.KEY_RESULT, style.PERCENT)
    sheet.down()
    sheet.put(1, "Value: the sum of the present values", style.STRONG, span=first_value - 1)
    for column, rate in enumerate(RATES, first_value):
        total = when("ok", f"MAX(0,SUM(year_pv_{rate}))")
        sheet.put(column, total, style.KEY_RESULT, style.DOLLARS, name=f"value_at_{rate}")
    sheet.down()
    sheet.name_block("value_at_rates", sheet.row - 1, first_value, len(RATES))
    chart_row = sheet.row + 1
    sheet.gap()
    sheet.down(points=215)

    rows = sheet.table("year", columns)
    book.name("first_net", "Schedule", f"$H${rows.start}")
    book.name("first_savings", "Schedule", f"$E${rows.start}")
    sheet.name_block("later_nets", rows.start + 1, 8)
    series = {"Net savings": 8, "Present value at the middle rate": 13}
    chart = charts.bars_by_year(
        sheet, "Net savings and their present value", rows, series, (28, 7.3)
    )
    sheet.cells.add_chart(chart, f"A{chart_row}")


def _columns() -> list[Column]:
    def column(key: str, header: str, formula: str, number_format: str = _MONEY) -> Column:
        return Column(key, header, when("ok", formula), number_format)

    owned = f"IF([n]>buyout_years_used,{part_of_year('valued_years', '[n]')},0)"
    inverter = "IF([n]=om_schedule_year,om_dollars,0)"
    one_off = "IF([n]=extra_cost_year_used,extra_dollars,0)"
    return [
        Column("n", "Year", YEARS),
        column("part", "Part valued", owned, style.dashed("0%")),
        column("kwh", "Output (kWh)", "INDEX(by_year_kwh,[n])", style.dashed(style.WHOLE)),
        column(
            "price",
            "Price ($/kWh)",
            f"IF([part]>0,{price_in_year(Terms())},0)",
            style.dashed(style.PER_KWH),
        ),
        column(
            "savings",
            "Savings, less any solar fee",
            f"[kwh]*[price]-solar_fee_used*12*INDEX(by_year_kw,[n])*{GROWTH}",
        ),
        column(
            "om",
            "Inverter and other costs",
            f"IF([part]>0,{inverter}+{one_off}+N(annual_cost_used)*[part],0)",
        ),
        column("buyout", "Buyout", "IF(AND([part]>0,[n]=buyout_years_used+1),buyout_dollars,0)"),
        column("net", "Net savings", "[savings]-[om]-[buyout]"),
        *(
            column(
                f"factor_{rate}",
                f"Factor, {rate} rate",
                f"IF([part]>0,1/(1+rate_{rate})^([n]-1),0)",
                style.dashed("0.0000"),
            )
            for rate in RATES
        ),
        *(column(f"pv_{r}", f"Present value, {r} rate", f"[net]*[factor_{r}]") for r in RATES),
    ]

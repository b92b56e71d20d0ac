"""The Cash flow sheet: the owner's amounts, year by year."""

from pvvalue_xl.core import depreciation
from pvvalue_xl.formula import when
from pvvalue_xl.workbook import charts, style
from pvvalue_xl.workbook.book import Book, Column, Sheet

YEARS = range(41)
_MONEY = style.dashed("$#,##0.00")


def write(book: Book, charts_on: Sheet) -> None:
    sheet = book.sheet("Cash flow", "Cash flow per kW, in real dollars after tax", (6, *[12] * 13))
    sheet.cells.page_setup.fitToHeight = 1
    sheet.across(
        when("sound", '"Year 0 holds the down payment, and year 1 the credit."', "master_check")
    )
    rows = sheet.table("year", _columns())
    book.name("first_flow", "Cash flow", f"$K${rows.start}")
    sheet.name_block("later_flows", rows.start + 1, 11)
    for title, series, corner in (
        ("Cash flow per kW", {"Cash flow": 11, "Present value": 12}, 0),
        ("Cumulative discounted cash per kW", {"Running total": 13}, 15),
    ):
        chart = charts.bars_by_year(sheet, title, rows, series, (21, 6.8))
        charts_on.cells.add_chart(chart, f"A{charts_on.row + corner}")
    for _ in range(30):
        charts_on.down(points=13.5)


def _columns() -> list[Column]:
    def column(key: str, header: str, formula: str, number_format: str = _MONEY) -> Column:
        return Column(key, header, when("ok", formula), number_format)

    def running(formula: str) -> str:
        return f"IF(AND([t]>=1,[t]<=life_years_used),{formula},0)"

    shares = depreciation.shares_over("macrs5", len(YEARS)).tolist()
    repaying = "AND([t]>=1,[t]<=loan_years_used)"
    carbon = "carbon_price_used*carbon_kg_per_kwh_used/1000"
    deducted = "price_per_kw_used*(1-owner_credit/2)*[macrs]*owner_is_business"
    return [
        Column("t", "Year", YEARS),
        Column("macrs", "MACRS share", shares, style.dashed(style.PERCENT)),
        column(
            "om_rate",
            "O&M before tax",
            running(
                "IF([t]<=10,om_per_kw_year_used,IF([t]<=20,om_per_kw_year_2_used,om_per_kw_year_3_used))"
            ),
        ),
        column(
            "kwh",
            "Output (kWh)",
            running("hours_a_year*capacity_factor_used*(1-degradation_used)^([t]-1)"),
            style.dashed(style.WHOLE),
        ),
        column(
            "price",
            "Price ($/kWh)",
            running(f"utility_rate_used*(1+escalation_used)^([t]-1)+{carbon}"),
            style.dashed(style.PER_KWH),
        ),
        column("savings", "Savings", "[kwh]*[price]*owner_keeps"),
        column(
            "interest",
            "Loan interest",
            f"IF({repaying},loan_payment*(1-(1+loan_rate_used)^([t]-loan_years_used-1)),0)",
        ),
        column(
            "tax",
            "Tax benefits",
            f"IF([t]=1,price_per_kw_used*owner_credit,0)+owner_tax*([interest]+{deducted})",
        ),
        column(
            "paid",
            "Payments",
            f"IF([t]=0,price_per_kw_used*down_payment_used,IF({repaying},loan_payment,0))",
        ),
        column("om", "O&M", "[om_rate]*owner_keeps"),
        column("flow", "Cash flow", "[savings]+[tax]-[paid]-[om]"),
        column("present", "Present value", "[flow]/(1+discount_rate_used)^[t]"),
        column("total", "Running total", "N([^total])+[present]"),
        column(
            "payback",
            "Pays back at (years)",
            'IF(AND(N([^total])<0,[total]>=0),[t]-[total]/[present],"")',
            "0.0",
        ),
    ]

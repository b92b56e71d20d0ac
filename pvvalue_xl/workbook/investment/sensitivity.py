"""The Sensitivity sheet: a row for each case, worked out whole, with no data table.

NPV is a gain that does not depend on the price, less a cost for each dollar of the price.
"""

from pvvalue_xl.formula import when
from pvvalue_xl.inputs.investment_fields import FIELDS, SWEEPS
from pvvalue_xl.workbook import charts, entry, style
from pvvalue_xl.workbook.book import Book, Column

_CASES = [(name, value) for name, values in SWEEPS.items() for value in values]
_RESULTS = ("npv", "pi", "lcoe", "payback", "equivalent")


def write(book: Book) -> None:
    sheet = book.sheet("Sensitivity", "Sensitivity: one input changed at a time", (24, *[16] * 6))
    sheet.cells.page_setup.fitToHeight = 1
    sheet.across(
        when(
            "sound",
            '"Figures are per kW. The last column is the change in price with the same effect '
            'on the profitability index."',
            "master_check",
        )
    )
    chart_row = sheet.row
    sheet.down(points=190)
    sheet.headers(
        (
            "Input",
            "Changed to",
            "Net present value",
            "Profitability index",
            "Levelized cost",
            "Simple payback",
            "Equivalent price change",
        )
    )
    first = sheet.row
    formats = (style.DOLLARS, style.PERCENT, style.PER_KWH, style.YEARS, style.DOLLARS)
    for number, (name, value) in enumerate(_CASES, 2):
        sheet.put(1, FIELDS[name].label, style.STRONG if value == SWEEPS[name][0] else style.LABEL)
        sheet.put(2, value, style.FIGURE, entry.cell_format(FIELDS[name]), name=f"tried_{number}")
        for column, (key, number_format) in enumerate(zip(_RESULTS, formats, strict=True), 3):
            sheet.put(
                column, when("sound", f"INDEX(case_{key},{number})"), style.WORKING, number_format
            )
        sheet.down(points=13.5)
    prices = range(first, first + len(SWEEPS["price_per_kw"]))
    chart = charts.lines(
        sheet,
        "Net present value against price",
        (2, prices),
        {"NPV": (3, prices)},
        ("Price per kW", style.DOLLARS, style.DOLLARS),
        (22, 6.4),
    )
    sheet.cells.add_chart(chart, f"A{chart_row}")


def write_cases(book: Book) -> None:
    sheet = book.sheet("Cases", "The cases behind Sensitivity", [13] * 23, landscape=True)

    def given(name: str) -> Column:
        cells = [
            f"=tried_{n}" if changed == name else f"={name}_used"
            for n, (changed, _) in enumerate([("", 0), *_CASES], 1)
        ]
        return Column(name, FIELDS[name].label, cells, entry.cell_format(FIELDS[name]))

    def column(key: str, header: str, formula: str) -> Column:
        return Column(key, header, when("[valid]", formula), "0.0000")

    def present(amounts: str, years: str = "life_years_used") -> str:
        return f"SUMPRODUCT((year_t>=1)*(year_t<={years})*{amounts}/(1+[discount_rate])^year_t)"

    worn = "(1-degradation_used)^(year_t-1)"
    carbon = "[carbon_price]*carbon_kg_per_kwh_used/1000"
    interest = "(1-(1+[loan_rate])^(year_t-[loan_years]-1))"
    annuity = "SUMPRODUCT((year_t>=1)*(year_t<=[loan_years])/(1+[loan_rate])^year_t)"
    # A business customer's tax rate is also a third party's, unless that has its own.
    follows = 'AND(sector_used="commercial",third_party_tax_rate_text="")'
    first_gain = (
        f"(hours_a_year*[capacity_factor]*([utility_rate]+{carbon})-om_per_kw_year_used)*[keeps]"
    )
    fits = "OR([loan_years]<=life_years_used,[down_payment]=1)"
    rows = sheet.table(
        "case",
        [
            *map(given, SWEEPS),
            Column("valid", "The loan fits the life", when("ok", fits, "FALSE")),
            column(
                "tax",
                "Owner's tax rate",
                f"IF(AND(third_party,NOT({follows})),owner_tax,[tax_rate])",
            ),
            column("keeps", "Share kept", "1-[tax]*owner_is_business"),
            column("kwh", "Present kWh", f"hours_a_year*[capacity_factor]*{present(worn)}"),
            column("om", "Present O&M", f"[keeps]*{present('year_om_rate')}"),
            column(
                "gain",
                "Savings less O&M",
                f"[keeps]*(hours_a_year*[capacity_factor]*[utility_rate]*{present(f'{worn}*(1+[escalation])^(year_t-1)')}+[kwh]*{carbon})-[om]",
            ),
            column(
                "loan",
                "Loan's cost per $",
                f"(1-[down_payment])/{annuity}*{present(f'(1-[tax]*{interest})', '[loan_years]')}",
            ),
            column(
                "per_dollar",
                "Cost per $ of price",
                "[down_payment]+[loan]-owner_credit/(1+[discount_rate])-owner_is_business*[tax]"
                f"*(1-owner_credit/2)*{present('year_macrs')}",
            ),
            column("npv", "NPV", "[gain]-[price_per_kw]*[per_dollar]"),
            column("pi", "PI", "[npv]/[price_per_kw]"),
            column("lcoe", "LCOE", "([price_per_kw]*[per_dollar]+[om])/[kwh]/[keeps]"),
            column(
                "payback",
                "Payback",
                f'IF({first_gain}>0,[price_per_kw]*(1-owner_credit)/({first_gain}),"Never")',
            ),
            column(
                "equivalent",
                "Equivalent change",
                'IF(base_gain*([pi]+base_per_dollar)>0,ROUND(base_gain/([pi]+base_per_dollar)-price_per_kw_used,6),"None")',
            ),
        ],
    )
    for name, letter in (("gain", "P"), ("per_dollar", "R"), ("npv", "S")):
        sheet.book.name(f"base_{name}", "Cases", f"${letter}${rows.start}")

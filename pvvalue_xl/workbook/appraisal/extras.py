"""The Extras sheet: the battery, the certificates and a lease, each valued on its own."""

from pvvalue_xl.appraisal.topics.export_formulas import Terms
from pvvalue_xl.formula import NO_VALUE, shown, when
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.appraisal import years
from pvvalue_xl.workbook.appraisal.layout import GROWTH, YEARS, part_of_year, price_in_year
from pvvalue_xl.workbook.book import Book, Column

_LEFT = "MIN(battery_left,years_left)"
_STORED = Terms("battery_gain", "battery_forgoes", later_price="battery_later_gain")
_NO_BATTERY = '"No battery is entered."'
_BATTERY = (
    f'IF(N(battery_kwh_used)=0,{_NO_BATTERY},IF(battery_value>0,"Bill savings of "'
    f'&ROUND(battery_kwh_used,2)&" kWh of storage over the "&{shown(_LEFT, "0.0")}'
    f'&" years that it has left.",IF({_LEFT}>0,'
    '"It saves nothing on these export terms. Backup power is not income.",'
    '"It is past its life.")))'
)
_SRECS = (
    f'IF(srec_value>0,{shown("srec_income_used", "$#,##0")}&" a year for "&ROUND(srec_years_used,2)'
    '&" years, if they transfer to a buyer.",IF(N(srec_income_used)>0,'
    '"Recorded only, since it has no years to run.","No certificate income is entered."))'
)
_LEASE = (
    f'IF(has_lease,"Savings less payments of "&{shown("solar_payment_used", "$#,##0")}'
    '&" a month, over "&ROUND(payment_years_used,2)&" years.",IF(third_party,'
    '"Enter its payment and years to value it.","There is no lease."))'
)
# Name: label, value and explanation.
LINES = {
    "battery": ("Battery", "SUMPRODUCT(extra_battery*extra_factor)", _BATTERY),
    "srec": ("Certificates", "SUMPRODUCT(extra_srec*extra_factor)", _SRECS),
    "lease": (
        "The lease itself",
        'IF(has_lease,SUMPRODUCT((extra_saved-extra_paid)*extra_factor),"None")',
        _LEASE,
    ),
}
_BESIDE = {
    "first_year_savings": (
        "First year's savings",
        "first_whole_year",
        "A whole year on the bill, less any solar fee and before upkeep.",
    ),
    "value_at_market_rate": (
        "At buyers' rate",
        "at_market_rate",
        "The same schedule at the 15% that buyers were found to use. It is only context.",
    ),
}


def write(book: Book) -> None:
    sheet = book.sheet("Extras", "Battery, certificates and lease", (18, *[17] * 5))
    sheet.cells.page_setup.fitToHeight = 1
    sheet.across(
        "Each is valued on its own, at the middle discount rate. None is part of the income value, "
        "or of the ceiling on what a lender may count. Their inputs are on the Inputs sheet."
    )
    for name, (label, value, words) in LINES.items():
        sheet.put(1, label, style.STRONG)
        cell = when("sound", value, NO_VALUE)
        sheet.put(2, cell, style.KEY_RESULT, style.DOLLARS, name=f"{name}_value", public=True)
        sheet.put(3, when("sound", words), style.NOTE, name=f"{name}_words", span=4)
        sheet.down()
    sheet.heading("Beside the income value")
    for name, (label, cell, words) in _BESIDE.items():
        sheet.put(1, label, style.STRONG)
        figure = when("sound", cell, NO_VALUE)
        sheet.put(2, figure, style.KEY_RESULT, style.DOLLARS, name=name, public=True)
        sheet.put(3, words, style.NOTE, span=4)
        sheet.down()
    sheet.gap()
    sheet.table("extra", _columns())


def _columns() -> list[Column]:
    def column(key: str, header: str, applies: str, formula: str) -> Column:
        return Column(key, header, when(applies, formula, "0"), style.dashed("$#,##0"))

    stored = years.kwh_within(part_of_year("battery_left", "[n]"))
    leased = part_of_year("payment_years_used", "[n]")
    saved = (
        f"({years.kwh_within(leased)})*{price_in_year(Terms())}"
        f"-solar_fee_used*12*{years.kw_within(leased)}*{GROWTH}"
    )
    return [
        Column("n", "Year", YEARS),
        column(
            "battery",
            "Battery's savings",
            "N(battery_can_move)>0",
            f"({stored})*{price_in_year(_STORED)}",
        ),
        column(
            "srec",
            "Certificates",
            "AND(ok,N(srec_years_used)>0)",
            f"srec_income_used*{part_of_year('srec_years_used', '[n]')}",
        ),
        column("saved", "Savings under the lease", "has_lease", saved),
        column(
            "paid",
            "Its payments",
            "has_lease",
            f"12*solar_payment_used*(1+payment_escalation_used)^([n]-1)*{leased}",
        ),
        Column("factor", "Discount factor", when("ok", "1/(1+rate_middle)^([n]-1)"), "0.0000"),
    ]

"""The Market support sheet: paired sales, the cost approach, and the appraiser's conclusion."""

from pvvalue_xl.formula import NO_VALUE, quoted, when
from pvvalue_xl.inputs.fields import SALE_INPUTS, SALES
from pvvalue_xl.market_evidence.indication import Bars, Cautions
from pvvalue_xl.market_evidence.paired_sales import PairFlags
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal import mls
from pvvalue_xl.workbook.appraisal.layout import OVERRIDES
from pvvalue_xl.workbook.appraisal.mls_workings import UNTESTED, said_by, stated_by
from pvvalue_xl.workbook.book import Book, Sheet

FIRST_SALE = 3
_IF_BLANK = {
    "address": "",
    "premium": "required",
    "size_w": "required",
    "utility_rate": "subject's",
    "escalation": "as for subject",
    "base_rate": "subject's",
}


def write(book: Book) -> None:
    sheet = book.sheet(
        "Market support", "Market support", (29, 17, *[13] * len(SALES)), landscape=True
    )
    sheet.across(
        "Fannie Mae does not accept an adjustment that rests only on the income or cost approach "
        "(Selling Guide B4-1.3-05). Enter what buyers paid for solar in paired sales: each is "
        "valued in the subject's ZIP code and market, and the subject's value is scaled to match."
    )
    sheet.check_banner(
        '=IF(NOT(sound),master_check,IF(sales_problem<>"",sales_problem,IF(market_flags="",'
        '"OK: "&IF(sale_count=0,"the MLS export, below, supports a value.",'
        'sale_count&" paired sales."),market_flags)))',
        room_for=500,
    )
    _indications(sheet)
    _sales(sheet)
    sheet.new_page()
    mls.write(sheet)


def _indications(sheet: Sheet) -> None:
    def median(cells: str) -> str:
        return f'IF(COUNT({cells})>0,MEDIAN({cells}),"None")'

    def market(formula: str) -> str:
        return when("market_ok", formula, NO_VALUE)

    at_implied = "MAX(0,first_net+NPV(median_implied_rate,later_nets))"
    sales = (
        (
            "Median premium per watt",
            "median_premium_per_watt",
            market(median("sales_per_watt")),
            "$0.00",
        ),
        ("Median ratio to income value", "median_ratio", market(median("sales_ratio")), "0.000"),
        (
            "Median implied discount rate",
            "median_implied_rate",
            market(median("sales_rate")),
            style.PERCENT,
        ),
        (
            "Subject's value, by the ratio",
            "value_by_ratio",
            when("ISNUMBER(median_ratio)", "value_average*median_ratio", "median_ratio"),
            style.DOLLARS,
        ),
        (
            "Subject's value, by the rate",
            "value_by_implied_rate",
            when("ISNUMBER(median_implied_rate)", at_implied, "median_implied_rate"),
            style.DOLLARS,
        ),
    )
    cost = (
        ("Cost per watt", "", when("sound", "cost_per_watt_used"), "$0.00"),
        ("Cost new", "", when("sound", "cost_new"), style.DOLLARS),
        ("Less incentives", "", when("sound", "incentive_share_used"), "0.0%"),
        ("Share of the life left", "life_left", when("sound", "warranty_share"), "0.0%"),
        (
            "Subject's value, by cost",
            "cost_value",
            when("sound", "by_cost", NO_VALUE),
            style.DOLLARS,
        ),
    )
    sheet.gap()
    for column, text, span in (
        (1, "From the paired sales", 2),
        (4, "Cost approach", 4),
        (9, "Conclusion", 4),
    ):
        sheet.put(column, text, style.HEADING, span=span)
    sheet.down(points=17)
    for at, pair in enumerate(zip(sales, cost, strict=True)):
        for (label, name, cell, number_format), column, span in zip(
            pair, (1, 4), (1, 2), strict=True
        ):
            is_value = label.startswith("Subject")
            sheet.put(column, label, style.STRONG if is_value else style.LABEL, span=span)
            look, public = (
                style.KEY_RESULT if is_value else style.CALCULATED,
                column == 1 or is_value,
            )
            sheet.put(column + span, cell, look, number_format, name=name, public=public, span=span)
        _conclusion(sheet, at)
        sheet.down()
    sources = '"Cost per watt: "&cost_per_watt_source&". Incentives: "&incentive_share_source'
    sheet.across(when("sound", sources), room_for=260)


def _conclusion(sheet: Sheet, line: int) -> None:
    if line == 0:
        sheet.put(9, '="Income value"&if_owned', span=2)
        sheet.put(11, "=value_average", style.CALCULATED, style.DOLLARS, span=2)
    elif line == 1:
        sheet.put(9, "Concluded value", style.STRONG, span=2)
        sheet.put(11, "=concluded_value_read", style.CALCULATED, style.DOLLARS, span=2)
    elif line == 2:
        sheet.put(9, "Type it on the Conclusion sheet.", style.REMARK, span=4)


def _sales(sheet: Sheet) -> None:
    sheet.heading("Paired sales: the premium, and the system that earned it")
    sheet.headers(("", "If blank", *(f"Sale {n}" for n in range(1, len(SALES) + 1))), left=2)
    for name, field in SALE_INPUTS.items():
        unit = entry.unit_name(field)
        sheet.put(1, f"{field.label} ({unit})" if unit else field.label)
        sheet.put(2, _IF_BLANK.get(name, field.default_text), style.NOTE)
        look = style.OVERRIDE if name in OVERRIDES else style.INPUT
        for column, sale in enumerate(SALES, FIRST_SALE):
            entry.input_cell(
                sheet, column, f"{sale}_{name}", field, look, room_for=40 * (name == "address")
            )
        sheet.down()
    results = {
        "value": ("Income value (average)", "#_income", style.DOLLARS),
        "per_watt": ("Premium per watt", "#_premium_read/#_size_w_read", "$0.00;-$0.00"),
        "ratio": (
            "Premium over income value",
            'IF(#_income>0,#_premium_read/#_income,"None")',
            "0.000",
        ),
        "rate": (
            "Implied discount rate",
            'IF(AND(#_premium_read>0,#_search_roots=1),#_search_root,"None")',
            style.PERCENT,
        ),
    }
    for key, (label, formula, number_format) in results.items():
        sheet.put(1, label, style.STRONG, span=2)
        for column, sale in enumerate(SALES, FIRST_SALE):
            cell = when("#_ok", formula, 'IF(#_fault="","","Fix")').replace("#", sale)
            sheet.put(
                column, cell, style.CALCULATED, number_format, name=f"{sale}_{key}", public=True
            )
        sheet.down()
        sheet.name_block(f"sales_{key}", sheet.row - 1, FIRST_SALE, len(SALES))


def flags_formula() -> str:
    said = said_by(PairFlags)
    unsupported = '"No paired sales are entered, so the value has no market support."'
    by_hand = f'IF(sale_count=0,IF(ISNUMBER(mls_value),"",{unsupported}),{said})'
    return f'=TRIM({by_hand}&" "&mls_cautions&" "&IF(ISNUMBER(mls_value),mls_warnings&"",""))'


def facts_formula() -> str:
    """The same flags as a report states them, each after a line break."""
    pairs, bars, cautions = (stated_by(each) for each in (PairFlags, Bars, Cautions))
    # An earlier release stored its warnings whole, and did not test its premium.
    stored = f'IF(mls_tested=TRUE,mls_facts&"",TRIM({quoted(UNTESTED)}&" "&mls_warnings))'
    of_study = f'IF({stored}="","",CHAR(10)&{stored})'
    of_export = f"IF(mls_applies=TRUE,{cautions}&{of_study},{bars})"
    return f'=IF(sale_count=0,"",{pairs})&IF(mls_ok=TRUE,{of_export},"")'

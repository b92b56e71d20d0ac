"""The Purchase sheet: the net present value of buying the system, and its rates of return."""

from pvvalue_xl.formula import NO_VALUE, when
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.appraisal.layout import YEARS
from pvvalue_xl.workbook.book import Book, Column, Sheet
from pvvalue_xl.workbook.rate_search import MAY_MISS, Search, write_searches

# Name, header, whether the rebate is taxed, and whether the case applies.
_CASES = (
    ("untaxed", "Home, rebate untaxed", False, "NOT(business)"),
    ("taxed", "Home, rebate taxed", True, 'AND(NOT(business),OR(rebate_used=0,tax_rate_text<>""))'),
    ("firm", "Business", True, "business"),
)
_PROBLEMS = (
    ('gross_cost_text=""', "Gross cost is missing. Enter it under Purchase on the Inputs sheet."),
    ("rebate_used>gross_cost_used", "Rebate is more than the gross cost. Correct one of them."),
    (
        'AND(tax_rate_text="",OR(business,AND(rebate_taxed_used="yes",rebate_used>0)))',
        "Tax rate is missing. Enter it on Inputs: a business or a taxed rebate needs it.",
    ),
    (
        'AND(business,bonus_depreciation_used="")',
        "Bonus depreciation has no default before 2017-09-28. Enter it on Inputs, or 0.",
    ),
)
ROOTS_SHOWN = 3
_TRIAL_PERCENTS = (
    *(-99, *range(-90, -20, 10), *range(-20, 20, 2), *range(20, 100, 10)),
    *(100, 150, 200, 300, 500, 1000, 10_000, 1_000_000),
)


def write(book: Book) -> None:
    sheet = book.sheet("Purchase", "Buying the system", (30, *[19] * 6))
    sheet.cells.page_setup.fitToHeight = 1
    sheet.check_banner(
        '=IF(purchase_problem="","OK: the purchase can be valued. This is not tax advice.",'
        "purchase_problem)",
        room_for=200,
    )
    _cases(sheet)
    _results(sheet)
    _years(sheet)


def _cases(sheet: Sheet) -> None:
    sheet.heading("Net present value, at the middle discount rate")
    sheet.headers(("", *(header for _, header, _, _ in _CASES)))
    each = [_case_lines(name, taxed) for name, _, taxed, _ in _CASES]
    for key, (label, _) in each[0].items():
        is_total = key in ("net", "npv")
        sheet.put(1, label, style.STRONG if is_total else style.LABEL)
        for column, ((name, _, _, applies), lines) in enumerate(zip(_CASES, each, strict=True), 2):
            cell = when(f"IF(buying,{applies},FALSE)", lines[key][1], '"–"')
            look = style.KEY_RESULT if is_total else style.CALCULATED
            sheet.put(column, cell, look, style.DOLLARS, name=f"{name}_{key}")
        sheet.down()
    disputed = 'AND(business,depreciation_text="",effective_date_used>=disputed_from)'
    notes = (
        'IF(credit_text="",credit_note,"The credit was entered.")'
        '&IF(AND(business,bonus_depreciation_text="")," "&bonus_note,"")'
        f'&IF({disputed}," "&disputed_note,"")&IF(AND(NOT(business),taxed_npv="–"),'
        '" Enter a tax rate to see the rebate taxed.","")'
    )
    sheet.across(when("buying", notes), room_for=400)


def _case_lines(n: str, taxed: bool) -> dict[str, tuple[str, str]]:
    business = n == "firm"
    basis = f"{n}_gross" if taxed else f"({n}_gross-{n}_rebate)"
    credit = f"credit_used*{basis}"
    return {
        "gross": ("Gross cost", "gross_cost_used"),
        "rebate": (
            "Less the rebate, after any tax",
            "rebate_used" + ("*(1-N(tax_rate_used))" if taxed else ""),
        ),
        "credit": (
            "Less the tax credit",
            f'IF(credit_text="",MIN({credit},new_credit_cap),{credit})',
        ),
        "net": ("Net cost", f"{n}_gross-{n}_rebate-{n}_credit"),
        "value": ("Income value (average)", "value_average"),
        "lost": (
            "Less the lost energy deduction",
            "value_average*tax_rate_used" if business else "0",
        ),
        "shield": (
            "Plus tax saved by depreciation",
            "NPV(rate_middle,buy_shield)*(1+rate_middle)" if business else "0",
        ),
        "npv": ("Net present value", f"{n}_value-{n}_lost+{n}_shield-{n}_net"),
    }


def _chosen(key: str) -> str:
    # With no rebate the two home cases are the same, and the taxed one needs no tax rate.
    return f'IF(business,firm_{key},IF(rebate_taxed_used="yes",taxed_{key},untaxed_{key}))'


def _results(sheet: Sheet) -> None:
    def result(label: str, name: str, formula: str, number_format: str, note: str) -> None:
        cell = when("buying", formula, NO_VALUE)
        sheet.line(label, name, cell, number_format, style.KEY_RESULT, note, public=True)

    sheet.heading("The case entered")
    case = (
        'IF(business,"Business",IF(rebate_taxed_used="yes","Home, rebate taxed","Home, '
        'rebate untaxed"))'
    )
    result("Net cost", "net_cost", _chosen("net"), style.DOLLARS, when("buying", case))
    result(
        "Net present value",
        "purchase_npv",
        _chosen("npv"),
        style.DOLLARS,
        "Above zero, the system is worth more than it costs.",
    )
    roots = '&", "&'.join(f'TEXT(irr_{k}_root,"0.0%")' for k in (2, 1))
    third = 'IF(irr_3_found,TEXT(irr_3_root,"0.0%")&", ","")'
    result(
        "Internal rate of return",
        "purchase_irr",
        'IF(irr_1_positive_roots>1,"Several",IF(irr_1_found,irr_1_root,"None"))',
        style.PERCENT,
        when(
            'purchase_irr="Several"',
            f'"NPV is zero at each of "&{third}&{roots}&". Any one would mislead: use the NPV."',
            '"The discount rate at which the net present value is zero."',
        )
        + f'&" {MAY_MISS}"',
    )
    gains, outlays = (f'SUMIF(buy_present,"{sign}0")' for sign in "><")
    result(
        "Modified IRR",
        "purchase_mirr",
        f'IF(AND({gains}>0,{outlays}<0),({gains}/-{outlays})^(1/MAX(1,last_year-1))*(1+rate_middle)-1,"None")',
        style.PERCENT,
        "Financed and reinvested at the middle discount rate.",
    )
    result(
        "Simple payback",
        "simple_payback",
        'IF(first_savings>0,MAX(0,net_cost)/first_savings,"None")',
        style.YEARS,
        "Net cost over the first year's savings.",
    )
    result(
        "Modified payback",
        "modified_payback",
        'IF(net_cost<=0,0,IF(COUNT(buy_payback)>0,MIN(buy_payback),"Never"))',
        style.YEARS,
        "When the present value of the gains first covers the net cost.",
    )
    result(
        "Paid back for good",
        "final_payback",
        'IF(SUM(buy_present)>=0,MAX(0,MAX(buy_payback)),"Never")',
        style.YEARS,
        "Later than the modified payback if the inverter puts the buyer behind again.",
    )


def _years(sheet: Sheet) -> None:
    def column(
        key: str, header: str, formula: str, number_format: str = style.dashed("$#,##0")
    ) -> Column:
        return Column(key, header, when("buying", formula), number_format)

    life = "MAX(1,ROUNDUP(years_left,0))"
    listed = "INDEX(depreciation_table,[n]+1,MATCH(depreciation_used,depreciation_names,0))"
    share = f'IF(depreciation_used="straight",([n]<={life})/{life},{listed})'
    with_bonus = f"({share}*(1-bonus_depreciation_used)+([n]=1)*bonus_depreciation_used)"
    before = "IF([n]=1,-net_cost,N([^total]))"
    sheet.heading("Cash flow after tax. Year 1 is not discounted, so the net cost falls in it")
    rows = sheet.table(
        "buy",
        [
            Column("n", "Year", YEARS),
            column(
                "saved",
                "Net savings after tax",
                "INDEX(year_net,[n])*IF(business,1-tax_rate_used,1)",
            ),
            column(
                "shield",
                "Tax saved by depreciation",
                f"IF(business,tax_rate_used*(firm_gross-firm_credit/2)*{with_bonus},0)",
            ),
            column("flow", "Cash flow", "[saved]+[shield]-IF([n]=1,net_cost,0)"),
            column("present", "Present value", "[flow]/(1+rate_middle)^([n]-1)"),
            column("total", "Running total", "N([^total])+[present]"),
            column(
                "payback",
                "Pays back at (years)",
                f'IF(AND({before}<0,[total]>=0),[n]-[total]/([total]-{before}),"")',
                "0.0",
            ),
        ],
    )
    sheet.book.name("first_flow", "Purchase", f"$D${rows.start}")
    sheet.name_block("later_flows", rows.start + 1, 4)


def write_rate_search(book: Book) -> None:
    sheet = book.sheet("Purchase workings", "Purchase workings", (30, 18, 18, 18, 40))
    sheet.cells.page_setup.fitToHeight = 1
    problem = '""'
    for condition, message in reversed(_PROBLEMS):
        problem = f'IF({condition},"{message}",{problem})'
    problem = when("sound", problem, '"There is no income value yet. See the check on Inputs."')
    sheet.line("What is missing", "purchase_problem", problem, look=style.STATEMENT)
    sheet.line("The purchase can be valued", "buying", '=purchase_problem=""')
    last = when("buying", "SUMPRODUCT(MAX(buy_n*(buy_saved+buy_shield<>0)))")
    sheet.line("Last year with a cash flow", "last_year", last)
    sheet.heading("Every rate at which the net present value is zero")
    searches = [
        Search(f"irr_{k}", f"Root {k} from the top", "buying", "first_flow", "later_flows", k)
        for k in range(1, ROOTS_SHOWN + 1)
    ]
    write_searches(sheet, searches, [percent / 100 for percent in _TRIAL_PERCENTS], halvings=34)

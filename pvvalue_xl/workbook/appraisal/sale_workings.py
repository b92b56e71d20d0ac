"""The Sale workings sheet: each paired sale's income value and implied discount rate."""

from pvvalue_xl.appraisal.topics import export_formulas as exports
from pvvalue_xl.appraisal.topics import output, state_prices, upkeep
from pvvalue_xl.formula import entered_or, when
from pvvalue_xl.inputs.fields import SALE_INPUTS, SALES
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal import market, sunshine
from pvvalue_xl.workbook.appraisal.layout import YEARS, part_of_year
from pvvalue_xl.workbook.book import Book, Sheet
from pvvalue_xl.workbook.rate_search import Search, write_searches

HEADERS = [sale.replace("_", " ").title() for sale in SALES]


def write(book: Book) -> None:
    sheet = book.sheet("Sale workings", "Paired sale workings", (32, *[13] * len(SALES)))
    _status(sheet)
    sheet.heading("Output")
    roofs = [
        sunshine.Roof(
            f"{sale}_roof",
            header,
            f"AND({sale}_ok,has_sun)",
            entered_or(f"{sale}_tilt", "tilt_lookup"),
            entered_or(f"{sale}_azimuth", "azimuth_default"),
            "array_type_default",
        )
        for sale, header in zip(SALES, HEADERS, strict=True)
    ]
    sunshine.write_yields(sheet, roofs)
    sheet.heading("The system and its market")
    _system(sheet)
    sheet.new_page()
    sheet.heading("Net savings each year; in year 1, less the premium")
    _years(sheet)
    sheet.new_page()
    sheet.heading("The discount rate at which the system is worth its premium")
    searches = [
        Search(f"{sale}_search", header, f"{sale}_ok", f"{sale}_first", f"{sale}_later")
        for sale, header in zip(SALES, HEADERS, strict=True)
    ]
    write_searches(sheet, searches, [step / 20 for step in range(21)], halvings=34)


def _row(sheet: Sheet, label: str, key: str, formula: str, number_format: str = "General") -> None:
    """In the formula, ``#`` stands for the sale's name."""
    sheet.put(1, label)
    for number, sale in enumerate(SALES, 1):
        own = formula.replace("#", sale)
        sheet.put(number + 1, own, style.WORKING, number_format, name=f"{sale}_{key}")
    sheet.down()


def _status(sheet: Sheet) -> None:
    sheet.headers(("", *HEADERS))
    typed = "&".join(f"#_{name}_text" for name in SALE_INPUTS)
    _row(sheet, "Anything is entered", "begun", f'={typed}<>""')
    unread = entry.first_text("#_problems")
    faults = (
        (f'{unread}<>""', unread),
        ('#_premium_text=""', '"Premium is missing. Enter it; 0 counts."'),
        ('#_size_w_text=""', '"Size is missing. Enter it in watts."'),
        (
            '#_annual_kwh_text=""',
            'IF(has_sun,"","Annual output is missing, and cannot be estimated here.")',
        ),
        (
            output.kwh_out_of_range("#_annual_kwh_read", "#_size_w_read"),
            '"Annual output is "&#_annual_kwh_text&", which that size cannot make. Correct one."',
        ),
    )
    fault = '""'
    for condition, message in reversed(faults):
        fault = f"IF({condition},{message},{fault})"
    _row(sheet, "Can be valued", "ok", '=AND(sound,#_begun,#_fault="")')
    first = sheet.row
    for sale, header in zip(SALES, HEADERS, strict=True):
        said = when("#_begun", fault).replace("#", sale)
        sheet.line(
            f"What is wrong with {header.lower()}", f"{sale}_fault", said, look=style.STATEMENT
        )
    sheet.name_block("sale_faults", first, 2)
    which = 'IFERROR("Sale "&MATCH("?*",sale_faults,0)&": ","")'
    for label, name, formula in (
        ("First problem", "sales_problem", f"={which}&{entry.first_text('sale_faults')}"),
        ("Sales valued", "sale_count", "=COUNT(sales_value)"),
        ("There is an indication", "market_ok", '=AND(sale_count>0,sales_problem="")'),
    ):
        sheet.line(label, name, formula, look=style.STATEMENT)
    sheet.line("Flags", "market_flags", market.flags_formula(), look=style.STATEMENT, public=True)
    sheet.line("For the report", "market_facts", market.facts_formula(), look=style.STATEMENT)


def _system(sheet: Sheet) -> None:
    def own(name: str, default: str = "") -> str:
        return entered_or(f"#_{name}", default or f"{name}_default")

    size, age = "#_size_w_read", "#_age"
    estimate = sunshine.output_kwh("#_roof_yield", size, "derate_default", own("solar_access"))
    by_window = state_prices.growth_formula("#_window")
    state_growth = f'IF(AND(is_local,kept_escalation=""),escalation_lookup,{by_window})'
    per_watt = upkeep.per_watt_formula(size, own("microinverters"))
    # A sale's home is taken to use as much as its system makes.
    shares = [f"INDEX(curve_{curve},MATCH(1,curve_ratio,0))" for curve in exports.CURVES]
    lines = {
        "age": ("Age (years)", own("age_years")),
        "left": ("Warranty left (years)", f"{own('warranty_years')}-{age}"),
        "kwh": ("Output when new (kWh a year)", own("annual_kwh", estimate)),
        "retail": ("Utility rate ($/kWh)", own("utility_rate", "utility_rate_used")),
        "installed": ("Installed on", f"MAX(1,ROUND(effective_date_used-{age}*days_a_year,0))"),
        "then": (
            "Row of that day's export rule",
            f"IF(has_rule,{exports.row_on('#_installed')},0)",
        ),
        "applied": (
            "Applied on",
            f"IF(has_rule,{exports.application('#_installed', '#_then')},#_installed)",
        ),
        **exports.terms_of("#", "#_applied", "#_retail", shares, "#_growth"),
        "window": ("Years of growth", f"IF(has_prices,{state_prices.window_formula('#_left')},0)"),
        "growth": ("Escalation", own("escalation", entered_or("escalation", state_growth))),
        "om": (
            "Inverter replacement ($)",
            upkeep.dollars_formula(per_watt, size, own("inverter_replaced"), age),
        ),
        "om_n": ("Its year", upkeep.year_formula("om_year_default", age)),
        "middle": (
            "Discount rate",
            f"{own('base_rate', 'base_rate_used')}+rate_middle-base_rate_used",
        ),
        "income": ("Income value ($)", "MAX(0,#_first+#_premium_read+NPV(#_middle,#_later))"),
    }
    for key, (label, formula) in lines.items():
        number_format = style.WHOLE if key in ("kwh", "om", "om_n", "income") else "0.0000"
        number_format = style.DATE if key in ("installed", "applied") else number_format
        _row(sheet, label, key, when("#_ok", formula), number_format=number_format)


def _years(sheet: Sheet) -> None:
    sheet.headers(("Year", *HEADERS), left=0)
    first = sheet.row
    for year in YEARS:
        n = sheet.put(1, year, style.FIGURE)
        price = exports.Terms.named("#", "#_growth").price_in(n, part_of_year("#_years", n))
        fee = f"#_fee*#_size_w_read/1000*12*(1+#_growth)^({n}-1)"
        saved = f"#_kwh*(1-degradation_default*(#_age+{n}))*{price}-{fee}"
        part = part_of_year("#_left", n)
        net = f"IF({n}-1<#_left,({saved})*{part}-({n}=#_om_n)*#_om,0)"
        cell = when("#_ok", net + ("-#_premium_read" if year == 1 else ""))
        for column, sale in enumerate(SALES, 2):
            name = f"{sale}_first" if year == 1 else ""
            sheet.put(
                column, cell.replace("#", sale), style.WORKING, style.dashed("$#,##0"), name=name
            )
        sheet.down()
    for column, sale in enumerate(SALES, 2):
        sheet.name_block(f"{sale}_later", first + 1, column)

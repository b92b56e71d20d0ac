"""The Workings sheet: the look-ups behind each default, and the figures that the years share."""

from pvvalue_xl.core import lending
from pvvalue_xl.inputs.fields import ARRAY_SUFFIXES
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.appraisal import formulas, rules, sunshine
from pvvalue_xl.workbook.book import NO_VALUE, Book, Sheet, when

Line = tuple[str, str, str] | tuple[str, str, str, str]


def write(book: Book) -> None:
    sheet = book.sheet("Workings", "Workings", (44, 26, 60))
    for heading, lines in {
        "System": _system(),
        "Price of electricity": _prices(),
        "Discounting": _discounting(),
        "Tax and cost": _tax(),
        "Lending": _lending(),
    }.items():
        sheet.heading(heading)
        _write_lines(sheet, lines)
    sunshine.write(book)


def _write_lines(sheet: Sheet, lines: list[Line]) -> None:
    for label, name, formula, *number_format in lines:
        if name.endswith("_note"):
            sheet.line(label, name, formula, look=style.CALCULATED_TEXT, span=2, room_for=120)
        else:
            sheet.line(label, name, formula, number_format[0] if number_format else "General")


def _system() -> list[Line]:
    sizes = ",".join(f"size_w{suffix}_used" for suffix in ARRAY_SUFFIXES)
    outputs = ",".join(f"array_{number}_kwh" for number in range(1, 5))
    begun = 'zip_text&size_w_text<>""'
    dated = 'AND(install_date_read<>"",effective_date_used<>"")'
    age = "age_years_used"
    return [
        ("Today, once work has begun", "effective_date_lookup", when(begun, "TODAY()"), style.DATE),
        (
            "Age from the install date (years)",
            "age_from_date",
            when(dated, "(effective_date_used-install_date_read)/days_a_year"),
        ),
        ("Total size (W)", "total_w", f"=SUM({sizes})", style.WHOLE),
        ("A size is entered and readable", "sized", '=AND(readable,size_w_text<>"")'),
        (
            "Warranty left (years)",
            "remaining_years",
            when(f'AND(readable,{age}<>"")', f"warranty_years_used-{age}"),
        ),
        (
            "Estimated output (kWh a year)",
            "offline_kwh",
            when("AND(sized,has_sun)", f"SUM({outputs})"),
            style.WHOLE,
        ),
        (
            "A live figure applies",
            "is_live",
            when("N(live_for)*N(offline_kwh)>0", "ABS(offline_kwh/live_for-1)<1E-9", "FALSE"),
        ),
        (
            "Default output (kWh a year)",
            "annual_kwh_lookup",
            when("is_live", "SUM(live_kwh_1,live_kwh_2,live_kwh_3,live_kwh_4)", "offline_kwh"),
            style.WHOLE,
        ),
        (
            "Years of wear to deduct",
            "degraded_years",
            when("ok", f'IF(degradation_included_used="yes",0,{age})'),
        ),
        (
            "O&M by size ($/W)",
            "om_per_watt_lookup",
            when("sized", formulas.om_per_watt("total_w", "microinverters_used")),
        ),
        (
            "Inverter replacement ($)",
            "om_dollars",
            when(
                "ok",
                formulas.om_dollars("om_per_watt_used", "total_w", "inverter_replaced_used", age),
            ),
            style.DOLLARS,
        ),
        (
            "Its year in the schedule",
            "om_n",
            when("ok", formulas.om_schedule_year("om_year_used", age)),
        ),
        ("Buyout price ($)", "buyout_dollars", when("ok", "SUM(buyout_price_used)"), style.DOLLARS),
    ]


def _prices() -> list[Line]:
    def of_state(column: str) -> str:
        return when("has_prices", f"INDEX(prices_{column},price_row)")

    typed_key = 'state&" "&utility_read'
    matched = f"MATCH({typed_key},utilities_key,0)"
    sector_rate = "N(INDEX(utilities_rates,utility_row,IF(business,2,1)))"
    windowed = 'AND(has_prices,remaining_years<>"")'
    year = "YEAR(effective_date_used)"

    def stale(name: str, data_year: str) -> str:
        known = f'AND({name}_text="",{name}_lookup<>"",effective_date_used<>"")'
        return when(known, f"OR({year}<{data_year},{year}-prices_fresh_years>{data_year})", "FALSE")

    return [
        ("Commercial", "business", '=property_type_used="commercial"'),
        ("State and sector", "price_key", '=state&" "&property_type_used'),
        (
            "Row in Prices",
            "price_row",
            when('state<>""', 'IFERROR(MATCH(price_key,prices_key,0),"")'),
        ),
        ("The state has prices", "has_prices", '=price_row<>""'),
        ("Latest year", "price_year", of_state("year")),
        (
            "As of",
            "price_as_of",
            when(
                "has_prices",
                'price_year&IF(INDEX(prices_status,price_row)="final",""," (preliminary)")',
            ),
        ),
        ("State average ($/kWh)", "state_rate", of_state("rate"), style.PER_KWH),
        ("Years on record", "longest_window", of_state("window")),
        (
            "Years of growth used",
            "growth_window",
            when(windowed, formulas.growth_window("remaining_years")),
        ),
        (
            "Growth over those years",
            "escalation_lookup",
            when(windowed, formulas.state_growth("growth_window")),
            style.PERCENT,
        ),
        (
            "Growth over all years",
            "long_run_growth",
            when("has_prices", formulas.state_growth("longest_window")),
            style.PERCENT,
        ),
        (
            "First row of the state's utilities",
            "first_utility",
            when('state<>""', "IFERROR(MATCH(state,utilities_state,0),1)", "1"),
        ),
        (
            "Last row",
            "last_utility",
            when("first_utility>1", "first_utility+COUNTIF(utilities_state,state)-1", "1"),
        ),
        (
            "Row of the chosen utility",
            "utility_row",
            # MATCH treats * and ? as wildcards, so its find is compared again.
            when(
                'utility_read<>""',
                f'IFERROR(IF(INDEX(utilities_key,{matched})={typed_key},{matched},""),"")',
            ),
        ),
        (
            "Its average ($/kWh)",
            "utility_average",
            when('utility_row<>""', sector_rate, "0"),
            style.PER_KWH,
        ),
        ("The utility sets the price", "by_utility", "=utility_average>0"),
        (
            "Default rate ($/kWh)",
            "utility_rate_lookup",
            "=IF(by_utility,utility_average,state_rate)",
            style.PER_KWH,
        ),
        (
            "Worth of a kWh in year 1 ($)",
            "first_price",
            when("ok", formulas.avoided_price("utility_rate_used")),
            style.PER_KWH,
        ),
        (
            "Default rate is of another time",
            "price_stale",
            stale("utility_rate", "IF(by_utility,utility_year,price_year)"),
        ),
        (
            "Default escalation is of another time",
            "growth_stale",
            stale("escalation", "price_year"),
        ),
    ]


def _discounting() -> list[Line]:
    def rate(spread_bp: str) -> str:
        return when("ok", f"base_rate_used+{spread_bp}/10000")

    defaulted = 'AND(base_rate_text="",base_rate_lookup<>"",effective_date_used<>"")'
    return [
        (
            "Mortgage rate",
            "base_rate_lookup",
            when("NOT(business)", "IF(mortgage_term_used=15,mortgage_15,mortgage_30)"),
            style.PERCENT,
        ),
        (
            "It is stale",
            "rate_stale",
            when(defaulted, "ABS(effective_date_used-mortgage_week)>rate_fresh_days", "FALSE"),
        ),
        ("Least discount rate", "rate_least", rate("spread_min_bp_used"), style.PERCENT),
        (
            "Middle discount rate",
            "rate_middle",
            rate("(spread_min_bp_used+spread_max_bp_used)/2"),
            style.PERCENT,
        ),
        ("Greatest discount rate", "rate_greatest", rate("spread_max_bp_used"), style.PERCENT),
    ]


def _tax() -> list[Line]:
    def credit_rule(column: str) -> str:
        def of(table: str) -> str:
            return f"INDEX({table}_{column},MATCH(effective_date_used,{table}_since,1))"

        firm = f"IF(total_w>=large_system_from,{of('large_credit')},{of('business_credit')})"
        return when("sized", f"IF(business,{firm},{of('home_credit')})")

    def bonus_rule(column: str) -> str:
        found = f"INDEX(bonus_rule_{column},MATCH(effective_date_used,bonus_rule_since,1))"
        return when("AND(sized,business)", found)

    tier = "1+(total_w>=cost_small_under)+(total_w>cost_large_over)"
    return [
        ("Credit on a new system", "new_credit", credit_rule("share"), style.PERCENT),
        ("Its cap ($)", "new_credit_cap", credit_rule("cap"), rules.CAP_FORMAT),
        ("Its rule", "new_credit_note", credit_rule("note")),
        (
            "Default credit",
            "credit_lookup",
            when("sized", "IF(age_years_used>0,0,new_credit)"),
            style.PERCENT,
        ),
        (
            "Its rule",
            "credit_note",
            when("sized", "IF(age_years_used>0,used_system_note,new_credit_note)"),
        ),
        ("Bonus depreciation by date", "bonus_by_date", bonus_rule("share"), style.PERCENT),
        (
            "Default bonus",
            "bonus_depreciation_lookup",
            when("ISNUMBER(bonus_by_date)", "bonus_by_date"),
            style.PERCENT,
        ),
        ("Its rule", "bonus_note", bonus_rule("note")),
        (
            "Cost by size ($/W)",
            "cost_per_watt_lookup",
            when("sized", f"INDEX(cost_tier_per_watt,{tier})"),
        ),
        ("Cost new ($)", "cost_new", when("sized", "total_w*cost_per_watt_used"), style.DOLLARS),
        (
            "Default incentive share",
            "incentive_share_lookup",
            when("sized", "MIN(new_credit,new_credit_cap/cost_new)"),
            style.PERCENT,
        ),
    ]


def _lending() -> list[Line]:
    secure = 'AND(ownership_used="financed-fixture",repossessable_used="no")'
    row = f"IF({secure},{len(lending.TREATMENTS)},MATCH(ownership_used,treatment_ownership,0))"
    return [
        ("Row of the lending rules", "treatment_row", when("readable", row, NO_VALUE)),
        (
            "The value may be counted",
            "value_counts",
            when("readable", 'INDEX(treatment_counts,treatment_row)="yes"', "FALSE"),
        ),
        (
            "Held by a third party",
            "third_party",
            '=OR(ownership_used="lease",ownership_used="ppa")',
        ),
        (
            "There is a buyout",
            "has_buyout",
            when("ok", "buyout_years_used+buyout_dollars>0", "FALSE"),
        ),
        (
            "Added to the value's label",
            "if_owned",
            when("AND(third_party,NOT(has_buyout))", '", if owned"'),
        ),
    ]

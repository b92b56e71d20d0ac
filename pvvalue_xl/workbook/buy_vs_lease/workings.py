"""The Workings sheet: the choice of plan, what is paid on signing, and the implied rates."""

from pvvalue_xl.core import offers
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.formula import capped, when
from pvvalue_xl.inputs.bill_fields import FIELDS, OFFER_LABELS
from pvvalue_xl.inputs.fields.system import KWH_PER_WATT_RANGE
from pvvalue_xl.reference import papers, tax
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.book import Book, Column, Sheet
from pvvalue_xl.workbook.buy_vs_lease.tariff import PLANS
from pvvalue_xl.workbook.rate_search import Search, write_searches

_TRIAL_PERCENTS = (*range(30), *range(30, 100 * offers.MOST_IMPLIED_RATE + 1, 5))
# By offer: the input that offers it, and what is paid on signing.
_OFFERS = {
    "cash": ("gross_cost", "-net_cost"),
    "loan": ("loan_rate", "-loan_cost*down_payment_used"),
    "lease": ("lease_payment", "-lease_upfront_used"),
    "prepaid": ("lease_prepayment", "-lease_prepayment_used"),
    "ppa": ("ppa_rate", "0"),
}


def write(book: Book) -> None:
    sheet = book.sheet("Workings", "Workings", (40, *[16] * 7))
    for label, name, value in (
        ("Least output (kWh a year per W)", "least_kwh_per_watt", KWH_PER_WATT_RANGE[0]),
        ("Most output (kWh a year per W)", "most_kwh_per_watt", KWH_PER_WATT_RANGE[1]),
        ("Month of the inverter", "inverter_month", offers.INVERTER_MONTH),
    ):
        sheet.line(label, name, value, look=style.FIGURE)
    _choices(sheet)
    _offers(sheet)
    _rules(sheet)
    sheet.new_page()
    sheet.heading("The monthly rate at which NPV is what the owner would pay on top")
    searches = [
        Search(
            f"implied_{name}",
            label,
            f"{name}_offered",
            f"{name}_signing-implied_npv_used",
            f"month_{name}",
        )
        for name, label in OFFER_LABELS.items()
    ]
    rates = [offers.monthly_rate(percent / 100) for percent in _TRIAL_PERCENTS]
    write_searches(sheet, searches, rates, halvings=30, rate_format="0.000%")
    sheet.new_page()
    sheet.heading("The monthly rate at which the loan's payments repay only the cash price")
    loan = Search("true_loan", "Loan", "loan_offered", "net_cost+loan_signing", "month_repaid")
    # From just under zero, so that a loan at 0% with no fee lies inside a step.
    write_searches(sheet, [loan], [-0.001, 0.01, 0.1, 1, 100], halvings=40, rate_format="0.000%")


def _choices(sheet: Sheet) -> None:
    sun = 'IF(COUNT(own_generation)>0,0,MATCH(region_used&" "&facing_used,shape_names,0))'
    choice = 'IFERROR(INDEX(outlook_plan,MATCH(scenario_used,outlook_name,0)),"")'
    sheet.heading("Shapes, and the plan after installing")
    sheet.line(
        "Column of the use's shape",
        "load_column",
        when("ok", "MATCH(load_shape_used,shape_names,0)"),
    )
    sheet.line("Column of the output's shape", "sun_column", when("ok", sun))
    sheet.line("Its sum", "sun_total", when("ok", "SUM(hour_sun)"))
    sheet.line("The scenario's choice of plan", "plan_choice", f"={choice}")
    first = sheet.row
    for plan in PLANS:
        grown = f"month_bill_{plan}*(1+price_growth_used)^month_past"
        life = f"SUMPRODUCT({grown}*(month_past<life_years_used))"
        cost = when(f"AND(ok,INDEX(plan_rows,{plan})>0)", f"ROUND({life},6)")
        sheet.line(
            f"Bills over the life, on plan {plan}", f"life_bills_{plan}", cost, style.DOLLARS
        )
    sheet.name_block("life_bills", first, 2)
    best, own = "MATCH(MIN(life_bills),life_bills,0)", "IFERROR(MATCH(1,plan_solar,0),1)"
    sheet.line(
        "The plan",
        "chosen_plan",
        when("ok", f'IF(plan_choice="best",{best},IF(plan_choice="own",{own},1))', "1"),
    )


def _offers(sheet: Sheet) -> None:
    sheet.heading("The offers")
    annuity = "SUMPRODUCT((month_k<=12*loan_years_used)/(1+loan_rate_used/12)^month_k)"
    for label, name, live, formula in (
        (
            "Net cost",
            "net_cost",
            "cash_offered",
            "(gross_cost_used-rebate_used)*(1-credit_used)-state_credit_used",
        ),
        (
            "The same, with the dealer's fee",
            "loan_cost",
            "loan_offered",
            "net_cost+financed_cost_used-gross_cost_used",
        ),
        (
            "Inverter",
            "inverter_cost",
            "ok",
            "IF(12*life_years_used>inverter_month,inverter_per_watt_used*size_w_used,0)",
        ),
        (
            "Loan payment",
            "loan_payment",
            "loan_offered",
            f"loan_cost*(1-down_payment_used)/{annuity}",
        ),
    ):
        sheet.line(label, name, when(live, formula), style.CENTS)
    sheet.headers(("", *OFFER_LABELS.values()))
    for label, key in (
        ("It is offered", "offered"),
        ("Paid on signing", "signing"),
        ("Last month behind", "behind"),
    ):
        sheet.put(1, label)
        for column, (name, (price, signing)) in enumerate(_OFFERS.items(), 2):
            formula = {
                "offered": f'=AND(ok,{price}_text<>"")',
                "signing": when(f"{name}_offered", signing, "0"),
                "behind": f"=SUMPRODUCT(MAX((month_{name}_total<0)*month_k))",
            }[key]
            sheet.put(column, formula, style.WORKING, name=f"{name}_{key}")
        sheet.down()


def _rules(sheet: Sheet) -> None:
    scenarios = papers.BILL_SCENARIOS
    sheet.heading(f"Scenarios: {papers.RAI}")
    figures = [
        Column(
            name,
            FIELDS[name].label,
            [each.figures[name] for each in scenarios.values()],
            entry.cell_format(FIELDS[name]),
        )
        for name in scenarios["baseline"].figures
    ]
    plans = Column("plan", "Plan after installing", [each.plan for each in scenarios.values()])
    sheet.table("outlook", [Column("name", "Scenario", list(scenarios)), plans, *figures], left=2)
    sheet.heading(f"The federal credit for a home, as of {tax.AS_OF} (not tax advice)")
    rules = tax.HOME_CREDIT
    sheet.table(
        "credit_rule",
        [
            Column("note", "Rule", [rule.note for rule in rules]),
            Column(
                "since", "In service from", [to_serial(rule.since) for rule in rules], style.DATE
            ),
            Column("share", "Credit", [rule.share for rule in rules], "0%"),
            Column("cap", "Cap", [rule.cap_dollars for rule in rules], capped(tax.NO_CAP)),
        ],
        left=1,
    )

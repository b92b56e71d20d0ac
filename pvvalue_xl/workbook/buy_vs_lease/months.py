"""The Months sheet: thirty years of bills, and each offer's cash flow."""

from collections.abc import Callable

from pvvalue_xl.core.offers import MONTH, OFFERS
from pvvalue_xl.formula import when
from pvvalue_xl.inputs.bill_fields import OFFER_LABELS
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book, Column
from pvvalue_xl.workbook.buy_vs_lease import hours
from pvvalue_xl.workbook.buy_vs_lease.hours import CHOSEN
from pvvalue_xl.workbook.buy_vs_lease.tariff import PLANS

_MONTHS = MONTH[1:].tolist()
_MONEY = style.dashed("$#,##0.00")


def write(book: Book) -> None:
    columns = [*_bills(), *_flows(), *_tried()]
    sheet = book.sheet(
        "Months", "Month by month, from a January", [12] * len(columns), landscape=True
    )
    sheet.across("Bills are at the first year's prices. What is paid on signing is on Workings.")
    rows = sheet.table("month", columns)
    sheet.cells.freeze_panes = f"C{rows.start}"
    sheet.cells.print_area = "A1:Z40"


def _by_month(
    key: str, header: str, formula: Callable[[int], str], number_format: str = _MONEY
) -> Column:
    return Column(
        key, header, [when("ok", formula((k - 1) % 12 + 1), "0") for k in _MONTHS], number_format
    )


def _column(
    key: str, header: str, formula: str, number_format: str = _MONEY, live: str = "ok"
) -> Column:
    return Column(key, header, when(live, formula, "0"), number_format)


def _bill(key: str, header: str, plan: object, output: str) -> list[Column]:
    def total(month: int) -> str:
        charges = hours.charges(plan, month, output, f"[bought_{key}]")
        return f"{charges}-{hours.credits(plan, month, output)}"

    return [
        _by_month(
            f"bought_{key}",
            f"kWh bought, {header}",
            lambda m: hours.bought_kwh(plan, m, output),
            style.WHOLE,
        ),
        _by_month(f"bill_{key}", f"Bill, {header}", total),
    ]


def _bills() -> list[Column]:
    chosen = f"CHOOSE(chosen_plan,{','.join(f'[bill_{plan}]' for plan in PLANS)})"
    return [
        Column("k", "Month", _MONTHS),
        Column("past", "Years past", [(k - 1) // 12 for k in _MONTHS]),
        _column(
            "output", "Share of new output", "(1-output_loss_used)^(([k]-1)/12)", style.PERCENT
        ),
        _by_month("new_kwh", "Output when new", lambda m: f"SUM(all_made_{m})", style.WHOLE),
        _by_month("without", "Bill without solar", lambda m: f"INDEX(first_without,{m})"),
        *(
            column
            for plan in PLANS
            for column in _bill(str(plan), f"plan {plan}", plan, "[output]")
        ),
        _column("real", "Savings", f"[without]-{chosen}"),
        _column("saved", "Savings as prices grow", "[real]*(1+price_growth_used)^[past]"),
        _column("factor", "Discount factor", "1/(1+discount_rate_used)^([k]/12)", "0.0000"),
    ]


def _flows() -> list[Column]:
    owned = (
        "IF([k]<=12*life_years_used,[saved]-om_share_used*gross_cost_used/12,0)"
        "-IF([k]=inverter_month,inverter_cost,0)"
    )
    rising = "(1+lease_escalation_used)^[past]"
    formulas = {
        "cash": owned,
        "loan": "[cash]-IF([k]<=12*loan_years_used,loan_payment,0)",
        "lease": f"IF([k]<=12*lease_years_used,[saved]-lease_payment_used*{rising},0)",
        "prepaid": "IF([k]<=12*lease_years_used,[saved],0)",
        "ppa": f"IF([k]<=12*lease_years_used,[saved]-ppa_rate_used*{rising}*[new_kwh]*[output],0)",
    }
    return [
        *(
            _column(name, OFFER_LABELS[name], formulas[name], live=f"{name}_offered")
            for name in OFFERS
        ),
        *(
            _column(
                f"{name}_total",
                f"{OFFER_LABELS[name]}, running",
                f"IF([k]=1,{name}_signing,N([^{name}_total]))+[{name}]",
                style.dashed("$#,##0"),
            )
            for name in OFFERS
        ),
    ]


def _tried() -> list[Column]:
    """The savings for the sensitivity's two inputs that change the bill itself."""

    def with_floor(floor: str) -> Callable[[int], str]:
        return lambda m: (
            f"[real]+"
            f"{hours.credits(CHOSEN, m, '[output]', floor)}-{hours.credits(CHOSEN, m, '[output]')}"
        )

    columns = []
    for n in (1, 2):
        columns += [
            _column(
                f"output_{n}",
                f"Output at loss {n}",
                f"(1-tried_output_loss_{n})^(([k]-1)/12)",
                style.PERCENT,
            ),
            *_bill(f"loss_{n}", f"loss {n}", CHOSEN, f"[output_{n}]"),
            _column(f"real_output_loss_{n}", f"Savings at loss {n}", f"[without]-[bill_loss_{n}]"),
            _by_month(
                f"real_export_floor_{n}",
                f"Savings at export rate {n}",
                with_floor(f"tried_export_floor_{n}"),
            ),
        ]
    return columns

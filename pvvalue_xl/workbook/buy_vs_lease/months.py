"""The Months sheet, with thirty years of bills and each offer's cash flow, and the first year's."""

from collections.abc import Callable

from pvvalue_xl.core.bills import DAYS_IN_MONTH, WEEKEND_DAYS
from pvvalue_xl.core.offers import MONTH, OFFERS
from pvvalue_xl.formula import when
from pvvalue_xl.inputs.bill_fields import OFFER_LABELS
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book, Column
from pvvalue_xl.workbook.buy_vs_lease.billing import MONEY, Billing
from pvvalue_xl.workbook.buy_vs_lease.hours import CHOSEN
from pvvalue_xl.workbook.buy_vs_lease.tariff import PLANS

_MONTHS = MONTH[1:].tolist()
_OF_YEAR = [(k - 1) % 12 + 1 for k in _MONTHS]


def write(book: Book) -> None:
    columns = [*_bills(), *_flows(), *_tried()]
    sheet = book.sheet(
        "Months", "Month by month, from a January", [12] * len(columns), landscape=True
    )
    sheet.across("Bills are at the first year's prices. What is paid on signing is on Workings.")
    rows = sheet.table("month", columns)
    sheet.cells.freeze_panes = f"C{rows.start}"
    sheet.cells.print_area = "A1:Z40"


def write_first_year(book: Book) -> None:
    months = range(1, 13)
    columns = [
        Column("month", "Month", months),
        *Billing("before", "without solar", 1, "0").columns(months),
        *Billing("after", "with solar", CHOSEN, "1").columns(months, itemized=True),
    ]
    sheet = book.sheet(
        "First year", "The first year, at full output", [11] * len(columns), landscape=True
    )
    sheet.table("opening", columns)
    sheet.heading("The calendar: a year that starts on a Monday")
    sheet.table(
        "days",
        [
            Column("month", "Month", months),
            Column("in_month", "Days", DAYS_IN_MONTH.tolist()),
            Column("at_weekends", "Of them, at weekends", WEEKEND_DAYS.tolist()),
        ],
    )


def _by_month(
    key: str, header: str, formula: Callable[[int], str], number_format: str = MONEY
) -> Column:
    return Column(
        key, header, [when("ok", formula(month), "0") for month in _OF_YEAR], number_format
    )


def _column(
    key: str, header: str, formula: str, number_format: str = MONEY, live: str = "ok"
) -> Column:
    return Column(key, header, when(live, formula, "0"), number_format)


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
            for column in Billing(str(plan), f"plan {plan}", plan, "[output]").columns(_OF_YEAR)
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
        "loan": "[cash]+[repaid]",
        "lease": f"IF([k]<=12*lease_years_used,[saved]-lease_payment_used*{rising},0)",
        "prepaid": "IF([k]<=12*lease_years_used,[saved],0)",
        "ppa": f"IF([k]<=12*lease_years_used,[saved]-ppa_rate_used*{rising}*[new_kwh]*[output],0)",
    }
    repaid = "IF([k]<=12*loan_years_used,-loan_payment,0)"
    return [
        _column("repaid", "Loan payment", repaid, live="loan_offered"),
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

    columns = []
    for n in (1, 2):
        loss = Billing(f"loss_{n}", f"loss {n}", CHOSEN, f"[output_{n}]")
        floor = Billing(
            f"floor_{n}", f"export rate {n}", CHOSEN, "[output]", f"tried_export_floor_{n}"
        )
        columns += [
            _column(
                f"output_{n}",
                f"Output at loss {n}",
                f"(1-tried_output_loss_{n})^(([k]-1)/12)",
                style.PERCENT,
            ),
            *loss.columns(_OF_YEAR),
            _column(f"real_output_loss_{n}", f"Savings at loss {n}", f"[without]-[bill_loss_{n}]"),
            *floor.columns(_OF_YEAR),
            _column(
                f"real_export_floor_{n}",
                f"Savings at export rate {n}",
                f"[without]-[bill_floor_{n}]",
            ),
        ]
    return columns

"""The Hours sheet: use, output and each plan's prices in the 288 hours of months by hours.

Netting a period is the same as spreading its use and output evenly over its hours, so that is how
a netted plan is held, and one formula then serves every kind of bill.
"""

from collections.abc import Callable
from itertools import product

from openpyxl.utils import get_column_letter

from pvvalue_xl.formula import when
from pvvalue_xl.workbook.book import Book, Column
from pvvalue_xl.workbook.buy_vs_lease.tariff import PLANS, TIERS

CHOSEN = "c"
_SLOTS = list(product(range(1, 13), range(24)))
_PRICES = (*(f"step_{k}" for k in TIERS), *(f"start_{k}" for k in TIERS[1:]), "paid")


def bought_kwh(plan: object, month: int, output: str) -> str:
    """``output`` is the share of new output in that month."""
    net = _net(plan, month, output)
    return f"SUMPRODUCT(({net}>0)*{net})"


def charges(plan: object, month: int, output: str, bought: str) -> str:
    def tier(k: int) -> str:
        above = f"({bought}-start_{k}_{plan}_{month})"
        return f"step_{k}_{plan}_{month}*({above}>0)*{above}"

    net, tiers = _net(plan, month, output), "+".join(map(tier, TIERS[1:]))
    fixed = f"INDEX(plan_fixed,{'chosen_plan' if plan == CHOSEN else plan})"
    return (
        f"{fixed}+SUMPRODUCT(({net}>0)*{net}*(step_1_{plan}_{month}+({tiers})/MAX({bought},1E-9)))"
    )


def credits(plan: object, month: int, output: str, floor: str = "export_floor_used") -> str:
    net, paid = _net(plan, month, output), f"paid_{plan}_{month}"
    return f"SUMPRODUCT(({net}<0)*-{net}*({paid}+({paid}<{floor})*({floor}-{paid})))"


def exported_kwh(month: int) -> str:
    net = _net(CHOSEN, month, "1")
    return f"SUMPRODUCT(({net}<0)*-{net})"


def _net(plan: object, month: int, output: str) -> str:
    return f"(use_{plan}_{month}-made_{plan}_{month}*{output})"


def write(book: Book) -> None:
    columns = [*_profiles(), *(c for plan in PLANS for c in _plan(plan)), *_chosen()]
    sheet = book.sheet(
        "Hours", "Use, output and prices by month and hour", [9] * len(columns), landscape=True
    )
    rows = sheet.table("hour", columns)
    sheet.cells.freeze_panes = f"D{rows.start}"
    sheet.cells.print_area = "A1:S26"
    for (number, column), month in product(enumerate(columns, 1), range(1, 13)):
        letter, top = get_column_letter(number), rows.start + 24 * (month - 1)
        name = f"{column.key}_{month}" if "_" in column.key else f"all_{column.key}_{month}"
        book.name(name, "Hours", f"${letter}${top}:${letter}${top + 23}")


def _each(key: str, header: str, formula: Callable[[int, int], str], live: str = "ok") -> Column:
    return Column(key, header, [when(live, formula(*slot), "0") for slot in _SLOTS], "0.####")


def _profiles() -> list[Column]:
    def use(month: int, hour: int) -> str:
        billed = f"INDEX(monthly_load,{month})*[usual]/SUM(all_usual_{month})"
        yearly = f"IF(COUNT(monthly_load)>0,{billed},annual_load_kwh_used*[usual])"
        return f"IF(COUNT(own_load)>0,own_load_{month - 1}_{hour},{yearly})"

    def sun(month: int, hour: int) -> str:
        return (
            f"IF(sun_column=0,own_generation_{month - 1}_{hour},INDEX(shape_table,[n],sun_column))"
        )

    return [
        Column("n", "Row", range(1, len(_SLOTS) + 1)),
        Column("month", "Month", [month for month, _ in _SLOTS]),
        Column("hour", "Hour", [hour for _, hour in _SLOTS]),
        _each("usual", "Usual share", lambda *_: "INDEX(shape_table,[n],load_column)"),
        _each("use", "Use (kWh)", use),
        _each("sun", "Output's shape", sun),
        _each("made", "Output (kWh)", lambda *_: "annual_kwh_used*[sun]/sun_total"),
    ]


def _plan(p: int) -> list[Column]:
    covers = (
        f"(row_plan={p})*(row_rank=1)"
        "*([month]-row_from_month+12*([month]<row_from_month)<=row_months)"
        "*([hour]-row_from_hour+24*([hour]<row_from_hour)<=row_hours)"
    )
    live = f"AND(ok,[row_{p}]>0)"

    def metered(what: str) -> Callable[[int, int], str]:
        def formula(month: int, _: int) -> str:
            same = f"period_{p}_{month},[period_{p}]"
            spread = f"SUMIF({same},all_{what}_{month})/COUNTIF({same})"
            return f"IF(INDEX(plan_netted,{p}),{spread},[{what}])"

        return formula

    return [
        Column(f"count_{p}", f"Plan {p}: rows", f"=SUMPRODUCT({covers})"),
        Column(f"row_{p}", "The row", f"=SUMPRODUCT({covers}*row_n)"),
        Column(f"period_{p}", "Period", when(live, f"INDEX(row_period,[row_{p}])", "0")),
        _each(f"use_{p}", "Use, metered", metered("use"), live),
        _each(f"made_{p}", "Output, metered", metered("made"), live),
        *(
            Column(
                f"{key}_{p}",
                key.replace("_", " ").title(),
                when(live, f"INDEX(row_{key},[row_{p}])", "0"),
            )
            for key in _PRICES
        ),
    ]


def _chosen() -> list[Column]:
    return [
        Column(
            f"{key}_{CHOSEN}",
            f"Chosen {key.replace('_', ' ')}",
            when("ok", f"CHOOSE(chosen_plan,{','.join(f'[{key}_{p}]' for p in PLANS)})", "0"),
            "0.####",
        )
        for key in ("use", "made", *_PRICES)
    ]

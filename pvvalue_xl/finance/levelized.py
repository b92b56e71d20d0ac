"""Levelized cost of electricity, from typed input."""

from pvvalue_xl.core import depreciation as schedules
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.lcoe import LevelizedCost, levelized_cost, tax_factor
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.answer import Answer, OneOrMany
from pvvalue_xl.inputs.columns import Columns, as_column
from pvvalue_xl.inputs.findings import OnError
from pvvalue_xl.inputs.flows import read_flows
from pvvalue_xl.inputs.lcoe_fields import COST_FIELDS

# Published tables of shares are rounded, so they need not sum to exactly 1.
SHARES_SUM_WITHIN = 0.002


def lcoe_parts(typed: dict[str, object]) -> tuple[Columns, LevelizedCost]:
    columns, shares = _read(typed, "price_per_watt", "capacity_factor", "discount_rate")
    figures = {name: columns[name] for name in COST_FIELDS if name != "depreciation"}
    return columns, levelized_cost(**figures, depreciation_shares=shares)


def tax_factor_answer(typed: dict[str, object]) -> Answer:
    columns, shares = _read(typed, "discount_rate", "tax_rate")
    factor = tax_factor(columns["discount_rate"], columns["tax_rate"], columns["credit"], shares)
    return columns.answer(factor)


def _read(typed: dict[str, object], *required: str) -> tuple[Columns, Floats]:
    shares = _own_shares(typed.get("depreciation"))
    columns = Columns(
        COST_FIELDS, typed | ({} if shares is None else {"depreciation": None}), guess=False
    )
    columns.require(*required)
    if shares is None:
        shares = schedules.table(columns.position("depreciation"), columns.position("life_years"))
    return columns, shares


def are_shares(depreciation: object) -> bool:
    """Numbers are one schedule's shares; names are a schedule for each row."""
    column = as_column("depreciation", depreciation)
    cells = [depreciation] if column is None else column
    given = [cell for cell in cells if cell is not None]
    return bool(given) and not any(isinstance(cell, str) for cell in given)


def _own_shares(depreciation: object) -> Floats | None:
    if not are_shares(depreciation):
        return None
    column = as_column("depreciation", depreciation)
    read = read_flows("depreciation", [0, *([depreciation] if column is None else column)])
    if read.refusals or read.amounts.min() < 0 or abs(read.amounts.sum() - 1) > SHARES_SUM_WITHIN:
        raise InputError(
            f"depreciation is {depreciation!r:.60}. Enter yearly shares, none negative, that sum "
            f"to 100%, or {COST_FIELDS['depreciation'].kind.accepts()}."
        )
    return read.amounts


def lcoe(
    price_per_watt: object,
    capacity_factor: object,
    discount_rate: object,
    life_years: object = None,
    degradation: object = None,
    om_per_watt_year: object = None,
    tax_rate: object = None,
    credit: object = None,
    depreciation: object = None,
    variable_cost: object = None,
    *,
    on_error: OnError = "raise",
) -> OneOrMany:
    """Levelized cost [$/kWh] by Reichelstein and Yorston's method; arguments as PV_LCOE's.

    >>> round(lcoe(2.5, 0.177, 0.08, om_per_watt_year=0.0225, tax_rate=0.4, credit=0.3), 4)
    0.1217
    """
    arguments = locals()
    columns, cost = lcoe_parts({name: arguments[name] for name in COST_FIELDS})
    return columns.answer(cost.total).settle(on_error)

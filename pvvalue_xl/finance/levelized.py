"""Levelized cost of electricity, from typed input."""

from dataclasses import replace
from typing import Any

from pvvalue_xl.core import depreciation as schedules
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.lcoe import levelized_cost
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs import fields, units
from pvvalue_xl.inputs.answer import Answer
from pvvalue_xl.inputs.columns import Columns, as_column
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.findings import OnError
from pvvalue_xl.inputs.flows import read_flows
from pvvalue_xl.inputs.kinds import Number

# Published tables of shares are rounded, so they need not sum to exactly 1.
SHARES_SUM_WITHIN = 0.002

_DECLARED = (
    Field(
        "price_per_watt",
        "Price",
        Number(units.PER_WATT, 0.01, 20),
        "Installed price in dollars per watt DC, such as 2.50.",
    ),
    Field(
        "capacity_factor",
        "Capacity factor",
        Number(units.FRACTION, 0.01, 1),
        "Yearly kWh divided by 8,760 times the kW DC, such as 18%.",
    ),
    Field(
        "discount_rate",
        "Discount rate",
        Number(units.FRACTION, 0, 0.5),
        "Cost of capital, such as 8%.",
    ),
    Field("life_years", "Life", Number(units.YEARS, 1, 100, whole=True), "Years of operation.", 30),
    replace(fields.FIELDS["degradation"], help="Output lost each year, compounding."),
    Field(
        "om_per_watt_year",
        "Yearly O&M",
        Number(units.PER_WATT_YEAR, 0, 1),
        "Fixed operating cost in dollars per watt a year, such as 0.02.",
        0,
    ),
    replace(fields.FIELDS["tax_rate"], help="Income tax rate.", default=0),
    replace(fields.FIELDS["credit"], help="Investment tax credit, as a share of price.", default=0),
    replace(
        fields.FIELDS["depreciation"],
        help=f"{', '.join(schedules.SCHEDULES)}, or a range of yearly shares from year 1.",
    ),
    Field(
        "variable_cost",
        "Variable cost",
        Number(units.PER_KWH, 0, 1.5),
        "Fuel and other costs in dollars per kWh.",
        0,
    ),
)
FIELDS = {field.name: field for field in _DECLARED}


def lcoe_answer(typed: dict[str, Any]) -> Answer:
    own_shares = _own_shares(typed.get("depreciation"))
    if own_shares is not None:
        typed = typed | {"depreciation": None}
    columns = Columns(FIELDS, typed, guess=False)
    columns.require("price_per_watt", "capacity_factor", "discount_rate")
    named = schedules.table(columns.position("depreciation"), columns.position("life_years"))
    cost = levelized_cost(
        **{name: columns[name] for name in FIELDS if name != "depreciation"},
        depreciation_shares=named if own_shares is None else own_shares,
    )
    return columns.answer(cost.total)


def are_shares(depreciation: Any) -> bool:
    """Numbers are one schedule's shares; names are a schedule for each row."""
    column = as_column("depreciation", depreciation)
    cells = [depreciation] if column is None else column
    given = [cell for cell in cells if cell is not None]
    return bool(given) and not any(isinstance(cell, str) for cell in given)


def _own_shares(depreciation: Any) -> Floats | None:
    if not are_shares(depreciation):
        return None
    column = as_column("depreciation", depreciation)
    read = read_flows("depreciation", [0, *([depreciation] if column is None else column)])
    if read.refusals or read.amounts.min() < 0 or abs(read.amounts.sum() - 1) > SHARES_SUM_WITHIN:
        raise InputError(
            f"depreciation is {depreciation!r:.60}. Enter yearly shares, none negative, that sum "
            f"to 100%, or {FIELDS['depreciation'].kind.accepts()}."
        )
    return read.amounts


def lcoe(
    price_per_watt: Any,
    capacity_factor: Any,
    discount_rate: Any,
    life_years: Any = None,
    degradation: Any = None,
    om_per_watt_year: Any = None,
    tax_rate: Any = None,
    credit: Any = None,
    depreciation: Any = None,
    variable_cost: Any = None,
    *,
    on_error: OnError = "raise",
) -> Any:
    """Levelized cost [$/kWh] by Reichelstein and Yorston's method; arguments as PV_LCOE's.

    >>> round(lcoe(2.5, 0.177, 0.08, om_per_watt_year=0.0225, tax_rate=0.4, credit=0.3), 4)
    0.1217
    """
    arguments = locals()
    return lcoe_answer({name: arguments[name] for name in FIELDS}).settle(on_error)

"""Worksheet functions for levelized cost."""

from typing import Any

from pvvalue_xl.finance.levelized import FIELDS, are_shares, lcoe_answer
from pvvalue_xl.functions.ranges import Call, flows_in
from pvvalue_xl.functions.registry import worksheet_function

TOPIC = "Levelized cost"


@worksheet_function(
    TOPIC,
    FIELDS,
    price_per_watt=2.5,
    capacity_factor=0.177,
    discount_rate=0.08,
    om_per_watt_year=0.0225,
    tax_rate=0.4,
    credit=0.3,
)
def PV_LCOE(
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
) -> Any:
    """Levelized cost of electricity in dollars per kWh, with taxes (Reichelstein and Yorston)."""
    arguments = dict(locals())
    # A range of shares is one schedule for every row, and not a column of inputs.
    shares = flows_in(depreciation)
    whole = {"depreciation": shares} if are_shares(shares) else {}
    call = Call(**{name: value for name, value in arguments.items() if name not in whole})
    return call.spill(lcoe_answer(call.fields | whole))

"""Worksheet functions on a range of cash flows."""

from typing import Any

from pvvalue_xl.finance.cash_flow import CELL_RATES, CashFlows
from pvvalue_xl.functions.ranges import Call, flows_in
from pvvalue_xl.functions.registry import worksheet_function
from pvvalue_xl.inputs.field import Field

TOPIC = "Cash flows"
ARGUMENTS: dict[str, Field | str] = {
    **CELL_RATES,
    "cash_flows": "A row or column of amounts, the first at time 0; outlays are negative, and a "
    "blank is a year of zero. A block holds a cash flow in each row.",
}
EXAMPLE_FLOWS = [[-9000], [2400], [2400], [2400], [2400], [2400], [-3000], [2400], [2400]]


@worksheet_function(
    TOPIC, ARGUMENTS, cash_flows=EXAMPLE_FLOWS, finance_rate=0.05, reinvest_rate=0.08
)
def PV_MIRR(cash_flows: Any, finance_rate: Any, reinvest_rate: Any) -> Any:
    """Modified internal rate of return. Unlike MIRR, it counts a blank cell as a year of zero."""
    call = Call(finance_rate=finance_rate, reinvest_rate=reinvest_rate)
    return call.spill(CashFlows(flows_in(cash_flows), CELL_RATES, **call.fields).mirr())


@worksheet_function(TOPIC, ARGUMENTS, cash_flows=EXAMPLE_FLOWS, discount_rate=0.05)
def PV_TNP(cash_flows: Any, discount_rate: Any) -> Any:
    """Time to net positive: the years until cumulative discounted cash turns positive for good."""
    call = Call(discount_rate=discount_rate)
    return call.spill(CashFlows(flows_in(cash_flows), CELL_RATES, **call.fields).tnp())

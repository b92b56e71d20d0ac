"""Worksheet functions on a range of cash flows."""

from pvvalue_xl.finance import ratios
from pvvalue_xl.finance.cash_flow import CELL_RATES, CashFlows
from pvvalue_xl.functions.ranges import Call, Result, flows_in
from pvvalue_xl.functions.registry import worksheet_function
from pvvalue_xl.inputs.field import Field

TOPIC = "Cash flows"
ARGUMENTS: dict[str, Field | str] = {
    **CELL_RATES,
    **ratios.FIELDS,
    "benefits": "A row or column of savings and tax benefits, the first at time 0.",
    "costs": "A row or column of payments and O&M as positive numbers, the first at time 0.",
    "cash_flows": "A row or column of amounts, the first at time 0; outlays are negative, and a "
    "blank is a year of zero. For several cash flows, give a block with one in each row.",
}
EXAMPLE_FLOWS = [[-9000], [2400], [2400], [2400], [2400], [2400], [-3000], [2400], [2400]]


@worksheet_function(
    TOPIC, ARGUMENTS, cash_flows=EXAMPLE_FLOWS, finance_rate=0.05, reinvest_rate=0.08
)
def PV_MIRR(cash_flows: object, finance_rate: object, reinvest_rate: object) -> Result:
    """Modified internal rate of return. Unlike MIRR, it counts a blank cell as a year of zero."""
    call = Call(finance_rate=finance_rate, reinvest_rate=reinvest_rate)
    return call.spill(CashFlows(flows_in(cash_flows), CELL_RATES, **call.typed).mirr())


@worksheet_function(TOPIC, ARGUMENTS, cash_flows=EXAMPLE_FLOWS, discount_rate=0.05)
def PV_TNP(cash_flows: object, discount_rate: object) -> Result:
    """Time to net positive: the years until cumulative discounted cash turns positive for good."""
    call = Call(discount_rate=discount_rate)
    return call.spill(CashFlows(flows_in(cash_flows), CELL_RATES, **call.typed).tnp())


@worksheet_function(TOPIC, ARGUMENTS, rate=0.05, cash_flows=EXAMPLE_FLOWS)
def PV_NPV(rate: object, cash_flows: object) -> Result:
    """Net present value. Unlike NPV, it does not discount the first amount, and it counts a blank
    cell as a year of zero."""
    call = Call(rate=rate)
    return call.spill(CashFlows(flows_in(cash_flows), CELL_RATES, **call.typed).npv())


@worksheet_function(TOPIC, ARGUMENTS, cash_flows=EXAMPLE_FLOWS)
def PV_IRR(cash_flows: object, guess: object = None) -> Result:
    """Internal rate of return. Unlike IRR, it gives an error where there are several positive
    rates, unless a guess chooses one."""
    call = Call(guess=guess)
    return call.spill(CashFlows(flows_in(cash_flows), CELL_RATES, **call.typed).irr())


@worksheet_function(TOPIC, ARGUMENTS, cash_flows=[[-100], [230], [-132]])
def PV_IRR_ALL(cash_flows: object) -> Result:
    """Every rate at which the net present value is zero, ascending, in cells side by side."""
    none = "cash_flows has no rate of return: its NPV is never zero. Report NPV instead."
    return Call().spill_lists(CashFlows(flows_in(cash_flows), CELL_RATES).irr_all(), none)


@worksheet_function(TOPIC, ARGUMENTS, rate=0.05, cash_flows=EXAMPLE_FLOWS)
def PV_PI(rate: object, cash_flows: object, price: object = None) -> Result:
    """Profitability index: net present value divided by the price, so that 0 breaks even."""
    call = Call(rate=rate, price=price)
    return call.spill(CashFlows(flows_in(cash_flows), CELL_RATES, **call.typed).pi())


@worksheet_function(TOPIC, ARGUMENTS, rate=0.05, benefits=[[0, 700, 600]], costs=[[1000, 50, 50]])
def PV_BCR(rate: object, benefits: object, costs: object) -> Result:
    """Benefit-to-cost ratio of present values, so that 1 breaks even."""
    call = Call(rate=rate)
    gained = CashFlows(flows_in(benefits), CELL_RATES, "benefits", **call.typed)
    spent = flows_in(costs)
    if not isinstance(spent[0], list):
        spent = [*spent, None, None]
        spent[1] = 0 if spent[1] in (None, "") else spent[1]  # the price alone is a whole cost
    return call.spill(gained.over_costs(CashFlows(spent, CELL_RATES, "costs", **call.typed)))


@worksheet_function(TOPIC, ARGUMENTS, cash_flows=EXAMPLE_FLOWS, annualized="no")
def PV_ROI(cash_flows: object, annualized: object = None) -> Result:
    """Return on investment: the sum of all amounts, undiscounted, divided by the outlay at
    time 0."""
    call = Call(annualized=annualized)
    return call.spill(CashFlows(flows_in(cash_flows), CELL_RATES, **call.typed).roi())


@worksheet_function(TOPIC, ARGUMENTS, net_cost=14_000, first_savings=1500)
def PV_PAYBACK(net_cost: object, first_savings: object, om_cost: object = None) -> Result:
    """Simple payback in years: the net cost divided by the first year's savings after any O&M."""
    call = Call(**locals())
    return call.spill(ratios.simple_payback(call.typed))


@worksheet_function(TOPIC, ARGUMENTS, cash_flows=EXAMPLE_FLOWS, discount_rate=0.05)
def PV_PAYBACKS(cash_flows: object, discount_rate: object) -> Result:
    """Modified payback: every year in which cumulative discounted cash turns positive, in cells
    side by side. A new inverter can make two."""
    call = Call(discount_rate=discount_rate)
    times = CashFlows(flows_in(cash_flows), CELL_RATES, **call.typed).paybacks()
    return call.spill_lists(times, "At that rate cash_flows never pays back. Report NPV instead.")

"""Worksheet functions for a financed purchase."""

from dataclasses import astuple

from pvvalue_xl.finance import investment
from pvvalue_xl.finance.investment import (
    FinancedPurchase,
    Investment,
    metric_named,
    parameter_named,
)
from pvvalue_xl.functions.ranges import Call, Result, inputs_table, one_cell
from pvvalue_xl.functions.registry import worksheet_function
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.investment_fields import FIELDS, SWEEPS

TOPIC = "Financed purchase"
ARGUMENTS: dict[str, Field | str] = {
    **FIELDS,
    "metric": investment.METRIC,
    "options": "A two-column range of fields and values, such as price_per_kw and 2800. Any that "
    "you leave out come from the 2011 case of Drury's report. Add a zip to use today's output, "
    "utility rate and credit.",
    "target": "The figure to reach. Default: breaking even, which for IRR is the discount rate, "
    "for MIRR the reinvestment rate and for LCOE the utility rate.",
    "parameter": 'The name of the field to change, such as "loan_rate".',
    "value": "The new value of the field that is changed.",
    "values": "A row or column of values to try for that field. Default: a table over its usual "
    "range.",
}
OPTIONS = [["sector", "residential"], ["price_per_kw", 4000], ["utility_rate", 0.15]]
YEAR_HEADERS = [
    *("Year", "kWh", "Savings", "Tax benefits", "Payments", "O&M"),
    *("Cash flow", "Present value", "Cumulative"),
]


def _purchase(options: object) -> FinancedPurchase:
    return FinancedPurchase(Call().with_options(options, FIELDS).typed, guess=False)


@worksheet_function(TOPIC, ARGUMENTS, metric=[["npv"], ["irr"], ["payback"]], options=OPTIONS)
def PV_INVESTMENT(metric: object, options: object = None) -> Result:
    """One metric of a financed purchase, per kW. Inputs not in options come from the 2011 reference
    case of Drury's report, and are not today's figures."""
    purchase, call = _purchase(options), Call(metric=metric)
    return call.spill_each("metric", lambda name: purchase.metric(metric_named(name)))


@worksheet_function(TOPIC, ARGUMENTS, options=OPTIONS)
def PV_CASHFLOWS(options: object = None) -> Result:
    """A financed purchase's table of years, per kW and after tax, under a row of headings. Inputs
    not in options come from the 2011 reference case."""
    return [YEAR_HEADERS, *(list(astuple(y)) for y in Investment(_purchase(options)).years())]


@worksheet_function(TOPIC, ARGUMENTS, options=[["zip", "85004"], ["effective_date", "2026-11-12"]])
def PV_INVESTMENT_INPUTS(options: object = None) -> Result:
    """Each input of a financed purchase, with its source and date, and the flags."""
    result = Investment(_purchase(options))
    return inputs_table(result.inputs().values(), result)


@worksheet_function(TOPIC, ARGUMENTS, owner=[["customer"], ["third-party"]], options=OPTIONS)
def PV_MBS(owner: object = None, options: object = None) -> Result:
    """The customer's monthly bill savings in dollars per kW, whether the customer or a third party
    owns the system. Inputs not in options come from the 2011 reference case."""
    call = Call(owner=owner).with_options(options, FIELDS)
    return call.spill(FinancedPurchase(call.typed, guess=False).metric("mbs"))


@worksheet_function(TOPIC, ARGUMENTS, metric="mirr", target=0.08, options=OPTIONS)
def PV_BREAKEVEN_PRICE(metric: object, target: object = None, options: object = None) -> Result:
    """The price in dollars per kW at which a metric reaches a target. Inputs not in options come
    from the 2011 reference case."""
    name, call = metric_named(one_cell("metric", metric)), Call(target=target)
    return call.spill(_purchase(options).breakeven_price(name, call.typed["target"]))


@worksheet_function(TOPIC, ARGUMENTS, metric="pi", parameter="loan_rate", value=0.03)
def PV_EQUIVALENT_PRICE(
    metric: object, parameter: object, value: object, options: object = None
) -> Result:
    """The change in price, in dollars per kW, that has the same effect on a metric as changing one
    field. Inputs not in options come from the 2011 reference case."""
    name, call = metric_named(one_cell("metric", metric)), Call(value=value)
    changed = parameter_named(one_cell("parameter", parameter))
    return call.spill(_purchase(options).equivalent_change(name, changed, call.required("value")))


@worksheet_function(TOPIC, ARGUMENTS, metric="npv", parameter="price_per_kw")
def PV_SENSITIVITY(
    metric: object, parameter: object, values: object = None, options: object = None
) -> Result:
    """A metric at each value of one field. If you give no values, it gives a table of usual values
    and their results. Inputs not in options come from the 2011 reference case."""
    name, call = metric_named(one_cell("metric", metric)), Call(values=values)
    changed, given = parameter_named(one_cell("parameter", parameter)), call.typed["values"]
    if given not in (None, ""):
        return call.spill(_purchase(options).changed(changed, call.required("values")).metric(name))
    tried = investment.sweep_values(changed, None)
    results = call.spill_rows(_purchase(options).changed(changed, tried).metric(name))
    rows = zip(SWEEPS[changed.field.name], results, strict=True)
    return [[changed.field.name, name], *([x, y] for x, (y,) in rows)]

"""Worksheet functions for levelized cost."""

from dataclasses import astuple

import numpy as np

from pvvalue_xl.errors import InputError
from pvvalue_xl.finance import levelized, ratios
from pvvalue_xl.finance.lcoe_study import LcoeStudy
from pvvalue_xl.functions.ranges import Call, Result, flows_in
from pvvalue_xl.functions.registry import worksheet_function
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.lcoe_fields import SPIDER_CHANGES, STUDY_FIELDS

TOPIC = "Levelized cost"
ARGUMENTS: dict[str, Field | str] = {
    **STUDY_FIELDS,
    **ratios.FIELDS,
    "options": "A two-column range of fields and values: PV_LCOE's arguments, tracker, or a "
    "scenario such as commercial-silicon, which supplies Reichelstein and Yorston's 2011 figures.",
    "capacity_gw": "The world's capacity at the end of each year. Default: Reichelstein and "
    "Yorston's 2011 forecast, from 63 GW to 330 GW.",
}
EXAMPLE: dict[str, object] = {
    "price_per_watt": 2.5,
    "capacity_factor": 0.177,
    "discount_rate": 0.08,
    "om_per_watt_year": 0.0225,
    "tax_rate": 0.4,
    "credit": 0.3,
}


def _call(**arguments: object) -> tuple[Call, dict[str, object]]:
    # A range of shares is one schedule for every row, and not a column of inputs.
    shares = flows_in(arguments["depreciation"])
    whole = {"depreciation": shares} if levelized.are_shares(shares) else {}
    call = Call(**{name: value for name, value in arguments.items() if name not in whole})
    return call, call.typed | whole


def _study(options: object) -> LcoeStudy:
    return LcoeStudy(Call().with_options(options, STUDY_FIELDS).typed, guess=False)


def _path(capacity_gw: object) -> object:
    return Call(capacity_gw=capacity_gw).typed["capacity_gw"] or None


@worksheet_function(TOPIC, ARGUMENTS, **EXAMPLE)
def PV_LCOE(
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
) -> Result:
    """Levelized cost of electricity in dollars per kWh, with taxes (Reichelstein and Yorston)."""
    call, typed = _call(**locals())
    columns, cost = levelized.lcoe_parts(typed)
    return call.spill(columns.answer(cost.total))


@worksheet_function(TOPIC, ARGUMENTS, **EXAMPLE)
def PV_LCOE_PARTS(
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
) -> Result:
    """Four cells: the variable, fixed and capacity costs in dollars per kWh (w, f and c), and the
    tax factor. LCOE is w + f + c times the factor."""
    call, typed = _call(**locals())
    columns, cost = levelized.lcoe_parts(typed)
    return call.spill(columns.answer(np.stack(astuple(cost), axis=1)))


@worksheet_function(TOPIC, ARGUMENTS, discount_rate=0.08, tax_rate=0.4, depreciation="db20")
def PV_TAX_FACTOR(
    discount_rate: object,
    tax_rate: object,
    credit: object = None,
    depreciation: object = None,
    life_years: object = None,
) -> Result:
    """The factor by which income tax, the credit and depreciation change the cost of capacity."""
    call, typed = _call(**locals())
    return call.spill(levelized.tax_factor_answer(typed))


@worksheet_function(TOPIC, ARGUMENTS, start_price=1.35, start_capacity=63, capacity=330)
def PV_LEARNING_PRICE(
    start_price: object, start_capacity: object, capacity: object, learning_factor: object = None
) -> Result:
    """A price on a learning curve: it falls by the same share each time that capacity doubles."""
    call = Call(**locals())
    return call.spill(ratios.learning_price(call.typed))


@worksheet_function(TOPIC, ARGUMENTS, options=[["scenario", "commercial-silicon"]])
def PV_LCOE_SPIDER(options: object) -> Result:
    """The table behind a spider chart: LCOE with each of five inputs changed by up to half."""
    lines = _study(options).spider().items()
    rows = ([name, *("" if c is None else c for c in costs.values())] for name, costs in lines)
    return [["Changed by", *SPIDER_CHANGES], *rows]


@worksheet_function(TOPIC, ARGUMENTS, options=[["scenario", "utility-silicon"], ["tracker", "yes"]])
def PV_LCOE_PROJECTION(options: object, capacity_gw: object = None) -> Result:
    """A table of prices and LCOE by year, as modules follow their learning curve."""
    years = _study(options).projection(_path(capacity_gw))
    return [
        ["Year", "World GW", "Module $/W", "Rest $/W", "LCOE"],
        *(list(astuple(y)) for y in years),
    ]


@worksheet_function(TOPIC, ARGUMENTS, options=[["scenario", "utility-silicon"]])
def PV_GRID_PARITY(options: object, capacity_gw: object = None) -> Result:
    """The first year of the projection in which LCOE is at or below parity_rate."""
    year = _study(options).parity_year(_path(capacity_gw))
    if year is None:
        raise InputError("No projected year reaches parity_rate. Give more years of capacity_gw.")
    return year

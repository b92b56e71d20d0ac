"""Worksheet functions for the income value."""

from typing import Any

from pvvalue_xl.appraisal import valuation
from pvvalue_xl.functions.ranges import Call
from pvvalue_xl.functions.registry import worksheet_function
from pvvalue_xl.inputs.answer import Answer
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import FIELDS

TOPIC = "Appraisal"
ARGUMENTS: dict[str, Field | str] = {
    **FIELDS,
    "options": "A two-column range of other fields and their values, such as derate and 0.82.",
}
EXAMPLE = {
    "zip": "85004",
    "size_w": 7600,
    "age_years": 4,
    "tilt": "4/12",
    "azimuth": "S",
    "options": [["base_rate", 0.07], ["ownership", "owned"]],
}


@worksheet_function(TOPIC, ARGUMENTS, **EXAMPLE)
def PV_APPRAISE(
    zip: Any,
    size_w: Any,
    age_years: Any = None,
    tilt: Any = None,
    azimuth: Any = None,
    options: Any = None,
) -> Any:
    """The average value of a solar system in dollars, by the income approach."""
    call = Call(zip=zip, size_w=size_w, age_years=age_years, tilt=tilt, azimuth=azimuth)
    valued = valuation.value(call.with_options(options, FIELDS).fields, guess=False)
    fields = valued.fields
    return call.spill(Answer(valued.results["value_average"], fields.findings, fields.single))

"""One step of an appraisal on its own, which asks only for the fields that this step needs."""

from typing import Any

import numpy as np

from pvvalue_xl.appraisal import defaults
from pvvalue_xl.appraisal.purchase import cost_values
from pvvalue_xl.core import lending
from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.inputs import units
from pvvalue_xl.inputs.answer import Answer
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.inputs.kinds import Number, Pitch
from pvvalue_xl.reference import current

_OWN = (
    Field("pitch", "Pitch", Pitch(), 'A roof pitch in quotes, such as "6/12", or its rise: 6.'),
    Field(
        "years",
        "Years",
        Number(units.YEARS, 0, 100),
        "Years to look back, as many as the warranty has left. At least five are used, and at "
        "most all on record.",
    ),
    Field("term", "Term", FIELDS["mortgage_term"].kind, "30 or 15 years.", 30),
    Field("value", "Value", Number(units.DOLLARS, 0, 1e12), "The system's value in dollars."),
)
LOOKUP_FIELDS = FIELDS | {field.name: field for field in _OWN}


def _read(typed: dict[str, Any], *required: str) -> Columns:
    fields = Columns(LOOKUP_FIELDS, typed, guess=False)
    fields.require(*required)
    return fields


def _local(fields: Columns, place: Ints, values: Floats, what: str) -> Answer:
    fields.findings.check(
        np.isnan(values),
        lambda row: (
            f"zip is {fields.show('zip', row)} ({current().places.name(place[row])}). The tables "
            f"have no {what} for it. Use a figure of your own."
        ),
    )
    return fields.answer(values)


def annual_kwh(typed: dict[str, Any]) -> Answer:
    fields = _read(typed, "zip", "size_w")
    fields.findings.check(
        fields.entered("annual_kwh"),
        lambda row: (
            f"annual_kwh is {fields.show('annual_kwh', row)}, but that is what is being "
            "estimated. Leave it out."
        ),
    )
    place = defaults.locate(fields, current())
    _, kwh = defaults.estimate_output(fields, current(), place)
    return _local(fields, place, np.where(kwh > 0, kwh, np.nan), "weather")


def tilt_and_orientation_factor(typed: dict[str, Any]) -> Answer:
    fields, reference = _read(typed, "zip", "tilt", "azimuth"), current()
    place = defaults.locate(fields, reference)
    angles = np.nan_to_num(fields["tilt"]), fields["azimuth"]
    own = reference.sun.annual_yield(reference.places, place, np.zeros_like(place), *angles)
    best = reference.sun.best_fixed(reference.places, place)[0]
    # The best is sought in whole degrees, so a roof between two of them can pass it by a hair.
    return _local(fields, place, np.minimum(1, own / np.where(best > 0, best, np.nan)), "weather")


def tilt_of_pitch(typed: dict[str, Any]) -> Answer:
    fields = _read(typed, "pitch")
    return fields.answer(fields["pitch"])


def utility_rate(typed: dict[str, Any]) -> Answer:
    fields, reference = _read(typed, "zip"), current()
    place = defaults.locate(fields, reference)
    state = defaults.find_state_price(fields, reference, place)
    return _local(fields, place, reference.states.rate(state), "prices")


def escalation(typed: dict[str, Any]) -> Answer:
    fields, reference = _read(typed, "zip", "years"), current()
    place = defaults.locate(fields, reference)
    state = defaults.find_state_price(fields, reference, place)
    growth = reference.states.escalation(state, np.nan_to_num(fields["years"]))
    return _local(fields, place, growth, "prices")


def mortgage_rate(typed: dict[str, Any]) -> Answer:
    fields = _read(typed)
    return fields.answer(current().mortgage.rate(-1, fields.chose("term", 15)))


def lendable_value(typed: dict[str, Any]) -> Answer:
    fields = _read(typed, "value")
    treatment = lending.treatment_index(fields.position("ownership"), fields.no("repossessable"))
    return fields.answer(lending.lendable_value(fields["value"], treatment))


def cost_value(typed: dict[str, Any]) -> Answer:
    fields = _read(typed, "size_w")
    size_w, _ = defaults.estimate_output(fields, current(), defaults.locate(fields, current()))
    return fields.answer(cost_values(fields, size_w, defaults.fill_age(fields))[0])

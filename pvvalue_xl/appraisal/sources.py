"""Where each figure of one appraisal came from, and as of when."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pvvalue_xl.appraisal.defaults import Subjects
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import (
    ARRAY_FIELDS,
    ARRAY_SUFFIXES,
    ASSUMED,
    FIELDS,
    MANUAL,
    MANUAL_DATE,
)
from pvvalue_xl.inputs.fields import GROUPS as FIELD_GROUPS
from pvvalue_xl.reference import Reference, mortgage, papers, prices, sun

ENTERED = "entered"
LATITUDE = "the ZIP code's latitude (GeoNames)"

# By field: where a looked-up default came from and as of when, or None if it has no bearing.
Sources = dict[str, tuple[str, str] | None]

_DATES = dict.fromkeys((papers.DRURY, papers.REICHELSTEIN, papers.RAI), papers.YEAR) | {
    MANUAL: MANUAL_DATE
}


@dataclass(frozen=True)
class InputUsed:
    """One input of an appraisal. ``as_of`` is a date or year; for an entry, the effective date."""

    name: str
    label: str
    value: Any
    text: str
    source: str
    as_of: str

    def record(self) -> dict[str, Any]:
        name = self.name
        return {name: self.value, f"{name}_source": self.source, f"{name}_as_of": self.as_of}


def listed_inputs(fields: Columns, row: int, looked_up: Sources) -> list[InputUsed]:
    """For a calculation other than the appraisal."""
    listed = []
    for name, field in fields.declared.items():
        fixed = field.default_source or ASSUMED, _DATES.get(field.default_source, "")
        source = (ENTERED, "") if fields.entered(name)[row] else looked_up.get(name, fixed)
        if source and not fields.is_blank(name, row):
            value = field.kind.export(fields[name][row])
            listed.append(InputUsed(name, field.label, value, fields.show(name, row), *source))
    return listed


def inputs_used(subjects: Subjects, row: int) -> list[InputUsed]:
    """Every field that was entered, and every default that bears on the value."""
    fields = subjects.fields
    idle = _idle_defaults(subjects, row)
    return [
        InputUsed(
            name,
            field.label,
            field.kind.export(fields[name][row]),
            _text(subjects, name, row),
            *_source(subjects, name, row),
        )
        for name, field in FIELDS.items()
        if fields.entered(name)[row] or not (name in idle or fields.is_blank(name, row))
    ]


def table_sources(reference: Reference, *, live: bool) -> list[tuple[str, str]]:
    """Where the defaults of a whole portfolio come from."""
    output = "NREL PVWatts v8 service (live)" if live else f"{sun.SOURCE}; {reference.sun.built}"
    return [
        ("Output, if not given", output),
        (
            "Prices, if not given",
            f"{prices.STATE_SOURCE}; states to {reference.states.latest_year}, utilities "
            f"{reference.utilities.year}",
        ),
        ("Base rate, if not given", f"{mortgage.SOURCE}; to {reference.mortgage.week}"),
        ("Method", f"the income approach of the {MANUAL}; {MANUAL_DATE}"),
    ]


def _idle_defaults(subjects: Subjects, row: int) -> set[str]:
    fields = subjects.fields
    own_output = fields.entered("annual_kwh")[row]
    idle = {field.name for field in FIELD_GROUPS["Purchase"]}
    for suffix in ARRAY_SUFFIXES:
        if own_output or not fields.entered(f"size_w{suffix}")[row]:
            idle |= {name + suffix for name in ARRAY_FIELDS}
        elif fields.chose(f"array_type{suffix}", "2-axis")[row]:
            idle |= {f"tilt{suffix}", f"azimuth{suffix}"}
    when = {
        "derate": own_output,
        "mortgage_term": fields.entered("base_rate")[row],
        "microinverters": fields.entered("om_per_watt")[row],
        "degradation_included": fields["age_years"][row] == 0,
        "export_rate": fields["export_share"][row] == 0,
        "buyout_years": fields.is_blank("buyout_price", row),
    }
    return idle | {name for name, is_idle in when.items() if is_idle}


def _text(subjects: Subjects, name: str, row: int) -> str:
    text = subjects.fields.show(name, row)
    if name == "zip":
        return f"{text} ({subjects.reference.places.name(subjects.place[row])})"
    return text


def _source(subjects: Subjects, name: str, row: int) -> tuple[str, str]:
    fields, reference = subjects.fields, subjects.reference
    effective_date = fields.show("effective_date", row)
    if name == "age_years" and fields.entered("install_date")[row]:
        return "from the install date", effective_date
    if fields.entered(name)[row]:
        return ENTERED, effective_date
    match name.rstrip("_234"):
        case "effective_date":
            return "today", effective_date
        case "tilt":
            return LATITUDE, reference.sun.built
        case "annual_kwh" if row in subjects.live:
            return subjects.live[row].source, subjects.live[row].as_of
        case "annual_kwh":
            return output_source(reference, subjects.place[row])
        case "om_per_watt":
            return f"{MANUAL}, by size and inverter type", MANUAL_DATE
        case "utility_rate" | "escalation":
            return _price_source(subjects, name, row)
        case "base_rate":
            term = fields.show("mortgage_term", row)
            week = reference.mortgage.weeks[subjects.mortgage_week[row]]
            return f"{mortgage.SOURCE}, {term}-year fixed", week.isoformat()
    source = FIELDS[name].default_source
    return source, MANUAL_DATE if source == MANUAL else effective_date


def output_source(reference: Reference, place: int) -> tuple[str, str]:
    places = reference.places
    station = reference.sun.station_names[places.stations[place, 0]]
    correction = "corrected" if places.corrected[place] else "not corrected"
    return (
        f"{sun.SOURCE}, nearest station {station} ({places.nearest_km[place]} km), "
        f"{correction} by satellite"
    ), reference.sun.built


def state_price_source(
    reference: Reference, place: int, price_row: int, sector: str
) -> tuple[str, str]:
    price = reference.states.at(price_row)
    as_of = f"{price.year} (preliminary)" if price.preliminary else str(price.year)
    return f"{prices.STATE_SOURCE}, {reference.places.state_of(place)} {sector} average", as_of


def _price_source(subjects: Subjects, name: str, row: int) -> tuple[str, str]:
    fields, reference = subjects.fields, subjects.reference
    state = reference.places.state_of(subjects.place[row])
    sector = fields.show("property_type", row)
    if name == "utility_rate" and not np.isnan(subjects.utility_average[row]):
        utility = reference.utilities.find(state, fields["utility"][row])
        return f"{prices.UTILITY_SOURCE}, {utility} {sector} average", str(reference.utilities.year)
    price = reference.states.at(subjects.state_price[row])
    average, as_of = state_price_source(
        reference, subjects.place[row], subjects.state_price[row], sector
    )
    if name == "utility_rate":
        return average, as_of
    window = reference.states.window_years(subjects.state_price[row], subjects.remaining_years[row])
    years = f"{price.year - window} to {price.year}"
    return f"{prices.STATE_SOURCE}, growth of the {state} {sector} price, {years}", as_of

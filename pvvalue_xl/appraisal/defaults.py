"""From checked fields to complete ones: look up what was left blank, and refuse what conflicts."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.core import income, orientation
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import to_serial, years_of
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import ARRAY_FIELDS, ARRAY_SUFFIXES, KWH_PER_WATT_RANGE
from pvvalue_xl.reference import Reference
from pvvalue_xl.reference.places import Places

DAYS_A_YEAR = 365.25
# An age is often typed in whole years, so it may differ this much from the install date's.
AGE_AGREES_WITHIN_YEARS = 1


@dataclass(frozen=True)
class LiveFigure:
    """Output from elsewhere than our table."""

    kwh_by_array: tuple[float, ...]
    source: str
    as_of: str


# Given the fields, the places, each row's place and the rows wanted. It refuses those it cannot do.
Estimator = Callable[[Columns, Places, Ints, Ints], dict[int, LiveFigure]]


@dataclass(frozen=True)
class Subjects:
    """The systems being valued: their fields, and what was learned in completing them."""

    fields: Columns
    reference: Reference
    place: Ints
    state_price: Ints
    total_size_w: Floats
    remaining_years: Floats
    estimated_kwh: Floats  # 0 where there is no weather
    utility_average: Floats  # NaN where no listed utility sets the price
    mortgage_week: Ints
    live: dict[int, LiveFigure]  # by row


def complete(fields: Columns, reference: Reference, estimator: Estimator | None) -> Subjects:
    fields.require("size_w")
    place = locate(fields, reference)
    remaining_years = fill_age(fields)
    state_price = find_state_price(fields, reference, place)
    size_w, estimated_kwh = estimate_output(fields, reference, place)
    utility_average = _utility_average(fields, reference, place)

    fields.fill("annual_kwh", np.where(estimated_kwh > 0, estimated_kwh, np.nan))
    state_rate = reference.states.rate(state_price)
    fields.fill("utility_rate", np.where(np.isnan(utility_average), state_rate, utility_average))
    fields.fill("escalation", reference.states.escalation(state_price, remaining_years))
    week = reference.mortgage.find(fields["effective_date"])
    fields.fill("base_rate", reference.mortgage.rate(week, fields.chose("mortgage_term", 15)))
    fields.fill("om_per_watt", income.default_om_per_watt(size_w, fields.yes("microinverters")))

    sound = ~fields.findings.failed
    require_local(fields, reference, place, "annual_kwh", "utility_rate", "escalation")
    _refuse_conflicts(fields, size_w, sound)
    live = {}
    if estimator:
        wanted = np.flatnonzero(~fields.findings.failed & ~fields.entered("annual_kwh"))
        live = estimator(fields, reference.places, place, wanted)
        kwh = fields["annual_kwh"].copy()
        kwh[list(live)] = [sum(figure.kwh_by_array) for figure in live.values()]
        fields.replace("annual_kwh", kwh)
    return Subjects(
        fields,
        reference,
        place,
        state_price,
        size_w,
        remaining_years,
        estimated_kwh,
        utility_average,
        week,
        live,
    )


def locate(fields: Columns, reference: Reference) -> Ints:
    place = reference.places.find(fields["zip"])
    fields.findings.refuse(
        fields.entered("zip") & (place == 0),
        lambda row: (
            f"zip is {fields.show('zip', row)}. There is no such ZIP code in the table. "
            "Check it; if it is new, use a neighboring one."
        ),
    )
    return place


def find_state_price(fields: Columns, reference: Reference, place: Ints) -> Ints:
    """Of the effective date's year, where the history is at hand."""
    years = years_of(fields.entered_or("effective_date", to_serial(fields.today)))
    sector = fields.position("property_type")
    return reference.states.find(reference.places.state[place], sector, years)


def estimate_output(fields: Columns, reference: Reference, place: Ints) -> tuple[Floats, Floats]:
    """The total size [W] and output when new [kWh a year] of each system's arrays."""
    places = reference.places
    latitude_deg = np.where(places.has_sun(place), places.latitude_deg(place), np.nan)
    total_w, total_kwh = np.zeros((2, fields.rows))
    for suffix in ARRAY_SUFFIXES:
        size, tilt, azimuth, array_type, access = (name + suffix for name in ARRAY_FIELDS)
        for name in (tilt, azimuth, array_type, access):
            refuse_without(fields, name, size)
        present = fields.entered(size)
        if not present.any():
            continue
        fields.fill(tilt, np.where(present, latitude_deg, np.nan))
        rows = slice(None) if present.all() else np.flatnonzero(present)
        kwh_per_kw = reference.sun.annual_yield(
            places,
            place[rows],
            fields.position(array_type)[rows],
            np.nan_to_num(fields[tilt][rows]),
            fields[azimuth][rows],
        )
        total_w[rows] += fields[size][rows]
        total_kwh[rows] += orientation.annual_kwh(
            fields[size][rows], kwh_per_kw, fields["derate"][rows], fields[access][rows]
        )
    return total_w, total_kwh


def require_local(fields: Columns, reference: Reference, place: Ints, *names: str) -> None:
    """Refuse rows where the tables had nothing for these fields, naming all that are needed."""

    def message(row: int) -> str:
        *others, last = (name for name in names if fields.is_blank(name, row))
        needed = f"{', '.join(others)} and {last}" if others else last
        if not place[row]:
            return f"zip is missing. Enter a five-digit ZIP code, or else {needed}."
        where = f"{fields.show('zip', row)} ({reference.places.name(place[row])})"
        return f"zip is {where}. The tables have no data for it. Enter {needed}."

    fields.findings.check(np.any([np.isnan(fields[name]) for name in names], axis=0), message)


def refuse_without(fields: Columns, name: str, needed: str) -> None:
    if fields.entered(name).any():
        fields.findings.check(
            fields.entered(name) & ~fields.entered(needed),
            lambda row: (
                f"{name} is {fields.show(name, row)}, but {needed} is missing. "
                f"Enter {needed}, or clear {name}."
            ),
        )


def fill_age(fields: Columns) -> Floats:
    """Settle the effective date and the age, and give the years of warranty that are left."""
    fields.fill("effective_date", to_serial(fields.today))
    if fields.entered("install_date").any():
        _age_from_install_date(fields)
    return np.asarray(fields["warranty_years"] - fields["age_years"])


def _age_from_install_date(fields: Columns) -> None:
    dated = fields.entered("install_date")
    age = (fields["effective_date"] - fields["install_date"]) / DAYS_A_YEAR
    oldest = fields.declared["age_years"].kind

    def dates(row: int) -> str:
        return (
            f"install_date is {fields.show('install_date', row)}, and effective_date is "
            f"{fields.show('effective_date', row)}."
        )

    fields.findings.check(
        dated & ~oldest.plain(age),
        lambda row: (
            f"{dates(row)} The age must be {oldest.accepts()}. Correct the date; for a "
            "system not yet built, leave install_date blank."
        ),
    )
    fields.findings.check(
        fields.entered("age_years") & (abs(age - fields["age_years"]) > AGE_AGREES_WITHIN_YEARS),
        lambda row: (
            f"{dates(row)} That is {age[row]:.1f} years, but age_years is "
            f"{quote(fields['age_years'][row])}. Enter only one of age_years and install_date."
        ),
    )
    fields.replace("age_years", np.where(dated & oldest.plain(age), age, fields["age_years"]))


def _utility_average(fields: Columns, reference: Reference, place: Ints) -> Floats:
    """With a rate entered, the utility is only recorded, so it need not be a listed one."""
    average = np.full(fields.rows, np.nan)
    rows = np.flatnonzero(fields.entered("utility") & ~fields.entered("utility_rate") & (place > 0))
    states = reference.places.state[place[rows]].astype(str).tolist()
    keys = list(zip(states, fields["utility"][rows].tolist(), strict=True))
    utilities = reference.utilities
    rates, refusals = {}, {}
    for state, typed in set(keys):
        if name := utilities.find(state, typed):
            rates[state, typed] = utilities.by_state[state][name]
            continue
        similar = " or ".join(map(repr, utilities.suggest(state, typed)))
        refusals[state, typed] = (
            f"utility is {quote(typed)}. No utility of that name is listed in {state}. "
            + (f"Did you mean {similar}? " if similar else "")
            + f"Enter a name from 'pvvalue utilities {state}', or enter utility_rate from a bill."
        )
    messages: dict[int, str] = {}
    for row, key, sector in zip(rows, keys, fields.position("property_type")[rows], strict=True):
        if key in rates:
            average[row] = rates[key][sector] or np.nan
        else:
            messages[int(row)] = refusals[key]
    fields.findings.refuse_rows(
        {r: m for r, m in messages.items() if not fields.findings.failed[r]}
    )
    return average


def refuse_impossible_output(fields: Columns, size_w: Floats, sound: Mask) -> None:
    least, most = (np.round(size_w * per_watt, 6) for per_watt in KWH_PER_WATT_RANGE)
    kwh = fields["annual_kwh"]
    fields.findings.refuse(
        sound & fields.entered("annual_kwh") & ((kwh < least) | (kwh > most)),
        lambda row: (
            f"annual_kwh is {quote(kwh[row])}. That is "
            f"{'more' if kwh[row] > most[row] else 'less'} than a system of {size_w[row]:,.0f} W "
            f"makes. Enter {least[row]:,.0f} to {most[row]:,.0f} kWh a year, or correct size_w."
        ),
    )


def _refuse_conflicts(fields: Columns, size_w: Floats, sound: Mask) -> None:
    def refuse(where: Mask, name: str, fix: str) -> None:
        fields.findings.refuse(
            sound & where, lambda row: f"{name} is {fields.show(name, row)}. {fix}"
        )

    refuse_impossible_output(fields, size_w, sound)
    refuse(
        fields.chose("property_type", "commercial") & ~fields.entered("base_rate"),
        "property_type",
        "Commercial property has no default rate. Enter base_rate, the buyer's cost of capital, "
        "such as 8%.",
    )
    refuse(
        fields["spread_min_bp"] > fields["spread_max_bp"],
        "spread_min_bp",
        "That is above spread_max_bp. Lower it, or raise spread_max_bp.",
    )
    refuse(
        (fields["buyout_years"] > 0) & ~fields.entered("buyout_price"),
        "buyout_years",
        "A buyout needs its price. Enter buyout_price, or 0 if it is free.",
    )

"""An appraisal workbook, made anew."""

from dataclasses import replace
from typing import Any

import numpy as np

from pvvalue_xl import clock
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.inputs.units import DOLLARS
from pvvalue_xl.reference import current
from pvvalue_xl.regenerate.saved import Renewed, Saved
from pvvalue_xl.workbook import appraisal
from pvvalue_xl.workbook.appraisal import rules, tables
from pvvalue_xl.workbook.appraisal.layout import FORMAT_VERSION, OVERRIDES
from pvvalue_xl.workbook.package import as_number

_COMPARED = (
    "effective_date",
    "age_years",
    "annual_kwh",
    "utility_rate",
    "escalation",
    "base_rate",
    "credit",
)
_RESULTS = (
    "value_average",
    "master_check",
    "purchase_npv",
    *(f"{name}_used" for name in _COMPARED),
)


def renew(saved: Saved, refresh: bool) -> Renewed:
    skeleton = appraisal.skeleton()
    layout = saved.layout(FORMAT_VERSION, skeleton)
    typed = saved.inputs(layout.inputs)
    saved.note_edits(layout, skipped=tables.TITLES)
    if not typed:
        return Renewed(appraisal.blank_template(current()), changes=["nothing was filled in"])
    changes = []
    if "effective_date" not in typed:
        shown = saved.value("effective_date_used")
        typed["effective_date"] = shown if _is_date(shown) else to_serial(clock.today())
        changes.append("the effective date was blank, and is now written in")
    live = {name: value for name in rules.LIVE if (value := saved.value(name)) is not None}

    content = skeleton.fill(*_as_it_was(saved, typed | live, changes))
    old = new = skeleton.read(content, _RESULTS)
    if refresh:
        content = skeleton.fill(*_as_of_today(typed | live, changes))
        new = skeleton.read(content, _RESULTS)
        changes += _differences(old, new)
        if kept := [name for name in (*OVERRIDES, "concluded_value") if name in typed]:
            changes.append(f"kept as entered, so check that they still hold: {', '.join(kept)}")
    shown = saved.value("value_average")
    problem = "" if isinstance(new["value_average"], float) else str(new["master_check"])
    old_value = old["value_average"] if shown is None else shown
    return Renewed(content, old_value, new["value_average"], changes, problem)


def _as_it_was(saved: Saved, typed: dict[str, Any], changes: list[str]) -> appraisal.Filling:
    """With the rows of the old workbook's own tables."""
    zip_code = _zip_code(typed)
    versions = {name: saved.value(name) for name in rules.VERSIONS}
    own_rows = {t: [list(map(as_number, row)) for row in saved.rows(t)] for t in tables.TITLES}
    rows = tables.narrowed(own_rows, zip_code)
    if zip_code is not None and not rows["ZIPs"]:
        changes.append("it had no tables for its ZIP code, so today's are used")
        values, rows = _with_tables_of_today(typed)
        return values | {n: v for n, v in versions.items() if n.startswith("mortgage")}, rows
    if versions["only_zip"] is None:
        changes.append("it now carries the tables of its own ZIP code only")
    only = {"only_zip": "none" if zip_code is None else f"{zip_code:05d}"}
    return typed | rules.values(current()) | versions | only, rows


def _as_of_today(typed: dict[str, Any], changes: list[str]) -> appraisal.Filling:
    today, then = to_serial(clock.today()), typed["effective_date"]
    if not _is_date(then):
        raise InputError(
            f"effective_date is {quote(then)}, so the time since then is not known. Type it again "
            "as a date."
        )
    years = (today - int(then)) / Age.days_a_year
    moved = {"effective_date": today}
    # An age was true at the old date. An install date needs no help.
    age = typed.get("age_years", None if "install_date" in typed else 0)
    if years and isinstance(age, int | float):
        moved["age_years"] = round(max(0, age + years), 4)
    buyout = typed.get("buyout_years")
    if years >= 1 and isinstance(buyout, int | float) and buyout > 0:
        moved["buyout_years"] = max(0, buyout - int(years))
        changes.append(f"buyout_years {buyout:g} to {moved['buyout_years']:g}")
    return _with_tables_of_today(typed | moved)


def _with_tables_of_today(typed: dict[str, Any]) -> appraisal.Filling:
    reference, zip_code = current(), _zip_code(typed)
    week = reference.mortgage.find(np.array([to_serial(clock.today())]))
    reference = replace(reference, mortgage=reference.mortgage.only(week[0]))
    place = reference.places.find(np.array([zip_code or 0.0]))[0]
    only = {"only_zip": f"{zip_code:05d}" if place else "none"}
    return typed | rules.values(reference) | only, tables.rows_for(reference, int(place))


def _zip_code(typed: dict[str, Any]) -> int | None:
    read = Columns(FIELDS, {"zip": typed.get("zip")})
    return int(read["zip"][0]) if read.entered("zip")[0] else None


def _is_date(value: Any) -> bool:
    return isinstance(value, int | float) and bool(
        FIELDS["effective_date"].kind.plain(np.floor([value]))[0]
    )


def _differences(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    def shown(name: str, figures: dict[str, Any]) -> str:
        value = figures[f"{name}_used"]
        return FIELDS[name].kind.show(value) if isinstance(value, float) else "none"

    pairs = {name: (shown(name, old), shown(name, new)) for name in _COMPARED}
    npvs = (figures["purchase_npv"] for figures in (old, new))
    was, now = (DOLLARS.show(npv) if isinstance(npv, float) else "none" for npv in npvs)
    pairs["purchase_npv"] = was, now
    return [f"{name} {was} to {now}" for name, (was, now) in pairs.items() if was != now]

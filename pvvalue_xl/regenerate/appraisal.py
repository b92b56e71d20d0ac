"""An appraisal workbook, made anew."""

from typing import TypeGuard

import numpy as np

from pvvalue_xl import clock
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.reference import current
from pvvalue_xl.regenerate import kept_defaults
from pvvalue_xl.regenerate.saved import Renewed, Saved
from pvvalue_xl.regenerate.study import tested
from pvvalue_xl.spelling.cells import quote
from pvvalue_xl.spelling.units import DOLLARS
from pvvalue_xl.workbook import appraisal
from pvvalue_xl.workbook.appraisal import mls, rules, table_rows, tables
from pvvalue_xl.workbook.appraisal.layout import FORMAT_VERSION, OVERRIDES
from pvvalue_xl.workbook.appraisal.table_rows import Rows
from pvvalue_xl.workbook.package import as_number

Cells = dict[str, object]
_Read = dict[str, float | str]

_COMPARED = (
    "effective_date",
    "age_years",
    "annual_kwh",
    "utility",
    "utility_rate",
    "export_share",
    "export_rate",
    "later_export_share",
    "later_export_rate",
    "solar_fee",
    "escalation",
    "export_escalation",
    "base_rate",
    "credit",
    "cost_per_watt",
)
_TO_REVIEW = (
    *("local_defaults", *OVERRIDES, "extra_cost", "extra_cost_year"),
    *("solar_payment", "solar_balance", "home_value", "concluded_value"),
)
_FIRST_TABLES = ("ZIPs", "Stations", "Prices", "Utilities")
_STILL_MANUAL = (
    "local_defaults is set to no, which keeps its value; clear that cell to take the utility's "
    "own price and export terms"
)
_NOW_LOCAL = "it now takes the local defaults: the utility's own price and export terms"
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
    study = mls.read_back(saved.block)
    changes: list[str] = []
    if refresh:
        study = tested(study, changes)
    if not typed:
        content = appraisal.blank_template(current(), study)
        return Renewed(content, changes=changes if study else ["nothing was filled in"])
    if "effective_date" not in typed:
        shown = saved.value("effective_date_used")
        typed["effective_date"] = shown if _is_date(shown) else to_serial(clock.today())
        changes.append("the effective date was blank, and is now written in")
    live = {name: value for name in rules.CARRIED if (value := saved.value(name)) is not None}
    live |= study
    # Format 1 knew only the manual's method, and keeps it until it is refreshed.
    is_first = saved.value("format_version") == 1
    as_made: Cells = {"local_defaults": "no"} if is_first else {}

    cells, rows = _as_it_was(saved, typed | live | as_made, changes, is_first)
    kept = kept_defaults.of(saved, typed, cells, rows)
    filling = cells | kept, rows
    if kept and not refresh:
        changes.append(kept_defaults.in_words(kept))
    if is_first:
        changes.append(_NOW_LOCAL if refresh else _STILL_MANUAL)
    before = skeleton.read(skeleton.fill(*filling), _RESULTS) if refresh else None
    content = skeleton.fill(*(_as_of_today(typed | live, changes) if refresh else filling))
    new = skeleton.read(content, _RESULTS)
    old = before or new
    if refresh:
        changes += _differences(old, new)
        if entered := [n for n in _TO_REVIEW if n in typed]:
            changes.append(f"kept as entered, so check that they still hold: {', '.join(entered)}")
        if study:
            changes.append("the MLS export's figures are kept; run 'pvvalue market' for new ones")
    shown = saved.value("value_average")
    problem = "" if isinstance(new["value_average"], float) else str(new["master_check"])
    old_value = old["value_average"] if shown is None else shown
    return Renewed(content, old_value, new["value_average"], changes, problem)


def _as_it_was(saved: Saved, typed: Cells, changes: list[str], is_first: bool) -> appraisal.Filling:
    """With the rows of the old workbook's own tables."""
    zip_code = _zip_code(typed)
    versions = {n: x for n in rules.VERSIONS if (x := saved.value(n)) is not None}
    titles = _FIRST_TABLES if is_first else tables.TITLES
    own_rows = {t: [list(map(as_number, row)) for row in saved.rows(t)] for t in titles}
    rows = table_rows.narrowed(own_rows, zip_code)
    values, todays_rows = _with_tables_of_today(typed)
    if zip_code is not None and not rows["ZIPs"]:
        changes.append("it had no tables for its ZIP code, so today's are used")
        return values | {n: v for n, v in versions.items() if n.startswith("mortgage")}, todays_rows
    if "only_zip" not in versions:
        changes.append("it now carries the tables of its own ZIP code only")
    only = {"only_zip": "none" if zip_code is None else f"{zip_code:05d}"}
    return values | versions | only, _widened(rows, todays_rows) if is_first else rows


def _widened(own: Rows, todays: Rows) -> Rows:
    """Format 1's tables, with today's in the sheets and columns that it lacked."""
    averages = {row[1]: [*row[3:5], None, None][:2] for row in own["Utilities"] if len(row) > 1}
    added = todays["ZIPs"][0][3:] if todays["ZIPs"] else []
    return (
        todays
        | own
        | {
            "ZIPs": [[*[*row, None][:3], *added] for row in own["ZIPs"]],
            "Utilities": [
                [*row[:3], *averages.get(row[1], row[3:5]), *row[5:]] for row in todays["Utilities"]
            ],
        }
    )


def _as_of_today(typed: Cells, changes: list[str]) -> appraisal.Filling:
    today, then = to_serial(clock.today()), typed["effective_date"]
    if not _is_date(then):
        raise InputError(
            f"effective_date is {quote(then)}, so the time since then is not known. Type it again "
            "as a date."
        )
    years = (today - int(then)) / Age.days_a_year
    moved: Cells = {"effective_date": today}
    # An age was true at the old date. An install date needs no help.
    age = typed.get("age_years", None if "install_date" in typed else 0)
    if years and isinstance(age, int | float):
        moved["age_years"] = round(max(0, age + years), 4)
    for name in ("buyout_years", "export_years", "srec_years", "payment_years"):
        passed = int(years) if name == "buyout_years" else round(years, 4)
        left = typed.get(name)
        if passed > 0 and isinstance(left, int | float) and left > 0:
            moved[name] = max(0, round(left - passed, 4))
            changes.append(f"{name} {left:g} to {moved[name]:g}")
    return _with_tables_of_today(typed | moved)


def _with_tables_of_today(typed: Cells) -> appraisal.Filling:
    reference, zip_code, today = current(), _zip_code(typed), clock.today()
    week = reference.mortgage.find(np.array([to_serial(today)]))[0]
    place = int(reference.places.find(np.array([zip_code or 0.0]))[0])
    only = {"only_zip": f"{zip_code:05d}" if place else "none"}
    rows = table_rows.rows_for(reference, place, today.year)
    return typed | rules.values(reference, week) | only, rows


def _zip_code(typed: Cells) -> int | None:
    read = Columns(FIELDS, {"zip": typed.get("zip")})
    return int(read["zip"][0]) if read.entered("zip")[0] else None


def _is_date(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float) and bool(
        FIELDS["effective_date"].kind.plain(np.floor([value]))[0]
    )


def _differences(old: _Read, new: _Read) -> list[str]:
    def shown(name: str, figures: _Read) -> str:
        value = figures[f"{name}_used"]
        return FIELDS[name].kind.show(value) if value != "" else "none"

    pairs = {name: (shown(name, old), shown(name, new)) for name in _COMPARED}
    npvs = (figures["purchase_npv"] for figures in (old, new))
    was, now = (DOLLARS.show(npv) if isinstance(npv, float) else "none" for npv in npvs)
    pairs["purchase_npv"] = was, now
    return [f"{name} {was} to {now}" for name, (was, now) in pairs.items() if was != now]

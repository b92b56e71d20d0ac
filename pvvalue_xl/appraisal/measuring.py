"""Valuing one system from its inverter's file, its meter's file, or both."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

import numpy as np

from pvvalue_xl.appraisal import valuation
from pvvalue_xl.appraisal.refusals import refuse
from pvvalue_xl.appraisal.topic import Source
from pvvalue_xl.appraisal.topics.measured import Files, Meter, Production
from pvvalue_xl.appraisal.topics.output import Estimator
from pvvalue_xl.appraisal.used import Used
from pvvalue_xl.core.dates import from_serial, to_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import FIELDS, Entered
from pvvalue_xl.inputs.fields.system import KWH_PER_WATT_RANGE
from pvvalue_xl.meters import download
from pvvalue_xl.meters.days import listed
from pvvalue_xl.meters.grid import YearsExchange, years_exchange
from pvvalue_xl.meters.output import years_output
from pvvalue_xl.meters.series import Readings
from pvvalue_xl.meters.zone import zone_at
from pvvalue_xl.reference import current
from pvvalue_xl.spelling.cells import is_blank, quote
from pvvalue_xl.spelling.hints import Hints
from pvvalue_xl.tables import shared_out
from pvvalue_xl.tables.source import Range

SAME_YEAR_WITHIN_DAYS = 45
BALANCES_WITHIN = 0.15  # of the use; a battery loses some of what passes through it


def value(
    typed: Mapping[str, object],
    production: object,
    meter: object,
    estimator: Estimator | None,
    hints: Hints,
) -> valuation.Valuation:
    """Each is a file, its readings, or the figures that a workbook stored of it.

    One that cannot be used fails the system, as a bad field does.
    """
    own_hints = shared_out(hints, {"production": production, "meter": meter})
    columns = Columns(FIELDS, typed)
    if not columns.single:
        raise InputError(
            "A field holds a list, and a production or meter file is for one system. Give a single "
            "value for each field."
        )
    try:
        return _value(typed, production, meter, estimator, own_hints)
    except InputError as error:
        columns.findings.check(np.ones(1, bool), str(error))
        return valuation.value_columns(columns, current(), None)


def _value(
    typed: Mapping[str, object],
    production: object,
    meter: object,
    estimator: Estimator | None,
    hints: Mapping[str, Hints],
) -> valuation.Valuation:
    used = Used(Entered(Columns(FIELDS, typed)), current())
    refuse(used.site, used.arrays)
    used.entered.columns.findings.settle(single=True)
    _refuse_rivals(used.entered, production, meter)
    files = Files()
    if production is not None and not isinstance(production, Production):
        with _reading("production", production, used, hints) as readings:
            production = _production(readings, used)
    if production is not None:
        files, typed = Files(production), {**typed, Entered.annual_kwh.name: production.kwh}
    valued = valuation.value(typed, estimator=estimator, files=files)
    if meter is None or valued.findings.failed[0]:
        return valued
    if not isinstance(meter, Meter):
        with _reading("meter", meter, used, hints) as readings:
            meter = _meter(years_exchange(readings), valued.used)
    if not math.isclose(meter.output_kwh, output_kwh := valued.used.output.annual_kwh[0]):
        raise InputError(
            f"meter was read for an output of {meter.output_kwh:,.0f} kWh, and the output is now "
            f"{output_kwh:,.0f}. Give the file again, or remove it."
        )
    files = files._replace(meter=meter)
    return valuation.value(typed, estimator=lambda *_: dict(valued.used.output.live), files=files)


def _refuse_rivals(entered: Entered, production: object, meter: object) -> None:
    for name, file, column in (
        ("production", production, entered.annual_kwh),
        ("meter", meter, entered.annual_load_kwh),
        ("meter", meter, entered.export_share),
    ):
        if file is not None and column.given[0]:
            raise InputError(
                f"{column.name} is {column.show(0)}, and the {name} file gives it too. Give one of "
                "them."
            )
    wear = entered.degradation_included
    if production is not None and wear.given[0] and not wear.yes[0]:
        raise InputError(
            "degradation_included is no, but the production file's output was measured, and so "
            "includes it. Leave out degradation_included."
        )


@contextmanager
def _reading(name: str, file: object, used: Used, hints: Mapping[str, Hints]) -> Iterator[Readings]:
    """Whatever is then refused is refused in the name of this file."""
    if not isinstance(file, Readings | str | PathLike | Range) or is_blank(file):
        raise InputError(f"{name} is {quote(file)}. Give the name of a file of readings.")
    source = file if isinstance(file, Readings | Range) else Path(file)
    try:
        zone = zone_at(used.reference.places, int(used.site.place[0]))
        yield source if isinstance(source, Readings) else download.read(source, zone, hints[name])
    except InputError as error:
        shown = "a range" if isinstance(source, Range) else quote(source.name)
        raise InputError(f"{name} is {shown}. {error}") from None


def _source(words: str, days: tuple[int, int] | None, used: Used) -> Source:
    as_of = from_serial(days[1]).isoformat() if days else used.age.as_of(0)
    return Source(f"measured: {words}", as_of)


def _production(readings: Readings, used: Used) -> Production:
    months = used.output.by_month_and_hour(0).sum(axis=1) if used.output.offline_kwh[0] else None
    year = years_output(readings, None if months is None else months / months.sum())
    kwh, size_w = round(year.kwh, 2), float(used.output.total_w[0])
    least, most = (size_w * per_watt for per_watt in KWH_PER_WATT_RANGE)
    if not least <= kwh <= most:
        raise InputError(
            f"It comes to {kwh:,.0f} kWh a year, and a working system of {size_w:,.0f} W makes "
            f"{least:,.0f} to {most:,.0f}. Check size_w, and that the heading has the right unit, "
            f"Wh or kWh. What was read: {year.source}."
        )
    return Production(
        kwh, _source(year.source, year.days, used), year.days, year.scaled, year.cautions
    )


def _meter(year: YearsExchange, used: Used) -> Meter:
    """A utility's meter never sees what was used on site, so that comes from the output."""
    output_kwh = float(used.output.annual_kwh[0])
    made = output_kwh if year.made_kwh is None else year.made_kwh
    if year.sold_kwh > made or made <= 0:
        raise InputError(
            f"It shows {year.sold_kwh:,.0f} kWh a year sent to the grid, but the output is only "
            f"{made:,.0f}. Give the measured output as production or annual_kwh, or correct it."
        )
    balance = made + year.bought_kwh - year.sold_kwh
    load = round(balance if year.used_kwh is None else year.used_kwh, 2)
    kind = Entered.annual_load_kwh.kind
    if not kind.plain(np.array([load]))[0]:
        raise InputError(
            f"It makes the home's use {load:,.0f} kWh a year, which must be {kind.accepts()}. "
            "Check the unit in its headings."
        )
    surpluses = (year.sold_kwh, year.monthly_surplus_kwh, max(0, year.sold_kwh - year.bought_kwh))
    instant, month, whole = (round(kwh / made, 10) for kwh in surpluses)
    summary = (
        f"In {year.dated_name}, {year.sold_kwh:,.0f} kWh went to the grid, which is {instant:.1%} "
        f"of the output, and the home used {load:,.0f} kWh. {year.gaps}"
    )
    cautions = [_caution_about_idle_days(year, used), _caution_about_output(year, used)]
    if abs(balance - load) > BALANCES_WITHIN * load:
        cautions.append(
            f"The file's output, imports and exports imply a use of {balance:,.0f} kWh."
        )
    source = _source(year.dated_name, year.days, used)
    said = " ".join(filter(None, cautions))
    shares = instant, month, whole
    return Meter(load, shares, output_kwh, source, year.described, summary.strip(), said)


def _caution_about_idle_days(year: YearsExchange, used: Used) -> str:
    """An inverter's file of those days says for itself whether the system was off."""
    production = used.measured.production
    first, last = (production and production.days) or (0, 0)
    if all(first <= to_serial(day) <= last for day in year.idle):
        return ""
    has_battery = used.entered.battery_kwh.values[0] > 0
    why = "the battery may have taken it all" if has_battery else "the system may have been off"
    return f"Nothing was exported on {listed(year.idle)}, so {why}."


def _caution_about_output(year: YearsExchange, used: Used) -> str:
    production = used.measured.production
    if year.made_kwh is not None:
        return ""
    if not used.entered.annual_kwh.given[0]:
        return (
            "A meter does not see the output, so they rest on its estimate. Give the inverter's "
            "file as production, or enter annual_kwh."
        )
    if production and production.days and year.days:
        apart = max(abs(a - b) for a, b in zip(production.days, year.days, strict=True))
        if apart > SAME_YEAR_WITHIN_DAYS:
            return "The meter's file and the production file are not of the same dates."
    return ""

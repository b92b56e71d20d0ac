"""Worksheet functions for downloads pasted into a sheet: closed sales, and meters' readings."""

from dataclasses import asdict
from typing import TYPE_CHECKING

from pvvalue_xl.appraisal import value_with_files
from pvvalue_xl.appraisal_result import Appraisal
from pvvalue_xl.errors import InputError
from pvvalue_xl.functions.ranges import Call, Result, as_cell, as_table, named_results
from pvvalue_xl.functions.registry import worksheet_function
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.spelling.hints import NO_HINTS
from pvvalue_xl.spelling.numbers import dollars

if TYPE_CHECKING:
    from pvvalue_xl.market_evidence.study import MarketStudy

TOPIC = "Sales and meters"
ARGUMENTS: dict[str, Field | str] = {
    **FIELDS,
    "sales": "The range of an MLS export of closed sales, with its headings.",
    "production": "The range of an inverter's readings, with its headings.",
    "meter": "The range of a utility meter's readings, with its headings.",
    "options": "A two-column range of the system's other fields and their values, such as "
    "age_years and 4.",
}
_OF_MARKET = ARGUMENTS | {
    "result": "The name of a result, or a range of names, such as premium, premium_low, "
    "premium_high, premium_per_watt, supported, conclusion, indicated_value or warnings.",
    "options": "A two-column range of the subject's fields and their values, such as zip and "
    "size_w. Only the subject's results, such as indicated_value, need it.",
}
_OF_METERS = ARGUMENTS | {
    "result": "The name of a result, or a range of names, such as value_average, annual_kwh_used, "
    "annual_kwh_source, annual_load_kwh, measured_export_share or warnings."
}


def _invented_sale(n: int) -> list[object]:
    area, is_solar = 1500 + 170 * n % 900, n % 4 == 0
    price = 150_000 + 140 * area + 1000 * (5 * n % 13) + 15_000 * is_solar
    return [price, area, "Owned solar" if is_solar else "Covered patio"]


_SALES = [["ClosePrice", "LivingArea", "PublicRemarks"], *map(_invented_sale, range(44))]
_MADE = (780, 850, 1100, 1220, 1300, 1260, 1160, 1120, 1060, 990, 820, 740)
_PRODUCTION = [["Month", "Produced kWh"], *([f"2025-{n:02}", x] for n, x in enumerate(_MADE, 1))]


def _one_system(call: Call, options: object) -> dict[str, object]:
    """As in the other functions, what would have to be guessed is refused."""
    call.with_options(options, FIELDS).require_single("this function")
    Columns(FIELDS, call.typed, guess=False).findings.settle(single=True)
    return call.typed


def _study(sales: object, options: object = None) -> "MarketStudy":
    from pvvalue_xl.market_evidence.study import (  # scipy is slow to load
        MarketStudy,
        examine,
    )

    if (table := as_table("sales", sales)) is None:
        raise InputError("sales is missing. Give the range of an MLS export, with its headings.")
    return MarketStudy(*examine(table, NO_HINTS, _one_system(Call(), options)))


def _under_headings(records: list[dict[str, object]]) -> Result:
    headings = list(dict.fromkeys(name for record in records for name in record))
    return [headings, *([as_cell(record.get(name)) for name in headings] for record in records)]


@worksheet_function(
    TOPIC,
    _OF_MARKET,
    result=[["supported"], ["premium"], ["premium_low"], ["premium_high"]],
    sales=_SALES,
)
def PV_MARKET(result: object, sales: object, options: object = None) -> Result:
    """What buyers paid for owned solar: any result of a study of closed sales, by its name. A
    premium is no value for solar unless supported is TRUE, so ask for that and warnings too."""
    from pvvalue_xl.market_evidence.study import OF_THE_SUBJECT

    study = _study(sales, options)
    record = dict.fromkeys(OF_THE_SUBJECT) | study.to_dict()
    del record["pairs"], record["listings"]  # each has a function of its own
    record["placebos"] = [
        f"{each.feature}: {dollars(each.premium)} ({dollars(each.premium_low)} to "
        f"{dollars(each.premium_high)}) in {each.sales:,} sales"
        for each in study.placebos
    ]
    for name, value in record.items():
        if isinstance(value, dict):
            record[name] = [f"{key}: {each}" for key, each in value.items()]
    absent = "Ask for conclusion and flags. A subject's result needs its fields in options."
    return named_results(result, record, absent)


@worksheet_function(TOPIC, ARGUMENTS, sales=_SALES)
def PV_MARKET_PAIRS(sales: object) -> Result:
    """A table of up to ten matched pairs, with the most alike first: the two sales, the
    adjustments and the premium."""
    study = _study(sales)
    if not study.pairs:
        raise InputError(f"{study.to_dict()['pairs_note']} {study.conclusion}")
    adjusted = dict.fromkeys(name for pair in study.pairs for name in pair.adjustments)
    return _under_headings(
        [
            {
                "solar_listing": pair.solar.listing,
                "solar_price": pair.solar.price - pair.solar.concessions,
                "other_listing": pair.comparable.listing,
                "other_price": pair.comparable.price - pair.comparable.concessions,
                **{name: pair.adjustments.get(name, 0) for name in adjusted},
                "adjusted_price": pair.adjusted_price,
                "premium": pair.premium,
            }
            for pair in study.pairs
        ]
    )


@worksheet_function(TOPIC, ARGUMENTS, sales=_SALES[:6])
def PV_MARKET_LISTINGS(sales: object) -> Result:
    """A table of what was made of each sale: whether it has solar, the words that decided that,
    and why it was left out, if it was."""
    return _under_headings([asdict(listing) for listing in _study(sales).listings()])


@worksheet_function(
    TOPIC,
    _OF_METERS,
    result=[["annual_kwh_used"], ["value_average"]],
    zip="85004",
    size_w=7600,
    production=_PRODUCTION,
    options=[["effective_date", "2026-11-12"], ["age_years", 4]],
)
def PV_MEASURED(
    result: object,
    zip: object,
    size_w: object,
    production: object = None,
    meter: object = None,
    options: object = None,
) -> Result:
    """Any result of one system's appraisal from its inverter's readings, its meter's, or both."""
    typed = _one_system(Call(zip=zip, size_w=size_w), options)
    readings = as_table("production", production), as_table("meter", meter)
    if not any(readings):
        raise InputError("production and meter are both missing. Give either, or use PV_RESULT.")
    valued = value_with_files(typed, *readings)
    valued.findings.settle(single=True)
    record = {"measured_export_share": None} | Appraisal(valued).to_dict()
    return named_results(result, record, "It needs a meter's readings, or more fields in options.")

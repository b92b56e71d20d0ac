"""Every figure and truth that the report's words name."""

from collections.abc import Callable, Iterator
from operator import attrgetter

import numpy as np

from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.arrays import Face
from pvvalue_xl.formula import DATE, DOLLARS, PER_KWH, PERCENT, WHOLE, quoted, shown
from pvvalue_xl.inputs.fields import NUMBERED
from pvvalue_xl.reference import lending
from pvvalue_xl.report.case import Case
from pvvalue_xl.report.passage import Figure, as_text

PER_WATT = "$0.00;-$0.00"
BY_SALES = (
    'IF(ISNUMBER(value_by_ratio),value_by_ratio,IF(ISNUMBER(mls_value),mls_value,"Not developed"))'
)
_HELD = (*lending.OWNERSHIP_WORDS.values(), lending.OWNERSHIP_WORDS["financed-fixture"])
_FIRST_PART = "MIN(1,present_years)"


def _used(formula: str, path: str, number_format: str = "") -> Figure:
    """A figure that a topic holds."""
    return Figure(formula, attrgetter(f"used.{path}"), number_format)


def _result(name: str, of: str = "figures") -> Figure:
    return Figure(name, attrgetter(f"valued.{of}.{name}"), DOLLARS)


def _typed(name: str, number_format: str = "") -> Iterator[tuple[str, Figure]]:
    """An input, and whether it was entered."""
    yield f"has_{name}", _used(f'{name}_text<>""', f"entered.{name}.given")
    if number_format:
        yield name, _used(f"N({name}_read)", f"entered.{name}.values", number_format)
    else:
        yield name, Figure(f"{name}_read", lambda case: _shown(case, name))


def _shown(case: Case, name: str) -> str:
    columns = case.valued.columns
    return (
        ""
        if columns.is_blank(name, 0)
        else str(columns.declared[name].kind.export(columns[name][0]))
    )


def _positive(formula: str, path: str) -> Figure:
    return Figure(f"N({formula})>0", lambda case: attrgetter(path)(case) > 0)


def _is_spent_in(year: float, case: Case) -> bool:
    """Whether a cost in this year of the schedule is counted."""
    return bool(case.used.entered.buyout_years.values[0] < year <= len(case.schedule))


def _first_year_price(case: Case) -> object:
    exports = case.used.exports
    part = np.minimum(1, exports.present_years)
    return exports.first_price * part + exports.later_price * (1 - part)


def _of_export(at: int) -> Callable[[Case], float | None]:
    return lambda case: case.by_export[at]


def _array(number: int, s: str) -> dict[str, Figure]:
    def face(case: Case) -> Face:
        return next(each for each in case.used.arrays.faces if each.at == number - 1)

    def is_present(case: Case) -> bool:
        return any(each.at == number - 1 for each in case.used.arrays.faces)

    def kwh(case: Case) -> object:
        at = [each.at for each in case.used.arrays.faces].index(number - 1)
        return case.used.output.annual_kwh * case.used.output.shares[at]

    def is_aimed(case: Case) -> object:
        own = face(case)
        return ~(own.by_tsrf | own.entered.array_type.chose("2-axis") | np.isnan(own.tilt_deg))

    def facing(case: Case) -> str:
        return as_text(face(case).entered.azimuth.values[0], "0") + "°"

    aimed = f'AND(tsrf{s}_text="",array_type{s}_used<>"2-axis",tilt{s}_used<>"")'
    degrees = shown(f"azimuth{s}_used", "0")
    figures = {
        "has_array": Figure(f'size_w{s}_used<>""', is_present),
        "watts": Figure(f"size_w{s}_used", lambda c: face(c).size_w, WHOLE),
        "mounting": Figure(f"array_type{s}_used", lambda c: face(c).entered.array_type.show(0)),
        "age": Figure(f"array_age_{number}", lambda c: c.used.age.by_array[number - 1], "0.0"),
        "is_aimed": Figure(aimed, is_aimed),
        "tilt": Figure(f"tilt{s}_used", lambda c: face(c).tilt_deg, "0"),
        "facing": Figure(f'IF(azimuth{s}_is_split=TRUE,"east and west",{degrees}&"°")', facing),
        "has_tilt": Figure(f'tilt{s}_text<>""', lambda c: face(c).entered.tilt.given),
        "has_azimuth": Figure(f'azimuth{s}_text<>""', lambda c: face(c).entered.azimuth.given),
        "has_access": Figure(
            f'solar_access{s}_text<>""', lambda c: face(c).entered.solar_access.given
        ),
        "by_tsrf": Figure(f'tsrf{s}_text<>""', lambda c: face(c).by_tsrf),
        "sun": Figure(
            f'IF(tsrf{s}_text="",solar_access{s}_used,tsrf{s}_read)',
            lambda c: face(c).sun_share,
            "0%",
        ),
        "kwh": Figure(f"annual_kwh_used*array_share_{number}", kwh, WHOLE),
    }
    return {f"{name}_{number}": figure for name, figure in figures.items()}


_SUBJECT = {
    **{name: f for each in ("address", "id", "property_subtype") for name, f in _typed(each)},
    **{name: f for each in ("appraiser", "uad_description") for name, f in _typed(each)},
    **dict(_typed("install_date", DATE)),
    **{name: figure for each in NUMBERED for name, figure in _array(*each).items()},
    "has_town": _positive("LEN(town)", "used.site.place"),
    "town": Figure("town", lambda c: c.used.reference.places.name(c.used.site.place[0])),
    "zip": Figure(shown("N(zip_read)", "00000"), lambda c: c.used.entered.zip.show(0)),
    "effective_date": _used("effective_date_used", "age.effective_date", DATE),
    "property_type": Figure(
        "PROPER(property_type_used)", lambda c: _shown(c, "property_type").title()
    ),
    "kw": Figure("total_w/1000", lambda c: c.used.output.total_w / 1000, "#,##0.00"),
    "age": _used("age_years_used", "age.age_years", "0.0"),
    "is_used": _positive("age_years_used", "used.age.age_years"),
    "held": Figure(
        f"CHOOSE(treatment_row,{','.join(map(quoted, _HELD))})",
        lambda c: _HELD[c.used.title.treatment_row[0]],
    ),
    "third_party": _used("third_party", "title.third_party"),
}
_CONCLUSION = {
    **dict(_typed("concluded_value", DOLLARS)),
    "has_impact": _used('impact_read<>""', "entered.impact.given"),
    "impact": Figure("LOWER(impact_read)", lambda c: _shown(c, "impact").lower()),
    "concluded_per_watt": Figure(
        "N(concluded_value_read)/total_w",
        lambda c: c.used.entered.concluded_value.values / c.used.output.total_w,
        PER_WATT,
    ),
    "lendable_value": _result("lendable_value"),
    "is_ceiling": Figure("basis_row=3", lambda c: c.used.lender.basis_row == 2),
    "is_business": _used("business", "site.business"),
    "lendable_reason": Figure(
        "lendable_reason", lambda c: lending.TREATMENTS[c.used.title.treatment_row[0]].reason
    ),
    **{name: _result(name) for name in ("value_low", "value_average", "value_high")},
    **{name: _result(name, "more") for name in ("cost_value", "first_year_savings")},
    "value_at_market_rate": _result("value_at_market_rate", "more"),
    "cost_new": _used("cost_new", "cost.cost_new", DOLLARS),
    "cost_per_watt": _used("cost_per_watt_used", "cost.cost_per_watt", PER_WATT),
    "has_incentive": _positive("incentive_share_used", "used.cost.incentive_share"),
    "incentive_share": _used("incentive_share_used", "cost.incentive_share", "0.0%"),
    "has_commentary": _used('commentary_read<>""', "entered.commentary.given"),
    "depreciation": Figure(
        "cost_new*(1-incentive_share_used)-by_cost",
        lambda c: c.used.cost.cost_new * (1 - c.used.cost.incentive_share) - c.used.cost.by_cost,
        DOLLARS,
    ),
    "life_left": _used("warranty_share", "cost.warranty_share", "0.0%"),
}
_SALES = {
    "has_pairs": Figure("ISNUMBER(value_by_ratio)", lambda c: c.by_pairs is not None),
    "pairs": Figure("sale_count", lambda c: c.pairs and len(c.pairs.sales), "0"),
    "is_one_pair": Figure("sale_count=1", lambda c: c.pairs and len(c.pairs.sales) == 1),
    "by_pairs": Figure("value_by_ratio", attrgetter("by_pairs"), DOLLARS),
    "median_ratio": Figure("median_ratio", attrgetter("pairs.median_ratio"), "0.0%"),
    "has_rate": Figure(
        "ISNUMBER(median_implied_rate)",
        lambda c: c.pairs and c.pairs.median_implied_rate is not None,
    ),
    "implied_rate": Figure("median_implied_rate", attrgetter("pairs.median_implied_rate"), "0.0%"),
    "by_rate": Figure("value_by_implied_rate", attrgetter("pairs.value_by_implied_rate"), DOLLARS),
    "has_export": Figure("ISNUMBER(mls_sales)", lambda c: c.export is not None),
    "by_export_applies": Figure("ISNUMBER(mls_value)", lambda c: c.by_export[0] is not None),
    "export_sales": Figure("mls_sales", attrgetter("export.sales"), WHOLE),
    "export_solar_sales": Figure("mls_solar_sales", attrgetter("export.solar_sales"), WHOLE),
    "by_export": Figure("mls_value", _of_export(0), DOLLARS),
    "by_export_low": Figure("mls_low*mls_scale", _of_export(1), DOLLARS),
    "by_export_high": Figure("mls_high*mls_scale", _of_export(2), DOLLARS),
}
_EXTRAS = {
    **{f"{name}_value": _result(f"{name}_value", "more") for name in ("battery", "srec", "lease")},
    "has_battery": _positive("battery_kwh_used", "used.entered.battery_kwh.values"),
    "battery_kwh": _used("battery_kwh_used", "entered.battery_kwh.values", "#,##0.0"),
    "battery_saves": _positive("battery_value", "valued.more.battery_value"),
    "battery_works": Figure(
        "MIN(battery_left,years_left)>0",
        lambda c: np.minimum(c.used.extras.battery_left, c.used.age.years_left) > 0,
    ),
    "battery_years": Figure(
        "MIN(battery_left,years_left)",
        lambda c: np.minimum(c.used.extras.battery_left, c.used.age.years_left),
        "0.0",
    ),
    "has_srecs": _positive("srec_value", "valued.more.srec_value"),
    "srec_income": _used("srec_income_used", "entered.srec_income.values", DOLLARS),
    "srec_years": _used("srec_years_used", "entered.srec_years.values", "0.0"),
    "has_lease": _used("has_lease", "extras.has_lease"),
    "payment": _used("solar_payment_used", "entered.solar_payment.values", "$#,##0.00"),
    "payment_rises": _positive("payment_escalation_used", "used.entered.payment_escalation.values"),
    "payment_growth": _used("payment_escalation_used", "entered.payment_escalation.values", "0.0%"),
    "payment_years": _used("payment_years_used", "entered.payment_years.values", "0.0"),
}
_PRICES = {
    "has_utility": Figure('utility_used<>""', lambda c: bool(c.used.utility.utility[0])),
    "utility": _used("utility_used", "utility.utility"),
    "has_others": Figure('other_utilities_words<>""', lambda c: bool(c.used.utility.others(0))),
    "others": Figure("other_utilities_words", lambda c: c.used.utility.others(0)),
    "terms": Figure("export_terms_words", lambda c: c.used.export_wording.words(0)),
    "utility_rate": _used("utility_rate_used", "price.utility_rate", PER_KWH),
    "escalation": _used("escalation_used", "state.escalation", PERCENT),
    "present_terms_count": _positive("present_years", "used.exports.present_years"),
    "terms_change": Figure(
        "present_years<valued_years",
        lambda c: c.used.exports.present_years < c.used.age.valued_years,
    ),
    "present_years": _used("present_years", "exports.present_years", "0.0"),
    "exports": _positive("export_share_used", "used.exports.export_share"),
    "export_share": _used("export_share_used", "exports.export_share", "0.0%"),
    "export_rate": _used("export_rate_used", "exports.export_rate", PER_KWH),
    "exports_later": _positive("later_export_share_used", "used.exports.later_export_share"),
    "later_share": _used("later_export_share_used", "exports.later_export_share", "0.0%"),
    "later_rate": Figure(
        "N(later_export_rate_used)",
        lambda c: np.nan_to_num(c.used.exports.later_export_rate),
        PER_KWH,
    ),
    "export_grows_alike": Figure(
        "export_escalation_used=escalation_used",
        lambda c: c.used.exports.export_escalation == c.used.state.escalation,
    ),
    "export_is_fixed": Figure(
        "export_escalation_used=0", lambda c: c.used.exports.export_escalation == 0
    ),
    "export_escalation": _used("export_escalation_used", "exports.export_escalation", PERCENT),
    "first_year_price": Figure(
        f"first_price*{_FIRST_PART}+later_price*(1-{_FIRST_PART})", _first_year_price, PER_KWH
    ),
    "has_fee": _positive("fee_dollars", "used.exports.fee_dollars"),
    "fee": _used("fee_dollars", "exports.fee_dollars", DOLLARS),
}
_METHOD = {
    "valued_years": Figure(
        "MAX(0,valued_years)", lambda c: np.maximum(0, c.used.age.valued_years), "0.0"
    ),
    "is_held": _used("valued_years<years_left", "age.holding_period"),
    "has_additions": _used(Age.panels_added.flag.formula, "age.panels_added"),
    "has_own_risk": Figure(
        'spread_min_bp_text&spread_max_bp_text<>""',
        lambda c: c.used.entered.spread_min_bp.given | c.used.entered.spread_max_bp.given,
    ),
    "has_own_life": _used('remaining_years_text<>""', "age.own_remaining_life"),
    "annual_kwh": _used("annual_kwh_used", "output.annual_kwh", WHOLE),
    "is_as_now": Figure(
        'degradation_included_used="yes"', lambda c: c.used.age.degradation_included == 1
    ),
    "degradation": _used("degradation_used", "entered.degradation.values", PERCENT),
    "has_annual_cost": _positive("annual_cost_used", "used.entered.annual_cost.values"),
    "annual_cost": _used("annual_cost_used", "entered.annual_cost.values", DOLLARS),
    "has_inverter": Figure(
        "om_dollars*SUMPRODUCT((year_n=om_schedule_year)*year_part)>0",
        lambda c: (
            c.used.upkeep.om_dollars[0] and _is_spent_in(c.used.upkeep.om_schedule_year[0], c)
        ),
    ),
    "inverter": _used("om_dollars", "upkeep.om_dollars", DOLLARS),
    "inverter_year": _used("om_schedule_year", "upkeep.om_schedule_year", "0"),
    "has_one_off": Figure(
        "extra_dollars*SUMPRODUCT((year_n=extra_cost_year_used)*year_part)>0",
        lambda c: (
            c.used.upkeep.extra_dollars[0]
            and _is_spent_in(c.used.entered.extra_cost_year.values[0], c)
        ),
    ),
    "one_off": _used("extra_dollars", "upkeep.extra_dollars", DOLLARS),
    "one_off_year": _used("extra_cost_year_used", "entered.extra_cost_year.values", "0"),
    "has_buyout": _used("has_buyout", "title.has_buyout"),
    "buyout_years": _used("buyout_years_used", "entered.buyout_years.values", "0"),
    "buyout": _used("buyout_dollars", "title.buyout_dollars", DOLLARS),
    "base_rate": _used("base_rate_used", "discounting.base_rate", PERCENT),
    "risk": Figure(
        "rate_middle-base_rate_used",
        lambda c: c.used.discounting.rates[1] - c.used.discounting.base_rate,
        PERCENT,
    ),
    "rate_least": Figure("rate_least", lambda c: c.used.discounting.rates[0], PERCENT),
    "rate_middle": Figure("rate_middle", lambda c: c.used.discounting.rates[1], PERCENT),
    "rate_greatest": Figure("rate_greatest", lambda c: c.used.discounting.rates[2], PERCENT),
}
FIGURES = _SUBJECT | _CONCLUSION | _SALES | _EXTRAS | _PRICES | _METHOD

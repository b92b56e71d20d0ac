"""Completing a financed purchase's fields: from the report's case, or from a ZIP and a date."""

from collections.abc import Callable
from dataclasses import fields as attributes
from typing import Any

import numpy as np

from pvvalue_xl.appraisal import sources
from pvvalue_xl.appraisal.refusals import refuse
from pvvalue_xl.appraisal.topics.output import table_source
from pvvalue_xl.appraisal.topics.price import Price
from pvvalue_xl.appraisal.topics.site import LATITUDE
from pvvalue_xl.appraisal.used import Used
from pvvalue_xl.core import orientation
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.financed import Cases
from pvvalue_xl.core.lcoe import HOURS_A_YEAR
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import FIELDS, Entered
from pvvalue_xl.inputs.investment_fields import PLACE
from pvvalue_xl.reference import current, papers, tax
from pvvalue_xl.reference.export_words import citation_of, in_words

_ROOF = [field.name for field in PLACE[2:-2]]
_LEAST_PRICE = 0.01  # that the field accepts [$/kWh]
_SHARED = (
    "zip",
    "effective_date",
    "tilt",
    "utility",
    "utility_rate",
    "local_defaults",
)  # which mean the same in an appraisal


def _worth_of_a_kwh(used: Used, capacity_factor: Floats) -> Floats:
    """The report has one price for all output, so exports and any fee are blended into it."""
    fee_per_kwh = used.exports.solar_fee * 12 / (capacity_factor * HOURS_A_YEAR)
    worth = used.exports.first_price - np.nan_to_num(fee_per_kwh)
    return np.asarray(np.maximum(_LEAST_PRICE, worth))


def _worth_source(used: Used, row: int) -> tuple[str, str]:
    words, as_of = used.price.rate_source(row)
    if (exports := used.exports).by_rule[row]:
        rule = exports.present_rule(row)
        words = (
            f"${used.price.utility_rate[row]:.4f} a kWh ({words}), with "
            f"{exports.export_share[row]:.1%} of the output exported. {in_words(rule)} "
            f"(Source: {citation_of(rule)})"
        )
    return words, as_of


def complete(entered: Columns) -> tuple[Columns, Cases, Callable[[int], sources.Sources]]:
    """The columns with their defaults, the cases to compute, and each row's sources."""
    reference, located = current(), entered.entered("zip")
    business = entered.chose("sector", "commercial")
    dated = located | entered.entered("effective_date")
    for name in (*_ROOF, "utility"):
        entered.refuse_without(name, "zip")

    used = Used(
        Entered(entered.borrowed(FIELDS, _SHARED).filled(property_type=business * 1.0)), reference
    )
    site, price = used.site, used.price
    refuse(site, used.utility)
    kwh_per_kw = reference.sun.annual_yield(
        reference.places,
        site.place,
        entered.position("array_type"),
        np.nan_to_num(site.tilt),
        entered["azimuth"],
    )
    kwh = orientation.annual_kwh(
        np.array(1e3), kwh_per_kw, entered["derate"], entered["solar_access"]
    )
    factor = np.where(kwh > 0, kwh / HOURS_A_YEAR, np.nan)
    worth = _worth_of_a_kwh(used, entered.entered_or("capacity_factor", factor))
    columns = entered.filled(
        effective_date=used.age.effective_date,
        tilt=site.tilt,
        capacity_factor=np.where(located, factor, papers.CAPACITY_FACTOR),
        utility_rate=np.where(located, worth, papers.UTILITY_RATE),
        tax_rate=np.where(business, papers.BUSINESS_TAX_RATE, papers.HOME_TAX_RATE),
    )
    for lack in site.lacks({name: columns[name] for name in ("capacity_factor", "utility_rate")}):
        columns.findings.check(*lack)
    columns.findings.flag(located & price.price_stale, Price.prices_of_another_time.flag)
    used.raise_local_flags(~columns.entered("utility_rate"))

    third_party = columns.chose("sector", "third-party") | columns.chose("owner", "third-party")
    own_rule, company_rule = (
        tax.credit_rule(columns["effective_date"], is_business, np.zeros(1))
        for is_business in (business, np.ones(1, bool))
    )
    own_credit, company_credit = (
        columns.entered_or("credit", np.where(dated, tax.shares(tax.CREDITS, rule), papers.CREDIT))
        for rule in (own_rule, company_rule)
    )
    columns = columns.filled(
        credit=own_credit,
        third_party_credit=company_credit,
        third_party_tax_rate=np.where(business, columns["tax_rate"], papers.BUSINESS_TAX_RATE),
    )
    columns.findings.check(
        dated & ~columns.entered("credit") & (tax.caps_dollars(own_rule) < tax.NO_CAP),
        "credit is missing. At that date it was capped at $2,000, so enter its share of the price.",
    )
    columns.findings.check(
        (columns["loan_years"] > columns["life_years"]) & (columns["down_payment"] < 1),
        lambda row: (
            f"loan_years is {columns.show('loan_years', row)}, which is longer than life_years. "
            "Shorten the loan, or lengthen the life."
        ),
    )

    def sources_of(row: int) -> sources.Sources:
        names = ("capacity_factor", "utility_rate", "credit", "tax_rate", "third_party_tax_rate")
        said: sources.Sources = dict.fromkeys(names, (papers.DRURY, papers.YEAR))
        said |= dict.fromkeys(("effective_date", *_ROOF))
        said["third_party_credit"] = papers.DRURY, papers.YEAR
        if dated[row]:
            said["third_party_credit"] = tax.CREDITS[company_rule[row]].note, tax.AS_OF
            said["effective_date"] = "today", str(columns.today)
            said["credit"] = tax.CREDITS[own_rule[row]].note, tax.AS_OF
        if columns.entered("credit")[row]:
            said["third_party_credit"] = "the same as the credit", ""
        if business[row] and columns.entered("tax_rate")[row]:
            said["third_party_tax_rate"] = "the same as the tax rate", ""
        if located[row] and not columns.entered("utility_rate")[row]:
            said["utility_rate"] = _worth_source(used, row)
        else:
            said["local_defaults"] = None
        if located[row] and not columns.entered("capacity_factor")[row]:
            said = {name: source for name, source in said.items() if name not in _ROOF}
            said["capacity_factor"] = table_source(reference, site.place[row])
            said["tilt"] = LATITUDE, reference.sun.built
        return said

    derived: dict[str, Any] = {"business": business, "third_party": third_party}
    typed = {
        each.name: columns[each.name] for each in attributes(Cases) if each.name not in derived
    }
    return columns, Cases(**typed, **derived), sources_of

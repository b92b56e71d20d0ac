"""Completing a financed purchase's fields: from the report's case, or from a ZIP and a date."""

from collections.abc import Callable
from dataclasses import fields as attributes
from typing import Any

import numpy as np

from pvvalue_xl.appraisal import defaults, flags, sources
from pvvalue_xl.core import orientation
from pvvalue_xl.core.dates import to_serial, years_of
from pvvalue_xl.core.financed import Cases
from pvvalue_xl.core.lcoe import HOURS_A_YEAR
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.investment_fields import PLACE
from pvvalue_xl.reference import current, papers, tax

_ROOF = [field.name for field in PLACE[2:]]


def complete(fields: Columns) -> tuple[Cases, Callable[[int], sources.Sources]]:
    reference, located = current(), fields.entered("zip")
    business = fields.chose("sector", "commercial")
    dated = located | fields.entered("effective_date")
    for name in _ROOF:
        defaults.refuse_without(fields, name, "zip")

    place = defaults.locate(fields, reference)
    fields.fill("effective_date", to_serial(fields.today))
    fields.fill("tilt", reference.places.latitude_deg(place))
    kwh_per_kw = reference.sun.annual_yield(
        reference.places, place, fields.position("array_type"), fields["tilt"], fields["azimuth"]
    )
    kwh = orientation.annual_kwh(
        np.array(1e3), kwh_per_kw, fields["derate"], fields["solar_access"]
    )
    factor = np.where(kwh > 0, kwh / HOURS_A_YEAR, np.nan)
    states, year = reference.places.state[place], years_of(fields["effective_date"])
    price = reference.states.find(states, business.astype(np.int64), year)
    fields.fill("capacity_factor", np.where(located, factor, papers.CAPACITY_FACTOR))
    fields.fill(
        "utility_rate", np.where(located, reference.states.rate(price), papers.UTILITY_RATE)
    )
    defaults.require_local(fields, reference, place, "capacity_factor", "utility_rate")

    stale = flags.out_of_time(year, reference.states.year(price)) & ~fields.entered("utility_rate")
    fields.findings.flag(located & stale, flags.Flag.PRICES_OF_ANOTHER_TIME.value)

    third_party = fields.chose("sector", "third-party") | fields.chose("owner", "third-party")
    own_rule, company_rule = (
        tax.credit_rule(fields["effective_date"], is_business, np.zeros(1))
        for is_business in (business, np.ones(1, bool))
    )
    own_credit, company_credit = (
        fields.entered_or("credit", np.where(dated, tax.shares(tax.CREDITS, rule), papers.CREDIT))
        for rule in (own_rule, company_rule)
    )
    fields.fill("credit", own_credit)
    fields.fill("third_party_credit", company_credit)
    fields.fill("tax_rate", np.where(business, papers.BUSINESS_TAX_RATE, papers.HOME_TAX_RATE))
    fields.fill(
        "third_party_tax_rate", np.where(business, fields["tax_rate"], papers.BUSINESS_TAX_RATE)
    )
    fields.findings.check(
        dated & ~fields.entered("credit") & (tax.caps_dollars(own_rule) < tax.NO_CAP),
        "credit is missing. At that date it was capped at $2,000, so enter its share of the price.",
    )
    fields.findings.check(
        (fields["loan_years"] > fields["life_years"]) & (fields["down_payment"] < 1),
        lambda row: (
            f"loan_years is {fields.show('loan_years', row)}, which is longer than life_years. "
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
            said["effective_date"] = "today", str(fields.today)
            said["credit"] = tax.CREDITS[own_rule[row]].note, tax.AS_OF
        if fields.entered("credit")[row]:
            said["third_party_credit"] = "the same as the credit", ""
        if business[row] and fields.entered("tax_rate")[row]:
            said["third_party_tax_rate"] = "the same as the tax rate", ""
        if located[row] and price[row]:
            sector = "commercial" if business[row] else "residential"
            said["utility_rate"] = sources.state_price_source(
                reference, place[row], price[row], sector
            )
        if located[row] and not fields.entered("capacity_factor")[row]:
            said = {name: source for name, source in said.items() if name not in _ROOF}
            said["capacity_factor"] = sources.output_source(reference, place[row])
            said["tilt"] = sources.LATITUDE, reference.sun.built
        return said

    derived: dict[str, Any] = {"business": business, "third_party": third_party}
    typed = {each.name: fields[each.name] for each in attributes(Cases) if each.name not in derived}
    return Cases(**typed, **derived), sources_of

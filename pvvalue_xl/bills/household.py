"""One home's checked inputs: its system, load, tariff and offers, and where each came from."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from pvvalue_xl.appraisal import sources
from pvvalue_xl.appraisal.topic import refuse
from pvvalue_xl.appraisal.topics.output import table_source
from pvvalue_xl.appraisal.topics.price import Price
from pvvalue_xl.appraisal.topics.site import LATITUDE
from pvvalue_xl.bills import profiles
from pvvalue_xl.bills.local_tariff import Row, local_tariff
from pvvalue_xl.bills.tariff import read_tariff
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.bill_fields import FIELDS, LOCAL, OUTPUT
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import ARRAY_FIELDS
from pvvalue_xl.reference import current, papers, tax


class Household:
    def __init__(
        self,
        typed: Mapping[str, object],
        tariff: object,
        load: object,
        generation: object = None,
        *,
        guess: bool = True,
    ) -> None:
        columns = Columns(FIELDS, typed, guess=guess)
        self._used = used = profiles.system(columns, current())
        self.size_w = float(used.output.total_w[0])
        self._defaults: dict[str, ArrayLike] = {"effective_date": used.age.effective_date}
        self._sources: sources.Sources = {"effective_date": ("today", str(columns.today))}
        self.load = profiles.read_load(load, columns)
        self.generation = self._generation(generation)
        self.tariff_is_assumed = tariff is None
        self.tariff_is_local = tariff is None and bool(used.exports.by_rule[0])
        self._tariff_source = sources.ENTERED, ""
        self._sources |= {} if tariff is None else dict.fromkeys(field.name for field in LOCAL)
        self.tariff = read_tariff(self._assumed_tariff() if tariff is None else tariff)
        self._complete_offers(columns)
        self.columns = columns.filled(**self._defaults)

    def inputs(self) -> dict[str, sources.InputUsed]:
        names = ", ".join(plan.name for plan in self.tariff.plans)
        if self.tariff_is_assumed:
            names = self.tariff.columns.show("price", 0)
        load_kwh = float(self.load.kwh.sum())
        listed = [
            *sources.listed_inputs(self.columns, 0, self._sources | {"load_shape": None}),
            sources.InputUsed(
                "load", "Load", load_kwh, f"{load_kwh:,.0f} kWh", self.load.source, ""
            ),
            sources.InputUsed("tariff", "Tariff", names, names, *self._tariff_source),
        ]
        if self.tariff_is_local:
            listed += sources.local_terms(self._used, 0)
        return {used.name: used for used in listed}

    def _generation(self, typed: object) -> Floats:
        used = self._used
        for array in used.entered.arrays:
            if array.size_w.given[0]:
                self._defaults[array.tilt.name] = used.site.latitude_deg
                self._sources[array.tilt.name] = LATITUDE, used.reference.sun.built
                self._sources |= {array.solar_access.name: None} if array.tsrf.given[0] else {}
            else:
                self._sources |= dict.fromkeys(name + array.suffix for name in ARRAY_FIELDS)
        if typed is None:
            self._defaults["annual_kwh"] = used.output.annual_kwh
            self._sources["annual_kwh"] = table_source(used.reference, used.site.place[0])
            self._defaults["daylight_saving"] = float(profiles.daylight_saving(used))
            self._sources["daylight_saving"] = "by state", ""
            return profiles.generation(used)
        table = profiles.amounts("generation", typed)
        if table.shape != (12, 24) or not table.any() or used.entered.annual_kwh.given[0]:
            raise InputError(
                f"generation has shape {table.shape}. Give 12 rows of 24 kWh, not all zero, and "
                f"no annual_kwh."
            )
        self._sources |= dict.fromkeys(field.name for field in OUTPUT[3:])
        self._sources["annual_kwh"] = "entered by month and hour", ""
        self._defaults["annual_kwh"] = table.sum()
        return table

    def _assumed_tariff(self) -> float | list[Row]:
        used, findings = self._used, self._used.entered.columns.findings
        refuse(used.utility)
        findings.settle(single=True)
        if np.isnan(used.price.utility_rate[0]):
            raise InputError("tariff is missing. Enter a price per kWh, or a table of prices.")
        self._tariff_source = used.price.rate_source(0)
        findings.flag(used.price.price_stale, Price.prices_of_another_time.flag)
        if not self.tariff_is_local:
            return float(used.price.utility_rate[0])
        used.raise_local_flags(np.ones(1, bool))
        return local_tariff(used, self.load.kwh, self.generation)

    def _complete_offers(self, columns: Columns) -> None:
        for name in ("rebate", "loan_rate"):
            columns.refuse_without(name, "gross_cost")
        for name in ("loan_years", "down_payment"):
            columns.refuse_without(name, "loan_rate")
        columns.findings.check(
            columns["rebate"] > columns["gross_cost"],
            f"rebate is {columns.show('rebate', 0)}. That is more than gross_cost. Correct one.",
        )
        columns.findings.settle(single=True)
        rule = tax.HOME_CREDIT[tax.in_force(tax.HOME_CREDIT, self._used.age.effective_date)[0]]
        basis = np.fmax(1, columns["gross_cost"] - columns["rebate"])
        self._defaults["credit"] = np.minimum(rule.share or 0, rule.cap_dollars / basis)
        self._sources["credit"] = rule.note, tax.AS_OF
        scenario = columns.show("scenario", 0)
        for name, value in papers.BILL_SCENARIOS[scenario].figures.items():
            self._defaults[name] = float(value)
            self._sources[name] = f"{papers.RAI}: {scenario}", papers.YEAR
        idle = {
            "gross_cost": ("rebate", "credit", "life_years", "om_share", "inverter_per_watt"),
            "loan_rate": ("loan_years", "down_payment"),
        }
        for offer, names in idle.items():
            self._sources |= {} if columns.entered(offer)[0] else dict.fromkeys(names)

"""One home's checked inputs: its system, load, tariff and offers, and where each came from."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pvvalue_xl.appraisal import defaults, flags, sources
from pvvalue_xl.bills import profiles
from pvvalue_xl.bills.tariff import read_tariff
from pvvalue_xl.core.dates import to_serial, years_of
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.bill_fields import FIELDS, OUTPUT
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import ARRAY_FIELDS, ARRAY_SUFFIXES
from pvvalue_xl.reference import current, papers, tax


class Household:
    def __init__(
        self,
        typed: Mapping[str, Any],
        tariff: Any,
        load: Any,
        generation: Any = None,
        *,
        guess: bool = True,
    ) -> None:
        self.fields = fields = Columns(FIELDS, typed, guess=guess)
        self._reference = reference = current()
        self._place, self.size_w = profiles.located(fields, reference)
        self._sources: sources.Sources = {"effective_date": ("today", str(fields.today))}
        fields.fill("effective_date", to_serial(fields.today))
        self.load = profiles.read_load(load, fields)
        self.generation = self._generation(generation)
        self.tariff_is_assumed = tariff is None
        self._tariff_source = sources.ENTERED, ""
        self.tariff = read_tariff(self._state_rate() if tariff is None else tariff)
        self._complete_offers()

    def inputs(self) -> dict[str, sources.InputUsed]:
        names = ", ".join(plan.name for plan in self.tariff.plans)
        if self.tariff_is_assumed:
            names = self.tariff.columns.show("price", 0)
        load_kwh = float(self.load.kwh.sum())
        listed = [
            *sources.listed_inputs(self.fields, 0, self._sources | {"load_shape": None}),
            sources.InputUsed(
                "load", "Load", load_kwh, f"{load_kwh:,.0f} kWh", self.load.source, ""
            ),
            sources.InputUsed("tariff", "Tariff", names, names, *self._tariff_source),
        ]
        return {used.name: used for used in listed}

    def _generation(self, typed: Any) -> Any:
        fields, reference = self.fields, self._reference
        for suffix in ARRAY_SUFFIXES:
            if not fields.entered(f"size_w{suffix}")[0]:
                self._sources |= dict.fromkeys(name + suffix for name in ARRAY_FIELDS)
            else:
                self._sources[f"tilt{suffix}"] = sources.LATITUDE, reference.sun.built
        if typed is None:
            self._sources["annual_kwh"] = sources.output_source(reference, self._place)
            self._sources["daylight_saving"] = "by state", ""
            return profiles.generation(fields, reference, self._place)
        table = profiles.amounts("generation", typed)
        if table.shape != (12, 24) or not table.any() or fields.entered("annual_kwh")[0]:
            raise InputError(
                f"generation has shape {table.shape}. Give 12 rows of 24 kWh, not all zero, and "
                f"no annual_kwh."
            )
        self._sources |= dict.fromkeys(field.name for field in OUTPUT[3:])
        self._sources["annual_kwh"] = "entered by month and hour", ""
        fields.fill("annual_kwh", table.sum())
        return table

    def _state_rate(self) -> float:
        reference, year = self._reference, years_of(self.fields["effective_date"])
        row = reference.states.find(
            reference.places.state[[self._place]], np.zeros(1, np.int64), year
        )
        if not row[0]:
            raise InputError("tariff is missing. Enter a price per kWh, or a table of prices.")
        self._tariff_source = sources.state_price_source(
            reference, self._place, row[0], "residential"
        )
        stale = flags.out_of_time(year, reference.states.year(row))
        self.fields.findings.flag(stale, flags.Flag.PRICES_OF_ANOTHER_TIME.value)
        return float(reference.states.rate(row)[0])

    def _complete_offers(self) -> None:
        fields = self.fields
        for name in ("rebate", "loan_rate"):
            defaults.refuse_without(fields, name, "gross_cost")
        for name in ("loan_years", "down_payment"):
            defaults.refuse_without(fields, name, "loan_rate")
        fields.findings.check(
            fields["rebate"] > fields["gross_cost"],
            f"rebate is {fields.show('rebate', 0)}. That is more than gross_cost. Correct one.",
        )
        fields.findings.settle(single=True)
        rule = tax.HOME_CREDIT[tax.in_force(tax.HOME_CREDIT, fields["effective_date"])[0]]
        basis = np.fmax(1, fields["gross_cost"] - fields["rebate"])
        fields.fill("credit", np.minimum(rule.share or 0, rule.cap_dollars / basis))
        self._sources["credit"] = rule.note, tax.AS_OF
        scenario = fields.show("scenario", 0)
        for name, value in papers.BILL_SCENARIOS[scenario].figures.items():
            fields.fill(name, float(value))
            self._sources[name] = f"{papers.RAI}: {scenario}", papers.YEAR
        idle = {
            "gross_cost": ("rebate", "credit", "life_years", "om_share", "inverter_per_watt"),
            "loan_rate": ("loan_years", "down_payment"),
        }
        for offer, names in idle.items():
            self._sources |= {} if fields.entered(offer)[0] else dict.fromkeys(names)

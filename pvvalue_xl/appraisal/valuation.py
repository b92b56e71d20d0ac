"""Complete fields through the core: the income value of every row."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pvvalue_xl.appraisal import defaults, flags
from pvvalue_xl.core import income, lending
from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.reference import Reference, current

MONEY_RESULTS = ("value_low", "value_average", "value_high", "lendable_value")
USED_RESULTS = ("annual_kwh", "utility_rate", "escalation", "base_rate")
RESULTS = (*MONEY_RESULTS, *(f"{name}_used" for name in USED_RESULTS))


@dataclass(frozen=True)
class Valuation:
    subjects: defaults.Subjects
    systems: income.Systems
    discount_rates: Floats  # [least, middle, greatest; row]
    treatment: Ints  # into lending.TREATMENTS
    results: dict[str, Floats]  # by the names in RESULTS; NaN in a failed row

    @property
    def fields(self) -> Columns:
        return self.subjects.fields

    def only(self, row: int) -> "Valuation":
        """One row on its own, valued as of the same day."""
        pinned = {"effective_date": self.fields["effective_date"][row]}
        live = {0: self.subjects.live[row]} if row in self.subjects.live else {}
        typed = self.fields.typed(row) | pinned
        return value(typed, self.subjects.reference, estimator=lambda *_: live)


def value(
    typed: Mapping[str, Any],
    reference: Reference | None = None,
    *,
    guess: bool = True,
    declared: Mapping[str, Field] = FIELDS,
    estimator: defaults.Estimator | None = None,
) -> Valuation:
    """Value every row. A bad row is marked in ``fields.findings``, and does not raise."""
    return value_columns(Columns(declared, typed, guess=guess), reference or current(), estimator)


def value_columns(
    fields: Columns, reference: Reference, estimator: defaults.Estimator | None
) -> Valuation:
    subjects = defaults.complete(fields, reference, estimator)
    systems = _systems(subjects)
    rates = income.discount_rates(
        fields["base_rate"], fields["spread_min_bp"], fields["spread_max_bp"]
    )
    values = income.present_values(systems, rates)
    flags.raise_flags(subjects, systems, values)
    treatment = lending.treatment_index(fields.position("ownership"), fields.no("repossessable"))
    # A late cost can reverse the order, so low and high are found and not assumed.
    figures = (
        values.min(axis=0),
        values[1],
        values.max(axis=0),
        lending.lendable_value(values[1], treatment),
        *(fields[name] for name in USED_RESULTS),
    )
    failed = fields.findings.failed
    results = {n: np.where(failed, np.nan, x) for n, x in zip(RESULTS, figures, strict=True)}
    return Valuation(subjects, systems, rates, treatment, results)


def _systems(subjects: defaults.Subjects) -> income.Systems:
    fields, age = subjects.fields, subjects.fields["age_years"]
    replaced = fields.yes("inverter_replaced") & (age >= income.INVERTER_LIFE_YEARS)
    return income.Systems(
        annual_kwh=fields["annual_kwh"],
        degradation=fields["degradation"],
        degraded_years=np.where(fields.yes("degradation_included"), 0, age),
        remaining_years=subjects.remaining_years,
        price_per_kwh=income.avoided_price(
            fields["utility_rate"], fields["export_share"], fields["export_rate"]
        ),
        escalation=fields["escalation"],
        om_dollars=np.where(replaced, 0, fields["om_per_watt"] * subjects.total_size_w),
        om_schedule_year=income.om_schedule_year(fields["om_year"], age),
        buyout_years=fields["buyout_years"],
        buyout_price=np.nan_to_num(fields["buyout_price"]),
    )

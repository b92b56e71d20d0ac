"""From what was entered, through what is used, to the result of every row."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pvvalue_xl.appraisal.topic import raise_flags, refuse
from pvvalue_xl.appraisal.topics.output import Estimator
from pvvalue_xl.appraisal.used import Used
from pvvalue_xl.core import lending
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import FIELDS, Entered
from pvvalue_xl.inputs.findings import Findings
from pvvalue_xl.reference import Reference, current


class Figures(NamedTuple):
    """Each is NaN in a row that failed."""

    value_low: Floats
    value_average: Floats
    value_high: Floats
    lendable_value: Floats
    annual_kwh_used: Floats
    utility_rate_used: Floats
    escalation_used: Floats
    base_rate_used: Floats


RESULTS = Figures._fields
MONEY_RESULTS = RESULTS[:4]


@dataclass(frozen=True)
class Valuation:
    used: Used
    figures: Figures

    @property
    def columns(self) -> Columns:
        return self.used.entered.columns

    @property
    def findings(self) -> Findings:
        return self.columns.findings

    def only(self, row: int) -> "Valuation":
        """One row on its own, valued as of the same day."""
        live = self.used.output.live
        own_live = {0: live[row]} if row in live else {}
        pinned = {Entered.effective_date.name: self.used.age.effective_date[row]}
        typed = self.columns.typed(row) | pinned
        return value(typed, self.used.reference, estimator=lambda *_: own_live)


def value(
    typed: Mapping[str, object],
    reference: Reference | None = None,
    *,
    guess: bool = True,
    declared: Mapping[str, Field] = FIELDS,
    estimator: Estimator | None = None,
) -> Valuation:
    """Value every row. A bad row is marked in the findings, and does not raise."""
    return value_columns(Columns(declared, typed, guess=guess), reference or current(), estimator)


def value_columns(columns: Columns, reference: Reference, estimator: Estimator | None) -> Valuation:
    entered = Entered(columns)
    used = Used(entered, reference)
    refuse(*used.topics)
    if estimator:
        wanted = np.flatnonzero(~columns.findings.failed & ~entered.annual_kwh.given)
        used = Used(entered, reference, estimator(used.site, wanted))
    raise_flags(*used.topics)
    values = used.income.values
    # A late cost can reverse the order, so low and high are found and not assumed.
    figures = Figures(
        value_low=values.min(axis=0),
        value_average=values[1],
        value_high=values.max(axis=0),
        lendable_value=lending.lendable_value(values[1], used.title.treatment_row),
        annual_kwh_used=used.output.annual_kwh,
        utility_rate_used=used.price.utility_rate,
        escalation_used=used.state.escalation,
        base_rate_used=used.discounting.base_rate,
    )
    failed = columns.findings.failed
    return Valuation(used, Figures(*(np.where(failed, np.nan, each) for each in figures)))

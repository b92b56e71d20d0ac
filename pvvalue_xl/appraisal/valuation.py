"""From what was entered, through what is used, to the result of every row."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pvvalue_xl.appraisal.refusals import refuse
from pvvalue_xl.appraisal.topic import raise_flags
from pvvalue_xl.appraisal.topics.measured import NO_FILES, Files
from pvvalue_xl.appraisal.topics.output import Estimator
from pvvalue_xl.appraisal.used import Used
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


class MoreFigures(NamedTuple):
    """Each is NaN in a row that failed, and where it is not known or does not apply."""

    cost_value: Floats
    value_per_watt: Floats
    dti_payment: Floats
    cltv_debt: Floats
    battery_value: Floats
    srec_value: Floats
    lease_value: Floats
    home_value_share: Floats
    first_year_savings: Floats
    value_at_market_rate: Floats


RESULTS = Figures._fields
MONEY_RESULTS = RESULTS[:4]
RATIOS = ("value_per_watt", "home_value_share")  # the rest of `MoreFigures` are dollars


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

    @cached_property
    def more(self) -> MoreFigures:
        used = self.used
        figures = MoreFigures(
            cost_value=used.cost.by_cost,
            value_per_watt=self.figures.value_average / np.maximum(1, used.output.total_w),
            dti_payment=used.lender.payment_counted,
            cltv_debt=used.lender.debt_counted,
            battery_value=used.extras.battery_value,
            srec_value=used.extras.srec_value,
            lease_value=used.extras.lease_value,
            home_value_share=used.lender.share_of_home,
            first_year_savings=used.income.first_whole_year,
            value_at_market_rate=used.income.at_market_rate,
        )
        return MoreFigures(*(np.where(self.findings.failed, np.nan, each) for each in figures))

    def only(self, row: int) -> "Valuation":
        """One row on its own, valued as of the same day."""
        live = self.used.output.live
        own_live = {0: live[row]} if row in live else {}
        pinned = {Entered.effective_date.name: self.used.age.effective_date[row]}
        typed = self.columns.typed(row) | pinned
        files = self.used.measured.files
        return value(typed, self.used.reference, estimator=lambda *_: own_live, files=files)


def value(
    typed: Mapping[str, object],
    reference: Reference | None = None,
    *,
    guess: bool = True,
    declared: Mapping[str, Field] = FIELDS,
    estimator: Estimator | None = None,
    files: Files = NO_FILES,
) -> Valuation:
    """Value every row. A bad row is marked in the findings, and does not raise."""
    columns = Columns(declared, typed, guess=guess)
    return value_columns(columns, reference or current(), estimator, files)


def value_columns(
    columns: Columns, reference: Reference, estimator: Estimator | None, files: Files = NO_FILES
) -> Valuation:
    entered = Entered(columns)
    used = Used(entered, reference, files=files)
    refuse(*used.topics)
    if estimator:
        wanted = np.flatnonzero(~columns.findings.failed & ~entered.annual_kwh.given)
        used = Used(entered, reference, estimator(used.arrays, wanted), files)
    raise_flags(*used.topics)
    values = used.income.values
    # A late cost can reverse the order, so low and high are found and not assumed.
    figures = Figures(
        value_low=values.min(axis=0),
        value_average=values[1],
        value_high=values.max(axis=0),
        lendable_value=used.lender.lendable,
        annual_kwh_used=used.output.annual_kwh,
        utility_rate_used=used.price.utility_rate,
        escalation_used=used.state.escalation,
        base_rate_used=used.discounting.base_rate,
    )
    failed = columns.findings.failed
    return Valuation(used, Figures(*(np.where(failed, np.nan, each) for each in figures)))

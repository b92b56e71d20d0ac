"""The appraisal as users of the package see it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from pvvalue_xl.appraisal import labels, value_with_files
from pvvalue_xl.appraisal.purchase import CostApproach, Purchase, cost_approach, purchase
from pvvalue_xl.appraisal.sources import InputUsed, inputs_used
from pvvalue_xl.appraisal.valuation import MONEY_RESULTS, RATIOS, Valuation
from pvvalue_xl.core import income
from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import SEPARATOR, Raised
from pvvalue_xl.inputs.answer import OneOrMany
from pvvalue_xl.inputs.findings import OnError
from pvvalue_xl.reference import lending
from pvvalue_xl.spelling.hints import read_hints
from pvvalue_xl.version import __version__

if TYPE_CHECKING:
    from pvvalue_xl.market_evidence.paired_sales import MarketSupport


@dataclass(frozen=True)
class ScheduleYear:
    """One year of the income approach, with its present value at each of the three rates.

    ``savings`` is ``kwh`` times ``price_per_kwh``, less any solar fee. ``om_cost`` holds the
    inverter and any one-off or yearly cost.
    """

    year: int
    kwh: float
    price_per_kwh: float
    savings: float
    om_cost: float
    buyout_cost: float
    pv_at_least_rate: float
    pv_at_middle_rate: float
    pv_at_greatest_rate: float


class Appraisal:
    """What `appraise` returns: numbers for one system, or arrays if any field was an array.

    The methods describe one system; for an array, pass its index.
    """

    value_low: OneOrMany
    value_average: OneOrMany
    value_high: OneOrMany
    lendable_value: OneOrMany
    annual_kwh_used: OneOrMany
    utility_rate_used: OneOrMany
    escalation_used: OneOrMany
    base_rate_used: OneOrMany

    def __init__(self, valuation: Valuation) -> None:
        self._valuation = valuation
        self._findings = valuation.findings
        self._single = valuation.columns.single
        for name, values in valuation.figures._asdict().items():
            setattr(self, name, float(values[0]) if self._single else values)

    def __repr__(self) -> str:
        figures = (f"{name}={np.round(getattr(self, name), 2)}" for name in MONEY_RESULTS)
        return f"Appraisal({', '.join(figures)})"

    @cached_property
    def flags(self) -> list[OneOrMany]:
        """Sentences for a reviewer, warnings first; for arrays, a list of them for each system."""
        return self._spread(*self._findings.flag_words(*self._findings.flag_sets()))

    @cached_property
    def flag_codes(self) -> list[OneOrMany]:
        """A stable code for each of ``flags``, in the same order. docs/fields.md lists them."""
        return self._of_each(lambda raised: raised.codes)

    @cached_property
    def warnings(self) -> list[OneOrMany]:
        """The codes of the flags to check before relying on the value."""
        return self._of_each(lambda raised: raised.warnings)

    @cached_property
    def utility(self) -> OneOrMany:
        """The name of the utility that was used, or None; for arrays, a list."""
        return self._listed(self._valuation.used.utility.utility.tolist())

    @cached_property
    def utility_id(self) -> OneOrMany:
        """Its number at the Energy Information Administration, or None; for arrays, a list."""
        return self._listed(self._valuation.used.utility.utility_id.tolist())

    @cached_property
    def export_terms(self) -> OneOrMany:
        """The export rule in words, with its source and date; for arrays, a list."""
        return self._listed(labels.export_terms(self._valuation).cells())

    @cached_property
    def lendable_basis(self) -> OneOrMany:
        """What ``lendable_value`` is: "barred", "concluded" or a "ceiling"; for arrays, a list."""
        return self._listed(labels.lendable_basis(self._valuation).cells())

    @cached_property
    def conditions(self) -> list[OneOrMany]:
        """What an underwriter must clear, with citations; for arrays, a list for each system."""
        cells = labels.conditions(self._valuation).cells()
        each = [cell.split(SEPARATOR) if cell else [] for cell in cells]
        return each[0] if self._single else each

    @property
    def cost_value(self) -> OneOrMany:
        """The value by the cost approach."""
        return self._figure(self._valuation.more.cost_value)

    @property
    def value_per_watt(self) -> OneOrMany:
        """``value_average`` over the total size."""
        return self._figure(self._valuation.more.value_per_watt)

    @property
    def dti_payment(self) -> OneOrMany:
        """The monthly payment for debt-to-income; None (NaN in an array) if it is not known."""
        return self._figure(self._valuation.more.dti_payment)

    @property
    def cltv_debt(self) -> OneOrMany:
        """The debt for combined loan-to-value; None (NaN in an array) if it is not known."""
        return self._figure(self._valuation.more.cltv_debt)

    @property
    def battery_value(self) -> OneOrMany:
        """What the battery saves on the bill. It is not part of ``value_average``."""
        return self._figure(self._valuation.more.battery_value)

    @property
    def srec_value(self) -> OneOrMany:
        """The present value of the certificates. It is not part of ``value_average``."""
        return self._figure(self._valuation.more.srec_value)

    @property
    def lease_value(self) -> OneOrMany:
        """A lease's savings less its payments; None (NaN in an array) without its terms."""
        return self._figure(self._valuation.more.lease_value)

    @property
    def home_value_share(self) -> OneOrMany:
        """The conclusion, or else ``value_average``, over ``home_value`` if that was entered."""
        return self._figure(self._valuation.more.home_value_share)

    @property
    def first_year_savings(self) -> OneOrMany:
        """What a whole year saves on the bill, less any solar fee and before upkeep."""
        return self._figure(self._valuation.more.first_year_savings)

    @property
    def value_at_market_rate(self) -> OneOrMany:
        """The same schedule at the 15% that buyers were found to use. It is only context."""
        return self._figure(self._valuation.more.value_at_market_rate)

    @cached_property
    def errors(self) -> dict[int, str]:
        """Under ``on_error="nan"``, why each failed system failed, by its index."""
        failed = np.flatnonzero(self._findings.failed).tolist()
        return {row: self._findings.message(row) for row in failed}

    def inputs(self, index: int | None = None) -> dict[str, InputUsed]:
        """Each input used, with its source and date, by field name."""
        return {used.name: used for used in inputs_used(self._valuation.used, self._row(index))}

    def schedule(self, index: int | None = None) -> list[ScheduleYear]:
        """The year table. Each column of present values sums to a value, before its floor of 0."""
        row = self._row(index)
        system = self._valuation.used.income.systems[[row]]
        table = income.schedule(system)
        rates = self._valuation.used.discounting.rates[:, row]
        present = table.net / (1 + rates) ** np.arange(len(table.kwh))[:, None]
        costs = [table.om_dollars, table.buyout_dollars]
        rows = np.hstack([table.kwh, table.price_per_kwh, table.savings, *costs, present]).tolist()
        years = range(1, int(np.ceil(system.valued_years[0])) + 1)
        return [ScheduleYear(year, *rows[year - 1]) for year in years]

    def purchase(self, index: int | None = None) -> Purchase:
        """NPV, IRR, MIRR and paybacks of buying the system at its ``gross_cost``."""
        return purchase(self._alone(index))

    def cost_approach(self, index: int | None = None) -> CostApproach:
        """Cost new, less incentives, in proportion to the life that is left."""
        return cost_approach(self._alone(index).used)

    def market_support(
        self, sales: Sequence[Mapping[str, object]], index: int | None = None
    ) -> "MarketSupport":
        """What paired sales say that this system is worth.

        Each sale is a dict of its ``premium`` and its system's fields. It shares this system's
        ZIP code, property type, date, energy price and discounting, unless it has its own.
        """
        from pvvalue_xl.market_evidence import paired_sales  # few need it, and it slows a start

        return paired_sales.market_support(self._valuation.only(self._row(index)), sales)

    def to_dict(self, index: int | None = None) -> dict[str, OneOrMany]:
        """One flat record: results in cents, then each input with its source and date."""
        row = self._row(index)
        figures, raised = self._valuation.figures._asdict(), self._findings.flags(row)
        record: dict[str, OneOrMany] = {
            name: float(values[row]) for name, values in figures.items()
        }
        record |= {name: round(record[name], 2) for name in MONEY_RESULTS}
        record |= {"flags": raised.words, "flag_codes": raised.codes, "warnings": raised.warnings}
        for name, values in self._valuation.more._asdict().items():
            figure = float(values[row]) if name in RATIOS else round(float(values[row]), 2)
            record[name] = None if np.isnan(figure) else figure
        used = self._valuation.used
        treatment = lending.TREATMENTS[used.title.treatment_row[row]]
        basis, label = list(lending.BASES.items())[used.lender.basis_row[row]]
        record |= {
            "lendable_basis": basis,
            "lendable_label": label,
            "lendable_reason": treatment.reason,
            "debt_to_income": treatment.debt_to_income,
            "loan_to_value": treatment.loan_to_value,
            "conditions": used.conditions.of(row),
            "uad_ownership": treatment.uad_ownership,
            "uad_financed": treatment.uad_financed,
            "utility": None,
            "utility_id": int(used.utility.utility_id[row]) or None,
            "other_utilities": used.utility.others(row),
            "export_terms": used.export_wording.words(row),
            "export_terms_note": used.export_wording.note(row),
        }
        if meter := used.measured.meter:
            record["measured_export_share"] = meter.shares[0]
        for each in self.inputs(row).values():
            record |= each.record()
        versions = {"version": __version__, "data_version": self._valuation.used.reference.version}
        return record | versions

    def _figure(self, values: Floats) -> OneOrMany:
        if not self._single:
            return values
        return None if np.isnan(values[0]) else float(values[0])

    def _listed(self, values: Sequence[object]) -> OneOrMany:
        pairs = zip(values, self._findings.failed.tolist(), strict=True)
        listed = [value if value and not failed else None for value, failed in pairs]
        return listed[0] if self._single else listed

    def _of_each(self, listed: Callable[[Raised], list[str]]) -> list[OneOrMany]:
        sets, which = self._findings.flag_sets()
        return self._spread(list(map(listed, sets)), which)

    def _spread(self, lists: list[list[str]], which: Ints) -> list[OneOrMany]:
        return lists[which[0]] if self._single else [lists[at].copy() for at in which.tolist()]

    def _alone(self, index: int | None) -> Valuation:
        row = self._row(index)
        return self._valuation if self._single else self._valuation.only(row)

    def _row(self, index: int | None) -> int:
        if index is None and not self._single:
            raise InputError("index is missing. This result holds many systems: say which one.")
        row = range(self._findings.rows)[index or 0]
        if self._findings.failed[row]:
            raise InputError(self._findings.message(row))
        return row


def appraise(
    *,
    on_error: OnError = "raise",
    production: object = None,
    meter: object = None,
    column: object = None,
    ignore: object = None,
    sheet: object = None,
    dates: object = None,
    **fields: object,
) -> Appraisal:
    """Value one solar system, or arrays of them, by the income approach.

    The keywords are the fields of docs/fields.md. Each is one value, or a list or array with an
    entry per system; None is a blank. Bad input raises `InputError`. With ``on_error="nan"``, a
    bad system gets NaN and an entry in ``errors``, and the others are still valued.

    For one system, ``production`` is a file of its inverter's readings, and ``meter`` a file of
    its utility's. docs/meters.md says what is taken from each, and docs/files.md what
    ``column``, ``ignore``, ``sheet`` and ``dates`` say of them.

    >>> result = appraise(
    ...     size_w=10_000, annual_kwh=14_000, utility_rate=0.15, escalation=0.025, base_rate=0.0625
    ... )
    >>> round(result.value_average, 2)
    27902.89
    """
    valued = value_with_files(
        fields, production, meter, hints=read_hints(column, ignore, sheet, dates)
    )
    valued.findings.settle(on_error, single=valued.columns.single)
    return Appraisal(valued)

"""Calibrating the income value to what buyers paid in paired sales.

Fannie Mae's Selling Guide (B4-1.3-05) bars an adjustment that rests on the income or cost
approach alone.
"""

import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from pvvalue_xl.appraisal import valuation
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.core import income, roots
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.fields import MARKET_FIELDS, SALE_FIELDS

FEWEST_SALES = 3
IMPLIED_RATES = (0, 1)


class MarketFlag(StrEnum):
    FEW_SALES = "Fewer than three paired sales support this."
    NO_RATIO = "A sale's system has no income value, so it is left out of the median ratio."
    NO_IMPLIED_RATE = (
        "A sale has no single implied rate from 0 to 100%, so it is left out of the median rate. "
        "If its "
        "premium was low, the value at that rate is too high."
    )


@dataclass(frozen=True)
class PairedSale:
    premium: float
    income_value: float
    premium_per_watt: float
    ratio: float | None
    implied_rate: float | None
    flags: list[str]


@dataclass(frozen=True)
class MarketSupport:
    """Two indications of the subject's value. The conclusion is the appraiser's own."""

    sales: list[PairedSale]
    median_premium_per_watt: float
    median_ratio: float | None
    median_implied_rate: float | None
    value_by_ratio: float | None
    value_by_implied_rate: float | None
    flags: list[str]


def implied_rates(sold: Valuation) -> Floats:
    """The discount rate at which each system is worth its premium, where there is exactly one."""
    usable = ~sold.fields.findings.failed & (sold.fields["premium"] > 0)
    flows = income.schedule(sold.systems).net.T.copy()
    flows[:, 0] -= sold.fields["premium"]
    flows[~usable] = 0
    return roots.only_one_between(roots.all_rates(flows), *IMPLIED_RATES)


def market_support(subject: Valuation, sales: Sequence[Mapping[str, Any]]) -> MarketSupport:
    if not sales or not all(isinstance(sale, Mapping) for sale in sales):
        raise InputError("sales is missing. Give a list with a dict of fields for each sale.")
    pairs = [_pair(subject, number, sale) for number, sale in enumerate(sales, 1)]
    ratios = [pair.ratio for pair in pairs if pair.ratio is not None]
    rates = [pair.implied_rate for pair in pairs if pair.implied_rate is not None]
    ratio = statistics.median(ratios) if ratios else None
    rate = statistics.median(rates) if rates else None
    conditions = {
        MarketFlag.FEW_SALES: len(pairs) < FEWEST_SALES,
        MarketFlag.NO_RATIO: len(ratios) < len(pairs),
        MarketFlag.NO_IMPLIED_RATE: len(rates) < len(pairs),
    }
    return MarketSupport(
        sales=pairs,
        median_premium_per_watt=statistics.median(pair.premium_per_watt for pair in pairs),
        median_ratio=ratio,
        median_implied_rate=rate,
        value_by_ratio=None if ratio is None else ratio * subject.results["value_average"].item(),
        value_by_implied_rate=None
        if rate is None
        else income.present_values(subject.systems, np.array([[rate]])).item(),
        flags=[flag.value for flag, holds in conditions.items() if holds],
    )


def _pair(subject: Valuation, number: int, sale: Mapping[str, Any]) -> PairedSale:
    own = {name: typed for name, typed in sale.items() if typed is not None}
    market = {
        name: typed for name, typed in subject.fields.typed(0).items() if name in MARKET_FIELDS
    }
    try:
        sold = valuation.value(market | own, subject.subjects.reference, declared=SALE_FIELDS)
        if not sold.fields.single:
            raise InputError("A field holds a list. Give each sale a dict of its own.")
        sold.fields.require("premium")
        sold.fields.findings.settle(single=True)
    except InputError as error:
        raise InputError(f"Sale {number}: {error}") from None
    premium, value = sold.fields["premium"].item(), sold.results["value_average"].item()
    rate = implied_rates(sold).item()
    return PairedSale(
        premium=premium,
        income_value=value,
        premium_per_watt=premium / sold.subjects.total_size_w.item(),
        ratio=premium / value if value else None,
        implied_rate=None if np.isnan(rate) else rate,
        flags=sold.fields.findings.flags(0),
    )

"""The price at which a financed purchase reaches a given score."""

from dataclasses import replace

import numpy as np

from pvvalue_xl.core import metrics
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.financed import Cases, Ledger

PRICES_PER_KW = (100, 20_000)
TRIALS, ROUNDS = 256, 5
REACHED_WITHIN = 1e-6


def price_at(case: Cases, metric: str, target: float) -> float:
    """For one case. NaN unless exactly one price in PRICES_PER_KW gives the target: a metric may
    miss it, reach it twice, or jump over it, as the time to net positive does."""

    def at(prices: Floats) -> Ledger:
        return Ledger(replace(case[[0] * len(prices)], price_per_kw=prices))

    def misses(prices: Floats) -> Floats:
        if metric == "irr":  # IRR itself has gaps where there are several
            return metrics.npv(at(prices).flows, np.full(len(prices), target))
        return at(prices).metric(metric) - target

    low, high = map(float, PRICES_PER_KW)
    for narrowing in range(ROUNDS):
        prices = np.geomspace(low, high, TRIALS)
        miss = misses(prices)
        (turns,) = np.nonzero(
            ((miss[:-1] > 0) != (miss[1:] > 0)) & np.isfinite(miss[:-1] + miss[1:])
        )
        if len(turns) != 1:
            if narrowing:  # it is down to rounding
                break
            return np.nan
        low, high = prices[turns[0]], prices[turns[0] + 1]
    price = (low + high) / 2
    ledger = at(np.array([price]))
    if metric == "irr":
        found = ledger.rates[0]
        alone = (
            not (found > max(0, target) + REACHED_WITHIN).any()
            and (found > REACHED_WITHIN).sum() <= 1
        )
        return price if alone else np.nan
    return (
        price
        if abs(ledger.metric(metric)[0] - target) <= REACHED_WITHIN * max(1, abs(target))
        else np.nan
    )

"""Levelized cost of electricity, with taxes.

Source: Reichelstein and Yorston, "The prospects for cost competitive solar PV power",
Energy Policy 55 (2013).
"""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.core import metrics
from pvvalue_xl.core.arrays import Floats

HOURS_A_YEAR = 8760


@dataclass(frozen=True)
class LevelizedCost:
    """The paper's w, f and c [$/kWh], and its tax factor Δ."""

    variable: Floats
    fixed: Floats
    capacity: Floats
    tax_factor: Floats

    @property
    def total(self) -> Floats:
        return self.variable + self.fixed + self.capacity * self.tax_factor


def tax_factor(
    discount_rate: Floats, tax_rate: Floats, credit: Floats, depreciation_shares: Floats
) -> Floats:
    """``Δ = (1 − i − τ × (1 − i/2) × Σ d_t γ^t) / (1 − τ)``; shares are ``[row, year from 0]``."""
    deductions = metrics.npv(depreciation_shares, discount_rate)
    return (1 - credit - tax_rate * (1 - credit / 2) * deductions) / (1 - tax_rate)


def learning_price(
    start_price: Floats, start_capacity: Floats, capacity: Floats, learning_factor: Floats
) -> Floats:
    """The price is multiplied by the learning factor each time that capacity doubles."""
    return np.asarray(start_price * learning_factor ** np.log2(capacity / start_capacity))


def levelized_cost(
    *,
    price_per_watt: Floats,
    capacity_factor: Floats,
    discount_rate: Floats,
    life_years: Floats,
    degradation: Floats,
    om_per_watt_year: Floats,
    tax_rate: Floats,
    credit: Floats,
    depreciation_shares: Floats,
    variable_cost: Floats,
) -> LevelizedCost:
    """``w + f + c × Δ``, with c and f spread over ``8760 × CF × Σ (1 − degradation)^t γ^t``."""
    year = np.arange(1, life_years.max(initial=1) + 1)
    factors = (year <= life_years[:, None]) / (1 + discount_rate[:, None]) ** year
    full_years = ((1 - degradation[:, None]) ** year * factors).sum(axis=1)
    kwh_per_watt = HOURS_A_YEAR * capacity_factor * full_years / 1000
    return LevelizedCost(
        variable=variable_cost,
        fixed=om_per_watt_year * factors.sum(axis=1) / kwh_per_watt,
        capacity=price_per_watt / kwh_per_watt,
        tax_factor=tax_factor(discount_rate, tax_rate, credit, depreciation_shares),
    )

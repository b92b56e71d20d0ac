"""The income approach: the present value of the energy left in a system's warranty.

Source: Klise and Johnson, PV Value User Manual 1.1, sections 4.7 to 4.12. docs/method.md gives
the equations, and marks where the manual is silent and the reading is ours.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pvvalue_xl.core.arrays import Floats, Mask, blocks

INVERTER_LIFE_YEARS = 15

SMALL_SYSTEM_UNDER_W = 5_000
SMALL_SYSTEM_OM_PER_WATT = 0.75
# (largest size [W], replacement cost [$/W]) for the rest.
OM_PER_WATT_BY_SIZE = ((25_000, 0.55), (100_000, 0.50), (np.inf, 0.35))


@dataclass(frozen=True)
class Systems:
    """What the income approach needs to know, one entry per system."""

    annual_kwh: Floats
    degradation: Floats
    degraded_years: Floats  # years of wear that annual_kwh does not yet reflect
    remaining_years: Floats
    price_per_kwh: Floats
    escalation: Floats
    om_dollars: Floats
    om_schedule_year: Floats
    buyout_years: Floats
    buyout_price: Floats

    def __len__(self) -> int:
        return len(self.annual_kwh)

    def __getitem__(self, rows: slice | list[int]) -> Self:
        return type(self)(**{name: values[rows] for name, values in vars(self).items()})


@dataclass(frozen=True)
class Schedule:
    """Undiscounted amounts as ``[year, system]``; the first row is year 1."""

    kwh: Floats
    price_per_kwh: Floats
    savings: Floats
    om_dollars: Floats
    buyout_dollars: Floats

    @property
    def net(self) -> Floats:
        return self.savings - self.om_dollars - self.buyout_dollars


def schedule(systems: Systems) -> Schedule:
    """Each year's energy, price and upkeep. Years that still belong to a lessor hold zero.

    ``kwh_n = annual_kwh × (1 − degradation × (degraded_years + n)) × part_n``, never below zero,
    and ``price_n = price × (1 + escalation)^(n − 1)``.
    """
    years = max(1, int(np.ceil(systems.remaining_years.max(initial=0))))
    n = np.arange(1.0, years + 1)[:, None]
    part = np.clip(systems.remaining_years - (n - 1), 0, 1) * (n > systems.buyout_years)
    health = np.maximum(0, 1 - systems.degradation * (systems.degraded_years + n))
    kwh = systems.annual_kwh * health * part
    price = np.empty_like(kwh)
    price[0] = systems.price_per_kwh
    for year in range(1, years):
        price[year] = price[year - 1] * (1 + systems.escalation)
    om_dollars = systems.om_dollars * ((n == systems.om_schedule_year) & (part > 0))
    buyout = systems.buyout_price * ((n == systems.buyout_years + 1) & (part > 0))
    return Schedule(kwh, price, kwh * price, om_dollars, buyout)


def present_values(systems: Systems, rates: Floats) -> Floats:
    """Value [$] at each of ``rates[rate, system]``, in the same shape.

    ``max(0, Σ net_n / (1 + r)^(n − 1))``: year 1 is not discounted. A buyout is paid at the start
    of the first year that it buys.
    """
    values = np.empty(rates.shape)
    for rows in blocks(len(systems)):
        factor = 1 / (1 + rates[:, rows])
        total = np.zeros(factor.shape)
        for net in schedule(systems[rows]).net[::-1]:
            total *= factor
            total += net
        values[:, rows] = np.maximum(0, total)
    return values


def discount_rates(base_rate: Floats, spread_min_bp: Floats, spread_max_bp: Floats) -> Floats:
    """The base rate plus the least, the middle and the greatest spread, as ``[3, system]``."""
    spreads_bp = np.stack([spread_min_bp, (spread_min_bp + spread_max_bp) / 2, spread_max_bp])
    return np.asarray(base_rate + spreads_bp / 10_000)


def avoided_price(utility_rate: Floats, export_share: Floats, export_rate: Floats) -> Floats:
    """What a kWh is worth [$], when the exported share earns the export rate and not retail."""
    return utility_rate * (1 - export_share) + export_rate * export_share


def default_om_per_watt(size_w: Floats, microinverters: Mask) -> Floats:
    """Cost of the one inverter replacement [$/W], by the system's total size."""
    largest_w, cost = np.array(OM_PER_WATT_BY_SIZE).T
    by_size = cost[np.searchsorted(largest_w[:-1], size_w)]
    small = microinverters | (size_w < SMALL_SYSTEM_UNDER_W)
    return np.where(small, SMALL_SYSTEM_OM_PER_WATT, by_size)


def om_schedule_year(om_year: Floats, age_years: Floats) -> Floats:
    """The schedule year that holds the system's year ``om_year``; year 1 if that is past."""
    return np.asarray(np.maximum(1, np.floor(om_year - 1 - age_years) + 1))


def growth_rate(first: Floats | float, last: Floats | float, years: Floats | float) -> Floats:
    """Compound annual growth, ``(last / first)^(1 / years) − 1``."""
    return np.asarray(np.divide(last, first) ** np.divide(1, years) - 1)

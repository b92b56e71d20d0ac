"""The income approach: the present value of the energy left in a system's warranty.

Source: Klise and Johnson, PV Value User Manual 1.1, sections 4.7 to 4.12. docs/method.md gives
the equations, and marks where the manual is silent and the reading is ours.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask, blocks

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
    later_price_per_kwh: Floats  # in year 1's prices, once the present export terms have ended
    present_terms_years: Floats
    fee_dollars: Floats  # in year 1
    escalation: Floats
    om_dollars: Floats
    om_schedule_year: Floats
    buyout_years: Floats
    buyout_price: Floats

    def __len__(self) -> int:
        return len(self.annual_kwh)

    def __getitem__(self, rows: slice | list[int] | Ints) -> Self:
        return type(self)(**{name: values[rows] for name, values in vars(self).items()})


@dataclass(frozen=True)
class Schedule:
    """Undiscounted amounts as ``[year, system]``; the first row is year 1."""

    kwh: Floats
    price_per_kwh: Floats
    savings: Floats  # after the fee
    om_dollars: Floats
    buyout_dollars: Floats

    @property
    def net(self) -> Floats:
        return self.savings - self.om_dollars - self.buyout_dollars


def schedule(systems: Systems) -> Schedule:
    """Each year's energy, price and upkeep. Years that still belong to a lessor hold zero.

    ``kwh_n = annual_kwh × (1 − degradation × (degraded_years + n)) × part_n``, never below zero,
    and ``price_n = (w_n × price + (1 − w_n) × later_price) × (1 + escalation)^(n − 1)``, where
    ``w_n`` is the part of year n that is on the present export terms. The fee escalates too.
    """
    years = max(1, int(np.ceil(systems.remaining_years.max(initial=0))))
    n = np.arange(1.0, years + 1)[:, None]
    part = np.clip(systems.remaining_years - (n - 1), 0, 1) * (n > systems.buyout_years)
    health = np.maximum(0, 1 - systems.degradation * (systems.degraded_years + n))
    kwh = systems.annual_kwh * health * part
    price = _escalated(systems.price_per_kwh, systems.escalation, years)
    if (systems.present_terms_years < years).any():
        change = systems.later_price_per_kwh - systems.price_per_kwh
        later_part = np.clip(n - systems.present_terms_years, 0, 1)
        price += later_part * _escalated(change, systems.escalation, years)
    savings = kwh * price
    if systems.fee_dollars.any():
        savings -= part * _escalated(systems.fee_dollars, systems.escalation, years)
    om_dollars = systems.om_dollars * ((n == systems.om_schedule_year) & (part > 0))
    buyout = systems.buyout_price * ((n == systems.buyout_years + 1) & (part > 0))
    return Schedule(kwh, price, savings, om_dollars, buyout)


def _escalated(first: Floats, escalation: Floats, years: int) -> Floats:
    amounts, growth = np.empty((years, len(first))), 1 + escalation
    amounts[0] = first
    for year in range(1, years):
        np.multiply(amounts[year - 1], growth, out=amounts[year])
    return amounts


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


def yearly_fee(usd_kw_month: Floats, size_w: Floats) -> Floats:
    return usd_kw_month * size_w / 1000 * 12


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

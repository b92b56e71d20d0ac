"""The income approach: the present value of the energy left in a system's warranty.

Source: Klise and Johnson, PV Value User Manual 1.1, sections 4.7 to 4.12. docs/method.md gives
the equations, and marks where the manual is silent and the reading is ours.
"""

from dataclasses import dataclass, replace
from functools import reduce
from typing import NamedTuple, Self

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask, blocks

INVERTER_LIFE_YEARS = 15

SMALL_SYSTEM_UNDER_W = 5_000
SMALL_SYSTEM_OM_PER_WATT = 0.75
# (largest size [W], replacement cost [$/W]) for the rest.
OM_PER_WATT_BY_SIZE = ((25_000, 0.55), (100_000, 0.50), (np.inf, 0.35))


Rows = slice | list[int] | Ints


class Panels(NamedTuple):
    """The part of each system that went into service on one date."""

    annual_kwh: Floats
    degraded_years: Floats  # years of wear that annual_kwh does not yet reflect
    remaining_years: Floats
    fee_dollars: Floats  # in year 1


@dataclass(frozen=True)
class Systems:
    """What the income approach needs to know, one entry per system."""

    panels: tuple[Panels, ...]
    valued_years: Floats  # no later year counts
    degradation: Floats
    price_per_kwh: Floats
    export_price_per_kwh: Floats  # the part of that price which exports earn
    export_escalation: Floats  # of that part
    later_price_per_kwh: Floats  # in year 1's prices, once the present export terms have ended
    present_terms_years: Floats
    escalation: Floats
    om_dollars: Floats
    om_schedule_year: Floats
    extra_dollars: Floats
    extra_schedule_year: Floats
    annual_dollars: Floats  # a cost that is the same each year
    buyout_years: Floats
    buyout_price: Floats

    def __len__(self) -> int:
        return len(self.valued_years)

    def __getitem__(self, rows: Rows) -> Self:
        panels = tuple(Panels(*(values[rows] for values in each)) for each in self.panels)
        rest = {name: values[rows] for name, values in vars(self).items() if name != "panels"}
        return type(self)(panels, **rest)

    def savings_only(self, years: Floats) -> Self:
        """The same output and prices over these years, with no costs and no buyout."""
        zero = np.zeros(len(self))
        return replace(
            self,
            valued_years=years,
            om_dollars=zero,
            extra_dollars=zero,
            annual_dollars=zero,
            buyout_years=zero,
            buyout_price=zero,
        )


@dataclass(frozen=True)
class Schedule:
    """Undiscounted amounts as ``[year, system]``; the first row is year 1."""

    kwh: Floats
    price_per_kwh: Floats
    savings: Floats  # after the fee
    om_dollars: Floats  # with any one-off or yearly cost
    buyout_dollars: Floats

    @property
    def net(self) -> Floats:
        return self.savings - self.om_dollars - self.buyout_dollars


def schedule(systems: Systems) -> Schedule:
    """Each year's energy, price and upkeep. Years that still belong to a lessor hold zero.

    ``kwh_n = Σ annual_kwh × (1 − degradation × (degraded_years + n)) × part_n`` over the panels,
    and ``price_n = (w_n × price + (1 − w_n) × later_price) × (1 + escalation)^(n − 1)``, where
    ``w_n`` is the part of year n that is on the present export terms. On those terms, what
    exports earn grows by ``export_escalation`` instead. The fee escalates too.
    """
    years = max(1, int(np.ceil(systems.valued_years.max(initial=0))))
    n = np.arange(1.0, years + 1)[:, None]
    is_owned = n > systems.buyout_years
    price = _escalated(systems.price_per_kwh, systems.escalation, years)
    if (systems.present_terms_years < years).any():
        change = systems.later_price_per_kwh - systems.price_per_kwh
        later_part = np.clip(n - systems.present_terms_years, 0, 1)
        price += later_part * _escalated(change, systems.escalation, years)
    if (systems.export_escalation != systems.escalation).any():
        own, usual = (
            _escalated(systems.export_price_per_kwh, growth, years)
            for growth in (systems.export_escalation, systems.escalation)
        )
        price += part_of_year(systems.present_terms_years, n) * (own - usual)
    made, fees = [], []
    for panels in systems.panels:
        part = part_of_year(np.minimum(panels.remaining_years, systems.valued_years), n) * is_owned
        health = np.maximum(0, 1 - systems.degradation * (panels.degraded_years + n))
        made.append(panels.annual_kwh * health * part)
        if panels.fee_dollars.any():
            fees.append(part * _escalated(panels.fee_dollars, systems.escalation, years))
    kwh = reduce(np.add, made)
    savings = reduce(np.subtract, fees, kwh * price)
    counts = is_owned & (systems.valued_years > n - 1)
    om_dollars = systems.om_dollars * ((n == systems.om_schedule_year) & counts)
    if systems.extra_dollars.any():
        om_dollars += systems.extra_dollars * ((n == systems.extra_schedule_year) & counts)
    if systems.annual_dollars.any():
        om_dollars += systems.annual_dollars * part_of_year(systems.valued_years, n) * is_owned
    buyout = systems.buyout_price * ((n == systems.buyout_years + 1) & counts)
    return Schedule(kwh, price, savings, om_dollars, buyout)


def first_year_savings(systems: Systems) -> Floats:
    """Of a whole year [$], less any fee and before upkeep, however little of it is valued."""
    year = np.ones(len(systems))
    panels = tuple(each._replace(remaining_years=year) for each in systems.panels)
    return np.asarray(schedule(replace(systems.savings_only(year), panels=panels)).savings[0])


def part_of_year(years: Floats, n: Floats) -> Floats:
    """How much of year ``n`` falls within the first ``years``."""
    return np.asarray(np.clip(years - (n - 1), 0, 1))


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
    return np.maximum(0, discounted(systems, rates))


def discounted(systems: Systems, rates: Floats) -> Floats:
    """As `present_values`, with no floor."""
    values = np.empty(rates.shape)
    for rows in blocks(len(systems)):
        factor = 1 / (1 + rates[:, rows])
        total = np.zeros(factor.shape)
        for net in schedule(systems[rows]).net[::-1]:
            total *= factor
            total += net
        values[:, rows] = total
    return values


def level_value(first_dollars: Floats, growth: Floats, years: Floats, rate: Floats) -> Floats:
    """Present value [$] of a yearly amount that grows steadily, with the schedule's timing."""
    n = np.arange(1.0, np.ceil(years.max(initial=0)) + 1)[:, None]
    factors = part_of_year(years, n) * ((1 + growth) / (1 + rate)) ** (n - 1)
    return np.asarray(first_dollars * factors.sum(axis=0))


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

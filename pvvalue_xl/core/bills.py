"""Monthly electricity bills on tables of ``[month, slot]``, each cell a month's total kWh.

The slots are the 24 hours of weekdays, and then the 24 hours of weekends.
"""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask

DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
# In a year that starts on a Monday, as NREL's model has it.
WEEKEND_DAYS = np.array([8, 8, 9, 9, 8, 9, 9, 8, 10, 8, 8, 10])
SLOTS = 48
# A period is known from one month to the next by the first of these weekday hours that it holds.
# They are NREL's, so that banked kWh pass into a new season as they do in its model.
BANK_HOURS = (0, 5, 11, 17)


@dataclass(frozen=True)
class Demand:
    """A charge on each month's highest kW in some hours."""

    hours: Mask  # [month, slot]
    tier_starts_kw: Floats  # [tier]
    tier_steps: Floats  # [month, tier]; what each tier adds to the one before [$/kW]


@dataclass(frozen=True)
class Plan:
    """A tariff. A tier applies to the month's total purchases above its start."""

    name: str
    tier_starts_kwh: Floats  # [month, slot, tier]
    tier_steps: Floats  # what each tier adds to the price of the one before [$/kWh]
    export_price: Floats  # [month, slot]
    period: Ints  # [month, slot]; hours with the same prices share a number
    netted: bool  # exports first cancel purchases of the same month and period
    fixed_charge: Floats  # [month]
    is_solar_plan: bool
    banked: bool = False  # and then those of later months, until December
    minimum_bill: Floats = field(default_factory=lambda: np.zeros(12))  # [month]
    minimum_bill_year: float = 0
    demands: tuple[Demand, ...] = ()

    @property
    def has_weekend_prices(self) -> bool:
        return bool((self.period[:, :24] != self.period[:, 24:]).any())

    def with_exports_lost(self) -> Self:
        nothing = np.zeros_like(self.export_price)
        return replace(self, netted=False, banked=False, export_price=nothing)

    def with_export_floor(self, price: float) -> Self:
        return replace(self, export_price=np.maximum(self.export_price, price))


@dataclass(frozen=True)
class Metered:
    """What a meter records, as ``[..., month, slot]``."""

    bought_kwh: Floats
    sent_kwh: Floats
    peak_kw: Floats | None = None  # None where it is not known, so that no demand is charged


@dataclass(frozen=True)
class Bills:
    """Each is ``[..., month]``."""

    charges: Floats
    credits: Floats
    exported_kwh: Floats
    demand_charges: Floats  # a part of the charges

    @property
    def total(self) -> Floats:
        return self.charges - self.credits


def bills(plan: Plan, metered: Metered) -> Bills:
    """Where a tariff has both periods and tiers, each period takes its share of every tier."""
    bought, exported = metered.bought_kwh, metered.sent_kwh
    if plan.netted:
        same = plan.period[:, :, None] == plan.period[:, None, :]
        net = np.einsum("mhk,...mk->...mh", same / same.sum(2, keepdims=True), bought - exported)
        net = _after_banking(same, net) if plan.banked else net
        bought, exported = np.maximum(0, net), np.maximum(0, -net)
    total = bought.sum(axis=-1)[..., None, None]
    above = np.maximum(0, total - plan.tier_starts_kwh) / np.where(total > 0, total, 1)
    energy = (bought * (plan.tier_steps * above).sum(axis=-1)).sum(axis=-1)
    credits = (exported * plan.export_price).sum(axis=-1)
    demand = np.zeros_like(energy)
    if metered.peak_kw is not None:
        demand = sum((_demand_charge(each, metered.peak_kw) for each in plan.demands), demand)
    other = plan.fixed_charge + demand
    charges = energy + other + _shortfall(plan, energy - credits, other)
    return Bills(charges, credits, exported.sum(axis=-1), demand)


def _after_banking(same_period: Mask, net_kwh: Floats) -> Floats:
    """Each period's surplus is carried into the next month, so that only December has any."""
    net_kwh = net_kwh.copy()
    order = np.array([*BANK_HOURS, *range(SLOTS)])
    for month in range(11):
        known_by = order[same_period[month][:, order].argmax(axis=1)]
        heirs = same_period[month + 1][known_by]
        surplus = np.maximum(0, -net_kwh[..., month, :])
        net_kwh[..., month, :] += surplus
        net_kwh[..., month + 1, :] -= surplus @ (heirs / heirs.sum(axis=1, keepdims=True))
    return net_kwh


def _demand_charge(demand: Demand, peak_kw: Floats) -> Floats:
    highest = np.where(demand.hours, peak_kw, 0).max(axis=-1)[..., None]
    above = np.maximum(0, highest - demand.tier_starts_kw)
    return np.asarray((above * demand.tier_steps).sum(axis=-1))


def _shortfall(plan: Plan, energy: Floats, other: Floats) -> Floats:
    """What brings each bill up to its minimum. ``energy`` is net of the month's credits.

    A balance of credit cannot pay the minimum. Under netting it cancels later months' energy
    charges, which may bring those months under the minimum too.
    """
    if plan.netted:
        running = np.maximum.accumulate(np.maximum(0, energy.cumsum(axis=-1)), axis=-1)
        due = np.diff(running, prepend=0) + other
    else:
        due = np.maximum(0, energy + other)
    short = np.maximum(0, plan.minimum_bill - due)
    short[..., -1] += np.maximum(0, plan.minimum_bill_year - (due + short).sum(axis=-1))
    return np.asarray(short)

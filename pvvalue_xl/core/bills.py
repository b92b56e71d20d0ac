"""Monthly electricity bills on tables of ``[month, hour]``, each cell a month's total kWh."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints

DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


@dataclass(frozen=True)
class Plan:
    """A tariff. A tier applies to the month's total purchases above its start."""

    name: str
    tier_starts_kwh: Floats  # [month, hour, tier]
    tier_steps: Floats  # what each tier adds to the price of the one before [$/kWh]
    export_price: Floats  # [month, hour]
    period: Ints  # [month, hour]; hours with the same prices share a number
    netted: bool  # exports first cancel purchases of the same month and period
    fixed_charge: float  # [$ a month]
    is_solar_plan: bool

    def with_exports_lost(self) -> Self:
        return replace(self, netted=False, export_price=np.zeros_like(self.export_price))

    def with_export_floor(self, price: float) -> Self:
        return replace(self, export_price=np.maximum(self.export_price, price))


@dataclass(frozen=True)
class Bills:
    """Each is ``[..., month]``."""

    charges: Floats
    credits: Floats
    exported_kwh: Floats

    @property
    def total(self) -> Floats:
        return self.charges - self.credits


def bills(plan: Plan, net_kwh: Floats) -> Bills:
    """``net_kwh[..., month, hour]`` is load less generation.

    Where a tariff has both periods and tiers, each period takes its share of every tier.
    """
    if plan.netted:
        same = plan.period[:, :, None] == plan.period[:, None, :]
        net_kwh = np.einsum("mhk,...mk->...mh", same / same.sum(axis=2, keepdims=True), net_kwh)
    bought, exported = np.maximum(0, net_kwh), np.maximum(0, -net_kwh)
    total = bought.sum(axis=-1)[..., None, None]
    above = np.maximum(0, total - plan.tier_starts_kwh) / np.where(total > 0, total, 1)
    charges = (bought * (plan.tier_steps * above).sum(axis=-1)).sum(axis=-1) + plan.fixed_charge
    return Bills(charges, (exported * plan.export_price).sum(axis=-1), exported.sum(axis=-1))

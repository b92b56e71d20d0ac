"""Buying the system: its net cost, net present value and cash flow.

The PV Value manual (section 5.1) names the parts; the algebra is our reading.
"""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.core import metrics
from pvvalue_xl.core.arrays import Floats, Mask


@dataclass(frozen=True)
class Purchases:
    """One entry per system. Yearly amounts are ``[system, year]``, from year 1."""

    gross_cost: Floats
    rebate: Floats
    rebate_taxed: Mask
    business: Mask
    tax_rate: Floats
    credit_rate: Floats
    credit_cap: Floats
    bonus: Floats
    depreciation_shares: Floats

    @property
    def credit(self) -> Floats:
        """An untaxed rebate lowers the cost that the credit is worked on (IRC 136)."""
        basis = self.gross_cost - np.where(self.rebate_taxed, 0, self.rebate)
        return np.asarray(np.minimum(self.credit_rate * basis, self.credit_cap))

    @property
    def net_cost(self) -> Floats:
        rebate_kept = self.rebate * (1 - np.where(self.rebate_taxed, self.tax_rate, 0))
        return np.asarray(self.gross_cost - rebate_kept - self.credit)

    @property
    def income_tax_rate(self) -> Floats:
        """A business that buys less electricity loses that deduction; a household has none."""
        return np.where(self.business, self.tax_rate, 0)

    @property
    def tax_shields(self) -> Floats:
        """Tax saved by depreciating the cost less half the credit, with the bonus in year 1."""
        shares = self.depreciation_shares * (1 - self.bonus[:, None])
        shares[:, 0] += self.bonus
        return np.asarray(
            (self.income_tax_rate * (self.gross_cost - self.credit / 2))[:, None] * shares
        )

    def shield_value(self, rate: Floats) -> Floats:
        return metrics.npv(self.tax_shields, rate)

    def npv(self, income_value: Floats, rate: Floats) -> Floats:
        return income_value * (1 - self.income_tax_rate) - self.net_cost + self.shield_value(rate)

    def yearly_gains(self, net_savings: Floats) -> Floats:
        """After tax, for as long as either savings or depreciation lasts."""
        shields = self.tax_shields
        gains = np.zeros((len(shields), max(shields.shape[1], net_savings.shape[1])))
        gains[:, : net_savings.shape[1]] = net_savings * (1 - self.income_tax_rate[:, None])
        gains[:, : shields.shape[1]] += shields
        return gains


def depreciated_cost(cost_new: Floats, incentive_share: Floats, life_left: Floats) -> Floats:
    """The cost approach: cost new, less incentives, times the share of the warranty left."""
    return np.asarray(cost_new * (1 - incentive_share) * life_left)

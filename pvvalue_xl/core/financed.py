"""A financed purchase, per kW, in real dollars and after tax.

Source: Drury, Denholm and Margolis, NREL/TP-6A20-52197 (2011). docs/method.md lists the
conventions that reproduce its figures.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from pvvalue_xl.core import depreciation, metrics, roots
from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.core.lcoe import HOURS_A_YEAR

METRICS = (
    *("npv", "pi", "bcr", "irr", "mirr", "payback", "tnp", "mbs", "lcoe"),
    *("mbs_third_party", "roi", "roi_annualized"),
)


@dataclass(frozen=True)
class Cases:
    """One entry per case. The customer uses the energy; a third party may own the system."""

    price_per_kw: Floats
    capacity_factor: Floats
    degradation: Floats
    utility_rate: Floats
    escalation: Floats
    carbon_price: Floats  # [$ a tonne]
    carbon_kg_per_kwh: Floats
    down_payment: Floats
    loan_rate: Floats
    loan_years: Floats
    life_years: Floats
    discount_rate: Floats
    reinvest_rate: Floats
    om_per_kw_year: Floats
    om_per_kw_year_2: Floats
    om_per_kw_year_3: Floats
    credit: Floats
    tax_rate: Floats
    business: Mask
    third_party: Mask
    third_party_credit: Floats
    third_party_tax_rate: Floats

    def __getitem__(self, rows: slice | list[int] | tuple[slice, None]) -> Self:
        return type(self)(**{name: values[rows] for name, values in vars(self).items()})

    def owned_by_third_party(self, where: Mask) -> Self:
        return replace(
            self,
            business=self.business | where,
            credit=np.where(where, self.third_party_credit, self.credit),
            tax_rate=np.where(where, self.third_party_tax_rate, self.tax_rate),
        )


class Ledger:
    """The owner's amounts as ``[case, year]``, from year 0."""

    def __init__(self, cases: Cases) -> None:
        self.cases = cases
        self._owner = owner = cases.owned_by_third_party(cases.third_party)
        c = owner[:, None]
        t = np.arange(cases.life_years.max(initial=1) + 1)
        running, repaying = (t >= 1) & (t <= c.life_years), (t >= 1) & (t <= c.loan_years)
        kept = 1 - c.tax_rate * c.business  # a business deducts its electricity and its O&M

        self.kwh = HOURS_A_YEAR * c.capacity_factor * (1 - c.degradation) ** (t - 1) * running
        carbon = c.carbon_price * c.carbon_kg_per_kwh / 1000
        self.price_per_kwh = (c.utility_rate * (1 + c.escalation) ** (t - 1) + carbon) * running
        self.savings = self.kwh * self.price_per_kwh * kept
        later_om = np.where(t <= 20, c.om_per_kw_year_2, c.om_per_kw_year_3)
        self.om = np.where(t <= 10, c.om_per_kw_year, later_om) * running * kept

        annuity = (repaying / (1 + c.loan_rate) ** t).sum(axis=1, keepdims=True)
        level = c.price_per_kw * (1 - c.down_payment) / annuity * repaying
        self.payments = level + c.price_per_kw * c.down_payment * (t == 0)
        interest = level * (1 - (1 + c.loan_rate) ** (t - c.loan_years - 1))
        shares = depreciation.shares_over("macrs5", len(t))
        deducted = c.price_per_kw * (1 - c.credit / 2) * shares * c.business
        self.tax_benefits = c.price_per_kw * c.credit * (t == 1) + c.tax_rate * (
            interest + deducted
        )
        self.flows: Floats = self.savings + self.tax_benefits - self.payments - self.om

    def metric(self, name: str) -> Floats:
        """One of METRICS; NaN where it does not exist."""
        return np.asarray(getattr(self, f"_{name}")())

    @cached_property
    def rates(self) -> Floats:
        return roots.all_rates(self.flows)

    def _present(self, amounts: Floats) -> Floats:
        return metrics.npv(amounts, self.cases.discount_rate)

    def _npv(self) -> Floats:
        return self._present(self.flows)

    def _pi(self) -> Floats:
        return self._npv() / self.cases.price_per_kw

    def _bcr(self) -> Floats:
        gains, costs = self.savings + self.tax_benefits, self.payments + self.om
        return metrics.benefit_to_cost(gains, costs, self.cases.discount_rate)

    def _irr(self) -> Floats:
        return roots.choose(self.rates)

    def _mirr(self) -> Floats:
        periods = self.cases.life_years.astype(np.int64)
        return metrics.mirr(self.flows, periods, self.cases.discount_rate, self.cases.reinvest_rate)

    def _payback(self) -> Floats:
        net_cost = self.cases.price_per_kw * (1 - self._owner.credit)
        return metrics.simple_payback(net_cost, self.savings[:, 1], self.om[:, 1])

    def _tnp(self) -> Floats:
        return metrics.tnp(self.flows, self.cases.discount_rate)

    def _roi(self) -> Floats:
        return metrics.roi(self.flows)

    def _roi_annualized(self) -> Floats:
        return metrics.annualized(self._roi(), self.cases.life_years)

    def _cost_per_kwh(self) -> Floats:
        return self._present(self.payments + self.om - self.tax_benefits) / self._present(self.kwh)

    def _lcoe(self) -> Floats:
        return self._cost_per_kwh() / (1 - self._owner.tax_rate * self._owner.business)

    def _mbs(self) -> Floats:
        own = self._npv() / (12 * self.cases.life_years)
        third_party = self.cases.third_party
        return np.where(third_party, self._mbs_third_party(), own) if third_party.any() else own

    def _mbs_third_party(self) -> Floats:
        """What the customer keeps, if the third party charges just its own cost after tax."""
        cases = self.cases
        charged = Ledger(
            replace(cases, third_party=np.ones_like(cases.third_party))
        )._cost_per_kwh()
        saved = self._present(self.kwh * (self.price_per_kwh - charged[:, None]))
        return saved * (1 - cases.tax_rate * cases.business) / (12 * cases.life_years)

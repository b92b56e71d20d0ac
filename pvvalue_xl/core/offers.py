"""Buying against leasing, month by month. Month 0 is the day of signing, and month 1 a January.

Source: Rai and Sigrin, "Economics of individual decision-making: buy vs. lease differences in
the adoption of residential solar".
"""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.core import metrics, roots
from pvvalue_xl.core.arrays import Floats

OFFERS = ("cash", "loan", "lease", "prepaid", "ppa")
YEARS = 30
MONTH = np.arange(12 * YEARS + 1)
YEARS_PAST = np.maximum(0, MONTH - 1) // 12
INVERTER_MONTH = 15 * 12
MOST_IMPLIED_RATE = 2


@dataclass(frozen=True)
class Terms:
    """A price that is NaN has not been offered."""

    size_w: float
    gross_cost: float
    rebate: float
    credit: float
    state_credit: float
    financed_cost: float
    down_payment: float
    loan_rate: float
    loan_years: float
    lease_payment: float
    lease_upfront: float
    lease_prepayment: float
    lease_escalation: float
    lease_years: float
    ppa_rate: float
    price_growth: float
    life_years: float
    om_share: float
    inverter_per_watt: float

    @property
    def net_cost(self) -> float:
        """In cash. A state's credit, unlike a rebate, leaves the federal credit's base whole."""
        return (self.gross_cost - self.rebate) * (1 - self.credit) - self.state_credit

    @property
    def dealer_fee(self) -> float:
        return self.financed_cost - self.gross_cost

    @property
    def loan_payments(self) -> Floats:
        """By month. The dealer's fee is a cost of borrowing, so it earns no federal credit."""
        repaying = _during(self.loan_years)
        annuity = (repaying / (1 + self.loan_rate / 12) ** MONTH).sum()
        shares = self.down_payment * (MONTH == 0) + (1 - self.down_payment) * repaying / annuity
        return np.asarray((self.net_cost + self.dealer_fee) * shares)


def _during(years: float) -> Floats:
    return np.asarray((MONTH >= 1) & (12 * years >= MONTH), float)


def true_loan_rate(terms: Terms) -> float:
    """The rate, quoted as ``loan_rate`` is, at which the loan's payments repay only the cash price.

    NaN where there is no loan, or the down payment alone covers that price.
    """
    flows = terms.net_cost * (MONTH == 0) - terms.loan_payments
    if not flows[0] > 0:
        return np.nan
    if not terms.dealer_fee:
        return terms.loan_rate
    return float(12 * roots.choose(roots.all_rates(flows[None]))[0])


def output_factors(output_loss: float) -> Floats:
    """The share of new output in each of months 1 on, as ``[year, month]``."""
    return np.asarray((1 - output_loss) ** (MONTH[:-1] / 12)).reshape(YEARS, 12)


def monthly_rate(yearly_rate: float) -> float:
    return float((1 + yearly_rate) ** (1 / 12) - 1)


def cash_flows(terms: Terms, savings: Floats, kwh: Floats) -> dict[str, Floats]:
    """By offer. ``savings`` (at the first year's prices) and ``kwh`` are ``[year, month]``."""
    saved = np.append(0, savings) * (1 + terms.price_growth) ** YEARS_PAST
    signing, owning, leasing = MONTH == 0, _during(terms.life_years), _during(terms.lease_years)
    inverter = terms.inverter_per_watt * terms.size_w * (MONTH == INVERTER_MONTH)
    inverter *= 12 * terms.life_years > INVERTER_MONTH
    owned = (saved - terms.om_share * terms.gross_cost / 12) * owning - inverter
    rising = (1 + terms.lease_escalation) ** YEARS_PAST
    flows = (
        owned - terms.net_cost * signing,
        owned - terms.loan_payments,
        (saved - terms.lease_payment * rising) * leasing - terms.lease_upfront * signing,
        saved * leasing - terms.lease_prepayment * signing,
        (saved - terms.ppa_rate * rising * np.append(0, kwh)) * leasing,
    )
    return {
        name: each for name, each in zip(OFFERS, flows, strict=True) if not np.isnan(each).any()
    }


def npv(flows: Floats, yearly_rate: float) -> float:
    return float(metrics.npv(flows[None], np.array([monthly_rate(yearly_rate)]))[0])


def payback_years(flows: Floats) -> float:
    """When cumulative cash, undiscounted, turns positive for good; NaN if it never does."""
    return float(metrics.tnp(flows[None], np.zeros(1))[0] / 12)


def implied_rate(flows: Floats, implied_npv: float) -> float:
    """The yearly rate at which NPV is what the owner would have paid on top; NaN unless there is
    exactly one from 0 to MOST_IMPLIED_RATE."""
    # Twelve-month totals multiply NPV by a positive factor, so they have the same roots. They lack
    # the seasons' changes of sign, for each of which the search takes another pass.
    totals = np.convolve(flows - implied_npv * (MONTH == 0), np.ones(12))
    found = roots.all_rates(totals[None])
    return float(
        (1 + roots.only_one_between(found, 0, monthly_rate(MOST_IMPLIED_RATE))[0]) ** 12 - 1
    )

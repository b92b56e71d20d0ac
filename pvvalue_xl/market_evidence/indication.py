"""Carrying the premium found in an MLS export over to the subject.

Each check has its condition twice: in Python, and as a formula for the Market support sheet.
"""

import math
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.purchase import cost_approach
from pvvalue_xl.appraisal.used import Used
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.flags import Flag, raised_by, warning
from pvvalue_xl.market_evidence.paired_sales import rates_at
from pvvalue_xl.market_evidence.verdict import USUAL_SYSTEM_W

# The premium is carried to systems from half the smallest that sold to twice the largest.
SIZE_REACH = 2
# Where the listings give too few sizes, the systems are taken to lie between these.
USUAL_W = (4_000, 10_000)
STALE_DAYS = 365
# A premium is that of homes within this factor of a price, above or below.
PRICE_REACH = 1.5
PAIRS_CAVEAT = (
    "Sales with outlying prices were set aside, and the rest were paired by likeness and adjusted "
    "by the regression. One pair's premium also holds all that an export does not record, so they "
    "scatter widely, and the estimate does not rest on them."
)


@dataclass(frozen=True)
class Evidence:
    """A supported premium, and the sales that it rests on."""

    premiums: tuple[float, float, float]  # dollars: the estimate, and its interval's two ends
    typical_w: float | None  # None if too few listings give a size
    sizes_w: tuple[float, float]
    last_day: float | None
    zip_codes: list[str]
    price: float  # of the homes that it is for

    def scale(self, used: Used) -> float:
        return used.output.total_w.item() / (self.typical_w or USUAL_SYSTEM_W)


@dataclass(frozen=True)
class Bars:
    """If one of these holds, the export indicates no value."""

    used: Used
    sold: Evidence

    @warning(
        "The subject's system belongs to a third party, so the premium for owned systems does not "
        "apply to it.",
        "third_party=TRUE",  # formualizer mistakes IF(a bare name) inside TRIM for an array
    )
    def mls_subject_not_owned(self) -> object:
        return self.used.title.third_party[0]

    @warning(
        "The subject's system is commercial, or far in size from those that sold, so their "
        "premium is not carried over to it.",
        "OR(business,total_w*mls_size_reach<mls_least_w,total_w>mls_most_w*mls_size_reach)",
    )
    def mls_subject_unlike_sales(self) -> object:
        size_w, (least_w, most_w) = self.used.output.total_w[0], self.sold.sizes_w
        is_unlike = size_w * SIZE_REACH < least_w or size_w > most_w * SIZE_REACH
        return self.used.site.business[0] or is_unlike

    @warning(
        "The subject's home value is far from the prices of the homes that were compared, so "
        "their premium is not carried over to it.",
        "AND(N(mls_price)>0,N(home_value_read)>0,OR(N(home_value_read)*mls_price_reach<N(mls_price),"
        "N(home_value_read)>N(mls_price)*mls_price_reach))",
        fix="Run pvvalue market again, with its home value.",
    )
    def mls_other_price(self) -> object:
        own, price = self.used.entered.home_value, self.sold.price
        return own.given[0] and not price / PRICE_REACH <= own.values[0] <= price * PRICE_REACH

    @warning(
        "At the subject's size the export's premium is more than a new system costs, so it is not "
        "carried over. The solar homes may have improvements that the export does not record.",
        "AND(mls_tested,mls_premium*mls_scale>cost_new)",
    )
    def mls_above_cost(self) -> object:
        return self.sold.premiums[0] * self.sold.scale(self.used) > self.used.cost.cost_new[0]


@dataclass(frozen=True)
class Cautions:
    used: Used
    sold: Evidence

    @warning(
        "Too few listings give a size, so the indication is scaled from an assumed "
        f"{USUAL_SYSTEM_W / 1000:g} kW, and not from the systems that sold.",
        "AND(mls_tested,NOT(ISNUMBER(mls_typical_w)))",
    )
    def mls_not_scaled(self) -> object:
        return not self.sold.typical_w

    @warning(
        "The subject's system is past half of its warranty, and the indication is not adjusted "
        "for age. It may be too high.",
        "2*years_left<warranty_years_used",
    )
    def mls_subject_old(self) -> object:
        return 2 * self.used.age.years_left[0] < self.used.entered.warranty_years.values[0]

    @warning(
        "No sale in the export is in the subject's ZIP code.",
        'AND(mls_zip_codes<>"",zip_text<>"",ISERROR(FIND(TEXT(zip_read,"00000"),mls_zip_codes)))',
        fix="Check that it is the same market.",
    )
    def mls_other_market(self) -> object:
        own, codes = self.used.entered.zip, self.sold.zip_codes
        return codes and own.given[0] and f"{own.values[0]:05.0f}" not in codes

    @warning(
        "The export's last sale is more than a year from the effective date, and the premium is "
        "not adjusted for that time.",
        "AND(ISNUMBER(mls_last_day),ABS(effective_date_used-N(mls_last_day))>mls_stale_days)",
    )
    def mls_other_time(self) -> object:
        last_day = self.sold.last_day
        return last_day and abs(self.used.age.effective_date[0] - last_day) > STALE_DAYS


@dataclass(frozen=True)
class Indication:
    income_value: float
    cost_value: float
    flags: tuple[Flag, ...] = ()
    dollars: tuple[float | None, ...] = (None, None, None)  # as `Evidence.premiums`
    implied_rate: float | None = None


def indicate(subject: Valuation, sold: Evidence | None) -> Indication:
    used = subject.used
    approaches = subject.figures.value_average.item(), cost_approach(used).value
    if sold is None:
        return Indication(*approaches)
    if bars := tuple(raised_by(Bars(used, sold))):
        return Indication(*approaches, bars)
    dollars = tuple(premium * sold.scale(used) for premium in sold.premiums)
    rate = rates_at(subject, np.array(dollars[:1])).item()
    cautions = tuple(raised_by(Cautions(used, sold)))
    return Indication(*approaches, cautions, dollars, None if math.isnan(rate) else rate)

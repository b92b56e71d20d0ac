"""What buying the appraised system is worth, and what building it anew would cost."""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.refusals import wrong
from pvvalue_xl.appraisal.used import Used
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.core import depreciation, income, metrics, roots
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.core.purchase import Purchases
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.findings import Findings
from pvvalue_xl.reference import tax

NEEDS_COST = "gross_cost is missing. Enter the price of the system before any rebate or credit."
NEEDS_TAX_RATE = "tax_rate is missing. Enter it, such as 21%: a business or taxed rebate needs it."
NEEDS_BONUS = "bonus_depreciation has no default before 2017-09-28. Enter that year's, or 0."


@dataclass(frozen=True)
class Purchase:
    """Buying the system at ``gross_cost``, in dollars and years; None where none exists.

    ``cash_flows`` keeps the manual's timing: year 1 is not discounted, so it shares time 0 with
    the price, and ``irr`` is the discount rate at which ``npv`` would be zero.
    """

    credit_rate: float
    credit: float
    net_cost: float
    lost_deduction: float
    depreciation_shield: float
    npv: float
    irr: float | None  # also None when several roots are positive
    irr_all: list[float]
    mirr: float | None
    simple_payback: float | None
    modified_paybacks: list[float]
    cash_flows: list[float]
    notes: list[str]


@dataclass(frozen=True)
class CostApproach:
    value: float
    cost_per_watt: float
    incentive_share: float
    notes: list[str]


def purchases(valuation: Valuation) -> tuple[Purchases, Findings]:
    """Every row's purchase. What it lacks fails the purchase, and never the appraisal."""
    used = valuation.used
    entered, cost, business = used.entered, used.cost, used.site.business
    taxed, rebate = business | entered.rebate_taxed.yes, entered.rebate

    findings = valuation.findings.copy()
    findings.check(~entered.gross_cost.given, NEEDS_COST)
    findings.check(
        rebate.values > entered.gross_cost.values,
        wrong(rebate, "That is more than gross_cost. Correct one of them."),
    )
    tax_matters = business | (taxed & (rebate.values > 0))
    findings.check(tax_matters & ~entered.tax_rate.given, NEEDS_TAX_RATE)
    findings.check(business & np.isnan(cost.bonus_depreciation), NEEDS_BONUS)

    life_years = np.maximum(1, np.ceil(used.age.years_left)).astype(np.int64)
    shares = depreciation.table(entered.depreciation.position, life_years)
    bought = Purchases(
        gross_cost=entered.gross_cost.values,
        rebate=rebate.values,
        rebate_taxed=taxed,
        business=business,
        tax_rate=np.nan_to_num(entered.tax_rate.values),
        credit_rate=cost.credit,
        credit_cap=np.where(entered.credit.given, tax.NO_CAP, cost.new_credit_cap),
        bonus=np.nan_to_num(cost.bonus_depreciation),
        depreciation_shares=depreciation.from_year_1(shares),
    )
    return bought, findings


def purchase(valuation: Valuation) -> Purchase:
    """The whole analysis, for a valuation of one system."""
    bought, findings = purchases(valuation)
    if findings.failed[0]:
        raise InputError(findings.message(0))
    value, rate = valuation.figures.value_average, valuation.used.discounting.rates[1]
    schedule, net_cost = income.schedule(valuation.used.income.systems), bought.net_cost.item()
    gains = np.trim_zeros(bought.yearly_gains(schedule.net.T)[0], "b")
    gains = gains[None] if len(gains) else np.zeros((1, 1))
    flows = gains - net_cost * (np.arange(gains.shape[1]) == 0)
    rates = roots.all_rates(flows)
    # A payback counts years of service, so here the price comes before year 1.
    present = np.hstack([[[-net_cost]], metrics.discounted(gains, rate)])
    return Purchase(
        credit_rate=bought.credit_rate.item(),
        credit=bought.credit.item(),
        net_cost=net_cost,
        lost_deduction=(value * bought.income_tax_rate).item(),
        depreciation_shield=bought.shield_value(rate).item(),
        npv=bought.npv(value, rate).item(),
        irr=_or_none(roots.choose(rates)),
        irr_all=rates[~np.isnan(rates)].tolist(),
        mirr=_or_none(metrics.mirr(flows, np.array([flows.shape[1] - 1]), rate, rate)),
        simple_payback=_or_none(metrics.simple_payback(bought.net_cost, schedule.savings[0])),
        modified_paybacks=([0.0] if net_cost <= 0 else [])
        + [years for years in metrics.paybacks(present, np.zeros(1))[0].tolist() if years >= 0],
        cash_flows=flows[0].tolist(),
        notes=_tax_notes(valuation.used),
    )


def cost_approach(used: Used) -> CostApproach:
    entered, cost = used.entered, used.cost
    notes = (
        (entered.cost_per_watt, f"Cost per watt: {'; '.join(cost.cost_source(0))}."),
        (entered.incentive_share, f"Incentives: {cost.incentive_source(0).words}"),
    )
    return CostApproach(
        cost.by_cost.item(),
        cost.cost_per_watt.item(),
        cost.incentive_share.item(),
        [words for column, words in notes if not column.given[0]],
    )


def _tax_notes(used: Used) -> list[str]:
    entered, business = used.entered, used.site.business[0]
    disputed = used.age.effective_date[0] >= to_serial(tax.DEPRECIATION_DISPUTED_FROM)
    notes = (
        (entered.credit, used.cost.credit_source(0).words),
        (entered.bonus_depreciation, business and used.cost.bonus_source(0).words),
        (entered.depreciation, business and disputed and tax.DEPRECIATION_DISPUTED),
    )
    return [words for column, words in notes if words and not column.given[0]]


def _or_none(figure: Floats) -> float | None:
    return None if np.isnan(figure.item()) else float(figure.item())

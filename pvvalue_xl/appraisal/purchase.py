"""What buying the appraised system is worth, and what building it anew would cost."""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.defaults import Subjects
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.core import depreciation, income, metrics, roots
from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.core.purchase import Purchases, depreciated_cost
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.findings import Findings
from pvvalue_xl.reference import costs, tax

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
    subjects, fields = valuation.subjects, valuation.fields
    business = fields.chose("property_type", "commercial")
    taxed = business | fields.yes("rebate_taxed")
    rule, own_credit = _credit_rule(fields, subjects.total_size_w), fields.entered("credit")
    by_date = np.where(fields["age_years"] > 0, 0, tax.shares(tax.CREDITS, rule))
    bonus = fields.entered_or(
        "bonus_depreciation", tax.shares(tax.BONUS_DEPRECIATION, _bonus_rule(subjects))
    )

    findings = fields.findings.copy()
    findings.check(~fields.entered("gross_cost"), NEEDS_COST)
    findings.check(
        fields["rebate"] > fields["gross_cost"],
        lambda row: (
            f"rebate is {fields.show('rebate', row)}. That is more than gross_cost. "
            "Correct one of them."
        ),
    )
    tax_matters = business | (taxed & (fields["rebate"] > 0))
    findings.check(tax_matters & ~fields.entered("tax_rate"), NEEDS_TAX_RATE)
    findings.check(business & np.isnan(bonus), NEEDS_BONUS)

    life_years = np.maximum(1, np.ceil(subjects.remaining_years)).astype(np.int64)
    shares = depreciation.table(fields.position("depreciation"), life_years)
    bought = Purchases(
        gross_cost=fields["gross_cost"],
        rebate=fields["rebate"],
        rebate_taxed=taxed,
        business=business,
        tax_rate=np.nan_to_num(fields["tax_rate"]),
        credit_rate=fields.entered_or("credit", by_date),
        credit_cap=np.where(own_credit, tax.NO_CAP, tax.caps_dollars(rule)),
        bonus=np.nan_to_num(bonus),
        depreciation_shares=depreciation.from_year_1(shares),
    )
    return bought, findings


def purchase(valuation: Valuation) -> Purchase:
    """The whole analysis, for a valuation of one system."""
    bought, findings = purchases(valuation)
    if findings.failed[0]:
        raise InputError(findings.message(0))
    value, rate = valuation.results["value_average"], valuation.discount_rates[1]
    schedule, net_cost = income.schedule(valuation.systems), bought.net_cost.item()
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
        modified_paybacks=[0.0] * (net_cost <= 0)
        + [years for years in metrics.paybacks(present, np.zeros(1))[0].tolist() if years >= 0],
        cash_flows=flows[0].tolist(),
        notes=_tax_notes(valuation.subjects),
    )


def cost_values(
    fields: Columns, size_w: Floats, remaining_years: Floats
) -> tuple[Floats, Floats, Floats]:
    """Every row's value by the cost approach, with the cost per watt and incentive share used."""
    rule = _credit_rule(fields, size_w)
    per_watt = fields.entered_or("cost_per_watt", costs.cost_per_watt(size_w))
    cost_new = size_w * per_watt
    federal = np.minimum(
        tax.shares(tax.CREDITS, rule), tax.caps_dollars(rule) / np.maximum(cost_new, 1)
    )
    share = fields.entered_or("incentive_share", federal)
    value = depreciated_cost(cost_new, share, remaining_years, fields["warranty_years"])
    return value, per_watt, share


def cost_approach(subjects: Subjects) -> CostApproach:
    fields, size_w = subjects.fields, subjects.total_size_w
    notes = {
        "cost_per_watt": f"Cost per watt: {costs.SOURCE}; {costs.AS_OF}.",
        "incentive_share": "Incentives: the federal credit on a new system. "
        + tax.CREDITS[_credit_rule(fields, size_w)[0]].note,
    }
    figures = cost_values(fields, size_w, subjects.remaining_years)
    value, per_watt, share = (figure.item() for figure in figures)
    assumed = [note for name, note in notes.items() if not fields.entered(name)[0]]
    return CostApproach(value, per_watt, share, assumed)


def _credit_rule(fields: Columns, size_w: Floats) -> Ints:
    """A new system goes into service on the effective date, and a used one is bought on it."""
    business = fields.chose("property_type", "commercial")
    return tax.credit_rule(fields["effective_date"], business, size_w)


def _bonus_rule(subjects: Subjects) -> Ints:
    return tax.in_force(tax.BONUS_DEPRECIATION, subjects.fields["effective_date"])


def _tax_notes(subjects: Subjects) -> list[str]:
    fields = subjects.fields
    business, used = fields.chose("property_type", "commercial")[0], fields["age_years"][0] > 0
    disputed = fields["effective_date"][0] >= to_serial(tax.DEPRECIATION_DISPUTED_FROM)
    credit = tax.CREDITS[_credit_rule(fields, subjects.total_size_w)[0]]
    notes = {
        "credit": tax.USED_SYSTEM if used else credit.note,
        "bonus_depreciation": business and tax.BONUS_DEPRECIATION[_bonus_rule(subjects)[0]].note,
        "depreciation": business and disputed and tax.DEPRECIATION_DISPUTED,
    }
    return [note for name, note in notes.items() if note and not fields.entered(name)[0]]


def _or_none(figure: Floats) -> float | None:
    return None if np.isnan(figure.item()) else float(figure.item())

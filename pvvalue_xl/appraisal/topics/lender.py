"""What a lender may count, and what the system adds to the borrower's debts.

Fannie Mae's Selling Guide (B4-1.3-05) bars an adjustment that is the cost or the present value of
savings, dollar for dollar. So the figure is the appraiser's conclusion, or else only a ceiling.
"""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.refusals import Refused, refusal, wrong
from pvvalue_xl.appraisal.topic import Cell, Computed, Constant, Topic, working
from pvvalue_xl.appraisal.topics.cost import Cost
from pvvalue_xl.appraisal.topics.income import Income
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import DOLLARS, NO_VALUE, NOT_KNOWN, PERCENT, quoted, shown, when
from pvvalue_xl.reference import lending

_CONCLUDED = 'concluded_value_text<>""'
_FINANCED = ("financed-fixture", "financed-personal", "financed-unsecured")
_WHOLE_PROPERTY = (
    "That is over three times both the cost new and the income value, so it is likely the whole "
    "property's. Enter only what the solar system adds."
)
_UNSETTLED = 'OR(business,ownership_used="unknown",ownership_used="other")'


def _known(field: str, applies: str) -> str:
    amount = f'IF({field}_used="",{NOT_KNOWN},{field}_used)'
    return when("ok", f"IF({_UNSETTLED},{NOT_KNOWN},IF({applies},{amount},0))")


@dataclass(frozen=True)
class Lender(Topic):
    heading = "What a lender may count"

    income: Income
    cost: Cost

    conclusion_agrees_within = Constant("Flag: a conclusion above every approach by", 0.1)
    most_conclusion = Constant("Refuse: a conclusion over cost new and income by (times)", 3)
    usual_share_of_home = Constant("Flag: share of the home's value over", 0.1)

    @working(
        "What it rests on: 1 barred, 2 concluded, 3 a ceiling",
        when("ok", f"IF(value_counts,IF({_CONCLUDED},2,3),1)"),
    )
    def basis_row(self) -> Ints:
        """Into `lending.BASES`; the cell counts from 1."""
        concluded_or_ceiling = np.where(self.entered.concluded_value.given, 1, 2)
        return np.where(self.income.title.value_counts, concluded_or_ceiling, 0)

    basis_words = Cell(
        "Its label",
        when("ok", f"CHOOSE(basis_row,{','.join(map(quoted, lending.BASES.values()))})"),
    )

    @working(
        "The amount ($)",
        when(
            "ok",
            f'IF(conclusion_problem<>"",{NO_VALUE},'
            "CHOOSE(basis_row,0,MAX(0,N(concluded_value_read)),MIN(value_at_middle,by_cost)))",
        ),
        DOLLARS,
    )
    def lendable(self) -> Floats:
        concluded = np.maximum(0, self.entered.concluded_value.values)
        ceiling = np.minimum(self.income.values[1], self.cost.by_cost)
        return np.where(self.basis_row == 1, concluded, np.where(self.basis_row == 2, ceiling, 0.0))

    @working(
        "Payment in debt-to-income ($ a month)",
        _known("solar_payment", 'OR(LEFT(ownership_used,8)="financed",ownership_used="lease")'),
        "$#,##0.00",
    )
    def payment_counted(self) -> Floats:
        """NaN where it is not known."""
        counts = self.entered.ownership.chose(*_FINANCED, "lease")
        return self._if_settled(np.where(counts, self.entered.solar_payment.values, 0))

    @working(
        "Debt in combined loan-to-value ($)",
        _known("solar_balance", 'ownership_used="financed-fixture"'),
        DOLLARS,
    )
    def debt_counted(self) -> Floats:
        """NaN where it is not known."""
        counts = self.entered.ownership.chose("financed-fixture")
        return self._if_settled(np.where(counts, self.entered.solar_balance.values, 0))

    @working(
        "The system's share of the home's value",
        when(
            'AND(ok,home_value_text<>"")',
            f"IF({_CONCLUDED},concluded_value_read,value_at_middle)/home_value_read",
        ),
        PERCENT,
    )
    def share_of_home(self) -> Floats:
        """By the conclusion, or else by the income value."""
        dollars = self.entered.concluded_value.or_else(self.income.values[1])
        return dollars / self.entered.home_value.values

    # In a workbook this rests on the value, so it can stop only the lendable figure.
    conclusion_problem = Cell(
        "What is wrong with the conclusion",
        when(
            "ok",
            "IF(N(concluded_value_read)>most_conclusion*MAX(cost_new,value_at_middle),"
            f'"Concluded value is "&{shown("concluded_value_read", "$#,##0")}&". "'
            f'&{quoted(_WHOLE_PROPERTY)},"")',
        ),
    )

    @refusal()
    def conclusion_of_the_whole_property(self) -> Refused:
        concluded = self.entered.concluded_value
        if concluded.given.any():
            most = self.most_conclusion * np.maximum(self.cost.cost_new, self.income.values[1])
            yield concluded.values > most, wrong(concluded, _WHOLE_PROPERTY)

    @warning(
        "The conclusion is more than a tenth above every approach to value.",
        "N(concluded_value_read)>(1+conclusion_agrees_within)"
        "*MAX(value_at_middle,by_cost,N(value_by_ratio),N(mls_value))",
        fix="Check it, and support it with sales.",
    )
    def conclusion_above_approaches(self) -> Mask:
        highest = np.maximum(self.income.values[1], self.cost.by_cost)
        most = (1 + self.conclusion_agrees_within) * highest
        return np.asarray(self.entered.concluded_value.values > most)

    @warning(
        "The income value is more than a new system would cost, and a buyer is unlikely to pay "
        "that.",
        "value_at_middle>cost_new",
        fix="Give more weight to the cost approach and to sales.",
    )
    def above_cost(self) -> Mask:
        return np.asarray(self.income.values[1] > self.cost.cost_new)

    @warning(
        "The rules of this loan program were not checked. The lender's figures follow Fannie "
        "Mae's and Freddie Mac's rules.",
        'loan_program_used<>"conventional"',
        fix="Confirm them in the program's own handbook.",
    )
    def program_not_checked(self) -> Mask:
        return ~self.entered.loan_program.chose("conventional")

    @warning(
        "A solar payment or balance is entered for a system that is owned, so it is not counted "
        "as a debt.",
        'AND(ownership_used="owned",N(solar_payment_used)+N(solar_balance_used)>0)',
        fix="Confirm that it is paid off by closing, or correct the ownership.",
    )
    def debt_but_owned(self) -> Mask:
        owes = np.fmax(self.entered.solar_payment.values, self.entered.solar_balance.values) > 0
        return np.asarray(self.entered.ownership.chose("owned") & owes)

    @note(
        "The system is over 10% of the home's value.",
        "N(share_of_home)>usual_share_of_home",
        fix="A reviewer will expect strong support.",
    )
    def large_share_of_home(self) -> Mask:
        return self.share_of_home > self.usual_share_of_home

    def _if_settled(self, dollars: Floats) -> Floats:
        return np.where(self._is_unsettled, np.nan, dollars)

    @Computed
    def _is_unsettled(self) -> Mask:
        """The owner is not known, or the single-family rules do not apply."""
        return self.cost.site.business | self.entered.ownership.chose("unknown", "other")

"""What a system costs, and the federal tax rules that lower it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.topic import Cell, Computed, Constant, Source, Topic, default, working
from pvvalue_xl.appraisal.topics.age import Age, life_left
from pvvalue_xl.appraisal.topics.output import Output
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.core.purchase import depreciated_cost
from pvvalue_xl.flags import note
from pvvalue_xl.formula import DATE, DOLLARS, PERCENT, capped, quoted, shown, when
from pvvalue_xl.inputs.fields import NUMBERED
from pvvalue_xl.inputs.fields.deal import Purchase
from pvvalue_xl.inputs.group import FieldColumn
from pvvalue_xl.reference import costs, tax

CAP_FORMAT = capped(tax.NO_CAP)
_ACROSS = ", so sales from its other side may not compare."
_NEW_CREDIT = "the federal credit on a new system. "


def _share_left(n: int, s: str) -> str:
    left = f"MAX(0,{life_left(f'array_age_{n}')})"
    life = f'IF(remaining_years_text="",warranty_years_used,MAX(1E-9,array_age_{n}+{left}))'
    return f"N(size_w{s}_used)*{left}/{life}"


_LIFE_LEFT = f"({'+'.join(_share_left(*each) for each in NUMBERED)})/total_w"
_A_YEAR_BEFORE = "MAX(MIN(home_credit_since),effective_date_used-days_a_year)"
_A_YEAR_AFTER = "effective_date_used+days_a_year"
_SCALED = f", scaled by {costs.TREND_SOURCE} to "


def _credit_on(day: str, column: str) -> str:
    def of(table: str) -> str:
        return f"INDEX({table}_{column},MATCH({day},{table}_since,1))"

    firm = f"IF(total_w>=large_system_from,{of('large_credit')},{of('business_credit')})"
    return f"IF(business,{firm},{of('home_credit')})"


def _credit_rule(column: str) -> str:
    return when("sized", _credit_on("effective_date_used", column))


def _incentive_on(day: str) -> str:
    return when("ok", f"MIN({_credit_on(day, 'share')},{_credit_on(day, 'cap')}/cost_new)")


def _bonus_rule(column: str) -> str:
    found = f"INDEX(bonus_rule_{column},MATCH(effective_date_used,bonus_rule_since,1))"
    return when("AND(sized,business)", found)


@dataclass(frozen=True)
class Cost(Topic):
    """A new system goes into service on the effective date, and a used one is bought on it."""

    heading = "Tax and cost"

    site: Site
    age: Age
    output: Output

    large_system_from = Constant("Large system, for the credit: from (W)", tax.LARGE_SYSTEM_FROM_W)

    @working("Credit on a new system", _credit_rule("share"), PERCENT)
    def new_credit(self) -> Floats:
        return tax.shares(tax.CREDITS, self._credit_row)

    @working("Its cap ($)", _credit_rule("cap"), CAP_FORMAT)
    def new_credit_cap(self) -> Floats:
        return tax.caps_dollars(self._credit_row)

    new_credit_note = Cell("Its rule", _credit_rule("note"))

    @default(
        "Default credit",
        when("sized", "IF(age_years_used>0,0,new_credit)"),
        PERCENT,
        source="credit_note",
    )
    def credit(self) -> Floats:
        return np.where(self.age.age_years > 0, 0, self.new_credit)

    credit_note = Cell(
        "Its rule", when("sized", "IF(age_years_used>0,used_system_note,new_credit_note)")
    )

    @credit.source
    def credit_source(self, row: int) -> Source:
        new = tax.CREDITS[self._credit_row[row]].note
        return Source(tax.USED_SYSTEM if self.age.age_years[row] > 0 else new, tax.AS_OF)

    bonus_by_date = Cell("Bonus depreciation by date", _bonus_rule("share"), PERCENT)
    bonus_note = Cell("Its rule", _bonus_rule("note"))

    @default(
        "Default bonus",
        when("ISNUMBER(bonus_by_date)", "bonus_by_date"),
        PERCENT,
        source="bonus_note",
    )
    def bonus_depreciation(self) -> Floats:
        return tax.shares(tax.BONUS_DEPRECIATION, self._bonus_row)

    @bonus_depreciation.source
    def bonus_source(self, row: int) -> Source:
        return Source(tax.BONUS_DEPRECIATION[self._bonus_row[row]].note, tax.AS_OF)

    @working(
        "Year of the prices of systems",
        when(
            "sized", "MIN(MAX(YEAR(effective_date_used),MIN(cost_trend_year)),MAX(cost_trend_year))"
        ),
    )
    def cost_year(self) -> Ints:
        return costs.nearest_year(self.age.effective_year)

    @default(
        "Cost by size and year ($/W)",
        when(
            "sized",
            "SUMPRODUCT((total_w>cost_tier_from)*(total_w-cost_tier_from)*cost_tier_step)/total_w"
            "*INDEX(cost_trend_factor,MATCH(cost_year,cost_trend_year,0))",
        ),
        "$0.00",
        source=f'{quoted(costs.SOURCE)}&IF(cost_year={costs.AS_OF},"",{quoted(_SCALED)}&cost_year)'
        '&"; "&cost_year',
    )
    def cost_per_watt(self) -> Floats:
        return costs.cost_per_watt(self.output.total_w) * costs.trend(self.cost_year)

    @cost_per_watt.source
    def cost_source(self, row: int) -> Source:
        year = str(self.cost_year[row])
        return Source(costs.SOURCE + ("" if year == costs.AS_OF else _SCALED + year), year)

    @working("Cost new ($)", when("sized", "total_w*cost_per_watt_used"), DOLLARS)
    def cost_new(self) -> Floats:
        return self.output.total_w * self.cost_per_watt

    @default(
        "Default incentive share",
        when("sized", "MIN(new_credit,new_credit_cap/cost_new)"),
        PERCENT,
        source=f'"{_NEW_CREDIT}"&new_credit_note',
    )
    def incentive_share(self) -> Floats:
        return self._incentive(self._credit_row)

    @incentive_share.source
    def incentive_source(self, row: int) -> Source:
        return Source(_NEW_CREDIT + tax.CREDITS[self._credit_row[row]].note, tax.AS_OF)

    @working("Share of the life that is left, by size", when("ok", _LIFE_LEFT), PERCENT)
    def warranty_share(self) -> Floats:
        entered, watts_left = self.entered, np.zeros(self.entered.columns.rows)
        for face in self.output.arrays.faces:
            age = self.age.by_array[face.at]
            left = np.maximum(0, self.age.life_left(age))
            own_life = np.maximum(1e-9, age + left)
            life = np.where(entered.remaining_years.given, own_life, entered.warranty_years.values)
            watts_left += face.size_w * left / life
        return np.asarray(watts_left / np.maximum(1, self.output.total_w))

    @working(
        "Value by the cost approach ($)",
        when("ok", "cost_new*(1-incentive_share_used)*warranty_share"),
        DOLLARS,
    )
    def by_cost(self) -> Floats:
        return depreciated_cost(self.cost_new, self.incentive_share, self.warranty_share)

    incentive_before = Cell("Incentive share a year before", _incentive_on(_A_YEAR_BEFORE), PERCENT)
    incentive_after = Cell("And a year after", _incentive_on(_A_YEAR_AFTER), PERCENT)

    @note(
        "The federal credit on a new system begins or ends within a year of the effective date.",
        'AND(incentive_share_text="",MIN(incentive_before,incentive_after)=0,incentive_before+incentive_after>0)',
    )
    def credit_turns(self) -> Mask:
        before, after = (tax.shares(tax.CREDITS, rows) == 0 for rows in self._credits_either_side)
        return np.asarray(~self.entered.incentive_share.given & (before != after))

    @credit_turns.detail(
        f'"The change on "&{shown("credit_turns_on", DATE)}&" moves the cost approach by "'
        '&IF(incentive_before>0,"+","")&'
        f"{shown('(1-incentive_after)/(1-incentive_before)-1', '0%')}"
        f'&"{_ACROSS}"',
        alike=lambda cost: (100 + cost._credit_moves_percent) * 100 + cost._credits_either_side[1],
    )
    def _(self, row: int) -> str:
        day = tax.CREDITS[self._credits_either_side[1][row]].since
        moves = f"{percent:+}" if (percent := self._credit_moves_percent[row]) else "0"
        return f"The change on {day} moves the cost approach by {moves}%{_ACROSS}"

    credit_turns_on = Cell(
        "The later rule's day", when("ok", _credit_on(_A_YEAR_AFTER, "since")), DATE
    )

    @Computed
    def _credits_either_side(self) -> list[Ints]:
        day, year = self.age.effective_date, self.age.days_a_year
        days = np.maximum(to_serial(tax.ALWAYS), day - year), day + year
        return [tax.credit_rule(each, self.site.business, self.output.total_w) for each in days]

    @Computed
    def _credit_moves_percent(self) -> Ints:
        before, after = map(self._incentive, self._credits_either_side)
        return np.nan_to_num(100 * ((1 - after) / (1 - before) - 1)).round().astype(np.int64)

    def _incentive(self, rules: Ints) -> Floats:
        capped_share = tax.caps_dollars(rules) / np.maximum(self.cost_new, 1)
        return np.minimum(tax.shares(tax.CREDITS, rules), capped_share)

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        """The purchase lists its own."""
        of_cost_approach = Purchase.cost_per_watt, Purchase.incentive_share
        return (
            getattr(self.entered, f.name) for f in Purchase.fields() if f not in of_cost_approach
        )

    @Computed
    def _credit_row(self) -> Ints:
        return tax.credit_rule(self.age.effective_date, self.site.business, self.output.total_w)

    @Computed
    def _bonus_row(self) -> Ints:
        return tax.in_force(tax.BONUS_DEPRECIATION, self.age.effective_date)

"""What each doubt about a default is worth: the income value under its other answer.

A doubt that would move the value by a tenth or more is a warning, and a smaller one is a note.
"""

from dataclasses import dataclass
from functools import cache
from math import isnan
from typing import Any

import numpy as np

from pvvalue_xl.appraisal.topic import Cell, Cells, Computed, Constant, Stake, Topic, stake
from pvvalue_xl.appraisal.topics import export_formulas as formulas
from pvvalue_xl.appraisal.topics.cutoff import Cutoff
from pvvalue_xl.appraisal.topics.export_flags import ExportFlags
from pvvalue_xl.appraisal.topics.export_formulas import Terms
from pvvalue_xl.appraisal.topics.exports import Exports
from pvvalue_xl.appraisal.topics.income import Income
from pvvalue_xl.appraisal.topics.utility import Utility
from pvvalue_xl.core import income
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.exports import INSTANT, NETTINGS
from pvvalue_xl.flags import WOULD_BE, Check
from pvvalue_xl.formula import entered_or, shown, when
from pvvalue_xl.inputs.findings import Particulars, Stakes
from pvvalue_xl.reference.export_rule import ASSUMED_USD_KWH

_NETTED = [NETTINGS.index(each) for each in ("month", "year")]


def _cells(name: str, applies: str, lines: dict[str, tuple[str, str]]) -> Cells:
    each = lines.items()
    return Cells({f"{name}_{k}": Cell(label, when(applies, f), "0.0000") for k, (label, f) in each})


def _would_be(value: str) -> str:
    gap = f"(ROUND({value},0)-ROUND(value_at_middle,0))"
    return (
        f'"{WOULD_BE}"&{shown(value, "$#,##0")}&", which is "&{shown(f"ABS{gap}", "$#,##0")}'
        f'&IF({gap}<0," less."," more.")'
    )


def _holds(mark: str, which: str, applies: str = "counts") -> str:
    return f'IF({which}_{applies},INDEX(terms_{mark},{which}_row)="yes",FALSE)'


def _wrong_rule_cells(mark: str) -> Cells:
    def price(which: str, otherwise: str) -> str:
        netting = f"INDEX(terms_netting,{which}_row)"
        is_netted = f"OR({','.join(f'{netting}={each + 1}' for each in _NETTED)})"
        unnetted = formulas.worth("utility_rate_used", "share_by_instant", f"{ASSUMED_USD_KWH}")
        return f"IF({_holds(mark, which)},IF({is_netted},{unnetted},utility_rate_used),{otherwise})"

    lines = {
        "price": ("Worth of a kWh, if such a rule is wrong ($)", price("present", "first_price")),
        "export_part": (
            "The part that exports earn ($)",
            f"IF({_holds(mark, 'present')},0,export_part)",
        ),
        "later_price": ("Its worth on the later terms ($)", price("later", "later_price")),
    }
    return _cells(mark, "ok", lines)


def _value_if(check: Check[Any], terms: Terms) -> str:
    return when("ok", f'IF({check.flag.formula},{terms.value()},"")')


def _repriced(name: str) -> Terms:
    return Terms(f"{name}_price", f"{name}_export_part", later_price=f"{name}_later_price")


_RIVAL_PRICE = "N(INDEX(utilities_rates,serving_2,1+business+2*less_fixed))"
_RIVAL = {
    "retail": (
        "The runner-up's price ($/kWh)",
        entered_or(
            "utility_rate",
            f"IF({_RIVAL_PRICE}>0,{_RIVAL_PRICE}*price_change,"
            "N(state_rate)*IF(less_fixed,usual_avoided_share,1))",
        ),
    ),
    "schedule": ("Number of its rules", "INDEX(utilities_schedule,serving_2)"),
    "then": ("Row of its rule on the install date", formulas.row_on("installed", "rival_schedule")),
    "applied": (
        "Applied on",
        entered_or("application_date", formulas.application("installed", "rival_then")),
    ),
    **formulas.terms_of("rival", "rival_applied", "rival_retail", schedule="rival_schedule"),
}
_UNPAID = {
    "export_part": (
        "What exports earn, without an assumed price ($)",
        f"IF({_holds('assumed', 'present', 'priced')},0,export_part)",
    ),
    "price": ("Worth of a kWh ($)", "first_price-export_part+unpaid_export_part"),
    "later_price": (
        "Its worth on the later terms ($)",
        f"later_price-IF({_holds('assumed', 'later', 'priced')},"
        "later_export_share_used*later_export_rate_used,0)",
    ),
}
_ENDED = formulas.worth(
    "utility_rate_used",
    entered_or("later_export_share", formulas.share("later_row")),
    entered_or("later_export_rate", formulas.later_rate("present_row", "utility_rate_used")),
)


@dataclass(frozen=True)
class Doubts(Topic):
    heading = "The value under each doubt's other answer"

    income: Income
    flags: ExportFlags
    cutoff: Cutoff

    large_doubt = Constant("A doubt is a warning if it moves the value by", 0.1)

    rival_cells = _cells("rival", 'AND(ok,is_local,utility_text="",serving_2>0)', _RIVAL)

    @stake(
        Utility.utility_uncertain,
        "With the runner-up utility ($)",
        when("N(rival_retail)>0", Terms.named("rival").value()),
    )
    def with_runner_up(self) -> Floats:
        exports, own = self.income.exports, self.income.exports.utility
        utility = own.supposing(utility_row=self._runner_up)
        price = exports.price.supposing(utility=utility)
        where = own.utility_uncertain & (self._runner_up > 0) & (price.utility_rate > 0)
        return self._value(where, exports.supposing(utility=utility, price=price))

    @with_runner_up.detail(
        'IF(with_runner_up="",""," With "&INDEX(utilities_name,serving_2)'
        f"&{_would_be('with_runner_up')})"
    )
    def _(self, row: int) -> str:
        name = self.income.exports.site.reference.utilities.names[self._runner_up[row]]
        return self._would_be(f" With {name}", self.with_runner_up[row], row)

    unpaid_cells = _cells("unpaid", "ok", _UNPAID)

    @stake(
        ExportFlags.export_price_assumed,
        "If exports at an assumed price earn nothing ($)",
        _value_if(ExportFlags.export_price_assumed, _repriced("unpaid")),
    )
    def if_unpaid(self) -> Floats:
        """As far below the value as twice the assumed price would be above it."""
        exports, flags = self.income.exports, self.flags
        present, later = self._marked(exports.table.price_is_assumed)
        unpaid = exports.supposing(
            export_rate=np.where(present & flags.present_priced, 0, exports.export_rate),
            later_export_rate=np.where(later & flags.later_priced, 0, exports.later_export_rate),
        )
        return self._value(flags.export_price_assumed, unpaid)

    weak_cells = _wrong_rule_cells("weak")

    @stake(
        ExportFlags.export_rule_weak,
        "If a weak rule is wrong ($)",
        _value_if(ExportFlags.export_rule_weak, _repriced("weak")),
    )
    def if_weak_rule_is_wrong(self) -> Floats:
        return self._if_wrong(self.flags.export_rule_weak, self.income.exports.table.is_weak)

    stands_in_cells = _wrong_rule_cells("stands_in")

    @stake(
        ExportFlags.export_rule_stands_in,
        "If the state's rule does not bind the utility ($)",
        _value_if(ExportFlags.export_rule_stands_in, _repriced("stands_in")),
    )
    def if_unbound(self) -> Floats:
        return self._if_wrong(self.flags.export_rule_stands_in, self.income.exports.table.stands_in)

    ended_price = Cell(
        "Worth of a kWh to a new customer ($)", when("AND(ok,by_rule)", _ENDED), "0.0000"
    )

    @stake(
        ExportFlags.transfer_assumed,
        "If a sale ends the present terms ($)",
        _value_if(ExportFlags.transfer_assumed, Terms(later_price="ended_price", years="0")),
    )
    def if_sale_ends_terms(self) -> Floats:
        ended = self.income.exports.supposing(export_years=np.zeros(self.entered.columns.rows))
        return self._value(self.flags.transfer_assumed, ended)

    @if_sale_ends_terms.detail(f'" If a sale ends them"&{_would_be("if_sale_ends_terms")}')
    def _(self, row: int) -> str:
        return self._would_be(" If a sale ends them", self.if_sale_ends_terms[row], row)

    other_cells = _cells(
        "other", "is_near_cutoff", formulas.terms_of("other", "other_day", "utility_rate_used")
    )

    @stake(
        Cutoff.near_cutoff,
        "On the other side of the cut-off ($)",
        when("is_near_cutoff", Terms.named("other").value()),
    )
    def other_value(self) -> Floats:
        return self._value(self.cutoff.is_near_cutoff, self._other_side)

    @other_value.detail(
        f'" On the other terms ("&INDEX(terms_kind,other_rule)&")"&{_would_be("other_value")}'
    )
    def _(self, row: int) -> str:
        lead = f" On the other terms ({self._other_side.present_rule(row).kind})"
        return self._would_be(lead, self.other_value[row], row)

    def particulars(self, rule: Stake) -> Particulars:
        @cache
        def stakes() -> Stakes:
            value = self.income.values[1]
            moves = abs(getattr(self, rule.name) - value)
            is_small = (moves < self.large_doubt * value) | (moves < 0.5)
            # As the two values differ once each is in whole dollars.
            shown = abs(np.floor(getattr(self, rule.name) + 0.5) - np.floor(value + 0.5))
            return Stakes(np.nan_to_num(shown), ~is_small)

        say, words = rule.say, rule.check.flag.words
        return Particulars((lambda row: words + say(self, row)) if say else None, stakes=stakes)

    def _value(self, where: Mask, exports: Exports) -> Floats:
        rows, values = np.flatnonzero(where), np.full(len(where), np.nan)
        systems = self.income.supposing(exports=exports, price=exports.price).systems[rows]
        values[rows] = income.present_values(systems, self.income.discounting.rates[1:2, rows])[0]
        return values

    def _would_be(self, lead: str, value: float, row: int) -> str:
        if isnan(value := float(value)):
            return ""
        gap = (dollars := int(value + 0.5)) - self._whole_dollars[row]
        way = "less" if gap < 0 else "more"
        return f"{lead}{WOULD_BE}${dollars:,}, which is ${abs(gap):,} {way}."

    def _marked(self, holds: Mask) -> tuple[Mask, Mask]:
        """Where it holds of the present rule, and of the later one, and that bears on the value."""
        exports, flags = self.income.exports, self.flags
        present = flags.present_counts & holds[exports.present_row]
        return present, flags.later_counts & holds[exports.later_row]

    def _if_wrong(self, where: Mask, holds: Mask) -> Floats:
        """The opposite of net metering is net billing at the assumed price, and the reverse."""
        exports, (present, later) = self.income.exports, self._marked(holds)
        retail = exports.price.utility_rate
        share = exports.share_by(np.full(len(where), INSTANT))
        unnetted = income.avoided_price(retail, share, np.asarray(ASSUMED_USD_KWH))

        def opposite(rules: Ints) -> Floats:
            return np.where(np.isin(exports.table.netting[rules], _NETTED), unnetted, retail)

        wrong = exports.supposing(
            first_price=np.where(present, opposite(exports.present_row), exports.first_price),
            export_part=np.where(present, 0, exports.export_part),
            later_price=np.where(later, opposite(exports.later_row), exports.later_price),
        )
        return self._value(where, wrong)

    @Computed
    def _whole_dollars(self) -> list[int]:
        return list(map(int, np.nan_to_num(self.income.values[1] + 0.5).tolist()))

    @Computed
    def _runner_up(self) -> Ints:
        site = self.income.exports.site
        return np.asarray(site.reference.utilities.ranked[1][site.place], np.int64)

    @Computed
    def _other_side(self) -> Exports:
        return self.income.exports.supposing(application_date=self.cutoff.other_day)

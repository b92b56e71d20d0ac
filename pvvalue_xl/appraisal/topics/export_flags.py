"""How sure the export terms are."""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.topic import Constant, Topic, working
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.exports import Exports
from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.core.dates import from_serial, years_of
from pvvalue_xl.core.exports import INSTANT
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import when


def _in_use(column: str, present: str = "present_counts", later: str = "later_counts") -> str:
    """A formula: whether this yes-or-no column holds for a rule that bears on the value."""
    each = ((present, "present_row"), (later, "later_row"))
    holds = (f'IF({used},INDEX(terms_{column},{row})="yes",FALSE)' for used, row in each)
    return f"OR({','.join(holds)})"


def _is_instant(which: str) -> str:
    return f"IF({which}_counts,INDEX(terms_netting,{which}_row)={INSTANT + 1},FALSE)"


@dataclass(frozen=True)
class ExportFlags(Topic):
    heading = "How sure the export terms are"

    age: Age
    exports: Exports

    net_billing_state = Constant("Flag: net billing in", "CA")

    @working(
        "The present rule bears on the value",
        when("ok", "AND(by_rule,present_years>0,years_left>0)", "FALSE"),
    )
    def present_counts(self) -> Mask:
        return self.exports.by_rule & (self.exports.present_years > 0) & ~self.age.is_spent

    @working(
        "The later rule bears on the value",
        when(
            "ok",
            "AND(has_rule,present_years<valued_years,"
            'OR(later_export_share_text="",later_export_rate_text=""))',
            "FALSE",
        ),
    )
    def later_counts(self) -> Mask:
        is_entered = self.entered.later_export_share.given & self.entered.later_export_rate.given
        is_reached = self.exports.present_years < self.age.valued_years
        return self.exports.has_rule & is_reached & ~is_entered

    @working("The present rule's own price is used", '=AND(present_counts,export_rate_text="")')
    def present_priced(self) -> Mask:
        return self.present_counts & ~self.entered.export_rate.given

    @working(
        "The later rule's own price is used",
        '=AND(later_counts,later_export_rate_text="",OR(export_rate_text="",present_row<>later_row))',
    )
    def later_priced(self) -> Mask:
        exports = self.exports
        carries_on = exports.by_rule & self.entered.export_rate.given & ~exports.changes
        return self.later_counts & ~self.entered.later_export_rate.given & ~carries_on

    @working(
        "The latest day on which a price in use was read",
        when(
            "ok",
            "MAX(IF(present_priced,N(INDEX(terms_priced_on,present_row)),0),"
            "IF(later_priced,N(INDEX(terms_priced_on,later_row)),0))",
        ),
    )
    def export_priced_on(self) -> Floats:
        """0 where no price that moves is used."""
        exports = self.exports
        present = exports.table.priced_on[exports.present_row] * self.present_priced
        return np.maximum(present, exports.table.priced_on[exports.later_row] * self.later_priced)

    @warning(
        "No export price is on record for these terms, so $0.04 a kWh is assumed.",
        _in_use("assumed", "present_priced", "later_priced"),
        fix="Ask the utility, or the retail supplier, what it pays for each exported kWh, and "
        "enter that.",
    )
    def export_price_assumed(self) -> Mask:
        exports, is_assumed = self.exports, self.exports.table.price_is_assumed
        present = self.present_priced & is_assumed[exports.present_row]
        return np.asarray(present | (self.later_priced & is_assumed[exports.later_row]))

    @warning(
        "The export price on record is from more than a year after the effective date, and may "
        "have been different then.",
        "export_priced_on>effective_date_used+days_a_year",
        fix="Enter the price of that time as export_rate and later_export_rate.",
    )
    def export_price_of_another_time(self) -> Mask:
        return self.export_priced_on > self.age.effective_date + self.age.days_a_year

    @export_price_of_another_time.detail(
        '"The price is of "&YEAR(export_priced_on)&"."',
        alike=lambda flags: years_of(flags.export_priced_on),
    )
    def _(self, row: int) -> str:
        return f"The price is of {from_serial(self.export_priced_on[row]).year}."

    @note(
        "Use beyond the greater of the output and 10,500 kWh is taken to be at night, so it does "
        "not lower the share exported. That rests on only four real homes.",
        "IF(AND(has_rule,NOT(is_metered)),AND(instant_ratio>output_ratio,"
        f"OR({_is_instant('present')},{_is_instant('later')})),FALSE)",
        fix="A meter file is better.",
    )
    def use_at_night(self) -> Mask:
        exports = self.exports
        is_instant = exports.table.netting == INSTANT
        is_capped = (exports.instant_ratio > exports.output_ratio) & (exports.meter is None)
        return np.asarray(is_capped & self._in_use(is_instant))

    @warning(
        "The export terms are unconfirmed: they rest on a weak source, or in part on none.",
        _in_use("weak"),
        fix="Ask the utility which tariff this system is on, how it nets exports, what it pays "
        "for them, and for how long.",
    )
    def export_rule_weak(self) -> Mask:
        return self._in_use(self.exports.table.is_weak)

    @warning(
        "The state's export rule is used, but it may not bind this utility, since co-ops and "
        "cities often set their own terms.",
        _in_use("stands_in"),
        fix="Ask the utility how it credits exports.",
    )
    def export_rule_stands_in(self) -> Mask:
        return self._in_use(self.exports.table.stands_in)

    @warning(
        "The system's older export terms are assumed to pass to a buyer.",
        'IF(AND(present_counts,present_row<>later_row,export_years_text=""),'
        'INDEX(terms_transfer,present_row)="yes",FALSE)',
        fix="Ask the utility whether they survive a sale; if they do not, enter 0 for "
        "export_years.",
    )
    def transfer_assumed(self) -> Mask:
        exports = self.exports
        is_assumed = exports.table.transfer_is_assumed[exports.present_row]
        is_kept = self.present_counts & exports.changes & ~self.entered.export_years.given
        return np.asarray(is_kept & is_assumed)

    @warning(
        "The entered export rate has no effect, because a buyer does not get the present terms.",
        'AND(by_rule,export_rate_text<>"",later_export_rate_text="",present_years=0,'
        "present_row<>later_row)",
        fix="Enter later_export_rate for what a buyer is paid, or export_years if the terms do "
        "pass.",
    )
    def export_rate_lapsed(self) -> Mask:
        is_only = self.entered.export_rate.given & ~self.entered.later_export_rate.given
        return np.asarray(is_only & self.exports.changes & (self.exports.present_years == 0))

    @warning(
        "Later export terms were entered, but the present terms have no end, so they have no "
        "effect.",
        'AND(export_years_used="",later_export_share_text&later_export_rate_text<>"")',
        fix="Enter export_years.",
    )
    def later_terms_unused(self) -> Mask:
        is_entered = self.entered.later_export_share.given | self.entered.later_export_rate.given
        return is_entered & ~self.exports.ends

    @warning(
        "Every kWh is valued at retail. California systems connected since April 2023 are on net "
        "billing: enter an export share and rate.",
        'AND(state=net_billing_state,export_share_text="",NOT(by_rule),NOT(by_meter_alone))',
        fact="Every kWh is valued at retail, though California systems connected since April 2023 "
        "earn less for their exports.",
    )
    def net_billing(self) -> Mask:
        in_state = self.exports.site.state == self.net_billing_state.encode()
        has_share = self.entered.export_share.given | self.exports.by_meter_alone
        return np.asarray(in_state & ~has_share & ~self.exports.by_rule)

    @warning(
        "An export share has no export rate, so exports are valued at nothing.",
        'OR(AND(N(export_share_read)>0,export_rate_text=""),'
        'AND(export_years_used<>"",N(later_export_share_used)>0,later_export_rate_used=""))',
    )
    def exports_unpaid(self) -> Mask:
        exports = self.exports
        later = (
            exports.ends & (exports.later_export_share > 0) & np.isnan(exports.later_export_rate)
        )
        present = (self.entered.export_share.values > 0) & ~self.entered.export_rate.given
        return np.asarray(present | later)

    @warning(
        "An export rate has no export share, so it has no effect.",
        "AND(N(export_rate_read)>0,export_share_used=0)",
    )
    def export_rate_unused(self) -> Mask:
        return np.asarray((self.entered.export_rate.values > 0) & (self.exports.export_share == 0))

    @warning(
        "An entered export rate is above the retail rate, which is rare.",
        "MAX(N(export_rate_read),N(later_export_rate_read))>utility_rate_used",
        fix="Check it, and its unit.",
    )
    def export_above_retail(self) -> Mask:
        rates = self.entered.export_rate.values, self.entered.later_export_rate.values
        return np.asarray(np.fmax(*rates) > self.exports.price.utility_rate)

    def _in_use(self, holds: Mask) -> Mask:
        present = self.present_counts & holds[self.exports.present_row]
        return np.asarray(present | (self.later_counts & holds[self.exports.later_row]))

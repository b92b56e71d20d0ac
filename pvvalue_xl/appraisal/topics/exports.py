"""What exported power earns: the present terms, when they end, what follows, and any fee.

Terms go by the date of the application to connect. After they end come the terms of a system
connected on the effective date.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.refusals import Conflict, Refused, refusal, wrong
from pvvalue_xl.appraisal.topic import (
    Cell,
    Computed,
    Constant,
    Source,
    Topic,
    default,
    fixed_source,
    working,
)
from pvvalue_xl.appraisal.topics import export_formulas as formulas
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.measured import Meter
from pvvalue_xl.appraisal.topics.output import Output
from pvvalue_xl.appraisal.topics.price import Price
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.appraisal.topics.utility import Utility
from pvvalue_xl.core import income
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.exports import INSTANT
from pvvalue_xl.formula import DATE, DOLLARS, PER_KWH, PERCENT, WHOLE, quoted, shown, when
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import Entered
from pvvalue_xl.inputs.group import FieldColumn
from pvvalue_xl.reference.export_rule import ExportRule
from pvvalue_xl.reference.export_terms import KEY_STEP, ExportTerms
from pvvalue_xl.reference.export_words import citation_of

_FOREVER_YEARS = 100  # longer than any system is valued for

_INSTALLED = "the install date, or the effective date less the age"
_IN_TIME = "assumed to have beaten the cut-off, as most systems installed that year did"
_TYPICAL = "typical of simulated homes under the utility's rule: "
_NETTED = "; netted by the utility's rule: "
_RULE = "the utility's export rule: "
_LATER_RULE = "the rule for a system connected on the effective date: "
_LOCKED = "the price is locked by the utility's export rule: "
_AS_RETAIL = "the same as the escalation"
_SAME_RATE = "the export rate entered, since the terms do not change"
_READY = 'AND(readable,sized,is_local,years_left<>"",annual_kwh_used<>"",utility_rate_used<>"")'
_ENDS = 'export_years_used<>""'


def _cited(words: str, row: str, otherwise: Field | None = None, applies: str = "by_rule") -> str:
    said = f"{quoted(words)}&INDEX(terms_citation,{row})"
    return f"IF({applies},{said},{fixed_source(otherwise)})" if otherwise else said


def _share_source(row: str) -> str:
    words = f"IF(is_metered,meter_source&{quoted(_NETTED)},{quoted(_TYPICAL)})"
    return f"{words}&INDEX(terms_citation,{row})"


def _step_cell(ratio: str) -> Cell:
    step = f"MIN(MATCH({ratio},curve_ratio,1),COUNT(curve_ratio)-1)"
    return Cell("Its step in the table of shares", when("has_rule", step))


def _share_cell(curve: str) -> Cell:
    cells = (
        ("instant_ratio", "instant_step") if curve == "instant" else ("output_ratio", "curve_step")
    )
    on_curve = formulas.share_on_curve(curve, *cells)
    formula = when("has_rule", f"IF(is_metered,meter_share_{curve},{on_curve})")
    return Cell(f"Share exported, with netting by the {curve}", formula, PERCENT)


@dataclass(frozen=True)
class Exports(Topic):
    heading = "Exports"

    site: Site
    age: Age
    output: Output
    utility: Utility
    price: Price

    most_daytime_use = Constant(
        "Under instant netting, use counts up to the output or (kWh)", 10_500
    )

    @working("The utility's rules are at hand", f"=AND({_READY},NOT(business))")
    def has_rule(self) -> Mask:
        return self.utility.is_local & ~self.site.business

    @working("They set the present terms", '=AND(has_rule,export_share_text="")')
    def by_rule(self) -> Mask:
        return self.has_rule & ~self.entered.export_share.given

    @working(
        "Number of the utility's rules",
        when(
            "has_rule",
            "IF(utility_row>0,INDEX(utilities_schedule,utility_row),"
            f"INT(INDEX(terms_key,MATCH(state,terms_state,0))/{KEY_STEP}))",
        ),
    )
    def terms_schedule(self) -> Ints:
        return self.table.schedule(self.utility.utility_row, self.site.state)

    @working("Row of the rule on the install date", when("has_rule", formulas.row_on("installed")))
    def installed_row(self) -> Ints:
        return self.table.find(self.terms_schedule, self.age.installed)

    @default(
        "Default date of the application",
        when("by_rule", formulas.application("installed", "installed_row")),
        DATE,
        source=f'IF(application_date_lookup<installed,"{_IN_TIME}","{_INSTALLED}")',
    )
    def application_date(self) -> Floats:
        made_it = self.age.installed <= self.table.old_terms_until[self.installed_row]
        day = np.where(made_it, self.table.kind_since[self.installed_row] - 1, self.age.installed)
        return np.where(self.by_rule, day, np.nan)

    @application_date.source
    def _(self, row: int) -> Source:
        made_it = self.application_date[row] < self.age.installed[row]
        return Source(_IN_TIME if made_it else _INSTALLED, self.age.as_of(row))

    @working(
        "Row of the present rule", when("by_rule", formulas.row_on("application_date_used"), "0")
    )
    def present_row(self) -> Ints:
        return self.table.find(self.terms_schedule, np.nan_to_num(self.application_date))

    @working("Row of the later rule", when("has_rule", formulas.row_on("effective_date_used"), "0"))
    def later_row(self) -> Ints:
        return self.table.find(self.terms_schedule, self.age.effective_date)

    @working(
        "With no rule, the meter's share earns the entered rate",
        '=AND(is_metered,NOT(has_rule),export_share_text="",export_rate_text<>"")',
    )
    def by_meter_alone(self) -> Mask:
        is_priced = self.entered.export_rate.given & ~self.entered.export_share.given
        return self.output.measured.is_metered & ~self.has_rule & is_priced

    @default(
        "Default yearly use (kWh)",
        when("is_metered", "meter_load_kwh"),
        WHOLE,
        source='meter_source&"; "&meter_columns',
    )
    def annual_load_kwh(self) -> Floats:
        return np.full(self.entered.columns.rows, self.meter.load_kwh if self.meter else np.nan)

    @annual_load_kwh.source
    def _(self, row: int) -> Source | None:
        if not (meter := self.meter):
            return None
        return Source(f"{meter.source.words}; {meter.columns}", meter.source.as_of)

    @working(
        "Output over the home's use",
        when("has_rule", 'IF(annual_load_kwh_text="",1,annual_kwh_used/annual_load_kwh_read)'),
        "0.000",
    )
    def output_ratio(self) -> Floats:
        load = self.entered.annual_load_kwh
        return np.where(load.given, self.output.annual_kwh / load.values, 1)

    curve_step = _step_cell("output_ratio")

    @working(
        "That, for instant netting",
        when(
            "has_rule",
            "MAX(output_ratio,MIN(1,annual_kwh_used/most_daytime_use))",
        ),
        "0.000",
    )
    def instant_ratio(self) -> Floats:
        """A heavy user's extra use is mostly at night, when it keeps nothing from the grid."""
        least = np.minimum(1, self.output.annual_kwh / self.most_daytime_use)
        return np.fmax(self.output_ratio, least)  # an investment has no size

    instant_step = _step_cell("instant_ratio")
    share_by_instant, share_by_month, share_by_year = map(_share_cell, formulas.CURVES)

    @default(
        "Default export share",
        when(
            "by_rule",
            formulas.share("present_row"),
            "IF(by_meter_alone,meter_share_instant,export_share_default)",
        ),
        PERCENT,
        source=f"IF(by_rule,{_share_source('present_row')},"
        f"IF(by_meter_alone,meter_source,{fixed_source(Entered.export_share)}))",
    )
    def export_share(self) -> Floats:
        alone = self.by_meter_alone * self.meter.shares[0] if self.meter else 0
        return np.where(self.by_rule, self.share_under(self.present_row), alone)

    @export_share.source
    def _(self, row: int) -> Source | None:
        if self.meter and self.by_meter_alone[row]:
            return self.meter.source
        return self._share_source(self.present_rule(row), row) if self.by_rule[row] else None

    @default(
        "Default export rate ($/kWh)",
        when("by_rule", formulas.rate("present_row", "utility_rate_used"), "export_rate_default"),
        PER_KWH,
        source=_cited(_RULE, "present_row", Entered.export_rate),
    )
    def export_rate(self) -> Floats:
        return np.where(self.by_rule, self.rate_under(self.present_row), 0)

    @export_rate.source
    def _(self, row: int) -> Source | None:
        return self._present_source(_RULE, row)

    @default(
        "Default growth of the export rate",
        when('escalation_used<>""', formulas.growth("present_row", "escalation_used")),
        PERCENT,
        source=f'IF(is_locked,{quoted(_LOCKED)}&INDEX(terms_citation,present_row),"{_AS_RETAIL}")',
    )
    def export_escalation(self) -> Floats:
        return np.where(self.is_locked, 0, self.price.state.escalation)

    @export_escalation.source
    def _(self, row: int) -> Source:
        if self.is_locked[row]:
            return self._source(_LOCKED, self.present_rule(row), row)
        return Source(_AS_RETAIL, self.age.as_of(row))

    @working("The rule's price is locked", f"={formulas.growth('present_row', '1')}=0")
    def is_locked(self) -> Mask:
        is_by_rule = self.by_rule & ~self.entered.export_rate.given
        return np.asarray(is_by_rule & self.table.is_locked[self.present_row])

    rule_years = Cell(
        "Years that the rule has left",
        when(
            "by_rule", formulas.years_left("present_row", "application_date_used"), formulas.NO_END
        ),
    )

    @default(
        "Default years on the present terms",
        when(f"rule_years<{_FOREVER_YEARS}", "rule_years"),
        "0.00",
        source=_cited(_RULE, "present_row"),
    )
    def export_years(self) -> Floats:
        """NaN where the terms have no end."""
        years = self.years_under(self.present_row, self.application_date)
        return np.where(self.by_rule & (years < _FOREVER_YEARS), years, np.nan)

    @export_years.source
    def _(self, row: int) -> Source | None:
        return self._present_source(_RULE, row)

    @default(
        "Default later share",
        when(f"AND(has_rule,{_ENDS})", formulas.share("later_row")),
        PERCENT,
        source=_share_source("later_row"),
    )
    def later_export_share(self) -> Floats:
        return np.where(self.has_rule & self.ends, self.share_under(self.later_row), np.nan)

    @later_export_share.source
    def _(self, row: int) -> Source:
        return self._share_source(self.later_rule(row), row)

    @default(
        "Default later rate ($/kWh)",
        when(f"AND(has_rule,{_ENDS})", formulas.later_rate("present_row", "utility_rate_used")),
        PER_KWH,
        source=f'IF(AND(export_rate_text<>"",present_row=later_row),"{_SAME_RATE}",'
        f"{_cited(_LATER_RULE, 'later_row')})",
    )
    def later_export_rate(self) -> Floats:
        return np.where(self.has_rule & self.ends, self.later_rate_after(self.present_row), np.nan)

    @later_export_rate.source
    def _(self, row: int) -> Source:
        if self.entered.export_rate.given[row] and self.by_rule[row] and not self.changes[row]:
            return Source(_SAME_RATE, self.age.as_of(row))
        return self._source(_LATER_RULE, self.later_rule(row), row)

    @default(
        "Default solar fee ($ a kW a month)",
        when("by_rule", "INDEX(terms_fee,present_row)", "solar_fee_default"),
        "$0.00",
        source=_cited(_RULE, "present_row", Entered.solar_fee),
    )
    def solar_fee(self) -> Floats:
        return np.where(self.by_rule, self.table.fee_usd_kw_month[self.present_row], 0)

    @solar_fee.source
    def _(self, row: int) -> Source | None:
        return self._present_source(_RULE, row)

    @working(
        "Worth of a kWh on the present terms ($)",
        when("ok", formulas.worth("utility_rate_used", "export_share_used", "export_rate_used")),
        PER_KWH,
    )
    def first_price(self) -> Floats:
        return income.avoided_price(self.price.utility_rate, self.export_share, self.export_rate)

    @working(
        "The part that exports earn ($)", when("ok", "export_share_used*export_rate_used"), PER_KWH
    )
    def export_part(self) -> Floats:
        return self.export_share * self.export_rate

    @working(
        "Its worth on the later terms ($)",
        when(
            "ok",
            formulas.worth(
                "utility_rate_used", "N(later_export_share_used)", "N(later_export_rate_used)"
            ),
        ),
        PER_KWH,
    )
    def later_price(self) -> Floats:
        terms = map(np.nan_to_num, (self.later_export_share, self.later_export_rate))
        return income.avoided_price(self.price.utility_rate, *terms)

    @working("Years on the present terms", when(_ENDS, "export_years_used", formulas.NO_END))
    def present_years(self) -> Floats:
        return np.where(self.ends, self.export_years, np.inf)

    @working("Solar fee in year 1 ($)", when("ok", "solar_fee_used*total_w/1000*12"), DOLLARS)
    def fee_dollars(self) -> Floats:
        return income.yearly_fee(self.solar_fee, self.output.total_w)

    @refusal(
        Conflict(
            Entered.later_export_share,
            'AND(export_years_text<>"",later_export_share_text="",OR(business,NOT(is_local)))',
            '"Later export share is missing, and no rule is looked up to follow the present '
            'terms. Enter it, or clear the export years."',
        ),
        Conflict(
            Entered.application_date,
            'IF(OR(application_date_read="",effective_date_used=""),FALSE,'
            "application_date_read>effective_date_used)",
            f'"Application date is "&{shown("application_date_read", DATE)}&", which is after the '
            'effective date. Correct it, or clear it."',
        ),
    )
    def terms_conflict(self) -> Refused:
        entered = self.entered
        yield (
            entered.export_years.given & ~entered.later_export_share.given & ~self.has_rule,
            wrong(
                entered.export_years,
                "No rule is looked up to follow the present terms. Enter later_export_share and "
                "later_export_rate, or clear export_years.",
            ),
        )
        yield (
            entered.application_date.values > self.age.effective_date,
            wrong(entered.application_date, "That is after the effective date. Correct it."),
        )

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        if self.export_share[row] == 0 and not self.by_rule[row]:
            yield self.entered.export_rate
        if self.export_part[row] == 0 or self.present_years[row] == 0:
            yield self.entered.export_escalation
        if self.solar_fee[row] == 0:
            yield self.entered.solar_fee

    @property
    def table(self) -> ExportTerms:
        return self.site.reference.export_terms

    @property
    def meter(self) -> Meter | None:
        return self.output.measured.meter

    @Computed
    def ends(self) -> Mask:
        return ~np.isnan(self.export_years)

    @Computed
    def changes(self) -> Mask:
        """The rule that was looked up is not the one that a system connected now would get."""
        return np.asarray(self.by_rule & (self.present_row != self.later_row))

    def present_rule(self, row: int) -> ExportRule:
        return self.table.periods[int(self.present_row[row])].rule

    def later_rule(self, row: int) -> ExportRule:
        return self.table.periods[int(self.later_row[row])].rule

    def share_under(self, rows: Ints) -> Floats:
        return self.share_by(self.table.netting[rows])

    def share_by(self, netting: Ints) -> Floats:
        if self.meter:  # the last kind of netting buys all of the output
            return np.array([*self.meter.shares, 1])[netting]
        ratio = np.where(netting == INSTANT, self.instant_ratio, self.output_ratio)
        return self.site.reference.export_shares.share(netting, ratio)

    def rate_under(self, rows: Ints) -> Floats:
        of_retail = self.table.share_of_retail[rows] * self.price.utility_rate
        return np.asarray(self.table.price_usd_kwh[rows] + of_retail)

    def later_rate_after(self, rows: Ints) -> Floats:
        """Where the terms do not change, neither does a rate that was entered."""
        own = self.entered.export_rate
        is_same = self.by_rule & own.given & (rows == self.later_row)
        return np.where(is_same, own.values, self.rate_under(self.later_row))

    def years_under(self, rows: Ints, applied: Floats) -> Floats:
        today, year = self.age.effective_date, self.age.days_a_year
        by_years = self.table.years[rows] - (today - applied) / year
        return np.asarray(
            np.maximum(0, np.minimum(by_years, (self.table.until_day[rows] - today) / year))
        )

    def _share_source(self, rule: ExportRule, row: int) -> Source:
        if self.meter:
            return Source(
                self.meter.source.words + _NETTED + citation_of(rule), self.meter.source.as_of
            )
        return self._source(_TYPICAL, rule, row)

    def _present_source(self, words: str, row: int) -> Source | None:
        return self._source(words, self.present_rule(row), row) if self.by_rule[row] else None

    def _source(self, words: str, rule: ExportRule, row: int) -> Source:
        return Source(
            words + citation_of(rule), rule.as_of or self.site.reference.export_rules.as_of
        )

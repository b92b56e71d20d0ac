"""The export terms in words, with the day on which they end for this system."""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.topic import Cell, Computed, Topic, working
from pvvalue_xl.appraisal.topics.export_flags import ExportFlags
from pvvalue_xl.appraisal.topics.exports import Exports
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import from_serial, years_later
from pvvalue_xl.formula import DATE, shown, when
from pvvalue_xl.reference.export_rule import ExportRule
from pvvalue_xl.reference.export_words import citation_of, in_words

_ENTERED = "The export share was entered, so no rule was looked up for it."
_RETAIL = "No export rule is applied: every kWh is valued at the utility rate."
_METERED = "No export rule is applied: the measured share earns the export rate that was entered."
_AFTER = " After that, the value uses a new customer's terms. "
_INSTEAD = " A buyer does not get those terms, so the value uses a new customer's. "
_NOW = " The value uses a new customer's terms. "
_UNTIL = " For this system these terms end on "
_KEPT, _ASSUMED_KEPT = ", and a buyer keeps them until then.", ", if a buyer keeps them."
_LAST_DAY = 99_999  # in 2173; an end after it is none

_TERM = "INDEX(terms_term,present_row)"
_BY_TERM = (
    f'IF({_TERM}="",{_LAST_DAY},MIN({_LAST_DAY},DATE(YEAR(application_date_used)+INT(MIN(300,{_TERM})),'
    f"MONTH(application_date_used),DAY(application_date_used))+ROUND(MOD({_TERM},1)*days_a_year,0)))"
)
_ENDS_ON = shown("terms_end", DATE)


_AS_ABOVE = " (Source: the same.)"
_IS_CITED = (
    "IF(AND(by_rule,NOT(terms_ended)),"
    "INDEX(terms_citation,present_row)=INDEX(terms_citation,later_row),FALSE)"
)
_HAS_END = f"AND(present_years>0,terms_end<{_LAST_DAY})"


def _price(row: str) -> str:
    words = f"INDEX(terms_words,{row})"
    return f'LEFT({words},FIND(". ",{words}&" "))'


def _source(row: str) -> str:
    return f'" (Source: "&INDEX(terms_citation,{row})&".)"'


_PRESENT = (
    f'IF({_HAS_END},{_price("present_row")}&"{_UNTIL}"&{_ENDS_ON}'
    f'&IF(INDEX(terms_transfer,present_row)="yes","{_ASSUMED_KEPT}","{_KEPT}"),'
    f"IF(present_years>0,INDEX(terms_words,present_row),{_price('present_row')}))"
    f"&{_source('present_row')}"
)


def _price_of(rule: ExportRule) -> str:
    """The rule's first sentence, without the length of its term."""
    return in_words(rule).partition(". ")[0].removesuffix(".") + "."


def _source_of(rule: ExportRule) -> str:
    return f" (Source: {citation_of(rule)}.)"


@dataclass(frozen=True)
class ExportWording(Topic):
    heading = "The export terms in words"

    exports: Exports
    flags: ExportFlags

    @working(
        "The day on which the present terms end, or ended",
        when(
            "AND(ok,by_rule)",
            f'IF(export_years_text="",MIN({_BY_TERM},INDEX(terms_until,present_row)),'
            f"IF(export_years_read>0,effective_date_used+ROUNDUP(export_years_read*days_a_year,0),"
            f"{_LAST_DAY}))",
            str(_LAST_DAY),
        ),
        f'[={_LAST_DAY}]"no end";{DATE}',
    )
    def terms_end(self) -> Floats:
        """By the rule's own term, unless the years were entered."""
        exports, own = self.exports, self.entered.export_years
        table, rules, age = exports.table, exports.present_row, exports.age
        by_term = years_later(np.nan_to_num(exports.application_date), table.term_years[rules])
        entered = np.where(
            own.values > 0, age.effective_date + np.ceil(own.values * age.days_a_year), np.inf
        )
        day = np.where(own.given, entered, np.minimum(by_term, table.until_day[rules]))
        return np.where(exports.by_rule, np.fmin(day, _LAST_DAY), _LAST_DAY)

    @working("They have ended", when("ok", "terms_end<=effective_date_used", "FALSE"))
    def terms_ended(self) -> Mask:
        return np.asarray(self.terms_end <= self.exports.age.effective_date)

    export_terms_words = Cell(
        "The terms",
        when(
            "ok",
            f'IF(terms_ended,"The first terms ("&INDEX(terms_kind,present_row)&") ended on "'
            f'&{_ENDS_ON}&".",IF(by_rule,{_PRESENT},IF(by_meter_alone,"{_METERED}",'
            f'IF(export_share_text="","{_RETAIL}","{_ENTERED}"))))'
            "&IF(AND(later_counts,OR(terms_ended,present_row<>later_row)),"
            f'IF(terms_ended,"{_NOW}",IF(present_years>0,"{_AFTER}","{_INSTEAD}"))'
            f'&{_price("later_row")}&IF({_IS_CITED},"{_AS_ABOVE}",{_source("later_row")}),"")',
        ),
    )
    export_terms_note = Cell(
        "Notes on the rule",
        when(
            "OR(present_counts,later_counts)",
            'IF(present_counts,INDEX(terms_note,present_row),INDEX(terms_note,later_row))&""',
        ),
    )

    @Computed
    def sentence_group(self) -> Ints:
        """A number that is the same for all rows whose terms read the same."""
        exports, rules = self.exports, len(self.exports.table.periods) + 2
        present = np.where(
            exports.by_rule, exports.present_row + 2, self.entered.export_share.given
        )
        later = np.where(self._follows, exports.later_row + 1, 0)
        is_kept = exports.present_years > 0
        day = np.where(self.terms_ended | is_kept, self.terms_end, 0).astype(np.int64)
        return np.asarray(
            (((day * rules + later) * rules + present) * 2 + is_kept) * 2 + self.terms_ended
        )

    def words(self, row: int) -> str:
        exports, is_kept = self.exports, self.exports.present_years[row] > 0
        joint = _AFTER if is_kept else _INSTEAD
        if self.terms_ended[row]:
            kind, joint = exports.present_rule(row).kind, _NOW
            said = f"The first terms ({kind}) ended on {from_serial(self.terms_end[row])}."
        elif exports.by_rule[row]:
            said = self._present(row) + _source_of(exports.present_rule(row))
        else:
            said = _ENTERED if self.entered.export_share.given[row] else _RETAIL
            said = _METERED if exports.by_meter_alone[row] else said
        if not self._follows[row]:
            return said
        later = exports.later_rule(row)
        source = _source_of(later)
        return said + joint + _price_of(later) + (_AS_ABOVE if said.endswith(source) else source)

    def _present(self, row: int) -> str:
        """With the day on which the terms end, in place of the rule's count of years."""
        rule = self.exports.present_rule(row)
        if self.exports.present_years[row] <= 0:
            return _price_of(rule)
        if (end := float(self.terms_end[row])) == _LAST_DAY:
            return in_words(rule)
        kept = _ASSUMED_KEPT if rule.transfer_is_assumed else _KEPT
        return f"{_price_of(rule)}{_UNTIL}{from_serial(end)}{kept}"

    def note(self, row: int) -> str:
        if self.flags.present_counts[row]:
            return self.exports.present_rule(row).note
        return self.exports.later_rule(row).note if self.flags.later_counts[row] else ""

    @Computed
    def _follows(self) -> Mask:
        differs = self.exports.changes | ~self.exports.by_rule | self.terms_ended
        return self.flags.later_counts & differs

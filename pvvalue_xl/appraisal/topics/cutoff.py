"""A system installed soon after its utility changed the terms, which may have applied before."""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.topic import Computed, Topic, working
from pvvalue_xl.appraisal.topics.exports import Exports
from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.flags import warning
from pvvalue_xl.formula import DATE, when

_SINCE = "INDEX(terms_kind_since,installed_row)"


@dataclass(frozen=True)
class Cutoff(Topic):
    heading = "A cut-off near the install date"

    exports: Exports

    @working(
        "Installed within a year after a change",
        when(
            'AND(ok,by_rule,application_date_text="")',
            f"AND({_SINCE}>0,installed-{_SINCE}<days_a_year)",
            "FALSE",
        ),
    )
    def is_near_cutoff(self) -> Mask:
        is_soon = self.exports.age.installed - self._changed_on < self.exports.age.days_a_year
        is_assumed = self.exports.by_rule & ~self.entered.application_date.given
        return is_assumed & (self._changed_on > 0) & is_soon

    @working(
        "A date on the other side",
        when("is_near_cutoff", f"IF(application_date_used<installed,installed,{_SINCE}-1)"),
        DATE,
    )
    def other_day(self) -> Floats:
        exports = self.exports
        made_it = exports.application_date < exports.age.installed
        return np.where(made_it, exports.age.installed, np.maximum(0, self._changed_on - 1))

    @warning(
        "The system was installed within a year after its utility changed its export terms. They "
        "go by the date of the application to connect, which is not known.",
        "is_near_cutoff",
        fix="Ask for that date, or for the tariff's name on the bill, and enter application_date.",
    )
    def near_cutoff(self) -> Mask:
        return self.is_near_cutoff

    @Computed
    def _changed_on(self) -> Floats:
        return self.exports.table.kind_since[self.exports.installed_row]

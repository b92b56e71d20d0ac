"""What a reviewer should know of a measured output and a measured export share."""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.topic import Constant, Topic, working
from pvvalue_xl.appraisal.topics.exports import Exports
from pvvalue_xl.appraisal.topics.measured import Measured, Meter, Production
from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.core.exports import INSTANT
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import PERCENT, shown, when
from pvvalue_xl.inputs.fields import NUMBERED

_IS_DATED = "is_measured,N(measured_to)>0"
_NEWEST = f"MAX({','.join(f'N(install_date{s}_read)' for _, s in NUMBERED)})"


@dataclass(frozen=True)
class MeasuredFlags(Topic):
    heading = "How sure the measured figures are"

    measured: Measured
    exports: Exports

    measured_recent_years = Constant("Flag: readings end this far from the date (years)", 2)

    @working(
        "Measured output over the estimate at this age",
        when(
            "AND(ok,is_measured,N(offline_kwh)>0)",
            "measured_kwh/offline_kwh/MAX(0.01,1-degradation_used*age_years_used)",
        ),
        PERCENT,
    )
    def measured_ratio(self) -> Floats:
        """NaN where there is no measurement or no estimate."""
        estimate = self.exports.output.offline_kwh
        if not self.measured.production or not estimate.all():
            return np.full(len(estimate), np.nan)
        health = np.maximum(0.01, 1 - self.entered.degradation.values * self.exports.age.age_years)
        return np.asarray(self._production.kwh / estimate / health)

    @warning(
        "The measured output is far from the estimate, so the system may be broken or shaded, or "
        "its size may be wrong.",
        'IF(measured_ratio="",FALSE,ABS(measured_ratio-1)>output_agrees_within)',
        fix="Ask for an inspection, and check the size.",
    )
    def measured_unlike_estimate(self) -> Mask:
        return np.asarray(abs(self.measured_ratio - 1) > self.exports.output.output_agrees_within)

    @measured_unlike_estimate.detail(
        f'"It is "&{shown("measured_ratio", "0%")}&" of the estimate for a system of this age."'
    )
    def _(self, row: int) -> str:
        return f"It is {self.measured_ratio[row]:.0%} of the estimate for a system of this age."

    @warning(
        "The output was measured for only part of a year, and is scaled by the site's seasons.",
        'AND(is_measured,measured_scaling<>"")',
    )
    def measured_part_year(self) -> Mask:
        return self.measured.everywhere(self.measured.production and self._production.scaling)

    @measured_part_year.detail("measured_scaling")
    def _(self, row: int) -> str:
        return self._production.scaling

    @warning(
        "The system may not have been working throughout the readings.",
        'AND(is_measured,measured_doubts<>"")',
        fix="Ask the owner why.",
    )
    def measured_outage(self) -> Mask:
        return self.measured.everywhere(self.measured.production and self._production.cautions)

    @measured_outage.detail("measured_doubts")
    def _(self, row: int) -> str:
        return self._production.cautions

    @warning(
        "The readings of output begin before an array was installed.",
        f"AND({_IS_DATED},N(measured_from)<{_NEWEST})",
        fix="Check the install dates, and give readings of the whole system as it is now.",
    )
    def measured_before_install(self) -> Mask:
        if not self._days:
            return self.measured.everywhere(False)
        dates = [self.entered.install_date, *(each.install_date for each in self.entered.additions)]
        return np.asarray(np.any([date.values > self._days[0] for date in dates], axis=0))

    @note(
        "The readings of output end more than two years from the effective date. No wear is "
        "counted for the time between.",
        f"AND({_IS_DATED},"
        "ABS(effective_date_used-N(measured_to))>measured_recent_years*days_a_year)",
    )
    def measured_another_time(self) -> Mask:
        if not self._days:
            return self.measured.everywhere(False)
        age = self.exports.age
        years = abs(age.effective_date - self._days[1]) / age.days_a_year
        return np.asarray(years > self.measured_recent_years)

    @note("The home's exports and use were read from a meter.", "is_metered")
    def meter_read(self) -> Mask:
        return self.measured.is_metered

    @meter_read.detail("meter_summary")
    def _(self, row: int) -> str:
        return self._meter.summary

    @note(
        "The utility's rule still sets what the measured exports earn, for how long, and any fee.",
        "AND(is_metered,by_rule)",
    )
    def meter_keeps_rule(self) -> Mask:
        return self.measured.is_metered & self.exports.by_rule

    @note(
        "The present rule does not price each kWh as it goes out, so that share does not set the "
        "value. Under net metering, only the surplus measured over a month or a year earns the "
        "export rate.",
        f"IF(AND(is_metered,present_counts),INDEX(terms_netting,present_row)<>{INSTANT + 1},FALSE)",
    )
    def meter_netted(self) -> Mask:
        exports = self.exports
        if not self.measured.meter:
            return self.measured.is_metered
        counts = exports.by_rule & (exports.present_years > 0) & ~exports.age.is_spent
        return np.asarray(counts & (exports.table.netting[exports.present_row] != INSTANT))

    @warning(
        "No export rule is looked up here, so the measured export share does not set the value.",
        "AND(is_metered,NOT(by_rule),NOT(by_meter_alone))",
        fix="To use it, enter export_rate and no export_share.",
    )
    def meter_share_unused(self) -> Mask:
        return self.measured.is_metered & ~self.exports.by_rule & ~self.exports.by_meter_alone

    @warning("The measured export share and use are uncertain.", 'AND(is_metered,meter_doubts<>"")')
    def meter_uncertain(self) -> Mask:
        return self.measured.everywhere(self.measured.meter and self._meter.cautions)

    @meter_uncertain.detail("meter_doubts")
    def _(self, row: int) -> str:
        return self._meter.cautions

    @warning(
        "If the battery was working when the meter was read, its saving is already in the "
        "measured share, and so in the income value.",
        "AND(is_metered,N(battery_kwh_used)>0)",
        fix="Do not add the battery's own value to that.",
    )
    def meter_holds_battery(self) -> Mask:
        return np.asarray(self.measured.is_metered & (self.entered.battery_kwh.values > 0))

    @property
    def _production(self) -> Production:
        assert self.measured.production
        return self.measured.production

    @property
    def _meter(self) -> Meter:
        assert self.measured.meter
        return self.measured.meter

    @property
    def _days(self) -> tuple[int, int] | None:
        return self.measured.production.days if self.measured.production else None

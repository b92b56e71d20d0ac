"""One appraisal with its sales, as a report needs it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np

from pvvalue_xl.appraisal.topics.lender import Lender
from pvvalue_xl.appraisal.used import Used
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.appraisal_result import Appraisal, ScheduleYear
from pvvalue_xl.core import income
from pvvalue_xl.flags import DECLARED, Flag, Raised, raised_by
from pvvalue_xl.market_evidence.paired_sales import MarketSupport

if TYPE_CHECKING:  # scipy is slow to load, and a report with no export needs none of it
    from pvvalue_xl.market_evidence.analysis import Analysis
    from pvvalue_xl.market_evidence.indication import Indication

STEPS = (-0.02, -0.01, 0, 0.01, 0.02)  # of the table of sensitivity


class Export(NamedTuple):
    """What an MLS export says of the subject."""

    sales: int
    solar_sales: int
    dollars: tuple[float | None, ...]  # the indication and its interval; None if there is none
    own_flags: tuple[Flag, ...] = ()  # of carrying the premium to the subject
    warnings: tuple[Flag, ...] = ()  # of the study, where its premium is used

    @classmethod
    def of(cls, found: "Analysis", indicated: "Indication") -> Self:
        from pvvalue_xl.market_evidence.study_flags import StudyFlags

        is_used = indicated.dollars[0] is not None
        warnings = tuple(f for f in raised_by(StudyFlags(found)) if f.is_warning and is_used)
        sales = found.solar_sales + found.other_sales
        return cls(sales, found.solar_sales, indicated.dollars, indicated.flags, warnings)


@dataclass(frozen=True)
class Case:
    valued: Valuation
    pairs: MarketSupport | None = None
    export: Export | None = None
    addresses: tuple[str, ...] = ()  # of the pairs

    @property
    def used(self) -> Used:
        return self.valued.used

    @cached_property
    def schedule(self) -> list[ScheduleYear]:
        return Appraisal(self.valued).schedule(0)

    @property
    def by_pairs(self) -> float | None:
        return self.pairs.value_by_ratio if self.pairs else None

    @property
    def by_export(self) -> tuple[float | None, ...]:
        return self.export.dollars if self.export else (None, None, None)

    @property
    def by_sales(self) -> float | None:
        """Pairs have been verified by the appraiser, so they lead an export's regression."""
        return self.by_export[0] if self.by_pairs is None else self.by_pairs

    @cached_property
    def flags(self) -> tuple[Flag, ...]:
        """The appraisal's, with the largest doubt first, and then those of its sales."""
        own = self.valued.findings.flags(0).flags
        most = max(self.by_pairs or 0, self.by_export[0] or 0)
        most *= 1 + self.used.lender.conclusion_agrees_within
        if self.used.entered.concluded_value.values[0] <= most:
            own = tuple(f for f in own if f != Lender.conclusion_above_approaches.flag)
        of_pairs = [DECLARED[code] for code in self.pairs.flag_codes] if self.pairs else []
        of_export = (*self.export.own_flags, *self.export.warnings) if self.export else ()
        return Raised([*own, *of_pairs, *of_export]).flags

    def sensitivity(self) -> list[list[float]]:
        """The income value, by the discount rate and then by the escalation."""
        systems, rate = self.used.income.systems, self.used.discounting.rates[1, 0]
        has_own = self.used.exports.is_locked | self.used.entered.export_escalation.given
        columns = []
        for step in STEPS:
            growth = systems.escalation + step
            own = np.where(has_own, systems.export_escalation, growth)
            moved = replace(systems, escalation=growth, export_escalation=own)
            columns.append(income.present_values(moved, rate + np.array(STEPS)[:, None]))
        return list(np.hstack(columns).tolist())

"""Every utility's export rules as one table, so that a million look-ups are one search."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.core.exports import NETTINGS
from pvvalue_xl.reference.export_rules import ExportRules
from pvvalue_xl.reference.export_schedules import Period
from pvvalue_xl.reference.utilities import Utilities

# A row's key is its schedule's number times this, plus its first day.
KEY_STEP = 100_000
# Far enough off to stand for no end, in a cell as well.
NO_END_YEARS, NO_END_DAY = 999.0, 999_999.0


@dataclass(frozen=True, eq=False)
class ExportTerms:
    """A row is one period of one schedule. A state's first schedule is for an unknown utility."""

    states: tuple[str, ...]  # of each row
    periods: tuple[Period, ...]
    keys: Floats
    schedule_of_utility: Ints
    schedule_of_state: dict[str, int]

    @classmethod
    def of(cls, rules: ExportRules, utilities: Utilities, states: Iterable[str]) -> Self:
        # Equal schedules are one object, whose identity is far quicker to compare than its rules.
        numbers: dict[tuple[str, int], int] = {}
        rows: list[tuple[str, Period, float]] = []

        def number(state: str, eia_id: int, ownership: str) -> int:
            schedule = rules.schedule(state, eia_id, ownership)
            if (key := (state, id(schedule))) not in numbers:
                numbers[key] = len(numbers) + 1
                rows.extend((state, p, numbers[key] * KEY_STEP + p.first_day) for p in schedule)
            return numbers[key]

        of_utility, of_state = np.zeros(len(utilities.rows), np.int64), {}
        for state in sorted(states):
            of_state[state] = number(state, 0, "unknown")
            for row in utilities.in_state(state):
                utility = utilities.rows[row]
                of_utility[row] = number(state, utility.eia_id, utility.ownership)
        row_states, periods, keys = zip(*rows, strict=True)
        return cls(row_states, periods, np.array(keys), of_utility, of_state)

    def schedule(self, utility_rows: Ints, states: NDArray[np.bytes_]) -> Ints:
        found = self.schedule_of_utility[utility_rows]
        unknown = np.flatnonzero(utility_rows == 0)
        distinct, which = np.unique(states[unknown], return_inverse=True)
        found[unknown] = np.array([self.schedule_of_state[s.decode()] for s in distinct])[which]
        return found

    def find(self, schedule: Ints, day: Floats) -> Ints:
        return np.asarray(np.searchsorted(self.keys, schedule * KEY_STEP + day, "right") - 1)

    @cached_property
    def netting(self) -> Ints:
        return np.array([NETTINGS.index(period.rule.netting) for period in self.periods])

    @cached_property
    def price_usd_kwh(self) -> Floats:
        return self._floats(lambda period: period.rule.price_usd_kwh or 0)

    @cached_property
    def share_of_retail(self) -> Floats:
        return self._floats(lambda period: period.rule.share_of_retail or 0)

    @cached_property
    def fee_usd_kw_month(self) -> Floats:
        return self._floats(lambda period: period.rule.solar_fee_usd_kw_month or 0)

    @cached_property
    def years(self) -> Floats:
        """How long a buyer keeps the terms. Market value supposes a sale, which may end them."""
        given = (0 if p.rule.ends_on_sale else p.rule.years_grandfathered for p in self.periods)
        return np.array([NO_END_YEARS if years is None else years for years in given], float)

    @cached_property
    def term_years(self) -> Floats:
        """How long the first owner keeps them, where they have such a term."""
        return self._floats(lambda period: period.rule.years_grandfathered or NO_END_YEARS)

    @cached_property
    def is_locked(self) -> Mask:
        """At a price in dollars, which a buyer keeps."""
        return np.array([p.rule.locks_price and not p.rule.ends_on_sale for p in self.periods])

    @cached_property
    def priced_on(self) -> Floats:
        """0 where the price's own date does not matter."""
        return self._floats(lambda p: to_serial(day) if (day := p.rule.priced_on) else 0)

    @cached_property
    def until_day(self) -> Floats:
        days = (period.rule.grandfathered_until for period in self.periods)
        return np.array([to_serial(day) if day else NO_END_DAY for day in days])

    @cached_property
    def kind_since(self) -> Floats:
        return self._floats(lambda period: period.kind_since)

    @cached_property
    def old_terms_until(self) -> Floats:
        return self._floats(lambda period: period.old_terms_until)

    @cached_property
    def price_is_assumed(self) -> Mask:
        return np.array([period.rule.price_is_assumed for period in self.periods])

    @cached_property
    def is_weak(self) -> Mask:
        return np.array([period.rule.is_weak for period in self.periods])

    @cached_property
    def stands_in(self) -> Mask:
        """A rule that sets nothing cannot be wrong for being another utility's."""
        return np.array([p.stands_in and p.rule.kind != "none" for p in self.periods])

    @cached_property
    def transfer_is_assumed(self) -> Mask:
        return np.array([period.rule.transfer_is_assumed for period in self.periods])

    def _floats(self, figure: Callable[[Period], float]) -> Floats:
        return np.array(list(map(figure, self.periods)), float)

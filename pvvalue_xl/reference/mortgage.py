"""The residential base rate."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import to_serial

SOURCE = "Freddie Mac Primary Mortgage Market Survey"
FRESH_DAYS = 14


@dataclass(frozen=True)
class MortgageRates:
    by_week: Mapping[date, Sequence[float]]  # the 30-year rate, then the 15-year

    @property
    def week(self) -> date:
        """The latest."""
        return self.weeks[-1]

    @cached_property
    def weeks(self) -> list[date]:
        return sorted(self.by_week)

    @cached_property
    def serials(self) -> Floats:
        return np.array(list(map(to_serial, self.weeks)))

    def find(self, serial_date: Floats) -> Ints:
        """The last week on or before each date; the first on record, if there is none."""
        return np.asarray(np.maximum(0, np.searchsorted(self.serials, serial_date, "right") - 1))

    def rate(self, week: Ints | int, fifteen_years: Mask) -> Floats:
        return np.asarray(self._rates[week, fifteen_years.astype(np.int64)])

    def only(self, week: int) -> "MortgageRates":
        return MortgageRates({self.weeks[week]: self.by_week[self.weeks[week]]})

    @cached_property
    def _rates(self) -> Floats:
        return np.array([self.by_week[week] for week in self.weeks])

"""The residential base rate."""

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Self

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import from_serial, to_serial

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


@dataclass(frozen=True, eq=False)
class MortgageQuarters:
    """The survey's mean in each quarter, which stands in for a past week that is not on record."""

    starts: Floats  # the serial date of each quarter's first day
    ends: Floats  # that of the day after its last
    rates: Floats  # [quarter, 2] the 30-year rate, then the 15-year

    @classmethod
    def from_csv(cls, text: str) -> Self:
        rows = list(csv.DictReader(text.splitlines()))
        counts = [4 * int(row["quarter"][:4]) + int(row["quarter"][-1]) - 1 for row in rows]
        percents = np.array([(float(row["percent_30"]), float(row["percent_15"])) for row in rows])
        return cls(
            np.array([_first_day(count) for count in counts]),
            np.array([_first_day(count + 1) for count in counts]),
            (percents / 100).round(6),
        )

    def find(self, serial_dates: Floats) -> Ints:
        """The quarter that holds each date, or -1 where none on record does."""
        quarters = np.searchsorted(self.starts, serial_dates, "right") - 1
        return np.where(serial_dates < self.ends[quarters], quarters, -1)

    def rate(self, quarters: Ints, fifteen_years: Mask) -> Floats:
        """NaN where the quarter is -1."""
        return np.where(quarters < 0, np.nan, self.rates[quarters, fifteen_years.astype(np.int64)])

    def label(self, quarter: int) -> str:
        """Such as "2021 Q3"; blank where the quarter is -1."""
        if quarter < 0:
            return ""
        start = from_serial(self.starts[quarter])
        return f"{start.year} Q{(start.month + 2) // 3}"


def _first_day(quarters_since_year_0: int) -> float:
    year, quarter = divmod(quarters_since_year_0, 4)
    return to_serial(date(year, 3 * quarter + 1, 1))

"""Each state's average electricity price, and its growth."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core.arrays import Floats, Ints, padded
from pvvalue_xl.core.income import growth_rate

SECTORS = ("residential", "commercial")
STATE_SOURCE = "US Energy Information Administration"
UTILITY_SOURCE = "US Energy Information Administration, Form 861"

# Over fewer years, a state's growth swings by 15% a year either way.
SHORTEST_WINDOW_YEARS = 5
LONGEST_WINDOW_YEARS = 40  # the longest warranty


@dataclass(frozen=True)
class StatePrice:
    """One state and sector."""

    year: int
    preliminary: bool
    dollars_per_kwh: float
    growth: tuple[float, ...]  # compound annual, over the last 5, 6, 7, … years on record

    @classmethod
    def of(cls, dollars_by_year: Mapping[int, float], year: int, preliminary: bool) -> Self:
        last, longest = (
            dollars_by_year[year],
            min(year - min(dollars_by_year), LONGEST_WINDOW_YEARS),
        )
        windows = np.arange(SHORTEST_WINDOW_YEARS, longest + 1)
        firsts = np.array([dollars_by_year[year - window] for window in windows.tolist()])
        # Twelve places keep a 50 MW system's value right to the cent.
        growth = growth_rate(firsts, last, windows.astype(float)).round(12)
        return cls(year, preliminary, last, tuple(growth.tolist()))

    @property
    def longest_window_years(self) -> int:
        return SHORTEST_WINDOW_YEARS + len(self.growth) - 1

    def implied_history(self) -> dict[int, float]:
        """This year's price, and the one at the start of each window."""
        windows = enumerate(self.growth, SHORTEST_WINDOW_YEARS)
        earlier = {self.year - n: round(self.dollars_per_kwh / (1 + g) ** n, 6) for n, g in windows}
        return earlier | {self.year: self.dollars_per_kwh}


@dataclass(frozen=True)
class StatePrices:
    """Look-ups go through `find`, whose row 0 stands for "no prices" and gives NaN."""

    # By state, then in the order of SECTORS, then year by year from the latest back.
    history: dict[str, tuple[tuple[StatePrice, ...], ...]]

    @classmethod
    def from_json(cls, table: dict[str, Any]) -> Self:
        def only(entry: dict[str, Any]) -> tuple[StatePrice]:
            figures: dict[str, Any] = entry | {"growth": tuple(entry["growth"])}
            return (StatePrice(**figures),)

        return cls({state: tuple(only(of[s]) for s in SECTORS) for state, of in table.items()})

    @cached_property
    def by_state(self) -> dict[str, tuple[StatePrice, ...]]:
        """The latest, in the order of SECTORS."""
        return {state: tuple(years[0] for years in of) for state, of in self.history.items()}

    @property
    def latest_year(self) -> int:
        return int(self._years.max())

    def find(self, states: NDArray[np.bytes_], sector: Ints, year: Ints | int = 9999) -> Ints:
        """The row of that year, or of the nearest on record."""
        series = self._series[states.astype("S2").view(np.uint16)] + sector
        latest, earliest = self._spans[:, series]
        return np.asarray(np.clip(latest + self._years[latest] - year, latest, earliest))

    def only(self, state: str, year: int) -> "StatePrices":
        """One state as it was in one year."""
        rows = self.find(np.array([state] * len(SECTORS), "S2"), np.arange(len(SECTORS)), year)
        return StatePrices({state: tuple((self.at(row),) for row in rows)} if rows[0] else {})

    def at(self, row: int) -> StatePrice:
        return self._rows[row]

    def rate(self, rows: Ints) -> Floats:
        return self._rates[rows]

    def year(self, rows: Ints) -> Ints:
        return self._years[rows]

    def window_years(self, rows: Ints, remaining_years: Floats | float) -> Ints:
        """As many years back as the system has left: at least five, at most all on record."""
        longest = self._longest_windows[rows]
        return np.clip(np.ceil(remaining_years), SHORTEST_WINDOW_YEARS, longest).astype(np.int64)

    def escalation(self, rows: Ints, remaining_years: Floats | float) -> Floats:
        return self._growth[rows, self.window_years(rows, remaining_years) - SHORTEST_WINDOW_YEARS]

    @cached_property
    def _rows(self) -> list[StatePrice]:
        nothing = StatePrice(0, False, np.nan, (np.nan,))
        return [nothing, *(p for of in self.history.values() for years in of for p in years)]

    @cached_property
    def _series(self) -> Ints:
        """By a state's two letters read as one number, which needs no string comparison."""
        series = np.zeros(2**16, np.int64)
        codes = np.array(list(self.history), "S2").view(np.uint16)
        series[codes] = len(SECTORS) * (1 + np.arange(len(codes)))
        return series

    @cached_property
    def _spans(self) -> Ints:
        """The first and last row of each series. Those of "no state" come first."""
        lengths = np.array([len(years) for of in self.history.values() for years in of], np.int64)
        spans = np.stack([lengths.cumsum() - lengths + 1, lengths.cumsum()])
        return np.pad(spans, ((0, 0), (len(SECTORS), 0)))

    @cached_property
    def _rates(self) -> Floats:
        return np.array([price.dollars_per_kwh for price in self._rows])

    @cached_property
    def _years(self) -> Ints:
        return np.array([price.year for price in self._rows])

    @cached_property
    def _longest_windows(self) -> Ints:
        return np.array([price.longest_window_years for price in self._rows])

    @cached_property
    def _growth(self) -> Floats:
        return padded([price.growth for price in self._rows])

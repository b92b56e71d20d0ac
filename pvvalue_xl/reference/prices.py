"""Each state's average electricity price, and its growth."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core.arrays import Floats, Ints, Mask, padded
from pvvalue_xl.core.income import growth_rate
from pvvalue_xl.untyped import Json

SECTORS = ("residential", "commercial")
STATE_SOURCE = "US Energy Information Administration"
UTILITY_SOURCE = "US Energy Information Administration, Form 861"

# Over fewer years, a state's growth swings by 15% a year either way.
SHORTEST_WINDOW_YEARS = 5
LONGEST_WINDOW_YEARS = 40  # the longest warranty
GROWTH_PLACES = 12  # which keep a 50 MW system's value right to the cent
PRICE_PLACES = 6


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
        growth = growth_rate(firsts, last, windows.astype(float)).round(GROWTH_PLACES)
        return cls(year, preliminary, last, tuple(growth.tolist()))

    @property
    def longest_window_years(self) -> int:
        return SHORTEST_WINDOW_YEARS + len(self.growth) - 1

    def implied_history(self) -> dict[int, float]:
        """This year's price, and the one at the start of each window."""
        windows = enumerate(self.growth, SHORTEST_WINDOW_YEARS)
        earlier = {
            self.year - n: round(self.dollars_per_kwh / (1 + g) ** n, PRICE_PLACES)
            for n, g in windows
        }
        return earlier | {self.year: self.dollars_per_kwh}


NO_PRICE = StatePrice(0, False, np.nan, (np.nan,))


@dataclass(frozen=True, eq=False)
class StatePrices:
    """Look-ups go through `find`, whose row 0 stands for "no prices" and gives NaN.

    A series is one state and sector. They run by state and then in the order of SECTORS, and each
    has a row for every year, from its latest back.
    """

    states: tuple[str, ...]
    series_lengths: Ints
    years: Ints
    preliminary: Mask
    dollars_per_kwh: Floats
    longest_windows: Ints  # [years]
    growth: Floats  # [row, window] from the shortest window on, filled out with zeros

    @classmethod
    def of(cls, history: Mapping[str, Sequence[Sequence[StatePrice]]]) -> Self:
        """From each state's series."""
        series = [years for sectors in history.values() for years in sectors]
        rows = [NO_PRICE, *(price for years in series for price in years)]
        return cls(
            tuple(history),
            np.array([len(years) for years in series], np.int64),
            np.array([price.year for price in rows]),
            np.array([price.preliminary for price in rows]),
            np.array([price.dollars_per_kwh for price in rows]),
            np.array([price.longest_window_years for price in rows]),
            padded([price.growth for price in rows]),
        )

    @classmethod
    def from_json(cls, table: dict[str, Json]) -> Self:
        def only(entry: dict[str, Json]) -> list[StatePrice]:
            growth = tuple(entry["growth"])
            return [
                StatePrice(entry["year"], entry["preliminary"], entry["dollars_per_kwh"], growth)
            ]

        return cls.of({state: [only(of[s]) for s in SECTORS] for state, of in table.items()})

    @cached_property
    def by_state(self) -> dict[str, tuple[StatePrice, ...]]:
        """The latest, in the order of SECTORS."""
        latest = self._spans[0, len(SECTORS) :].reshape(-1, len(SECTORS)).tolist()
        return {s: tuple(map(self.at, rows)) for s, rows in zip(self.states, latest, strict=True)}

    @property
    def latest_year(self) -> int:
        return int(self.years.max())

    def find(self, states: NDArray[np.bytes_], sector: Ints, year: Ints | int = 9999) -> Ints:
        """The row of that year, or of the nearest on record."""
        series = self._series[states.astype("S2").view(np.uint16)] + sector
        latest, earliest = self._spans[:, series]
        return np.asarray(np.clip(latest + self.years[latest] - year, latest, earliest))

    def only(self, state: str, year: int) -> "StatePrices":
        """One state as it was in one year."""
        rows = self.find(np.array([state] * len(SECTORS), "S2"), np.arange(len(SECTORS)), year)
        return StatePrices.of({state: [[self.at(row)] for row in rows]} if rows[0] else {})

    def at(self, row: int) -> StatePrice:
        windows = self.longest_windows[row] - SHORTEST_WINDOW_YEARS + 1
        return StatePrice(
            int(self.years[row]),
            bool(self.preliminary[row]),
            float(self.dollars_per_kwh[row]),
            tuple(self.growth[row, :windows].tolist()),
        )

    def rate(self, rows: Ints) -> Floats:
        return self.dollars_per_kwh[rows]

    def year(self, rows: Ints) -> Ints:
        return self.years[rows]

    def window_years(self, rows: Ints, remaining_years: Floats | float) -> Ints:
        """As many years back as the system has left: at least five, at most all on record."""
        longest = self.longest_windows[rows]
        return np.clip(np.ceil(remaining_years), SHORTEST_WINDOW_YEARS, longest).astype(np.int64)

    def escalation(self, rows: Ints, remaining_years: Floats | float) -> Floats:
        return self.growth[rows, self.window_years(rows, remaining_years) - SHORTEST_WINDOW_YEARS]

    @cached_property
    def _series(self) -> Ints:
        """By a state's two letters read as one number, which needs no string comparison."""
        series = np.zeros(2**16, np.int64)
        codes = np.array(self.states, "S2").view(np.uint16)
        series[codes] = len(SECTORS) * (1 + np.arange(len(codes)))
        return series

    @cached_property
    def _spans(self) -> Ints:
        """The first and last row of each series. Those of "no state" come first."""
        ends = self.series_lengths.cumsum()
        return np.pad(np.stack([ends - self.series_lengths + 1, ends]), ((0, 0), (len(SECTORS), 0)))

"""Electricity prices: each state's average and its growth, and each utility's average."""

import difflib
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core.arrays import Floats, Ints, padded

SECTORS = ("residential", "commercial")
STATE_SOURCE = "US Energy Information Administration"
UTILITY_SOURCE = "US Energy Information Administration, Form 861"

# Over fewer years, a state's growth swings by 15% a year either way.
SHORTEST_WINDOW_YEARS = 5


@dataclass(frozen=True)
class StatePrice:
    """One state and sector."""

    year: int
    preliminary: bool
    dollars_per_kwh: float
    growth: tuple[float, ...]  # compound annual, over the last 5, 6, 7, … years on record

    @property
    def longest_window_years(self) -> int:
        return SHORTEST_WINDOW_YEARS + len(self.growth) - 1


@dataclass(frozen=True)
class StatePrices:
    """Look-ups go through `find`, whose row 0 stands for "no prices" and gives NaN."""

    by_state: dict[str, tuple[StatePrice, ...]]  # in the order of SECTORS

    @classmethod
    def from_json(cls, table: dict[str, Any]) -> Self:
        def price(entry: dict[str, Any]) -> StatePrice:
            return StatePrice(
                entry["year"],
                entry["preliminary"],
                entry["dollars_per_kwh"],
                tuple(entry["growth"]),
            )

        return cls({state: tuple(price(of[s]) for s in SECTORS) for state, of in table.items()})

    @property
    def latest_year(self) -> int:
        return max((price.year for price in self._rows[1:]), default=0)

    def find(self, states: NDArray[np.bytes_], sector: Ints) -> Ints:
        first = self._first_row[states.astype("S2").view(np.uint16)]
        return np.where(first > 0, first + sector, 0)

    def at(self, row: int) -> StatePrice:
        return self._rows[row]

    def rate(self, rows: Ints) -> Floats:
        return np.array([price.dollars_per_kwh for price in self._rows])[rows]

    def year(self, rows: Ints) -> Ints:
        return np.array([price.year for price in self._rows])[rows]

    def window_years(self, rows: Ints, remaining_years: Floats | float) -> Ints:
        """As many years back as the system has left: at least five, at most all on record."""
        longest = np.array([price.longest_window_years for price in self._rows])[rows]
        return np.clip(np.ceil(remaining_years), SHORTEST_WINDOW_YEARS, longest).astype(np.int64)

    def escalation(self, rows: Ints, remaining_years: Floats | float) -> Floats:
        return self._growth[rows, self.window_years(rows, remaining_years) - SHORTEST_WINDOW_YEARS]

    @cached_property
    def _rows(self) -> list[StatePrice]:
        nothing = StatePrice(0, False, np.nan, (np.nan,))
        return [nothing, *(price for prices in self.by_state.values() for price in prices)]

    @cached_property
    def _first_row(self) -> Ints:
        """By a state's two letters read as one number, which needs no string comparison."""
        rows = np.zeros(2**16, np.int64)
        codes = np.array(list(self.by_state), "S2").view(np.uint16)
        rows[codes] = 1 + len(SECTORS) * np.arange(len(codes))
        return rows

    @cached_property
    def _growth(self) -> Floats:
        return padded([price.growth for price in self._rows])


@dataclass(frozen=True)
class Utilities:
    year: int
    # State, then name, then $/kWh in the order of SECTORS; None where it serves too few.
    by_state: dict[str, dict[str, list[float | None]]]

    @classmethod
    def from_json(cls, table: dict[str, Any]) -> Self:
        return cls(table["year"], table["states"])

    def find(self, state: str, typed: str) -> str | None:
        """The listed name, whatever the case and punctuation. A near miss is never taken."""
        names = self.by_state.get(state, {})
        return typed if typed in names else {_key(n): n for n in names}.get(_key(typed))

    def suggest(self, state: str, typed: str) -> list[str]:
        names = {_key(name): name for name in self.by_state.get(state, {})}
        containing = [key for key in names if _key(typed) in key]
        similar = difflib.get_close_matches(_key(typed), names, cutoff=0.5)
        return [names[key] for key in dict.fromkeys(containing + similar)][:3]


def _key(name: str) -> str:
    return re.sub(r"[^a-z0-9]", "", name.lower().replace("&", "and"))

"""A block of a user's rows with their results, and the totals of all blocks."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pvvalue_xl.appraisal.valuation import MONEY_RESULTS, RESULTS, Valuation
from pvvalue_xl.core.arrays import Floats, Ints

ERRORS_LISTED = 100


@dataclass
class Results:
    columns: Sequence[Sequence[Any]]  # the user's own
    figures: Floats  # [result, row]; money is in whole cents, so that totals add up
    flag_sets: list[list[str]]
    flag_set: Ints  # of each row
    messages: dict[int, str]  # of the rows that failed
    extras: list[list[str]] = field(default_factory=list)  # the optional columns

    @classmethod
    def of(cls, columns: Sequence[Sequence[Any]], valued: Valuation) -> "Results":
        findings = valued.fields.findings
        figures = np.stack([valued.results[name] for name in RESULTS])
        figures[: len(MONEY_RESULTS)] = figures[: len(MONEY_RESULTS)].round(2)
        messages = {row: findings.message(row) for row in np.flatnonzero(findings.failed).tolist()}
        return cls(columns, figures, *findings.flag_sets(), messages)

    def __len__(self) -> int:
        return len(self.flag_set)

    @property
    def flag_texts(self) -> list[str]:
        return [" | ".join(flags) for flags in self.flag_sets]


@dataclass
class Totals:
    rows: int = 0
    failed: int = 0
    flagged: int = 0
    lendable: int = 0
    cents: Ints = field(default_factory=lambda: np.zeros(len(MONEY_RESULTS), np.int64))
    flags: Counter[str] = field(default_factory=Counter)
    errors: list[tuple[int, str]] = field(default_factory=list)  # the first few, by row from 1

    def add(self, results: Results) -> None:
        sound = np.ones(len(results), bool)
        sound[list(results.messages)] = False
        money = results.figures[: len(MONEY_RESULTS), sound]
        self.cents += np.rint(money * 100).astype(np.int64).sum(axis=1)
        self.lendable += int((money[MONEY_RESULTS.index("lendable_value")] > 0).sum())
        counts = np.bincount(results.flag_set[sound], minlength=len(results.flag_sets)).tolist()
        for flags, count in zip(results.flag_sets, counts, strict=True):
            self.flags.update(dict.fromkeys(flags, count))
            self.flagged += count if flags else 0
        first = sorted(results.messages.items())[: ERRORS_LISTED - len(self.errors)]
        self.errors += [(self.rows + row + 1, message) for row, message in first]
        self.failed += len(results.messages)
        self.rows += len(results)

    @property
    def dollars(self) -> dict[str, float]:
        return dict(zip(MONEY_RESULTS, (self.cents / 100).tolist(), strict=True))

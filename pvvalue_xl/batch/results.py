"""A block of a user's rows with their results, and the totals of all blocks."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pvvalue_xl.appraisal import labels
from pvvalue_xl.appraisal.labels import Texts as Texts
from pvvalue_xl.appraisal.valuation import MONEY_RESULTS, RATIOS, Valuation
from pvvalue_xl.batch.columns import LAST
from pvvalue_xl.batch.tape import totals_rows
from pvvalue_xl.core import arrays
from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.flags import DECLARED, SEPARATOR, Flag, Level, Raised

ERRORS_LISTED, WARNED_LISTED = 100, 25


@dataclass(frozen=True)
class Amounts:
    """A column of figures, which are NaN where a cell is to be empty."""

    values: Floats
    places: int


@dataclass(frozen=True)
class Results:
    columns: Sequence[Sequence[object]]  # the user's own
    figures: Floats  # [result, row]; money is in whole cents, so that totals add up
    flag_sets: list[Raised]
    flag_set: Ints  # of each row
    messages: dict[int, str]  # of the rows that were not valued
    extras: Sequence[Texts | Amounts]  # the columns after the message
    flags: Texts  # in each row's own words
    summing: frozenset[int] = frozenset()  # the user's own totals rows, which are no errors

    @classmethod
    def of(
        cls, columns: Sequence[Sequence[object]], valued: Valuation, optional: list[Texts]
    ) -> "Results":
        findings = valued.findings
        figures = np.stack(valued.figures)
        figures[: len(MONEY_RESULTS)] = figures[: len(MONEY_RESULTS)].round(2)
        messages = {row: findings.message(row) for row in np.flatnonzero(findings.failed).tolist()}
        sets, which = findings.flag_sets()
        sentences, own = findings.flag_words(sets, which)
        last: dict[str, Texts | Amounts] = {
            "flag_codes": Texts([SEPARATOR.join(raised.codes) for raised in sets], which),
            "warnings": Texts([SEPARATOR.join(raised.warnings) for raised in sets], which),
            **{n: Amounts(x, 4 if n in RATIOS else 2) for n, x in valued.more._asdict().items()},
        }
        extras = [last[name] if name in last else getattr(labels, name)(valued) for name in LAST]
        flags = Texts(list(map(SEPARATOR.join, sentences)), own)
        return cls(columns, figures, sets, which, messages, [*optional, *extras], flags)

    def with_totals_rows(self, rows: Collection[int]) -> "Results":
        messages = self.messages | dict.fromkeys(rows, totals_rows.MESSAGE)
        return replace(self, messages=messages, summing=frozenset(rows))

    def status(self, row: int) -> str:
        if row in self.summing:
            return totals_rows.STATUS
        return "error" if row in self.messages else "ok"

    def status_and_message(self) -> tuple[Texts, Texts]:
        which = np.zeros(len(self), np.int64)
        which[list(self.messages)] = np.arange(len(self.messages)) + 1
        statuses = ["ok", *map(self.status, self.messages)]
        return Texts(statuses, which), Texts(["", *self.messages.values()], which)

    def __len__(self) -> int:
        return len(self.flag_set)


@dataclass
class Totals:
    rows: int = 0
    failed: int = 0
    summing: int = 0  # the user's own totals rows
    flagged: int = 0
    warned: int = 0
    lendable: int = 0
    cents: Ints = field(default_factory=lambda: np.zeros(len(MONEY_RESULTS), np.int64))
    flags: Counter[str] = field(default_factory=Counter)  # rows, by code
    warnings: Counter[str] = field(default_factory=Counter)  # those in which it is a warning
    errors: list[tuple[int, str]] = field(default_factory=list)  # the first few, by row from 1
    warned_rows: dict[str, list[int]] = field(default_factory=dict)  # likewise, by code

    def add(self, results: Results) -> None:
        sound = np.ones(len(results), bool)
        sound[list(results.messages)] = False
        money = results.figures[: len(MONEY_RESULTS), sound]
        self.cents += np.rint(money * 100).astype(np.int64).sum(axis=1)
        self.lendable += int((money[MONEY_RESULTS.index("lendable_value")] > 0).sum())
        counts = arrays.totals(results.flag_set[sound], length=len(results.flag_sets)).tolist()
        for raised, count in zip(results.flag_sets, counts, strict=True):
            self.flags += Counter(dict.fromkeys(raised.codes, count))
            self.warnings += Counter(dict.fromkeys(raised.warnings, count))
            self.flagged += count if raised.flags else 0
            self.warned += count if raised.warnings else 0
        for code in self.warnings:
            listed = self.warned_rows.setdefault(code, [])
            if room := WARNED_LISTED - len(listed):
                has_it = np.array([code in raised.warnings for raised in results.flag_sets])
                rows = np.flatnonzero(has_it[results.flag_set] & sound)[:room]
                listed += (self.rows + rows + 1).tolist()
        errors = [each for each in results.messages.items() if each[0] not in results.summing]
        first = sorted(errors)[: ERRORS_LISTED - len(self.errors)]
        self.errors += [(self.rows + row + 1, message) for row, message in first]
        self.failed += len(errors)
        self.summing += len(results.summing)
        self.rows += len(results)

    def rows_by_flag(self, level: Level) -> list[tuple[Flag, int]]:
        """The commonest first."""
        counts = self.warnings if level is Level.WARNING else self.flags - self.warnings
        return [(DECLARED[code], rows) for code, rows in counts.most_common()]

    @property
    def dollars(self) -> dict[str, float]:
        return dict(zip(MONEY_RESULTS, (self.cents / 100).tolist(), strict=True))

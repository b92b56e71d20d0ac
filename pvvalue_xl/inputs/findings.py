"""What is wrong with, or worth a reviewer's eye in, each row of a calculation."""

from collections.abc import Callable, Mapping
from typing import Literal, get_args

import numpy as np

from pvvalue_xl.core.arrays import Ints, Mask
from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import Flag, Raised

OnError = Literal["raise", "nan"]


class Findings:
    """One bad row never stops the others, so refusals are collected here and raised at the end."""

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.failed = np.zeros(rows, bool)
        self._messages: dict[int, list[str]] = {}
        self._flagged: dict[Flag, Mask] = {}
        self._own_words: dict[Flag, dict[int, str]] = {}

    def copy(self) -> "Findings":
        """For a further calculation, whose own refusals must not fail this one."""
        other = Findings(self.rows)
        other.failed = self.failed.copy()
        other._messages = {row: messages.copy() for row, messages in self._messages.items()}
        other._flagged = self._flagged.copy()
        other._own_words = self._own_words.copy()
        return other

    def refuse(self, where: Mask, message: str | Callable[[int], str]) -> None:
        """Fail these rows. A function is given the row, to name the value in it."""
        where = np.broadcast_to(where, self.rows)
        if where.any():
            self.failed |= where
            for row in np.flatnonzero(where).tolist():
                text = message if isinstance(message, str) else message(row)
                self._messages.setdefault(row, []).append(text)

    def refuse_rows(self, messages: Mapping[int, str]) -> None:
        for row, message in messages.items():
            self.failed[row] = True
            self._messages.setdefault(row, []).append(message)

    def check(self, where: Mask, message: str | Callable[[int], str]) -> None:
        """As `refuse`, for rows sound so far: an unreadable value must not also count as blank."""
        self.refuse(where & ~self.failed, message)

    def flag(self, where: Mask, flag: Flag, words: Callable[[int], str] | None = None) -> None:
        """``words`` is given a row, to say what holds in it. Keep it for a flag that few have."""
        if where.any():
            self._flagged[flag] = np.broadcast_to(where, self.rows) | self._flagged.get(flag, False)
            if words:
                rows = np.flatnonzero(where & ~self.failed).tolist()
                self._own_words[flag] = {row: words(row) for row in rows}

    def message(self, row: int) -> str:
        return " ".join(self._messages.get(row, ()))

    def flags(self, row: int) -> Raised:
        return self._in_own_words(self._standard(row), row)

    def flag_sets(self) -> tuple[list[Raised], Ints]:
        """The distinct sets of flags, and which each row has: a million rows share a few."""
        group = self.failed.astype(np.int64)
        for count, where in enumerate(self._flagged.values(), 1):
            group = group * 2 + where
            if count % 32 == 0:
                group = np.unique(group, return_inverse=True)[1]
        _, first_rows, group = np.unique(group, return_index=True, return_inverse=True)
        sets = [self._standard(row) for row in first_rows]
        if self._own_words:
            worded = np.any([self._flagged[flag] for flag in self._own_words], axis=0)
            rows = np.flatnonzero(worded & ~self.failed)
            pairs = zip(group[rows].tolist(), rows.tolist(), strict=True)
            group[rows] = len(sets) + np.arange(len(rows))
            sets += [self._in_own_words(sets[at], row) for at, row in pairs]
        return sets, group

    def _standard(self, row: int) -> Raised:
        if self.failed[row]:
            return Raised()
        return Raised(flag for flag, where in self._flagged.items() if where[row])

    def _in_own_words(self, raised: Raised, row: int) -> Raised:
        own = self._own_words
        return Raised(f.saying(own[f][row]) if f in own else f for f in raised.flags)

    def settle(self, on_error: OnError = "raise", *, single: bool) -> None:
        """Raise the first refusal, unless the caller asked for NaN in its place."""
        if on_error not in get_args(OnError):
            raise InputError(f"on_error is {on_error!r}. Enter 'raise' or 'nan'.")
        if on_error == "nan" or not self._messages:
            return
        row, others = min(self._messages), len(self._messages) - 1
        if single:
            raise InputError(self.message(row))
        more = f" {others:,} more of the {self.rows:,} rows failed." if others else ""
        raise InputError(f"At index {row}: {self.message(row)}{more}")

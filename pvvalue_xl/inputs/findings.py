"""What is wrong with, or worth a reviewer's eye in, each row of a calculation."""

from collections.abc import Callable, Mapping
from typing import Literal, get_args

import numpy as np

from pvvalue_xl.core.arrays import Ints, Mask
from pvvalue_xl.errors import InputError

OnError = Literal["raise", "nan"]


class Findings:
    """One bad row never stops the others, so refusals are collected here and raised at the end."""

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.failed = np.zeros(rows, bool)
        self._messages: dict[int, list[str]] = {}
        self._flagged: dict[str, Mask] = {}

    def copy(self) -> "Findings":
        """For a further calculation, whose own refusals must not fail this one."""
        other = Findings(self.rows)
        other.failed = self.failed.copy()
        other._messages = {row: messages.copy() for row, messages in self._messages.items()}
        other._flagged = self._flagged.copy()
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

    def flag(self, where: Mask, text: str) -> None:
        if where.any():
            self._flagged[text] = np.broadcast_to(where, self.rows) | self._flagged.get(text, False)

    def message(self, row: int) -> str:
        return " ".join(self._messages.get(row, ()))

    def flags(self, row: int) -> list[str]:
        if self.failed[row]:
            return []
        return [text for text, where in self._flagged.items() if where[row]]

    def flag_sets(self) -> tuple[list[list[str]], Ints]:
        """The distinct sets of flags, and which each row has: a million rows share a few."""
        group = self.failed.astype(np.int64)
        for count, where in enumerate(self._flagged.values(), 1):
            group = group * 2 + where
            if count % 32 == 0:
                group = np.unique(group, return_inverse=True)[1]
        _, first_rows, group = np.unique(group, return_index=True, return_inverse=True)
        return [self.flags(row) for row in first_rows], group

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

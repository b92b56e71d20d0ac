"""What is wrong with, or worth a reviewer's eye in, each row of a calculation."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, get_args

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask, spread
from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import Flag, Level, Raised

OnError = Literal["raise", "nan"]


class Stakes(NamedTuple):
    """Of a doubt, in each row: how far the other answer would move the value."""

    dollars: Floats  # whole
    is_large: Mask


@dataclass(frozen=True)
class Particulars:
    """How a flag differs from row to row. None of it is worked out until the flags are read."""

    words: Callable[[int], str] | None = None
    alike: Callable[[], Ints] | None = None  # the same for rows whose words are the same
    stakes: Callable[[], Stakes] | None = None  # a small one makes the flag a note


class Findings:
    """One bad row never stops the others, so refusals are collected here and raised at the end."""

    def __init__(self, rows: int) -> None:
        self.rows = rows
        self.failed = np.zeros(rows, bool)
        self._messages: dict[int, list[str]] = {}
        self._flagged: dict[Flag, Mask] = {}
        self._particulars: dict[Flag, Particulars] = {}

    def copy(self) -> "Findings":
        """For a further calculation, whose own refusals must not fail this one."""
        other = Findings(self.rows)
        other.failed = self.failed.copy()
        other._messages = {row: messages.copy() for row, messages in self._messages.items()}
        other._flagged = self._flagged.copy()
        other._particulars = self._particulars.copy()
        return other

    def refuse(self, where: Mask, message: str | Callable[[int], str]) -> None:
        """Fail these rows. A function is given the row, to name the value in it."""
        if np.count_nonzero(where):  # quicker than any() on one row, and called hundreds of times
            where = spread(where, self.rows)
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

    def flag(self, where: Mask, flag: Flag, particulars: Particulars | None = None) -> None:
        if np.count_nonzero(where):
            self._flagged[flag] = self.having(flag) | where
            self._particulars |= {flag: particulars} if particulars else {}

    def drop_flags(self) -> None:
        """Once they are read. They refer back to their valuation, and so keep it in memory."""
        self._flagged, self._particulars = {}, {}

    def having(self, flag: Flag) -> Mask:
        return self._flagged[flag] if flag in self._flagged else spread(False, self.rows)

    def message(self, row: int) -> str:
        return " ".join(self._messages.get(row, ()))

    def messages(self, row: int) -> list[str]:
        """Each refusal on its own. Most start with the name of their field."""
        return self._messages.get(row, [])

    def flags(self, row: int, *, own_words: bool = True) -> Raised:
        """The warnings and then the notes, each led by its doubts in order of their dollars."""
        found: list[tuple[float, Flag]] = []
        for flag, where in () if self.failed[row] else self._flagged.items():
            if not where[row]:
                continue
            own, dollars = self._particulars.get(flag, Particulars()), -1.0
            if own.words and (own_words or own.alike):
                flag = flag.saying(own.words(row))
            if own.stakes:
                dollars = own.stakes().dollars[row]
                flag = flag if own.stakes().is_large[row] else flag.at(Level.NOTE)
                flag = replace(flag, dollars=float(dollars)) if own_words else flag
            found.append((dollars, flag))
        return Raised(flag for _, flag in sorted(found, key=lambda each: -each[0]))

    def flag_sets(self) -> tuple[list[Raised], Ints]:
        """The distinct sets of flags, and which each row has: a million rows share a few.

        They lack the words that are a single row's own, which `flag_words` has.
        """
        group, most = self.failed.astype(np.int64), 2
        for numbers in self._differences():
            if (most := most * (kinds := int(numbers.max(initial=0)) + 1)) > 2**62:
                group, most = np.unique(group, return_inverse=True)[1], self.rows * kinds
            group = group * kinds + numbers
        _, first_rows, group = np.unique(group, return_index=True, return_inverse=True)
        return [self.flags(row, own_words=False) for row in first_rows], group

    def flag_words(self, sets: list[Raised], which: Ints) -> tuple[list[list[str]], Ints]:
        """From `flag_sets`: the distinct lists of sentences, and which each row has."""
        own = {f.code: p.words for f, p in self._particulars.items() if p.words and not p.alike}
        lists = [raised.words for raised in sets]
        places = [[(n, own[c]) for n, c in enumerate(each.codes) if c in own] for each in sets]
        rows = np.flatnonzero(np.array(list(map(bool, places)), bool)[which])
        for row, at in zip(rows.tolist(), which[rows].tolist(), strict=True):
            lists.append(words := lists[at].copy())
            for place, say in places[at]:
                words[place] = say(row)
        which = which.copy()
        which[rows] = len(sets) + np.arange(len(rows))
        return lists, which

    def _differences(self) -> Iterator[Mask | Ints]:
        """All that can set two rows' flags apart, as whole numbers from 0."""
        yield from self._flagged.values()
        doubts: list[tuple[Mask, Floats]] = []
        for flag, own in self._particulars.items():
            where = self._flagged[flag] & ~self.failed
            if own.alike:
                yield np.where(where, own.alike(), 0)
            if own.stakes:
                dollars, is_large = own.stakes()
                yield where & is_large
                yield from (where & both & (dollars > theirs) for both, theirs in doubts)
                doubts.append((where, dollars))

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

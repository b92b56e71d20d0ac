"""Showing that long work is moving, on standard error."""

import sys
import time
from typing import Self

QUIET_FOR_S = 1
# On a terminal one line is rewritten. In a log each is a new line, so there are fewer.
EVERY_S = {True: 0.2, False: 5}


class Progress:
    def __init__(self, label: str) -> None:
        self._label, self._due = label, time.monotonic() + QUIET_FOR_S
        self._terminal, self._shown = sys.stderr.isatty(), False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._shown and self._terminal:
            print(file=sys.stderr)

    def __call__(self, done: int, expected: int) -> None:
        if time.monotonic() >= self._due:
            self._due, self._shown = time.monotonic() + EVERY_S[self._terminal], True
            share = f" ({min(1, done / expected):.0%})" if expected else ""
            end = "\r" if self._terminal else "\n"
            print(f"{self._label}: {done:,}{share}", end=end, file=sys.stderr, flush=True)

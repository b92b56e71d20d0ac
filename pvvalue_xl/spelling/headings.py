"""Headings as people and their systems write them."""

import difflib
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Generic, TypeVar

from pvvalue_xl.spelling.units import abbreviated

Name = TypeVar("Name")

_BRACKETED = re.compile(r"(.*?)[(\[](.*?)[)\]](.*)")
_WORD_BREAK = re.compile(r"[\s_,]+|(?=%)")


def key(heading: str) -> str:
    """For matching a heading whole, whatever its case, spaces and marks."""
    return re.sub("[^a-z0-9#%¢]", "", heading.lower().replace("²", "2"))


@lru_cache(5000)
def words(heading: str) -> str:
    """In lower case and parted by single spaces, with each unit of power or energy as its symbol.

    >>> words("PowerProductionSize"), words("tilt_1"), words("UsageKWH"), words("Use (kilowatts)")
    ('power production size', 'tilt 1', 'usage kwh', 'use kw')
    """
    parted = re.sub(r"(?i)[kmg]wh|(kilo|mega)?watts?", lambda m: f" {m[0].lower()} ", heading[:200])
    parted = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", parted)
    return abbreviated(" ".join(re.findall(r"[a-z]+|\d+", parted.lower())))


def in_brackets(heading: str) -> tuple[str, str] | None:
    """The rest of a heading, and what its brackets hold, which may be a unit."""
    # Some keyboards type wide brackets.
    found = _BRACKETED.fullmatch(heading.replace("\uff08", "(").replace("\uff09", ")"))
    return (found[1] + found[3], found[2]) if found else None


def last_words(heading: str) -> Iterator[tuple[str, str]]:
    """Each way to part a heading into a name and what may be its unit. A last digit is the name's.

    >>> list(last_words("size_kw_2"))
    [('size2', 'kw')]
    """
    parts = [part for part in _WORD_BREAK.split(heading) if part]
    number = parts.pop() if len(parts) > 2 and parts[-1] in ("2", "3", "4") else ""
    for cut in range(1, len(parts)):
        yield "".join(parts[:cut]) + number, " ".join(parts[cut:]).removeprefix("in ")


class Vocabulary(Generic[Name]):
    """The spellings of each name, with the likeliest first. A pattern is for a heading's `key`."""

    def __init__(self, spellings: Mapping[Name, Iterable[str | re.Pattern[str]]]) -> None:
        ranked = [(s, (name, at)) for name in spellings for at, s in enumerate(spellings[name])]
        self._by_key = {key(s): meaning for s, meaning in ranked if isinstance(s, str)}
        self._patterns = [(s, meaning) for s, meaning in ranked if not isinstance(s, str)]
        # Each cell near the top of a file is tried as a heading, and most of them repeat.
        self._meaning = lru_cache(5000)(self._look_up)

    def ranked(self, heading: str) -> tuple[Name, int] | None:
        """The name, and the place of this spelling among its others."""
        return self._meaning(key(heading))

    def _look_up(self, own: str) -> tuple[Name, int] | None:
        matches = (meaning for pattern, meaning in self._patterns if pattern.fullmatch(own))
        return self._by_key.get(own) or next(matches, None)

    def find(self, heading: str) -> Name | None:
        return found[0] if (found := self.ranked(heading)) else None

    def nearest(self, heading: str) -> Name | None:
        own = key(_BRACKETED.sub(r"\1\3", heading[:100]))
        similar = difflib.get_close_matches(own, self._by_key, n=1, cutoff=0.81)
        return self._by_key[similar[0]][0] if similar else None

"""A flag is something that a reviewer would question. It never changes a value."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Protocol


class Level(StrEnum):
    WARNING = "warning"  # check this before relying on the value
    NOTE = "note"


@dataclass(frozen=True)
class Flag:
    code: str  # programs test for it, so it never changes
    level: Level
    words: str

    @property
    def is_warning(self) -> bool:
        return self.level is Level.WARNING

    @property
    def in_general(self) -> str:
        """The words for a list of flags, where no one field or unit is meant."""
        return self.words.format(field="A value", fields="see the inputs", unit="percent or cents")

    def saying(self, words: str) -> "Flag":
        """The same flag, in words that name the case at hand."""
        return replace(self, words=words)


FORMS = ("flags", "flag_codes", "warnings")  # the names under which a result gives its flags
SEPARATOR = " | "  # between the flags or codes in one cell
DECLARED: dict[str, Flag] = {}


def declare(code: str, level: Level, words: str) -> Flag:
    flag = Flag(code, level, words)
    if DECLARED.setdefault(code, flag) != flag:
        raise ValueError(f"two flags have the code {code}")
    return flag


def recognized(words: str) -> Flag | None:
    """The flag that says this, for results that were stored without their codes."""
    for flag in DECLARED.values():
        if re.match(re.sub(r"\\{\w+\\}", ".+", re.escape(flag.words)), words):
            return flag.saying(words)
    return None


class Raised:
    """The flags of one result, warnings first."""

    def __init__(self, flags: Iterable[Flag] = (), *, as_given: bool = False) -> None:
        """``as_given`` keeps the order of flags that were stored."""
        self.flags = tuple(flags if as_given else sorted(flags, key=lambda f: not f.is_warning))

    @property
    def words(self) -> list[str]:
        return [flag.words for flag in self.flags]

    @property
    def codes(self) -> list[str]:
        return [flag.code for flag in self.flags]

    @property
    def warnings(self) -> list[str]:
        return [flag.code for flag in self.flags if flag.is_warning]


class HasFlags(Protocol):
    @property
    def flags(self) -> list[str]: ...
    @property
    def flag_codes(self) -> list[str]: ...
    @property
    def warnings(self) -> list[str]: ...


class Flagged(ABC):
    """A result for one case, with its flags in each of the three forms that users read."""

    @property
    @abstractmethod
    def _raised(self) -> Raised: ...

    @property
    def flags(self) -> list[str]:
        """Sentences for a reviewer, with the warnings first."""
        return self._raised.words

    @property
    def flag_codes(self) -> list[str]:
        """A stable code for each of ``flags``, in the same order."""
        return self._raised.codes

    @property
    def warnings(self) -> list[str]:
        """The codes of the flags to check before relying on the result."""
        return self._raised.warnings

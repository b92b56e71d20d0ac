"""A flag is something that a reviewer would question. It never changes a value.

Each is an attribute of a class, made by `warning` or `note`, and the attribute's name is its code.
A flag that tests a result decorates that test, with any cell formula beside it. One that a reader
raises as it goes stands alone.

A flag has two voices. Its fact is what a report states. Its fix tells the user what to do, and is
shown only to them.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, Generic, Protocol, Self, TypeVar, overload

Own = TypeVar("Own")
Holds = TypeVar("Holds")


class Level(StrEnum):
    WARNING = "warning"  # check this before relying on the value
    NOTE = "note"


@dataclass(frozen=True)
class Flag:
    level: Level
    words: str
    formula: str = field(default="", compare=False)  # true where a workbook should show it
    code: str = ""  # programs test for it, so it never changes
    fix: str = ""  # the part of the words that a report leaves out
    restated: str | None = None  # the fact, where it is no part of the words; empty for none
    dollars: float | None = field(default=None, compare=False)  # at stake, in one case

    def __set_name__(self, owner: type, name: str) -> None:
        object.__setattr__(self, "code", name)
        if DECLARED.setdefault(name, self) != self:
            raise ValueError(f"two flags have the code {name}")

    def __call__(self, holds: Callable[[Own], Holds]) -> "Check[Holds]":
        return Check(self, holds)

    @property
    def is_warning(self) -> bool:
        return self.level is Level.WARNING

    @property
    def fact(self) -> str:
        if self.restated is not None:
            return self.restated
        return self.words.replace(f" {self.fix}", "") if self.fix else self.words

    @property
    def names_its_dollars(self) -> bool:
        return WOULD_BE in self.words

    @property
    def in_general(self) -> str:
        """The words for a list of flags, where no one field or unit is meant."""
        return self.words.format(field="A value", fields="see the inputs", unit="percent or cents")

    def saying(self, words: str) -> "Flag":
        """The same flag, in words that name the case at hand."""
        return replace(self, words=words)

    def at(self, level: Level) -> "Flag":
        return replace(self, level=level)


FORMS = ("flags", "flag_codes", "warnings")  # the names under which a result gives its flags
SEPARATOR = " | "  # between the flags or codes in one cell
WOULD_BE = ", the income value would be "  # in a doubt that has one other answer
DECLARED: dict[str, Flag] = {}


def warning(words: str, formula: str = "", *, fix: str = "", fact: str | None = None) -> Flag:
    """Something to check before relying on the value. A report states the words, or ``fact``."""
    return Flag(Level.WARNING, f"{words} {fix}".strip(), formula, fix=fix, restated=fact)


def note(words: str, formula: str = "", *, fix: str = "", fact: str | None = None) -> Flag:
    """Something that a reviewer should know, and that needs no action."""
    return warning(words, formula, fix=fix, fact=fact).at(Level.NOTE)


class Check(Generic[Holds]):
    """A flag and its test. On an instance it gives the test's answer, which is then kept."""

    words_formula = ""
    row_words: Callable[[Any, int], str] | None = None
    alike: Callable[[Any], Any] | None = None

    def __init__(self, flag: Flag, holds: Callable[[Any], Holds]) -> None:
        self.flag, self._holds = flag, holds

    def __set_name__(self, owner: type, name: str) -> None:
        self.flag.__set_name__(owner, name)

    @overload
    def __get__(self, tested: None, owner: type) -> Self: ...
    @overload
    def __get__(self, tested: object, owner: type) -> Holds: ...
    def __get__(self, tested: object, owner: type) -> Self | Holds:
        if tested is None:
            return self
        answer = tested.__dict__[self.flag.code] = self._holds(tested)
        return answer

    def detail(
        self, formula: str, alike: Callable[[Any], Any] | None = None, *, whole: bool = False
    ) -> Callable[[Callable[[Own, int], str]], None]:
        """Declare a sentence that follows the flag's words, with one row's own figures.

        For a flag that most rows have, ``alike`` numbers those whose sentences are the same. With
        ``whole``, the sentence takes the place of the flag's words.
        """

        def keep(say: Callable[[Own, int], str]) -> None:
            lead = "" if whole else f"{self.flag.words} "
            self.words_formula, self.alike = formula if whole else f'[text]&" "&{formula}', alike
            self.row_words = lambda tested, row: lead + say(tested, row)

        return keep


def checks(owner: type) -> list[Check[Any]]:
    return [each for each in vars(owner).values() if isinstance(each, Check)]


def raised_by(tested: object) -> Iterator[Flag]:
    """Of one case. A test that answers with text gives the flag's words for that case."""
    for check in checks(type(tested)):
        if answer := getattr(tested, check.flag.code):
            yield check.flag.saying(answer) if isinstance(answer, str) else check.flag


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

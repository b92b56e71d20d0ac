"""How a topic declares its rules: each once, with its Python and its cell formula side by side.

The two stay independent implementations, which is what makes comparing them a test. A rule's
Python runs when it is first asked for, and its result is then kept and read-only. The workbook's
Workings, Rules, Checks and Flags sheets are written from the same declarations.

In a formula, an input ``x`` is ``x_text`` (empty if blank), ``x_read`` and ``x_used``. Three
switches keep errors out of every cell: ``readable`` (no input is unreadable), ``ok`` (nothing is
missing or in conflict either) and ``sound`` (the arithmetic also checks out).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from functools import cache, partial
from typing import Any, ClassVar, Generic, NamedTuple, Self, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.flags import Check, checks
from pvvalue_xl.formula import DOLLARS, quoted
from pvvalue_xl.inputs.field import MANUAL, MANUAL_DATE, Field
from pvvalue_xl.inputs.fields import Entered
from pvvalue_xl.inputs.findings import Particulars
from pvvalue_xl.inputs.group import FieldColumn

Own = TypeVar("Own", bound="Topic")
Value = TypeVar("Value")
Item = TypeVar("Item", bound=np.generic)
Kind = TypeVar("Kind")

ENTERED = "entered"


class Source(NamedTuple):
    words: str
    as_of: str


Says = TypeVar("Says", bound=Callable[[Any, int], Source | None])


class Rule:
    name = ""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name


@dataclass
class Constant(Rule, Generic[Value]):
    """A figure that the Python and the formulas share. It is listed on the Rules sheet."""

    label: str
    value: Value

    def __get__(self, topic: object, owner: type) -> Value:
        return self.value


@dataclass
class Cell(Rule):
    """A line of the Workings sheet, named as its attribute is."""

    label: str
    formula: str
    number_format: str = "General"


@dataclass
class Cells(Rule):
    """Several lines of the Workings sheet, by their names."""

    each: dict[str, Cell]


class Computed(Rule, Generic[Value]):
    """A step of the Python."""

    def __init__(self, compute: Callable[[Own], Value]) -> None:
        self._compute = cast("Callable[[Topic], Value]", compute)

    @overload
    def __get__(self, topic: None, owner: type) -> Self: ...
    @overload
    def __get__(self, topic: "Topic", owner: type) -> Value: ...
    def __get__(self, topic: "Topic | None", owner: type) -> Self | Value:
        if topic is None:
            return self
        value = topic.__dict__[self.name] = self._evaluate(topic)
        if isinstance(value, np.ndarray):
            value.flags.writeable = False
        return value

    def _evaluate(self, topic: "Topic") -> Value:
        return self._compute(topic)


class Working(Computed[Value]):
    """A step that both implementations take."""

    cell: Cell


class Default(Working[NDArray[Item]]):
    """What stands for a blank field. On a topic, it gives what is used: entered, or else this."""

    source_formula: str
    stale_formula: str  # true while the default is out of date
    overrules_formula = ""
    _source: Callable[["Topic", int], Source | None]
    _overrules: Callable[["Topic"], Mask] | None = None

    def source(self, say: Says) -> Says:
        """Declare where one row's default came from. None means the field's own fixed default."""
        self._source = cast("Callable[[Topic, int], Source | None]", say)
        return say

    def overrules(self, formula: str) -> Callable[[Callable[[Own], Mask]], None]:
        """Declare the rows in which this figure is used even though the field was entered."""

        def keep(where: Callable[[Own], Mask]) -> None:
            self.overrules_formula = formula
            self._overrules = cast("Callable[[Topic], Mask]", where)

        return keep

    def used(self, topic: "Topic", column: FieldColumn[Item]) -> FieldColumn[Item]:
        """The column with this default in it. Its ``given`` rows are those that keep the entry."""
        kept = column.given & ~self._overrules(topic) if self._overrules else column.given
        own = FieldColumn(column.field, column.values, kept)
        return (
            own if kept.all() else FieldColumn(own.field, own.or_else(self._compute(topic)), kept)
        )

    def if_blank(self, topic: "Topic") -> NDArray[Item]:
        """The default itself, even in rows that do not use it."""
        return self._compute(topic)

    def source_in(self, topic: "Topic", row: int) -> Source | None:
        return self._source(topic, row)

    def _evaluate(self, topic: "Topic") -> NDArray[Item]:
        return self.used(topic, getattr(topic.entered, self.name)).values


class Stake(Working[Floats]):
    """The income value if a doubt had its other answer; NaN where that is not known.

    The doubt's flag is a warning only where that moves the value by a tenth or more.
    """

    check: Check[Any]
    words_formula = ""
    say: Callable[[Any, int], str] | None = None

    def detail(self, formula: str) -> Callable[[Callable[[Own, int], str]], None]:
        """Declare what follows the flag's words, with its own leading space."""

        def keep(say: Callable[[Own, int], str]) -> None:
            self.words_formula, self.say = formula, say

        return keep


class Condition(Computed[Mask]):
    """Something for an underwriter to clear. On a topic, it gives the rows that have it."""

    words: str
    formula: str


@dataclass(frozen=True)
class Topic:
    heading: ClassVar[str]

    entered: Entered

    @classmethod
    def rules(cls, kind: type[Kind]) -> tuple[Kind, ...]:
        return _declared(cast("type", cls), cast("type", kind))

    def supposing(self, **changes: object) -> Self:
        """The same topic worked out afresh, with other topics under it or with figures given."""
        under = {f.name: changes.pop(f.name) for f in fields(self) if f.name in changes}
        other = replace(self, **cast("dict[str, Any]", under))
        vars(other).update(changes)
        return other

    def particulars(self, rule: Stake) -> Particulars:
        """A topic that declares stakes says how they weigh."""
        raise NotImplementedError

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        """The fields whose defaults have no bearing on this row's value, and so are not listed."""
        return iter(())


@cache
def _declared(topic: type, kind: type) -> tuple[Any, ...]:
    return tuple(rule for rule in vars(topic).values() if isinstance(rule, kind))


def working(
    label: str, formula: str, number_format: str = "General"
) -> Callable[[Callable[[Own], Value]], Working[Value]]:
    def make(compute: Callable[[Own], Value]) -> Working[Value]:
        rule = Working(compute)
        rule.cell = Cell(label, formula, number_format)
        return rule

    return make


def default(
    label: str, formula: str, number_format: str = "General", *, source: str, stale: str = ""
) -> Callable[[Callable[[Own], NDArray[Item]]], Default[Item]]:
    """The method is named for its field. The cell is ``field_lookup``; ``source`` is a formula."""

    def make(compute: Callable[[Own], NDArray[Item]]) -> Default[Item]:
        rule = Default(compute)
        rule.cell = Cell(label, formula, number_format)
        rule.source_formula, rule.stale_formula = source, stale
        return rule

    return make


def stake(
    check: Check[Any], label: str, formula: str
) -> Callable[[Callable[[Own], Floats]], Stake]:
    def make(compute: Callable[[Own], Floats]) -> Stake:
        rule = Stake(compute)
        rule.check, rule.cell = check, Cell(label, formula, DOLLARS)
        return rule

    return make


def condition(
    words: str, citation: str, formula: str
) -> Callable[[Callable[[Own], Mask]], Condition]:
    def make(where: Callable[[Own], Mask]) -> Condition:
        rule = Condition(where)
        rule.words, rule.formula = f"{words} ({citation})" if citation else words, formula
        return rule

    return make


def raise_flags(*topics: Topic) -> None:
    weighed = {rule.check: (topic, rule) for topic in topics for rule in topic.rules(Stake)}
    for topic in topics:
        for check in checks(type(topic)):
            own = None
            if check in weighed:
                owner, rule = weighed[check]
                own = owner.particulars(rule)
            elif check.row_words:
                alike = check.alike and partial(check.alike, topic)
                own = Particulars(partial(check.row_words, topic), alike)
            topic.entered.columns.findings.flag(getattr(topic, check.flag.code), check.flag, own)


def fixed_source(field: Field) -> str:
    """A formula: where the field's fixed default comes from."""
    source = field.default_source
    return quoted(f"{source}; {MANUAL_DATE}" if source == MANUAL else source)

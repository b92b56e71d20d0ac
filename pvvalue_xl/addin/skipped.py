"""Telling a skipped argument from a zero, since Calc hands Basic a 0 for both.

``PV_APPRAISE(A1, B1, , , 90)`` wants the default tilt, and ``PV_APPRAISE(A1, B1, 0, 0, 90)`` a flat
roof. Basic is not told which cell is calling, so the open documents' formulas are searched for
calls that could be this one. If those would give different results, there is no result.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from types import EllipsisType

from pvvalue_xl.functions.ranges import CellError, Result
from pvvalue_xl.functions.registry import WorksheetFunction

# An argument as it is written: None if it is skipped, and ... if it is not a constant.
Constant = float | str | EllipsisType | None
Written = tuple[str, tuple[Constant, ...]]  # a call's name, and its arguments

_TOKEN = re.compile(r""""(?:[^"]|"")*"|'(?:[^']|'')*'|[\w.]*\(|[;){}]|[^"';(){}\w.]+|[\w.]+""")
AMBIGUOUS = (
    "LibreOffice sends a skipped argument as 0, and it is not clear which this formula has. In "
    'place of each skipped argument of {} in the open files, type "".'
)


def has_zero(arguments: Sequence[object]) -> bool:
    return [[0.0]] in arguments


def written_calls(formulas: Iterable[str]) -> set[Written]:
    return {call for formula in set(formulas) for call in _calls(formula)}


def result_of(
    function: WorksheetFunction, arguments: Sequence[object], written: set[Written]
) -> Result:
    skips = {
        tuple(each is None for each in typed)
        for name, typed in written
        if name == function.name and _could_be(typed, arguments)
    } or {tuple(skip and each == [[0.0]] for each in arguments) for skip in (False, True)}
    first, *others = (
        function(*(None if skip else each for skip, each in zip(some, arguments, strict=True)))
        for some in skips
    )
    if all(other == first for other in others):
        return first
    reason = AMBIGUOUS.format(function.name)
    return reason if function.gives_reasons else CellError(reason)


def _could_be(typed: tuple[Constant, ...], arguments: Sequence[object]) -> bool:
    return len(typed) == len(arguments) and all(
        each is ... or [[0.0 if each is None else each]] == argument
        for each, argument in zip(typed, arguments, strict=True)
    )


def _calls(formula: str) -> Iterator[Written]:
    open_calls: list[tuple[str, list[str]]] = [("", [""])]
    for token in _TOKEN.findall(formula):
        if token in (")", "}") and len(open_calls) > 1:
            name, texts = open_calls.pop()
            open_calls[-1][1][-1] += "()"
            if name.startswith("PV_"):
                yield name, tuple(map(_constant, texts))
        elif token == ";":
            open_calls[-1][1].append("")
        elif token == "{" or token.endswith("("):
            open_calls.append((token[:-1].upper(), [""]))
        else:
            open_calls[-1][1][-1] += token


def _constant(text: str) -> Constant:
    text = text.strip()
    if re.fullmatch(r'"[^"]+"', text):
        return text[1:-1]
    with suppress(ValueError):
        if len(text) < 15:  # a longer number may have been rounded for display
            return float(text)
    return ... if text else None

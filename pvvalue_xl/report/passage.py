"""Words that are declared once, and give both the PDF's text and the Report sheet's formula."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

import numpy as np

from pvvalue_xl.core.dates import from_serial
from pvvalue_xl.formula import DATE, decimals, quoted, shown
from pvvalue_xl.report.case import Case

_NAMED = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True)
class Figure:
    """A number, a text or a truth, with its cell formula and its Python side by side."""

    formula: str
    of: Callable[[Case], object]
    number_format: str = ""  # empty for a text or a truth

    def value(self, case: Case) -> object:
        return np.array(self.of(case), object).ravel()[0]

    def text(self, case: Case) -> str:
        value = self.value(case)
        if not self.number_format:
            return "" if value is None else str(value)
        assert isinstance(value, int | float | np.number)
        return as_text(float(value), self.number_format)

    @property
    def text_formula(self) -> str:
        return shown(self.formula, self.number_format) if self.number_format else self.formula


def as_text(number: float, number_format: str) -> str:
    """As a spreadsheet shows it, which rounds a half away from zero."""
    if number_format == DATE:
        return from_serial(number).isoformat()
    is_percent, places = "%" in number_format, decimals(number_format)
    rounded = Decimal(f"{number:.15g}").quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP)
    digits = format(
        abs(rounded.scaleb(2 if is_percent else 0)), ",f" if "," in number_format else "f"
    )
    sign, unit = "-" if rounded < 0 else "", "$" if "$" in number_format else ""
    return f"{sign}{unit}{digits}{'%' if is_percent else ''}"


class Passage:
    """Sentences, in which ``{name}`` is a figure.

    One may be a pair, whose first part says when it applies, as in "has_lease, not is_owned".
    """

    def __init__(self, figures: Mapping[str, Figure], *sentences: str | tuple[str, str]) -> None:
        self._figures = figures
        self._sentences = [("", each) if isinstance(each, str) else each for each in sentences]

    def text(self, case: Case) -> str:
        said = (
            _NAMED.sub(lambda name: self._figures[name[1]].text(case), words)
            for applies, words in self._sentences
            if all(bool(truth.value(case)) == wanted for truth, wanted in self._tests(applies))
        )
        return " ".join(filter(None, said))

    @property
    def formula(self) -> str:
        each = []
        for applies, words in self._sentences:
            parts = enumerate(_NAMED.split(f" {words}"))
            said = "&".join(
                self._figures[part].text_formula if at % 2 else quoted(part)
                for at, part in parts
                if part
            )
            tests = [
                t.formula if wanted else f"NOT({t.formula})" for t, wanted in self._tests(applies)
            ]
            each.append(f'IF(AND({",".join(tests)}),{said},"")' if tests else said)
        return f"MID({'&'.join(each)},2,9999)"

    def _tests(self, applies: str) -> list[tuple[Figure, bool]]:
        each = applies.split(", ") if applies else []
        return [(self._figures[n.removeprefix("not ")], not n.startswith("not ")) for n in each]

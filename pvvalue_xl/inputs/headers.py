"""Matching the names that people give to columns and options with our fields."""

import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass

from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.columns import UnderHeader
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.kinds import UNDER_PITCH, Number, Tilt

_BRACKETED = re.compile(r"(.*?)[(\[](.*?)[)\]](.*)")
_WORD_BREAK = re.compile(r"[\s_,]+|(?=%)")

# A heading with one of these among its words is worth a warning, however long it is.
_TELLING_WORDS = {
    **{word: word for word in ("tilt", "pitch", "azimuth", "derate", "escalation", "warranty")},
    **{
        "age": "age",
        "zip": "zip",
        "kwh": "annualkwh",
        "install": "installed",
        "installed": "installed",
    },
    **dict.fromkeys(("ownership", "owned", "leased"), "ownership"),
}


class WrongUnit(InputError):
    def __init__(self, field_name: str, message: str) -> None:
        super().__init__(message)
        self.field_name = field_name


@dataclass(frozen=True)
class Header:
    field: Field
    factor: float | None = None  # of the unit that the header names

    def over(self, values: object) -> object:
        """The values under this header, ready for `Columns`."""
        return values if self.factor is None else UnderHeader(values, self.factor)


class Headers:
    def __init__(self, declared: Mapping[str, Field]) -> None:
        self._by_spelling = {
            _key(spelling): field
            for field in declared.values()
            for spelling in (field.label, *field.synonyms, field.name)
        }

    def match(self, text: str) -> Header | None:
        """The field, whatever the case and spacing, with any unit: ``Size (kW)``, ``size_kw``.

        A field with a unit that it cannot take raises, since ignoring the unit or the column
        would each give a wrong number.
        """
        text = " ".join(text.split()).rstrip(":?*")
        if bracketed := _BRACKETED.fullmatch(text):
            return self._with_bracket(text, bracketed[1] + bracketed[3], bracketed[2])
        words = [word for word in _WORD_BREAK.split(text) if word]
        array_number = words.pop() if len(words) > 2 and words[-1] in ("2", "3", "4") else ""
        for cut in range(1, len(words)):
            unit = " ".join(words[cut:]).removeprefix("in ")
            field = self._named("".join(words[:cut]) + array_number, unit)
            if field and isinstance(field.kind, Number) and field.kind.unit.factor(unit):
                # Our own names (size_w, age_years) are the field itself, with no unit to win.
                own_name = _key(text) == _key(field.name)
                return Header(field, None if own_name else field.kind.unit.factor(unit))
        field = self._by_spelling.get(_key(text))
        if field and isinstance(field.kind, Tilt) and "pitch" in _key(text):
            return Header(field, UNDER_PITCH)
        return Header(field) if field else None

    def nearest(self, text: str) -> Field | None:
        """The field that a heading almost names."""
        key = _key(_BRACKETED.sub(r"\1\3", text[:100]))
        similar = difflib.get_close_matches(key, self._by_spelling, n=1, cutoff=0.81)
        words = set(re.findall("[a-z]+", text[:100].lower()))
        if not words & {"loan", "borrower"}:
            similar += [
                key
                for word, key in _TELLING_WORDS.items()
                if word in words and key in self._by_spelling
            ]
        return self._by_spelling[similar[0]] if similar else None

    def _with_bracket(self, text: str, name: str, unit: str) -> Header | None:
        field = self._named(name, unit)
        if field is None or not isinstance(field.kind, Number):
            return Header(field) if field else None
        factor = field.kind.unit.factor(unit.removeprefix("in "))
        if factor is None:
            is_ac = unit.lower().endswith("ac")
            wanted = "the panels' DC rating, which is larger" if is_ac else field.kind.unit.name
            raise WrongUnit(
                field.name,
                f"The heading {text!r} gives {field.name} in {unit!r}, which is not a unit of that "
                f"field. Give it as {wanted}, and say so in the heading.",
            )
        return Header(field, factor)

    def _named(self, name: str, unit: str) -> Field | None:
        # "Rate" alone could be the loan's; with a price per kWh beside it, it is the utility's.
        if _key(name) in ("rate", "price") and unit.lower().endswith("kwh"):
            name = "utility_rate"
        if (
            _key(name) in ("solar", "pv", "system", "array")
            and unit.lower().startswith("kw")
            and "h" not in unit.lower()
        ):
            name = "size_w"
        return self._by_spelling.get(_key(name))


def _key(text: str) -> str:
    return re.sub(r"[^a-z0-9#%¢]", "", text.lower())

"""The appraisal's form, from the fields' own declarations."""

from dataclasses import dataclass

from pvvalue_xl.app.uploads import Typed
from pvvalue_xl.appraisal.sources import ENTERED, inputs_used
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.inputs.field import ASSUMED, Field
from pvvalue_xl.inputs.fields import CONCLUDING, FIELDS, GROUPS, SALE_INPUTS, SALES, START_HERE
from pvvalue_xl.inputs.kinds import Choice, Number, Tilt, YesNo
from pvvalue_xl.reference.lending import OWNERSHIP_WORDS

_WITH_SALES = ("home_value",)
_WITH_CONCLUSION = (*CONCLUDING[:3], "address", "id", *CONCLUDING[3:])
PAIR_INPUTS_SHOWN = 4


@dataclass(frozen=True)
class Control:
    name: str
    field: Field

    @property
    def unit(self) -> str:
        kind = self.field.kind
        if isinstance(kind, Tilt):
            return "degrees or pitch"
        return kind.unit.name if isinstance(kind, Number) else ""

    @property
    def options(self) -> dict[str, str]:
        """By value. There are none for a field that is typed."""
        kind = self.field.kind
        if self.name == "ownership":
            return OWNERSHIP_WORDS
        listed = kind.options if isinstance(kind, Choice) else ()
        return {
            str(each): str(each) for each in (("yes", "no") if isinstance(kind, YesNo) else listed)
        }

    @property
    def default(self) -> str:
        """What a blank stands for, before there is a system to look it up for."""
        field = self.field
        if self.name == "install_date":
            return "If blank, with no age either: it is valued as new"
        if not field.default_text or self.name not in FIELDS:
            return ""
        is_cited = not field.looked_up and field.default_source != ASSUMED
        return f"If blank: {field.default_text}" + (
            f" ({field.default_source})" if is_cited else ""
        )


def controls(*names: str) -> list[Control]:
    return [Control(name, FIELDS[name]) for name in names]


def layout() -> dict[str, object]:
    start = [field.name for field in START_HERE]
    placed = {*start, *_WITH_SALES, *_WITH_CONCLUSION}
    topics = {
        title: controls(*(field.name for field in group if field.name not in placed))
        for title, group in GROUPS.items()
    }
    return {
        "start": controls(*start),
        "topics": {title: own for title, own in topics.items() if own},
        "with_sales": controls(*_WITH_SALES),
        "pairs": [[Control(f"{s}_{n}", field) for n, field in SALE_INPUTS.items()] for s in SALES],
        "pair_inputs_shown": PAIR_INPUTS_SHOWN,
        "concluding": controls(*_WITH_CONCLUSION),
    }


def notes(valued: Valuation, typed: Typed) -> dict[str, str]:
    """By field: the default that is used and its source, or how an entry was read."""
    said = {}
    for used in inputs_used(valued.used, 0):
        own = typed.get(used.name, "").strip()
        if used.source == ASSUMED and not own:
            said[used.name] = f"If blank: {used.text}"
        elif not own:
            source = "from the other inputs" if used.source == ENTERED else used.source
            dated = "" if used.as_of == used.text else f"; {used.as_of}"
            said[used.name] = f"If blank: {used.text} ({source.removesuffix('.')}{dated})"
        elif isinstance(FIELDS[used.name].kind, Tilt) and own.isdecimal() and 0 < int(own) <= 12:
            said[used.name] = f"Read as {used.text}. For a pitch, type {own}/12"
        else:
            said[used.name] = f"Read as {used.text}" if used.text != own else ""
    return said

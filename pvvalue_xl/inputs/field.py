"""The declaration of one input."""

from dataclasses import dataclass
from functools import cached_property

from pvvalue_xl.inputs.kinds import Guess, Kind

MANUAL = "PV Value manual 1.1"
MANUAL_DATE = "2012-09-01"
ASSUMED = "assumed, as none was entered"


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: Kind
    help: str
    default: str | float | None = None  # a fixed default, as a user would type it
    default_source: str = ""
    looked_up: str = ""  # or, in words, what is worked out when the field is left blank
    synonyms: tuple[str, ...] = ()
    is_override: bool = False  # an entry replaces a looked-up or standard figure

    @property
    def default_text(self) -> str:
        if self.default is None or self.looked_up:
            return self.looked_up
        return self.kind.show(self.default_value)

    @cached_property
    def default_value(self) -> float | str:
        """The fixed default as a column holds it."""
        numeric = isinstance(self.default, int | float)
        value = self.kind.read(float(self.default or 0) if numeric else self.default)
        assert not isinstance(value, Guess)
        return value

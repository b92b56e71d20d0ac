"""The declaration of one input."""

from dataclasses import dataclass
from typing import Any

from pvvalue_xl.inputs.kinds import Kind


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: Kind
    help: str
    default: Any = None  # a fixed default, as a user would type it
    default_source: str = ""
    looked_up: str = ""  # or, in words, what is worked out when the field is left blank
    synonyms: tuple[str, ...] = ()

    @property
    def default_text(self) -> str:
        if self.default is None:
            return self.looked_up
        return self.kind.show(self.default_value)

    @property
    def default_value(self) -> Any:
        """The fixed default as a column holds it."""
        numeric = isinstance(self.default, int | float)
        return self.kind.read(float(self.default) if numeric else self.default)

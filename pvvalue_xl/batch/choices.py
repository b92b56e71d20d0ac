"""What the user said about a table, beyond the file itself."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field

from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.inputs.columns import unknown_field
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.inputs.headers import Header, Headers, WrongUnit

WANTED = (
    "a size, such as size_w or 'System Size (kW)', and a ZIP code (if yours have other headings, "
    "name them with --column)"
)
HEADERS = Headers(FIELDS)


@dataclass(frozen=True)
class Choices:
    renamed: Mapping[str, str] = field(default_factory=dict)  # heading: field, or "" to ignore it
    for_all: Mapping[str, object] = field(default_factory=dict)  # field: its value in every row

    def __post_init__(self) -> None:
        for meant in filter(None, self.renamed.values()):
            if HEADERS.match(meant) is None:
                raise InputError(f"--column: {unknown_field(meant, FIELDS)}")

    def as_text(self) -> str:
        """For the results to record, so that they can be valued again in the same way."""
        return json.dumps(asdict(self), ensure_ascii=False) if self.renamed or self.for_all else ""

    @classmethod
    def from_text(cls, text: object) -> "Choices":
        try:
            if not isinstance(recorded := text or "{}", str):
                raise TypeError
            parts = json.loads(recorded)
            return cls(**{part: {k: str(v) for k, v in parts[part].items()} for part in parts})
        except (AttributeError, TypeError, ValueError):
            raise InputError(
                f"The options recorded in the workbook are {quote(text)}, which cannot be read. "
                "Clear that cell."
            ) from None

    def header(self, heading: str) -> Header | None:
        meant = {plain(old): new for old, new in self.renamed.items()}.get(plain(heading))
        return HEADERS.match(heading if meant is None else meant)

    def field_of(self, heading: str) -> str | None:
        try:
            header = self.header(heading) if 0 < len(heading) < 100 else None
        except WrongUnit as wrong:
            return wrong.field_name
        return header.field.name if header else None

    def score(self, headings: Sequence[str]) -> int:
        """1 if a row names enough fields to value anything. The first such row is the header."""
        own = set(map(self.field_of, headings)) - {None}
        names = own | set(self.for_all)
        return int(bool(own) and "size_w" in names and bool(names & {"zip", "annual_kwh"}))


def plain(heading: str) -> str:
    return " ".join(heading.casefold().split())

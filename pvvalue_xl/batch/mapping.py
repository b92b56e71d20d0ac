"""Which of a table's columns is read as which field."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

from pvvalue_xl.appraisal.valuation import RESULTS
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.inputs.columns import unknown_field
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.inputs.headers import Header, Headers
from pvvalue_xl.inputs.kinds import Number
from pvvalue_xl.tables import Table, text
from pvvalue_xl.tables.source import Percent

ADDED = (*RESULTS, "flags", "status", "message")
WORKBOOK = "workbook"
WANTED = "a size, such as size_w or 'System Size (kW)', and a ZIP code"
_RECORD_ONLY = ("id", "address", "property_subtype", "appraiser", "commentary")
_HEADERS = Headers(FIELDS)


@dataclass(frozen=True)
class Choices:
    """What the user said beyond the file."""

    renamed: Mapping[str, str] = field(default_factory=dict)  # heading: field, or "" to ignore it
    for_all: Mapping[str, Any] = field(default_factory=dict)  # field: its value in every row

    def as_text(self) -> str:
        """For the results to record, so that they can be valued again in the same way."""
        return json.dumps(asdict(self), ensure_ascii=False) if self.renamed or self.for_all else ""

    @classmethod
    def from_text(cls, text: Any) -> "Choices":
        try:
            parts = json.loads(text or "{}")
            return cls(**{part: {k: str(v) for k, v in parts[part].items()} for part in parts})
        except (AttributeError, TypeError, ValueError):
            raise InputError(f"Its recorded options are {quote(text)}. Clear that cell.") from None

    def header(self, heading: str) -> Header | None:
        meant = {_plain(old): new for old, new in self.renamed.items()}.get(_plain(heading))
        found = _HEADERS.match(heading if meant is None else meant)
        if meant and found is None:
            raise InputError(f"--column: {unknown_field(meant, FIELDS)}")
        return found

    def score(self, headings: Sequence[str]) -> int:
        """How many fields a row names, if they are enough to value anything."""
        names = set(self.for_all)
        for heading in headings:
            try:
                header = self.header(heading) if 0 < len(heading) < 100 else None
            except InputError:
                return len(FIELDS)  # it is the header, and reading it will say what is wrong
            names |= {header.field.name} if header else set()
        enough = "size_w" in names and bool(names & {"zip", "annual_kwh"})
        return len(names - set(self.for_all)) if enough else 0


class ColumnMap:
    def __init__(self, table: Table, choices: Choices) -> None:
        self._source, self._for_all = table.source, choices.for_all
        self._decimal_commas: bool | None = None
        self.warnings: list[str] = []
        self.width = own_columns(table.header)
        self.headings = table.header[: self.width]
        if self.width < len(table.header):
            self.warnings.append("The results of an earlier run are replaced.")
        for heading in choices.renamed:
            if _plain(heading) not in map(_plain, self.headings):
                raise InputError(f"There is no column {quote(heading)}. Check its spelling.")
        self._read: dict[str, tuple[int, Header]] = {}
        for at, heading in enumerate(self.headings):
            if header := choices.header(heading):
                self._take(at, header)
        taken = {at for at, _ in self._read.values()}
        self.passed = [h for at, h in enumerate(self.headings) if h.strip() and at not in taken]
        for heading in self.passed:
            near = _HEADERS.nearest(heading)
            if near and near.name not in self._read and heading not in choices.renamed:
                self.warnings.append(
                    f"The column {quote(heading)} was not read, but is close to {near.name}. If "
                    f'it is that, rename it or add --column "{heading}={near.name}".'
                )

    @property
    def readings(self) -> list[tuple[str, str]]:
        """Each heading that is read, and as what."""
        return [
            (
                self.headings[at],
                name + (f" (× {header.factor:g})" if header.factor not in (None, 1) else ""),
            )
            for name, (at, header) in self._read.items()
        ]

    def typed(self, columns: Sequence[Sequence[Any]]) -> dict[str, Any]:
        cells = {name: columns[at] for name, (at, _) in self._read.items()}
        if self._source.sheet:
            cells = {name: _percents_as_text(column) for name, column in cells.items()}
        numeric = [name for name in cells if isinstance(FIELDS[name].kind, Number)]
        if self._decimal_commas is None:
            sample = [cell for name in numeric for cell in cells[name]]
            self._decimal_commas = text.has_decimal_commas(self._source, sample)
            if self._decimal_commas:
                self.warnings.append("Numbers are read with a decimal comma: 7,6 is 7.6.")
        if self._decimal_commas:
            cells |= {name: text.with_decimal_points(cells[name]) for name in numeric}
        return dict(self._for_all) | {n: self._read[n][1].over(c) for n, c in cells.items()}

    def _take(self, at: int, header: Header) -> None:
        name, heading = header.field.name, quote(self.headings[at])
        if name in self._for_all:
            raise InputError(
                f"{name} is given both as a flag and as the column {heading}. Use one."
            )
        if name in self._read and name not in _RECORD_ONLY:
            raise InputError(
                f"The columns {quote(self.headings[self._read[name][0]])} and {heading} are both "
                f"{name}. Remove or rename one, or pass over it with --ignore."
            )
        self._read.setdefault(name, (at, header))


def own_columns(header: Sequence[str]) -> int:
    """How many columns are the user's, in a table that may be our own earlier output."""
    with suppress(ValueError):
        first = header.index(ADDED[0])
        if tuple(name for name in header[first:] if name not in (WORKBOOK, "")) == ADDED:
            return first
    return len(header)


def _percents_as_text(column: Sequence[Any]) -> list[Any]:
    return [str(cell) if type(cell) is Percent else cell for cell in column]


def _plain(heading: str) -> str:
    return " ".join(heading.casefold().split())

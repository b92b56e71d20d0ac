"""Which of a table's columns is read as which field."""

from collections.abc import Iterable, Iterator, Sequence

from pvvalue_xl.batch.choices import HEADERS, Choices, plain
from pvvalue_xl.batch.columns import ADDED, LAST, added_span
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.inputs.headers import Header
from pvvalue_xl.inputs.kinds import UNDER_PITCH, Number
from pvvalue_xl.tables import Table, text
from pvvalue_xl.tables.source import Row, as_headings, percents_as_text

_RECORD_ONLY = ("id", "address", "property_subtype", "appraiser", "commentary")
_OFTEN_THE_LOANS = (
    "age",
    "size",
    "capacity",
    "credit",
    "tax rate",
    "as of date",
    "appraisal date",
    "production",
)
_STATE_HEADINGS = ("property state", "subject property state", "state", "st")


class ColumnMap:
    def __init__(self, table: Table, choices: Choices, decimal_commas: bool | None) -> None:
        self._source, self._choices, self._for_all = table.source, choices, choices.for_all
        self._decimal_commas, self._header = decimal_commas, table.header
        earlier = added_span(table.header)
        self._own = [at for at in range(len(table.header)) if at not in earlier]
        self.headings = [table.header[at] for at in self._own]
        self.warnings = ["The results of an earlier run are replaced."] * bool(earlier)
        for heading in choices.renamed:
            if plain(heading) not in map(plain, self.headings):
                raise InputError(f"There is no column {quote(heading)}. Check its spelling.")
        self._read: dict[str, tuple[int, Header]] = {}
        for at, heading in enumerate(self.headings):
            if header := choices.header(heading):
                self._take(at, header)
        taken = {at for at, _ in self._read.values()}
        self.passed = [h for at, h in enumerate(self.headings) if h.strip() and at not in taken]
        named = list(map(plain, self.headings))
        self.state_column = next((named.index(h) for h in _STATE_HEADINGS if h in named), None)
        self.warnings += self._doubts(choices)

    @property
    def readings(self) -> list[tuple[str, str]]:
        """Each heading that is read, and as what."""

        def unit(header: Header) -> str:
            return "" if header.factor in (None, 1, UNDER_PITCH) else f" (× {header.factor:g})"

        read = self._read.items()
        return [(" ".join(self.headings[at].split()), name + unit(h)) for name, (at, h) in read]

    def own_columns(self, rows: Sequence[Row]) -> list[Sequence[object]]:
        """With decimal points, also for the output, which would be misread with its commas."""
        every = list(zip(*rows, strict=True))
        columns: list[Sequence[object]] = [every[at] for at in self._own]
        numeric = {at: h for at, h in self._read.values() if isinstance(h.field.kind, Number)}
        if self._decimal_commas is None:
            found = text.has_decimal_commas(
                self._source, [c for at in numeric for c in columns[at]]
            )
            for at, header in numeric.items() if found is None else ():
                self._refuse_either_way(self.headings[at], header, columns[at])
            self._decimal_commas = bool(found)
            self.warnings += ["Numbers are read with a decimal comma: 7,6 is 7.6."] * bool(found)
        for at in numeric if self._decimal_commas and not self._source.sheet else ():
            columns[at] = text.with_decimal_points(columns[at])
        return columns

    def typed(self, columns: Sequence[Sequence[object]]) -> dict[str, object]:
        cells = {name: columns[at] for name, (at, _) in self._read.items()}
        if self._source.sheet:
            cells = {name: percents_as_text(column) for name, column in cells.items()}
        return dict(self._for_all) | {n: self._read[n][1].over(c) for n, c in cells.items()}

    def refuse_other_headers(self, failed_rows: Iterable[Row]) -> None:
        """The rows under a second, different header would be read in the first one's order."""
        if (at := self._read.get("size_w", self._read.get("zip"))) is None:
            return
        for row in failed_rows:
            if str(row[self._own[at[0]]])[:1].isdigit():
                continue
            cells = as_headings(row)
            if self._choices.score(cells) and cells != self._header:
                raise InputError(
                    f"There is a second, different row of headings: {', '.join(cells)[:200]}. "
                    "Save each table in a file of its own."
                )

    def _refuse_either_way(self, heading: str, header: Header, cells: Sequence[object]) -> None:
        marked = [cell for cell in map(str, cells) if "," in cell]
        readings = (marked, text.with_decimal_points(marked))
        as_typed, swapped = (Columns(FIELDS, {header.field.name: header.over(r)}) for r in readings)
        for row in (~as_typed.findings.failed & ~swapped.findings.failed).nonzero()[0].tolist():
            raise InputError(
                f"{quote(heading)} has {quote(marked[row])}, whose comma could mark thousands or "
                "decimals. Add --decimal comma, or --decimal point."
            )

    def _doubts(self, choices: Choices) -> Iterator[str]:
        chosen = set(map(plain, choices.renamed))
        for heading in (each for each in self.passed if plain(each) not in chosen):
            near = HEADERS.nearest(heading)
            if near and (near.name not in self._read or near.name == "zip"):
                yield (
                    f"The column {quote(heading)} was not read, but is close to {near.name}. If "
                    f'that is what it holds, rename it or add --column "{heading}={near.name}".'
                )
        for heading, name in self.readings:
            if plain(heading) in _OFTEN_THE_LOANS and plain(heading) not in chosen:
                yield (
                    f"The column {quote(heading)} is read as the solar system's {name}. If it is "
                    f"the loan's or the home's, add --ignore \"{heading}\"."
                )
        for heading in sorted(set(self.headings) & {*ADDED, *LAST}):
            yield f"The output has two columns named {heading}: yours, and then ours."
        if not {"age_years", "install_date"} & {*self._read, *self._for_all}:
            yield "No column gives an age or an install date, so every system is valued as new."

    def _take(self, at: int, header: Header) -> None:
        name, heading = header.field.name, quote(self.headings[at])
        if name in self._for_all:
            raise InputError(
                f"{name} is given both on the command line and as the column {heading}. Remove one "
                "of them."
            )
        if name in self._read and name not in _RECORD_ONLY:
            raise InputError(
                f"The columns {quote(self.headings[self._read[name][0]])} and {heading} are both "
                f"{name}. Remove or rename one, or skip it with --ignore."
            )
        self._read.setdefault(name, (at, header))

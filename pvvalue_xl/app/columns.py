"""The step in which a user confirms or changes which column of a file is which."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from pvvalue_xl import tables
from pvvalue_xl.app.uploads import Typed, Upload
from pvvalue_xl.errors import InputError
from pvvalue_xl.spelling.date_order import ORDERS
from pvvalue_xl.spelling.hints import Hints

NOT_USED = "-"
_SAMPLES, _LONGEST_SAMPLE, _MOST_COLUMNS = 3, 40, 300


@dataclass(frozen=True)
class Reader:
    """What the step needs to know of one kind of file."""

    options: dict[str, str]  # what a column can be read as, and its label
    score: tables.Score
    read_as: Callable[[Sequence[str]], list[str]]  # for each heading, a label or nothing
    join: tables.Join | None = None


class Column(NamedTuple):
    name: str  # of its control
    heading: str
    samples: str
    read_as: str


class Step(NamedTuple):
    kind: str
    sheets: list[str]
    columns: list[Column]
    options: dict[str, str]


def hints(typed: Typed, kind: str) -> Hints:
    start = f"{kind}:column:"
    renamed = {
        name.removeprefix(start): "" if meant == NOT_USED else meant
        for name, meant in typed.items()
        if name.startswith(start) and meant
    }
    dates, sheet = typed.get(f"{kind}:dates", ""), typed.get(f"{kind}:sheet")
    return Hints(renamed, dates if dates in ORDERS else "", [sheet] if sheet else [])


def choices_of(typed: Typed, kind: str, *but: str) -> Hashable:
    """All that was said of one file, as a key."""
    own = (each for each in typed.items() if each[0].startswith(f"{kind}:") and each[1])
    return tuple(sorted(each for each in own if each[0].split(":")[1] not in but))


def step(upload: Upload, kind: str, reader: Reader, sheet: str | None) -> Step | None:
    """None for a file that holds no table."""

    def look() -> tables.Glimpse:
        with upload.on_disk() as path:
            return tables.glimpse(path, reader.score, sheet, reader.join)

    with suppress(InputError):
        seen = upload.remember(("glimpse", sheet), look)
        if seen.header and not seen.header[0].startswith("<"):
            labels = reader.read_as(seen.header)
            columns = {
                heading: Column(
                    f"{kind}:column:{heading}", heading, _samples(seen.rows, at), labels[at]
                )
                for at, heading in enumerate(seen.header[:_MOST_COLUMNS])
                if heading.strip()
            }
            return Step(kind, seen.sheets, list(columns.values()), reader.options)
    return None


def of_meters() -> Reader:
    from pvvalue_xl.meters import headings

    energies = ("Produced", "Consumed", "Imported", "Exported", "Net")
    options = {f"{each} {unit}": f"{each} ({unit})" for each in energies for unit in ("kWh", "Wh")}
    others = ("Date", "Time", "Start", "End", "Days", "Unit", "Direction")

    def read_as(header: Iterable[str]) -> list[str]:
        return [
            headings.role_of(said).value
            if headings.is_energy(said)
            else "a date or time"
            if headings.is_time(said)
            else ""
            for said in map(headings.said_by, header)
        ]

    score = partial(headings.score, hints=Hints())
    return Reader(options | dict(zip(others, others, strict=True)), score, read_as)


def _samples(rows: list[list[str]], at: int) -> str:
    filled = [row[at][:_LONGEST_SAMPLE] for row in rows if at < len(row) and row[at].strip()]
    return " · ".join(filled[:_SAMPLES])

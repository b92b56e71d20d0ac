"""A CSV or xlsx download as headings and rows, without the titles, totals and notes round them.

A file can have many tables, as when each day's readings have headings of their own.
"""

import re
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from pvvalue_xl.errors import InputError
from pvvalue_xl.meters import headings, limits
from pvvalue_xl.spelling.cells import is_blank, quote
from pvvalue_xl.spelling.dates import month_number
from pvvalue_xl.spelling.hints import Hints, way_out
from pvvalue_xl.spelling.times import NO_MOMENT, read_span
from pvvalue_xl.tables import limits as table_limits
from pvvalue_xl.tables import open_table
from pvvalue_xl.tables.source import Range, Row, Source, as_headings

_SUMMARY = re.compile(r"\s*((grand|sub|annual|year)\W*)?(totals?|sum|average)\b", re.IGNORECASE)
_MOST_ROWS_OF_A_SUMMARY = 2


@dataclass
class Section:
    header: list[str]
    hints: Hints
    rows: list[Row] = field(default_factory=list)  # each as wide as the header
    units: dict[int, str] = field(default_factory=dict)  # from a row of them under the header

    def __post_init__(self) -> None:
        self.meant = [headings.as_meant(heading, self.hints) for heading in self.header]
        self.said = [headings.said_by(heading) for heading in self.meant]
        self.across = headings.hours_across(self.meant)
        read = [at for at, heading in enumerate(self.header) if self.hints.meant(heading) != ""]
        self.chosen = [at for at in read if self.hints.meant(self.header[at])]
        named = [at for at in read if at not in self.across]
        self.times = [at for at in named if headings.is_time(self.said[at])]
        self.energy = list(self.across) or [at for at in named if headings.is_energy(self.said[at])]
        self.others = [at for at in named if at not in (*self.times, *self.energy)]

    def column(self, at: int) -> list[object]:
        return [row[at] for row in self.rows]


@dataclass(frozen=True)
class Sections:
    each: list[Section]
    above: list[str]  # the words of each line above the first headings
    source: Source
    hints: Hints


def read_sections(path: Path | Range, hints: Hints) -> Sections:
    score = partial(headings.score, hints=hints)
    with open_table(path, score, headings.WANTED, hints.sheet) as table:
        rows, source = _all_rows(path, table.source), table.source
    top = [as_headings(row) for row in rows[: table_limits.ROWS_ABOVE_HEADER]]
    scores = list(map(score, top))
    if not any(scores):  # the only headings are below the rows that were looked at
        raise InputError(f"{path} has no headings at its top. {way_out(headings.WANTED.example)}")
    first = scores.index(max(scores))
    if max(scores) == 1:  # the readings start at once, with no heading
        header, body = ["value" if headings.is_number(c) else "" for c in top[first]], rows[first:]
    else:
        header, body = _with_names_above(top[first], top[:first]), rows[first + 1 :]
    sections = [section for section in _split(header, body, hints) if section.rows]
    hints.refuse_absent([*header, *(heading for each in sections[1:] for heading in each.header)])
    if not sections:
        raise InputError(f"{path} has headings, but no readings under them. Export it again.")
    most = max(len(section.rows) for section in sections)
    if most > 5 * _MOST_ROWS_OF_A_SUMMARY:
        sections = [each for each in sections if len(each.rows) > _MOST_ROWS_OF_A_SUMMARY]
    return Sections(
        sections, [headings.said_by(" ".join(row)) for row in top[:first]], source, hints
    )


def _with_names_above(header: list[str], above: list[list[str]]) -> list[str]:
    """Where the row of headings has only units, the rows over it may say what each column is."""
    said = [headings.said_by(heading) for heading in header]
    bare = [at for at, each in enumerate(said) if headings.units_in(each) == {each}]
    stacked = [row for row in above[-6:] if bare and len(row) > max(bare) and not row[0].strip()]
    names = {at: headings.from_stack([row[at] for row in stacked]) for at in bare}
    # Several inverters have the same channel, and each is a part of the output.
    for at, name in names.items():
        is_part = name and list(names.values()).count(name) > 1
        header[at] = f"{f'Inverter {at} ' if is_part else ''}{name} {header[at]}".strip()
    return header


def _all_rows(path: Path | Range, source: Source) -> list[Row]:
    table_limits.check(path, "rows", source.rows_at_most - 1, limits.ROWS)
    rows: list[Row] = []
    cells = 0
    for block in source.blocks():
        for at, problem in block.problems.items():
            raise InputError(f"The row that starts {quote(block.rows[at][0])}: {problem}")
        rows += [row for row in block.rows if not all(map(is_blank, row))]
        cells += sum(map(len, block.rows))
        table_limits.check(path, "rows", len(rows), limits.ROWS)
        table_limits.check(path, "cells", cells, limits.CELLS)
    table_limits.check(path, "columns", max(map(len, rows), default=0), table_limits.COLUMNS)
    return rows


def _split(header: list[str], body: list[Row], hints: Hints) -> list[Section]:
    section = Section(header, hints)
    by_header = {tuple(header): section}
    for row in body:
        width = len(section.header)
        cells = [*row[:width], *[None] * (width - len(row))]
        has_time = any(_is_time(cells[at]) for at in section.times)
        if not has_time:
            texts = as_headings(row)
            if headings.score(texts, hints) >= 3 or tuple(texts) in by_header:
                section = by_header.setdefault(tuple(texts), Section(texts, hints))
                continue
            if any(map(_SUMMARY.match, texts)):
                continue
            amounts = {at: str(cells[at] or "") for at in section.energy}
            if not section.rows and not any(re.search(r"\d", text) for text in amounts.values()):
                section.units |= {at: headings.said_by(text) for at, text in amounts.items()}
                continue
            if section.times and not any(map(headings.is_number, amounts.values())):
                continue  # a note
        extra = [cell for cell in row[width:] if not is_blank(cell)]
        if extra and all(isinstance(cell, str) for cell in row):
            raise InputError(
                f"The row that starts {quote(row[0])} has more cells than there are headings: "
                f"{quote(extra[0])}. Put quotation marks around a value that holds a comma, or add "
                "the heading."
            )
        section.rows.append(cells)
    return list(by_header.values())


def _is_time(cell: object) -> bool:
    """Or meant as one, so that a mistyped date is refused and not passed over."""
    if isinstance(cell, str):
        is_numbered = cell.lstrip()[:1].isdigit()
        return is_numbered or bool(month_number(cell)) or read_span(cell)[0] != NO_MOMENT
    return cell is not None

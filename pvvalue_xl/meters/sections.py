"""A CSV or xlsx download as headings and rows, without the titles, totals and notes round them.

A file can have many tables, as when each day's readings have headings of their own.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.meters import headings, limits
from pvvalue_xl.meters.moments import Moment, read_span
from pvvalue_xl.meters.stamps import month_number
from pvvalue_xl.tables import limits as table_limits
from pvvalue_xl.tables import open_table
from pvvalue_xl.tables.source import Range, Row, Source, as_headings, is_blank

_SUMMARY = re.compile(r"\s*((grand|sub|annual|year)\W*)?(totals?|sum|average)\b", re.IGNORECASE)
_MOST_ROWS_OF_A_SUMMARY = 2


@dataclass
class Section:
    header: list[str]
    rows: list[Row] = field(default_factory=list)  # each as wide as the header
    units: dict[int, str] = field(default_factory=dict)  # from a row of them under the header

    def __post_init__(self) -> None:
        self.said = [headings.words(heading) for heading in self.header]
        self.across = headings.hours_across(self.header)
        named = [at for at in range(len(self.header)) if at not in self.across]
        self.times = [at for at in named if headings.is_time(self.said[at])]
        self.energy = list(self.across) or [at for at in named if headings.is_energy(self.said[at])]

    def column(self, at: int) -> list[object]:
        return [row[at] for row in self.rows]


@dataclass(frozen=True)
class Sections:
    each: list[Section]
    above: list[str]  # the words of each line above the first headings
    source: Source


def read_sections(path: Path | Range) -> Sections:
    with open_table(path, headings.score, headings.WANTED) as table:
        rows, source = _all_rows(path, table.source), table.source
    top = [as_headings(row) for row in rows[: table_limits.ROWS_ABOVE_HEADER]]
    scores = [headings.score(row) for row in top]
    if not any(scores):
        raise InputError(f"{path} has no one row of headings with {headings.WANTED}. Add one.")
    first = scores.index(max(scores))
    if max(scores) == 1:  # the readings start at once, with no heading
        header, body = ["value" * headings.is_number(cell) for cell in top[first]], rows[first:]
    else:
        header, body = top[first], rows[first + 1 :]
    sections = [section for section in _split(header, body) if section.rows]
    if not sections:
        raise InputError(f"{path} has headings, but no readings under them. Export it again.")
    most = max(len(section.rows) for section in sections)
    if most > 5 * _MOST_ROWS_OF_A_SUMMARY:
        sections = [each for each in sections if len(each.rows) > _MOST_ROWS_OF_A_SUMMARY]
    return Sections(sections, [headings.words(" ".join(row)) for row in top[:first]], source)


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


def _split(header: list[str], body: list[Row]) -> list[Section]:
    section = Section(header)
    by_header = {tuple(header): section}
    for row in body:
        width = len(section.header)
        cells = [*row[:width], *[None] * (width - len(row))]
        has_time = any(_is_time(cells[at]) for at in section.times)
        if not has_time:
            texts = as_headings(row)
            if headings.score(texts) >= 3 or tuple(texts) in by_header:
                section = by_header.setdefault(tuple(texts), Section(texts))
                continue
            if any(map(_SUMMARY.match, texts)):
                continue
            amounts = {at: str(cells[at] or "") for at in section.energy}
            if not section.rows and not any(re.search(r"\d", text) for text in amounts.values()):
                section.units |= {at: headings.words(text) for at, text in amounts.items()}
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
        return is_numbered or bool(month_number(cell)) or read_span(cell)[0] != Moment()
    return cell is not None

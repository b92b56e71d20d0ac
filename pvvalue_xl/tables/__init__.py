"""Finding and reading a table in a CSV file or a workbook, however it was saved."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from pvvalue_xl.errors import InputError
from pvvalue_xl.spelling.cells import is_blank, quote
from pvvalue_xl.spelling.hints import NO_HINTS, Hints, Wanted, listed, plain, way_out
from pvvalue_xl.tables import file_kinds, limits, text
from pvvalue_xl.tables.source import Block, Range, Row, RowFlags, Source, as_headings

# How well a row serves as the header; 0 if it does not.
Score = Callable[[Sequence[str]], int]
# The one row of headings that two rows make together; None if they are not one.
Join = Callable[[Sequence[str], Sequence[str]], list[str] | None]
MOST_HEADING_ROWS = 3


@dataclass(frozen=True)
class Table:
    header: list[str]
    blocks: Iterator[Block]  # without blank rows, and each row as wide as the header
    source: Source
    again: Callable[[], "Table"]  # from its first row, for looking ahead
    heading_rows: int = 1

    def all_rows(self, most: int) -> list[Row]:
        """For a table that is used whole, so that one bad row spoils it."""
        rows: list[Row] = []
        for block in self.blocks:
            for at, problem in block.problems.items():
                raise InputError(f"The row that starts {quote(block.rows[at][0])}: {problem}")
            rows += block.rows
            if len(rows) > most:
                raise InputError(f"There are more than {most:,} rows. Keep only the table.")
        return rows


@contextmanager
def open_table(
    path: Path | Range,
    score: Score,
    wanted: Wanted,
    sheet: str | None = None,
    *,
    join: Join | None = None,
    long_cells: bool = False,
) -> Iterator[Table]:
    """Without ``join``, the header is one row.

    ``long_cells`` is for a reader that drops the columns it does not use, and checks the rest.
    """
    with _sources(path) as sources:
        if sheet is not None:
            sources = _named(sources, sheet)
        tops = [(source, _top_rows(source)) for source in sources]
        found = [
            (points, -at.start, source, at, header)
            for source, rows in tops
            for at, header in _possible_headers(rows, join)
            if (points := score(header))
        ]
        if not found:
            widest = max((row for _, rows in tops for row in rows), key=len, default=[])
            seen = listed(as_headings(widest))
            fix = (
                f"Its widest row has {seen}. {way_out(wanted.example)}" if seen else "It is empty."
            )
            raise InputError(f"{path} has no row of headings with {wanted.words}. {fix}")
        found = [each for each in found if not each[2].hidden] or found
        if len(sheets := dict.fromkeys(each[2].sheet for each in found)) > 1:
            raise InputError(
                f"{path} has a table on more than one sheet: {', '.join(map(quote, sheets))}. "
                "Choose one with --sheet, or save it in a file of its own."
            )
        *_, source, at, header = max(found, key=lambda each: (*each[:2], len(each[3])))
        yield _table(source, at, header, long_cells)


class Glimpse(NamedTuple):
    sheets: list[str]
    header: list[str]
    rows: list[list[str]]


def glimpse(path: Path, score: Score, sheet: str | None, join: Join | None = None) -> Glimpse:
    """The likeliest headings and the rows under them, for a user to say what they are."""

    def words_in(row: Sequence[str]) -> int:
        return sum(any(map(str.isalpha, cell)) for cell in row)

    with _sources(path) as sources:
        sheets = list(dict.fromkeys(each.sheet for each in sources if each.sheet))
        tops = [_top_rows(each) for each in (_named(sources, sheet) if sheet else sources)]
        found = [
            (
                score(header),
                0 if score(header) else words_in(header),
                -at.start,
                len(at),
                header,
                rows[at.stop :],
            )
            for rows in tops
            for at, header in _possible_headers(rows, join)
        ]
        *_, header, body = max(found, key=lambda each: each[:4], default=(0, 0, 0, 0, [], []))
        return Glimpse(sheets, header, [as_headings(row) for row in body[:20]])


def shared_out(hints: Hints, files: Mapping[str, object]) -> dict[str, Hints]:
    """By the name of each file's argument, which is None if it was not given.

    A hint is for the files that have its heading or sheet, or for one alone as in ``meter:Usage``.
    """
    given = {name: file for name, file in files.items() if file is not None}
    if not given and hints != NO_HINTS:
        raise InputError(
            "--column, --ignore, --sheet and --dates are for a file, and none is given as "
            f"{' or '.join(files)}. Give one, or leave them out."
        )
    names_in = cache(lambda name: _names_in(given[name]) if len(given) > 1 else set())

    def own(name: str, typed: str) -> str:
        owner, _, rest = typed.partition(":")
        if owner in given:
            return rest if owner == name else ""
        having = [each for each in given if plain(typed) in names_in(each)]
        having = having or [each for each in given if not names_in(each)]  # it is not a table
        return typed if name in (having or given) else ""

    return {
        name: Hints(
            {own(name, old): new for old, new in hints.renamed.items() if own(name, old)},
            hints.dates,
            [own(name, sheet) for sheet in hints.sheets if own(name, sheet)],
        )
        for name in files
    }


def _names_in(file: object) -> set[str]:
    """Its sheets, and all that could be headings. Its own reader refuses a bad file."""
    with suppress(InputError, OSError), _sources(Path(str(file))) as sources:
        cells = (cell for each in sources for row in _top_rows(each) for cell in as_headings(row))
        return set(map(plain, (*cells, *(each.sheet for each in sources))))
    return set()


def _possible_headers(rows: list[Row], join: Join | None) -> Iterator[tuple[range, list[str]]]:
    texts = list(map(as_headings, rows))
    for first, header in enumerate(texts):
        yield range(first, first + 1), header
        for last in range(first + 1, min(first + MOST_HEADING_ROWS, len(texts))):
            if join is None or (joined := join(header, texts[last])) is None:
                break
            header = joined
            yield range(first, last + 1), header


@contextmanager
def _sources(path: Path | Range) -> Iterator[list[Source]]:
    if isinstance(path, Range):
        yield [path.source()]
        return
    if not path.is_file():
        raise InputError(f"{path} is not a file. Check its name and folder.")
    limits.check(path, "bytes", path.stat().st_size, limits.FILE_BYTES)
    kind = file_kinds.kind_of(path)
    if kind == "text":
        yield text.sources(path)
    elif kind == "xlsx":
        from pvvalue_xl.tables import xlsx

        with xlsx.opened(path) as workbook:
            yield workbook.sources()
    else:
        from pvvalue_xl.tables import other_workbooks

        with other_workbooks.opened(path, kind) as sources:
            yield sources


def _named(sources: list[Source], sheet: str) -> list[Source]:
    chosen = [source for source in sources if source.sheet.casefold() == sheet.casefold()]
    if not chosen:
        names = ", ".join(quote(source.sheet) for source in sources if source.sheet)
        fix = (
            f"Enter one of {names}." if names else "A CSV file has no sheets, so leave out --sheet."
        )
        raise InputError(f"sheet is {quote(sheet)}, and there is no such sheet. {fix}")
    return chosen


def _top_rows(source: Source) -> list[Row]:
    return next(source.blocks(), Block([])).rows[: limits.ROWS_ABOVE_HEADER]


def _table(source: Source, heading_rows: range, headings: Sequence[str], long_cells: bool) -> Table:
    blocks = source.blocks()
    first = next(blocks)
    header, body = list(headings), first.keep(heading_rows.stop)
    if source.sheet:  # notes beside a sheet's table are columns without a heading
        header += [""] * (max(map(len, body.rows), default=0) - len(header))
    if (second := next(blocks, None)) is not None:
        blocks = chain([second], blocks)
    while second is None and not header[0] and all(is_blank(r[0]) for r in body.rows if r):
        header, body.rows = header[1:], [row[1:] for row in body.rows]  # a margin
    limits.check("The table", "columns", len(header), limits.COLUMNS)
    squared = (_squared(block, len(header), source, long_cells) for block in chain([body], blocks))
    again = partial(_table, source, heading_rows, headings, long_cells)
    return Table(header, (b for b in squared if b.rows), source, again, len(heading_rows))


def _squared(block: Block, width: int, source: Source, long_cells: bool) -> Block:
    if not long_cells:
        limits.check("A cell", "characters", block.longest_cell, limits.CELL_CHARACTERS)
    rows = block.rows
    unusual = [
        at for at, row in enumerate(rows) if len(row) != width or not row[0] or row[0] == " "
    ]
    blank = {at for at in unusual if all(map(is_blank, rows[at])) and at not in block.problems}
    for at in unusual:
        row = rows[at]
        if extra := [cell for cell in row[width:] if not is_blank(cell)]:
            block.problems.setdefault(
                at,
                f"The row has more cells than there are headings: {', '.join(map(quote, extra))}. "
                "Put quotation marks around a value that holds a comma, or add the heading.",
            )
        elif len(row) < width and not source.sheet:
            block.flags[at] = RowFlags.short_row
        rows[at] = [*row[:width], *[""] * (width - len(row))]
    return block.keep(0, without=blank) if blank else block

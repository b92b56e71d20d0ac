"""Finding and reading a table in a CSV or xlsx file, however it was saved."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import Level, declare
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.tables import limits, text
from pvvalue_xl.tables.source import Block, Row, Source, as_headings, is_blank

SHORT_ROW = declare(
    "short_row",
    Level.WARNING,
    "The row ends before the last heading. Its missing cells were read as blanks.",
)

# How well a row serves as the header; 0 if it does not.
Score = Callable[[Sequence[str]], int]


@dataclass(frozen=True)
class Table:
    header: list[str]
    blocks: Iterator[Block]  # without blank rows, and each row as wide as the header
    source: Source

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
def open_table(path: Path, score: Score, wanted: str, sheet: str | None = None) -> Iterator[Table]:
    """``wanted`` says in words what the header must have."""
    with _sources(path) as sources:
        if sheet is not None:
            sources = _named(sources, sheet)
        tops = [(source, _top_rows(source)) for source in sources]
        found = [
            (points, -number, source)
            for source, rows in tops
            for number, row in enumerate(rows)
            if (points := score(as_headings(row)))
        ]
        if not found:
            widest = max((row for _, rows in tops for row in rows), key=len, default=[])
            seen = ", ".join(map(quote, filter(None, as_headings(widest)[:12])))
            raise InputError(
                f"{path} has no row of headings with {wanted}. "
                + (
                    f"Its widest row has {seen}. Add or rename a heading."
                    if seen
                    else "It is empty."
                )
            )
        found = [each for each in found if not each[2].hidden] or found
        if len(sheets := dict.fromkeys(each[2].sheet for each in found)) > 1:
            raise InputError(
                f"{path} has a table on more than one sheet: {', '.join(map(quote, sheets))}. "
                "Choose one with --sheet, or save it in a file of its own."
            )
        _, minus_number, source = max(found, key=lambda each: each[:2])
        yield _table(source, -minus_number)


@contextmanager
def _sources(path: Path) -> Iterator[list[Source]]:
    """By what the file holds, since its name may say otherwise."""
    if not path.is_file():
        raise InputError(f"{path} is not a file. Check its name and folder.")
    limits.check(path, "bytes", path.stat().st_size, limits.FILE_BYTES)
    with path.open("rb") as file:
        start = file.read(4)
    if start in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        from pvvalue_xl.tables import xlsx

        with xlsx.opened(path) as workbook:
            yield workbook.sources()
    else:
        yield text.sources(path)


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


def _table(source: Source, header_row: int) -> Table:
    blocks = source.blocks()
    first = next(blocks)
    header, body = as_headings(first.rows[header_row]), first.keep(header_row + 1)
    if source.sheet:  # notes beside a sheet's table are columns without a heading
        header += [""] * (max(map(len, body.rows), default=0) - len(header))
    if (second := next(blocks, None)) is not None:
        blocks = chain([second], blocks)
    while second is None and not header[0] and all(is_blank(r[0]) for r in body.rows if r):
        header, body.rows = header[1:], [row[1:] for row in body.rows]  # a margin
    limits.check("The table", "columns", len(header), limits.COLUMNS)
    squared = (_squared(block, len(header), source) for block in chain([body], blocks))
    return Table(header, (block for block in squared if block.rows), source)


def _squared(block: Block, width: int, source: Source) -> Block:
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
            block.flags[at] = SHORT_ROW
        rows[at] = [*row[:width], *[""] * (width - len(row))]
    return block.keep(0, without=blank) if blank else block

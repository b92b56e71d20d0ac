"""Delimited text, in whatever encoding, delimiter and line end."""

import codecs
import csv
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from pvvalue_xl.errors import InputError
from pvvalue_xl.tables import limits
from pvvalue_xl.tables.source import Block, Source

if TYPE_CHECKING:
    from _csv import Reader

DELIMITERS = {",": "commas", "\t": "tabs", ";": "semicolons", "|": "bars"}
FIRST_BLOCK_CHARACTERS, BLOCK_CHARACTERS = 200_000, 1_200_000
MOST_LINES_IN_A_ROW = 100
UNBALANCED = "The row has a quotation mark without its pair. Remove it, or close it."

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """For bytes pasted into UTF-8 from an older program."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAYS := "pvvalue-windows-1252", _as_windows_1252)
# Past the module's own limit, a long cell would pass for a quotation mark without its pair.
csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_BYTES))


def sources(path: Path) -> list[Source]:
    encoding, has_strays, lines = _survey(path)
    name = {"cp1252": "Windows-1252"}.get(encoding, encoding.removesuffix("-sig").upper())
    name += " and Windows-1252" if has_strays else ""
    blocks = partial(_blocks, path, encoding)
    return [
        Source(f"{name} text with {said}", partial(blocks, mark), lines, delimiter=mark)
        for mark, said in DELIMITERS.items()
    ]


def whole(path: Path) -> str:
    encoding = _survey(path)[0]
    return path.read_bytes().decode(encoding, _errors(encoding))


def _errors(encoding: str) -> str:
    return _STRAYS if encoding.startswith("utf-8") else "replace"


def _survey(path: Path) -> tuple[str, bool, int]:
    """The encoding, whether some bytes are not in it, and the lines. It refuses a huge file."""
    with path.open("rb") as file:
        start = file.read(1000)
        marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
        if marked is None and start.count(0) > len(start) // 4:
            marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
        encoding = marked or "utf-8"
        decoder = codecs.getincrementaldecoder(encoding)()
        feeds = returns = 0
        has_strays, has_utf_8 = False, bool(marked)
        file.seek(0)
        while True:
            piece = file.read(limits.LINE_BYTES)
            try:
                decoded = decoder.decode(piece, final=not piece)
            except UnicodeError:
                if not encoding.startswith("utf-8"):
                    raise InputError(f"{path} is damaged or cut short. Export it again.") from None
                has_strays, decoder.errors = True, "ignore"
                decoded = decoder.decode(piece, final=not piece)
            has_utf_8 = has_utf_8 or not decoded.isascii()
            if not piece:
                encoding = "cp1252" if has_strays and not has_utf_8 else encoding
                return encoding, has_strays and has_utf_8, max(feeds, returns) + 1
            ends = piece.count(b"\n"), piece.count(b"\r")
            if not any(ends):
                limits.check(path, "bytes in one line", len(piece) + 1, limits.LINE_BYTES)
            feeds, returns = feeds + ends[0], returns + ends[1]
            limits.check(path, "rows", max(feeds, returns) - 1, limits.ROWS)


def _blocks(path: Path, encoding: str, delimiter: str) -> Iterator[Block]:
    reader = partial(csv.reader, delimiter=delimiter, skipinitialspace=True)
    with path.open(encoding=encoding, errors=_errors(encoding), newline="") as file:
        size = FIRST_BLOCK_CHARACTERS
        while lines := file.readlines(size):
            try:
                rows, problems = list(reader(lines, strict=True)), dict[int, str]()
                for row in rows if len(lines) > len(rows) else ():
                    _refuse_swallowed_rows(row, delimiter)
            except csv.Error:
                rows, problems = _row_by_row(lines, file, reader)
            block = Block(list(rows), problems)
            if max(map(len, lines)) > limits.CELL_CHARACTERS or len(lines) > len(rows):
                block.longest_cell = max((len(cell) for row in rows for cell in row), default=0)
            yield block
            size = BLOCK_CHARACTERS


def _refuse_swallowed_rows(row: list[str], delimiter: str) -> None:
    """Two stray quotation marks in one column make a cell of the whole rows between them."""
    for cell in row:
        if "\n" in cell or "\r" in cell:
            _, *later = re.split(r"\r\n|\r|\n", cell)
            whole_rows = cell.count(delimiter) >= len(later) * (len(row) - 1) > 1
            if whole_rows and sum(map(str.isdigit, cell)) >= 5 * len(later):
                raise csv.Error


def _row_by_row(
    lines: list[str], file: TextIO, reader: "Callable[..., Reader]"
) -> tuple[list[list[str]], dict[int, str]]:
    """A stray quotation mark would otherwise swallow the rows after it."""
    rows: list[list[str]] = []
    problems: dict[int, str] = {}
    at = 0

    def from_here() -> Iterator[str]:
        for number in range(at, at + MOST_LINES_IN_A_ROW):
            lines.extend(islice(file, number == len(lines)))  # the row runs on past this block
            yield from lines[number : number + 1]

    while at < len(lines):
        records = reader(from_here(), strict=True)
        try:
            row = next(records)
            _refuse_swallowed_rows(row, records.dialect.delimiter)
            rows.append(row)
            at += records.line_num
        except csv.Error:
            line = lines[at].rstrip("\r\n")
            if line.count('"') % 2:
                problems[len(rows)] = UNBALANCED
                row = line.split(records.dialect.delimiter)
            else:
                try:
                    row = next(reader([line]))
                except csv.Error:  # a cell beyond the csv module's own limit
                    row = [line]
            rows.append(row)
            at += 1
    return rows, problems

"""Results as CSV."""

import codecs
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import cast

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.batch.results import Results
from pvvalue_xl.tables.source import WithUnit

_FIGURES = "%s,%.2f,%.2f,%.2f,%.2f,%.2f,%.6g,%.8f,%.6g"
_ROWS_AT_ONCE = 100
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
# A spreadsheet would run such text as a formula. A negative number is left as it is.
_STARTS_FORMULA = r"\s*(?:[=@]|[-+](?![$\d.,]*%?(?:\0|\Z)))|[\t\r]"
_FORMULA, _ANY_FORMULA = re.compile(_STARTS_FORMULA), re.compile(f"\0(?:{_STARTS_FORMULA})")


def write(path: Path, header: Sequence[str], blocks: Iterable[Results]) -> None:
    """Lines are put together here, since the csv module would scan each long flag again."""
    with path.open("wb") as file:
        # Without the byte-order mark, Excel garbles accents.
        file.write(codecs.BOM_UTF8 + _encoded(",".join(_as_cells(header)) + "\r\n"))
        for results in blocks:
            pieces = _pieces(results)
            # In small parts, which reuse one buffer and stay in the processor's cache.
            for start in range(0, len(pieces), _ROWS_AT_ONCE):
                file.write(b"".join(pieces[start : start + _ROWS_AT_ONCE].ravel().tolist()))


def _pieces(results: Results) -> NDArray[np.object_]:
    """Each line as ``[row, piece]``. Most of a line is text that many rows share, never copied."""
    own = list(map(",".join, zip(*map(_as_cells, results.columns), strict=True)))
    starts = list(map(_FIGURES.__mod__, zip(own, *results.figures.tolist(), strict=True)))
    columns = [results.flags, *results.extras]
    pieces = np.empty((len(results), len(columns) + 3), object)
    for at, column in zip((1, *range(3, len(columns) + 2)), columns, strict=True):
        cells = [_encoded(f",{cell}") for cell in _as_cells(column.distinct)]
        pieces[:, at] = np.array(cells, object)[column.which]
    pieces[:, 2], pieces[:, -1] = b",ok,", b"\r\n"
    messages = _as_cells(list(results.messages.values()))
    for row, message in zip(results.messages, messages, strict=True):
        starts[row] = own[row] + "," * len(results.figures)
        pieces[row, 1:3] = b",", _encoded(f",{results.status(row)},{message}")
    pieces[:, 0] = [start.encode("utf-8", "replace") for start in starts]
    return pieces


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "replace")


def _as_cells(cells: Sequence[object]) -> Sequence[str]:
    column = cast("Sequence[str]", cells)  # as it nearly always is, and joining finds out quickest
    try:
        joined = "\0" + "\0".join(column)
    except TypeError:
        return _as_cells(list(map(_as_text, cells)))
    if any(sign in joined for sign in "=@-+\t\r") and _ANY_FORMULA.search(joined):
        column = ["'" + cell if _FORMULA.match(cell) else cell for cell in column]
    if any(sign in joined for sign in '",\r\n'):
        search = _NEEDS_QUOTES.search
        column = ['"' + c.replace('"', '""') + '"' if search(c) else c for c in column]
    return column


def _as_text(cell: object) -> str:
    if type(cell) is WithUnit:
        return cell.with_its_unit()
    if isinstance(cell, datetime):
        return str(cell).removesuffix(" 00:00:00")
    return "" if cell is None else f"{cell:.15g}" if type(cell) is float else str(cell)

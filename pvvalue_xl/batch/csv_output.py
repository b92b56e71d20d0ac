"""Results as CSV."""

import codecs
import re
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from itertools import groupby
from pathlib import Path
from typing import BinaryIO, cast

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.appraisal.labels import Texts
from pvvalue_xl.batch import decimals
from pvvalue_xl.batch.results import Amounts, Results
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.tables.source import WithUnit, with_shown_unit

_ROWS_AT_ONCE = 5000
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
# A spreadsheet would run such text as a formula. A negative number is left as it is.
_STARTS_FORMULA = r"\s*(?:[=@]|[-+](?![$\d.,]*%?(?:\0|\Z)))|[\t\r]"
_FORMULA, _ANY_FORMULA = re.compile(_STARTS_FORMULA), re.compile(f"\0(?:{_STARTS_FORMULA})")


def write(path: Path, header: Sequence[str], blocks: Iterable[Results]) -> None:
    """Lines are put together here, since the csv module would scan each long flag again."""
    with path.open("wb") as file:
        # Without the byte-order mark, Excel garbles accents.
        file.write(codecs.BOM_UTF8 + _encoded(",".join(_as_cells(header)) + "\r\n"))
        # Joining bytes and writing them both let other threads run, so the next block goes ahead.
        with ThreadPoolExecutor(1) as writer:
            written = writer.submit(file.flush)
            for results in blocks:
                pieces = _pieces(results)
                written.result()
                written = writer.submit(_write_lines, file, pieces)
            written.result()


def _write_lines(file: BinaryIO, pieces: NDArray[np.object_]) -> None:
    for start in range(0, len(pieces), _ROWS_AT_ONCE):
        file.write(b"".join(pieces[start : start + _ROWS_AT_ONCE].ravel().tolist()))


def _pieces(results: Results) -> NDArray[np.object_]:
    """Each line as ``[row, piece]``. Most of a line is text that many rows share, never copied."""
    own = map(",".join, zip(*map(_as_cells, results.columns), strict=True))
    *amounts, utility_rate, escalation, base_rate = results.figures
    columns: list[Texts | Amounts] = [
        *(Amounts(values, 2) for values in amounts),
        *(_rates(utility_rate, "%.6g"), _rates(escalation, "%.8f"), _rates(base_rate, "%.6g")),
        results.flags,
        *results.status_and_message(),
        *results.extras,
    ]
    parts: list[object] = [[cells.encode("utf-8", "replace") for cells in own]]
    for kind, run in groupby(columns, type):
        if kind is Amounts:
            parts.append(decimals.lines(cast("list[Amounts]", list(run))))
        else:
            parts += map(_shared, cast("Iterable[Texts]", run))
    pieces = np.empty((len(results), len(parts) + 1), object)
    for at, part in enumerate([*parts, b"\r\n"]):
        pieces[:, at] = part
    return pieces


def _rates(values: Floats, pattern: str) -> Texts:
    """Many rows share a rate, so each is formatted once."""
    distinct, which = np.unique(values, return_inverse=True)
    return Texts([pattern % x if x == x else "" for x in distinct.tolist()], which)


def _shared(column: Texts) -> NDArray[np.object_]:
    cells = [_encoded(f",{cell}") for cell in _as_cells(column.distinct)]
    return np.array(cells, object)[column.which]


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
        return str(with_shown_unit(cell))
    if isinstance(cell, datetime):
        return str(cell).removesuffix(" 00:00:00")
    return "" if cell is None else f"{cell:.15g}" if type(cell) is float else str(cell)

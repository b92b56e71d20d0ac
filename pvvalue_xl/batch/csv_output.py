"""Results as CSV."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from pathlib import Path
from typing import TypeGuard

from pvvalue_xl.batch.results import Results

_FIGURES = "%s,%.2f,%.2f,%.2f,%.2f,%.2f,%.6g,%.8f,%.6g,%s,ok,"
_NEEDS_QUOTES = re.compile(r'[",\r\n]')
# A spreadsheet would run such text as a formula. A negative number is left as it is.
_STARTS_FORMULA = r"\s*(?:[=@]|[-+](?![$\d.,]*%?(?:\0|\Z)))|[\t\r]"
_FORMULA, _ANY_FORMULA = re.compile(_STARTS_FORMULA), re.compile(f"\0(?:{_STARTS_FORMULA})")


def write(path: Path, header: Sequence[str], blocks: Iterable[Results]) -> None:
    """Lines are put together here, since the csv module would scan each long flag again."""
    # Without the byte-order mark, Excel garbles accents.
    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        file.write(",".join(_as_cells(header)) + "\r\n")
        for results in blocks:
            own = list(map(",".join, zip(*map(_as_cells, results.columns), strict=True)))
            flags = results.flags.cells(_as_cells)
            rows = zip(own, *results.figures.tolist(), flags, strict=True)
            lines = list(map(_FIGURES.__mod__, rows))
            blanks = "," * (len(results.figures) + 2)
            messages = _as_cells(list(results.messages.values()))
            for row, message in zip(results.messages, messages, strict=True):
                lines[row] = f"{own[row]}{blanks}error,{message}"
            extras = (column.cells(_as_cells) for column in results.extras)
            file.write("\r\n".join([*map(",".join, zip(lines, *extras, strict=True)), ""]))


def _is_text(cells: Sequence[object]) -> TypeGuard[Sequence[str]]:
    return set(map(type, cells)) <= {str}


def _as_cells(cells: Sequence[object]) -> Sequence[str]:
    column = cells if _is_text(cells) else list(map(_as_text, cells))
    joined = "\0" + "\0".join(column)
    if any(sign in joined for sign in "=@-+\t\r") and _ANY_FORMULA.search(joined):
        column = ["'" + cell if _FORMULA.match(cell) else cell for cell in column]
    if any(sign in joined for sign in '",\r\n'):
        search = _NEEDS_QUOTES.search
        column = ['"' + c.replace('"', '""') + '"' if search(c) else c for c in column]
    return column


def _as_text(cell: object) -> str:
    if isinstance(cell, datetime):
        return str(cell).removesuffix(" 00:00:00")
    return "" if cell is None else f"{cell:.15g}" if type(cell) is float else str(cell)

"""What each cell of a fresh workbook holds, so that a stray edit can be told from our own text.

The present format's layout comes from its skeleton. Each earlier one is kept in ``formats/``,
written by tools/keep_layouts.py.
"""

import gzip
import io
import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import openpyxl
from openpyxl.utils import range_boundaries

from pvvalue_xl.errors import InputError
from pvvalue_xl.workbook.package import Skeleton, as_number

FORMULA, FILLED = "=", ""  # a formula of ours; a cell that we or the user fill in


@dataclass(frozen=True)
class Layout:
    cells: dict[str, dict[tuple[int, int], object]]  # by sheet, then by row and column
    names: frozenset[str]
    inputs: tuple[str, ...]

    def packed(self) -> bytes:
        cells = {
            title: [[*place, value] for place, value in sorted(own.items())]
            for title, own in self.cells.items()
        }
        whole = {"cells": cells, "names": sorted(self.names), "inputs": self.inputs}
        return gzip.compress(json.dumps(whole).encode(), mtime=0)


def file_name(kind: str, version: int) -> str:
    return f"{kind}-{version}.json.gz"


@cache
def of_skeleton(skeleton: Skeleton) -> Layout:
    book = openpyxl.load_workbook(io.BytesIO(skeleton.content), read_only=True)
    cells: dict[str, dict[tuple[int, int], object]] = {
        sheet.title: {
            (cell.row, cell.column): FORMULA if cell.data_type == "f" else as_number(cell.value)
            for row in sheet.iter_rows()
            for cell in row
            if cell.value is not None
        }
        for sheet in book.worksheets
    }
    for title, address in skeleton.places.values():
        if ":" not in address:
            column, row, _, _ = range_boundaries(address)
            cells[title].setdefault((row or 0, column or 0), FILLED)
    return Layout(cells, frozenset(skeleton.places), tuple(skeleton.inputs))


@cache
def earlier(kind: str, version: int) -> Layout:
    path = files("pvvalue_xl.regenerate") / "formats" / file_name(kind, version)
    if not path.is_file():
        raise InputError(
            f"Its format version is {version}, which no release has written. Copy the inputs into "
            "a fresh workbook."
        )
    whole = json.loads(gzip.decompress(path.read_bytes()))
    cells = {
        title: {(row, column): value for row, column, value in own}
        for title, own in whole["cells"].items()
    }
    return Layout(cells, frozenset(whole["names"]), tuple(whole["inputs"]))

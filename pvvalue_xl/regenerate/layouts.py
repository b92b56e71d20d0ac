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
from pvvalue_xl.regenerate.objects import Objects, on_sheet
from pvvalue_xl.workbook.archive import unzipped
from pvvalue_xl.workbook.package import Skeleton, as_number

FILLED = ""  # a cell that we or the user fill in

Cells = dict[tuple[int, int], object]  # by row and column


class Formula(str):
    """As against text that starts with an equals sign."""


@dataclass(frozen=True)
class Layout:
    cells: dict[str, Cells]  # by sheet
    names: frozenset[str]
    inputs: tuple[str, ...]
    objects: dict[str, Objects]  # by sheet

    def packed(self) -> bytes:
        cells = {
            title: [[*place, value] for place, value in sorted(own.items())]
            for title, own in self.cells.items()
        }
        objects = {title: [own.margins, own.charts] for title, own in self.objects.items()}
        whole = {"cells": cells, "names": sorted(self.names), "inputs": self.inputs}
        return gzip.compress(json.dumps(whole | {"objects": objects}).encode(), mtime=0)


def file_name(kind: str, version: int) -> str:
    return f"{kind}-{version}.json.gz"


@cache
def of_skeleton(skeleton: Skeleton) -> Layout:
    book = openpyxl.load_workbook(io.BytesIO(skeleton.content), read_only=True)
    cells: dict[str, Cells] = {
        sheet.title: {
            (cell.row, cell.column): _as_laid_out(as_number(cell.value))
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
    parts = unzipped(skeleton.content)
    objects = {
        title: on_sheet(lambda name: parts.get(name, b""), f"xl/worksheets/sheet{number}.xml")
        for number, title in enumerate(cells, 1)
    }
    return Layout(cells, frozenset(skeleton.places), tuple(skeleton.inputs), objects)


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
        title: {(row, column): _as_laid_out(value) for row, column, value in own}
        for title, own in whole["cells"].items()
    }
    objects = {
        t: Objects(tuple(margins), charts) for t, (margins, charts) in whole["objects"].items()
    }
    return Layout(cells, frozenset(whole["names"]), tuple(whole["inputs"]), objects)


def _as_laid_out(value: object) -> object:
    """None of a template's own text starts with an equals sign."""
    return Formula(value) if isinstance(value, str) and value.startswith("=") else value

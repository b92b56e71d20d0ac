"""The cells of an xlsx file, where an error or an uncalculated formula is never a blank."""

import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property, partial
from itertools import islice, repeat
from pathlib import Path
from typing import BinaryIO

import openpyxl
from openpyxl.utils import range_boundaries
from openpyxl.workbook.defined_name import DefinedName

from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import Level, declare
from pvvalue_xl.inputs.cells import NOT_CALCULATED
from pvvalue_xl.tables import limits
from pvvalue_xl.tables.source import Block, Percent, Source
from pvvalue_xl.untyped import Untyped

FIRST_BLOCK_ROWS, BLOCK_CELLS = 1000, 400_000
MERGED_ROW = declare(
    "merged_row",
    Level.WARNING,
    "The row shares merged cells with the one above. Check that it is another system.",
)

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_LITERAL = re.compile(r'"[^"]*"|\\.')


@contextmanager
def opened(path: Path, most_unzipped_bytes: int = limits.UNZIPPED_BYTES) -> Iterator["Workbook"]:
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of features that it does not keep
        if file.read(4) == b"\xd0\xcf\x11\xe0":
            raise InputError(
                f"{path} has a password, or is in the old .xls format. Save it as an .xlsx "
                "without a password."
            )
        with _unless_damaged(path):
            workbook = Workbook(path, file, most_unzipped_bytes)
        yield workbook


@contextmanager
def _unless_damaged(path: Path) -> Iterator[None]:
    """On a bad file, openpyxl and zipfile raise almost anything."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"{path} is damaged, or is not an .xlsx workbook. Open it in a spreadsheet and save "
            "it again as .xlsx."
        ) from error


class Workbook:
    def __init__(self, path: Path, file: BinaryIO, most_unzipped_bytes: int) -> None:
        self.path, self._file = path, file
        self._archive = zipfile.ZipFile(file)
        sizes = {part.filename: part.file_size for part in self._archive.infolist()}
        limits.check(path, "bytes unzipped", sum(sizes.values()), most_unzipped_bytes)
        whole = sum(size for name, size in sizes.items() if not name.startswith("xl/worksheets/"))
        limits.check(path, "bytes of text and styles", whole, limits.IN_MEMORY_BYTES)
        self.parts = list(sizes)
        self._survey = cache(self._scan)  # it unzips the whole sheet
        self._values = self._load(data_only=True)
        self.sheets: list[str] = self._values.sheetnames

    @cached_property
    def names(self) -> dict[str, tuple[str, str] | None]:
        """The sheet and cells of each defined name; None where it is not a plain range."""

        def place(name: DefinedName) -> tuple[str, str] | None:
            found = re.fullmatch(r"'?(.+?)'?!([$A-Z0-9:]+)", name.attr_text or "")
            return (found[1], found[2].replace("$", "")) if found else None

        return {name: place(target) for name, target in self._values.defined_names.items()}

    def sources(self) -> list[Source]:
        return [
            Source(
                f"sheet {sheet.title!r}",
                partial(self._blocks, sheet.title),
                0,
                sheet.title,
                sheet.sheet_state != "visible",
            )
            for sheet in self._values.worksheets
        ]

    def rows(self, title: str) -> Iterator[tuple[list[object], list[int]]]:
        """Each row's values, and the places in it that hold formulas."""
        with _unless_damaged(self.path):
            sheet = self._values[title]
            if not hasattr(sheet, "iter_rows"):  # a chart
                return
            has_formulas, _ = self._survey(title)
            typed: Untyped = self._formulas[title].iter_rows() if has_formulas else repeat(())
            for count, (cells, as_typed) in enumerate(zip(sheet.iter_rows(), typed, strict=False)):
                limits.check(self.path, "rows", count, limits.SHEET_ROWS)
                values = [None if cell.value is None else _value(cell) for cell in cells]
                formulas = [at for at, cell in enumerate(as_typed) if cell.data_type == "f"]
                for at in formulas:
                    # A formula that gave empty text has no value either, but says that it is text.
                    if values[at] is None and cells[at].data_type not in ("str", "s"):
                        values[at] = NOT_CALCULATED
                while values and values[-1] is None and len(values) - 1 not in formulas:
                    values.pop()
                limits.check(self.path, "columns", len(values), limits.COLUMNS)
                yield values, formulas

    def _blocks(self, title: str) -> Iterator[Block]:
        rows, count = self._unmerged(title), FIRST_BLOCK_ROWS
        while some := list(islice(rows, count)):
            flags = {at: MERGED_ROW for at, (_, is_merged) in enumerate(some) if is_merged}
            count = BLOCK_CELLS // max(10, *(len(row) for row, _ in some))
            yield Block([row for row, _ in some], flags=flags)

    def _unmerged(self, title: str) -> Iterator[tuple[list[object], bool]]:
        """A cell merged down several rows shows its value in each of them."""
        with _unless_damaged(self.path):
            _, merged = self._survey(title)
        open_cells: dict[int, tuple[int, object]] = {}
        for number, (values, _) in enumerate(self.rows(title), 1):
            open_cells = {at: cell for at, cell in open_cells.items() if cell[0] >= number}
            for at, (_, value) in open_cells.items():
                values += [None] * (at + 1 - len(values))
                values[at] = value
            is_merged = any(value is not None for _, value in open_cells.values())
            for at, last in merged.get(number, ()):
                if at < len(values):
                    open_cells[at] = (last, values[at])
            yield values, is_merged

    def _scan(self, title: str) -> tuple[bool, dict[int, list[tuple[int, int]]]]:
        """Whether a sheet has formulas, and its merged cells by first row: column and last row."""
        has_formulas, areas, tail = False, set(), b""
        with self._archive.open(self._values[title]._worksheet_path) as xml:
            while piece := xml.read(2**22):
                piece, tail = tail + piece, piece[-64:]
                has_formulas = has_formulas or bool(_FORMULA.search(piece))
                areas |= set(_MERGED.findall(piece))
        merged: dict[int, list[tuple[int, int]]] = {}
        for area in areas:
            left, top, _, bottom = (edge or 0 for edge in range_boundaries(area.decode()))
            merged.setdefault(top, []).append((left - 1, bottom))
        return has_formulas, merged

    @cached_property
    def _formulas(self) -> Untyped:
        return self._load(data_only=False)

    def _load(self, *, data_only: bool) -> Untyped:
        workbook: Untyped = openpyxl.load_workbook(
            self._file, True, data_only=data_only, keep_links=False
        )
        for sheet in workbook.worksheets:
            sheet.reset_dimensions()  # some programs record a size that is too small
        return workbook


def _value(cell: Untyped) -> object:
    value = cell.value
    if type(value) not in (int, float) or (shown := cell.number_format) == "General":
        return value
    is_padded = isinstance(value, int) and len(shown) > 1 and set(shown) == {"0"}
    if "%" in _LITERAL.sub("", shown):
        return Percent(value)
    return f"{value:0{len(shown)}d}" if is_padded else value

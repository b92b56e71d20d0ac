"""The cells of an xlsx file, where an error or an uncalculated formula is never a blank."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import time
from functools import cache, cached_property, partial
from itertools import repeat
from pathlib import Path
from typing import BinaryIO

import openpyxl
from openpyxl.reader.strings import read_string_table
from openpyxl.utils import range_boundaries
from openpyxl.workbook.defined_name import DefinedName

from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.cells import NOT_CALCULATED
from pvvalue_xl.tables import file_kinds, limits, sheets
from pvvalue_xl.tables.number_formats import as_shown
from pvvalue_xl.tables.source import Block, Source
from pvvalue_xl.untyped import Untyped

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)["']""")
_ROW = re.compile(rb"<(?:\w+:)?row\b([^>]*)>")
_ROW_NUMBER = re.compile(rb"""\br=["'](\d+)""")
_HIDDEN = re.compile(rb"""\b(?:hidden=["'](?:1|true)|ht=["']0(?:\.0*)?)["']""")
# A program that cannot calculate stores 0 for each formula, and asks its reader to calculate.
_TO_BE_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](1|true)|calcOnSave=["'](0|false)""")
_WORKBOOK = "xl/workbook.xml"
_STRICT = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


@dataclass
class _Survey:
    has_formulas: bool = False
    merged: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)


@contextmanager
def opened(path: Path, most_unzipped_bytes: int = limits.UNZIPPED_BYTES) -> Iterator["Workbook"]:
    with path.open("rb") as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of features that it does not keep
        if file.read(4) == file_kinds.OLE:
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
        if _STRICT in self.part(_WORKBOOK):
            raise InputError(
                f"{path} is a Strict Open XML spreadsheet, which cannot be read. Save it again, "
                "choosing the type Excel Workbook (.xlsx)."
            )
        self._survey = cache(self._scan)  # it unzips the whole sheet
        self._values = self._load(data_only=True)
        self._restore_escaped_underscores()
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

    def part(self, name: str) -> bytes:
        """Empty if there is none. It is read whole, so it is not for a large table's sheet."""
        with _unless_damaged(self.path):
            return self._archive.read(name) if name in self.parts else b""

    def part_name(self, title: str) -> str:
        """Empty for a sheet that is only a chart."""
        return getattr(self._values[title], "_worksheet_path", "")

    def rows(self, title: str) -> Iterator[tuple[list[object], dict[int, str]]]:
        """Each row's values, and its formulas by their places in it."""
        with _unless_damaged(self.path):
            sheet = self._values[title]
            if not hasattr(sheet, "iter_rows"):  # a chart
                return
            has_formulas = self._survey(title).has_formulas
            typed: Untyped = self._formulas[title].iter_rows() if has_formulas else repeat(())
            for count, (cells, as_typed) in enumerate(zip(sheet.iter_rows(), typed, strict=False)):
                limits.check(self.path, "rows", count, limits.SHEET_ROWS)
                values = [None if cell.value is None else _value(cell) for cell in cells]
                formulas = {
                    at: str(getattr(cell.value, "text", cell.value))
                    for at, cell in enumerate(as_typed)
                    if cell.data_type == "f"
                }
                for at in formulas:
                    if not self._has_result(cells[at]):
                        values[at] = NOT_CALCULATED
                while values and values[-1] is None and len(values) - 1 not in formulas:
                    values.pop()
                limits.check(self.path, "columns", len(values), limits.COLUMNS)
                yield values, formulas

    def _has_result(self, cell: Untyped) -> bool:
        if self._awaits_calculation:
            return bool(cell.value) and cell.value != time()  # a 0 in a date's format is midnight
        # A formula that gave empty text has no value either, but says that it is text.
        return cell.value is not None or cell.data_type in ("str", "s")

    @cached_property
    def _awaits_calculation(self) -> bool:
        """Our own workbooks ask for that too, but hold true results."""
        is_asked = _TO_BE_CALCULATED.search(self.part(_WORKBOOK))
        return bool(is_asked) and "workbook_kind" not in self.names

    def _blocks(self, title: str) -> Iterator[Block]:
        with _unless_damaged(self.path):
            survey = self._survey(title)
        rows = (values for values, _ in self.rows(title))
        yield from sheets.blocks(rows, survey.merged, survey.hidden_rows)

    def _scan(self, title: str) -> _Survey:
        """What openpyxl does not tell, short of holding the whole sheet in memory."""
        survey, row, rest = _Survey(), 0, b""
        with self._archive.open(self.part_name(title)) as xml:
            while piece := xml.read(2**22):
                piece, end, rest = (rest + piece).rpartition(b">")
                piece += end
                limits.check(self.path, "bytes in one cell", len(rest), limits.LINE_BYTES)
                survey.has_formulas = survey.has_formulas or bool(_FORMULA.search(piece))
                for area in _MERGED.findall(piece):
                    left, top, _, bottom = (edge or 0 for edge in range_boundaries(area.decode()))
                    survey.merged.setdefault(top, []).append((left - 1, bottom))
                for attributes in _ROW.findall(piece):
                    number = _ROW_NUMBER.search(attributes)
                    row = int(number[1]) if number else row + 1
                    if _HIDDEN.search(attributes):
                        survey.hidden_rows.add(row)
        return survey

    def _restore_escaped_underscores(self) -> None:
        """openpyxl drops the mark by which typed text such as _x000D_ is told from an escape."""
        if b"_x005F_" in (xml := self.part("xl/sharedStrings.xml")):
            kept = read_string_table(io.BytesIO(xml.replace(b"_x005F_", b"_x005f_")))
            for sheet in self._values.worksheets:
                sheet._shared_strings = kept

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
    if type(value) is str and "_x" in value:
        return _ESCAPED.sub(_character, value)
    if type(value) not in (int, float) or (shown := cell.number_format) == "General":
        return value
    return as_shown(value, shown)


def _character(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return escape[0] if 0xD800 <= code <= 0xDFFF else chr(code)  # half of a pair is no character

"""Filling a laid-out workbook with values, and caching the result of every formula.

openpyxl lays a workbook out once. Values then go straight into its XML, which is many times
faster than loading and saving it again, and where a user's text can never become a formula.
"""

import html
import io
import json
import lzma
import math
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import ClassVar, Self

from openpyxl.utils import coordinate_to_tuple, get_column_letter

from pvvalue_xl.core.dates import EXCEL_EPOCH, to_serial
from pvvalue_xl.workbook.archive import unzipped, zipped
from pvvalue_xl.workbook.calculation import FORMULA_CELL, Calculation, Place, Table, Value
from pvvalue_xl.workbook.chart_points import with_chart_points

_NOT_ALLOWED_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufdd0\ufffe\uffff]")
# Excel reads _x0041_ as the letter A, unless its underscore is escaped in turn.
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_LINE_END = re.compile("\r\n?")
_PROPERTIES = "docProps/core.xml"
_TIMESTAMP = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")
_EMPTY_CELL = re.compile(r'(<c r="([A-Z]+\d+)"((?: s="\d+")?)(?: t="n")? ?(?:/>|></c>))')
# An engine that has held more rows than this is let go, to free their memory.
_MOST_ROWS_KEPT = 5000

Values = Mapping[str, object]
Rows = Mapping[str, Sequence[Sequence[object]]]


@dataclass(frozen=True)
class Calculated:
    """An array formula that only the add-in can calculate, with the value of its first cell."""

    ERROR: ClassVar[str] = "#VALUE!"

    formula: str
    area: str
    cached: object


class Skeleton:
    """A workbook with all its formulas and formats, and no inputs, table rows or results."""

    def __init__(
        self,
        content: bytes,
        sheets: Sequence[str],
        places: Mapping[str, tuple[str, str]],
        inputs: Sequence[str],
    ) -> None:
        self.content, self._parts = content, unzipped(content)
        # Without the time of writing, the same inputs give the same file on any day.
        self._parts[_PROPERTIES] = _TIMESTAMP.sub(b"", self._parts[_PROPERTIES])
        self._part_of = {title: f"xl/worksheets/sheet{n}.xml" for n, title in enumerate(sheets, 1)}
        self.places, self.inputs = places, inputs
        self._sheet = cache(lambda title: _Sheet(self._parts[self._part_of[title]].decode()))
        self._calculation: Calculation | None = None

    def packed(self) -> bytes:
        names = json.dumps([list(self._part_of), self.places, self.inputs]).encode()
        return lzma.compress(names + b"\n" + zipped(self._parts, compress=False))

    @classmethod
    def unpacked(cls, packed: bytes) -> Self:
        names, _, content = lzma.decompress(packed).partition(b"\n")
        sheets, places, inputs = json.loads(names)
        return cls(content, sheets, {name: tuple(at) for name, at in places.items()}, inputs)

    def fill(self, values: Values, rows: Rows, *, calculate: bool = True) -> bytes:
        """``values`` go into named empty cells, and ``rows`` below the last row of a sheet.

        Without cached results, Protected View, previews and lenders' portals show empty cells.
        """
        cells = self._by_sheet(values)
        results = self._calculate(cells, rows) if calculate else {}
        parts = self._parts | {
            self._part_of[title]: self._sheet(title).filled(
                cells[title], rows.get(title, ()), results.get(title, ())
            )
            for title in {*cells, *rows, *results}
        }
        return zipped(with_chart_points(parts) if calculate else parts)

    def read(self, content: bytes, names: Iterable[str]) -> dict[str, float | str]:
        """Named results of a workbook that `fill` made: a float, or text."""
        results = {}
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            xml_of = cache(lambda title: archive.read(self._part_of[title]).decode())
            for name in names:
                title, address = self.places[name]
                cell = rf'<c r="{address.replace("$", "")}"([^>]*)>(.*?)</c>'
                found = re.search(cell, xml_of(title), re.DOTALL)
                assert found is not None
                text = html.unescape("".join(re.findall("<v[^>]*>(.*?)</v>", found[2], re.DOTALL)))
                results[name] = text if 't="str"' in found[1] or not text else float(text)
        return results

    def _by_sheet(self, values: Values) -> dict[str, dict[str, object]]:
        cells: dict[str, dict[str, object]] = defaultdict(dict)
        for name, value in values.items():
            title, address = self.places[name]
            if (address := address.replace("$", "")) not in self._sheet(title).empty:
                raise ValueError(f"these cells are not empty inputs: {name}")
            cells[title][address] = value
        return cells

    def _calculate(self, cells: Mapping[str, Values], rows: Rows) -> dict[str, list[Value]]:
        placed: dict[Place, Value] = {
            (title, *coordinate_to_tuple(address)): _as_read(value)
            for title, own in cells.items()
            for address, value in own.items()
        }
        tables: dict[Place, Table] = {}
        for title, own_rows in rows.items():
            sheet = self._sheet(title)
            width = len(sheet.columns)
            tables[title, sheet.last_row + 1, 1] = [
                list(map(_as_read, row[:width])) for row in own_rows
            ]
        # It is put back only after a success, so that a half-set engine is never used again.
        calculation, self._calculation = self._calculation, None
        calculation = calculation or self._loaded(cells, placed)
        results = calculation.results(placed, tables)
        if sum(map(len, rows.values())) <= _MOST_ROWS_KEPT:
            self._calculation = calculation
        return results

    def _loaded(self, cells: Mapping[str, Values], placed: Mapping[Place, Value]) -> Calculation:
        """With the first numbers already in it, as setting each in a large workbook is slow."""
        numbers = {place: value for place, value in placed.items() if type(value) is float}
        parts = dict(self._parts)
        for title, own in cells.items():
            each = {at: x for at, x in own.items() if (title, *coordinate_to_tuple(at)) in numbers}
            parts[self._part_of[title]] = self._sheet(title).filled(each, (), ())
        return Calculation(parts, self._part_of, self.places, numbers)


class _Sheet:
    """A sheet's XML, cut once at each cell that can take a value or a result."""

    def __init__(self, xml: str) -> None:
        self.last_row = int(re.findall(r'<row r="(\d+)"', xml)[-1]) if "<row " in xml else 0
        self.columns = [
            (get_column_letter(int(_attribute(tag, "min"))), f' s="{_attribute(tag, "style")}"')
            for tag in re.findall(r"<col [^>]*>", xml)
        ]
        self.empty: dict[str, tuple[int, str]] = {}  # by address: its piece, and its style
        self._pieces: list[str] = []
        self._slots: list[tuple[int, str, str]] = []  # a piece, its opening, and its formula
        first, *rest = FORMULA_CELL.split(xml)
        self._cut(first)
        for at in range(0, len(rest), 4):
            address, style, formula, after = rest[at : at + 4]
            opening = f'<c r="{address}"{style}'
            self._slots.append((len(self._pieces), opening, formula))
            self._pieces.append(f"{opening}>{formula}<v /></c>")
            self._cut(after)

    def _cut(self, xml: str) -> None:
        first, *rest = _EMPTY_CELL.split(xml)
        self._pieces.append(first)
        for at in range(0, len(rest), 4):
            whole, address, style, after = rest[at : at + 4]
            self.empty[address] = len(self._pieces), style
            self._pieces += whole, after

    def filled(
        self, cells: Values, rows: Sequence[Sequence[object]], results: Sequence[Value]
    ) -> bytes:
        pieces = self._pieces.copy()
        for address, value in cells.items():
            at, style = self.empty[address]
            pieces[at] = cell_xml(address, value, style)
        for (at, opening, formula), result in zip(self._slots, results, strict=False):
            if isinstance(result, str):
                text = result and text_xml(result)
                pieces[at] = f'{opening} t="str">{formula}<v>{text}</v></c>'
            elif isinstance(result, bool):
                pieces[at] = f'{opening} t="b">{formula}<v>{result:d}</v></c>'
            else:
                number = repr(result or 0).removesuffix(".0")
                pieces[at] = f"{opening}>{formula}<v>{number}</v></c>"
        xml = "".join(pieces)
        return (self._with_rows(xml, rows) if rows else xml).encode()

    def _with_rows(self, xml: str, rows: Sequence[Sequence[object]]) -> str:
        added = "".join(
            f'<row r="{number}">'
            + "".join(
                cell_xml(f"{letter}{number}", value, style)
                for (letter, style), value in zip(self.columns, row, strict=False)
            )
            + "</row>"
            for number, row in enumerate(rows, self.last_row + 1)
        )
        last = self.last_row + len(rows)
        xml = re.sub(r'(<dimension ref="A1:[A-Z]+)\d+', rf"\g<1>{last}", xml, count=1)
        return xml.replace("</sheetData>", added + "</sheetData>")


def as_number(value: object) -> object:
    """Dates and times as the numbers that their cells hold; anything else as it is."""
    if isinstance(value, datetime):
        return (value - datetime.combine(EXCEL_EPOCH, time())) / timedelta(days=1)
    if isinstance(value, time):
        return as_number(datetime.combine(EXCEL_EPOCH, value))
    if isinstance(value, timedelta):
        return value / timedelta(days=1)
    if isinstance(value, date):
        return to_serial(value)
    return float(value) if isinstance(value, float) else value


def text_xml(text: str) -> str:
    if "_x" in text:
        text = _LIKE_AN_ESCAPE.sub("_x005F_", text)
    if not text.isprintable():
        text = _NOT_ALLOWED_IN_XML.sub(" ", text)
    return html.escape(text, quote=False)


def cell_xml(address: str, value: object, style: str = "") -> str:
    if value is None or value == "":
        return f'<c r="{address}"{style}/>' if style else ""
    if isinstance(value, str):
        text = f'<t xml:space="preserve">{text_xml(value)}</t>'
        return f'<c r="{address}"{style} t="inlineStr"><is>{text}</is></c>'
    if isinstance(value, Calculated):
        is_text = isinstance(value.cached, str)
        kind = "e" if value.cached == value.ERROR else "str" if is_text else "n"
        formula = f'<f t="array" ref="{value.area}">{text_xml(value.formula)}</f>'
        return (
            f'<c r="{address}"{style} t="{kind}">{formula}<v>{text_xml(str(value.cached))}</v></c>'
        )
    if isinstance(value, bool):
        return f'<c r="{address}"{style} t="b"><v>{value:d}</v></c>'
    if isinstance(value, float) and not math.isfinite(value):
        return cell_xml(address, str(value), style)
    return f'<c r="{address}"{style}><v>{value!r}</v></c>'


def _as_read(value: object) -> Value:
    """What a spreadsheet finds in the cell that `cell_xml` writes."""
    if isinstance(value, str):
        if value.isprintable():
            return value or None
        return _LINE_END.sub("\n", _NOT_ALLOWED_IN_XML.sub(" ", value))
    if value is None or isinstance(value, bool):
        return value
    if not isinstance(value, int | float):
        raise TypeError(f"a cell cannot hold {value!r}")
    return float(value) if math.isfinite(value) else str(value)


def _attribute(tag: str, name: str) -> str:
    return tag.partition(f' {name}="')[2].partition('"')[0] or "0"

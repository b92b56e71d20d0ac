"""Filling a laid-out workbook with values, and caching the result of every formula.

openpyxl lays a workbook out once. Values then go straight into its XML, which is many times
faster than loading and saving it again, and where a user's text can never become a formula.
"""

import html
import io
import math
import re
import shutil
import tempfile
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import ClassVar
from xml.sax.saxutils import escape

import formualizer
from openpyxl.utils import get_column_letter

from pvvalue_xl.core.dates import EXCEL_EPOCH, to_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.workbook.chart_points import with_chart_points

_NOT_ALLOWED_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufdd0\ufffe\uffff]")
# Excel reads _x0041_ as the letter A, unless its underscore is escaped in turn.
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_UNDERSCORE, _STAND_IN = b"_x005F_", "\ufdd0".encode()
_PROPERTIES = "docProps/core.xml"
_TIMESTAMP = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")
_EMPTY_CELL = re.compile(r'<c r="([A-Z]+\d+)"( s="\d+")?(?: t="n")? ?(?:/>|></c>)')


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

    def fill(
        self,
        values: Mapping[str, object],
        rows: Mapping[str, Sequence[Sequence[object]]],
        *,
        calculate: bool = True,
    ) -> bytes:
        """``values`` go into named empty cells, and ``rows`` below the last row of a sheet."""
        by_sheet: dict[str, dict[str, object]] = defaultdict(dict)
        for name, value in values.items():
            sheet, address = self.places[name]
            by_sheet[sheet][address.replace("$", "")] = value
        parts = dict(self._parts)
        for sheet in by_sheet.keys() | rows.keys():
            xml = _set_cells(parts[self._part_of[sheet]].decode(), by_sheet[sheet])
            parts[self._part_of[sheet]] = _append_rows(xml, rows.get(sheet, ())).encode()
        return zipped(with_cached_values(parts)) if calculate else zipped(parts)

    def read(self, content: bytes, names: Iterable[str]) -> dict[str, float | str]:
        """Named results of a workbook that `fill` made: a float, or text."""
        parts, results = unzipped(content), {}
        for name in names:
            sheet, address = self.places[name]
            cell = rf'<c r="{address.replace("$", "")}"([^>]*)>(.*?)</c>'
            found = re.search(cell, parts[self._part_of[sheet]].decode(), re.DOTALL)
            assert found is not None
            text = html.unescape("".join(re.findall("<v[^>]*>(.*?)</v>", found[2], re.DOTALL)))
            results[name] = text if 't="str"' in found[1] or not text else float(text)
        return results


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


def with_rows_streamed(path: Path, rows: Iterable[str], finished: Callable[[], bytes]) -> None:
    """Write a workbook whose first sheet ends in more rows of XML than memory should hold.

    The rest of the workbook is asked for afterwards, since it may sum those rows up.
    """
    with tempfile.TemporaryFile() as spool:
        for piece in rows:
            spool.write(piece.encode())
        parts = unzipped(finished())
        head, end, tail = parts.pop("xl/worksheets/sheet1.xml").partition(b"</sheetData>")
        if area := re.search(rb'<autoFilter ref="(.*?)"', tail):
            head = re.sub(rb'(?<=<dimension ref=")[^"]*', area[1], head)
        # Excel may offer to repair a ZIP64 header, so there is one only where it must be.
        is_large = len(head + end + tail) + spool.tell() > zipfile.ZIP64_LIMIT
        spool.seek(0)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
            with archive.open("xl/worksheets/sheet1.xml", "w", force_zip64=is_large) as sheet:
                sheet.write(head)
                shutil.copyfileobj(spool, sheet)
                sheet.write(end + tail)


def zipped(parts: Mapping[str, bytes], compression: int = zipfile.ZIP_DEFLATED) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, compression)
    return content.getvalue()


def unzipped(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_cached_values(parts: dict[str, bytes]) -> dict[str, bytes]:
    """Without them, Protected View, previews and lenders' portals show empty cells."""
    # formualizer refuses a result that holds an escape, so a character stands in for it meanwhile.
    disguised = {name: part.replace(_UNDERSCORE, _STAND_IN) for name, part in parts.items()}
    result = formualizer.recalculate_xlsx_bytes(zipped(disguised, zipfile.ZIP_STORED))
    if errors := result["summary"].get("error_summary"):
        raise InputError(
            f"Some formulas failed ({', '.join(errors)}), so no workbook was written. Copy the "
            "inputs into a fresh one."
        )
    cached = unzipped(result["bytes"]).items()
    return with_chart_points({name: part.replace(_STAND_IN, _UNDERSCORE) for name, part in cached})


def cell_xml(address: str, value: object, style: str = "") -> str:
    if value is None or value == "":
        return f'<c r="{address}"{style}/>' if style else ""
    if isinstance(value, Calculated):
        is_text = isinstance(value.cached, str)
        kind = "e" if value.cached == value.ERROR else "str" if is_text else "n"
        formula = f'<f t="array" ref="{value.area}">{escape(value.formula)}</f>'
        return f'<c r="{address}"{style} t="{kind}">{formula}<v>{escape(str(value.cached))}</v></c>'
    if isinstance(value, bool):
        return f'<c r="{address}"{style} t="b"><v>{value:d}</v></c>'
    if isinstance(value, float) and not math.isfinite(value):
        value = str(value)
    if isinstance(value, str):
        text = escape(_LIKE_AN_ESCAPE.sub("_x005F_", _NOT_ALLOWED_IN_XML.sub(" ", value)))
        return (
            f'<c r="{address}"{style} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
        )
    return f'<c r="{address}"{style}><v>{value!r}</v></c>'


def _set_cells(xml: str, values: dict[str, object]) -> str:
    def replace(cell: re.Match[str]) -> str:
        if cell[1] not in values:
            return cell[0]
        return cell_xml(cell[1], values.pop(cell[1]), cell[2] or "")

    xml = _EMPTY_CELL.sub(replace, xml) if values else xml
    if values:
        raise ValueError(f"these cells are not empty inputs: {list(values)}")
    return xml


def _append_rows(xml: str, rows: Sequence[Sequence[object]]) -> str:
    if not rows:
        return xml
    last = int(re.findall(r'<row r="(\d+)"', xml)[-1])
    columns = [
        (get_column_letter(int(_attribute(tag, "min"))), f' s="{_attribute(tag, "style")}"')
        for tag in re.findall(r"<col [^>]*>", xml)
    ]
    added = "".join(
        f'<row r="{number}">'
        + "".join(
            cell_xml(f"{letter}{number}", value, style)
            for (letter, style), value in zip(columns, row, strict=False)
        )
        + "</row>"
        for number, row in enumerate(rows, last + 1)
    )
    xml = re.sub(r'(<dimension ref="A1:[A-Z]+)\d+', rf"\g<1>{last + len(rows)}", xml, count=1)
    return xml.replace("</sheetData>", added + "</sheetData>")


def _attribute(tag: str, name: str) -> str:
    return tag.partition(f' {name}="')[2].partition('"')[0] or "0"

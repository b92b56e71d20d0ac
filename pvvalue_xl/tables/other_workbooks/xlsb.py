"""Errors, number formats and hidden rows in an xlsb file, by Microsoft's [MS-XLSB]."""

import zipfile
from collections.abc import Iterator
from pathlib import Path
from struct import unpack_from
from xml.etree import ElementTree

from pvvalue_xl.tables.other_workbooks.marks import Formats, Marks

_ROW, _MERGED, _SHEET, _FORMAT, _STYLE, _CELL_STYLES, _END_CELL_STYLES = (
    0,
    176,
    156,
    44,
    47,
    617,
    618,
)
_FILLED_CELLS, _ERROR_CELLS = range(2, 12), (3, 11)
# Cells that leave out their column. Excel does not write them, and calamine would pass over them.
_SHORT_CELLS = range(13, 19)


def scan(path: Path) -> dict[str, Marks]:
    with zipfile.ZipFile(path) as archive:
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.bin.rels"))
        parts = {link.get("Id"): link.get("Target", "").removeprefix("/xl/") for link in links}
        has_styles = "xl/styles.bin" in archive.namelist()
        formats = _formats(archive.read("xl/styles.bin") if has_styles else b"")
        marked = {}
        for kind, data in _records(archive.read("xl/workbook.bin")):
            if kind == _SHEET:
                link, end = _text(data, 8)
                marked[_text(data, end)[0]] = _sheet(archive.read(f"xl/{parts[link]}"), formats)
        return marked


def _formats(styles: bytes) -> Formats:
    formats, are_of_cells = Formats(), False
    for kind, data in _records(styles):
        if kind in (_CELL_STYLES, _END_CELL_STYLES):
            are_of_cells = kind == _CELL_STYLES
        elif kind == _FORMAT:
            formats.codes[unpack_from("<H", data)[0]] = _text(data, 2)[0]
        elif kind == _STYLE and are_of_cells:
            formats.of_styles.append(unpack_from("<H", data, 2)[0])
    return formats


def _sheet(part: bytes, formats: Formats) -> Marks:
    marks, row = Marks(), 0
    for kind, data in _records(part):
        if kind == _ROW:
            row = unpack_from("<I", data)[0]
            if data[11] & 0x10:
                marks.hidden_rows.add(row + 1)
        elif kind in _FILLED_CELLS:
            column, style = unpack_from("<II", data)
            marks.filled(row, column, formats.shown(style & 0xFFFFFF))
            if kind in _ERROR_CELLS:
                marks.error(row, column, data[8])
        elif kind == _MERGED:
            marks.merge(*unpack_from("<3I", data))
        elif kind in _SHORT_CELLS:
            raise ValueError("a cell has no column")
    return marks


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _seven_bits_a_byte(part, at)
        length, at = _seven_bits_a_byte(part, at)
        yield kind, part[at : at + length]
        at += length


def _seven_bits_a_byte(part: bytes, at: int) -> tuple[int, int]:
    number = 0
    for count in range(4):
        number |= (part[at + count] & 0x7F) << 7 * count
        if part[at + count] < 0x80:
            break
    return number, at + count + 1


def _text(data: bytes, at: int) -> tuple[str, int]:
    """The text that starts here, and where it ends."""
    end = at + 4 + 2 * unpack_from("<I", data, at)[0]
    return data[at + 4 : end].decode("utf-16-le"), end

"""The messages between LibreOffice Basic and the worker, in the format of UNO's data streams.

A call is a name, a count, and that many tables. A reply is its length and one table. A table is
its rows, its columns, and each cell as a tag and a value. Numbers cross exactly, as eight bytes.
A reply of no rows asks for the open documents' formulas, which come as texts up to an empty one.
"""

import struct
from io import BufferedIOBase
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from pvvalue_xl.functions.ranges import CellError

Table = list[list[float | str | None]]

BLANK, TEXT, NUMBER = range(3)
# Calc holds an error as a NaN that carries its code, and 519 is #VALUE!.
VALUE_ERROR = struct.pack(">Q", 0x7FF8_0000_0000_0000 | 519)
ASK_FOR_FORMULAS = struct.pack(">iii", 8, 0, 0)
_LONG_TEXT = 0xFFFF


def path_of(file_url: str) -> Path:
    """Paths cross as URLs, which have no spaces, quotation marks or accents to go wrong."""
    parts = urlsplit(file_url)
    return Path(url2pathname(f"//{parts.netloc}{parts.path}" if parts.netloc else parts.path))


def read_call(stream: BufferedIOBase) -> tuple[str, list[Table]]:
    return read_text(stream), [_read_table(stream) for _ in range(_read(stream, ">i"))]


def read_formulas(stream: BufferedIOBase) -> list[str]:
    return list(iter(lambda: read_text(stream), ""))


def read_text(stream: BufferedIOBase) -> str:
    length = _read(stream, ">H")
    encoded = stream.read(_read(stream, ">i") if length == _LONG_TEXT else length)
    # Java's UTF-8: each half of a surrogate pair is encoded on its own, and so is a zero.
    halves = encoded.replace(b"\xc0\x80", b"\0").decode("utf-8", "surrogatepass")
    return halves.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def reply(rows: list[list[object]]) -> bytes:
    cells = b"".join(_cell(cell) for row in rows for cell in row)
    return struct.pack(">iii", 8 + len(cells), len(rows), len(rows[0])) + cells


def _read(stream: BufferedIOBase, layout: str) -> int:
    return int(struct.unpack(layout, _take(stream, struct.calcsize(layout)))[0])


def _read_double(stream: BufferedIOBase) -> float:
    return float(struct.unpack(">d", _take(stream, 8))[0])


def _take(stream: BufferedIOBase, size: int) -> bytes:
    if len(raw := stream.read(size)) < size:
        raise EOFError
    return raw


def _read_table(stream: BufferedIOBase) -> Table:
    def cell() -> float | str | None:
        tag = _read(stream, "b")
        return None if tag == BLANK else read_text(stream) if tag == TEXT else _read_double(stream)

    rows, columns = _read(stream, ">i"), _read(stream, ">i")
    return [[cell() for _ in range(columns)] for _ in range(rows)]


def _cell(value: object) -> bytes:
    if isinstance(value, CellError):
        return bytes([NUMBER]) + VALUE_ERROR
    if not isinstance(value, str):
        return struct.pack(">bd", NUMBER, value)
    units = memoryview(value.encode("utf-16-le", "replace")).cast("H")
    encoded = "".join(map(chr, units)).encode("utf-8", "surrogatepass")
    return struct.pack(">bHi", TEXT, _LONG_TEXT, len(encoded)) + encoded

"""A workbook whose first sheet ends in more rows than memory should hold."""

import re
import tempfile
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial, reduce
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from pvvalue_xl.workbook.archive import Deflated, assembled, unzipped

_SHEET = "xl/worksheets/sheet1.xml"
_THREADS, _MOST_WAITING = 2, 24
_CRC_POLYNOMIAL = 0xEDB88320


class _Stretch(NamedTuple):
    """Some of a part's bytes."""

    checksum: int
    size: int
    packed_size: int


def with_rows_streamed(path: Path, rows: Iterable[bytes], finished: Callable[[], bytes]) -> None:
    """``rows`` are XML. The rest of the workbook is asked for afterwards, as it may sum them up."""
    with tempfile.TemporaryFile(dir=path.parent) as spool:
        stretches = []
        for stretch, packed in _deflated_meanwhile(rows):
            stretches.append(stretch)
            spool.write(packed)
        spool.seek(0)
        parts = unzipped(finished())
        head, end, tail = parts.pop(_SHEET).partition(b"</sheetData>")
        if area := re.search(rb'<autoFilter ref="(.*?)"', tail):
            head = re.sub(rb'(?<=<dimension ref=")[^"]*', area[1], head)
        (first, opening), (last, closing) = _deflated(head), _deflated(end + tail, zlib.Z_FINISH)
        pieces = chain([opening], iter(partial(spool.read, 2**20), b""), [closing])
        sheet = Deflated(*reduce(_joined, [first, *stretches, last]), pieces)
        with path.open("wb") as file:
            others = {name: Deflated.of(part) for name, part in parts.items()}
            file.writelines(assembled(others | {_SHEET: sheet}))


def _deflated_meanwhile(pieces: Iterable[bytes]) -> Iterator[tuple[_Stretch, bytes]]:
    """zlib lets other threads run, so the next rows are read and valued while it works."""
    waiting: deque[Future[tuple[_Stretch, bytes]]] = deque()
    with ThreadPoolExecutor(_THREADS) as pool:
        for piece in pieces:
            waiting.append(pool.submit(_deflated, piece))
            if len(waiting) > _MOST_WAITING:
                yield waiting.popleft().result()
        yield from (each.result() for each in waiting)


def _deflated(piece: bytes, ending: int = zlib.Z_SYNC_FLUSH) -> tuple[_Stretch, bytes]:
    """Pieces that are flushed to a whole byte can follow one another in one stream."""
    packer = zlib.compressobj(1, wbits=-zlib.MAX_WBITS)
    packed = packer.compress(piece) + packer.flush(ending)
    return _Stretch(zlib.crc32(piece), len(piece), len(packed)), packed


def _joined(first: _Stretch, second: _Stretch) -> _Stretch:
    """As zlib's crc32_combine: the first checksum is multiplied by x^8 for each later byte."""
    checksum, power = first.checksum, 1 << 23
    for bit in range(second.size.bit_length()):
        if second.size >> bit & 1:
            checksum = _times(checksum, power)
        power = _times(power, power)
    return _Stretch(
        checksum ^ second.checksum, first.size + second.size, first.packed_size + second.packed_size
    )


def _times(one: int, other: int) -> int:
    """The product of two polynomials modulo that of CRC-32. The highest bit stands for x^0."""
    product = 0
    for bit in reversed(range(32)):
        if one >> bit & 1:
            product ^= other
        other = other >> 1 ^ _CRC_POLYNOMIAL * (other & 1)
    return product

"""The zip archive that holds a workbook's parts."""

import io
import struct
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

_FIRST_DAY = 0x21  # 1980-01-01, so that the same parts give the same file on any day
# Levels of compression. Filled workbooks are many, but a template's tables must fit an email.
_QUICK, _SMALL, _LARGE_BYTES = 2, 6, 500_000


class Deflated(NamedTuple):
    """A part that is already compressed, which zipfile cannot be handed."""

    checksum: int
    size: int
    packed_size: int
    pieces: Iterable[bytes]

    @classmethod
    def of(cls, part: bytes) -> "Deflated":
        packed = zlib.compress(
            part, _QUICK if len(part) < _LARGE_BYTES else _SMALL, wbits=-zlib.MAX_WBITS
        )
        return cls(zlib.crc32(part), len(part), len(packed), [packed])


def zipped(parts: Mapping[str, bytes], *, compress: bool = True) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(name), part, method)
    return content.getvalue()


def unzipped(content: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def assembled(parts: Mapping[str, Deflated]) -> Iterator[bytes]:
    """The archive's bytes, a piece at a time."""
    directory, offset = b"", 0
    for name, part in parts.items():
        path, sizes, version, extra = name.encode("ascii"), (part.packed_size, part.size), 20, b""
        # Excel may offer to repair a ZIP64 header, so there is one only where it must be.
        if part.size > zipfile.ZIP64_LIMIT:
            extra = struct.pack("<2H2Q", 1, 16, part.size, part.packed_size)
            sizes, version = (0xFFFFFFFF, 0xFFFFFFFF), 45
        header = struct.pack("<5H", version, 0, zipfile.ZIP_DEFLATED, 0, _FIRST_DAY)
        header += struct.pack("<3L2H", part.checksum, *sizes, len(path), len(extra))
        directory += struct.pack("<4sH26s10xL", b"PK\x01\x02", version, header, offset)
        directory += path + extra
        opening = b"PK\x03\x04" + header + path + extra
        offset += len(opening) + part.packed_size
        yield opening
        yield from part.pieces
    yield directory
    yield struct.pack("<4s4x2H2L2x", b"PK\x05\x06", len(parts), len(parts), len(directory), offset)


class Zipper:
    """Zips one workbook after another, and compresses only the parts that differ from the last."""

    def __init__(self) -> None:
        self._last: dict[str, tuple[bytes, Deflated]] = {}

    def zipped(self, parts: Mapping[str, bytes]) -> bytes:
        deflated = {}
        for name, part in parts.items():
            last = self._last.get(name)
            if last is None or last[0] != part:
                last = self._last[name] = part, Deflated.of(part)
            deflated[name] = last[1]
        return b"".join(assembled(deflated))

"""The zip archive that holds a workbook's parts."""

import io
import struct
import zipfile
import zlib
from collections.abc import Mapping

_FIRST_DAY = 0x21  # 1980-01-01, so that the same parts give the same file on any day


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


class Zipper:
    """Zips one workbook after another, and compresses only the parts that differ from the last.

    zipfile cannot be handed a part that is already compressed, so the headers are written here.
    """

    def __init__(self) -> None:
        self._last: dict[str, tuple[bytes, int, bytes]] = {}

    def zipped(self, parts: Mapping[str, bytes]) -> bytes:
        body, directory = bytearray(), bytearray()
        for name, part in parts.items():
            last = self._last.get(name)
            if last is None or last[0] != part:
                last = self._last[name] = part, zlib.crc32(part), zlib.compress(part, wbits=-15)
            _, checksum, packed = last
            path = name.encode("ascii")
            # The version needed, flags, method, time and date; three figures; two lengths.
            header = struct.pack(
                "<5H3L2H",
                *(20, 0, zipfile.ZIP_DEFLATED, 0, _FIRST_DAY),
                *(checksum, len(packed), len(part), len(path), 0),
            )
            offset = struct.pack("<10xL", len(body))
            directory += b"PK\x01\x02\x14\x00" + header + offset + path
            body += b"PK\x03\x04" + header + path + packed
        end = struct.pack("<4x2H2L2x", len(parts), len(parts), len(directory), len(body))
        return bytes(body + directory + b"PK\x05\x06" + end)

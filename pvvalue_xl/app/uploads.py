"""The files that were dropped on a page. They are in memory, and on the disk only while read."""

import re
import secrets
import tempfile
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar, cast

from pvvalue_xl.errors import InputError
from pvvalue_xl.spelling.cells import quote

Typed = Mapping[str, str]
Made = TypeVar("Made")

MOST_MB = 100  # of one file
_MOST_HELD_BYTES, _MOST_HELD = 400_000_000, 40
_MOST_REMEMBERED = 12
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\.|$)")  # to Windows


class Upload:
    def __init__(self, name: str, content: bytes, stored: object = None) -> None:
        """``stored`` is what a workbook kept of a file, which stands in for its content."""
        self.name, self.content, self.stored = safe_name(name), content, stored
        self._remembered: dict[Hashable, object] = {}
        self._lock = threading.RLock()

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """In a folder of its own, which no message names."""
        with tempfile.TemporaryDirectory(prefix="pvvalue-") as folder:
            path = Path(folder, self.name)
            path.write_bytes(self.content)
            try:
                yield path
            except InputError as error:
                raise InputError(str(error).replace(str(path), self.name)) from None

    def remember(self, key: Hashable, make: Callable[[], Made]) -> Made:
        """What was made of the file, or why nothing could be, so that an edit need not read it."""
        with self._lock:
            if key not in self._remembered:
                try:
                    self._remembered[key] = make()
                except InputError as error:
                    self._remembered[key] = InputError(str(error))
            made = self._remembered[key] = self._remembered.pop(key)
            for oldest in list(self._remembered)[:-_MOST_REMEMBERED]:
                del self._remembered[oldest]
        if isinstance(made, InputError):
            raise InputError(str(made))
        return cast("Made", made)


class Uploads:
    def __init__(self) -> None:
        self._held: dict[str, Upload] = {}
        self._lock = threading.Lock()

    def add(self, name: str, content: bytes, stored: object = None) -> str:
        """Gives its id. The oldest files make room for it."""
        own_id = secrets.token_hex(8)
        with self._lock:
            self._held[own_id] = Upload(name, content, stored)
            while len(self._held) > _MOST_HELD or self._bytes() > _MOST_HELD_BYTES:
                del self._held[next(iter(self._held))]
        return own_id

    def of(self, typed: Typed, kind: str) -> Upload | None:
        if not typed.get(kind):
            return None
        if upload := self._held.get(typed[kind]):
            return upload
        raise InputError(f"{kind} is a file that is no longer held. Drop it again, or remove it.")

    def remove(self, own_id: str) -> None:
        with self._lock:
            self._held.pop(own_id, None)

    def _bytes(self) -> int:
        return sum(len(each.content) for each in self._held.values())


def check_size(name: str, size_bytes: int) -> None:
    if size_bytes > MOST_MB * 1_000_000:
        raise InputError(
            f"{quote(safe_name(name))} has {size_bytes / 1e6:,.0f} MB, and the limit is {MOST_MB} "
            "MB. Save a part of it, or only the columns that are needed."
        )
    if not size_bytes:
        raise InputError(f"{quote(safe_name(name))} is empty. Download or save it again.")


def safe_name(name: str) -> str:
    """A file's own name, with no folder, that every system can hold."""
    own = re.sub(r'[<>:"|?*]', "_", re.split(r"[/\\]", name)[-1])
    own = "".join(filter(str.isprintable, own)).encode()[-150:].decode(errors="ignore").strip(". ")
    return f"_{own}" if _DEVICE.match(own) else own or "file"

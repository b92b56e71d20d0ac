"""The user's data folder: what ``pvvalue update`` and ``--live`` fetched, as JSON files."""

import json
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from pvvalue_xl.errors import InputError
from pvvalue_xl.files import make_folder, write_whole
from pvvalue_xl.untyped import Json

FORMAT_VERSION = 1
MORTGAGE, PRICES = "mortgage.json", "prices.json"

Table = TypeVar("Table")


class Damaged(InputError):
    def __init__(self, name: str) -> None:
        super().__init__(f"{folder() / name} is damaged. Delete it, or run: pvvalue update")


def folder() -> Path:
    """Worked out here, and not by a library, since the functions may import only numpy."""
    if chosen := os.environ.get("PVVALUE_HOME"):
        return Path(chosen).expanduser()
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home(), "pvvalue-xl")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/pvvalue-xl"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share", "pvvalue-xl")


def stamp(name: str) -> tuple[object, ...] | None:
    """Changes whenever the file does; None if there is no file."""
    path = folder() / name
    try:
        status = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    return path, status.st_mtime_ns, status.st_size, status.st_ino


def load(name: str) -> Json:
    """The stored content, or None."""
    if stamp(name) is None:
        return None
    try:
        stored = json.loads((folder() / name).read_bytes())
        is_newer, content = stored["format_version"] > FORMAT_VERSION, stored["content"]
    except (OSError, LookupError, RecursionError, TypeError, ValueError):
        raise Damaged(name) from None
    if is_newer:
        raise InputError(
            f"{folder() / name} is from a later pvvalue-xl. Upgrade pvvalue-xl, or delete the file."
        )
    return content


def joined(name: str, shipped: Table, join: Callable[[Table, Json], Table]) -> Table:
    """A shipped table, with whatever has been fetched for it."""
    if (content := load(name)) is None:
        return shipped
    try:
        return join(shipped, content)
    except (AttributeError, TypeError, ValueError):
        raise Damaged(name) from None


def store(name: str, content: object) -> None:
    path = folder() / name
    make_folder(path.parent)
    write_whole(path, json.dumps({"format_version": FORMAT_VERSION, "content": content}).encode())

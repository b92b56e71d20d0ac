"""Writing a file whole or not at all, and never over an input."""

import os
import stat
import sys
import zipfile
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from pvvalue_xl.errors import InputError

_INPUTS: ContextVar[Mapping[Hashable, Path] | None] = ContextVar("inputs", default=None)


@contextmanager
def protecting(inputs: Iterable[Path]) -> Iterator[None]:
    """Within the block, none of these files can be written, by any path or link."""
    added = {identity: path for path in inputs if (identity := _identity(path))}
    token = _INPUTS.set({**(_INPUTS.get() or {}), **added})
    try:
        yield
    finally:
        _INPUTS.reset(token)


def refuse_if_input(target: Path) -> None:
    if source := (_INPUTS.get() or {}).get(_identity(target)):
        other_name = f" {source} under another name" if source != target else ""
        raise InputError(
            f"The output is {target}, which is the input{other_name}. Name another file or folder."
        )


def _identity(path: Path) -> Hashable:
    """What every name of one file shares; None if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    # Some network drives give every file the number 0.
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


@contextmanager
def whole_file(target: Path) -> Iterator[Path]:
    """A path to write to, which takes the target's place only if the block finishes."""
    unfinished = target.parent / f".{os.urandom(6).hex()}.part"
    try:
        check_writable(target)
        yield unfinished
        unfinished.replace(target)
    except OSError as error:
        raise _not_written(target, error) from error
    finally:
        if os.path.lexists(unfinished):
            unfinished.unlink()


def _not_written(target: Path, error: OSError) -> InputError:
    return InputError(
        f"{target} could not be written: {error.strerror}. If it is open in a spreadsheet, "
        "close it; otherwise choose another place."
    )


def write_whole(target: Path, content: bytes) -> None:
    with whole_file(target) as unfinished:
        unfinished.write_bytes(content)


def _was_saved_by_a_person(path: Path) -> bool:
    """Spreadsheet programs record who last saved a workbook, and we do not."""
    if path.suffix.lower() == ".xlsx":
        with (
            suppress(Exception),
            zipfile.ZipFile(path) as book,
            book.open("docProps/core.xml") as xml,
        ):
            return b"lastModifiedBy" in xml.read(100_000)
    return False


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"The folder {folder} could not be made: {error.strerror}. Choose another place."
        ) from error


def is_same_file(one: Path, other: Path) -> bool:
    return one.exists() and other.exists() and one.samefile(other)


def check_writable(target: Path, *suffixes: str) -> None:
    """Refuse a bad output name before the work is done."""
    refuse_if_input(target)
    if target.is_dir():
        raise InputError(f"The output is {target}, which is a folder. Give a file's name.")
    if suffixes and target.suffix.lower() not in suffixes:
        raise InputError(f"The output is {target}. End its name with {' or '.join(suffixes)}.")
    if _was_saved_by_a_person(target):
        raise InputError(
            f"The output is {target}, which has been saved from a spreadsheet and may hold your "
            "work. Choose another name, or delete it first."
        )
    if not target.parent.is_dir():
        raise InputError(f"The output is {target}, but there is no such folder. Create it first.")
    if sys.platform == "win32" and target.is_file():
        # Excel lets no one else write to a file that it has open. This changes nothing in it.
        try:
            target.open("r+b").close()
        except OSError as error:
            raise _not_written(target, error) from error

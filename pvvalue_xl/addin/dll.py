"""Calling a worksheet function on Windows as the add-in's VBA does: through xlwings' DLL.

Run with the DLL's path, it makes one call, and fails with the reason if no value comes back.
"""

import ctypes
import os
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from types import TracebackType
from typing import Self

from pvvalue_xl.addin import server

_START, _STOP = 1, -1


class _Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_uint64), ("pointer", ctypes.c_void_p), ("rest", ctypes.c_void_p))


class NotStarted(Exception):
    """The DLL could not start Python. The message is Python's own, if it said anything."""

    def __init__(self, from_python: str, from_dll: str) -> None:
        self.from_dll = from_dll.split("\nCommand:")[0]
        super().__init__(from_python or self.from_dll)


class Connection:
    """A Python that the DLL starts on entering, and ends on leaving."""

    def __init__(self, dll: Path, interpreter: str, log: Path) -> None:
        self._dll, self._log = dll, log
        self._command = server.command(os.environ["SYSTEMROOT"], interpreter, str(log))

    def __enter__(self) -> Self:
        import pythoncom  # which also starts COM, as the DLL needs

        self._python = pythoncom.ObjectFromAddress(self._activate(_START), pythoncom.IID_IDispatch)
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        del self._python
        self._activate(_STOP)

    def call(self, name: str, arguments: Sequence[object]) -> object:
        """Each argument is a value, rows of values, or None where it is left out."""
        import pythoncom
        from win32com.client import VARIANT

        def sent(value: object) -> object:
            if isinstance(value, list):
                return VARIANT(pythoncom.VT_ARRAY | pythoncom.VT_VARIANT, value)
            return pythoncom.ArgNotFound if value is None else value

        method = self._python.GetIDsOfNames("CallUDF")
        how = pythoncom.DISPATCH_METHOD | pythoncom.DISPATCH_PROPERTYGET
        return self._python.Invoke(method, 0, how, True, "udfs", name, list(map(sent, arguments)))

    def _activate(self, mode: int) -> int | None:
        found = _Variant()
        library = ctypes.WinDLL(str(self._dll))  # type: ignore[attr-defined, unused-ignore]
        # VBA hands the DLL its text in the legacy code page.
        command = self._command.encode("mbcs", "replace")
        if library.XLPyDLLActivateAuto(ctypes.byref(found), command, mode):
            reason = ""
            with suppress(OSError):
                reason = server.last_words(self._log.read_text("mbcs", "replace"))
            raise NotStarted(reason, ctypes.wstring_at(found.pointer))
        pointer: int | None = found.pointer
        return pointer


def _check(dll: Path) -> str | None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            with Connection(dll, sys.executable, Path(folder, "said.txt")) as python:
                value = python.call("PV_APPRAISE", ["85004", 7600.0, None, None, None, None])
        except NotStarted as error:
            return str(error)
    return None if isinstance(value, float) else f"PV_APPRAISE gave {value}"


if __name__ == "__main__":
    sys.exit(_check(Path(sys.argv[1])))

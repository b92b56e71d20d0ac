"""Installing the functions for LibreOffice Calc: a module in the profile, and a line in a list.

Calc looks for a formula's Basic function only in the Standard library, which also holds the
user's own macros. Ours are a module of their own there.
"""

import os
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from xml.sax.saxutils import escape, unescape

from pvvalue_xl.addin import basic, python_exe
from pvvalue_xl.addin.probe import TIME_LIMIT_S, interpreter_problems, other_python
from pvvalue_xl.errors import InputError
from pvvalue_xl.files import write_whole
from pvvalue_xl.functions import all_functions
from pvvalue_xl.libreoffice import find_soffice

INSTALL = "pvvalue addin install --libreoffice"
MODULE = "pvvalue_xl"

_QUOTES = {"&quot;": '"', "&apos;": "'"}
_ENTRY = f' <library:element library:name="{MODULE}"/>\n'.encode()
_LISTED = re.compile(rf' ?<library:element library:name="{MODULE}"\s*/>\r?\n?'.encode())


def default_profile() -> Path:
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "LibreOffice", "4")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/LibreOffice/4"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice", "4")


class CalcAddin:
    program = "LibreOffice"

    def __init__(self, profile: Path | None = None) -> None:
        self.path = (profile or default_profile()).absolute()
        library = self.path / "user" / "basic" / "Standard"
        self._list, self._module = library / "script.xlb", library / f"{MODULE}.xba"

    def install(self) -> None:
        if not self._list.exists():
            self._make_profile()
        listed = self._with_entry(self._list.read_bytes())
        write_whole(self._module, _as_xml(self._source()))
        write_whole(self._list, listed)  # last, so that it never names a module that is not there

    def remove(self) -> bool:
        listed = self._is_listed()
        if listed:
            write_whole(self._list, _LISTED.sub(b"", self._list.read_bytes()))
        present = self._module.exists()
        self._module.unlink(missing_ok=True)
        return listed or present

    def problems(self) -> list[str]:
        present = [self._is_listed(), self._module.exists()]
        if not all(present):
            state = "Part of it is missing" if any(present) else "It is not installed"
            return [f"{state}. Close LibreOffice and run: {INSTALL}"]
        # LibreOffice escapes quotation marks when it saves the library again.
        source = unescape(self._module.read_text("utf-8", "replace"), _QUOTES)
        interpreter = basic.interpreter_of(source)
        if interpreter is None:
            return [f"{self._module} is damaged. Close LibreOffice and run: {INSTALL}"]
        found = interpreter_problems(str(interpreter), basic.WORKER, INSTALL)
        if interpreter != Path(python_exe()):
            found = found or [other_python(interpreter, INSTALL)]
        elif self._source().strip() not in source:
            found.append(f"Its functions are out of date. Close LibreOffice and run: {INSTALL}")
        if find_soffice() is None:
            found.append("LibreOffice was not found. Install it.")
        return found

    def _source(self) -> str:
        card = self.path / "user" / f"{MODULE}.link"
        return basic.module(all_functions().values(), Path(python_exe()), card)

    def _is_listed(self) -> bool:
        return self._list.exists() and bool(_LISTED.search(self._list.read_bytes()))

    def _with_entry(self, listed: bytes) -> bytes:
        if _LISTED.search(listed):
            return listed
        end = b"</library:library>"
        listed = re.sub(rb"(<library:library [^>]*)/>", rb"\1>\n" + end, listed)
        if listed.count(end) != 1:
            raise InputError(
                f"{self._list} is damaged, so nothing was changed. Repair the Standard library in "
                "LibreOffice, under Tools, Macros, Organize Macros."
            )
        return listed.replace(end, _ENTRY + end)

    def _make_profile(self) -> None:
        """LibreOffice's first start fills the profile, and would overwrite what we put there."""
        if soffice := find_soffice():
            profile = f"-env:UserInstallation={self.path.as_uri()}"
            command = [str(soffice), profile, "--headless", "--terminate_after_init"]
            with suppress(OSError, subprocess.TimeoutExpired):
                subprocess.run(command, capture_output=True, timeout=TIME_LIMIT_S)
        if not self._list.exists():
            raise InputError(
                f"There is no LibreOffice profile at {self.path}. Install LibreOffice and start it "
                "once, or name the profile with --profile."
            )


def _as_xml(source: str) -> bytes:
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE script:module PUBLIC '
        '"-//OpenOffice.org//DTD OfficeDocument 1.0//EN" "module.dtd">\n'
        f'<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{MODULE}" '
        f'script:language="StarBasic">{escape(source)}'
        "</script:module>"
    ).encode()

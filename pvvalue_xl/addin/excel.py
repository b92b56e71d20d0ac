"""Installing the add-in for Excel on Windows: one file, in the folder that Excel opens at start.

That folder is a trusted location by default, so no macro setting has to change.
"""

import os
import sys
from contextlib import suppress
from pathlib import Path

from pvvalue_xl.addin import python_exe, pythons, vba, xlam
from pvvalue_xl.addin.blocks import blocks
from pvvalue_xl.addin.probe import interpreter_problems, other_python
from pvvalue_xl.errors import InputError
from pvvalue_xl.files import write_whole

INSTALL = "pvvalue addin install"


class ExcelAddin:
    program = "Excel"

    def __init__(self) -> None:
        if not os.environ.get("APPDATA"):
            raise InputError(
                "The Excel add-in needs Windows. To use LibreOffice on this computer, add "
                "--libreoffice. For Excel on a Mac or "
                "the web, see xlwings Lite in docs/addin.md."
            )
        self.path = Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "pvvalue_xl.xlam")

    def install(self) -> None:
        earlier = self._stamp()
        missing = sum(not folder.exists() for folder in self.path.parents)
        content = xlam.build(
            xlam.stamp_for(python_exe(), earlier.folders_made if earlier else missing)
        )
        self.path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(self.path, content)

    def remove(self) -> bool:
        if (stamp := self._stamp()) is None:
            return False
        try:
            self.path.unlink()
        except PermissionError:
            raise InputError(f"{self.path} is in use. Close Excel, and try again.") from None
        for folder in self.path.parents[: stamp.folders_made]:
            with suppress(OSError):  # something else has been put there since
                folder.rmdir()
        return True

    def problems(self) -> list[str]:
        if wrong_kind := pythons.wrong_kind():
            return wrong_kind  # any other advice would be in vain
        if (stamp := self._stamp()) is None:
            return [f"It is not installed. Run: {INSTALL}"]
        return [*_python_problems(stamp), *blocks(self.path)]

    def _stamp(self) -> xlam.Stamp | None:
        if not self.path.exists():
            return None
        stamp = xlam.read_stamp(self.path)
        if stamp is None:
            raise InputError(
                f"{self.path} is damaged, or is not this add-in, so it was left alone. Move it "
                f"elsewhere, then run: {INSTALL}"
            )
        return stamp


def _python_problems(stamp: xlam.Stamp) -> list[str]:
    found = interpreter_problems(stamp.interpreter, "udfs", INSTALL)
    wanted = xlam.stamp_for(python_exe())
    if stamp.interpreter != wanted.interpreter:
        return found or [other_python(stamp.interpreter, INSTALL)]
    if stamp.xlwings_version != wanted.xlwings_version:
        found.append(
            f"It was built for xlwings {stamp.xlwings_version}, and {wanted.xlwings_version} "
            f"is installed. Close Excel and run: {INSTALL}"
        )
    elif stamp.code_digest != wanted.code_digest:
        found.append(f"Its functions are out of date. Close Excel and run: {INSTALL}")
    if (folder := xlam.dll_folder()) is None:
        found.append(
            f"xlwings' DLL is not beside {python_exe()}. Run: pip install --force-reinstall "
            f"xlwings, and then: {INSTALL}"
        )
    elif sys.platform == "win32" and not found:
        found += pythons.call_problems(folder / vba.dll_names(wanted.xlwings_version)[0])
    return found

"""Whether Excel can use this Python: the kinds that it cannot, and a real call through the DLL."""

import locale
import re
import sys
import sysconfig
from pathlib import Path

from pvvalue_xl.addin import probe, python_exe, server

_GET_ANOTHER = (
    'Install Python from python.org with its "Windows installer (64-bit)", install pvvalue-xl '
    "in that, and run: pvvalue addin install"
)
_NO_DLL = {
    "win32": "This Python is 32-bit, and xlwings has no DLL for it. A 64-bit Python serves 32-bit "
    "Excel too.",
    "win-arm64": "This Python is for ARM64, and xlwings has no DLL for it. Windows 11 on ARM also "
    "runs the ordinary 64-bit Python.",
}


def wrong_kind() -> list[str]:
    """What no reinstalling of packages would cure."""
    if cause := _NO_DLL.get(sysconfig.get_platform()):
        return [f"{cause} {_GET_ANOTHER}"]
    if re.search(r"(?i)[\\/]WindowsApps[\\/]PythonSoftwareFoundation\.Python\.", sys.base_prefix):
        return [
            "This Python is from the Microsoft Store, which keeps the files that it writes, such "
            f"as the add-in, in a private folder where Excel does not look. {_GET_ANOTHER}"
        ]
    # xlwings' DLL starts Python through the system's legacy code page.
    code_page = locale.getencoding()
    if python_exe().encode(code_page, "ignore").decode(code_page) != python_exe():
        return [
            f"Excel cannot start a Python at {python_exe()}: the language that Windows is set to "
            "lacks one of the letters in that path. Install pvvalue-xl in a folder with a plainer "
            "name."
        ]
    return []


def call_problems(dll: Path) -> list[str]:
    """In a process of its own, since a broken DLL may crash or hang."""
    reason = probe.failure(python_exe(), "-m", "pvvalue_xl.addin.dll", str(dll))
    return [explained(reason)] if reason else []


def explained(reason: str) -> str:
    failed = f"A call through xlwings' DLL failed ({reason})."
    if server.is_conda():
        return (
            f"{failed} This Python is conda's, and Excel starts it without activating its "
            "environment. Run: conda install --force-reinstall pywin32 numpy. If that does not "
            f"help, use another Python. {_GET_ANOTHER}"
        )
    if re.search(r"pywin|pythoncom|win32(api|com|event)", reason):
        return (
            f"{failed} pywin32, which connects Python to Excel, is missing or broken. Close Excel "
            f'and run: "{python_exe()}" -m pip install --force-reinstall pywin32'
        )
    return (
        f"{failed} Security software may have stopped it: ask whoever manages this computer. "
        "Otherwise install pvvalue-xl again, then run: pvvalue addin install"
    )

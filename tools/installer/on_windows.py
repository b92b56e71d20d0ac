"""The installer's steps that are safer in Python than in its own language.

It is installed as pvvalue_setup, and run as: python -m pvvalue_setup STEP...
"""

import ctypes
import importlib
import sys
from contextlib import suppress
from pathlib import Path

from pvvalue_xl.errors import InputError

assert sys.platform == "win32"
import winreg  # noqa: E402

_BIN = str(Path(sys.executable).with_name("bin"))
_ALL_WINDOWS, _SETTING_CHANGED, _UNLESS_HUNG = 0xFFFF, 0x1A, 2


def prepare() -> None:
    """Compile what the first answers need, so that they do not wait for it."""
    for module in ("cli.app", "cli.appraise", "app.server", "app.routes", "addin.excel"):
        importlib.import_module(f"pvvalue_xl.{module}")
    importlib.import_module("waitress")


def install_addin() -> None:
    from pvvalue_xl.addin.excel import ExcelAddin

    ExcelAddin().install()


def remove_addin() -> None:
    """Only one that runs this Python: another belongs to another installation."""
    from pvvalue_xl.addin import xlam
    from pvvalue_xl.addin.excel import ExcelAddin

    addin = ExcelAddin()
    stamp = xlam.read_stamp(addin.path) if addin.path.exists() else None
    if stamp and Path(stamp.interpreter) == Path(sys.executable):
        addin.remove()


def add_to_path() -> None:
    _set_path(with_ours=True)


def remove_from_path() -> None:
    _set_path(with_ours=False)


def _set_path(*, with_ours: bool) -> None:
    """The installer's own strings would cut a long PATH short."""
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
        before, kind = "", winreg.REG_EXPAND_SZ
        with suppress(FileNotFoundError):
            before, kind = winreg.QueryValueEx(key, "Path")
        folders = [each for each in before.split(";") if before and each.lower() != _BIN.lower()]
        if (after := ";".join([*folders, _BIN] if with_ours else folders)) == before:
            return
        if after:
            winreg.SetValueEx(key, "Path", 0, kind, after)
        else:
            winreg.DeleteValue(key, "Path")
    tell = ctypes.windll.user32.SendMessageTimeoutW
    tell(_ALL_WINDOWS, _SETTING_CHANGED, 0, "Environment", _UNLESS_HUNG, 1000, None)


if __name__ == "__main__":
    steps = (prepare, install_addin, remove_addin, add_to_path, remove_from_path)
    try:
        for name in sys.argv[1:]:
            {step.__name__: step for step in steps}[name]()
    except (InputError, OSError) as error:
        sys.exit(str(error))

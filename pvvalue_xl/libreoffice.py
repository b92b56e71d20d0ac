"""Finding LibreOffice."""

import os
import shutil
from pathlib import Path


def find_soffice() -> Path | None:
    """Its installers for Windows and macOS do not put it on the PATH."""
    on_path = (shutil.which(name) for name in ("soffice", "libreoffice"))
    windows = Path(os.environ.get("PROGRAMFILES", "C:/Program Files"), "LibreOffice/program")
    usual = (windows / "soffice.exe", "/Applications/LibreOffice.app/Contents/MacOS/soffice")
    return next((Path(path) for path in (*on_path, *usual) if path and Path(path).is_file()), None)

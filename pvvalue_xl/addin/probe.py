"""Asking an interpreter whether it can serve the functions, as a spreadsheet would start it."""

import os
import subprocess
import sys
from pathlib import Path

from pvvalue_xl.addin import ISOLATED, server

TIME_LIMIT_S = 60


def failure(interpreter: str, *arguments: str) -> str:
    """Why that Python fails with these arguments, or nothing if it does not."""
    try:
        ran = subprocess.run(
            [interpreter, *ISOLATED, "-X", "utf8", *arguments],
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=TIME_LIMIT_S,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # for the app, on Windows
            env=os.environ | {"PATH": _path_of_spreadsheet()},
        )
    except subprocess.TimeoutExpired:
        return f"it gave no answer in {TIME_LIMIT_S} seconds"
    except OSError as error:
        return str(error)
    return (server.last_words(ran.stderr) or "it stopped") if ran.returncode else ""


def interpreter_problems(interpreter: str, module: str, install: str) -> list[str]:
    if not Path(interpreter).is_file():
        return [f"It uses the Python at {interpreter}, which is no longer there. Run: {install}"]
    code = f"import {module}, pvvalue_xl; pvvalue_xl.appraise(zip=85004, size_w=5000)"
    if not (reason := failure(interpreter, "-c", code)):
        return []
    fix = f"Install pvvalue-xl again, then run: {install}"
    return [f"The Python at {interpreter} cannot load the functions ({reason}). {fix}"]


def other_python(interpreter: object, install: str) -> str:
    return f"It uses the Python at {interpreter}, and not this one. To change that, run: {install}"


def _path_of_spreadsheet() -> str:
    """A conda prompt adds its own folders to the PATH, and the spreadsheet will not have them."""
    folders = os.environ.get("PATH", "").split(os.pathsep)
    if server.is_conda():
        folders = [each for each in folders if not Path(each).is_relative_to(sys.base_prefix)]
    return os.pathsep.join(folders)

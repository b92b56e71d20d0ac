"""Asking an interpreter whether it can serve the functions, as a spreadsheet would start it."""

import subprocess
from pathlib import Path

from pvvalue_xl.addin import ISOLATED

TIME_LIMIT_S = 60


def interpreter_problems(interpreter: str, module: str, install: str) -> list[str]:
    if not Path(interpreter).is_file():
        return [f"It uses the Python at {interpreter}, which is no longer there. Run: {install}"]
    code = f"import {module}, pvvalue_xl; pvvalue_xl.appraise(zip=85004, size_w=5000)"
    try:
        ran = subprocess.run(
            [interpreter, *ISOLATED, "-c", code],
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=TIME_LIMIT_S,
        )
        reason = (ran.stderr.splitlines() or ["it stopped"])[-1] if ran.returncode else ""
    except (OSError, subprocess.TimeoutExpired) as error:
        reason = str(error)
    fix = f"Install pvvalue-xl again, then run: {install}"
    return (
        [f"The Python at {interpreter} cannot load the functions ({reason}). {fix}"]
        if reason
        else []
    )


def other_python(interpreter: object, install: str) -> str:
    return f"It uses the Python at {interpreter}, and not this one. To change that, run: {install}"

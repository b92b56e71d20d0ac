"""Bringing the worksheet functions into Excel and LibreOffice."""

import re
import sys

CATEGORY = "Solar (pvvalue-xl)"

# Python then takes no code from the working folder, which may be a stranger's, or from the
# spreadsheet's own PYTHONPATH. -I would also hide a package installed for one user.
ISOLATED = ("-E", "-P")


def python_exe() -> str:
    """This Python. The app runs in pythonw.exe, which can show no error, so it gives its twin."""
    return re.sub(r"(?i)pythonw\.exe$", "python.exe", sys.executable)

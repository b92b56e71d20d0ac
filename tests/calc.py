"""LibreOffice Calc, as the real spreadsheet that workbooks are proved in."""

import json
import os
import re
import subprocess
import zlib
from pathlib import Path

import pytest

from pvvalue_xl.addin.calc import CalcAddin
from pvvalue_xl.libreoffice import find_soffice
from pvvalue_xl.workbook.archive import unzipped, zipped


def missing(reason):
    """CI may not skip these tests; a contributor without LibreOffice may."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def require_soffice():
    return find_soffice() or missing("needs LibreOffice")


def without_cached_values(content):
    """Or a test would compare our numbers with themselves."""
    parts = unzipped(content)
    for name, part in parts.items():
        if name.startswith("xl/worksheets/sheet"):
            parts[name] = re.sub(rb"(</f>)<v[^>]*?(?:/>|>[^<]*</v>)", rb"\1", part)
            assert b"</f><v" not in parts[name]
    return zipped(parts, compress=False)


class Calc:
    def __init__(self, folder):
        soffice = require_soffice()
        self.folder, self.profile = folder, folder / "the café’s profile"
        CalcAddin(self.profile).install()
        bundled = soffice.resolve().parent.glob("python*")
        python = next((p for p in bundled if p.stem == "python"), "/usr/bin/python3")
        if subprocess.run([python, "-c", "import uno"], capture_output=True).returncode:
            missing("needs LibreOffice's Python bridge (python3-uno)")
        command = [python, Path(__file__).with_name("calc_driver.py"), soffice, self.profile]
        self.driver = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def run(self, content, cases=({},), read=(), sheets=(), save_as=None, unprotect=False):
        """For each case of {name: typed}: the cells named in ``read``, whole ``sheets``, and the
        addresses of any ``errors``."""
        # The large blank workbooks are slow to load, so each stays open for the next test.
        is_kept = len(content) > 1_000_000 and not (save_as or unprotect)
        path = self.folder / f"{zlib.crc32(content) if is_kept else 'recalculated'}.xlsx"
        if not (is_kept and path.exists()):
            path.write_bytes(without_cached_values(content))
        request = {
            "is_kept": is_kept,
            "path": str(path),
            "cases": list(cases),
            "read": list(read),
            "sheets": list(sheets),
            "save_as": save_as and str(save_as),
            "unprotect": unprotect,
        }
        print(json.dumps(request), file=self.driver.stdin, flush=True)
        return json.loads(self.driver.stdout.readline())

    def close(self):
        self.driver.communicate(timeout=90)

"""One sheet of a workbook as a PDF, through LibreOffice."""

import re
import subprocess
import tempfile
from pathlib import Path

from pvvalue_xl.errors import InputError
from pvvalue_xl.libreoffice import find_soffice
from pvvalue_xl.workbook.archive import unzipped, zipped

TIME_LIMIT_S = 180


def sheet_as_pdf(workbook: bytes, sheet: str, *, instead: str = "") -> bytes:
    """``instead`` is the sheet that a user could print, if it is another."""
    soffice = find_soffice()
    if soffice is None:
        raise InputError(
            "--pdf needs LibreOffice, which was not found. Install it, or use --workbook and "
            f"print the {instead or sheet} sheet."
        )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        source = folder / "report.xlsx"
        source.write_bytes(_show_only(workbook, sheet))
        # A profile of its own, or an open LibreOffice window would swallow the request.
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [soffice, profile, "--headless", "--convert-to", "pdf", "--outdir", name, source]
        try:
            subprocess.run(list(map(str, command)), capture_output=True, timeout=TIME_LIMIT_S)
            return source.with_suffix(".pdf").read_bytes()
        except (OSError, subprocess.TimeoutExpired):
            raise InputError(
                f"LibreOffice ({soffice}) made no PDF. Check that Calc is installed, or use "
                f"--workbook and print the {instead or sheet} sheet."
            ) from None


def _show_only(workbook: bytes, sheet: str) -> bytes:
    """With a print area on one sheet alone, LibreOffice prints nothing else."""
    parts = unzipped(workbook)
    xml = parts["xl/workbook.xml"].decode()
    titles = re.findall(r'<sheet [^>]*?name="([^"]*)"', xml)
    xml = re.sub(
        r"<sheet [^>]*>",
        lambda tag: (
            tag[0] if f'name="{sheet}"' in tag[0] else tag[0].replace('"visible"', '"hidden"')
        ),
        xml,
    )
    xml = re.sub(r'activeTab="\d+"', f'activeTab="{titles.index(sheet)}"', xml)
    xml = re.sub(
        rf'<definedName name="_xlnm.Print_Area"[^>]*>(?!\'?{sheet}\'?!).*?</definedName>', "", xml
    )
    return zipped(parts | {"xl/workbook.xml": xml.encode()})

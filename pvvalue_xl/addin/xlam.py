"""The Excel add-in file, made from the installed xlwings' own, with no Excel."""

import hashlib
import json
import re
import site
import sys
import tempfile
import zipfile
from dataclasses import asdict, dataclass
from importlib import metadata
from pathlib import Path, PureWindowsPath
from xml.sax.saxutils import escape, unescape

from pyopenvba import ExcelFile

from pvvalue_xl.addin import vba
from pvvalue_xl.functions import all_functions
from pvvalue_xl.workbook.archive import unzipped, zipped

_PROPERTIES = "docProps/core.xml"
_PROPERTIES_XML = (
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><cp:coreProperties '
    'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>pvvalue-xl</dc:title>'
    "<cp:keywords>{}</cp:keywords></cp:coreProperties>"
)


@dataclass(frozen=True)
class Stamp:
    """What an add-in was built for. It is kept in the file, and marks the file as ours."""

    interpreter: str
    xlwings_version: str
    code_digest: str
    folders_made: int = 0  # how many of the folders above it were made by installing it


def dll_folder() -> Path | None:
    """Only xlwings' package for Windows has the DLL."""
    beside = Path(sys.executable).parent
    places = (beside, beside.parent, Path(site.getuserbase()))
    name = vba.dll_names(metadata.version("xlwings"))[0]
    return next((folder for folder in places if (folder / name).is_file()), None)


def modules(interpreter: str) -> dict[str, str]:
    functions = all_functions().values()
    folder = PureWindowsPath(dll_folder() or sys.prefix)
    version = metadata.version("xlwings")
    return {
        vba.MODULE: vba.functions_module(functions, PureWindowsPath(interpreter), folder, version),
        "ThisWorkbook": vba.workbook_module(functions),
    }


def stamp_for(interpreter: str, folders_made: int = 0) -> Stamp:
    digest = hashlib.sha256("".join(modules(interpreter).values()).encode()).hexdigest()[:16]
    return Stamp(interpreter, metadata.version("xlwings"), digest, folders_made)


def build(stamp: Stamp) -> bytes:
    code = {name: text.replace("\n", "\r\n") for name, text in modules(stamp.interpreter).items()}
    base = metadata.distribution("xlwings").locate_file("xlwings/quickstart_addin.xlam")
    with tempfile.TemporaryDirectory() as folder, ExcelFile(str(base)) as addin:
        project = addin.vba_project()
        for name in addin.module_names():
            if name != "ThisWorkbook" and not name.startswith("Sheet"):
                project.delete_module(name)
        project.add_module(vba.MODULE, code[vba.MODULE])
        addin.set_module("ThisWorkbook", code["ThisWorkbook"])
        addin.save(Path(folder, "built.xlam"))
        parts = unzipped(Path(folder, "built.xlam").read_bytes())
    # That element is the folder on the computer where xlwings' file was last saved.
    parts["xl/workbook.xml"] = re.sub(
        rb"<mc:AlternateContent.*?</mc:AlternateContent>", b"", parts["xl/workbook.xml"]
    )
    parts[_PROPERTIES] = _PROPERTIES_XML.format(escape(json.dumps(asdict(stamp)))).encode()
    return zipped(parts)


def read_stamp(path: Path) -> Stamp | None:
    """None for a file that is not our add-in."""
    try:
        with zipfile.ZipFile(path) as archive:
            xml = archive.read(_PROPERTIES).decode()
        return Stamp(**json.loads(unescape(re.findall("<cp:keywords>(.*?)<", xml)[0])))
    except (zipfile.BadZipFile, LookupError, TypeError, ValueError):
        return None

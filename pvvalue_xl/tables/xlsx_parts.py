"""What an xlsx file holds beside its cells: its sheets, names, shared text and number formats."""

import io
import posixpath
import re
import zipfile
from dataclasses import dataclass
from functools import lru_cache
from xml.etree.ElementTree import Element, fromstring

from openpyxl.reader.strings import read_string_table
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900
from openpyxl.xml import constants

from pvvalue_xl.tables import plain_xml

_WORKBOOK_TYPES = (constants.XLTM, constants.XLTX, constants.XLSM, constants.XLSX)
_STYLES = "xl/styles.xml"
_PLAIN_TEXT = re.compile(rf'<si><t(?: xml:space="preserve")?>({plain_xml.TEXT})</t></si>')
_RANGE = re.compile(r"'?(.+?)'?!([$A-Z0-9:]+)")


@dataclass(frozen=True)
class Sheet:
    part: str  # empty for a sheet that is only a chart
    hidden: bool


@dataclass(frozen=True)
class NumberFormat:
    code: str
    is_date: bool = False
    is_duration: bool = False


class Parts:
    """openpyxl would take longer to load these than the cells take to read."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        present = set(archive.namelist())
        typed = {
            each.get("ContentType"): each.get("PartName", "")[1:]
            for each in fromstring(archive.read(constants.ARC_CONTENT_TYPES))[::-1]
        }
        main = next(filter(None, map(typed.get, _WORKBOOK_TYPES)), constants.ARC_WORKBOOK)
        book = fromstring(archive.read(main))
        folder, name = posixpath.split(main)
        links = fromstring(archive.read(posixpath.join(folder, "_rels", f"{name}.rels")))
        self.sheets = _sheets(book, {link.get("Id"): link for link in links}, folder, present)
        # The sheet and cells of each defined name; None where it is not a plain range.
        self.names = {
            each.attrib["name"]: _place(each.text or "")
            for each in book.iterfind("{*}definedNames/{*}definedName")
            if "localSheetId" not in each.attrib
        }
        is_mac = any(
            each.get("date1904", "0") not in ("0", "f", "false")
            for each in book.iterfind("{*}workbookPr")
        )
        self.epoch = CALENDAR_MAC_1904 if is_mac else CALENDAR_WINDOWS_1900
        shared = typed.get(constants.SHARED_STRINGS)
        self.texts = _shared_texts(archive.read(shared)) if shared else []
        self.formats = _number_formats(archive.read(_STYLES) if _STYLES in present else b"<none/>")


def _sheets(
    book: Element, links: dict[str | None, Element], folder: str, present: set[str]
) -> dict[str, Sheet]:
    sheets = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        if key := sheet.get(f"{{{constants.REL_NS}}}id"):
            link = links[key].attrib
            part = posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/")
            if part in present:
                sheets[sheet.attrib["name"]] = Sheet(
                    "" if "chartsheet" in link["Type"] else part,
                    sheet.get("state", "visible") != "visible",
                )
    return sheets


@lru_cache(10_000)  # the workbooks of one folder have the same names
def _place(formula: str) -> tuple[str, str] | None:
    found = _RANGE.fullmatch(formula)
    return (found[1], found[2].replace("$", "")) if found else None


def _shared_texts(xml: bytes) -> list[str]:
    try:
        pieces = _PLAIN_TEXT.split(xml.decode())
        if len(pieces) > 1 and not any(pieces[2:-1:2]) and b"x005F_" not in xml:
            plain_xml.check_frame(pieces[0], pieces[-1], "sst", without="si")
            return list(map(plain_xml.unescaped, pieces[1::2]))
    except plain_xml.UNUSUAL:
        pass
    # openpyxl drops the mark by which typed text such as _x000D_ is told from an escape.
    return read_string_table(io.BytesIO(xml.replace(b"_x005F_", b"_x005f_")))


@lru_cache(4)  # the workbooks of one folder mostly have the same styles
def _number_formats(xml: bytes) -> tuple[NumberFormat, ...]:
    """By the number of a cell's style."""
    root = fromstring(xml)
    own = {
        int(each.attrib["numFmtId"]): each.attrib["formatCode"]
        for each in root.iterfind("{*}numFmts/{*}numFmt")
    }
    numbers = (int(each.get("numFmtId", 0)) for each in root.iterfind("{*}cellXfs/{*}xf"))
    codes = [own.get(number, BUILTIN_FORMATS.get(number, "General")) for number in numbers]
    return tuple(
        NumberFormat(code, is_date_format(code), is_timedelta_format(code))
        for code in codes or ["General"]
    )

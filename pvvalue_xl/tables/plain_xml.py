"""Reading XML with patterns, where it is written in the plain way that spreadsheets write it."""

import re
from xml.etree.ElementTree import ParseError, fromstring

from openpyxl.xml.constants import SHEET_MAIN_NS

# Any of these means that the XML is for a real parser to read, or to refuse.
UNUSUAL = (ValueError, LookupError, OverflowError, ParseError)

TEXT = r"[^<\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]*+"
_DECLARATION = re.compile(
    r"""\ufeff?<\?xml version=.1\.0.(?: encoding=.(?i:utf-8).)?(?: standalone=.\w+.)? ?\?>"""
)
_OTHER_THAN_NAMED = re.compile(r"&(?!(?:lt|gt|quot|apos|amp);)|\r|\]\]>")


def check_frame(head: str, tail: str, root: str, *, without: str) -> None:
    """What comes before and after the repeated elements is sound, and hides no more of them."""
    declared = _DECLARATION.match(head)
    frame = head[declared.end() if declared else 0 :] + tail
    if "<!" in frame or "<?" in frame:
        raise ValueError("a comment, a document type or another encoding")
    element = fromstring(frame)
    spaces = {each.tag.partition("}")[0] for each in (element, *element.iterfind("{*}sheetData"))}
    if f"<{root} " not in head or spaces != {f"{{{SHEET_MAIN_NS}"}:
        raise ValueError("another namespace")
    if element.find(f".//{{{SHEET_MAIN_NS}}}{without}") is not None:
        raise ValueError("an element out of its place")


def unescaped(text: str) -> str:
    if "&" not in text and "\r" not in text and "]" not in text:
        return text
    if _OTHER_THAN_NAMED.search(text):
        return fromstring(f"<t>{text}</t>").text or ""
    text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", '"')
    return text.replace("&apos;", "'").replace("&amp;", "&")

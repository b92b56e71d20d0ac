"""The three named cells by which every workbook of ours says what it is."""

from pvvalue_xl.version import __version__
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Sheet

LABELS = {
    "workbook_kind": "Kind of workbook",
    "format_version": "Format version",
    "product_version": "Made by pvvalue-xl",
}


def write(sheet: Sheet) -> None:
    for name, label in LABELS.items():
        sheet.line(label, name, None, look=style.FIGURE, public=True)


def values(kind: str, format_version: int) -> dict[str, object]:
    return dict(zip(LABELS, (kind, format_version, __version__), strict=True))

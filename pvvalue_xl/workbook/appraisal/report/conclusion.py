"""The report's first page: the conclusion, the three approaches, the terms and the warnings."""

from pvvalue_xl.formula import quoted, when
from pvvalue_xl.report import words
from pvvalue_xl.report.figures import BY_SALES
from pvvalue_xl.report.passage import Passage
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.appraisal.report import lists
from pvvalue_xl.workbook.book import Sheet

_BAR_BLOCKS = 54  # across four columns
_MOST = "MAX(1,N(value_average),N(cost_value),N(value_by_ratio),N(mls_value))"


def write(sheet: Sheet) -> None:
    status = f'=IF(LEFT(master_check,2)="OK","{words.NOT_AN_APPRAISAL}",master_check)'
    said = sheet.across(status, style.REMARK, points=22)
    is_wrong = f'LEFT({said},13)<>"{words.NOT_AN_APPRAISAL[:13]}"'
    sheet.highlight(said, is_wrong, style.PALE_RED, style.RED)
    _subject(sheet)
    _conclusion(sheet)
    _approaches(sheet)
    _beside(sheet)
    sheet.heading(words.HEADINGS["terms"])
    sheet.across(_said(words.TERMS), style.PARAGRAPH, points=72)
    sheet.heading(words.HEADINGS["verify"])
    lists.write(sheet, "warnings", 9, words.NOTHING_TO_VERIFY)


def _said(passage: Passage) -> str:
    return when("sound", passage.formula)


def _subject(sheet: Sheet) -> None:
    def pair(column: int, label: str, span: int) -> None:
        text = _said(words.SUBJECT[label])
        sheet.put(column, when(f'{text[1:]}=""', '""', quoted(label)), style.CAPTION)
        sheet.put(column + 1, text, style.SMALL, span=span, room_for=120 if span > 2 else 0)

    address, *rest = words.SUBJECT
    pair(1, address, 5)
    sheet.down()
    for left, right in zip(rest[::2], rest[1::2], strict=True):
        pair(1, left, 2)
        pair(4, right, 2)
        sheet.down(points=14)


def _conclusion(sheet: Sheet) -> None:
    sheet.heading(words.HEADINGS["conclusion"])
    concluded = f'=IF(concluded_value_read="","{words.NOT_CONCLUDED}",concluded_value_read)'
    for label, figure, look, note, points in (
        (words.CONCLUDED, concluded, style.HEADLINE, words.CONCLUSION, 28),
        (_said(words.LENDABLE), "=lendable_value", style.KEY_CENTRE, words.LENDING, 37),
    ):
        sheet.put(1, label, style.STRONG)
        sheet.put(2, figure, look, style.DOLLARS)
        sheet.put(3, _said(note), style.NOTE, span=4)
        sheet.down(points=points)


def _approaches(sheet: Sheet) -> None:
    sheet.heading(words.HEADINGS["approaches"])
    values = ("=value_average", "=cost_value", when("sound", BY_SALES, "value_average"))
    for (label, said), value in zip(words.APPROACHES.values(), values, strict=True):
        sheet.put(1, _said(label), style.STRONG)
        cell = sheet.put(2, value, style.KEY_CENTRE, style.DOLLARS)
        blocks = f"ROUND({_BAR_BLOCKS}*MAX(0,{cell})/{_MOST},0)"
        sheet.put(3, when(f"ISNUMBER({cell})", f'REPT("█",{blocks})'), style.BAR, span=4)
        sheet.down(points=15)
        per_watt = when(f"ISNUMBER({cell})", f"{cell}/total_w")
        sheet.put(1, None, style.CAPTION)
        sheet.put(2, per_watt, style.UNDER_FIGURE, '$0.00" a watt";-$0.00" a watt"')
        sheet.put(3, _said(said), style.NOTE, span=4)
        sheet.down(points=37 if value is values[-1] else 25)


def _beside(sheet: Sheet) -> None:
    sheet.heading(words.HEADINGS["beside"])
    for label, name, applies, said in words.BESIDE:
        if applies:
            continue
        sheet.put(1, label, style.SMALL)
        sheet.put(2, f"={name}", style.KEY_CENTRE, style.DOLLARS)
        sheet.put(3, _said(said), style.NOTE, span=4)
        sheet.down(points=25)
    lists.write(sheet, "extras", 4, "")

"""The report's last page: what it assumes, the evidence, the conditions and the signature."""

from pvvalue_xl.formula import quoted, when
from pvvalue_xl.report import words
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.appraisal.report import lists
from pvvalue_xl.workbook.book import Sheet

_COMMENTARY_ROOM = 1400  # characters


def write(sheet: Sheet) -> None:
    sheet.across(words.HEADINGS["assumptions"], style.HEADING, points=17)
    for number, assumed in enumerate(words.ASSUMPTIONS, 1):
        sheet.across(f"{number}. {assumed}", style.PARAGRAPH)
    sheet.heading(words.HEADINGS["evidence"])
    for study, found in words.EVIDENCE:
        sheet.put(1, study, style.CAPTION, span=2)
        sheet.put(3, found, style.SMALL, span=4)
        sheet.down()
    sheet.heading(words.HEADINGS["conditions"])
    described = 'IF(uad_description_read="","",uad_description_read&CHAR(10))'
    first = f'SUBSTITUTE(LEFT(commentary_read,{_COMMENTARY_ROOM}),CHAR(10)," ")'
    rest = (
        f'IF(LEN(commentary_read)>{_COMMENTARY_ROOM},"… (the rest is on the Conclusion sheet)","")'
    )
    # In one cell, so that a short list leaves no gap above the commentary.
    heading = f"CHAR(10)&CHAR(10)&UPPER({quoted(words.HEADINGS['commentary'])})&CHAR(10)"
    own = f'IF(uad_description_read&commentary_read="","",{heading}&{described}&{first}&{rest})'
    both = when("sound", f"{lists.formula('conditions', 15)}&{own}")
    sheet.across(both, style.PARAGRAPH, points=lists.points(30))
    _signature(sheet)


def _signature(sheet: Sheet) -> None:
    sheet.put(1, "=appraiser_read", style.SIGNED, span=2, room_for=70)
    sheet.put(3, None, style.SIGNED, span=3)
    sheet.put(6, None, style.SIGNED)
    sheet.down()
    for column, label in zip((1, 3, 6), words.SIGNATURE, strict=True):
        sheet.put(column, label, style.REMARK)
    sheet.down()
    made = '="Made with pvvalue-xl "&product_version&". "&'
    sheet.across(made + quoted(words.TRADEMARK), room_for=160)

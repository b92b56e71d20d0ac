"""A list of sentences in a box of fixed height, which never loses one without saying so."""

from pvvalue_xl.formula import when
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Sheet

_CHARACTERS_A_LINE = 125  # of style.PARAGRAPH across the page, with room for ragged ends


def write(sheet: Sheet, items: str, lines: int, rest_on: str) -> None:
    """``items`` is a formula for sentences that each start with a line break."""
    room = lines * _CHARACTERS_A_LINE
    count = f'(LEN({items})-LEN(SUBSTITUTE({items},CHAR(10),"")))'
    # Each item wastes part of its last line, so a long list runs on instead.
    between = f'IF(LEN({items})+{count}*{_CHARACTERS_A_LINE * 3 // 4}>{room},"  ",CHAR(10))'
    listed = f'"• "&SUBSTITUTE(MID({items},2,{room - 100}),CHAR(10),{between}&"• ")'
    rest = f'IF(LEN({items})>{room - 99},"… (the rest is on the {rest_on} sheet)","")'
    points = round(lines * style.PARAGRAPH.size * style.LINE_SPACING)
    said = when("sound", f'IF({items}="","None.",{listed}&{rest})')
    sheet.across(said, style.PARAGRAPH, points=points)


def item(text: str) -> str:
    return f'IF({text}="","",CHAR(10)&{text})'

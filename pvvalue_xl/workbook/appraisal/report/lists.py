"""The report's lists. Each has a box of fixed height, and says so if it overflows."""

from pvvalue_xl.formula import quoted, when
from pvvalue_xl.report import words
from pvvalue_xl.report.figures import FIGURES
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book, Sheet

_CHARACTERS_A_LINE = 125  # of style.PARAGRAPH across the page, with room for ragged ends
_UNDATED = "No effective date is entered, so the value moves with the calendar."


def write_workings(book: Book) -> None:
    """Every item starts with a line break."""
    sheet = book.sheet("Report lists", "The report's lists, in full", (16, 110))
    extras = (
        _item_if(
            FIGURES[applies].formula,
            f'"{label}: "&{FIGURES[name].text_formula}&". "&{said.formula}',
        )
        for label, name, applies, said in words.BESIDE
        if applies
    )
    arrays = (
        _item_if(
            FIGURES[f"has_array_{n}"].formula,
            f'"Array {n}: "&' + '&"; "&'.join(c.formula for c in cells),
        )
        for n, cells in words.ARRAYS.items()
    )
    overrides = f'{quoted(words.IN_PLACE)}&" "&SUBSTITUTE(overrides,CHAR(10),"; ")&"."'
    undated = _item_if('effective_date_text=""', quoted(_UNDATED))
    for name, items in {
        "extras": extras,
        "warnings": (_item("warning_words"), "market_facts", undated),
        "arrays": arrays,
        "notes": (_item_if('overrides<>""', overrides), _item("note_words")),
        "conditions": (_item("conditions"),),
    }.items():
        sheet.put(1, name.title())
        sheet.put(2, when("sound", "&".join(items)), style.LONG_TEXT, name=f"listed_{name}")
        sheet.down(points=170)


def write(sheet: Sheet, name: str, lines: int, if_none: str = "None.") -> None:
    sheet.across(
        when("sound", formula(name, lines, if_none)), style.PARAGRAPH, points=points(lines)
    )


def points(lines: int) -> int:
    return round(lines * style.PARAGRAPH.size * style.LINE_SPACING)


def formula(name: str, lines: int, if_none: str = "None.") -> str:
    items = f"listed_{name}"
    room = lines * _CHARACTERS_A_LINE
    count = f'(LEN({items})-LEN(SUBSTITUTE({items},CHAR(10),"")))'
    # Each item wastes part of its last line, so a long list runs on instead.
    between = f'IF(LEN({items})+{count}*{_CHARACTERS_A_LINE * 3 // 4}>{room},"  ",CHAR(10))'
    if name == "arrays":  # each fits its line
        between = "CHAR(10)"
    listed = f'"• "&SUBSTITUTE(MID({items},2,{room - 100}),CHAR(10),{between}&"• ")'
    rest = f'IF(LEN({items})>{room - 99},"… (the rest is on the Report lists sheet)","")'
    return f'IF({items}="",{quoted(if_none)},{listed}&{rest})'


def _item(text: str) -> str:
    return _item_if(f'{text}<>""', text)


def _item_if(condition: str, text: str) -> str:
    return f'IF({condition},CHAR(10)&{text},"")'

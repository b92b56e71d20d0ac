"""The Flags sheet: every topic's flags, and the list of overrides."""

from typing import NamedTuple

from pvvalue_xl.appraisal.topic import Check
from pvvalue_xl.appraisal.topics.arrays import any_array
from pvvalue_xl.appraisal.topics.output import FROM_TABLE
from pvvalue_xl.appraisal.used import TOPICS
from pvvalue_xl.flags import SEPARATOR, Flag, Level, declare
from pvvalue_xl.formula import when
from pvvalue_xl.inputs.fields import FIELDS, Entered
from pvvalue_xl.inputs.kinds.angles import LOOKS_LIKE_PITCH, TWO_DIRECTIONS
from pvvalue_xl.inputs.kinds.phrases import ASSUMED_FIXED, MOUNTINGS
from pvvalue_xl.workbook import entry, spellings, style
from pvvalue_xl.workbook.appraisal import east_west
from pvvalue_xl.workbook.appraisal.layout import OVERRIDES, default_of
from pvvalue_xl.workbook.book import Book, Column, Sheet


class _Line(NamedTuple):
    flag: Flag
    formula: str
    detail_formula: str = ""


# What can go wrong only in a cell.
_OF_CELLS = (
    _Line(
        LOOKS_LIKE_PITCH.saying(
            "A tilt is under 1 degree. If a roof pitch was meant, type it as 6/12."
        ),
        any_array("N(tilt#_used)<1"),
    ),
    _Line(
        TWO_DIRECTIONS.saying(
            "An array faces east and west, so half of its size is taken to face each way. If the "
            "sides differ, enter each as its own array."
        ),
        f"{east_west.COUNT}>0",
    ),
    _Line(
        ASSUMED_FIXED.saying(
            "An array type says only where the panels are mounted, so they are assumed to be fixed."
        ),
        any_array(spellings.among("array_type#_step", MOUNTINGS), aimed=False),
    ),
    _Line(
        declare(
            "live_lapsed",
            Level.NOTE,
            "The arrays have changed since PVWatts was asked, so the offline estimate is used.",
        ),
        f"AND({FROM_TABLE},N(live_for)>0)",
    ),
    _Line(
        declare(
            "measured_lapsed",
            Level.WARNING,
            "The output was changed after the production file was read, so it no longer counts as "
            "measured.",
        ),
        "AND(N(measured_kwh)>0,NOT(is_measured))",
    ),
    _Line(
        declare(
            "meter_lapsed",
            Level.WARNING,
            "The output or the yearly use was changed after the meter's file was read, so the "
            "meter's figures are no longer used.",
        ),
        "AND(N(meter_for)>0,NOT(is_metered))",
    ),
)


def write(book: Book) -> None:
    sheet = book.sheet("Flags", "Flags and overrides", (66, 26, 9, 9, 50), landscape=True)
    _flags(sheet)
    sheet.new_page()
    sheet.heading("Overrides")
    said = [when("[applies]", _override(name)) for name in OVERRIDES]
    rows = sheet.table(
        "override",
        [
            Column("text", "Override", [FIELDS[name].label for name in OVERRIDES]),
            Column("field", "Field", OVERRIDES),
            Column("blank", "", [None] * len(OVERRIDES)),
            Column("applies", "Applies", [when("sound", _is_typed(n), "FALSE") for n in OVERRIDES]),
            Column("said", "Words", said, style=style.SHRUNK),
        ],
        left=3,
    )
    sheet.across(_joined(rows, "E"), style.LONG_TEXT, name="overrides", public=True, points=200)


def _flags(sheet: Sheet) -> None:
    checks = (check for topic in TOPICS for check in topic.rules(Check))
    lines = [*(_Line(c.flag, c.formula, c.words_formula) for c in checks), *_OF_CELLS]
    lines.sort(key=lambda line: not line.flag.is_warning)
    said = [
        when("[applies]", "[text]" + f'&" "&{line.detail_formula}' * bool(line.detail_formula))
        for line in lines
    ]
    sheet.heading("Flags. Check a warning before relying on the value")
    rows = sheet.table(
        "flag",
        [
            Column("text", "Flag", [line.flag.words for line in lines]),
            Column("code", "Code", [line.flag.code for line in lines]),
            Column("level", "Level", [line.flag.level.value for line in lines]),
            Column("applies", "Applies", [when("sound", line.formula, "FALSE") for line in lines]),
            Column("said", "Words", said, style=style.SHRUNK),
        ],
        left=3,
    )
    count = sum(line.flag.is_warning for line in lines)
    warnings, notes = rows[:count], rows[count:]
    sheet.line("Flags raised", "flag_count", "=SUMPRODUCT(1*flag_applies)")
    sheet.line(
        "Warnings raised", "warning_count", '=SUMPRODUCT(flag_applies*(flag_level="warning"))'
    )
    for label, name, formula, points in (
        ("Codes of the warnings", "warnings", _joined(warnings, "B", f'"{SEPARATOR}"'), 30),
        ("Codes of all flags", "flag_codes", _joined(rows, "B", f'"{SEPARATOR}"'), 30),
        ("The warnings", "warning_words", _joined(warnings, "E"), 130),
        ("The notes", "note_words", _joined(notes, "E"), 130),
        ("All flags", "flags", _joined(rows, "E"), 260),
    ):
        sheet.put(1, label)
        public = not name.endswith("_words")
        sheet.put(2, formula, style.LONG_TEXT, name=name, public=public, span=4)
        sheet.down(points=points)


def _joined(rows: range, column: str, between: str = "CHAR(10)") -> str:
    """This column's text in the rows that apply. Excel 2016 has no TEXTJOIN."""
    each = "&".join(f'IF(D{row},{between}&{column}{row},"")' for row in rows)
    return f"=MID({each},LEN({between})+1,20000)"


def _is_typed(name: str) -> str:
    """A measured output stands in its input cell, but nobody chose it."""
    typed = f'{name}_text<>""'
    return f"AND({typed},NOT(is_measured))" if name == Entered.annual_kwh.name else typed


def _override(name: str) -> str:
    field, default = FIELDS[name], default_of(name)
    shown = f'"{entry.cell_format(field)}"'
    unit = entry.unit_name(field)
    suffix = {"kWh": " kWh", "basis points": " bp", "$/kWh": "/kWh", "$/W": "/W"}.get(unit, "")
    was = f'IF({default}="","no default","default "&TEXT({default},{shown}))'
    return f'[text]&" "&TEXT({name}_used,{shown})&"{suffix} ("&{was}&")"'

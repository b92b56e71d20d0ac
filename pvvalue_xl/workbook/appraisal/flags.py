"""The Flags sheet: every topic's flags, and the list of overrides."""

from collections.abc import Sequence
from dataclasses import replace

from pvvalue_xl.appraisal.topic import Stake
from pvvalue_xl.appraisal.topics.arrays import any_array
from pvvalue_xl.appraisal.topics.output import FROM_TABLE
from pvvalue_xl.appraisal.used import TOPICS
from pvvalue_xl.flags import SEPARATOR, Flag, Level, Raised, checks, note, warning
from pvvalue_xl.formula import quoted, shown, when
from pvvalue_xl.inputs.fields import FIELDS, Entered
from pvvalue_xl.inputs.kinds.phrases import MOUNTINGS
from pvvalue_xl.inputs.typed_flags import TypedFlags
from pvvalue_xl.report.words import AT_STAKE
from pvvalue_xl.workbook import entry, spellings, style
from pvvalue_xl.workbook.appraisal import east_west
from pvvalue_xl.workbook.appraisal.layout import OVERRIDES, default_of
from pvvalue_xl.workbook.book import Book, Column, Sheet


class _CellFlags:
    """What can go wrong only in a cell."""

    live_lapsed = note(
        "The arrays have changed since PVWatts was asked, so the offline estimate is used.",
        f"AND({FROM_TABLE},N(live_for)>0)",
    )
    measured_lapsed = warning(
        "The output was changed after the production file was read, so it no longer counts as "
        "measured.",
        "AND(N(measured_kwh)>0,NOT(is_measured))",
    )
    defaults_kept = note(
        "Some defaults are kept from the release that first made this workbook, though they have "
        "since been corrected.",
        'kept_from<>""',
        fix="Regenerating it with --refresh takes the present ones.",
    )
    meter_lapsed = warning(
        "The output or the yearly use was changed after the meter's file was read, so the "
        "meter's figures are no longer used.",
        "AND(N(meter_for)>0,NOT(is_metered))",
    )


_PREPAID = replace(TypedFlags.prepaid, formula="is_prepaid")
_OF_CELLS = (
    replace(
        TypedFlags.looks_like_pitch,
        words="A tilt is under 1 degree. If a roof pitch was meant, type it as 6/12.",
        fix="If a roof pitch was meant, type it as 6/12.",
        formula=any_array("N(tilt#_used)<1"),
    ),
    replace(
        TypedFlags.two_directions,
        words="An array faces east and west, so half of its size is taken to face each way. If the "
        "sides differ, enter each as its own array.",
        formula=f"{east_west.COUNT}>0",
    ),
    replace(
        TypedFlags.assumed_fixed,
        words="An array type says only where the panels are mounted, so they are assumed to be "
        "fixed.",
        formula=any_array(spellings.among("array_type#_step", MOUNTINGS), aimed=False),
    ),
    *(_CellFlags.live_lapsed, _CellFlags.measured_lapsed, _CellFlags.meter_lapsed),
    _CellFlags.defaults_kept,
)


def write(book: Book) -> None:
    sheet = book.sheet(
        "Flags", "Flags and overrides", (60, 26, 9, 9, 30, 30, 30, 12), landscape=True
    )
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
    sheet.across(
        _joined(_applying(rows), "E"), style.LONG_TEXT, name="overrides", public=True, points=200
    )


def _flags(sheet: Sheet) -> None:
    stakes = {rule.check: rule for topic in TOPICS for rule in topic.rules(Stake)}
    tested = [check for topic in TOPICS for check in checks(topic)]
    details = {c.flag: c.words_formula for c in tested if c.words_formula}
    flags = Raised([_PREPAID, *(c.flag for c in tested if c not in stakes), *_OF_CELLS]).flags
    said = [when("[applies]", details.get(flag, "[text]")) for flag in flags]
    doubts = _doubts(sheet, [stakes[check] for check in tested if check in stakes])
    sheet.heading("Flags. Check a warning before relying on the value")
    rows = sheet.table(
        "flag",
        [
            Column("text", "Flag", [flag.words for flag in flags]),
            Column("code", "Code", [flag.code for flag in flags]),
            Column("level", "Level", [flag.level.value for flag in flags]),
            Column("applies", "Applies", [when("sound", flag.formula, "FALSE") for flag in flags]),
            Column("said", "Words", said, style=style.SHRUNK),
            *_voices(flags),
        ],
        left=3,
    )
    count = sum(flag.is_warning for flag in flags)
    warnings = [*_of_level(doubts, Level.WARNING), *_applying(rows[:count])]
    notes = [*_of_level(doubts, Level.NOTE), *_applying(rows[count:])]
    sheet.line(
        "Flags raised", "flag_count", "=SUMPRODUCT(1*flag_applies)+SUMPRODUCT(1*doubt_applies)"
    )
    sheet.line(
        "Warnings raised",
        "warning_count",
        '=SUMPRODUCT(flag_applies*(flag_level="warning"))+SUMPRODUCT(1*(ranked_level="warning"))',
    )
    for label, name, formula, points in (
        ("Codes of the warnings", "warnings", _joined(warnings, "B", f'"{SEPARATOR}"'), 30),
        ("Codes of all flags", "flag_codes", _joined(warnings + notes, "B", f'"{SEPARATOR}"'), 30),
        ("The warnings, for the report", "warning_words", _stated(warnings), 130),
        ("The notes, for the report", "note_words", _stated(notes), 130),
        ("All flags", "flags", _joined(warnings + notes, "E"), 260),
    ):
        sheet.put(1, label)
        public = not name.endswith("_words")
        sheet.put(2, formula, style.LONG_TEXT, name=name, public=public, span=4)
        sheet.down(points=points)


def _doubts(sheet: Sheet, stakes: Sequence[Stake]) -> range:
    """Gives the rows in which they stand in order of their dollars."""
    flags = [rule.check.flag for rule in stakes]
    moves = [f"ABS(N({rule.name})-value_at_middle)" for rule in stakes]
    is_known = [f"AND([applies],ISNUMBER({rule.name}))" for rule in stakes]
    pairs = list(zip(is_known, moves, strict=True))
    is_small = [
        f"IF({known},{moved}<MAX(0.5,large_doubt*value_at_middle),FALSE)" for known, moved in pairs
    ]
    # A part of a dollar keeps those that move it equally in their order.
    dollars = [
        f"=IF({known},ABS(ROUND({rule.name},0)-ROUND(value_at_middle,0)),"
        f"0)+{(len(pairs) - at) / 100}"
        for at, (known, rule) in enumerate(zip(is_known, stakes, strict=True))
    ]
    said = [when("[applies]", "&".join(filter(None, ("[text]", s.words_formula)))) for s in stakes]
    sheet.heading("Doubts about a default. Each is a warning if it could move the value by a tenth")
    sheet.table(
        "doubt",
        [
            Column("text", "Doubt", [flag.words for flag in flags]),
            Column("code", "Code", [flag.code for flag in flags]),
            Column("level", "Level", [when(small, '"note"', '"warning"') for small in is_small]),
            Column("applies", "Applies", [when("sound", flag.formula, "FALSE") for flag in flags]),
            Column("said", "Words", said, style=style.SHRUNK),
            *_voices(flags, [_at_stake(rule) for rule in stakes]),
            Column("dollars", "Moves it by", dollars, style.DOLLARS),
        ],
        left=3,
    )
    sheet.heading("The same, with the largest first")
    places = [f"=MATCH(LARGE(doubt_dollars,{n}),doubt_dollars,0)" for n in range(1, len(flags) + 1)]
    return sheet.table(
        "ranked",
        [
            Column("place", "Place above", places),
            Column("code", "Code", "=INDEX(doubt_code,[place])"),
            Column("level", "Level", when("[applies]", "INDEX(doubt_level,[place])")),
            Column("applies", "Applies", "=INDEX(doubt_applies,[place])"),
            Column("said", "Words", "=INDEX(doubt_said,[place])", style=style.SHRUNK),
            Column("fact", "For the report", "=INDEX(doubt_fact,[place])", style=style.SHRUNK),
        ],
        left=3,
    )


def _voices(flags: Sequence[Flag], endings: Sequence[str] = ()) -> list[Column]:
    def fact(flag: Flag, ending: str) -> str:
        said = 'SUBSTITUTE([said]," "&[fix],"")' if flag.fix else "[said]"
        return when(
            "[applies]", (said if flag.restated is None else quoted(flag.restated)) + ending
        )

    facts = list(map(fact, flags, endings or [""] * len(flags)))
    return [
        Column("fact", "For the report", facts, style=style.SHRUNK),
        Column("fix", "Its fix", [flag.fix or None for flag in flags], style=style.SHRUNK),
    ]


def _at_stake(rule: Stake) -> str:
    """The end of a formula, for a doubt whose words give no dollars."""
    if rule.words_formula:
        return ""
    before, after = map(quoted, f" {AT_STAKE}".split("{}"))
    dollars = shown("[dollars]", style.DOLLARS)
    return f'&IF([dollars]<1,"",{before}&{dollars}&{after})'


def _stated(rows: Sequence[tuple[int, str]]) -> str:
    return _joined([(row, f'AND({holds},F{row}<>"")') for row, holds in rows], "F")


def _applying(rows: range) -> list[tuple[int, str]]:
    return [(row, f"D{row}") for row in rows]


def _of_level(rows: range, level: Level) -> list[tuple[int, str]]:
    return [(row, f'C{row}="{level}"') for row in rows]


def _joined(rows: Sequence[tuple[int, str]], column: str, between: str = "CHAR(10)") -> str:
    """This column's text in each row whose condition holds. Excel 2016 has no TEXTJOIN."""
    each = "&".join(f'IF({holds},{between}&{column}{row},"")' for row, holds in rows)
    return f"=MID({each},LEN({between})+1,20000)"


def _is_typed(name: str) -> str:
    """A measured output stands in its input cell, but nobody chose it."""
    typed = f'{name}_text<>""'
    return f"AND({typed},NOT(is_measured))" if name == Entered.annual_kwh.name else typed


def _override(name: str) -> str:
    field, default = FIELDS[name], default_of(name)
    pattern = f'"{entry.cell_format(field)}"'
    unit = entry.unit_name(field)
    suffix = {"kWh": " kWh", "basis points": " bp", "$/kWh": "/kWh", "$/W": "/W"}.get(unit, "")
    was = f'IF({default}="","no default","default "&TEXT({default},{pattern}))'
    return f'[text]&" "&TEXT({name}_used,{pattern})&"{suffix} ("&{was}&")"'

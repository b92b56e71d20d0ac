"""The Inputs sheet: every field, with the value range in view."""

from collections.abc import Iterator, Sequence

from openpyxl.worksheet.datavalidation import DataValidation

from pvvalue_xl.appraisal.topic import fixed_source
from pvvalue_xl.appraisal.used import DEFAULTS
from pvvalue_xl.appraisal.valuation import RESULTS
from pvvalue_xl.formula import NO_VALUE, when
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import ARRAY_FIELDS, CONCLUDING, GROUPS, START_HERE, Entered
from pvvalue_xl.inputs.kinds import Text
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal.checks import CONFLICTS
from pvvalue_xl.workbook.appraisal.layout import KEEPABLE, OVERRIDES, default_of
from pvvalue_xl.workbook.book import Book, Sheet

LABEL, INPUT, UNIT, USED, SOURCE, HELP = range(1, 7)
EXTRA_ARRAYS = ("Array 2", "Array 3", "Array 4")
_HINTS = {"Array": " 1 (arrays 2 to 4 are at the foot of this sheet)"}
_FIRST_HEADING = "Start here. Most appraisals need only these, and the rest follow by topic"


def write(book: Book) -> None:
    sheet = book.sheet(
        "Inputs", "Solar system appraisal: inputs", (21, 19, 12, 17, 54, 50), landscape=True
    )
    _summary(sheet)
    for column, header in enumerate(
        ("", "Enter here", "Unit", "Used", "Where it came from", "Help"), 1
    ):
        sheet.put(
            column, header, style.COLUMN_RIGHT if column in (INPUT, USED) else style.COLUMN_INDENTED
        )
    sheet.down()
    sheet.cells.freeze_panes = f"A{sheet.row}"
    sheet.cells.print_title_rows = f"{sheet.row - 1}:{sheet.row - 1}"
    for heading, fields in _groups():
        sheet.keep_together(2 * len(fields) + 1)
        sheet.across(heading, style.HEADING, points=17)
        for field in fields:
            _field(sheet, field)


def _groups() -> Iterator[tuple[str, Sequence[Field]]]:
    yield _FIRST_HEADING, START_HERE
    for group in (*(group for group in GROUPS if group not in EXTRA_ARRAYS), *EXTRA_ARRAYS):
        rest = [f for f in GROUPS[group] if f not in START_HERE and f.name not in CONCLUDING]
        if rest:
            yield group + _HINTS.get(group, ""), rest


def _summary(sheet: Sheet) -> None:
    sheet.check_banner("=check_text", name="master_check", public=True, points=29)
    figures = (
        ("Low", "value_low", "MIN(value_at_rates)", 1, 1),
        ("Average", "value_average", "value_at_middle", 2, 1),
        ("High", "value_high", "MAX(value_at_rates)", 3, 2),
        ("A lender may count", "lendable_value", "lendable", 5, 1),
    )
    for label, _, _, column, span in figures:
        basis = 'IF(sound," ("&LOWER(basis_words)&")","")'
        text = f'="{label}"&{"if_owned" if column < SOURCE else basis}'
        sheet.put(column, text, style.COLUMN_CENTRE, span=span)
    sheet.put(HELP, "Warnings", style.COLUMN_CENTRE)
    sheet.down()
    for _, name, formula, column, span in figures:
        cell = when("sound", formula, NO_VALUE)
        sheet.put(column, cell, style.HEADLINE, style.DOLLARS, name=name, public=True, span=span)
    sheet.put(HELP, when("sound", "warning_count"), style.HEADLINE)
    sheet.down(points=28)
    sheet.put(1, "Yellow: input", style.legend(style.YELLOW))
    sheet.put(2, "Orange: override", style.legend(style.ORANGE))
    sheet.put(3, "Green: calculated", style.legend(style.GREEN), span=2)
    sheet.put(5, "Magenta: stale, enter a current figure", style.legend(style.MAGENTA))
    sheet.put(6, "Start with a ZIP code and a size. A blank takes the default.", style.NOTE)
    sheet.down()


def _field(sheet: Sheet, field: Field) -> None:
    name = field.name
    sheet.put(LABEL, field.label)
    if field is Entered.utility:
        _list_utilities(
            sheet, entry.input_cell(sheet, INPUT, name, field, style.INPUT_TEXT, span=2)
        )
        used = f"={_used(name)}"
        sheet.put(USED, used, style.CALCULATED_TEXT, name="utility_used", public=True, room_for=50)
        source = _source(field)
    elif isinstance(field.kind, Text):
        room = 90 if name == "address" else 0
        entry.input_cell(sheet, INPUT, name, field, style.INPUT_TEXT, span=3, room_for=room)
        source = '""'
    else:
        look = style.OVERRIDE if name in OVERRIDES else style.INPUT
        entry.input_cell(sheet, INPUT, name, field, look)
        sheet.put(UNIT, entry.unit_name(field), style.NOTE)
        public = f"{name}_used" in (*RESULTS, "effective_date_used")
        number_format = entry.cell_format(field)
        used = f"={_used(name)}"
        sheet.put(USED, used, style.CALCULATED, number_format, name=f"{name}_used", public=public)
        source = _source(field)

    problem = f"{name}_problem" + (f"&{name}_conflict" if name in CONFLICTS else "")
    shown = f'=IF({problem}<>"","Fix: "&{problem},{source})'
    room = 220 if name in DEFAULTS and field not in START_HERE[:-1] else 110
    said = sheet.put(SOURCE, shown, style.NOTE, name=f"{name}_source", room_for=room)
    sheet.highlight(said, f'LEFT({said},4)="Fix:"', style.PALE_RED, style.RED)
    if name in DEFAULTS and DEFAULTS[name][1].stale_formula:
        both = f"D{sheet.row}:E{sheet.row}"
        sheet.highlight(both, f'LEFT({said},6)="Stale:"', style.MAGENTA)
    sheet.put(HELP, field.help, style.NOTE)
    sheet.down()


def _used(name: str) -> str:
    used = f"IF({_takes_default(name)},{default_of(name)},{name}_read)"
    if name[:-2] in ARRAY_FIELDS:
        return f'IF(size_w{name[-2:]}_text="","",{used})'
    return used


def _takes_default(name: str) -> str:
    overrules = name in DEFAULTS and DEFAULTS[name][1].overrules_formula
    return f'OR({name}_text="",{overrules})' if overrules else f'{name}_text=""'


def _source(field: Field) -> str:
    name = field.name
    if name in DEFAULTS:
        rule = DEFAULTS[name][1]
        stale = f'IF({rule.stale_formula},"Stale: ","")&' if rule.stale_formula else ""
        default = stale + rule.source_formula
        if name in KEEPABLE:
            default = f'IF(kept_{name}="",{default},"the default of "&kept_from&", which is kept")'
    else:
        default = fixed_source(field)
    entered = '"entered: "&town' if name == "zip" else '"entered"'
    return f'IF({name}_used="","",IF({_takes_default(name)},{default},{entered}))'


def _list_utilities(sheet: Sheet, address: str) -> None:
    """Any name may be typed, since with a rate entered the utility is only recorded."""
    rules = sheet.cells.data_validations.dataValidation
    rules[-1] = DataValidation("list", "_state_utilities", allow_blank=True)
    rules[-1].add(address.replace("$", ""))
    ends = "INDEX(utilities_name,first_utility):INDEX(utilities_name,last_utility)"
    sheet.book.name_range("_state_utilities", ends)

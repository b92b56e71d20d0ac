"""The Inputs sheet: every field, with the value range in view."""

from openpyxl.worksheet.datavalidation import DataValidation

from pvvalue_xl.appraisal.valuation import USED_RESULTS
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import ARRAY_FIELDS, GROUPS, MANUAL, MANUAL_DATE
from pvvalue_xl.inputs.kinds import Text
from pvvalue_xl.reference import costs, mortgage, prices, sun
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal.checks import CONFLICTS
from pvvalue_xl.workbook.appraisal.layout import (
    ENTERED_ELSEWHERE,
    OVERRIDES,
    default_of,
)
from pvvalue_xl.workbook.book import NO_VALUE, Book, Sheet, quoted, when

LABEL, INPUT, UNIT, USED, SOURCE, HELP = range(1, 7)
EXTRA_ARRAYS = ("Array 2", "Array 3", "Array 4")
STARTS_A_PAGE = ("System", "Discounting", "Array 2")

_STATE_PRICES = f'"{prices.STATE_SOURCE}, "'
_LOOKED_UP_SOURCES = {
    "effective_date": '"today; enter a date, or the value will move with the calendar"',
    "tilt": '"the ZIP code\'s latitude (GeoNames); "&solar_built',
    "annual_kwh": f'IF(is_live,live_source,"{sun.SOURCE}, '
    'nearest station "&station_name&" ("&station_km&" km), "'
    '&IF(satellite,"","not ")&"corrected by satellite; "&solar_built)',
    "om_per_watt": quoted(f"{MANUAL}, by size and inverter type; {MANUAL_DATE}"),
    "utility_rate": f'IF(by_utility,"{prices.UTILITY_SOURCE}, "&utility_read&" "'
    '&property_type_used&" average; "&utility_year,'
    f'{_STATE_PRICES}&price_key&" average; "&price_as_of)',
    "escalation": f'{_STATE_PRICES}&"growth of the "&price_key&" price, "'
    '&(price_year-growth_window)&" to "&price_as_of',
    "base_rate": f'"{mortgage.SOURCE}, "&mortgage_term_used&"-year fixed; "'
    f'&TEXT(mortgage_week,"{style.DATE}")',
    "credit": "credit_note",
    "bonus_depreciation": "bonus_note",
    "cost_per_watt": quoted(f"{costs.SOURCE}; {costs.AS_OF}"),
    "incentive_share": '"the federal credit on a new system. "&new_credit_note',
}
_STALE = {"base_rate": "rate_stale", "utility_rate": "price_stale", "escalation": "growth_stale"}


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
    usual = [group for group in GROUPS if group not in EXTRA_ARRAYS]
    for group in (*usual, *EXTRA_ARRAYS):
        if group in STARTS_A_PAGE:
            sheet.new_page()
        hint = " (arrays 2 to 4 are at the foot of this sheet)" if group == "Array" else ""
        sheet.across(group + hint, style.HEADING, points=17)
        for field in GROUPS[group]:
            if field.name not in ENTERED_ELSEWHERE:
                _field(sheet, field)


def _summary(sheet: Sheet) -> None:
    sheet.check_banner("=check_text", name="master_check", public=True, points=29)
    figures = (
        ("Low", "value_low", "MIN(value_at_rates)", 1, 1),
        ("Average", "value_average", "value_at_middle", 2, 1),
        ("High", "value_high", "MAX(value_at_rates)", 3, 2),
        ("A lender may count", "lendable_value", "IF(value_counts,value_average,0)", 5, 1),
    )
    for label, _, _, column, span in figures:
        text = f'="{label}"&if_owned' if column < SOURCE else label
        sheet.put(column, text, style.COLUMN_CENTRE, span=span)
    sheet.put(HELP, "Flags", style.COLUMN_CENTRE)
    sheet.down()
    for _, name, formula, column, span in figures:
        cell = when("sound", formula, NO_VALUE)
        sheet.put(column, cell, style.HEADLINE, style.DOLLARS, name=name, public=True, span=span)
    sheet.put(HELP, when("sound", "flag_count"), style.HEADLINE)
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
    if isinstance(field.kind, Text):
        room = 90 if name in ("address", "appraiser") else 0
        address = entry.input_cell(
            sheet, INPUT, name, field, style.INPUT_TEXT, span=3, room_for=room
        )
        if name == "utility":
            _list_utilities(sheet, address)
        source = '""'
    else:
        look = style.OVERRIDE if name in OVERRIDES else style.INPUT
        entry.input_cell(sheet, INPUT, name, field, look)
        sheet.put(UNIT, entry.unit_name(field), style.NOTE)
        public = name in (*USED_RESULTS, "effective_date")
        number_format = entry.cell_format(field)
        used = f"={_used(name)}"
        sheet.put(USED, used, style.CALCULATED, number_format, name=f"{name}_used", public=public)
        source = _source(field)

    problem = f"{name}_problem" + (f"&{name}_conflict" if name in CONFLICTS else "")
    shown = f'=IF({problem}<>"","Fix: "&{problem},{source})'
    room = 170 if name in ("annual_kwh", "zip", "utility", "incentive_share") else 110
    said = sheet.put(SOURCE, shown, style.NOTE, name=f"{name}_source", room_for=room)
    sheet.highlight(said, f'LEFT({said},4)="Fix:"', style.PALE_RED, style.RED)
    if name in _STALE:
        both = f"D{sheet.row}:E{sheet.row}"
        sheet.highlight(both, f'LEFT({said},6)="Stale:"', style.MAGENTA)
    sheet.put(HELP, field.help, style.NOTE)
    sheet.down()


def _used(name: str) -> str:
    used = entry.entered_or(name, default_of(name))
    if name == "age_years":
        return f'IF(install_date_text="",{used},age_from_date)'
    if name[:-2] in ARRAY_FIELDS:
        return f'IF(size_w{name[-2:]}_text="","",{used})'
    return used


def _source(field: Field) -> str:
    name = field.name
    if field.default is not None:
        dated = f"; {MANUAL_DATE}" if field.default_source == MANUAL else ""
        default = quoted(field.default_source + dated)
    else:
        default = _LOOKED_UP_SOURCES.get(name.rstrip("_234"), '""')
    if name in _STALE:
        default = f'IF({_STALE[name]},"Stale: ","")&{default}'
    entered = '"entered: "&town' if name == "zip" else '"entered"'
    source = f'IF({name}_text="",{default},{entered})'
    if name == "age_years":
        source = f'IF(install_date_text="",{source},"from the install date")'
    return f'IF({name}_used="","",{source})'


def _list_utilities(sheet: Sheet, address: str) -> None:
    """Any name may be typed, since with a rate entered the utility is only recorded."""
    rules = sheet.cells.data_validations.dataValidation
    rules[-1] = DataValidation("list", "_state_utilities", allow_blank=True)
    rules[-1].add(address.replace("$", ""))
    ends = "INDEX(utilities_name,first_utility):INDEX(utilities_name,last_utility)"
    sheet.book.name_range("_state_utilities", ends)

"""The report's second page: the system, the method, and where each input came from."""

from pvvalue_xl.appraisal.topic import ENTERED
from pvvalue_xl.formula import NO_VALUE, when
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.report import words
from pvvalue_xl.report.case import STEPS
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal.report import lists
from pvvalue_xl.workbook.book import Sheet

_ROOM = {"annual_kwh": 150, "utility_rate": 220, "escalation": 150, "incentive_share": 150}
_UNITS = {"kWh": '" kWh"', "$/kWh": '"/kWh"', "$/W": '"/W"', "years": '" years"'}
_BY_YEAR = " Each year is in the schedule of income, which is printed separately."


def write(sheet: Sheet) -> None:
    sheet.across(words.HEADINGS["system"], style.HEADING, points=17)
    lists.write(sheet, "arrays", 5)
    sheet.heading(words.HEADINGS["method"])
    sheet.across(when("sound", f'{words.METHOD.formula}&"{_BY_YEAR}"'), style.PARAGRAPH, points=105)
    _sensitivity(sheet)
    _sources(sheet)
    sheet.heading(words.HEADINGS["notes"])
    lists.write(sheet, "notes", 11)


def _sensitivity(sheet: Sheet) -> None:
    sheet.heading(words.HEADINGS["sensitivity"])
    sheet.put(1, "", style.COLUMN)
    sheet.put(2, words.GROWTH, style.COLUMN_CENTRE, span=len(STEPS))
    sheet.down()
    sheet.put(1, words.DISCOUNT, style.COLUMN)
    growths = [
        sheet.put(
            column, when("sound", f"escalation_used{step:+}"), style.COLUMN_RIGHT, style.PERCENT
        )
        for column, step in enumerate(STEPS, 2)
    ]
    sheet.down()
    for i, step in enumerate(STEPS):
        rate = sheet.put(1, when("sound", f"rate_middle{step:+}"), style.COLUMN, style.PERCENT)
        for j, growth in enumerate(growths):
            moved = f"((1+{growth})/(1+escalation_used))^(year_n-1)"
            net = f"(year_savings-by_year_fixed)*({moved}-1)+year_net"
            value = when("sound", f"MAX(0,SUMPRODUCT(({net})/(1+{rate})^(year_n-1)))", NO_VALUE)
            look = style.KEY_RESULT if step == STEPS[j] == 0 else style.FIGURE
            sheet.put(j + 2, value, look, style.DOLLARS, name=f"sensitivity_{i}_{j}")
        sheet.down(points=14)


def _sources(sheet: Sheet) -> None:
    sheet.heading(words.HEADINGS["sources"])
    for name, label in words.SOURCES.items():
        field, said, room = FIELDS[name], f"{name}_source", _ROOM.get(name, 0)
        sheet.put(1, label, style.SMALL)
        number_format = entry.cell_format(field) + _UNITS.get(entry.unit_name(field), "")
        sheet.put(2, when("sound", f"{name}_used"), style.SMALL_FIGURE, number_format)
        source = (
            f'IF({said}="{ENTERED}","{words.BY_APPRAISER}",UPPER(LEFT({said},1))&MID({said},2,999))'
        )
        sheet.put(3, when("sound", source), style.NOTE, span=4, room_for=room)
        sheet.down(points=None if room else 13.5)

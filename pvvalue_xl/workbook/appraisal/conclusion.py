"""The Conclusion sheet: all that the appraiser concludes and signs, under the three approaches."""

from pvvalue_xl.formula import when
from pvvalue_xl.inputs.fields import CONCLUDING, FIELDS
from pvvalue_xl.inputs.kinds import Text
from pvvalue_xl.report import figures
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.book import Book

_ROOM = {"appraiser": 70, "uad_description": 200, "commentary": 2400}


def write(book: Book) -> None:
    sheet = book.sheet("Conclusion", "Your conclusion", (22, 18, 62))
    sheet.cells.page_setup.fitToHeight = 1
    sheet.check_banner("=master_check", room_for=250)
    sheet.heading("What the three approaches give")
    for label, formula in (
        ('="Income"&if_owned', "=value_average"),
        ('="Cost"&if_owned', "=cost_value"),
        ("Sales comparison", when("sound", figures.BY_SALES, "value_average")),
    ):
        sheet.line(label, "", formula, style.DOLLARS)
    sheet.heading("Type these here. They print on the Report sheet")
    for name in CONCLUDING:
        field = FIELDS[name]
        sheet.put(1, field.label, style.STRONG)
        if isinstance(field.kind, Text):
            entry.input_cell(sheet, 2, name, field, style.INPUT_PROSE, span=2, room_for=_ROOM[name])
        else:
            entry.input_cell(sheet, 2, name, field)
            sheet.put(3, field.help, style.NOTE)
        sheet.down()

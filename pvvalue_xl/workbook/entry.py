"""Input cells: their validation, and the formulas that read them or say what is wrong.

Validation stops only what is typed, so formulas check again for what is pasted. For an input
named ``x`` they give ``x_text`` (empty if it is blank), ``x_read`` (empty unless it is sound)
and ``x_problem``.
"""

import math
from collections.abc import Mapping
from typing import Literal

from openpyxl.worksheet.datavalidation import DataValidation

from pvvalue_xl.formula import quoted
from pvvalue_xl.inputs import kinds
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.kinds import Azimuth, Choice, Date, Number, Text, Tilt, YesNo, Zip
from pvvalue_xl.inputs.kinds.angles import COMPASS, STEEPEST_PITCH
from pvvalue_xl.inputs.kinds.derate import INVERTER_EFFICIENCY, Derate
from pvvalue_xl.inputs.kinds.phrases import Phrased
from pvvalue_xl.inputs.kinds.words import NO_WORDS, YES_WORDS
from pvvalue_xl.spelling import units
from pvvalue_xl.workbook import spellings, style
from pvvalue_xl.workbook.book import Sheet
from pvvalue_xl.workbook.style import Style

READING_WIDTHS = (27, 24, 12, 12, 12, 12, 24, 100)
_LIKELY_SLIPS = {"W": " 7.6 kW is 7600.", "%": " Type its % sign.", "$/kWh": " 15 cents is 0.15."}
_TWO_WAYS = " Enter each side of an east and west roof as its own array."


def input_cell(
    sheet: Sheet,
    column: int,
    name: str,
    field: Field,
    look: Style = style.INPUT,
    *,
    span: int = 1,
    room_for: int = 0,
) -> str:
    address = sheet.put(
        column,
        None,
        look,
        input_format(field),
        name=name,
        public=True,
        span=span,
        room_for=room_for,
    )
    sheet.book.inputs.append(name)
    validate(sheet, address, field)
    return address


def input_format(field: Field) -> str:
    # As text, a ZIP keeps its zero, 6/12 does not become a date, and =1+1 is not a formula.
    return "@" if isinstance(field.kind, Zip | Tilt | Text) else cell_format(field, typed=True)


def validate(sheet: Sheet, area: str, field: Field) -> DataValidation:
    rule = _validation(field.kind, area.replace("$", "").partition(":")[0])
    rule.allow_blank = True
    rule.errorTitle, rule.error = field.label[:32], f"Enter {field.kind.accepts()}."
    rule.add(area.replace("$", ""))
    sheet.cells.add_data_validation(rule)
    return rule


def cell_format(field: Field, *, typed: bool = False) -> str:
    if isinstance(field.kind, Number):
        # A compass point may be typed where the degrees go.
        return (
            "General" if typed and isinstance(field.kind, Azimuth) else field.kind.unit.cell_format
        )
    if isinstance(field.kind, Date):
        return style.DATE
    return "00000" if isinstance(field.kind, Zip) else "General"


def unit_name(field: Field) -> str:
    if isinstance(field.kind, Number):
        return field.kind.unit.name
    if isinstance(field.kind, Date):
        return "date"
    return "yes or no" if isinstance(field.kind, YesNo) else ""


def cell_value(field: Field, value: float | str, *, is_worded: bool = False) -> float | str:
    """A value as a column holds it, in the form that its input cell takes."""
    if isinstance(field.kind, Tilt) and (is_worded or value != round(float(value), 6)):
        rise = round(12 * math.tan(math.radians(float(value))), 2)
        if rise <= STEEPEST_PITCH and math.isclose(
            math.degrees(math.atan(rise / 12)), float(value)
        ):
            return f"{rise:g}/12"
    if isinstance(field.kind, Azimuth) and is_worded and float(value) % 22.5 == 0:
        return COMPASS[int(float(value) / 22.5) % len(COMPASS)]
    if isinstance(field.kind, YesNo):
        return field.kind.show(value)
    return float(value) if isinstance(field.kind, Date) else field.kind.export(value)


def _validation(kind: kinds.Kind, cell: str) -> DataValidation:
    def between(
        what: Literal["whole", "decimal", "textLength"], least: float, most: float
    ) -> DataValidation:
        limits = f"{least:.12g}", f"{most:.12g}"
        return DataValidation(what, *limits, operator="between", showErrorMessage=True)

    def listed(options: tuple[str | int, ...], *, only: bool = True) -> DataValidation:
        return DataValidation("list", f'"{",".join(map(str, options))}"', showErrorMessage=only)

    match kind:
        case Azimuth():
            return listed(COMPASS, only=False)
        case Tilt():
            return between("textLength", 1, 20)
        case Derate():
            return between("decimal", 0, 100)  # so that PVWatts' losses reach their own message
        case Number(unit=units.WATTS) | Date():
            # The formulas judge text, which may be a size in kW or a date in words.
            fits = f"OR(ISTEXT({cell}),AND({cell}>={kind.least:.12g},{cell}<={kind.most:.12g}))"
            return DataValidation("custom", fits, showErrorMessage=True)
        case Number():
            return between("whole" if kind.whole else "decimal", kind.least, kind.most)
        case Choice():
            return listed(kind.options, only=not isinstance(kind, Phrased))
        case YesNo():
            return listed(("yes", "no"))
        case Text():
            return between("textLength", 0, kind.longest)
    return between("textLength", 3, 10)


def write_readings(
    sheet: Sheet, block: str, fields: Mapping[str, Field], *, east_and_west: bool = False
) -> None:
    """A row for each input, by its cell's name. The problems are also named ``block_problems``.

    With ``east_and_west``, such an azimuth reads as east, and the caller must add its west side.
    """
    sheet.headers(("Input", "Typed", "Default", "Least", "Most", "Step", "Read", "Problem"))
    first = sheet.row
    for name, field in fields.items():
        kind = field.kind
        sheet.put(1, name)
        # Text is shrunk to fit: it is there to be tested, and is shown in full where it was typed.
        echo = style.SHRUNK if isinstance(kind, Text) else style.WORKING
        typed = f'=IF(ISERROR({name}),"an error",TRIM(SUBSTITUTE({name}&"","\xa0"," ")))'
        sheet.put(2, typed, echo, name=f"{name}_text")
        if field.default is not None:
            default = cell_value(field, field.default_value)
            sheet.put(3, default, style.FIGURE, name=f"{name}_default")
        if isinstance(kind, Number | Date):
            sheet.put(4, kind.least, style.FIGURE, name=f"{name}_least")
            sheet.put(5, kind.most, style.FIGURE, name=f"{name}_most")
        step, read = _formulas(name, kind)
        if east_and_west and isinstance(kind, Azimuth):
            step = f"IF({spellings.is_east_and_west(f'{name}_text')},90,{step})"
        if step:
            sheet.put(6, f'=IFERROR({step},"")', style.WORKING, name=f"{name}_step")
        sheet.put(7, f'=IFERROR({read},"")', echo, name=f"{name}_read")
        message = f'"{field.label} is "&LEFT({name}_text,30)&' + quoted(
            f". Enter {kind.accepts()}."
        )
        message += _hint(name, field)
        problem = f'=IF(AND({name}_text<>"",{name}_read=""),{message},"")'
        sheet.put(8, problem, style.CALCULATED_TEXT, name=f"{name}_problem")
        sheet.down()
    sheet.name_block(f"{block}_problems", first, 8)


def _hint(x: str, field: Field) -> str:
    """The end of a problem's message, which names the likely slip."""
    match field.kind:
        case Tilt():
            return ""
        case Azimuth():
            return f'&IF(ISNUMBER(SEARCH("e*/*w",{x}_text)),{quoted(_TWO_WAYS)},"")'
        case Derate():
            losses = f"IF(ISNUMBER({x}),IF({x}>1,{x}/100,{x}),0)"
            derate = f'TEXT((1-{losses})*{INVERTER_EFFICIENCY},"0.0000")'
            words = f'" If that is PVWatts\' system losses, the derate is "&{derate}&"."'
            return f'&IF(AND({losses}>=0.02,{losses}<{x}_least),{words},"")'
        case Number() | Date():
            slip = quoted(_LIKELY_SLIPS.get(unit_name(field), ""))
            return f'&IF(ISTEXT({x})," Type the figure alone.",{slip})'
    return ""


def _formulas(x: str, kind: kinds.Kind) -> tuple[str, str]:
    """An intermediate step, if the kind needs one, and the reading."""
    text, step = f"{x}_text", f"{x}_step"
    # LibreOffice counts TRUE as a number.
    is_number = f"AND(ISNUMBER({x}),NOT(ISLOGICAL({x})))"

    def in_range(value: str, known: str, whole: bool = False) -> str:
        also = f",{value}=INT({value})" if whole else ""
        return f'IF({known},IF(AND({value}>={x}_least,{value}<={x}_most{also}),{value},""),"")'

    def among(words: tuple[str | int, ...]) -> str:
        return spellings.among(text, words)

    def figure_or(spelled: str, figure: str = x) -> tuple[str, str]:
        either = f'IF({text}="","",IF({is_number},{figure},{spelled}))'
        return either, in_range(step, f"ISNUMBER({step})")

    digits = spellings.is_digits
    match kind:
        case Tilt():
            return _tilt_degrees(x, is_number), in_range(step, f"ISNUMBER({step})")
        case Azimuth():
            return figure_or(spellings.compass_degrees(text))
        case Number(unit=units.WATTS):
            return figure_or(spellings.kilowatts_as_watts(text))
        case Number():
            return "", in_range(x, is_number, kind.whole)
        case Date():
            return figure_or(spellings.worded_date(text), f"INT({x})")
        case Phrased():
            return spellings.run_together(text), spellings.option_meant(step, kind)
        case Zip():
            plus_4 = f'AND(LEN({text})=10,MID({text},6,1)="-")'
            run_on = f"AND(LEN({text})>=8,{digits(text)})"
            five = f"IF({plus_4},LEFT({text},5),IF({run_on},LEFT({text},LEN({text})-4),{text}))"
            return five, f'IF(AND(LEN({step})>=3,LEN({step})<=5,{digits(step)}),VALUE({step}),"")'
        case YesNo():
            return "", f'IF({among(YES_WORDS)},"yes",IF({among(NO_WORDS)},"no",""))'
        case Choice():
            first = kind.options[0]
            spell = "VALUE" if isinstance(first, int) else "PROPER" if first.istitle() else "LOWER"
            return "", f'IF({among(kind.options)},{spell}({text}),"")'
        case Text():
            return "", f'IF(OR(ISERROR({x}),LEN({text})>{kind.longest}),"",{text})'
    raise TypeError(kind)


def _tilt_degrees(x: str, is_number: str) -> str:
    text = f'SUBSTITUTE(SUBSTITUTE(LOWER({x}_text)," on ","/")," in ","/")'
    is_pitch = f'OR(RIGHT({text},3)="/12",RIGHT({text},3)=":12")'
    rise = f"VALUE(LEFT({text},LEN({text})-3))"
    pitch = f'IF({rise}<={STEEPEST_PITCH},DEGREES(ATAN({rise}/12)),"")'
    # Pasted from a cell where 6/12 had become 12 June.
    dated = f'IF(DAY({x})=12,DEGREES(ATAN(MONTH({x})/12)),"")'
    number = f"IF({x}>={Date().least:.0f},{dated},{x})"
    # VALUE would take a time, a percent, a fraction or TRUE for a small number of degrees.
    others = ",".join(f'ISNUMBER(FIND("{mark}",{text}))' for mark in ":%/")
    degrees = f'IF(OR(ISLOGICAL({x}),{others}),"",VALUE(SUBSTITUTE({text},"°","")))'
    return f'IF({x}_text="","",IF({is_number},{number},IF({is_pitch},{pitch},{degrees})))'


def first_text(cells: str) -> str:
    """The first of these cells that says something."""
    return f'IFERROR(INDEX({cells},MATCH("?*",{cells},0)),"")'

"""Writing spreadsheet formulas. A lower-case word in one is the name of a cell or range."""

LONGEST_TEXT_IN_FORMULA = 255
TABLE_HEADING_ROWS = 3  # of a reference sheet
NO_VALUE = '"No value"'
NOT_KNOWN = '"Not known"'

# Number formats, for a cell or for TEXT.
DATE = "yyyy-mm-dd"
DOLLARS = "$#,##0;-$#,##0"
PERCENT = "0.00%"
PER_KWH = "$0.0000"
WHOLE = "#,##0"


def capped(none_from: float) -> str:
    """A number format for dollars, in which a cap that is out of reach reads as none."""
    return f'[>={none_from:.0f}]"none";$#,##0'


def quoted(text: object) -> str:
    """Text inside a formula, in as many pieces as Excel's limit needs."""
    whole, step = str(text), LONGEST_TEXT_IN_FORMULA
    pieces = [whole[at : at + step] for at in range(0, len(whole), step)] or [""]
    return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)


def when(condition: str, formula: str, otherwise: str = '""') -> str:
    """A cell that stays empty until its inputs are sound, and so never shows an error."""
    return f"=IF({condition},{formula},{otherwise})"


def entered_or(name: str, default: str) -> str:
    """What the input of this name reads as, or the default if it is blank."""
    return f'IF({name}_text="",{default},{name}_read)'


def last_row_up_to(column: str, whole_number: str) -> str:
    """In a sorted column of a reference sheet. Programs differ in how MATCH treats its blanks."""
    return f'({TABLE_HEADING_ROWS}+COUNTIF({column},"<="&({whole_number})))'


def shown(cell: str, number_format: str) -> str:
    """A formula for a figure as text."""
    if number_format == DATE:  # the letters of a date's format differ between Windows' locales
        return f'YEAR({cell})&"-"&TEXT(MONTH({cell}),"00")&"-"&TEXT(DAY({cell}),"00")'
    # Programs differ in how TEXT rounds a half, and agree on ROUND.
    return f'TEXT(ROUND({cell},{decimals(number_format)}),"{number_format}")'


def decimals(number_format: str) -> int:
    """Of the number itself, so that 0.0% has three."""
    zeros = number_format.partition(";")[0].partition(".")[2].count("0")
    return zeros + (2 if "%" in number_format else 0)

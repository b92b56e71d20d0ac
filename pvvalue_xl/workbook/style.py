"""Every font, colour and border. The four fills are those of the PV Value manual."""

from dataclasses import dataclass, field, replace
from typing import Literal

from openpyxl.styles import Alignment, Border, Font, PatternFill, Protection, Side

from pvvalue_xl import formula
from pvvalue_xl.untyped import Untyped

NAVY = "1F3864"
GREY = "595959"
RED = "B00020"
YELLOW = "FFFF99"  # input
GREEN = "DDEFD5"  # calculated
ORANGE = "FFD199"  # override
MAGENTA = "FF99FF"  # stale
PALE_RED = "FDE0E0"
WORKINGS_TAB = "A6A6A6"
SERIES = (NAVY, "E08A00", "2E8B57", RED, "7F7FBF")
PALE_BLUE = "DCE4F2"

LINE_SPACING = 1.3
DATE = formula.DATE
DOLLARS = formula.DOLLARS
CENTS = "$#,##0.00;-$#,##0.00"
PERCENT = formula.PERCENT
PER_KWH = formula.PER_KWH
WHOLE = formula.WHOLE
YEARS = '0.0 "years"'

_HAIR = Side("thin", color="D0D0D0")
_BOX = Border(left=_HAIR, right=_HAIR, top=_HAIR, bottom=_HAIR)
_RULED = Border(bottom=_HAIR)


def dashed(number_format: str) -> str:
    """Zero as a dash, for the years after a system's life."""
    return f'{number_format};-{number_format};"–"'


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=colour, end_color=colour)


@dataclass(frozen=True)
class Style:
    size: float = 10
    bold: bool = False
    colour: str = "000000"
    background: str | None = None
    border: Border = field(default_factory=Border)
    horizontal: Literal["left", "center", "right"] | None = "left"
    vertical: Literal["top", "center", "bottom"] = "center"
    indent: int = 0
    wrap: bool = True
    shrink: bool = False
    locked: bool = True

    def apply(self, cell: Untyped) -> None:
        cell.font = Font(name="Calibri", size=self.size, bold=self.bold, color=self.colour)
        cell.alignment = Alignment(
            self.horizontal,
            self.vertical,
            wrap_text=self.wrap,
            indent=self.indent,
            shrink_to_fit=self.shrink,
        )
        cell.border = self.border
        cell.protection = Protection(locked=self.locked)
        if self.background:
            cell.fill = fill(self.background)


TITLE = Style(size=16, bold=True, colour=NAVY, wrap=False)
HEADING = Style(size=11, bold=True, colour="FFFFFF", background=NAVY, wrap=False)
COLUMN = Style(size=9, bold=True, colour=NAVY, background=PALE_BLUE)
COLUMN_INDENTED = replace(COLUMN, indent=1)
COLUMN_RIGHT = replace(COLUMN, horizontal="right")
COLUMN_CENTRE = replace(COLUMN, horizontal="center")
LABEL = Style(border=_RULED)
STRONG = replace(LABEL, bold=True)
CAPTION = Style(size=9, colour=GREY, border=_RULED)
NOTE = replace(CAPTION, indent=1)
SMALL = replace(LABEL, size=9)
SMALL_FIGURE = replace(SMALL, horizontal="right")
SIGNED = Style(border=Border(bottom=Side("thin")), vertical="bottom")
REMARK = Style(size=9, colour=GREY, vertical="top")
PARAGRAPH = Style(size=9, vertical="top")
FIGURE = Style(border=_RULED, horizontal="right")
INPUT = Style(background=YELLOW, border=_BOX, horizontal="right", locked=False)
INPUT_TEXT = replace(INPUT, horizontal="left")
INPUT_PROSE = replace(INPUT_TEXT, vertical="top")
OVERRIDE = replace(INPUT, background=ORANGE)
CALCULATED = Style(background=GREEN, border=_BOX, horizontal="right")
CALCULATED_TEXT = replace(CALCULATED, horizontal="left")
KEY_RESULT = replace(CALCULATED, bold=True)
KEY_CENTRE = replace(KEY_RESULT, horizontal="center")
UNDER_FIGURE = replace(CAPTION, horizontal="center", vertical="top")
BAR = Style(size=8, colour="9DB7DD", indent=1, wrap=False)
HEADLINE = replace(CALCULATED, size=16, bold=True, horizontal="center")
CHECK = replace(CALCULATED_TEXT, bold=True)
OVERFLOWING = replace(CALCULATED_TEXT, wrap=False)
TABLE_HEAD = replace(HEADING, size=10)
TABLE_INPUT = replace(INPUT, horizontal=None, wrap=False)
GRID_INPUT = replace(INPUT, size=9, wrap=False, shrink=True)
STATEMENT = Style(wrap=False)
WORKING = replace(CALCULATED, wrap=False)
SHRUNK = replace(WORKING, shrink=True)
LONG_TEXT = replace(CALCULATED_TEXT, size=9, vertical="top")


def legend(colour: str) -> Style:
    return Style(size=9, background=colour, border=_BOX, horizontal="center")

"""Laying out a workbook with openpyxl, in formulas that refer to cells by name.

A lower-case word in a formula is the name of a cell or range, which may be placed later. Each
becomes a defined name, so that a reviewer reads the formula as it was written. Public names are a
promise to users. The rest are marked as workings, and may change.
"""

import io
import math
import re
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from typing import TypedDict, Unpack

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from pvvalue_xl.untyped import Untyped
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.package import Skeleton
from pvvalue_xl.workbook.style import Style

_TEXT_OR_NAME = re.compile(r'"[^"]*"|[a-z](?<![\w$.].)[a-z0-9_]*')
_SAME_ROW = re.compile(r"\[(\^?)(\w+)\]")
_LIKE_AN_ADDRESS = re.compile(r"[a-z]{1,3}\d+|(r\d*)?(c\d*)?")
WORKING_NAME = "A working cell. Its name may change in a later release."
_ONE_LINE_POINTS = 13.0
_ROW_POINTS = 17
_TALLEST_ROW_POINTS = 409  # in Excel
# A sheet is scaled to the paper's width, so a wider one also has more room down the page.
_LANDSCAPE_POINTS_PER_WIDTH = 3.9


Content = str | float | None  # text, a formula, a number or a blank


@dataclass(frozen=True)
class Column:
    """A table's column: one formula for all rows, or a value for each.

    In the formula, ``[key]`` is another column in the same row, and ``[^key]`` in the row above.
    """

    key: str
    header: str
    content: str | Sequence[Content]
    number_format: str = "General"
    style: Style | None = None


class Placing(TypedDict, total=False):
    """The keywords that are passed on to `Sheet.put`."""

    public: bool
    room_for: int


class NamedPlacing(Placing, total=False):
    name: str


class Book:
    def __init__(self, title: str) -> None:
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self.workbook.properties.title = title
        self.workbook.properties.creator = "pvvalue-xl"
        self._places: dict[str, tuple[str, str]] = {}
        self._looks: dict[tuple[int, str], tuple[Style, Untyped]] = {}
        self.inputs: list[str] = []
        self._public: set[str] = set()
        self._kept: set[str] = set()
        self._computed_ranges: dict[str, str] = {}

    def sheet(
        self, title: str, heading: str, widths: Sequence[float], *, landscape: bool = False
    ) -> "Sheet":
        return Sheet(self, self.workbook.create_sheet(title), heading, widths, landscape)

    def name(self, name: str, sheet: str, address: str, *, public: bool = False) -> None:
        if name in self._places or _LIKE_AN_ADDRESS.fullmatch(name):
            raise ValueError(f"{name} is placed twice, or reads as a cell's address")
        self._places[name] = (sheet, address)
        if public:
            self._public.add(name)

    def publish(self, name: str) -> None:
        self._public.add(name)

    def keep(self, name: str) -> None:
        """Define a working name even if no formula uses it, so that its cells can be read back."""
        self._kept.add(name)

    def name_range(self, name: str, formula: str) -> None:
        """A defined name for a range that a formula picks, as a drop-down list needs."""
        self._computed_ranges[name] = formula

    def style_id(self, look: Style, number_format: str) -> int:
        """For cells that are written straight into the XML."""
        cell = Cell(Worksheet(self.workbook), 1, 1)
        self.dress(cell, look, number_format)
        return int(cell.style_id)

    def dress(self, cell: Untyped, look: Style, number_format: str) -> None:
        """openpyxl takes long to look a style up, so each is looked up once."""
        if known := self._looks.get((id(look), number_format)):
            cell._style = copy(known[1])
            return
        cell.number_format = number_format
        look.apply(cell)
        self._looks[id(look), number_format] = look, copy(cell._style)

    def finish(self, by_address: str = "") -> Skeleton:
        """Working names that match ``by_address`` are written as addresses.

        That is for a name that only numbers a place in a grid. It tells a reviewer nothing, and
        thousands of them slow every spreadsheet program.
        """
        every = (cell for sheet in self.workbook.worksheets for row in sheet.rows for cell in row)
        cells = [cell for cell in every if cell.data_type == "f"]
        formulas = [str(cell.value) for cell in cells]
        words = set(_TEXT_OR_NAME.findall(" ".join([*formulas, *self._computed_ranges.values()])))
        used = {word for word in words if word[0] != '"'}
        named = self._public | self._kept
        if unnamed := set(filter(re.compile(by_address).fullmatch, used - named)):
            for cell, formula in zip(cells, formulas, strict=True):
                cell.value = self._with_addresses(formula, unnamed, cell.parent.title)
        for name in sorted(named | (used - unnamed)):
            comment = None if name in self._public else WORKING_NAME
            self.workbook.defined_names[name] = DefinedName(
                name, comment=comment, attr_text=self._address(name)
            )
        for name, formula in self._computed_ranges.items():
            self.workbook.defined_names[name] = DefinedName(name, attr_text=formula)
        content = io.BytesIO()
        self.workbook.save(content)
        return Skeleton(content.getvalue(), self.workbook.sheetnames, self._places, self.inputs)

    def _with_addresses(self, formula: str, names: set[str], sheet: str) -> str:
        return _TEXT_OR_NAME.sub(
            lambda word: self._address(word[0], sheet) if word[0] in names else word[0], formula
        )

    def _address(self, name: str, seen_from: str = "") -> str:
        sheet, address = self._places[name]
        if sheet == seen_from:
            return address
        return f"'{sheet}'!{address}" if " " in sheet else f"{sheet}!{address}"


class Sheet:
    """Written from the top down: `put` fills the current row, and `down` moves on."""

    def __init__(
        self, book: Book, cells: Worksheet, heading: str, widths: Sequence[float], landscape: bool
    ) -> None:
        self.book, self.cells, self.widths = book, cells, widths
        self.row = self._page_top = 1
        self._text_points = _ONE_LINE_POINTS
        for column, width in enumerate(widths, 1):
            cells.column_dimensions[get_column_letter(column)].width = width
        cells.sheet_view.showGridLines = False
        cells.protection.sheet = True
        cells.protection.formatColumns = cells.protection.formatRows = False
        cells.page_setup.orientation = "landscape" if landscape else "portrait"
        cells.page_setup.paperSize = int(cells.PAPERSIZE_LETTER)
        cells.page_setup.fitToHeight = 0
        properties: Untyped = cells.sheet_properties.pageSetUpPr
        properties.fitToPage = True
        margins = cells.page_margins
        margins.left = margins.right = margins.top = 0.5
        margins.bottom, margins.footer = 0.65, 0.3
        footer: Untyped = cells.oddFooter
        footer.left.text, footer.right.text = "pvvalue-xl: &A", "Page &P of &N"
        footer.left.size = footer.right.size = 8
        if heading:
            self.put(1, heading, style.TITLE)
            self.down(points=26)

    def put(
        self,
        column: int,
        content: Content,
        look: Style = style.LABEL,
        number_format: str = "General",
        *,
        name: str = "",
        public: bool = False,
        span: int = 1,
        room_for: int = 0,
    ) -> str:
        """Write a cell and give its address. ``room_for`` is a formula's longest likely text."""
        cell = self.cells.cell(self.row, column)
        cell.value = content
        self.book.dress(cell, look, number_format)
        if span > 1:
            # openpyxl's merge_cells takes a hundred times as long, to work out the same borders.
            for other in range(column + 1, column + span):
                self.book.dress(self.cells.cell(self.row, other), look, number_format)
            merged = CellRange(None, column, self.row, column + span - 1, self.row)
            self.cells.merged_cells.ranges.add(merged)
        if isinstance(content, str) and not content.startswith("="):
            room_for = len(content)
        if look.wrap:
            # Merged cells and formulas do not fit their own rows, so the height is estimated.
            per_line = sum(self.widths[column - 1 : column - 1 + span]) * 11.6 / look.size - 1
            needed = math.ceil(room_for / per_line) * look.size * style.LINE_SPACING
            self._text_points = max(self._text_points, needed)
        address = f"${get_column_letter(column)}${self.row}"
        if name:
            self.book.name(name, self.cells.title, address, public=public)
        return address

    def down(self, *, points: float | None = None) -> None:
        height = min(points or round(self._text_points + 2.5, 1), _TALLEST_ROW_POINTS)
        self.cells.row_dimensions[self.row].height = height
        self.row += 1
        self._text_points = _ONE_LINE_POINTS

    def gap(self) -> None:
        self.down(points=7)

    def heading(self, text: str) -> None:
        self.gap()
        self.across(text, style.HEADING, points=17)

    def across(
        self,
        content: str,
        look: Style = style.REMARK,
        *,
        points: float | None = None,
        **put: Unpack[NamedPlacing],
    ) -> str:
        address = self.put(1, content, look, span=len(self.widths), **put)
        self.down(points=points)
        return address

    def line(
        self,
        label: str,
        name: str,
        content: Content,
        number_format: str = "General",
        look: Style = style.CALCULATED,
        note: str = "",
        *,
        span: int = 1,
        **put: Unpack[Placing],
    ) -> None:
        """A label, a named figure, and a note in the rest of the row."""
        self.put(1, label)
        self.put(2, content, look, number_format, name=name, span=span, **put)
        if note:
            rest = len(self.widths) - 2
            self.put(3, note, style.NOTE, span=rest, room_for=max(100, len(note)))
        self.down()

    def headers(self, texts: Iterable[Content], *, left: int = 1) -> None:
        """Column headers; the first ``left`` of them stand over text."""
        for column, text in enumerate(texts, 1):
            self.put(column, text, style.COLUMN if column <= left else style.COLUMN_RIGHT)
        self.down()

    def table(self, prefix: str, columns: Sequence[Column], *, left: int = 0) -> range:
        """Names each column ``prefix_key``, and gives the rows that it took."""
        self.headers((column.header for column in columns), left=left)
        rows = next(len(c.content) for c in columns if not isinstance(c.content, str))
        letters = {c.key: get_column_letter(at) for at, c in enumerate(columns, 1)}
        first = self.row
        for at in range(rows):
            for number, column in enumerate(columns, 1):
                content = column.content if isinstance(column.content, str) else column.content[at]
                is_formula = False
                if isinstance(content, str) and (is_formula := content.startswith("=")):
                    content = _SAME_ROW.sub(
                        lambda m: f"{letters[m[2]]}{self.row - bool(m[1])}", content
                    )
                plain = style.LABEL if number <= left else style.FIGURE
                look = column.style or (style.WORKING if is_formula else plain)
                self.put(number, content, look, column.number_format)
            self.down()
        for number, column in enumerate(columns, 1):
            self.name_block(f"{prefix}_{column.key}", first, number)
        return range(first, self.row)

    def name_block(self, name: str, first_row: int, column: int, columns: int = 1) -> str:
        """Name the cells from ``first_row`` down to the row last written."""
        left, right = get_column_letter(column), get_column_letter(column + columns - 1)
        address = f"${left}${first_row}:${right}${self.row - 1}"
        self.book.name(name, self.cells.title, address)
        return address

    def highlight(
        self, address: str, condition: str, background: str, colour: str = "000000"
    ) -> None:
        """The condition may refer only to this sheet, which every spreadsheet program allows."""
        look = DifferentialStyle(font=Font(color=colour), fill=style.fill(background))
        rule = Rule("expression", formula=[condition], dxf=look)
        self.cells.conditional_formatting.add(address.replace("$", ""), rule)

    def check_banner(
        self, formula: str, *, points: float | None = None, **put: Unpack[NamedPlacing]
    ) -> None:
        """Green when the text starts with OK, and red otherwise."""
        address = self.across(formula, style.CHECK, points=points, **put)
        self.highlight(address, f'LEFT({address},2)<>"OK"', style.PALE_RED, style.RED)

    def new_page(self) -> None:
        self.cells.row_breaks.append(Break(id=self.row - 1))
        self._page_top = self.row

    def keep_together(self, rows: int) -> None:
        """Start a landscape page, unless about this many more rows fit on the present one."""
        used = sum(self.cells.row_dimensions[row].height for row in range(self._page_top, self.row))
        room = _LANDSCAPE_POINTS_PER_WIDTH * sum(self.widths)
        if self.row > 2 and used + rows * _ROW_POINTS > room:
            self.new_page()

"""The functions workbook: a working example of every function, on a sheet for each topic."""

from collections.abc import Mapping

from openpyxl.utils import get_column_letter

from pvvalue_xl.functions import by_topic
from pvvalue_xl.functions.ranges import CellError, as_rows
from pvvalue_xl.functions.registry import WorksheetFunction
from pvvalue_xl.workbook import identity, style
from pvvalue_xl.workbook.book import Book, Sheet
from pvvalue_xl.workbook.package import Calculated

KIND = "functions"
FORMAT_VERSION = 3

WIDTH, WIDEST = 15, 45
FEWEST_COLUMNS = 8
_ABOUT = (
    "Each sheet shows the worksheet functions of one topic at work. Change a yellow cell, and the "
    "green ones follow.",
    "The functions need the add-in: run 'pvvalue addin install', or for LibreOffice 'pvvalue addin "
    "install --libreoffice'. Without it, the results stand as they were saved, and turn into "
    "#NAME? when the sheet is recalculated.",
    "A result of several cells is one array formula. In Excel 365 it spills by itself. Elsewhere, "
    "select the cells first and enter it with Ctrl+Shift+Enter.",
    "A function that fails shows #VALUE!, and PV_EXPLAIN and PV_WHY give the reason.",
)


def input_name(function: WorksheetFunction, argument: str) -> str:
    return f"example_{function.name.lower()}_{argument}"


def titles() -> list[str]:
    return ["About", *by_topic()]


def template(changed: Mapping[str, object] | None = None) -> bytes:
    """``changed`` has other inputs than the examples', by `input_name`."""
    book, cells = Book("Worksheet functions"), identity.values(KIND, FORMAT_VERSION)
    _about(book)
    for topic, functions in by_topic().items():
        inputs = [
            {n: as_rows((changed or {}).get(input_name(f, n), v)) for n, v in f.example.items()}
            for f in functions
        ]
        results = [as_rows(f(**given)) for f, given in zip(functions, inputs, strict=True)]
        sheet = book.sheet(
            topic,
            topic,
            _widths([*results, *(t for i in inputs for t in i.values())]),
            landscape=True,
        )
        sheet.cells.protection.sheet = False
        for example in zip(functions, inputs, results, strict=True):
            _example(sheet, cells, *example)
    # Without the add-in, calculating on opening would turn every example to #NAME?.
    book.workbook.calculation.fullCalcOnLoad = False
    return book.finish().fill(cells, {}, calculate=False)


def _widths(tables: list[list[list[object]]]) -> list[float]:
    rows = [row for table in tables for row in table if len(row) > 1]
    lengths = [[len(cell) if isinstance(cell, str) else 0 for cell in row] for row in rows]
    longest = [
        max((row[c] for row in lengths if c < len(row)), default=0)
        for c in range(max([FEWEST_COLUMNS, *map(len, rows)]))
    ]
    return [20, *(min(max(WIDTH, letters + 1), WIDEST) for letters in longest)]


def _about(book: Book) -> None:
    sheet = book.sheet("About", "The worksheet functions of pvvalue-xl", (26, 26, 100))
    sheet.cells.page_setup.orientation = "landscape"
    for text in _ABOUT:
        sheet.across(text, style.LABEL)
    sheet.gap()
    sheet.headers(("Sheet", "Function", "What it gives"), left=3)
    for topic, functions in by_topic().items():
        for function in functions:
            for column, text in enumerate((topic, function.name, function.help), 1):
                sheet.put(column, text)
            sheet.down()
    sheet.gap()
    identity.write(sheet)


def _example(
    sheet: Sheet,
    cells: dict[str, object],
    function: WorksheetFunction,
    inputs: dict[str, list[list[object]]],
    result: list[list[object]],
) -> None:
    sheet.keep_together(5 + len(result) + sum(map(len, inputs.values())))
    sheet.heading(f"{function.name}({function.signature})")
    sheet.across(function.help)
    references = []
    for argument in function.arguments:
        if (rows := inputs.get(argument.name)) is None:
            references.append("")
            continue
        name, width = input_name(function, argument.name), len(rows[0])
        sheet.put(1, argument.name)
        rest = len(sheet.widths) - width - 1
        if rest > 0:
            sheet.put(width + 2, argument.help, style.NOTE, span=rest)
        references.append(_block(sheet, cells, name, rows, style.INPUT))
        sheet.book.name(name, sheet.cells.title, references[-1], public=True)
    typed = ",".join(references).rstrip(",").replace("$", "")
    sheet.put(1, "Formula")
    shown = f"{function.name.lower()}_formula"
    sheet.put(2, None, span=len(sheet.widths) - 1, name=shown)
    cells[shown] = f"={function.name}({typed})"
    sheet.down()
    sheet.put(1, "Result", style.STRONG)
    name = f"{function.name.lower()}_result"
    result = [[Calculated.ERROR if isinstance(c, CellError) else c for c in row] for row in result]
    area = _block(sheet, cells, name, result, style.CALCULATED).replace("$", "")
    cells[f"{name}_0_0"] = Calculated(f"{function.name}({typed})", area, result[0][0])


def _block(
    sheet: Sheet, cells: dict[str, object], name: str, rows: list[list[object]], look: style.Style
) -> str:
    """Lay out a table from column B, leave its values in ``cells``, and give its address."""
    top = sheet.row
    for r, row in enumerate(rows):
        for c, value in enumerate(row):
            is_text = isinstance(value, str)
            # An input stays text, or 6/12 would become a date when it is edited.
            typed = "@" if is_text else "General"
            number_format = typed if look is style.INPUT else _format_for(value)
            room = len(value) if isinstance(value, str) else 0
            # A sentence that stands alone runs on over the rest of the row.
            own = style.OVERFLOWING if len(row) == 1 and room > 2 * WIDTH else look
            own = style.CALCULATED_TEXT if own is style.CALCULATED and room > WIDTH else own
            sheet.put(c + 2, None, own, number_format, name=f"{name}_{r}_{c}", room_for=room)
            cells[f"{name}_{r}_{c}"] = value
        sheet.down()
    last = f"${get_column_letter(len(rows[0]) + 1)}${sheet.row - 1}"
    return f"$B${top}" if last == f"$B${top}" else f"$B${top}:{last}"


def _format_for(value: object) -> str:
    if not isinstance(value, float) or value == round(value):
        return "General"
    return "#,##0.00" if abs(value) >= 2 else "0.0000"

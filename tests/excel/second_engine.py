"""Recalculate a workbook in IronCalc, which shares no code with LibreOffice or formualizer."""

import io
import math
import re

import ironcalc
import openpyxl

from pvvalue_xl.workbook.archive import unzipped, zipped

_EDITS = (
    (rb' t="(n|inlineStr)" ?/>', b"/>"),  # IronCalc reads these blanks as 0
    (rb"(\([$A-Z\d:]+&gt;0\))&lt;&gt;\(", rb"1*\1&lt;&gt;1*("),  # and drops these brackets
    (rb"TODAY\(\)([^<]*</f><v ?>(\d+)</v>)", rb"\2\1"),  # the day on which it was saved
    # The cache is spoiled, so that it cannot be compared with itself.
    (rb'( t="\w+")?>(<f>[^<]*</f>)<v ?>[^<]*</v>', rb">\2<v>-1</v>"),
)


def differences(content, folder):
    """Each cell whose cached value is not what IronCalc calculates, with both values."""
    parts = unzipped(content)
    for name in parts:
        for pattern, replacement in _EDITS * name.startswith("xl/worksheets/sheet"):
            parts[name] = re.sub(pattern, replacement, parts[name])
    (copy := folder / "spoiled.xlsx").write_bytes(zipped(parts))
    model = ironcalc.load_from_xlsx(str(copy), "en", "UTC", "en")
    model.evaluate()
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    book._date_formats = set()  # so that dates stay serial numbers
    for at, sheet in enumerate(book):
        for cell in (cell for row in sheet.iter_rows() for cell in row if hasattr(cell, "row")):
            pair = cell.value, model.get_cell_value(at, cell.row, cell.column)
            ours, theirs = ("" if value is None else value for value in pair)
            is_text = isinstance(ours, str) or isinstance(theirs, str)
            if ours != theirs and (is_text or not math.isclose(ours, theirs, abs_tol=1e-7)):
                yield f"{sheet.title}!{cell.coordinate}", ours, theirs

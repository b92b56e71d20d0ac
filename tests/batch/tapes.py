"""Running a tape through the command, and what its rows should be worth."""

import csv
import io
from dataclasses import dataclass

import openpyxl

import pvvalue_xl as pv


@dataclass
class Run:
    status: int
    rows: list[dict[str, str]]
    said: str

    @property
    def values(self):
        """A row that was not valued gives its status."""
        return [row["value_average"] or row["status"] for row in self.rows]

    def having(self, code, column="warnings"):
        return [at for at, row in enumerate(self.rows) if code in row[column].split(" | ")]


def run(pvvalue, folder, content, *flags):
    """``content`` is a file's bytes, or its lines."""
    source, output = folder / "tape", folder / "valued.csv"
    source.write_bytes(content if isinstance(content, bytes) else "\n".join(content).encode())
    output.unlink(missing_ok=True)
    status, _, said = pvvalue("batch", source, "-o", output, *flags)
    text = output.read_bytes().decode("utf-8-sig") if output.exists() else ""
    return Run(status, list(csv.DictReader(io.StringIO(text, newline=""))), said)


def worth(size_w=7600, zip="85004", **fields):
    """By the Python interface, from values that need no interpreting."""
    return f"{pv.appraise(zip=zip, size_w=size_w, **fields).value_average:.2f}"


def workbook(rows, formats=(), merged=(), hidden=()):
    book = openpyxl.Workbook()
    sheet = book.active
    for row in rows:
        sheet.append(row)
    for address, number_format in dict(formats).items():
        sheet[address].number_format = number_format
    for area in merged:
        sheet.merge_cells(area)
    for number in hidden:
        sheet.row_dimensions[number].hidden = True
    book.save(content := io.BytesIO())
    return content.getvalue()

"""Every edit that would be dropped is named, and nothing else is."""

import io

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference

from pvvalue_xl.regenerate import edits
from pvvalue_xl.regenerate.layouts import FILLED, Formula
from pvvalue_xl.workbook.archive import unzipped, zipped
from tests.support import ROOT

SAMPLE = ROOT / "tests" / "samples" / "format-1" / "appraisal.xlsx"
TEXT_BOX = (
    b'<oneCellAnchor><sp><txBody><a:p xmlns:a="urn:a"><a:r><a:t>Sig</a:t></a:r><a:r><a:t>ned</a:t>'
    b"</a:r></a:p></txBody></sp></oneCellAnchor></wsDr>"
)


def test_formulas_wording_and_objects(pvvalue, tmp_path):
    book = openpyxl.load_workbook(SAMPLE)
    schedule, report = book["Schedule"], book["Report"]
    schedule["C12"] = schedule["C12"].value.replace("A12", "A13")
    report["A2"], report["A1"] = '="My own wording"', None
    report.oddHeader.center.text, report.oddFooter.left.text = "File 77", "Draft"
    book["Prices"]["AZ5"], book["Inputs"]["A1"].hyperlink = "check this", "#Report!A1"
    (chart := BarChart()).add_data(Reference(schedule, 3, 12, 3, 14))
    report.add_chart(chart)
    book.save(saved := io.BytesIO())
    parts = unzipped(saved.getvalue())
    drawing = "xl/drawings/drawing1.xml"
    parts[drawing] = parts[drawing].replace(b"</wsDr>", TEXT_BOX)
    (tmp_path / "a.xlsx").write_bytes(zipped(parts))
    _, said, _ = pvvalue("regenerate", tmp_path / "a.xlsx", "-o", tmp_path / "new")
    named = [line.partition("over: ")[2] for line in said.splitlines() if "Not carried" in line]
    expected = [
        "the link in A1 on Inputs",
        "the text box 'Signed' on Schedule",
        "the page header 'File 77' on Report",
        "the page footer 'Draft Page &P of &N' on Report",
        "a chart that was added on Report",
        "the changed formula in Schedule!C12 ('=IF(",
        "what was typed in Prices!AZ5 ('check this')",
        "the clearing of Report!A1 (",
    ]
    assert [line[: len(start)] for line, start in zip(named, expected, strict=True)] == expected
    assert "Report!A2 ('=\"My own wording\"')" in named[5]


def sheets(row=lambda number: number, columns="ABC"):
    """A template, as a spreadsheet leaves it once its rows and columns have moved."""
    label, typed, used = (ord(letter) - ord("A") + 1 for letter in columns)
    inputs = {}
    for number in filter(row, range(1, 61)):
        inputs[row(number), label] = f"Label {number}"
        inputs[row(number), typed] = FILLED if number > 1 else "Enter here"
        inputs[row(number), used] = Formula(f"=IF({columns[1]}{row(number)}>1E-9,TRUE,1)")
    total = Formula(f"=SUM(Inputs!${columns[2]}${row(1)}:${columns[2]}${row(60)})")
    return {"Inputs": inputs, "Report": {(1, 1): total}}


@pytest.mark.parametrize(
    ("moved", "words"),
    [
        (sheets(lambda n: n + (n >= 17)), "inserted as row 17"),
        (sheets(lambda n: n + 3), "inserted as rows 1 to 3"),
        (sheets(lambda n: 0 if n == 9 else n - (n > 9)), "deleted, which was row 9"),
        (sheets(columns="ACD"), "inserted as column B"),
    ],
    ids=["row", "rows at the top", "deleted", "column"],
)
def test_a_note_is_not_buried_by_the_cells_that_moved(moved, words):
    cells = {place: 5 if value == FILLED else value for place, value in moved["Inputs"].items()}
    theirs = moved | {"Inputs": cells | {(55, 8): "late note"}}
    assert edits.described(sheets(), theirs, ()) == [
        f"what was {words} of Inputs",
        "what was typed in Inputs!H55 ('late note')",
    ]


def test_another_programs_spelling_is_no_edit_and_a_long_list_is_not_cut():
    theirs = sheets()
    theirs["Inputs"][1, 3] = Formula("=IF( $B$1>0.000000001, TRUE(), 1)")
    theirs["Inputs"] |= {(row, 9): "x" for row in range(1, 101)}
    (said,) = edits.described(sheets(), theirs, ())
    assert said.endswith("Inputs!I40 ('x'), Inputs!I41:I100")

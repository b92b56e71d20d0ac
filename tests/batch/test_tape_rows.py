"""Rows that are not simply a system each: headings, totals, hidden rows and repeats."""

import openpyxl
import pytest

from pvvalue_xl.tables import text
from tests.batch.tapes import workbook, worth

LOANS = ["L1,85004,7.6,2019-03-04", "L2,02139,5.1,2021-11-23"]
HEADER = "Loan Number,ZIP,System Size (kW),Install Date"
VALUES = [worth(install_date="2019-03-04"), worth(5100, "02139", install_date="2021-11-23")]


@pytest.mark.parametrize(
    "row",
    [
        *("Total,,12.7,", "Total,1002,6379.4,", "GRAND TOTAL:,,12.7,", "Totals (2 loans),,12.7,"),
        *("Subtotal,85004,12.7,", "Average,43571,6.35,", ",Total,12.7,", "AZ Total,,7.6,"),
        *(",,12.7,", ",2,12.7,", "Portfolio total,,99999,", "Total,,12,700,", "2,Total,12.7,"),
        "Total (2 loans),1002,6379.4,",
    ],
)
def test_a_totals_row_is_kept_and_marked_and_is_no_error(tape, row):
    valued = tape([HEADER, *LOANS, row])
    assert (valued.status, valued.values) == (0, [*VALUES, "total"])
    assert f"Value ${sum(map(float, VALUES)):,.2f}" in valued.said


def test_subtotals_between_blocks_and_a_total_with_no_zip_code(tape, monkeypatch):
    monkeypatch.setattr(text, "FIRST_BLOCK_CHARACTERS", 60)
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", 30)
    valued = tape([HEADER, *LOANS, ",,12.7,", *LOANS, ",,12.7,", ",,25.4,"])
    assert valued.values == [*VALUES, "total", *VALUES, "total", "total"]
    header = "Annual kWh,Utility Rate,Escalation,System Size (kW)"
    rows = ["12000,0.15,2%,7.6", "8000,0.17,2%,5.1", "20000,0.16,2%,12.7"]
    named = [f"{name},{row}" for name, row in zip(("L1", "L2", "Total"), rows, strict=True)]
    assert tape([f"Loan Number,{header}", *named]).values[2] == "total"
    assert tape([header, *rows]).having("may_be_a_total") == [2]


def test_a_system_is_not_taken_for_a_total(tape):
    lines = ["L1,A,85004,5", "L2,B,85004,5", "L3,Total Solar LLC,85004,10", "Summit 4,D,85004,20"]
    valued = tape(["Loan Number,Borrower,ZIP,Size (kW)", *lines, "L5,Total,99,5"])
    assert valued.values == [*(worth(kw * 1000) for kw in (5, 5, 10, 20)), "error"]
    plain = tape(["zip,size_w", "85004,5000", "85004,5000", "85004,10000"])
    assert (plain.values[2], plain.having("may_be_a_total")) == (worth(10_000), [])


@pytest.mark.parametrize(
    "headings",
    [
        ["Loan,ZIP,System,Install", "Number,,Size (kW),Date"],
        ["Loan,,System,Install", "Number,ZIP,Size (kW),Date"],
        ["Loan Number,ZIP,System Size (kW),Install", ",,,Date"],
        ["Loan Number,ZIP,System Size,Install Date", ",,(kW),"],
        ["Loan Number,ZIP,System Size,Install Date", "-,-,kW,-"],
        ["Loan Number,ZIP,System Size,Install Date", "text,text,kW DC,yyyy-mm-dd"],
        ["Loan,ZIP,System,Install", "Number,Code,Size,Date", ",,kW,"],
        ["A title", "Loan,Property,Solar,", "Number,ZIP,Size (kW),Install Date"],
        ["Prepared for,A lender,,", HEADER],
    ],
)
def test_headings_in_several_rows_are_one(tape, headings):
    valued = tape([*headings, *LOANS])
    assert (valued.values, valued.having("size_read_as_kw")) == (VALUES, [])
    assert next(iter(valued.rows[0])) == "Loan Number"


def test_a_groups_heading_tells_two_columns_apart(tape):
    lines = ["Loan,,Solar,,", "Number,Age,ZIP,Size (kW),Age", "L1,48,85004,7.6,3"]
    assert tape(lines).values == [worth(age_years=3)]


def test_merged_headings_and_a_first_row_that_is_only_bad(tape):
    rows = [["ZIP", "Size (kW)", "Solar"], [None, None, "Install Date", "Ownership"]]
    merged = ["A1:A2", "B1:B2", "C1:D1"]
    valued = tape(workbook([*rows, [85004, 7.6, "2019-03-04", "owned"]], merged=merged))
    assert (valued.values, valued.having("merged_row")) == (VALUES[:1], [])
    assert tape([HEADER, "Smith,unknown,TBD,", *LOANS]).values == ["error", *VALUES]


def test_repeats_are_found_across_blocks_and_by_address(tape, monkeypatch):
    monkeypatch.setattr(text, "FIRST_BLOCK_CHARACTERS", 30)
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", 40)
    ids = ["b", "a", "", "c", "B ", "", "d", "d", "N/A", "N/A", "a", "e"]
    valued = tape(["id,zip,size_w", *(f"{each},85004,7600" for each in ids)])
    assert valued.having("repeated_loan") == [4, 7, 10]
    lines = ["address,zip,size_w", "1 Elm,85004,7600", "1 Elm,02139,7600", "1 ELM,85004,7600"]
    assert tape(lines).having("repeated_loan") == [2]


def test_the_workbook_counts_such_rows_and_is_laid_out_to_be_read(pvvalue, tmp_path):
    rows = [HEADER, *LOANS, LOANS[0], "L_x0041_,85004,7.6,N/A", "Total,,27.9,"]
    cells = [row.replace("_x0041_", "_x005F_x0041_").split(",") for row in rows]
    source, output = tmp_path / "in.xlsx", tmp_path / "out.xlsx"
    source.write_bytes(workbook(cells, hidden=[3]))
    assert pvvalue("batch", source, "-o", output)[0] == 0
    assert pvvalue("regenerate", output, "-o", tmp_path / "again")[0] == 0
    for path in (output, tmp_path / "again" / output.name):
        book = openpyxl.load_workbook(path)
        counted = ("ok", "error", "summing", "hidden", "repeated")
        places = (book.defined_names[f"total_rows_{name}"].attr_text for name in counted)
        assert [book["Summary"][p.partition("!")[2]].value for p in places] == [4, 0, 1, 1, 1]
        sheet = book["Results"]
        columns = {column[0].value: column for column in sheet.columns}
        assert [cell.value for cell in columns["status"][1:]] == [*["ok"] * 4, "total"]
        assert sheet["A5"].value == "L_x005F_x0041_"
        assert (sheet.auto_filter.ref, sheet.page_setup.fitToWidth) == (sheet.dimensions, 1)
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        for cell in (each for each in columns["flags"][1:] if each.value):
            lines = len(cell.value) / sheet.column_dimensions[cell.column_letter].width / 1.2
            assert cell.alignment.wrap_text
            assert sheet.row_dimensions[cell.row].height >= 12 * lines

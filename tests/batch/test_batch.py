import codecs
import csv
import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

import pvvalue_xl as pv
from pvvalue_xl.batch.columns import ADDED, LAST
from pvvalue_xl.tables import limits, sheets, text
from pvvalue_xl.workbook import portfolio

HEADER = ["id", "address", "zip", "size_w", "tilt", "age_years", "utility_rate"]
LOANS = [
    ["A-1", "14 Cañada Way", "85004", "7600", "4/12", "4", "0.154"],
    ["A-2", '3 Elm St, "Rear"', "02139", "5060", "6/12", "11.5", ""],
    ["A-3", "two\nlines", "96813", "4200", "", "", "0.41"],
]
VALUES = [
    f"{pv.appraise(**dict(zip(HEADER, loan, strict=True))).value_average:.2f}" for loan in LOANS
]


def as_csv(rows, **dialect):
    content = io.StringIO()
    csv.writer(content, **dialect).writerows(rows)
    return content.getvalue()


def as_xlsx(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Loans")
    for row in rows:
        sheet.append(row)
    change(sheet)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.fixture
def batch(pvvalue, tmp_path):
    """Gives the exit status, the rows written (None if there is no file), and what was said."""

    def run(content, *flags):
        source, output = tmp_path / "in.dat", tmp_path / "out.csv"
        source.write_bytes(content.encode() if isinstance(content, str) else content)
        status, out, err = pvvalue("batch", source, "-o", output, *flags)
        assert (out, list(tmp_path.glob(".*"))) == ("", [])
        if not output.exists():
            return status, None, err
        with output.open(encoding="utf-8-sig", newline="") as file:
            return status, list(csv.DictReader(file)), err

    return run


def values(rows):
    return [row["value_average"] for row in rows]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), ("\t", "\r\n"), (";", "\r")])
def test_text_as_people_save_it(batch, encoding, delimiter, end):
    rows = [["Solar collateral; December, 2026"], [], HEADER, LOANS[0], [""] * 7, *LOANS[1:], []]
    content = as_csv(rows, delimiter=delimiter, lineterminator=end, quoting=csv.QUOTE_ALL)
    status, rows, _ = batch(content.encode(encoding))
    assert (status, values(rows), list(rows[0])) == (0, VALUES, [*HEADER, *ADDED, *LAST])
    assert [list(row.values())[:7] for row in rows] == LOANS


def test_the_publishers_samples(batch, shared):
    def run(name):
        return batch((shared / "inputs" / name).read_bytes())[1]

    clean = list(map(float, values(run("clean.csv"))))
    for name in ("exported.csv", "typed.xlsx"):
        assert list(map(float, values(run(name)))) == pytest.approx(clean, abs=1)
    assert all(row["should_be"].startswith(row["status"]) for row in run("bad-rows.csv"))


def test_headings_are_reported_once_and_a_near_miss_is_warned_of(batch):
    content = "Loan #,Zip Code,System Size (kW),Azimut,Borrower\n1,2139,5.06,90,x\n2,2139,5.06,90,y"
    _, rows, said = batch(content)
    assert values(rows) == [f"{pv.appraise(zip=2139, size_w=5060).value_average:.2f}"] * 2
    assert said.count("System Size (kW) as size_w (× 1000)") == 1
    assert "Only passed through: Azimut; Borrower" in said
    assert "'Azimut' was not read, but is close to azimuth" in said
    flags = ["--column", "azimut=azimuth", "--ignore", "Loan #", "--base-rate", "6%"]
    expected = pv.appraise(zip=2139, size_w=5060, azimuth=90, base_rate=0.06).value_average
    assert values(batch(content, *flags)[1])[0] == f"{expected:.2f}"


def test_decimal_commas(batch):
    _, rows, said = batch("zip;Size (kW);tilt;age_years\n2139;5,060;6/12;11,5")
    assert values(rows) == [VALUES[1]]
    assert "decimal comma" in said


def test_a_workbook_as_people_type_it(batch):
    def change(sheet):
        sheet["E4"].number_format = "0.0%"
        sheet.merge_cells("F4:F5")

    typed = [
        ["Title"],
        [],
        [None, "ZIP", "Size (kW)", "Pitch", "Escalation (%)", "Age"],
        [None, 2139, 5.06, datetime(2026, 6, 12), 0.025, 3],
        [None, "02139 ", "5,060 W", "6:12", 2.5, None, "a note"],
        [None, 2139, 5.06, "#N/A"],
        [None, 2139, 5.06, "=20+5"],
    ]
    status, rows, said = batch(as_xlsx(typed, change))
    expected = pv.appraise(zip=2139, size_w=5060, tilt="6/12", escalation=0.025, age_years=3)
    assert (status, values(rows)) == (1, [f"{expected.value_average:.2f}"] * 2 + ["", ""])
    assert ["merged" in row["flags"] for row in rows[:2]] == [False, True]
    assert "holds an error" in rows[2]["message"]
    assert "without its result" in rows[3]["message"]
    assert rows[1][""] == "a note"
    assert "sheet 'Loans'" in said


def test_a_formula_that_gave_empty_text_is_a_blank(batch, calc, tmp_path):
    content = as_xlsx([["zip", "size_w", "tilt"], [85004, "=7000+600", '=IF(TRUE,"",1)']])
    calc.run(content, save_as=tmp_path / "saved.xlsx")
    _, rows, _ = batch((tmp_path / "saved.xlsx").read_bytes())
    assert values(rows) == [f"{pv.appraise(zip=85004, size_w=7600).value_average:.2f}"]


@pytest.mark.parametrize("block_characters", [1, 40, 10**6])
def test_bad_rows_keep_their_place(batch, monkeypatch, block_characters):
    monkeypatch.setattr(text, "FIRST_BLOCK_CHARACTERS", 60)
    monkeypatch.setattr(text, "BLOCK_CHARACTERS", block_characters)
    bad = 'B-1,"open,85004,7600,,,\nB-2,1 Main St, Unit 2,85004,7600,20,4,0.1\nB-3,,85004,7.6,,,\n'
    status, rows, _ = batch(as_csv([HEADER, LOANS[0]]) + bad + as_csv(LOANS[1:]) + "B-4,,85004,900")
    assert [row["id"] for row in rows] == ["A-1", "B-1", "B-2", "B-3", "A-2", "A-3", "B-4"]
    assert (status, values(rows)[:6]) == (1, [VALUES[0], "", "", "", *VALUES[1:]])
    for row, words in zip(
        rows[1:], ("quotation mark", "more cells", "looks like kW"), strict=False
    ):
        assert row["status"] == "error"
        assert words in row["message"]
    assert "ends before the last heading" in rows[-1]["flags"]


def test_text_stays_text_and_ids_cannot_escape_or_collide(batch, pvvalue, tmp_path):
    ids = ["=1+1", "../x", "../x", "../X", "@a", "-2+3", "-5", "CON", ""]
    folder = tmp_path / "books"
    _, rows, _ = batch(
        as_csv([["id", "zip", "size_w", "=2+2"], *([i, 85004, 5000, "+x"] for i in ids)]),
        *("--workbooks", folder),
    )
    assert [row["id"] for row in rows] == ["'=1+1", *ids[1:4], "'@a", "'-2+3", *ids[6:]]
    assert rows[0]["'=2+2"] == "'+x"
    assert sorted(tmp_path.rglob("*.xlsx")) == [folder / row["workbook"] for row in rows]
    pvvalue("batch", tmp_path / "in.dat", "-o", tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Results"]
    assert [(sheet[a].value, sheet[a].data_type) for a in ("A2", "D1")] == [
        ("=1+1", "s"),
        ("=2+2", "s"),
    ]


def test_each_workbook_has_its_rows_value_when_made_on_all_cores(batch, tmp_path):
    loans = [[85004 if n != 3 else 1, 3000 + n] for n in range(20)]
    (tmp_path / "b" / "0006.xlsx").mkdir(parents=True)
    status, rows, _ = batch(as_csv([["zip", "size_w"], *loans]), "--workbooks", tmp_path / "b")
    assert (status, [n for n, row in enumerate(rows) if not row["workbook"]]) == (1, [3, 5])
    assert "is a folder" in rows[5]["message"]
    for row in rows[-3:]:
        book = openpyxl.load_workbook(tmp_path / "b" / row["workbook"], True, data_only=True)
        ((sheet, address),) = book.defined_names["value_average"].destinations
        assert f"{book[sheet][address.replace('$', '')].value:.2f}" == row["value_average"]


def test_the_xlsx_output_opens_in_libreoffice_with_its_summary(pvvalue, batch, calc, tmp_path):
    rows = [[*HEADER, "ownership"], [*LOANS[0], "owned"], [*LOANS[1], "lease"], ["x"] * 8]
    (tmp_path / "in.csv").write_text(as_csv(rows), "utf-8")
    assert pvvalue("batch", tmp_path / "in.csv", "-o", tmp_path / "out.xlsx")[0] == 1
    content = (tmp_path / "out.xlsx").read_bytes()
    names = ["total_value_average", "total_lendable_value", "total_rows", "total_rows_error"]
    (read,) = calc.run(content, read=names, sheets=["Results", "Summary"])
    first, second = map(float, VALUES[:2])
    assert [read[name] for name in names] == pytest.approx([first + second, first, 3, 1])
    assert [row[2] for row in read["Results"]] == ["zip", 85004, "02139", "x"]
    assert "value if owned" in str(read["Summary"])
    _, again, said = batch(content)
    assert values(again)[:2] == VALUES[:2]
    assert len(again[0]) == 19 + len(LAST)
    assert "earlier run" in said


def test_the_template_is_filled_in_and_valued(batch, calc, tmp_path):
    assert "no rows" in batch(portfolio.template())[2]
    typed = {"Portfolio!C4": "02139", "Portfolio!D4": 5060, "Portfolio!N4": 0.06}
    calc.run(portfolio.template(), [typed], save_as=tmp_path / "filled.xlsx")
    _, rows, _ = batch((tmp_path / "filled.xlsx").read_bytes())
    assert values(rows) == [
        f"{pv.appraise(zip=2139, size_w=5060, base_rate=0.06).value_average:.2f}"
    ]


def bomb():
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 2_000_000)
    return content.getvalue()


def two_tables(sheet):
    sheet.parent.copy_worksheet(sheet)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "It is empty"),
        (b"name,town\na,b", "Its widest row has 'name', 'town'"),
        (b"zip,size_w,Size (kW)\n1,2,3", "are both size_w"),
        (b"zip,Size (acres)\n1,2", "not a unit"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 old", "not an .xls workbook"),
        (codecs.BOM_UTF16_LE + b"z\0i", "damaged"),
        (b"x" * 3_000_000, "in one line"),
        (b"zip,size_w\n" + b"85004,7600\n" * 1001, "limit is 1,000"),
        (b"zip,size_w,note\n85004,7600," + b"x" * 200_000, "A cell has"),
        (bomb(), "limit is 1,000,000"),
        (as_xlsx([HEADER, *LOANS], two_tables), "--sheet"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_file_that_cannot_be_used_is_refused_and_nothing_is_written(
    batch, monkeypatch, content, words
):
    monkeypatch.setattr(limits, "ROWS", 1000)
    monkeypatch.setattr(limits, "IN_MEMORY_BYTES", 1_000_000)
    status, rows, said = batch(content)
    assert status == 2, said
    assert rows is None, said
    assert words in said, said


def test_a_late_failure_leaves_the_old_output_and_the_input_is_never_the_output(
    batch, pvvalue, tmp_path, monkeypatch
):
    monkeypatch.setattr(sheets, "FIRST_BLOCK_ROWS", 2)
    before = batch(as_xlsx([HEADER, *LOANS]))[1]
    assert batch("zip,size_w\n" + "85004,7600\n" * 30_000 + "1," + "x" * 40_000)[:2] == (2, before)
    status, _, said = pvvalue("batch", tmp_path / "out.csv", "-o", tmp_path / "out.csv")
    assert status == 2
    assert "is the input" in said


def test_what_a_tape_may_mean_otherwise_is_flagged(batch):
    tape = "Zip,Mailing ZIP,State,Solar kW,Roof Pitch,Year Installed,Property Type,Credit\n"
    _, rows, said = batch(tape + "85004,1,az,7.6,6,2019,SFR,\n8540,1,AZ,7.6,22.6,7/1/2019,Condo,")
    home = {
        "zip": [85004, 8540],
        "size_w": 7600,
        "tilt": ["6/12", 22.6],
        "install_date": "2019-07-01",
    }
    assert values(rows) == [f"{value:.2f}" for value in pv.appraise(**home).value_average]
    flags = ("rise in 12", "1 July", "not in the state")
    assert [[words in row["flags"] for words in flags] for row in rows] == [[1, 1, 0], [0, 0, 1]]
    assert "'Mailing ZIP' was not read" in said
    assert "'Credit' is read as the solar system's" in said
    assert "valued as new" in batch("zip,size_w\n85004,7600")[2]


def test_a_workbook_that_someone_has_saved_is_never_replaced(pvvalue, calc, tmp_path):
    command = ("template", "portfolio", "-o", tmp_path / "mine.xlsx")
    assert [pvvalue(*command)[0], pvvalue(*command)[0]] == [0, 0]
    calc.run(portfolio.template(), save_as=tmp_path / "mine.xlsx")
    saved = (tmp_path / "mine.xlsx").read_bytes()
    assert (pvvalue(*command)[0], (tmp_path / "mine.xlsx").read_bytes()) == (2, saved)


def test_a_comma_that_could_be_either_is_asked_about_and_the_output_has_points(batch):
    tape = "zip;Size (kW)\n85004;7,605\n85004;5,125"
    assert "--decimal comma" in batch(tape)[2]
    assert [row["Size (kW)"] for row in batch(tape, "--decimal=comma")[1]] == ["7.605", "5.125"]
    assert batch("zip;size_w\n85004;7,605")[0] == 0


def test_two_ditto_marks_do_not_swallow_the_rows_between(batch):
    notes = ['"', "x", '"', "y"]
    _, rows, _ = batch(
        "id,zip,size_w,note\n" + "".join(f"{n},85004,7600,{t}\n" for n, t in enumerate(notes))
    )
    assert [(row["id"], row["status"]) for row in rows] == [
        ("0", "error"),
        ("1", "ok"),
        ("2", "error"),
        ("3", "ok"),
    ]


def test_a_second_header_is_an_error_row_if_the_same_and_a_refusal_if_not(batch):
    tape = "zip,size_w,tilt,age\n85004,7600,20,4\n{}\n85004,7600,4,20"
    assert batch(tape.format("zip,size_w,age,tilt"))[:2] == (2, None)
    assert [row["status"] for row in batch(tape.format("zip,size_w,tilt,age"))[1]] == [
        "ok",
        "error",
        "ok",
    ]


def test_a_column_added_after_earlier_results_is_kept(batch):
    earlier = as_csv(
        [["zip", "size_w", *ADDED, "Reviewer"], [85004, 7600, *"x" * len(ADDED), "me"]]
    )
    (row,) = batch(earlier)[1]
    assert (list(row), row["Reviewer"]) == (["zip", "size_w", "Reviewer", *ADDED, *LAST], "me")


def test_rows_are_counted_by_warning(pvvalue, tmp_path):
    source, output = tmp_path / "in.csv", tmp_path / "out.xlsx"
    source.write_text(
        "size_w,annual_kwh,utility_rate,escalation,base_rate,age_years,pace_lien,battery_kwh\n"
        + "".join(
            f"7000,10000,0.15,0.02,0.07,0,{rest}\n" for rest in ("yes,5", "yes,", "no,5", "no,")
        )
    )
    _, _, said = pvvalue("batch", source, "-o", output, "--incentive-share=0")
    assert "pace_lien, in 2 rows" in said
    assert "2 have a warning" in said
    book = openpyxl.load_workbook(output)
    header, *rows = book["Results"].values
    assert [[row[header.index(n)] or "" for n in ("flag_codes", "warnings")] for row in rows] == [
        ["pace_lien | battery | backup_not_income", "pace_lien"],
        ["pace_lien", "pace_lien"],
        ["battery | backup_not_income", ""],
        ["", ""],
    ]
    summary = [(row[0], str(row[1]).partition(":")[0]) for row in book["Summary"].values]
    assert summary.index((2, "pace_lien")) < summary.index((2, "battery"))
    assert ("With a warning", "2") in summary

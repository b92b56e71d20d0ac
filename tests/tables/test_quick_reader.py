"""The quick reader of xlsx sheets finds what openpyxl finds, or leaves the sheet to it."""

import random
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest

from pvvalue_xl.errors import InputError
from pvvalue_xl.tables import xlsx, xlsx_quick
from pvvalue_xl.workbook.archive import unzipped, zipped
from tests.batch.tapes import workbook
from tests.support import ROOT

SHEET = "xl/worksheets/sheet1.xml"
ROWS = [
    ["text", " <a & b> ", "_x000D_ _x005F_x000D_", "é\n☀", "#N/A", True, False],
    [1, 2.5, -1e-20, 1e22, None, 0.025, 150, 2139],
    [],
    [date(2019, 3, 4), datetime(2019, 3, 4, 5, 6), time(7, 8), timedelta(hours=30)],
    ["=1/0", '=IF(A2<2,"&","")', None, "=A2"],
]
FORMATS = {"F2": "0.0%", "G2": '0.0" kW"', "H2": "00000", "K2": "0.00"}
USUAL = [
    '<row r="7" spans="1:2" ht="9" hidden="1"/><row r="9"><c r="B9" s="1"/></row><row r="11"/>',
    '<row r="7"><c r="A7"><f t="shared" ref="A7:B8" si="0">A1+$B$1</f><v>1</v></c>'
    '<c r="B7" t="e"><f t="shared" si="0"/><v>#REF!</v></c></row>',
    '<row r="7"><c r="A7" t="str"><f>""</f><v></v></c><c r="C7"><f>0</f><v>0</v></c>'
    '<c r="D7" t="b" cm="1"><f t="array" ref="D7">1=1</f><v>1</v></c></row>',
    '<row r="7"><c r="A7" t="inlineStr"><is><t>a\r\nb&#10;&#x41;&amp;lt;</t></is></c>'
    '<c r="B7" t="inlineStr"><is><t></t></is></c><c r="C7" t="inlineStr"/></row>',
]
UNUSUAL = [
    USUAL[1].replace(' t="shared" ref', ' 0="shared" ref'),
    USUAL[1].replace('r="B7"', 'r="B9"'),
    "<row><c><v>1</v></c><c><v>2</v></c></row>",
    '<row r="7"><c t="n" r="B7"><v>1</v></c></row>',
    '<row r="7"><c r="B7"><v>1</v></c><c r="A7"><v>2</v></c></row>',
    '<row r="8"><c r="A8"><v>1</v></c></row><row r="7"><c r="A7"><v>2</v></c></row>',
    '<!-- <row r="7"><c r="A7"><v>1</v></c></row> -->',
    '<row r="7"><c r="A7" t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r></is></c></row>',
    '<row r="7"><c r="A7" t="d"><v>2019-03-04</v></c></row>',
    '<row r="7"><c r="A7" t="str"><v><![CDATA[</row>]]></v></c></row>',
    '<row r="7">\n  <c r="A7">\n    <v>1</v>\n  </c>\n</row>',
    '<row r="7"><c r="A7" t="s"><v>999</v></c></row>',
    '<row r="7"><c r="A7"><v>one</v></c></row>',
    '<row r="7"><c r="A7" t="str"><v>&nbsp;</v></c></row>',
    '<row r="7"><c r="A7"><v>1</v></c>',
]


def read(path):
    try:
        with xlsx.opened(path) as book:
            return [
                ([(type(x), x, getattr(x, "unit", "")) for x in values], formulas)
                for title in book.sheets
                for values, formulas in book.rows(title)
            ]
    except InputError as error:
        return str(error)


def decline(*_):
    raise ValueError


@pytest.fixture
def compare(monkeypatch, tmp_path):
    """Holds the two readers equal on a file, and says whether the quick one read it all."""

    def run(content):
        (path := tmp_path / "a.xlsx").write_bytes(content)
        with monkeypatch.context() as patch:
            patch.setattr(xlsx_quick, "rows", decline)
            careful = read(path)
        assert read(path) == careful
        with monkeypatch.context() as patch:
            patch.setattr(xlsx.Workbook, "_careful_rows", decline)
            return isinstance(read(path), list)

    return run


def with_rows(xml, calculated=True):
    parts = unzipped(workbook(ROWS, FORMATS))
    parts[SHEET] = parts[SHEET].replace(b"</sheetData>", f"{xml}</sheetData>".encode())
    if calculated:
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b"")
    return zipped(parts)


@pytest.mark.parametrize("calculated", [True, False])
@pytest.mark.parametrize("xml", USUAL)
def test_what_spreadsheets_write_is_read_quickly(compare, xml, calculated):
    assert compare(with_rows(xml, calculated))


@pytest.mark.parametrize("xml", UNUSUAL)
def test_anything_else_is_left_to_openpyxl_from_that_row(compare, xml):
    assert not compare(with_rows(xml))


def test_a_row_may_be_cut_anywhere_between_pieces(compare, monkeypatch):
    content = with_rows(USUAL[0])
    for size in range(700, 760, 3):
        monkeypatch.setattr(xlsx_quick, "_PIECE_BYTES", size)
        assert compare(content)


def test_spoiled_rows_are_read_alike(compare):
    parts = unzipped(with_rows(USUAL[1]))
    xml, r = parts[SHEET], random.Random(0)
    for _ in range(50):
        at = r.randrange(xml.index(b"<row"), xml.index(b"</sheetData>"))
        new = r.choice([b"", b"0", b"9", b"<", b"&", b'"', b" ", b"B", b"\xff"])
        compare(zipped(parts | {SHEET: xml[:at] + new + xml[at + 1 :]}))


def test_our_own_workbook_is_read_quickly(compare):
    assert compare((ROOT / "workbooks" / "investment-template.xlsx").read_bytes())


@pytest.mark.parametrize("text", ["a &amp; b\r\n", "</t><r><t>rich</t></r><t>"])
def test_shared_text_and_the_1904_calendar_are_read_as_openpyxl_reads_them(tmp_path, text):
    parts = unzipped(with_rows('<row r="7"><c r="A7" t="s"><v>1</v></c></row>'))
    parts["xl/sharedStrings.xml"] = (
        '<sst xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        + "".join(f"<si><t>{each}</t></si>" for each in ("first", text, *map(str, range(9))))
        + "</sst>"
    ).encode()
    listed = (
        b'<Override PartName="/xl/sharedStrings.xml" ContentType="application/vnd.'
        b'openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"/></Types>'
    )
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(b"</Types>", listed)
    book_xml = parts["xl/workbook.xml"].replace(b"<workbookPr ", b'<workbookPr date1904="1" ')
    (path := tmp_path / "a.xlsx").write_bytes(zipped(parts | {"xl/workbook.xml": book_xml}))
    sheet = openpyxl.load_workbook(path).active
    with xlsx.opened(path) as book:
        rows = [values for values, _ in book.rows(sheet.title)]
    assert (rows[3][0], rows[6][0]) == (datetime(2023, 3, 5), sheet["A7"].value)

"""Every kind of workbook, against Excel's own rules and a second engine. None is run in Excel."""

import io
import re
import shutil

import openpyxl
import pytest

from pvvalue_xl.appraisal import valuation
from pvvalue_xl.workbook import appraisal
from pvvalue_xl.workbook.archive import unzipped, zipped
from tests.excel.rules import violations
from tests.excel.second_engine import differences
from tests.support import HOME, ROOT, named
from tests.workbook.test_files import FILLED, slow_if_large

KEPT = sorted((ROOT / "workbooks").glob("*.xlsx"))
LIKE_AN_ESCAPE = "Unit_x0041_b"


@pytest.mark.parametrize("name", slow_if_large(path.name for path in KEPT))
def test_a_kept_workbook_breaks_no_rule(name):
    assert violations(ROOT / "workbooks" / name) == []


@pytest.mark.parametrize(
    "command",
    [
        "batch in.csv -o",
        f"appraise --zip 92101 --panels 20 --commentary {LIKE_AN_ESCAPE} --workbook",
        pytest.param(
            "compare --zip 78701 --size-w 6000 --load 13000 --lease-payment 75 --workbook",
            marks=pytest.mark.slow,
        ),
        "market sales.csv --zip 85032 --size-w 7600 --workbook",
        "market sales.csv --listings",
        "invest --zip 85004 --workbook",
    ],
    ids=lambda command: command.split()[0],
)
def test_a_generated_workbook_breaks_no_rule(pvvalue, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text(f"zip,size_w,address\n85006,7000,{LIKE_AN_ESCAPE}\n1,2,3\n")
    shutil.copy(ROOT / "examples" / "sales.csv", tmp_path)
    pvvalue(*command.split(), "out.xlsx")
    assert violations(tmp_path / "out.xlsx") == []


@pytest.mark.parametrize("name", slow_if_large(FILLED))
def test_a_second_engine_agrees_with_every_cached_value(name, tmp_path):
    assert list(differences(FILLED[name](), tmp_path))[:5] == []


def test_both_checks_can_fail(tmp_path):
    parts = unzipped((ROOT / "workbooks" / "investment-template.xlsx").read_bytes())
    sheet = "xl/worksheets/sheet2.xml"
    wrong = re.sub(rb"(</f><v ?>)(\d+\.)", rb"\g<1>9\2", parts[sheet], count=1)
    assert len(list(differences(zipped(parts | {sheet: wrong}), tmp_path))) == 1
    renamed = parts["xl/workbook.xml"].replace(b'name="Metrics"', b'name="History"')
    (tmp_path / "a.xlsx").write_bytes(zipped(parts | {"xl/workbook.xml": renamed}))
    assert "[sheet-name] History" in violations(tmp_path / "a.xlsx")[0]


def test_a_chart_holds_its_own_points():
    content = (ROOT / "workbooks" / "appraisal-example.xlsx").read_bytes()
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    (chart,) = book["Schedule"]._charts
    points = [float(point.v) for point in chart.series[1].val.numRef.numCache.pt]
    assert sum(points) == pytest.approx(named(book, "value_average").value)


@pytest.mark.parametrize("path", KEPT, ids=lambda path: path.name)
def test_no_date_is_spelled_by_a_format_that_depends_on_the_locale(path):
    assert (
        re.findall(rb'TEXT\([^"]*"[dmy/-]+"', b"".join(unzipped(path.read_bytes()).values())) == []
    )


def test_text_that_looks_like_an_escape_survives_regenerating(pvvalue, tmp_path, calc):
    content = appraisal.for_property(valuation.value(HOME | {"address": LIKE_AN_ESCAPE}))
    (tmp_path / "a.xlsx").write_bytes(content)
    pvvalue("regenerate", tmp_path / "a.xlsx", "-o", tmp_path / "new")
    (sheet,) = calc.run((tmp_path / "new" / "a.xlsx").read_bytes(), read=["address"])
    assert sheet["address"] == LIKE_AN_ESCAPE

"""What users have stored must open in every later release. The samples are never rewritten."""

import json
import shutil

import openpyxl
import pytest

import pvvalue_xl as pv
from pvvalue_xl.regenerate import KINDS
from pvvalue_xl.workbook.package import unzipped, zipped
from tests.support import ROOT, named

SAMPLES = ROOT / "tests" / "samples"


def typed_and_totals(path):
    book = openpyxl.load_workbook(path, data_only=True)
    single = (name for name, place in book.defined_names.items() if ":" not in place.attr_text)
    cells = {name: named(book, name) for name in single}
    figures = ("value_average", "investment_npv", "cash_npv", "total_value_average")
    kept = {n: c.value for n, c in cells.items() if not c.protection.locked or n in figures}
    table = book.worksheets[0] if book.sheetnames[0] in ("Portfolio", "Results") else None
    return kept | {"rows": table and [row for row in table.values if any(row)][-3:]}


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*/*.xlsx")), ids=lambda path: path.name)
def test_a_workbook_comes_back_whole(pvvalue, tmp_path, path):
    assert pvvalue("regenerate", path, "-o", tmp_path)[0] == 0
    old, new = typed_and_totals(path), typed_and_totals(tmp_path / path.name)
    assert any(old.values())
    for name, value in old.items():
        assert new[name] == (pytest.approx(value, abs=0.005) if isinstance(value, float) else value)


def test_every_kind_has_a_sample_of_its_present_format():
    for kind, (version, _) in KINDS.items():
        assert (SAMPLES / f"format-{version}" / f"{kind}.xlsx").exists()


def test_the_data_folder(pvvalue, tmp_path, monkeypatch):
    """Its figures are invented."""
    shutil.copytree(SAMPLES / "format-1" / "home", tmp_path / "home")
    monkeypatch.setenv("PVVALUE_HOME", str(tmp_path / "home"))
    past = pv.appraise(zip=85004, size_w=7600, effective_date="2024-06-10", local_defaults="no")
    assert (past.base_rate_used, past.utility_rate_used) == (0.0601, 0.14)
    live = json.loads(pvvalue("appraise", "--zip=85004", "--size-w=7600", "--live", "--json")[1])
    assert (live["annual_kwh_used"], live["annual_kwh_as_of"]) == (12_345, "2026-11-12")


def test_a_format_1_appraisal_takes_the_local_defaults_only_when_refreshed(pvvalue, tmp_path):
    source = SAMPLES / "format-1" / "appraisal.xlsx"
    _, kept, _ = pvvalue("regenerate", source, "-o", tmp_path / "kept")
    _, refreshed, _ = pvvalue("regenerate", source, "-o", tmp_path / "new", "--refresh")
    books = [openpyxl.load_workbook(tmp_path / each / source.name) for each in ("kept", "new")]
    assert [named(book, "local_defaults").value for book in books] == ["no", None]
    assert "Old value $15,266.94, new value $15,266.94" in kept
    assert ("now takes the local defaults" in refreshed, "utility_rate $" in refreshed) == (
        True,
        True,
    )


@pytest.mark.parametrize("kind", ["appraisal", "investment", "buy-vs-lease"])
@pytest.mark.parametrize("folder", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_a_stray_edit_is_found_against_the_formats_own_layout(pvvalue, tmp_path, folder, kind):
    """Anything else that is reported means that a layout has changed without a new format."""
    source = folder / f"{kind}.xlsx"
    parts = unzipped(source.read_bytes())
    stray = b'<row r="900"><c r="A900"><v>4321</v></c></row></sheetData>'
    sheet = parts["xl/worksheets/sheet1.xml"].replace(b"</sheetData>", stray)
    (tmp_path / "a.xlsx").write_bytes(zipped(parts | {"xl/worksheets/sheet1.xml": sheet}))
    _, said, _ = pvvalue("regenerate", tmp_path / "a.xlsx", "-o", tmp_path / "out")
    assert said.partition("Not carried over: ")[2].strip() == "what was typed in Inputs!A900 (4321)"

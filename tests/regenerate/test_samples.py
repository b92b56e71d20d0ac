"""What users have stored must open in every later release. The samples are never rewritten."""

import json
import shutil

import openpyxl
import pytest

import pvvalue_xl as pv
from pvvalue_xl.regenerate import KINDS
from pvvalue_xl.workbook.archive import unzipped, zipped
from tests.calc import without_cached_values
from tests.support import ROOT, named, stored_cells

SAMPLES = ROOT / "tests" / "samples"
FLORIDAS_FORECAST = 0.0189


def typed_and_totals(path, only=None):
    book = stored_cells(path.read_bytes())
    single = (name for name, place in book.defined_names.items() if ":" not in place.attr_text)
    cells = {name: named(book, name) for name in single if only is None or name in only}
    figures = ("value_average", "investment_npv", "cash_npv", "total_value_average")
    kept = {n: c.value for n, c in cells.items() if not c.protection.locked or n in figures}
    if book.sheetnames[0] not in ("Portfolio", "Results"):
        return kept
    table = openpyxl.load_workbook(path, data_only=True).worksheets[0]
    return kept | {"rows": [row for row in table.values if any(row)][-3:]}


def short_name(path):
    return f"{path.parent.name} {path.stem}"


def with_a_stray_edit(path, folder):
    parts = unzipped(path.read_bytes())
    stray = b'<row r="900"><c r="A900"><v>4321</v></c></row></sheetData>'
    sheet = parts["xl/worksheets/sheet1.xml"].replace(b"</sheetData>", stray)
    edited = parts | {"xl/worksheets/sheet1.xml": sheet}
    (folder / path.name).write_bytes(zipped(edited, compress=False))
    return folder / path.name


# Formats 2 and 3 of the large workbook have one layout, so CI takes only one of them.
EVERY = [
    pytest.param(
        path, marks=[pytest.mark.slow] if short_name(path) == "format-3 buy-vs-lease" else []
    )
    for path in sorted(SAMPLES.glob("*/*.xlsx"))
]


@pytest.mark.parametrize("path", EVERY, ids=short_name)
def test_a_workbook_comes_back_whole_and_only_a_stray_edit_is_named(pvvalue, tmp_path, path):
    """Anything else that is named means that a layout has changed without a new format."""
    is_table = path.stem in ("portfolio", "results", "functions")
    source = path if is_table else with_a_stray_edit(path, tmp_path)
    status, said, _ = pvvalue("regenerate", source, "-o", tmp_path / "new")
    assert status == 0
    left_behind = said.partition("Not carried over: ")[2].strip()
    assert is_table or left_behind == "what was typed in Inputs!A900 (4321)"
    old = typed_and_totals(path)
    new = typed_and_totals(tmp_path / "new" / path.name, only=old)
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
    books = [stored_cells((tmp_path / each / source.name).read_bytes()) for each in ("kept", "new")]
    assert [named(book, "local_defaults").value for book in books] == ["no", None]
    assert "Old value $15,266.94, new value $15,266.94" in kept
    assert "now takes the local defaults" in refreshed
    assert "utility_rate $" in refreshed


@pytest.mark.parametrize("has_results", [True, False])
def test_a_format_2_appraisal_keeps_its_defaults_until_it_is_refreshed(
    pvvalue, tmp_path, has_results
):
    content = (SAMPLES / "format-2" / "appraisal.xlsx").read_bytes()
    value = named(stored_cells(content), "value_average").value
    (tmp_path / "a.xlsx").write_bytes(content if has_results else without_cached_values(content))
    _, said, _ = pvvalue("regenerate", tmp_path / "a.xlsx", "-o", tmp_path / "once")
    assert f"new value ${value:,.2f}" in said
    assert "it keeps the defaults of release 0.1.0 that have been corrected (escalation" in said
    if has_results:
        _, again, _ = pvvalue("regenerate", tmp_path / "once", "-o", tmp_path / "twice")
        assert f"new value ${value:,.2f}" in again
        _, said, _ = pvvalue("regenerate", tmp_path / "twice", "-o", tmp_path / "new", "--refresh")
        book = stored_cells((tmp_path / "new" / "a.xlsx").read_bytes())
        assert named(book, "escalation_used").value == FLORIDAS_FORECAST
        assert f"% to {FLORIDAS_FORECAST:.2%}" in said
        assert "defaults_kept" not in named(book, "flag_codes").value

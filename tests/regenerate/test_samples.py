"""What users have stored must open in every later release. The samples are never rewritten."""

import json
import shutil

import openpyxl
import pytest

import pvvalue_xl as pv
from pvvalue_xl.regenerate import KINDS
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
    past = pv.appraise(zip=85004, size_w=7600, effective_date="2024-06-10")
    assert (past.base_rate_used, past.utility_rate_used) == (0.0601, 0.14)
    live = json.loads(pvvalue("appraise", "--zip=85004", "--size-w=7600", "--live", "--json")[1])
    assert (live["annual_kwh_used"], live["annual_kwh_as_of"]) == (12_345, "2026-11-12")

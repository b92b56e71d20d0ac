"""``pvvalue market``, and the files that it writes."""

import json
import re
from dataclasses import replace

import openpyxl
import pytest

import pvvalue_xl as pv
from pvvalue_xl.appraisal.valuation import value
from pvvalue_xl.flags import checks
from pvvalue_xl.market_evidence.indication import Bars, Cautions, indicate
from pvvalue_xl.market_evidence.study import examine
from pvvalue_xl.regenerate.saved import Saved
from pvvalue_xl.report import appraisal as report
from pvvalue_xl.report.case import Case, Export
from pvvalue_xl.spelling.hints import NO_HINTS
from pvvalue_xl.tables import xlsx
from pvvalue_xl.workbook.appraisal import mls, skeleton
from pvvalue_xl.workbook.market import filling
from tests.market_evidence.support import EXAMPLE, FLAGS, SUBJECT, homes, plain, with_solar, written
from tests.report.pdfs import is_upright_letter, pages_of
from tests.support import ROOT

LIKE_A_FORMULA = '=1+1 <b> & "owned solar"'


def stored(path):
    """The study's cells, and what the sheet makes of them."""
    with xlsx.opened(path) as book:
        saved = Saved(book)
        return mls.read_back(saved.block), saved.value("mls_value"), saved.value("market_flags")


@pytest.fixture
def awkward(tmp_path):
    rows = with_solar(plain(90), 20, 20_000, LIKE_A_FORMULA)
    rows = [row | {"ListingId": f"={at}+1"} for at, row in enumerate(rows)]
    return written(tmp_path / "=Año.csv", rows)


def test_the_json_and_the_text_agree_with_python(pvvalue):
    study = pv.market(EXAMPLE)
    status, out, _ = pvvalue("market", EXAMPLE, "--json")
    record = json.loads(out)
    for name in ("sales", "solar_sales", "premium", "premium_low", "premium_high", "supported"):
        assert record[name] == getattr(study, name)
    assert status == 0
    assert len(record["pairs"]) == 10
    assert "indicated_value" not in record
    assert record["rows"] == record["sales"] + sum(record["left_out"].values())
    status, out, _ = pvvalue("market", EXAMPLE, *FLAGS)
    for words in (study.conclusion, "By the cost approach", study.pairs[0].comparable.address):
        assert words in " ".join(out.split())


def test_the_sheet_agrees_with_python_for_any_subject(calc):
    found, subject, _ = examine(EXAMPLE, NO_HINTS, SUBJECT)
    sold, content = found.evidence, filling.workbook(found, subject)
    inputs = [
        *({}, {"size_w": 3000}, {"size_w": 1500}, {"size_w": 29_000}, {"ownership": "lease"}),
        *({"age_years": 14}, {"cost_per_watt": 1.2}, {"effective_date": 46_800}),
        *({"home_value": 300_000}, {"home_value": 600_000}, {"home_value": 900_000}),
    ]
    # What is changed in the sheet, in the subject, and in the evidence.
    cases = [
        *((change, change, sold) for change in inputs),
        ({"mls_zip_codes": "85006 85007"}, {}, replace(sold, zip_codes=["85006", "85007"])),
        ({"mls_typical_w": ""}, {}, replace(sold, typical_w=None)),
        ({"mls_low": -1}, {}, None),
        ({"mls_high": sold.premiums[1] + 2 * found.cost_new + 1}, {}, None),
        ({"mls_premium": 1.5 * found.cost_new + 1, "cost_per_watt": 9}, {}, None),
    ]
    names = [
        "mls_value",
        "mls_implied_rate",
        "mls_words",
        "mls_cautions",
        "market_flags",
        "listed_warnings",
    ]
    sheets = calc.run(content, [case[0] for case in cases], names, ["Report"], unprotect=True)
    raised = set()
    for (_, change, evidence), sheet in zip(cases, sheets, strict=True):
        ours = indicate(value(SUBJECT | change), evidence)
        dollars, rate = ours.dollars[0], ours.implied_rate
        assert sheet["mls_value"] == (pytest.approx(dollars) if dollars else "")
        (by_sales,) = (row[1] for row in sheet["Report"] if row[0] == "Sales comparison")
        pdf = report.content(Case(value(SUBJECT | change), export=Export.of(found, ours)))
        assert sheet["listed_warnings"].splitlines()[1:] == pdf["verify"]
        assert any(pdf["approaches"][2]["words"] in row for row in sheet["Report"])
        assert by_sales == (pytest.approx(dollars) if dollars else "Not developed")
        assert sheet["mls_implied_rate"] == (
            pytest.approx(rate) if rate else "None" * bool(dollars)
        )
        assert sheet["mls_cautions"] == " ".join(flag.words for flag in ours.flags)
        assert sheet["market_flags"].endswith(sheet["mls_cautions"])
        assert ("no market support" in sheet["market_flags"]) == (dollars is None)
        assert sheet["errors"] == []
        assert "75 of them with owned" in sheet["mls_words"]
        raised |= {flag.code for flag in ours.flags}
    assert raised == {check.flag.code for check in (*checks(Bars), *checks(Cautions))}
    assert skeleton().read(content, names) == pytest.approx({n: sheets[0][n] for n in names})


def test_the_study_survives_regenerate_and_text_stays_text(pvvalue, awkward, tmp_path, monkeypatch):
    monkeypatch.setenv("PVVALUE_TODAY", SUBJECT["effective_date"])
    old, listings, new = tmp_path / "a.xlsx", tmp_path / "rows.xlsx", tmp_path / "new"
    flags = [*FLAGS, "--json", "--workbook", old, "--listings", listings]
    record = json.loads(pvvalue("market", awkward, *flags)[1])
    status, out, _ = pvvalue("regenerate", old, "-o", new, "--refresh")
    assert status == 0
    assert "Not carried over" not in out
    cells, dollars, said = stored(new / "a.xlsx")
    assert cells == stored(old)[0]
    assert cells["mls_pair_words_1"] == LIKE_A_FORMULA
    assert cells["mls_pair_other_listing_10"] == record["pairs"][9]["comparable"]["listing"]
    assert cells["mls_pair_premium_10"] == record["pairs"][9]["premium"]
    assert dollars == pytest.approx(record["indicated_value"], abs=0.01)
    flags = dict(zip(record["flag_codes"], record["flags"], strict=True))
    assert said == f"{flags['mls_not_scaled']} {flags['mls_few_solar_sales']}"
    sheet = openpyxl.load_workbook(listings).active
    assert (sheet.max_row, sheet["F2"].value, sheet["F2"].data_type) == (91, LIKE_A_FORMULA, "s")


def test_the_exhibit_is_two_pages(pvvalue, awkward, tmp_path):
    pdf = tmp_path / "exhibit.pdf"
    record = json.loads(pvvalue("market", awkward, *FLAGS, "--json", "--pdf", pdf)[1])
    first, second = pages_of(pdf.read_bytes())
    for words in (
        f"${record['premium']:,.0f}",
        "=Año.csv",
        "Owned solar (20)",
        "robust regression",
    ):
        assert words in first
    assert record["pairs"][0]["solar"]["listing"] in second
    assert is_upright_letter(pdf.read_bytes())
    assert not re.search(r"Solar Override|pvvalue market|Add the columns", first + second)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--workbook", "sales.xlsx"], "which is the input"),
        (["--workbook", "a.xlsx", "--listings", "a.xlsx"], "its own name"),
        (["--workbook", "a.xlsx", "--zip", "85032"], "size_w"),
        (["--listings", "a.xlsx", "--pdf", "missing/a.pdf"], "no such folder"),
    ],
)
def test_a_failure_writes_nothing(pvvalue, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    source = written(tmp_path / "sales.xlsx", plain(40))
    status, out, err = pvvalue("market", "sales.xlsx", *arguments)
    assert status == 2
    assert out == ""
    assert words in err
    assert list(tmp_path.iterdir()) == [source]


def test_an_unsupported_premium_leads_nothing_and_stays_out_of_the_report(pvvalue, calc, tmp_path):
    sales, book = written(tmp_path / "s.csv", homes(solar=40, premium=60_000)), tmp_path / "a.xlsx"
    out = pvvalue("market", sales, *FLAGS, "--workbook", book, "--pdf", tmp_path / "a.pdf")[1]
    figure = f"${pv.market(sales).premium:,.0f}"
    assert out.index("What would do better") < out.index("For the record") < out.index(figure)
    (sheet,) = calc.run(book.read_bytes(), [{}], ["mls_value", "mls_words"], ["Report"])
    assert ["Sales comparison", "Not developed"] in [row[:2] for row in sheet["Report"]]
    assert sheet["mls_value"] == ""
    assert figure not in sheet["mls_words"]
    text, _ = pages_of((tmp_path / "a.pdf").read_bytes())
    assert (
        text.index("Not supported") < text.index("Owned solar (not supported)") < text.index(figure)
    )
    assert "Export a wider" not in text


def test_the_exhibit_has_the_placebos_beside_solar(pvvalue, tmp_path):
    sales = ROOT / "examples" / "sales.csv"
    record = json.loads(pvvalue("market", sales, "--json", "--pdf", tmp_path / "a.pdf")[1])
    first, _ = pages_of((tmp_path / "a.pdf").read_bytes())
    assert len(record["placebos"]) == 4
    for each in record["placebos"]:
        row = f"{each['feature'].capitalize()} {each['sales']} ${each['premium']:,.0f}"
        assert row.replace("$-", "-$") in first


def test_an_earlier_study_keeps_its_figures_until_it_is_refreshed(pvvalue, tmp_path, monkeypatch):
    monkeypatch.setenv("PVVALUE_TODAY", SUBJECT["effective_date"])
    book = openpyxl.load_workbook(ROOT / "tests/samples/format-2/appraisal-with-market.xlsx")
    absurd = {"mls_premium": 171_817, "mls_low": 65_000, "mls_high": 290_000, "mls_typical_w": None}
    for name, figure in absurd.items():
        title, address = next(book.defined_names[name].destinations)
        book[title][address] = figure
    book.save(old := tmp_path / "a.xlsx")
    pvvalue("regenerate", old, "-o", tmp_path / "kept")
    _, dollars, said = stored(tmp_path / "kept" / "a.xlsx")
    assert dollars == 171_817
    assert "An earlier release found this premium" in said
    out = pvvalue("regenerate", old, "-o", tmp_path / "new", "--refresh")[1]
    cells, dollars, _ = stored(tmp_path / "new" / "a.xlsx")
    assert not dollars
    assert cells["mls_premium"] == 171_817
    assert cells["mls_finding"].startswith("The data do not support an adjustment")
    assert "no longer supported" in " ".join(out.split())

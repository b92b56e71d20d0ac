"""The report's PDF, read back as a reviewer would read it."""

import re

import pytest

import pvvalue_xl as pv
from pvvalue_xl.appraisal import valuation
from pvvalue_xl.flags import DECLARED
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.report import appraisal as report
from pvvalue_xl.report.case import Case, Export
from pvvalue_xl.report.passage import as_text
from pvvalue_xl.workbook.appraisal import flags as _of_cells  # noqa: F401
from tests.report.pdfs import is_upright_letter, pages_of
from tests.support import FLAGGED, HOME

FRESNO = HOME | {"zip": 93727, "install_date": "2021-06-01", "ownership": "owned"}
LEASE = {"ownership": "lease", "solar_payment": 140, "payment_years": 11, "age_years": 8}
FOUR = {f"size_w_{n}": 1500 for n in (2, 3, 4)} | {"install_date_4": "2024-04-01"}
CROWDED = (
    FOUR
    | LEASE
    | {"zip": 85281, "warranty_years": 40, "battery_kwh": 10, "srec_income": 500, "srec_years": 5}
    | {"pace_lien": "yes", "permitted": "no", "derate": 0.88, "azimuth": 10, "escalation": 0.06}
    | {"commentary": "A sentence of the usual length stands here. " * 15, "address": "x " * 90}
)
CASES = {
    "battery": FRESNO | {"azimuth": "E/W", "battery_kwh": 13.5, "concluded_value": 15_000},
    "lease": HOME | LEASE,
    "past": HOME | {"zip": 78701, "install_date": "2009", "effective_date": "2011-05-01"},
    "commercial": HOME | {"size_w": 250_000, "property_type": "commercial", "base_rate": 0.08},
    "spent": HOME | {"age_years": 30},
    "a loss": HOME | {"age_years": 22, "annual_cost": 4000, "concluded_value": -2000},
    "no place": {"size_w": 5000, "annual_kwh": 7000, "utility_rate": 0.2, "escalation": 0.02},
    "crowded": HOME | CROWDED,
}


def read(fields, **sales):
    return pages_of(report.pdf(Case(valuation.value(fields), **sales)))


@pytest.mark.parametrize("name", CASES)
def test_it_is_three_upright_pages_that_lead_with_the_figures(name):
    content = report.pdf(Case(valuation.value(CASES[name])))
    pages, ours = pages_of(content), pv.appraise(**CASES[name])
    assert len(pages) == 3
    assert is_upright_letter(content)
    for figure in ("value_average", "cost_value", "first_year_savings", "value_at_market_rate"):
        assert f"${getattr(ours, figure):,.0f}" in pages[0]
    order = ("Conclusion", "three approaches", "First year's", "exported power", "to be verified")
    places = list(map(" ".join(pages).index, order))
    assert places == sorted(places)
    assert "model compiled" in " ".join(pages[1:])


def test_the_command_needs_no_other_program(pvvalue, tmp_path, monkeypatch):
    path = tmp_path / "Año 2026.pdf"
    with monkeypatch.context() as patch:
        patch.setattr("subprocess.Popen", None)
        status, _, _ = pvvalue("appraise", "--zip=85006", "--size-w=7600", "--pdf", path)
    assert status == 0
    assert "not by itself an appraisal" in pages_of(path.read_bytes())[0]


def test_a_reviewer_can_redo_the_sum_from_the_schedule():
    text = " ".join(read(FRESNO))
    money = r"(-?\$[\d,]+)"
    row = rf"\b(\d+) ([\d,]+) \$(\d\.\d+) {money}(?: {money})? (\d\.\d{{4}}) {money}"
    rows = [[float(re.sub("[$,]", "", x) or 0) for x in each] for each in re.findall(row, text)]
    assert sorted(year for year, *_ in rows) == list(range(1, 21))
    total = sum((kwh * price - costs) * factor for _, kwh, price, _, costs, factor, _ in rows)
    assert total == pytest.approx(pv.appraise(**FRESNO).value_average, rel=0.0005)


def test_the_terms_have_their_date_and_a_source_that_a_reviewer_knows():
    text = " ".join(read(FRESNO))
    assert "these terms end on 2041-06-01" in text
    assert "20 years" not in text
    assert "Schedule NBT of Pacific Gas & Electric" in text
    assert "from a secondary summary, not confirmed with the utility" in text


def test_nothing_is_said_of_what_does_not_apply():
    plain, with_battery = (" ".join(read(each)) for each in (FRESNO, CASES["battery"]))
    for absent in ("Battery", "Certificates", "lease itself", "Array 2", "commentary", "Address"):
        assert absent not in plain
    assert "Battery $0" in with_battery
    assert "not valued" not in with_battery
    assert "added later" not in with_battery
    assert "added later" in " ".join(read(FRESNO | FOUR))


def test_a_doubt_is_stated_with_its_dollars_and_without_its_fix():
    home = HOME | {"zip": 85281, "age_years": 8}
    gap = pv.appraise(**home, utility="APS").value_average - pv.appraise(**home).value_average
    text = read(home)[0]
    assert float(re.search(r"which is \$([\d,]+) more", text)[1].replace(",", "")) == pytest.approx(
        gap, abs=1
    )
    assert "It could move the income value by about $" in text
    assert "from a bill" not in text
    assert any("from a bill" in said for said in pv.appraise(**home).flags)


def test_no_fact_names_a_field_or_a_command():
    for code in (
        *FLAGGED,
        "defaults_kept",
        *(c for c in DECLARED if c.startswith(("measured", "meter", "mls"))),
    ):
        fact = DECLARED[code].fact
        assert not [name for name in FIELDS if "_" in name and name in fact], code
        assert not re.search(r"pvvalue|--|\b([Ee]nter|Ask|Add|Run|Give|Check)\b", fact), code


def test_sales_that_support_a_conclusion_clear_its_warning():
    home = HOME | {"age_years": 4, "concluded_value": 24_000}
    assert "above every approach" in read(home)[0]
    supported = read(home, export=Export(3000, 200, (23_000, 18_000, 28_000), ()))[0]
    assert "above every approach" not in supported
    assert "90% interval of $18,000 to $28,000" in supported


@pytest.mark.parametrize(
    "text",
    [
        "Nguyễn Đức, Łukasz Ærø Şahin",
        '#read("/x") $a^2$ *b* _c_ <d> @e \\ [f] `g` // h',
        "= 1. - \"a\" 'b' -- ... ~ {id}",
    ],
)
def test_text_stays_text(text):
    fields = dict.fromkeys(("address", "id", "appraiser", "commentary", "uad_description"), text)
    assert " ".join(read(HOME | fields)).count(text) >= 4


def test_a_long_commentary_runs_on_and_is_never_cut():
    marks = [f"word{n}." for n in range(2000)]
    pages = read(HOME | {"commentary": " ".join(marks[:900]) + "\n" + " ".join(marks[900:])})
    assert len(pages) > 3
    assert re.findall(r"word\d+\.", " ".join(pages)) == marks
    assert "Signature" in pages[-1]


@pytest.mark.parametrize(
    ("number", "number_format", "shown"),
    [(1234.5, "$#,##0;-$#,##0", "$1,235"), (-0.4, "$#,##0", "$0"), (0.02675, "0.00%", "2.68%")],
)
def test_a_half_is_rounded_as_a_spreadsheet_rounds_it(number, number_format, shown):
    assert as_text(number, number_format) == shown

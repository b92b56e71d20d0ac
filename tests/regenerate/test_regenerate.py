import io
import re
from dataclasses import replace
from datetime import date, timedelta

import openpyxl
import pytest
from openpyxl.comments import Comment

import pvvalue_xl as pv
from pvvalue_xl import clock
from pvvalue_xl.appraisal import valuation
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.reference import shipped
from pvvalue_xl.reference.mortgage import MortgageRates
from pvvalue_xl.workbook import appraisal, portfolio
from tests.support import HOME, kept, named, stored_cells
from tools.write_workbooks import EXAMPLE, EXAMPLE_SALES


@pytest.fixture
def regenerate(pvvalue, tmp_path):
    """Gives the exit status, all that was said, and the new workbook's values."""

    def run(content, *flags):
        source, target = tmp_path / "a.xlsx", tmp_path / "new" / "a.xlsx"
        source.write_bytes(content)
        status, out, err = pvvalue("regenerate", source, "-o", target.parent, *flags)
        assert source.read_bytes() == content
        return status, out + err, target.exists() and stored_cells(target.read_bytes())

    return run


def edited(content, change):
    book = openpyxl.load_workbook(io.BytesIO(content))
    change(book)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def with_other_tables():
    reference = shipped()
    return replace(
        reference,
        sun=replace(reference.sun, built="2020-01-01", kwh_per_kw=reference.sun.kwh_per_kw + 50),
        mortgage=MortgageRates({clock.today() - timedelta(days=733): (0.05, 0.04)}),
    )


@pytest.fixture(scope="module")
def old():
    fields = HOME | {"effective_date": clock.today() - timedelta(days=730), "age_years": 2}
    valued = valuation.value(fields | {"derate": 0.8}, with_other_tables())
    return appraisal.for_property(valued), valued.figures.value_average.item()


def test_an_old_appraisal_reproduces_to_the_cent_from_its_own_tables(regenerate, old):
    content, value = old
    status, said, book = regenerate(content)
    assert (status, named(book, "value_average").value) == (0, pytest.approx(value, abs=0.001))
    assert f"Old value ${value:,.2f}, new value ${value:,.2f}\n  Changed: nothing\n" in said
    assert named(book, "solar_built").value == "2020-01-01"
    assert "Not carried" not in said


def test_refresh_moves_to_today_and_ages_the_system(regenerate, old):
    _, said, book = regenerate(old[0], "--refresh")
    expected = pv.appraise(
        zip=HOME["zip"], size_w=7600, derate=0.8, age_years=round(2 + 730 / 365.25, 4)
    )
    assert named(book, "value_average").value == pytest.approx(expected.value_average, abs=0.001)
    for words in ("base_rate 5% to 7.18%", "age_years 2 years to 4 years", "still hold: derate"):
        assert words in said


def test_everything_entered_survives_libreoffice(regenerate, calc, tmp_path):
    content = appraisal.for_property(valuation.value(EXAMPLE), sales=EXAMPLE_SALES)
    names = [*appraisal.skeleton().inputs, "value_average", "sale_2_ratio", "purchase_npv"]
    typed = {"derate": 0.82, "commentary": "=1+1 & <b>", "sale_5_premium": 1, "sale_5_size_w": 900}
    (before,) = calc.run(content, [typed], names, save_as=tmp_path / "saved.xlsx")
    status, said, _ = regenerate((tmp_path / "saved.xlsx").read_bytes())
    (after,) = calc.run((tmp_path / "new" / "a.xlsx").read_bytes(), read=names)
    assert status == 0, said
    assert after == before, said
    assert "Not carried" not in said, said


def test_a_filled_blank_template(regenerate, calc, blank_template, tmp_path):
    typed = {"zip": "02139", "size_w": 5060, "tilt": "6/12"}
    # The date that was left blank is the one that the spreadsheet showed when it was saved.
    (shown,) = calc.run(
        blank_template,
        [typed],
        ["effective_date_used", "value_average"],
        save_as=tmp_path / "saved.xlsx",
    )
    status, _, book = regenerate((tmp_path / "saved.xlsx").read_bytes())
    expected = shown["value_average"]
    assert (status, named(book, "value_average").value) == (0, pytest.approx(expected, abs=0.001))
    assert to_serial(named(book, "effective_date").value) == shown["effective_date_used"]


def test_what_cannot_be_carried_over_is_named(regenerate, old):
    def change(book):
        book.create_sheet("My comps")["A1"] = 1
        book["Inputs"]["H9"] = "call the installer"
        book["Schedule"]["E12"] = 999
        named(book, "zip").comment = Comment("check", "me")

    status, said, _ = regenerate(edited(old[0], change))
    assert status == 0
    for words in (
        "'My comps'",
        "Inputs!H9 ('call the installer')",
        "Schedule!E12 (999)",
        "comments",
    ):
        assert words in said


@pytest.fixture(scope="module")
def loaded(old):
    return openpyxl.load_workbook(io.BytesIO(old[0]))


@pytest.mark.parametrize(
    ("name", "value", "status", "words"),
    [
        ("size_w", 7.6, 1, "Size is 7.6"),
        ("age_years", "#N/A", 1, "System age is #N/A"),
        ("age_years", "=1+1", 2, "without its result"),
        ("format_version", 99, 2, "later pvvalue-xl"),
        ("workbook_kind", None, 2, "not made by pvvalue-xl"),
    ],
)
def test_a_bad_input_never_becomes_a_value(
    regenerate, loaded, monkeypatch, name, value, status, words
):
    monkeypatch.setattr(named(loaded, name), "value", value)
    loaded.save(saved := io.BytesIO())
    result = regenerate(saved.getvalue())
    assert result[0] == status, result[1]
    assert words in result[1], result[1]
    assert not result[2] or named(result[2], "value_average").value == "No value"


def test_a_folder_goes_on_past_bad_files_and_names_never_collide(pvvalue, old, tmp_path):
    for name in ("one/a.xlsx", "one/sub/a.xlsx", "two/A.xlsx"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(old[0])
    (tmp_path / "one/cut.xlsx").write_bytes(old[0][:5000])
    (tmp_path / "one/~$a.xlsx").write_text("a lock")
    sources, new = [tmp_path / name for name in ("one", "two", "gone.xlsx")], tmp_path / "one/new"
    for _ in range(2):
        status, _, said = pvvalue("regenerate", *sources, "-o", new)
        written = sorted(path.relative_to(new).as_posix() for path in new.rglob("*.*"))
        assert (status, written) == (1, ["A (2).xlsx", "a.xlsx", "sub/a.xlsx"])
    assert re.search("cut.xlsx is damaged.*gone.xlsx: It could not be read", said, re.DOTALL)
    status, _, said = pvvalue("regenerate", tmp_path / "two", "-o", tmp_path / "two")
    assert status == 2
    assert "is the input" in said


def test_a_portfolio_and_its_results(regenerate, pvvalue, tmp_path):
    def fill(book):
        sheet = book["Portfolio"]
        sheet["P3"], sheet["Q3"] = "Closed", "Escalation (%)"
        sheet["A4"], sheet["C4"], sheet["D4"], sheet["Q4"] = "007", "02139", 5060, 2.5
        sheet["F4"], sheet["$P$4"] = date(2026, 6, 12), date(2020, 1, 2)

    status, _, book = regenerate(edited(portfolio.template(), fill))
    assert (status, book["Portfolio"]["$P$4"].value.date()) == (0, date(2020, 1, 2))
    pvvalue("batch", tmp_path / "new/a.xlsx", "-o", tmp_path / "results.xlsx", "--derate", "0.8")
    value = pv.appraise(
        zip=2139, size_w=5060, tilt="6/12", escalation=0.025, derate=0.8
    ).value_average
    results = (tmp_path / "results.xlsx").read_bytes()
    for flags in ([], ["--refresh"]):
        status, said, book = regenerate(results, *flags)
        assert status == 0
        assert f"Old value ${value:,.2f}, new value ${value:,.2f}" in said
        assert book["Results"]["$A$2"].value == "007"


def test_the_examples_keep_their_inputs(regenerate):
    def change(book):
        named(book, "example_pv_tilt_pitch").value = "12/12"

    _, _, book = regenerate(edited(kept("functions"), change))
    pitch = named(book, "example_pv_tilt_pitch")
    assert pitch.value == "12/12"
    assert book[pitch.parent.title][f"${pitch.column_letter}${pitch.row + 2}"].value == 45

"""The app's work, which needs no server or browser."""

import gzip
import re

import pytest

import pvvalue_xl as pv
from pvvalue_xl.app import appraising, form, restoring, views
from pvvalue_xl.app.uploads import Upload, Uploads, safe_name
from pvvalue_xl.app.wording import plainly
from pvvalue_xl.appraisal import valuation
from pvvalue_xl.flags import DECLARED
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.workbook import appraisal
from tests.support import FLAGGED, ROOT, named, stored_cells
from tests.workbook.varied import varied_case

HOME = {"zip": "85032", "size_w": "7600", "install_date": "2022-06-01"}
SAMPLES = ROOT / "tests" / "samples"


def with_example(uploads, name):
    return uploads.add(name, (ROOT / "examples" / name).read_bytes())


def value(worked):
    return worked.case.valued.figures.value_average.item()


def test_every_field_is_on_the_form_once():
    own = form.layout()
    groups = (own["start"], *own["topics"].values(), own["with_sales"], own["concluding"])
    assert sorted(control.name for group in groups for control in group) == sorted(FIELDS)


def test_the_example_has_the_example_export():
    packed = (ROOT / "pvvalue_xl" / "app" / "example_sales.csv.gz").read_bytes()
    assert (
        gzip.decompress(packed).splitlines()
        == (ROOT / "examples/sales.csv").read_bytes().splitlines()
    )


@pytest.mark.parametrize(
    ("typed", "place", "said"),
    [
        ({"zip": "8503"}, "zip", "ZIP code is '8503'. Enter all five digits."),
        ({"tilt": "steep"}, "tilt", "Tilt is 'steep'."),
        ({"srec_years": "5"}, "srec_years", "“SREC income” is missing"),
        ({"concluded_value": "485000"}, "concluded_value", "the whole property's"),
        ({"utility": "Nobody"}, "utility", "Enter a name from the list"),
        ({"sale_2_premium": "9000"}, "sale_2_size_w", "Size is missing"),
        ({"sale_3_premium": "lots", "sale_3_size_w": "5000"}, "sale_3_premium", "'lots'"),
    ],
)
def test_a_problem_is_put_beside_its_field_and_stops_a_download(typed, place, said):
    problems = appraising.work(HOME | typed, Uploads()).problems
    assert list(problems) == [place]
    assert said in problems[place]
    with pytest.raises(pv.InputError, match="Correct this first"):
        appraising.download("report", HOME | typed, Uploads())


@pytest.mark.parametrize("typed", [{}, {"zip": "85032"}, {"size_w": "7000"}])
def test_too_little_is_no_fault(typed):
    worked = appraising.work(typed, Uploads())
    assert worked.case is None
    assert worked.problems == {}


def test_each_utility_has_its_own_value():
    home = HOME | {"zip": "85281", "azimuth": "E/W"}
    choices = appraising.utilities(appraising.work(home, Uploads()).case.valued)
    assert [each.is_used for each in choices] == [True, False]
    for each in choices:
        assert each.dollars == pytest.approx(
            pv.appraise(**home, utility=each.utility).value_average
        )


def test_meter_files_give_what_the_command_gives():
    uploads, names = Uploads(), {"production": "inverter.csv", "meter": "utility.csv"}
    worked = appraising.work(
        HOME | {k: with_example(uploads, n) for k, n in names.items()}, uploads
    )
    paths = {kind: ROOT / "examples" / name for kind, name in names.items()}
    assert value(worked) == pv.appraise(**HOME, **paths).value_average
    assert value(worked) != pv.appraise(**HOME).value_average


def test_a_meter_file_with_unknown_headings_is_read_once_they_are_named():
    uploads, path = Uploads(), ROOT / "examples" / "inverter.csv"
    body = path.read_bytes().partition(b"\n")[2]
    typed = HOME | {"production": uploads.add("roof.csv", b"Quand,Combien,Maison\n" + body)}
    view = views.appraisal(typed, uploads)
    assert "Which column is which" in view.problems["production"]
    when, energy, use = view.parts["production_file"]["step"].columns
    typed |= {when.name: "Date", energy.name: "Produced Wh", use.name: "-"}
    assert (
        value(appraising.work(typed, uploads)) == pv.appraise(**HOME, production=path).value_average
    )


def test_no_message_sends_the_user_to_a_terminal():
    for code in (
        *FLAGGED,
        "price_when_new",
        *(c for c in DECLARED if c.startswith(("mls", "meter"))),
    ):
        assert not re.search(r"pvvalue |--\w|[a-z]_[a-z]", plainly(DECLARED[code].in_general)), code


def test_what_was_typed_is_quoted_as_it_was():
    assert plainly("tilt is 'size_w'. Enter size_w.") == "Tilt is 'size_w'. Enter “Size”."


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("..\\..\\a.csv", "a.csv"),
        ("/etc/a:b?.csv", "a_b_.csv"),
        ("..", "file"),
        ("NUL.csv", "_NUL.csv"),
    ],
)
def test_a_files_name_is_only_a_name(name, safe):
    assert safe_name(name) == safe


@pytest.mark.parametrize("seed", [3, 8])
def test_a_workbook_comes_back_with_the_same_figures(seed):
    fields, sales = varied_case(seed)
    content = appraisal.for_property(valuation.value(fields), 0, sales)
    restored = restoring.restore(Upload("a.xlsx", content), Uploads())
    case, ours = appraising.work(restored.typed, Uploads()).case, pv.appraise(**fields)
    assert restored.remarks == []
    assert case.valued.figures.value_average.item() == pytest.approx(ours.value_average, abs=0.005)
    assert case.by_pairs == (
        pytest.approx(ours.market_support(sales).value_by_ratio) if sales else None
    )


@pytest.mark.parametrize(
    "path", sorted(SAMPLES.glob("*/appraisal*.xlsx")), ids=lambda p: p.parent.name + p.stem
)
def test_a_workbook_of_any_format_gives_its_value_or_says_why_not(path):
    restored, book = (
        restoring.restore(Upload(path.name, path.read_bytes()), Uploads()),
        stored_cells(path.read_bytes()),
    )
    was, now = named(book, "value_average").value, value(appraising.work(restored.typed, Uploads()))
    assert int(restored.typed["zip"]) == int(named(book, "zip").value)
    assert any(f"was ${was:,.0f}, and here it is ${now:,.0f}" in r for r in restored.remarks) == (
        abs(was - now) > 0.005
    )
    assert any("MLS export" in each for each in restored.remarks) == ("market" in path.stem)


@pytest.mark.parametrize(
    ("path", "said"),
    [
        (ROOT / "examples" / "loans.csv", "is not an .xlsx workbook"),
        (SAMPLES / "format-2" / "results.xlsx", "Loan tape page"),
        (SAMPLES / "format-1" / "investment.xlsx", "not an appraisal"),
    ],
)
def test_another_file_is_refused(path, said):
    with pytest.raises(pv.InputError, match=said):
        restoring.restore(Upload(path.name, path.read_bytes()), Uploads())


def test_measured_figures_and_corrections_come_back_from_a_workbook():
    uploads, names = Uploads(), {"meter": "utility.csv", "sales": "sales.csv"}
    typed = HOME | {kind: with_example(uploads, name) for kind, name in names.items()}
    typed |= {appraising.work(typed, uploads).study.listed(typed)[0].name: "owned"}
    for more in ({}, {"production": with_example(uploads, "inverter.csv")}):
        before = appraising.work(typed | more, uploads)
        _, content = appraising.download("workbook", typed | more, uploads)
        restored = restoring.restore(Upload("a.xlsx", content), uploads).typed
        after = appraising.work(restored | {"sales": typed["sales"]}, uploads)
        assert value(after) == pytest.approx(value(before), abs=0.005)
        assert after.study.found.solar_sales == 76
        assert after.case.by_sales == pytest.approx(before.case.by_sales)
        larger = appraising.work(restored | {"size_w": "8000"}, uploads)
        assert ("Give the file again" in larger.problems.get("meter", "")) == (not more)


def test_a_utility_that_is_left_from_another_zip_code_is_questioned():
    for code, is_questioned in (("85281", False), ("86001", True)):
        view = views.appraisal(HOME | {"zip": code, "utility": "Salt River Project"}, Uploads())
        assert ("not listed for this ZIP" in str(view.parts["verify"]["warnings"])) == is_questioned

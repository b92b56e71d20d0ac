"""The files themselves: cached values, names, protection, and what Excel 2016 can open."""

import io
import itertools
import re
from datetime import datetime
from functools import lru_cache, partial

import openpyxl
import pytest

from pvvalue_xl.appraisal import valuation
from pvvalue_xl.appraisal.valuation import RESULTS
from pvvalue_xl.bills.household import Household
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.reference import shipped
from pvvalue_xl.workbook import appraisal, buy_vs_lease, investment, style
from pvvalue_xl.workbook.archive import unzipped
from tests.bills.support import OFFERS, THREE_PLANS
from tests.support import HOME, named, stored_cells
from tests.workbook.varied import varied_case
from tools import write_workbooks

# Every one is in Excel 2007, so none needs a prefix or spills.
ORDINARY_FUNCTIONS = set(
    """ABS AND ATAN CHAR CHOOSE COUNT COUNTA COUNTIF DATE DAY DEGREES FIND IF IFERROR INDEX INT
    ISERROR ISLOGICAL ISNUMBER ISTEXT LARGE LEFT LEN LN LOWER MATCH MAX MEDIAN MID MIN MOD
    MONTH N NOT NPV OR PROPER REPT RIGHT ROUND ROUNDUP SEARCH SUBSTITUTE SUM SUMIF SUMPRODUCT
    TEXT TODAY TRIM UPPER VALUE YEAR""".split()  # noqa: SIM905
)


def slow_if_large(names):
    """The buy-vs-lease workbook has 70,000 formulas."""
    return [pytest.param(n, marks=[pytest.mark.slow] * ("buy-vs-lease" in n)) for n in names]


@lru_cache(2)
def load(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def formula_cells(book):
    return [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]


def comparable(value):
    """Programs differ in how many digits they give a number that is turned into text."""
    if isinstance(value, datetime):
        return to_serial(value)
    try:
        return float(value)
    except (TypeError, ValueError):
        return value or ""


@pytest.fixture(scope="module")
def example():
    return write_workbooks.WORKBOOKS["appraisal-example.xlsx"]()


@pytest.mark.parametrize("name", write_workbooks.WORKBOOKS)
def test_the_kept_workbooks_match_the_generator(name):
    def rounded(part):
        """A cached value's last digits may differ on another machine."""
        number = rb"<v>(-?[\d.]+(?:e[-+]?\d+)?)</v>"
        return re.sub(number, lambda v: b"%.6g" % round(float(v[1]), 6), part)

    kept = unzipped((write_workbooks.FOLDER / name).read_bytes())
    fresh = unzipped(write_workbooks.WORKBOOKS[name]())
    unlike = [n for n in kept | fresh if kept.get(n) != fresh.get(n) and n != "docProps/app.xml"]
    stale = [n for n in unlike if rounded(kept.get(n, b"")) != rounded(fresh.get(n, b""))]
    assert stale == [], "run tools.write_workbooks"


@pytest.mark.parametrize("name", write_workbooks.WORKBOOKS)
def test_no_kept_workbook_holds_the_day_on_which_it_was_written(name):
    content = (write_workbooks.FOLDER / name).read_bytes()
    sheets = [part for n, part in unzipped(content).items() if "worksheets" in n]
    cached = re.findall(rb"TODAY\(\)[^<]*</f><v>([^<]*)</v>", b"".join(sheets))
    assert not any(cached)
    assert b"dcterms:modified" not in unzipped(content)["docProps/core.xml"]


def test_formulas_reach_the_reviewer_with_names(example):
    formulas = [re.sub(r'"[^"]*"', "", cell.value) for cell in formula_cells(load(example))]
    assert [formula for formula in formulas if "!" in formula] == []
    assert sum("utility_rate_used" in formula for formula in formulas) > 3


def test_sizes(blank_template, example):
    assert len(blank_template) <= 4_000_000
    book = load(example, read_only=True)
    assert (book["ZIPs"].max_row, book["Stations"].max_row, book["Prices"].max_row) == (4, 6, 5)


def varied(seed):
    fields, sales = varied_case(seed)
    return appraisal.for_property(valuation.value(fields), 0, sales)


FILLED = {
    "appraisal": write_workbooks.WORKBOOKS["appraisal-example.xlsx"],
    "investment": lambda: investment.template({"sector": "commercial", "lcoe_tracker": "yes"}),
    "buy-vs-lease": lambda: buy_vs_lease.for_household(
        Household(HOME | OFFERS | {"scenario": "baseline"}, THREE_PLANS, 13_000)
    ),
}
CACHED = FILLED | {
    "blank": lambda: appraisal.skeleton().fill(appraisal.rules.values(shipped()), {}),
    **{f"seed {seed}": partial(varied, seed) for seed in (1, 2, 3, 5, 8)},
}


@pytest.mark.parametrize("name", slow_if_large(CACHED))
def test_every_cached_value_is_what_libreoffice_calculates(calc, name):
    content = CACHED[name]()
    cached, parts, formulas = stored_cells(content), unzipped(content), []
    for number, title in enumerate(cached.sheetnames, 1):
        xml = parts[f"xl/worksheets/sheet{number}.xml"].decode()
        places = re.findall(r'<c r="([A-Z]+)(\d+)"[^>]*><f[ >]', xml)
        assert len(places) == xml.count("</f>")
        formulas += [cached[title][f"${column}${row}"] for column, row in places]
    (sheets,) = calc.run(content, sheets=cached.sheetnames)
    assert len(formulas) > 2000
    for cell in formulas:
        ours = comparable(cell.value)
        theirs = comparable(sheets[cell.parent.title][cell.row - 1][cell.column - 1])
        assert ours == theirs or ours == pytest.approx(theirs, abs=1e-7, rel=1e-9), cell


@pytest.mark.parametrize("name", slow_if_large(FILLED))
def test_formulas_are_protected_and_keep_within_excel_2016(name):
    book = load(FILLED[name]())
    for cell in formula_cells(book):
        assert cell.protection.locked
        texts = re.findall(r'"((?:[^"]|"")*)"', cell.value)
        bare = re.sub(r'"(?:[^"]|"")*"', "", cell.value)
        assert set(re.findall(r"([A-Za-z_.0-9]+)\(", bare)) <= ORDINARY_FUNCTIONS, cell
        assert len(cell.value) <= 8192
        assert max(map(len, texts), default=0) <= 255, cell
    for sheet in book:
        assert sheet.protection.sheet
        assert sheet.protection.password is None
        for rule in sheet.data_validations.dataValidation:
            assert max(len(rule.error or ""), len(rule.formula1)) <= 255


def test_inputs_are_named_coloured_validated_and_the_only_cells_unlocked(example):
    book = load(example)
    for name in FIELDS:
        cell = named(book, name)
        assert cell.fill.start_color.rgb[2:] in (style.YELLOW, style.ORANGE), name
        assert not cell.protection.locked
        assert any(cell.coordinate in rule for rule in cell.parent.data_validations.dataValidation)
    assert all(named(book, name).data_type == "f" for name in (*RESULTS, "flags"))
    assert {sheet.sheet_state for sheet in book} == {"visible"}


def test_each_page_of_the_report_fits_letter_paper_unscaled(example):
    sheet = load(example)["Report"]
    ends = [0, *(each.id for each in sheet.row_breaks.brk), sheet.max_row]
    heights = [sheet.row_dimensions[row].height for row in range(1, sheet.max_row + 1)]
    pages = [sum(heights[first:last]) for first, last in itertools.pairwise(ends)]
    assert len(pages) == 3
    assert max(pages) <= 72 * (11 - sheet.page_margins.top - sheet.page_margins.bottom)


def test_the_cells_that_most_appraisals_need_come_first_and_fit_one_screen(example):
    book = load(example)
    rows = [named(book, name).row for name in ("zip", "size_w", "install_date", "ownership")]
    last = named(book, "utility").row
    assert max(rows) < last < named(book, "derate").row
    assert sum(book["Inputs"].row_dimensions[row].height for row in range(1, last + 1)) < 400


def test_the_utility_list_follows_the_state(calc, blank_template):
    probes = {
        "Inputs!H1": {"formula": "=ROWS(_state_utilities)"},
        "Inputs!H2": {"formula": "=INDEX(_state_utilities;1)"},
    }
    cases = [probes | {"zip": code} for code in ("85004", "02139")]
    sheets = calc.run(blank_template, cases, probes, unprotect=True)
    for state, sheet in zip(("AZ", "MA"), sheets, strict=True):
        names = shipped().utilities.names[shipped().utilities.in_state(state)]
        assert [sheet[probe] for probe in probes] == [len(names), names[0]]


@pytest.mark.parametrize("text", ["=1+1", "+A1", '@SUM(1) <b> & "x"', "14 Cañada Way", "_x0041_"])
def test_text_stays_text(calc, text):
    content = appraisal.for_property(valuation.value(HOME | {"address": text, "id": text}))
    assert named(stored_cells(content, formulas=True), "address").data_type == "s"
    (sheet,) = calc.run(content, read=["address"], sheets=["Report"])
    assert sheet["address"] == text
    assert sum(row.count(text) for row in sheet["Report"]) == 2


def test_a_character_that_xml_cannot_hold_does_not_break_the_file():
    content = appraisal.for_property(valuation.value(HOME | {"address": "a\x07b"}))
    assert named(stored_cells(content), "address").value == "a b"


def test_the_conclusion_the_commentary_and_the_name_are_typed_together(example):
    book = stored_cells(example)
    places = (book.defined_names[name] for name in ("concluded_value", "commentary", "appraiser"))
    assert {place.attr_text.partition("!")[0] for place in places} == {"Conclusion"}


@pytest.mark.parametrize(
    ("name", "typed", "shown"),
    [
        *(("tilt", "5/12", "5/12"), ("tilt", "12:12", "12/12"), ("tilt", "4.5 in 12", "4.5/12")),
        *(("tilt", "45", 45), ("tilt", 22.6, 22.6), ("tilt_2", "7/12", "7/12")),
        *(("azimuth", "southwest", "SW"), ("azimuth", "225", 225)),
    ],
)
def test_an_input_shows_what_was_typed(name, typed, shown):
    valued = valuation.value(HOME | {"size_w_2": 1000, name: typed})
    book = stored_cells(appraisal.for_property(valued))
    assert named(book, name).value == shown
    assert named(book, "value_average").value == pytest.approx(valued.figures.value_average[0])


def test_the_buy_vs_lease_layout_that_ships_is_the_generators():
    kept, fresh = buy_vs_lease.skeleton(), buy_vs_lease.lay_out()
    sheets = [
        {n: x for n, x in unzipped(each.content).items() if "docProps" not in n}
        for each in (kept, fresh)
    ]
    assert [n for n in sheets[1] if sheets[0].get(n) != sheets[1][n]] == [], (
        "run tools.write_workbooks"
    )
    assert kept.places == fresh.places


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--workbook", "missing/a.xlsx"], "no such folder"),
        (["--workbook", "a.csv"], ".xlsx"),
        (["--workbook", "."], "is a folder"),
        (["--workbook", "a.xlsx", "--age-years", "-1"], "age_years"),
        (["--workbook", "a.xlsx", "--pdf", "missing/a.pdf"], "no such folder"),
    ],
)
def test_a_failure_writes_nothing(pvvalue, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    status, out, err = pvvalue("appraise", "--zip=85004", "--size-w=7600", *arguments)
    assert status == 2
    assert out == ""
    assert words in err
    assert list(tmp_path.iterdir()) == []

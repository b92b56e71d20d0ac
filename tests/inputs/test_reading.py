from datetime import date, datetime, time
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pvvalue_xl import InputError
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.inputs.headers import Headers
from tests.support import published


def read(name, typed, guess=False):
    columns = Columns(FIELDS, {name: typed}, guess=guess)
    columns.findings.settle(single=True)
    return FIELDS[name].kind.export(columns[name][0])


SIX_TWELVE = pytest.approx(26.565051)
READS = {
    ("zip", "02139"): ["02139", 2139, 2139.0, "2139.0", "02139-4307", 21394307, " 02139\xa0"],
    ("zip", "00601"): [601, "006011234"],
    ("size_w", 7600): ["7,600", "7.6 kW", "7.6kWdc", "7600 W", Decimal(7600), np.int32(7600)],
    ("azimuth", 225): ["SW", "south-west", "Southwest", "225°"],
    ("azimuth", 90): ["E", "East"],
    ("azimuth", 157.5): ["SSE"],
    ("base_rate", 0.0718): ["7.18%", "7.18 %", "718 bp", ".0718"],
    ("escalation", -0.01): ["-1%", "−1%", "(1%)"],
    ("utility_rate", 0.154): ["$0.154", "15.4¢", "15.4 cents", "$0.154/kWh", "15.4 ¢ per kWh"],
    ("buyout_price", 9000): ["$9,000.00", "9e3"],
    ("age_years", 1.5): ["18 months", "1.5 yrs"],
    ("spread_min_bp", 50): ["0.5%", "50bp"],
    ("permitted", True): ["yes", "Y", "TRUE", 1, 1.0, "x", True, np.True_],
    ("permitted", False): ["No", "n", "false", 0, False],
    ("ownership", "lease"): ["Leased", "LEASE "],
    ("ownership", "financed-fixture"): ["Financed Fixture", "financed_fixture"],
    ("array_type", "1-axis"): ["1 Axis", "single-axis"],
    ("mortgage_term", 15): [15, 15.0, "15", "15 years"],
    ("id", "1001"): [1001, 1001.0],
    ("id", "=1+1"): ["=1+1"],
    ("install_date", "2021-06-30"): [
        *("6/30/2021", "06/30/21", "2021-06-30", "2021-06-30T08:15:00", "June 30, 2021"),
        *("30-Jun-2021", "20210630", 44377, "44377", 44377.6, date(2021, 6, 30)),
        *(datetime(2021, 6, 30, 9), np.datetime64("2021-06-30T00:00:00.000000000")),
    ],
}
REFUSES = {
    "zip": ["ABCDE", "123456", 85004.5, -85004, 12, True, "85004-12"],
    "size_w": ["7,6", "7.600,5", "7 600", "1_000", True, "seven", "$7600", "nan", 6e7, 10**400],
    "tilt": [91, -5, "6/11", "steep", datetime(2026, 6, 13), "60/12"],
    "azimuth": [361, -90, "up"],
    "base_rate": [26, "0,07", "30%", 7.18],
    "utility_rate": ["0,154", "$15.4", 0, "15%"],
    "permitted": ["maybe", 2, -1],
    "ownership": ["financed", "loan", 1],
    "mortgage_term": [20, -30],
    "install_date": [2019, "30/6/2021", "2/30/2021", "June 2021", "soon", True],
}


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [(name, typed, meant) for (name, meant), spellings in READS.items() for typed in spellings],
)
def test_reads(name, typed, meant):
    assert read(name, typed) == meant


@pytest.mark.parametrize(
    "typed",
    [
        *("6/12", "6:12", "6 / 12", "6 in 12", "12-Jun", "Jun-12", "6/12/2026", "6:12:00"),
        *(datetime(2026, 6, 12), 46185, time(6, 12), 26.565051, "26.565051 deg"),
    ],
)
def test_a_pitch_however_excel_left_it(typed):
    assert read("tilt", typed) == SIX_TWELVE


def test_the_manuals_pitch():
    (case,) = published("manual", "tilt")
    tilt = read("tilt", case["inputs"]["pitch"])
    assert tilt == pytest.approx(case["published"], abs=case["tolerance"])


@pytest.mark.parametrize("number", [6 / 12, (6 * 60 + 12) / 1440])
def test_a_pitch_that_became_a_number_is_questioned(number):
    assert read("tilt", number, guess=True) == number
    with pytest.raises(InputError, match="roof pitch"):
        read("tilt", number)


@pytest.mark.parametrize(
    ("name", "typed"), [(name, typed) for name, values in REFUSES.items() for typed in values]
)
def test_refuses(name, typed):
    with pytest.raises(InputError, match=f"^{name} is .*[Ee]nter"):
        read(name, typed)


def test_true_is_not_taken_for_the_one_beside_it():
    assert Columns(FIELDS, {"age_years": [1, True]}).findings.failed.tolist() == [False, True]


def test_blanks_take_the_default_and_only_blanks():
    masked = np.ma.array([90, 0], mask=[False, True])
    assert Columns(FIELDS, {"azimuth": masked})["azimuth"].tolist() == [90, 180]
    assert Columns(FIELDS, {"azimuth": [0, None, " "]})["azimuth"].tolist() == [0, 180, 180]


def test_a_long_loan_number_keeps_every_digit():
    assert read("id", 12345678901234567891) == "12345678901234567891"


@given(st.sampled_from(list(FIELDS)), st.text() | st.floats() | st.integers() | st.dates())
def test_anything_is_read_or_refused(name, typed):
    columns = Columns(FIELDS, {name: typed})
    blank = isinstance(typed, str) and not typed.strip()
    assert columns.findings.failed[0] or columns.entered(name)[0] or blank


@pytest.mark.parametrize(
    ("header", "typed", "name", "meant"),
    [
        ("Size (kW)", 7.6, "size_w", 7600),
        ("size_kw", 150, "size_w", 150_000),
        ("System Size (kW)", "7600 W", "size_w", 7600),
        ("SIZE W", 7600, "size_w", 7600),
        ("size_kw_2", 2, "size_w_2", 2000),
        ("Size 2 (kW)", 2, "size_w_2", 2000),
        ("Rate (¢/kWh)", 15.4, "utility_rate", 0.154),
        ("Escalation (%)", 2.5, "escalation", 0.025),
        ("escalation %", "2.5%", "escalation", 0.025),
        ("Age (months)", 18, "age_years", 1.5),
        (" Zip  Code ", 2139, "zip", "02139"),
        ("Roof Pitch", "0/12", "tilt", 0),
        ("Microinverters (Y/N)", "Y", "microinverters", True),
    ],
)
def test_headers(header, typed, name, meant):
    match = Headers(FIELDS).match(header)
    assert (match.field.name, read(name, match.over(typed))) == (name, meant)


def test_every_field_is_found_by_each_of_its_names():
    headers = Headers(FIELDS)
    for field in FIELDS.values():
        for spelling in (field.name, field.label, *field.synonyms):
            assert headers.match(spelling).field is field, spelling


@pytest.mark.parametrize("header", ["Rate", "Rate (%)", "Loan Amount", "Note Rate", "Term"])
def test_a_loans_own_columns_are_not_ours(header):
    assert Headers(FIELDS).match(header) is None


def test_a_unit_that_the_field_cannot_take_is_refused():
    with pytest.raises(InputError, match="kW AC"):
        Headers(FIELDS).match("Size (kW AC)")


def test_a_fraction_under_a_percent_header_is_questioned():
    with pytest.raises(InputError, match="heading"):
        read("escalation", Headers(FIELDS).match("Escalation (%)").over(0.025))

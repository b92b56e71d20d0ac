"""A doubt is a warning only if its other answer would move the value by a tenth."""

import re

import pytest

import pvvalue_xl as pv
from pvvalue_xl.reference import shipped
from tools import check_warnings

DAY = {"size_w": 7000, "effective_date": "2026-11-12"}
# Doubtful utilities in many states, with systems of every age.
DOUBTFUL = [
    {"zip": int(shipped().places.zip[place]), "age_years": 1 + at % 22, **DAY}
    for at, place in enumerate((shipped().utilities.likeliest_percent < 80).nonzero()[0][1::97])
    if shipped().places.weights[place, 0]
][:45]


def said(home, code):
    return dict(zip(home.flag_codes, home.flags, strict=True)).get(code)


def check(home, code, other_value):
    """Gives whether it is a warning."""
    gap = round(other_value) - round(home.value_average)
    way = "less" if gap < 0 else "more"
    assert said(home, code).endswith(f"${other_value:,.0f}, which is ${abs(gap):,} {way}.")
    assert (code in home.warnings) == (abs(gap) >= max(1, home.value_average / 10))
    return code in home.warnings


def test_the_runner_up_utility_is_valued_as_if_it_had_been_entered():
    levels = set()
    for fields in DOUBTFUL:
        home = pv.appraise(**fields)
        if runner_up := home.to_dict()["other_utilities"].partition("; ")[0]:
            other = pv.appraise(**fields, utility=runner_up).value_average
            levels.add(check(home, "utility_uncertain", other))
    assert levels == {True, False}


def test_terms_that_a_sale_may_end_are_valued_as_if_it_did():
    levels = set()
    for code, age_years in (("85006", 6), ("85006", 2), ("89101", 9), ("10501", 8), ("60644", 5)):
        fields = {"zip": code, "age_years": age_years, **DAY}
        other = pv.appraise(**fields, export_years=0).value_average
        levels.add(check(pv.appraise(**fields), "transfer_assumed", other))
    assert levels == {True, False}


def test_the_other_side_of_a_cut_off():
    fields = {"zip": "93727", "install_date": "2023-09-01", **DAY}
    other = pv.appraise(**fields, application_date="2023-09-01").value_average
    assert check(pv.appraise(**fields), "near_cutoff", other)


def test_an_assumed_price_matters_only_where_much_is_exported_at_it():
    fields = {"zip": "77002", "age_years": 5, **DAY}
    assert "export_price_assumed" in pv.appraise(**fields).warnings
    dear = pv.appraise(**fields, utility_rate=1.2)
    assert "export_price_assumed" in dear.flag_codes
    assert "export_price_assumed" not in dear.warnings


def test_the_largest_doubt_comes_first_and_a_table_says_what_each_home_does():
    homes = pv.appraise(**{name: [each[name] for each in DOUBTFUL] for name in DOUBTFUL[0]})
    most = 0
    for fields, flags, warnings in zip(DOUBTFUL, homes.flags, homes.warnings, strict=True):
        assert flags == pv.appraise(**fields).flags
        for part in (flags[: len(warnings)], flags[len(warnings) :]):
            moves = re.findall(r"which is \$([\d,]+)", " ".join(part))
            dollars = [int(each.replace(",", "")) for each in moves]
            assert dollars == pytest.approx(sorted(dollars, reverse=True), abs=1)
            most = max(most, len(dollars))
    assert most > 1


def test_a_tapes_totals_count_a_doubt_as_a_warning_only_where_it_is_one(tape):
    valued = tape(["zip,size_w,age_years,utility_rate", "77002,7000,5,", "77002,7000,5,1.2"])
    assert valued.having("export_price_assumed", "flag_codes") == [0, 1]
    assert "Warning export_price_assumed, in 1 row" in valued.said


def test_at_most_two_solar_homes_in_five_have_a_warning_besides_above_cost(shared):
    assert check_warnings.shares(shared / "data" / "local", 2000)[check_warnings.ANY_OTHER] <= 0.4

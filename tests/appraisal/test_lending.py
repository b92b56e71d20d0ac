"""What a lender may count, the debts, and the conditions."""

import csv
import json

import pytest

import pvvalue_xl as pv
from pvvalue_xl.functions import all_functions
from tests.support import HOME, PLAIN

OWNED = PLAIN | {"ownership": "owned", "age_years": 0, "effective_date": "2026-11-10"}
INCOME = 27_902.89  # the manual's method, as in tests/cases/appraisal.json


@pytest.mark.parametrize(
    ("changes", "dollars", "basis"),
    [
        ({}, INCOME, "ceiling"),
        ({"cost_per_watt": 2}, 20_000, "ceiling"),
        ({"concluded_value": 18_000}, 18_000, "concluded"),
        ({"concluded_value": 60_000}, 60_000, "concluded"),
        ({"concluded_value": -500}, 0, "concluded"),
        ({"concluded_value": 18_000, "ownership": "lease"}, 0, "barred"),
        ({"ownership": "other"}, 0, "barred"),
        ({"ownership": "financed-fixture", "repossessable": "no"}, INCOME, "ceiling"),
        ({"srec_income": 900, "srec_years": 9}, INCOME, "ceiling"),
    ],
    ids=str,
)
def test_the_lendable_figure(changes, dollars, basis):
    result = pv.appraise(**OWNED | changes)
    assert (round(result.lendable_value, 2), result.lendable_basis) == (dollars, basis)


@pytest.mark.parametrize(
    ("size_w", "dollars"),
    [(10_999, 35_636.76), (11_000, 35_640), (11_001, 35_642.34), (150_000, 332_400)],
)
def test_each_tier_of_cost_prices_only_its_own_watts(size_w, dollars):
    result = pv.appraise(**OWNED | {"size_w": size_w, "annual_kwh": size_w})
    assert result.cost_value == pytest.approx(dollars)


def test_above_cost_compares_with_a_new_system():
    costs = {"cost_per_watt": [2.79, 2.8], "incentive_share": 0.3}
    assert pv.appraise(**OWNED | costs).warnings == [["above_cost"], []]


@pytest.mark.parametrize(
    ("ownership", "entered", "blank"),
    [
        ("owned", (0, 0), (0, 0)),
        ("financed-fixture", (150, 21_000), (None, None)),
        ("financed-personal", (150, 0), (None, 0)),
        ("lease", (150, 0), (None, 0)),
        ("ppa", (0, 0), (0, 0)),
        ("unknown", (None, None), (None, None)),
    ],
)
def test_a_debt_that_is_not_known_is_not_zero(ownership, entered, blank):
    for debts, expected in (
        ({"solar_payment": 150, "solar_balance": 21_000}, entered),
        ({}, blank),
    ):
        result = pv.appraise(**OWNED | debts | {"ownership": ownership})
        assert (result.dti_payment, result.cltv_debt) == expected


@pytest.mark.parametrize(
    ("changes", "said", "unsaid"),
    [
        ({}, ["UCC-1", "B4-1.3-05", "photographs"], ["foreclosure", "PACE"]),
        ({"ownership": "financed-fixture"}, ["subordinated", "unpaid balance"], ["UCC-1"]),
        ({"ownership": "financed-personal"}, ["debt-to-income"], ["unpaid balance"]),
        ({"ownership": "ppa"}, ["foreclosure", "loss payee", "marketability"], ["B4-1.3-05"]),
        ({"pace_lien": "yes"}, ["PACE"], ["FHA"]),
        ({"loan_program": "FHA", "pace_lien": "yes"}, ["2017-18", "not been read"], ["Fannie"]),
        ({"loan_program": "va", "ownership": "lease"}, ["VA handbook"], ["Fannie", "Freddie"]),
        ({"property_type": "commercial"}, ["commercial"], ["Fannie", "Freddie"]),
    ],
    ids=str,
)
def test_the_conditions_follow_the_title_and_the_program(changes, said, unsaid):
    conditions = pv.appraise(**OWNED | changes).conditions
    assert [words for words in (*said, *unsaid) if words in " ".join(conditions)] == said
    assert all(each.endswith(")") or "been read" in each for each in conditions)


def test_another_program_keeps_the_figure_with_a_warning():
    result = pv.appraise(**OWNED, loan_program="usda")
    assert (round(result.lendable_value, 2), result.warnings) == (INCOME, ["program_not_checked"])


def test_every_surface_gives_the_same(pvvalue, tmp_path):
    fields = HOME | {"ownership": "lease", "solar_payment": 300, "payment_years": 12}
    result = pv.appraise(**fields)
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in fields.items()]
    record = json.loads(pvvalue("appraise", *flags, "--json")[1])
    (tmp_path / "in.csv").write_text(f"{','.join(fields)}\n{','.join(map(str, fields.values()))}")
    pvvalue("batch", tmp_path / "in.csv", "-o", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        (row,) = csv.DictReader(file)
    options = [list(pair) for pair in fields.items()][2:]
    for name in ("cost_value", "value_per_watt", "dti_payment", "cltv_debt", "lease_value"):
        cell = all_functions()["PV_RESULT"](name, fields["zip"], 7600, options=options)
        assert [record[name], float(row[name]), cell] == pytest.approx(
            [getattr(result, name)] * 3, abs=0.005
        )
    assert record["conditions"] == row["conditions"].split(" | ") == result.conditions
    assert row["lendable_basis"] == "barred"
    assert row["home_value_share"] == ""
    assert result.lease_value < 0


def test_the_terminal_leads_with_the_value_and_ends_with_the_inputs(pvvalue):
    said = pvvalue("appraise", "--zip=02139", "--size-w=7000", "--ownership=owned")[1]
    order = (
        "Average",
        "at most, once sales",
        "The utility",
        "Warnings",
        "Conditions",
        "Inputs used",
    )
    assert list(map(said.index, order)) == sorted(map(said.index, order))


NEW = PLAIN | {"ownership": "owned", "effective_date": "2026-11-12"}  # $27,903, and $32,400 new


def test_a_conclusion_over_a_tenth_above_every_approach_has_a_warning():
    homes = pv.appraise(**NEW, concluded_value=[35_639, 35_641, 97_199])
    assert ["conclusion_above_approaches" in each for each in homes.warnings] == [0, 1, 1]


def test_a_conclusion_that_is_likely_the_whole_houses_is_refused(tape):
    with pytest.raises(pv.InputError, match=r"concluded_value is \$97,201.*whole property"):
        pv.appraise(**NEW, concluded_value=97_201)
    valued = tape(["zip,size_w,ownership,Concluded Value", "85004,7000,owned,485000"])
    assert valued.values == ["error"]


def test_an_unsecured_loan_counts_its_value_and_its_payment_but_no_debt():
    loan = {"ownership": "financed-unsecured", "solar_payment": 140, "solar_balance": 18_000}
    home = pv.appraise(**NEW | loan, concluded_value=20_000)
    assert home.lendable_value == 20_000
    assert home.dti_payment == 140
    assert home.cltv_debt == 0


def test_a_prepaid_lease_has_a_payment_of_0_without_being_told():
    leases = {
        "ownership": ["Prepaid lease", "Prepaid lease", "lease"],
        "solar_payment": [None, 5, None],
    }
    assert pv.appraise(**NEW | leases).dti_payment == pytest.approx(
        [0, 5, float("nan")], nan_ok=True
    )


@pytest.mark.parametrize(
    ("program", "is_told_to_pay"), [("conventional", 1), ("fha", 1), ("va", 0), ("usda", 0)]
)
def test_only_a_rule_that_was_read_says_to_pay_off_pace(program, is_told_to_pay):
    home = pv.appraise(**NEW, pace_lien="yes", loan_program=program)
    assert any("PACE" in said and "paid off" in said for said in home.flags) == is_told_to_pay
    assert any("PACE lien paid off" in said for said in home.conditions) == is_told_to_pay
    assert any("Check the program's rule" in said for said in home.flags) != is_told_to_pay


def test_fha_asks_that_a_lease_not_restrict_conveyance():
    home = pv.appraise(**NEW | {"ownership": "ppa"}, loan_program="fha")
    assert any("24 CFR 203.41(b)" in said for said in home.conditions)

"""The utility, its price and its export terms, as an appraisal uses them."""

import json
import random
from datetime import date, timedelta

import numpy as np
import pytest

import pvvalue_xl as pv
import udfs
from pvvalue_xl.reference import shipped
from tests.appraisal import by_hand
from tests.support import PLAIN

DAY = date(2026, 11, 10)
SYSTEM = {"size_w": 7000, "effective_date": DAY}
# Entered, so that the two implementations differ only in the export terms.
MARKET = {"annual_kwh": 10_000, "utility_rate": 0.21, "escalation": 0.03, "base_rate": 0.0675}
BY_HAND = {"kwh": 10_000, "size_w": 7000, "retail": 0.21, "growth": 0.03, "rate": 0.08}


def in_state(state, eia_id):
    """A ZIP code of the state, and the utility's name. No number stands for an unlisted one."""
    places, utilities = shipped().places, shipped().utilities
    names = {
        utilities.rows[row].eia_id: utilities.rows[row].name for row in utilities.in_state(state)
    }
    code = int(places.zip[np.flatnonzero(places.state == state.encode())[0]])
    return {"zip": code, "utility": names[eia_id] if eia_id else "An Unlisted Company"}


def edges(rule):
    """The last day before and the first day after each of a rule's dates."""
    first, last, until = (
        date.fromisoformat(rule[column]) if rule[column] else None
        for column in ("interconnected_from", "interconnected_to", "grandfathered_until")
    )
    day = timedelta(days=1)
    applied = [d for edge in (first and first - day, last) if edge for d in (edge, edge + day)]
    pairs = [(each, max(each, DAY)) for each in applied or [date(2020, 6, 1)]]
    if until:
        pairs += [(last or first, until + day * step) for step in (-1, 0, 1)]
    return [(a, b) for a, b in pairs if (b - a).days < 365 * 40]


@pytest.mark.parametrize("state", sorted({rule["state"] for rule in by_hand.RULES}))
def test_each_side_of_every_date_in_the_rules(state):
    for rule in (rule for rule in by_hand.RULES if rule["state"] == state):
        eia_id = int(rule["eia_id"] or 0)
        for applied, effective in edges(rule):
            installed = max(applied, effective - timedelta(days=3000))
            dates = {
                "install_date": installed,
                "application_date": applied,
                "effective_date": effective,
            }
            ours = pv.appraise(**SYSTEM | MARKET | in_state(state, eia_id) | dates)
            expected = by_hand.value(
                state, eia_id, installed, effective, applied=applied, **BY_HAND
            )
            assert ours.value_average == pytest.approx(expected, abs=0.005), (
                rule["utility"],
                dates,
            )


def test_homes_all_over_the_country():
    draw, places = random.Random(13), shipped().places
    rows = [row for row in draw.sample(range(1, len(places.zip)), 400) if places.weights[row, 0]]
    installed = [DAY - timedelta(draw.randint(0, 8000)) for _ in rows]
    loads = [draw.choice([None, draw.uniform(2000, 60_000)]) for _ in rows]
    ours = pv.appraise(
        **SYSTEM | MARKET, zip=places.zip[rows], install_date=installed, annual_load_kwh=loads
    )
    each = zip(rows, ours.utility_id, installed, loads, strict=True)
    expected = [
        by_hand.value(places.state_of(row), eia_id, day, DAY, load=load, **BY_HAND)
        for row, eia_id, day, load in each
    ]
    assert ours.value_average.tolist() == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize(
    ("installed", "keeps_net_metering", "is_warned"),
    [
        ("2023-04-14", True, False),
        ("2023-04-15", True, True),
        ("2023-12-31", True, True),
        ("2024-01-01", False, True),
        ("2024-04-14", False, True),
        ("2024-04-15", False, False),
    ],
)
def test_californias_cut_off(installed, keeps_net_metering, is_warned):
    home = SYSTEM | MARKET | {"zip": 92101, "install_date": installed}
    result, day = pv.appraise(**home), date.fromisoformat(installed)
    assert (result.inputs()["export_share"].value == 0) == keeps_net_metering
    assert result.value_average == pytest.approx(by_hand.value("CA", 16609, day, DAY, **BY_HAND))
    assert ("near_cutoff" in result.warnings) == is_warned
    if is_warned:
        applied = day if keeps_net_metering else date(2023, 4, 14)
        other = by_hand.value("CA", 16609, day, DAY, applied=applied, **BY_HAND)
        assert f"${other:,.0f}" in result.flags[result.flag_codes.index("near_cutoff")]
        assert "near_cutoff" not in pv.appraise(**home, application_date="2023-01-05").flag_codes


def test_the_price_is_the_utilitys_less_its_fixed_charge():
    """SMUD's homes paid $0.1787 for 8,430 kWh in 2024 (EIA), and its fixed charge is $27 (NREL).

    California's average was $0.3197 in 2024, $0.3254 in 2025 and $0.1915 in 2019 (EIA).
    """
    in_2024 = 0.1787 - 12 * 27 / 8430
    result = pv.appraise(zip=95818, size_w=7000, effective_date=[DAY, "2024-05-01", "2019-05-01"])
    expected = [in_2024 * price / 0.3197 for price in (0.3254, 0.3197, 0.1915)]
    assert result.utility_rate_used.tolist() == pytest.approx(expected, abs=0.00005)


@pytest.mark.parametrize(
    ("code", "typed", "eia_id"),
    [
        *((94110, "PG&E", 14328), (94110, "PGE", 14328), (97201, "PGE", 15248)),
        *((95818, "SMUD", 16534), (60614, "ComEd", 4110), (10025, "Con Ed", 4226)),
        *((80202, "Xcel", 15466), (55401, "Xcel", 13781), (11501, "PSEG Long Island", 11171)),
    ],
)
def test_everyday_names(code, typed, eia_id):
    result = pv.appraise(**SYSTEM, zip=code, utility=typed)
    assert (result.utility_id, result.inputs()["utility"].source) == (eia_id, "entered")
    assert "utility_uncertain" not in result.warnings


def test_a_shared_zip_code_names_the_others():
    record = pv.appraise(**SYSTEM, zip=85281).to_dict()
    both = {"Arizona Public Service Co", "Salt River Project"}
    assert {record["utility"], record["other_utilities"]} == both
    assert record["other_utilities"] in record["utility_source"]
    assert "utility_uncertain" in record["warnings"]


def test_a_wires_company_takes_nine_tenths_of_the_states_price():
    manual = pv.appraise(**SYSTEM, zip=77002, local_defaults="no")
    local = pv.appraise(**SYSTEM, zip=77002)
    assert local.utility_rate_used == pytest.approx(0.9 * manual.utility_rate_used)
    assert (local.utility, manual.utility, manual.utility_id) == ("CenterPoint Energy", None, None)
    assert "export_price_assumed" in local.warnings


def test_a_past_date_needs_no_network():
    """Freddie Mac's 30-year rate averaged 4.0% in 2019's second quarter."""
    result = pv.appraise(zip=34236, size_w=7000, effective_date="2019-05-01")
    used = result.inputs()
    assert result.base_rate_used == pytest.approx(0.04, abs=0.0005)
    assert [used[name].as_of for name in ("base_rate", "utility_rate")] == ["2019 Q2", "2019"]
    assert "1990 to 2019" in used["escalation"].source
    assert "rate_is_average" in result.flag_codes
    assert "stale_rate" not in result.flag_codes
    assert "prices_of_another_time" not in result.flag_codes


def test_an_entered_share_looks_nothing_up_and_has_no_end():
    own = SYSTEM | MARKET | {"export_share": 0.4, "export_rate": 0.05, "age_years": 3}
    for code in (92101, 35203):  # one with terms that end, and one with a fee
        assert pv.appraise(**own, zip=code).value_average == pv.appraise(**own).value_average


def test_entered_terms_need_no_zip_code():
    """Year 1 is at retail and year 2 half so; a fee of $2 a kW a month is $240 a year."""
    terms = {"export_years": 1.5, "later_export_share": 0.5, "later_export_rate": 0.05}
    years = pv.appraise(**PLAIN | terms, solar_fee=2).schedule()
    prices = [0.15, 0.125 * 1.025, 0.10 * 1.025**2]
    assert [year.price_per_kwh for year in years[:3]] == pytest.approx(prices)
    assert years[1].savings == pytest.approx(14_000 * 0.99 * prices[1] - 240 * 1.025)
    with pytest.raises(pv.InputError, match="Enter later_export_share"):
        pv.appraise(**PLAIN, export_years=5)


def test_an_entered_export_rate_holds_where_the_price_is_not_locked():
    home = SYSTEM | {"zip": 85004, "utility": "SRP", "age_years": 3}
    paid = pv.appraise(**home, export_rate=0.06)
    assert paid.inputs()["later_export_rate"].value == 0.06
    assert paid.value_average > pv.appraise(**home).value_average


def test_commercial_property_gets_no_export_rule():
    result = pv.appraise(**SYSTEM, zip=92101, property_type="commercial", base_rate=0.08)
    assert result.schedule()[0].price_per_kwh == result.utility_rate_used
    assert "commercial average, moved" in result.inputs()["utility_rate"].source
    assert "demand_charges" in set(result.flag_codes) - set(result.warnings)


def test_rows_may_differ_in_whether_they_take_local_defaults():
    home = {"zip": 95818, "size_w": 7000, "effective_date": "2021-03-01"}
    both = pv.appraise(**home, local_defaults=["yes", "no"])
    each = [pv.appraise(**home, local_defaults=choice).value_average for choice in ("yes", "no")]
    assert both.value_average.tolist() == pytest.approx(each)


def test_a_users_own_rule_is_used_and_cited(tmp_path, monkeypatch):
    monkeypatch.setenv("PVVALUE_HOME", str(tmp_path))
    (tmp_path / "export_rules.csv").write_text(
        "state,utility,eia_id,kind,netting,export_usd_kwh\n"
        "TX,CenterPoint,8901,net billing,instant,0.09"
    )
    result = pv.appraise(**SYSTEM, zip=77002)
    assert result.inputs()["export_rate"].value == 0.09
    assert "own" in result.export_terms
    assert "export_price_assumed" not in result.warnings


def test_every_surface_gives_the_utility_and_its_terms(pvvalue, tmp_path):
    flags = ("--zip=95818", "--size-w=7000")
    name = "Sacramento Municipal Util Dist"
    assert name in pvvalue("appraise", *flags)[1].partition("Inputs used")[0]
    assert json.loads(pvvalue("appraise", *flags, "--json")[1])["utility_id"] == 16534
    assert udfs.PV_UTILITY(95818) == name
    assert "$0.096" in dict(udfs.PV_LOCAL_TERMS(95818, 7000))["export_terms"]
    (tmp_path / "in.csv").write_text("zip,size_w\n95818,7000\n99999,7000\n")
    pvvalue("batch", tmp_path / "in.csv", "-o", tmp_path / "out.csv")
    _, good, bad = (tmp_path / "out.csv").read_text("utf-8-sig").splitlines()
    assert f"{name},16534,Pacific Gas" in good
    assert "$0.096" in good
    assert bad.endswith(",,,,,,")


@pytest.mark.parametrize("code", [92101, 2139, 78701, 89101, 35203, 77002, 10025])
@pytest.mark.parametrize("load", [1500, 11_000, 40_000])
def test_an_assumed_tariff_never_gives_a_negative_yearly_bill(code, load):
    result = pv.compare(**SYSTEM, zip=code, load=load)
    assert -1e-9 <= result.bill_with < result.bill_without + 12 * 7 * 5.41


def test_compare_and_invest_take_the_local_price():
    """Under net metering a kWh is worth retail; in Austin all output earns $0.1289."""
    boston = pv.appraise(**SYSTEM, zip=2139).utility_rate_used
    assert pv.compare(**SYSTEM, zip=2139, load=10_000).avoided_price == pytest.approx(boston)
    assert pv.compare(**SYSTEM, zip=78701, load=14_000).avoided_price == pytest.approx(0.1289)
    for code, price in ((2139, boston), (78701, 0.1289)):
        used = pv.invest(zip=code, effective_date=DAY).inputs()["utility_rate"]
        assert used.value == pytest.approx(price)
    manual = pv.appraise(**SYSTEM, zip=92101, local_defaults="no").utility_rate_used
    assert pv.invest(zip=92101, local_defaults="no").inputs()["utility_rate"].value == manual
    bills = pv.compare(**SYSTEM, zip=92101, load=30_000, local_defaults="no")
    assert bills.avoided_price == pytest.approx(manual)

import math
from datetime import date

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pvvalue_xl as pv
from tests.support import HOME, PLAIN, cases, published


def value(base=PLAIN, **changes):
    return pv.appraise(**base | changes).value_average


@pytest.mark.parametrize("case", cases("appraisal.json"), ids=lambda case: case["name"])
def test_reference_cases_to_the_cent(case):
    result = pv.appraise(**case["inputs"], local_defaults="no")
    assert {name: round(getattr(result, name), 2) for name in case["expected"]} == case["expected"]


def by_the_book(fields, rate):
    """The method's equations, one year at a time."""
    age, total = fields["age_years"], 0
    left = fields["warranty_years"] - age
    share = fields["export_share"]
    price = fields["utility_rate"] * (1 - share) + fields["export_rate"] * share
    om_n = max(1, math.floor(fields["om_year"] - 1 - age) + 1)
    for n in range(fields["buyout_years"] + 1, math.ceil(left) + 1):
        worn = n if fields["degradation_included"] else age + n
        kwh = fields["annual_kwh"] * (1 - fields["degradation"] * worn) * min(1, left - (n - 1))
        net = kwh * price * (1 + fields["escalation"]) ** (n - 1)
        if n == om_n and not (fields["inverter_replaced"] and age >= 15):
            net -= fields["om_per_watt"] * fields["size_w"]
        total += net / (1 + rate) ** (n - 1)
    return max(0, total - fields["buyout_price"] / (1 + rate) ** fields["buyout_years"])


systems = st.fixed_dictionaries(
    {
        "size_w": st.floats(5000, 20_000),
        "annual_kwh": st.floats(5000, 15_000),
        "utility_rate": st.floats(0.05, 0.6),
        "escalation": st.floats(-0.05, 0.1),
        "base_rate": st.floats(0, 0.2),
        "age_years": st.floats(0, 30) | st.integers(0, 30),
        "warranty_years": st.sampled_from([10, 20, 25, 27.5, 40]),
        "degradation": st.floats(0, 0.02),
        "degradation_included": st.booleans(),
        "inverter_replaced": st.booleans(),
        "om_per_watt": st.floats(0, 1),
        "om_year": st.integers(5, 30),
        "export_share": st.floats(0, 0.9),
        "export_rate": st.floats(0, 0.1),
        "buyout_years": st.sampled_from([0, 0, 3, 17]),
        "buyout_price": st.sampled_from([0, 0, 2500]),
    }
)


@given(systems)
def test_agrees_with_the_equations_year_by_year(fields):
    three = [by_the_book(fields, fields["base_rate"] + bp / 10_000) for bp in (50, 125, 200)]
    result = pv.appraise(**fields)
    ours = result.value_low, result.value_average, result.value_high
    assert ours == pytest.approx((min(three), three[1], max(three)), abs=1e-6)


@given(systems, st.sampled_from(["utility_rate", "escalation"]))
def test_value_rises_with_price_and_escalation(fields, name):
    before, after = value(fields), value(fields, **{name: fields[name] + 0.01})
    assert after >= before
    if before > 0 and fields["warranty_years"] - fields["age_years"] > 1.01:
        assert after > before


@given(st.floats(100, 1e6), st.floats(1.001, 10), st.floats(0, 14))
def test_value_rises_with_size(size_w, times, age_years):
    home = HOME | {"age_years": age_years}
    assert value(home, size_w=size_w * times) > value(home, size_w=size_w) > 0


@given(systems)
def test_value_falls_with_the_discount_rate_where_there_is_no_upkeep(fields):
    fields |= {"om_per_watt": 0, "buyout_price": 0, "buyout_years": 0, "age_years": 3}
    assert value(fields, base_rate=fields["base_rate"] + 0.01) < value(fields)


@given(st.lists(systems, min_size=1, max_size=6))
def test_arrays_give_what_single_calls_give(rows):
    together = pv.appraise(**{name: [row[name] for row in rows] for name in rows[0]})
    for at, row in enumerate(rows):
        alone = pv.appraise(**row)
        assert together.to_dict(at) == alone.to_dict()
        assert together.flags[at] == alone.flags


def test_long_mixed_arrays_give_what_single_calls_give():
    random, rows = np.random.default_rng(1), 5000
    fields = {
        "zip": random.choice(["85004", "02139", "99513", "00901", "96813"], rows),
        "size_w": random.uniform(2000, 30_000, rows),
        "tilt": random.uniform(0, 90, rows),
        "azimuth": random.uniform(0, 360, rows),
        "array_type": random.choice(["fixed", "1-axis", "2-axis"], rows),
        "age_years": random.uniform(0, 30, rows),
        "size_w_3": random.choice(np.array([None, 1500]), rows),
    }
    together = pv.appraise(**fields).value_average
    for at in range(0, rows, 97):
        assert together[at] == pytest.approx(value({n: v[at] for n, v in fields.items()}), abs=1e-7)


def test_escalation_equal_to_the_discount_rate_cancels_it():
    undiscounted = sum(14_000 * 0.15 * (1 - 0.005 * n) for n in range(1, 26))
    assert value(escalation=0.075, om_per_watt=0) == pytest.approx(undiscounted)


def test_a_worn_out_panel_makes_nothing_rather_than_less():
    years = pv.appraise(**PLAIN, degradation=0.03, warranty_years=40).schedule()
    assert [year.kwh for year in years[33:]] == [0] * 7


@pytest.mark.parametrize(
    ("size_w", "micro", "per_watt"),
    [
        (4999, "no", 0.75),
        (5000, "no", 0.55),
        (25_000, "no", 0.55),
        (25_001, "no", 0.50),
        (100_000, "no", 0.50),
        (100_001, "no", 0.35),
        (100_001, "yes", 0.75),
    ],
)
def test_upkeep_on_each_side_of_every_size(size_w, micro, per_watt):
    year_16 = pv.appraise(zip=85004, size_w=size_w, microinverters=micro).schedule()[15]
    assert year_16.om_cost == pytest.approx(per_watt * size_w)


def test_the_manuals_upkeep_example():
    (case,) = published("manual", "O&M dollars")
    years = pv.appraise(zip=34236, **case["inputs"]).schedule()
    assert sum(year.om_cost for year in years) == case["published"]


def test_four_arrays_add_up_and_share_one_inverter_price():
    roofs = [(2000, 20, 180, "fixed", 1), (1500, 35, 90, "fixed", 0.8)]
    roofs += [(1000, 0, 180, "1-axis", 1), (900, 10, 200, "2-axis", 0.9)]
    names = ("size_w", "tilt", "azimuth", "array_type", "solar_access")
    apart = [pv.appraise(zip=80202, **dict(zip(names, roof, strict=True))) for roof in roofs]
    together = pv.appraise(
        zip=80202,
        **{
            name + suffix: typed
            for suffix, roof in zip(("", "_2", "_3", "_4"), roofs, strict=True)
            for name, typed in zip(names, roof, strict=True)
        },
    )
    assert together.annual_kwh_used == pytest.approx(sum(one.annual_kwh_used for one in apart))
    assert together.inputs()["om_per_watt"].value == 0.55


def test_shade_and_derate_scale_output():
    shaded = pv.appraise(**HOME, solar_access=0.9, derate=0.8248).annual_kwh_used
    assert shaded == pytest.approx(pv.appraise(**HOME).annual_kwh_used * 0.9 * 0.8248 / 0.77)


def test_age_comes_from_the_install_date():
    dates = {"install_date": "6/30/2020", "effective_date": date(2026, 1, 15)}
    assert value(**dates) == pytest.approx(value(age_years=2025 / 365.25))


@given(systems)
def test_the_schedule_sums_to_the_value(fields):
    result = pv.appraise(**fields)
    total = sum(year.pv_at_middle_rate for year in result.schedule())
    assert max(0, total) == pytest.approx(result.value_average, abs=1e-6)


@pytest.mark.parametrize(
    ("ownership", "repossessable", "counts"),
    [
        ("owned", None, True),
        ("financed-fixture", "no", True),
        ("financed-fixture", "yes", False),
        ("financed-fixture", None, False),
        ("financed-personal", "no", False),
        ("lease", "no", False),
        ("ppa", None, False),
        (None, None, False),
    ],
)
def test_what_a_lender_may_count(ownership, repossessable, counts):
    result = pv.appraise(**PLAIN, ownership=ownership, repossessable=repossessable)
    assert round(result.value_average, 2) == 27902.89
    assert result.lendable_value == (result.value_average if counts else 0)


def test_no_systems_give_no_values():
    assert pv.appraise(zip=[], size_w=[]).value_average.shape == (0,)

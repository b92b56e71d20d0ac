import numpy_financial as npf
import pytest

import pvvalue_xl as pv
from tests.support import PLAIN

VALUE, RATE = 27902.89, 0.075  # of PLAIN, from cases/appraisal.json
BOUGHT = PLAIN | {"gross_cost": 30_000, "rebate": 2000, "effective_date": "2024-06-01"}
BUSINESS = BOUGHT | {"property_type": "commercial", "tax_rate": 0.21}


def purchase(base, **changes):
    return pv.appraise(**base | changes).purchase()


def test_home_with_the_rebate_untaxed():
    bought = purchase(BOUGHT)
    assert (bought.credit, bought.net_cost) == pytest.approx((8400, 19_600))
    assert bought.npv == pytest.approx(VALUE - 19_600, abs=0.005)
    assert bought.simple_payback == pytest.approx(19_600 / (14_000 * 0.995 * 0.15))


def test_home_with_the_rebate_taxed():
    bought = purchase(BOUGHT, rebate_taxed="yes", tax_rate=0.25)
    assert (bought.credit, bought.net_cost) == pytest.approx((9000, 19_500))
    assert bought.npv == pytest.approx(VALUE - 19_500, abs=0.005)


def test_business():
    macrs = [0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576]
    shield = 0.21 * 25_500 * (0.6 + 0.4 * npf.npv(RATE, macrs))
    bought = purchase(BUSINESS)
    assert (bought.depreciation_shield, bought.net_cost) == pytest.approx((shield, 19_420))
    assert bought.npv == pytest.approx(VALUE * 0.79 - 19_420 + shield, abs=0.005)


@pytest.mark.parametrize("fields", [BOUGHT, BUSINESS, BUSINESS | {"depreciation": "macrs20"}])
def test_the_rates_of_return_belong_to_the_same_cash_flow(fields):
    bought = purchase(fields)
    assert npf.npv(RATE, bought.cash_flows) == pytest.approx(bought.npv)
    assert bought.irr == pytest.approx(npf.irr(bought.cash_flows))
    assert bought.mirr == pytest.approx(npf.mirr(bought.cash_flows, RATE, RATE))


def test_an_inverter_makes_two_paybacks():
    # $2,100 a year in present value, and $5,500 in year 16 at no discount.
    flat = {"degradation": 0, "escalation": 0, "base_rate": 0, "spread_min_bp": 0}
    bought = purchase(PLAIN | flat, spread_max_bp=0, gross_cost=29_400, credit=0)
    assert bought.modified_paybacks == pytest.approx([14, 34_900 / 2100])


@pytest.mark.parametrize(
    ("day", "home", "business", "large"),
    [
        ("2005-12-31", 0, 0.1, 0.1),
        ("2006-01-01", 0.3, 0.3, 0.3),
        ("2019-12-31", 0.3, 0.3, 0.3),
        ("2020-01-01", 0.26, 0.26, 0.26),
        ("2021-12-31", 0.26, 0.26, 0.26),
        ("2022-01-01", 0.3, 0.3, 0.3),
        ("2023-01-28", 0.3, 0.3, 0.3),
        ("2023-01-29", 0.3, 0.3, 0.06),
        ("2025-12-31", 0.3, 0.3, 0.06),
        ("2026-01-01", 0, 0.3, 0.06),
        ("2027-12-31", 0, 0.3, 0.06),
        ("2028-01-01", 0, 0, 0),
    ],
)
def test_the_credit_on_each_side_of_every_change(day, home, business, large):
    firm = BUSINESS | {"effective_date": day, "bonus_depreciation": 0, "annual_kwh": 1e6}
    assert purchase(BOUGHT, effective_date=day).credit_rate == home
    assert purchase(firm, size_w=1_199_999).credit_rate == business
    assert purchase(firm, size_w=1_200_000).credit_rate == large


def test_the_early_cap_the_used_system_and_the_override():
    assert purchase(BOUGHT, effective_date="2008-12-31").credit == 2000
    assert purchase(BOUGHT, effective_date="2009-01-01").credit == pytest.approx(8400)
    used = purchase(BOUGHT, age_years=2)
    assert used.credit == 0
    assert "used system" in used.notes[0]
    assert purchase(BOUGHT, age_years=2, credit="26%").credit == pytest.approx(7280)


@pytest.mark.parametrize(
    ("day", "bonus"),
    [
        ("2017-09-28", 1),
        ("2022-12-31", 1),
        ("2023-01-01", 0.8),
        ("2024-12-31", 0.6),
        ("2025-01-19", 0.4),
        ("2025-01-20", 1),
    ],
)
def test_bonus_depreciation_by_date(day, bonus):
    dated = BUSINESS | {"effective_date": day}
    assert purchase(dated).npv == purchase(dated, bonus_depreciation=bonus).npv


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        (PLAIN, "gross_cost is missing"),
        (BUSINESS | {"tax_rate": None}, "tax_rate is missing"),
        (BOUGHT | {"rebate_taxed": "yes"}, "tax_rate is missing"),
        (BOUGHT | {"rebate": 40_000}, r"rebate is \$40,000"),
        (BUSINESS | {"effective_date": "2017-09-27"}, "bonus_depreciation has no default"),
    ],
)
def test_what_the_purchase_lacks_does_not_stop_the_appraisal(fields, words):
    result = pv.appraise(**fields)
    with pytest.raises(pv.InputError, match=words):
        result.purchase()
    assert round(result.value_average, 2) == VALUE


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"age_years": 5}, 10_000 * 3.24 * 0.8),
        ({"size_w": 11_000}, 11_000 * 3.24),
        ({"size_w": 100_000}, 35_640 + 89_000 * 2.34),
        ({"size_w": 100_001, "property_type": "commercial"}, (243_900 + 1.77) * 0.7),
        ({"cost_per_watt": 2.5, "incentive_share": 0.1}, 22_500),
        ({"effective_date": "2008-01-01"}, 32_400 * 8.0 / 3.6 - 2000),
        ({"age_years": 30}, 0),
    ],
)
def test_the_cost_approach(changes, expected):
    result = pv.appraise(**PLAIN | {"effective_date": "2026-06-01"} | changes)
    assert result.cost_approach().value == pytest.approx(expected)

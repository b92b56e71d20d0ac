import numpy as np
import pytest

import pvvalue_xl as pv
from tests.support import HOME, PLAIN

SYSTEM = {"size_w": 10_000, "annual_kwh": 14_000}


def test_premiums_equal_to_the_known_values_imply_the_known_rates():
    # The low, average and high of the three-year-old case in cases/appraisal.json.
    sales = [SYSTEM | {"age_years": 3, "premium": paid} for paid in (23804.84, 26648.35, 25157.17)]
    support = pv.appraise(**PLAIN).market_support(sales)
    rates = [sale.implied_rate for sale in support.sales]
    assert rates == pytest.approx([0.0825, 0.0675, 0.075], abs=1e-7)
    assert support.median_premium_per_watt == pytest.approx(2.515717)
    assert support.value_by_ratio == pytest.approx(27902.89, abs=0.02)
    assert support.value_by_implied_rate == pytest.approx(27902.89, abs=0.02)
    assert support.flags == []


def test_zero_and_negative_premiums_count_in_the_ratio_but_imply_no_rate():
    sales = [SYSTEM | {"premium": paid} for paid in (0, -2790.289, 27902.89)]
    support = pv.appraise(**PLAIN).market_support(sales)
    assert [sale.ratio for sale in support.sales] == pytest.approx([0, -0.1, 1])
    assert (support.value_by_ratio, support.flag_codes) == (0, ["sale_without_rate"])
    assert support.median_implied_rate == pytest.approx(0.075, abs=1e-7)


def test_two_rates_that_fit_are_no_answer():
    late_cost = SYSTEM | {"age_years": 21, "om_year": 25}
    flows = [2100 * (1 - 0.005 * (22 + t)) * 1.025**t for t in range(4)]
    rates = np.roots(np.subtract(flows, [2900, 0, 0, 5500])).real - 1
    assert sum(0 < rate < 1 for rate in rates) == 2
    (sale,) = pv.appraise(**PLAIN).market_support([late_cost | {"premium": 2900}]).sales
    assert sale.implied_rate is None


def test_a_sale_shares_the_subjects_market_and_not_its_roof():
    subject = pv.appraise(**HOME, tilt=5, utility_rate=0.2, age_years=9)
    support = subject.market_support([{"premium": 9000, "size_w": 5000}])
    alone = pv.appraise(**HOME | {"size_w": 5000}, utility_rate=0.2)
    assert support.sales[0].income_value == alone.value_average
    assert support.flag_codes == support.warnings == ["few_sales"]


def test_a_system_with_no_value_has_no_ratio():
    support = pv.appraise(**PLAIN).market_support([SYSTEM | {"premium": 500, "age_years": 26}])
    assert (support.value_by_ratio, support.value_by_implied_rate) == (None, None)
    assert "sale_without_ratio" in support.flag_codes


@pytest.mark.parametrize(
    ("sale", "words"), [(SYSTEM, "premium is missing"), ({"premium": 1, "size_w": 5}, "kW")]
)
def test_a_bad_sale_is_named(sale, words):
    with pytest.raises(pv.InputError, match=f"Sale 2: .*{words}"):
        pv.appraise(**HOME).market_support([SYSTEM | {"premium": 1}, sale])

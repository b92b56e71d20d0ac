import numpy as np
import pytest

import pvvalue_xl as pv
from pvvalue_xl.core import depreciation
from pvvalue_xl.core.lcoe import tax_factor
from tests.support import published

SCENARIOS = published("reichelstein", "lcoe:")


@pytest.mark.parametrize("case", SCENARIOS, ids=lambda case: case["what"])
def test_the_papers_figures(case):
    assert pv.lcoe(**case["inputs"]) == pytest.approx(case["published"], abs=case["tolerance"])


def test_the_papers_tax_factor():
    (case,) = published("reichelstein", "tax factor")
    inputs = case["inputs"]
    numbers = (np.array([inputs[name]]) for name in ("discount_rate", "tax_rate", "credit"))
    factor = tax_factor(*numbers, depreciation.shares(inputs["depreciation"], 30)[None])
    assert factor[0] == pytest.approx(case["published"], abs=case["tolerance"])


def test_the_papers_gain_from_trackers():
    (case,) = published("reichelstein", "lcoe change")
    change = pv.lcoe(**case["inputs"]) / pv.lcoe(**SCENARIOS[0]["inputs"]) - 1
    assert change == pytest.approx(case["published"], abs=case["tolerance"])


@pytest.mark.parametrize("name", depreciation.SCHEDULES)
def test_every_schedule_deducts_the_whole_basis(name):
    assert depreciation.shares(name, 25).sum() == pytest.approx(1)


def test_expensing_cancels_the_tax():
    assert pv.lcoe(2, 0.2, 0.07, tax_rate=0.4, depreciation="expensed") == pytest.approx(
        pv.lcoe(2, 0.2, 0.07)
    )


def test_with_no_discount_or_wear_it_is_price_over_energy():
    assert pv.lcoe(2, 0.2, 0, 20, 0) == pytest.approx(2000 / (8760 * 0.2 * 20))


def test_own_shares_and_mixed_schedules():
    def cost(**changes):
        return pv.lcoe(2, 0.2, 0.07, tax_rate=0.4, **changes)

    assert cost(depreciation=[0.1] * 10, life_years=10) == pytest.approx(
        cost(depreciation="straight", life_years=10)
    )
    each = [cost(depreciation="db20", life_years=25), cost(depreciation="straight", life_years=9)]
    assert cost(depreciation=["db20", "straight"], life_years=[25, 9]) == pytest.approx(each)
    with pytest.raises(pv.InputError, match="sum to 100%"):
        cost(depreciation=[0.5, 0.4])

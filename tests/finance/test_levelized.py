import pytest

import pvvalue_xl as pv
from pvvalue_xl.core import depreciation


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

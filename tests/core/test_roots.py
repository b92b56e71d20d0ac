import numpy as np
import pytest

from pvvalue_xl.core import offers, roots


def rates(flows):
    found = roots.all_rates(np.array([flows], float))[0]
    return found[~np.isnan(found)].tolist()


def by_numpy(flows):
    growth = np.roots(flows)
    return sorted(growth.real[(abs(growth.imag) < 1e-9) & (growth.real > 1e-9)] - 1)


@pytest.mark.parametrize(
    ("flows", "expected"),
    [
        ([-100, 110], [0.1]),
        ([-100, 230, -132], [0.1, 0.2]),
        ([0, 0, -100, 230, -132, 0], [0.1, 0.2]),
        ([-100, 220, -121], [0.1]),
        (np.poly([1.1, 1.1, 1.5]), [0.1, 0.5]),
        (np.poly([1.2, 1.2, 1.2]), [0.2]),
        (np.poly([0.5, 1, 1.1, 1.1001, 30]), [-0.5, 0, 0.1, 0.1001, 29]),
        ([-100, 220, -121.001], []),
        ([100, 50], []),
        ([0, 0], []),
        ([-100, 0, 0, 1e-4], [-0.99]),
    ],
)
def test_known_roots(flows, expected):
    assert rates(flows) == pytest.approx(expected, abs=1e-8)


def test_agrees_with_numpy_on_every_root():
    table = np.random.default_rng(3).normal(0, 100, (300, 14)).round(2)
    for flows, found in zip(table, roots.all_rates(table), strict=True):
        assert found[~np.isnan(found)] == pytest.approx(by_numpy(flows), rel=1e-7, abs=1e-9)


def test_forty_years_of_months():
    random = np.random.default_rng(4)
    flows = np.concatenate([[-3000], random.normal(60, 80, 478), [-40_000]])
    assert len(by_numpy(flows)) == 2
    assert rates(flows) == pytest.approx(by_numpy(flows), abs=1e-9)


@pytest.mark.parametrize(
    ("price", "last", "count"), [(3000, 0, 1), (3000, -30_000, 2), (-500, 0, 0), (30_000, 0, 0)]
)
def test_the_implied_rate_of_savings_that_change_sign_with_the_seasons(price, last, count):
    flows = 45 + 120 * np.sin(offers.MONTH * np.pi / 6)
    flows[0], flows[-1] = -price, last
    yearly = [(1 + rate) ** 12 - 1 for rate in by_numpy(np.trim_zeros(flows))]
    inside = [rate for rate in yearly if 0 <= rate <= offers.MOST_IMPLIED_RATE]
    assert len(inside) == count
    expected = inside[0] if count == 1 else np.nan
    assert offers.implied_rate(flows, 0) == pytest.approx(expected, abs=1e-9, nan_ok=True)


def test_never_chooses_among_positive_roots():
    nan = np.nan
    found = np.array([[0.1, 0.2], [-0.3, 0.2], [-0.3, -0.1], [0, 0.1], [nan, nan]])
    assert roots.choose(found) == pytest.approx([nan, 0.2, -0.1, 0.1, nan], nan_ok=True)

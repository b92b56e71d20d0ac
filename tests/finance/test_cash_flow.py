import numpy as np
import numpy_financial as npf
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pvvalue_xl as pv

flows = st.lists(st.integers(-5000, 5000), min_size=1, max_size=30).map(lambda f: [-900, *f, 700])
rates = st.floats(-0.2, 0.5)


@given(flows, rates, rates)
def test_npv_and_mirr_agree_with_numpy_financial(amounts, first, second):
    assert pv.npv(first, amounts) == pytest.approx(npf.npv(first, amounts), abs=1e-6)
    assert pv.mirr(amounts, first, second) == pytest.approx(npf.mirr(amounts, first, second))


@pytest.mark.parametrize(
    ("amounts", "rate", "years"),
    [
        ([-100, 50, 100], 0, 1.5),
        ([-100, 110], 0.1, 1),
        ([-100, 55, 121], 0.1, 1.5),
        ([-100, 200, -150, 100], 0, 2.5),
        ([100, -50, 10], 0, 0),
        ([0, -100, 0, 200], 0, 2.5),
        ([-100, 100, 0, 0], 0, 1),
    ],
)
def test_tnp_worked_by_hand(amounts, rate, years):
    assert pv.tnp(amounts, rate) == pytest.approx(years)


def test_a_table_holds_a_cash_flow_in_each_row():
    table = np.array([[-100, 50, 100], [-100, 200, 0], [-100, 10, 10]])
    assert pv.tnp(table[:2], 0).tolist() == [1.5, 0.5]
    assert pv.npv([0, 1, 0], table).tolist() == [50, 0, -80]
    with pytest.raises(pv.InputError, match=r"index 2: .*never pays back"):
        pv.tnp(table, 0)
    assert np.isnan(pv.tnp(table, 0, on_error="nan")).tolist() == [False, False, True]


def test_rows_of_different_lengths_keep_their_own():
    assert pv.mirr([[-100, 110], [-100, 0, 121]], 0, 0) == pytest.approx([0.1, 0.1])


@pytest.mark.parametrize(
    ("amounts", "words"),
    [
        ([-100, np.nan, 5], "NaN in position 2"),
        (np.array([-100, np.inf]), "inf in position 2"),
        ([-100, "50"], "'50' in position 2"),
        ([-100, True], "True in position 2"),
        ([-100], "1 amounts"),
        ([], "0 amounts"),
        (5, "row or column"),
        ([100, 50], "only one sign"),
    ],
)
def test_refusals(amounts, words):
    with pytest.raises(pv.InputError, match=f"cash_flows.*{words}"):
        pv.mirr(amounts, 0.05, 0.08)

"""The quick way to a rate of return: Newton's method, and then a proof that it is the only one.

With ``x = 1 / (1 + r)`` at a root and ``d_t = c_t x^t``, NPV at any other rate is
``(1 − y) × Σ q_t y^t``, where y is the ratio of the two discount factors and q the running total
of d. If the running totals of q keep one sign, that sum has no root below y = 1 (Laguerre's rule
of signs); if they do from the other end too, it has none above.
"""

from typing import TypeVar

import numpy as np

from pvvalue_xl.core.arrays import Floats, Mask

Amount = TypeVar("Amount", float, Floats)

MOST_STEPS = 16
LAST_STEP = 1e-9  # the error after it is about its square
# A slope this small beside the flows may be a double root, which is left to the thorough search.
LEAST_SLOPE_SHARE = 1e-6


def proven_rates(flows: Floats) -> Floats:
    """Each row's root, or NaN unless it was found and shown to be the only one above −100%."""
    by_period = np.ascontiguousarray(flows.T)
    with np.errstate(all="ignore"):
        x = _newton(by_period)
        return np.where(_is_only_root(by_period, x), 1 / x - 1, np.nan)


def _newton(flows: Floats) -> Floats:
    # Karpin's estimate for a level annuity.
    periods = len(flows) - 1
    payback = -flows[0] * periods / flows[1:].sum(axis=0)
    estimate = np.clip(1 / payback - payback / periods**2, -0.2, 5)
    x = 1 / (1 + np.where(payback > 0, estimate, 0.1))
    is_one = len(x) == 1  # plain numbers are many times quicker than arrays of one
    amounts = flows[:, 0].tolist() if is_one else list(flows)
    for _ in range(MOST_STEPS):
        step = np.divide(*_value_and_slope(amounts, x.item() if is_one else x))
        x -= step
        if not (moving := abs(step) > LAST_STEP * abs(x)).any():
            break
    return np.where(moving | (x <= 0), np.nan, x)


def _value_and_slope(amounts: list[Amount], x: Amount) -> tuple[Amount, Amount]:
    """Of the polynomial, by Horner's rule."""
    value, slope = amounts[-1] + 0.0, x * 0.0  # copies, since both are changed in place
    for amount in amounts[-2::-1]:
        slope *= x
        slope += value
        value *= x
        value += amount
    return value, slope


def _is_only_root(flows: Floats, x: Floats) -> Mask:
    present, power = np.empty_like(flows), np.ones(len(x))
    for period, amount in enumerate(flows):
        np.multiply(amount, power, out=present[period])
        power *= x
    least, most, slope = _running_totals_twice(present[:-1])
    least_back, most_back, _ = _running_totals_twice(present[:0:-1])
    one_sign = ((most <= 0) & (least_back >= 0)) | ((least >= 0) & (most_back <= 0))
    steep = abs(slope) > LEAST_SLOPE_SHARE * abs(present).sum(axis=0)
    return np.asarray(one_sign & steep & (power > 1e-200))


def _running_totals_twice(amounts: Floats) -> tuple[Floats, Floats, Floats]:
    """The least, the greatest and the last running total of the running totals."""
    once, twice, least, most = np.zeros((4, amounts.shape[1]))
    for amount in amounts:
        once += amount
        twice += once
        np.minimum(least, twice, out=least)
        np.maximum(most, twice, out=most)
    return least, most, twice

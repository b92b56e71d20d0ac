"""Every rate at which a cash flow's net present value is zero.

With ``u = −ln(1 + r)``, NPV is ``f(u) = Σ c_t e^(t u)``. Multiplying each ``c_t`` by ``t − m``,
for an m between two amounts of opposite sign, gives the derivative of ``e^(−m u) f`` (up to a
positive factor) and removes that change of sign. By Rolle's theorem its roots fence off those of
f, at most one between two fences. Repeating until no sign changes and then working back finds
all the roots, the double ones too, with no starting guess. Most flows are spared this by
`single_root`.
"""

import numpy as np

from pvvalue_xl.core import single_root
from pvvalue_xl.core.arrays import Floats, Mask, blocks

QUICK_BLOCK_ROWS = 4096
BISECTIONS = 62
# A turning point where NPV is this small beside its terms touches zero: a double root.
TOUCH_SHARE = 1e-13
ZERO_RATE = 1e-12


def all_rates(flows: Floats) -> Floats:
    """The roots above −100% of each row of ``flows``, ascending, padded with NaN."""
    first = np.empty(len(flows))
    for rows in blocks(len(flows), QUICK_BLOCK_ROWS):
        first[rows] = single_root.proven_rates(flows[rows])
    rest = np.flatnonzero(np.isnan(first))
    found = [_block_rates(flows[rest[some]]) for some in blocks(len(rest))]
    rates = np.full((len(flows), max((each.shape[1] for each in found), default=1)), np.nan)
    rates[:, 0] = first
    for some, each in zip(blocks(len(rest)), found, strict=True):
        rates[rest[some], : each.shape[1]] = each
    return np.where(abs(rates) < ZERO_RATE, 0.0, rates)


def nearest(rates: Floats, guess: Floats) -> Floats:
    distance = np.nan_to_num(abs(rates - guess[:, None]), nan=np.inf)
    return np.asarray(rates[np.arange(len(rates)), distance.argmin(axis=1)])


def choose(rates: Floats) -> Floats:
    """The one positive root; with none, the root nearest zero; NaN with several, or no root."""
    positives = (rates > 0).sum(axis=1)
    return np.where(positives > 1, np.nan, np.fmax.reduce(rates, axis=1))


def only_one_between(rates: Floats, least: float, most: float) -> Floats:
    inside = (rates >= least) & (rates <= most)
    return np.where(inside.sum(axis=1) == 1, np.where(inside, rates, 0).sum(axis=1), np.nan)


def _block_rates(flows: Floats) -> Floats:
    # Logarithms and signs, since hundreds of derivatives would overflow plain numbers.
    with np.errstate(divide="ignore"):
        levels = [(np.log(abs(flows)), np.sign(flows))]
    periods = np.arange(flows.shape[1])
    while True:
        logs, signs = levels[-1]
        changes = _sign_changes(signs)
        if not changes.any():
            break
        factors = periods - (changes.argmax(axis=1)[:, None] - 0.5)
        levels.append((logs + np.log(abs(factors)), signs * np.sign(factors)))

    # Cauchy's bound on the roots of a polynomial.
    sizes = np.ma.masked_invalid(levels[0][0])
    bound = (sizes.max(axis=1) - sizes.min(axis=1)).filled(0)[:, None] + 1
    roots = np.empty((len(flows), 0))
    for logs, signs in reversed(levels[:-1]):
        roots = _between(logs, signs, np.sort(np.hstack([-bound, roots, bound]), axis=1))
    with np.errstate(over="ignore"):
        return np.sort(np.expm1(-roots), axis=1) if roots.size else np.full((len(flows), 1), np.nan)


def _sign_changes(signs: Floats) -> Mask:
    """Where an amount has the opposite sign to the last one that was not zero."""
    last_nonzero = np.maximum.accumulate(np.arange(signs.shape[1]) * (signs != 0), axis=1)
    carried = np.take_along_axis(signs, last_nonzero, axis=1)
    return np.hstack([np.zeros((len(signs), 1), bool), carried[:, 1:] * carried[:, :-1] < 0])


def _between(logs: Floats, signs: Floats, fences: Floats) -> Floats:
    """The roots on and between the fences, as ``[row, root]`` padded with NaN."""
    rows, at = np.nonzero(~np.isnan(fences) & signs.any(axis=1, keepdims=True))
    height = np.full(fences.shape, np.nan)
    height[rows, at] = _relative_value(logs[rows], signs[rows], fences[rows, at])
    touching = abs(height) <= TOUCH_SHARE
    height[touching] = 0

    rows, at = np.nonzero(height[:, :-1] * height[:, 1:] < 0)
    low, high, rising = fences[rows, at], fences[rows, at + 1], height[rows, at] < 0
    logs, signs = logs[rows], signs[rows]
    for _ in range(BISECTIONS if len(rows) else 0):
        middle = (low + high) / 2
        above = (_relative_value(logs, signs, middle) > 0) == rising
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    roots = np.where(touching, fences, np.nan)
    roots[rows, at] = (low + high) / 2
    roots.sort(axis=1)
    return roots[:, : (~np.isnan(roots)).sum(axis=1).max()]


def _relative_value(logs: Floats, signs: Floats, u: Floats) -> Floats:
    exponents = logs + u[:, None] * np.arange(logs.shape[1])
    terms = np.exp(exponents - exponents.max(axis=1, keepdims=True))
    return np.asarray((terms * signs).sum(axis=1) / terms.sum(axis=1))

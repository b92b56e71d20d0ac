"""Tax depreciation schedules, as the share of the basis deducted in years 0, 1, 2, …"""

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, padded

SCHEDULES = ("macrs5", "macrs20", "db20", "straight", "expensed")

# IRS Publication 946, table A-1 (half-year convention), in percent.
_MACRS5 = (20.00, 32.00, 19.20, 11.52, 11.52, 5.76)
_MACRS20 = (3.750, 7.219, 6.677, 6.177, 5.713, 5.285, 4.888, 4.522, *(4.462, 4.461) * 6, 2.231)


def shares(schedule: str, life_years: int) -> Floats:
    """The named schedule. Only ``straight`` depends on the life: equal shares over all of it.

    >>> shares("macrs5", 30).round(4).tolist()
    [0.0, 0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576]
    """
    if schedule == "expensed":
        return np.ones(1)
    from_year_1 = {
        "macrs5": np.divide(_MACRS5, 100),
        "macrs20": np.divide(_MACRS20, 100),
        "db20": _declining_balance(1.5, 20),
        "straight": np.full(life_years, 1 / life_years),
    }[schedule]
    return np.concatenate([[0], from_year_1])


def shares_over(schedule: str, years: int) -> Floats:
    """A schedule that does not depend on the life, cut or padded to this many years from year 0."""
    return np.pad(shares(schedule, 1), (0, years))[:years]


def table(schedules: Ints, life_years: Ints) -> Floats:
    """`shares` as ``[row, year]``, for each row's place in SCHEDULES and its life."""
    distinct, which = np.unique(life_years * len(SCHEDULES) + schedules, return_inverse=True)
    lives, kinds = np.divmod(distinct, len(SCHEDULES))
    each = [shares(SCHEDULES[kind], life) for kind, life in zip(kinds, lives, strict=True)]
    return padded(each)[which]


def from_year_1(shares: Floats) -> Floats:
    """For the income approach, whose year 1 is not discounted and so takes in year 0."""
    return np.concatenate([shares[..., :2].sum(axis=-1, keepdims=True), shares[..., 2:]], axis=-1)


def _declining_balance(multiple: float, years: int) -> Floats:
    """Full years, switching to straight line once that deducts more."""
    left, deducted = 1.0, []
    for year in range(years):
        deducted.append(left * max(multiple / years, 1 / (years - year)))
        left -= deducted[-1]
    return np.array(deducted)

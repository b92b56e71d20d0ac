"""Metrics on cash flows held as ``[row, period]``, the first at t = 0.

A metric that does not exist for a row is NaN there; the callers turn that into words.
"""

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints

# A running total this small beside the flows is rounding: -100, 110 at 10% does break even.
BREAK_EVEN_SHARE = 1e-12


def discounted(flows: Floats, rate: Floats) -> Floats:
    return flows / (1 + rate[:, None]) ** np.arange(flows.shape[1])


def npv(flows: Floats, rate: Floats) -> Floats:
    """``Σ c_t / (1 + rate)^t``. Excel's own NPV differs: it starts at t = 1."""
    return np.asarray(discounted(flows, rate).sum(axis=1))


def mirr(flows: Floats, periods: Ints, finance_rate: Floats, reinvest_rate: Floats) -> Floats:
    """The rate at which outlays, discounted at one rate, grow to gains compounded at the other.

    As Excel's MIRR. ``periods`` is each row's last t, as shorter rows are padded with zeros.
    NaN without both an outlay and a gain.
    """
    outlays = -npv(np.minimum(flows, 0), finance_rate)
    gains = npv(np.maximum(flows, 0), reinvest_rate)
    ratio = gains / np.where((outlays > 0) & (gains > 0), outlays, np.nan)
    return np.asarray(ratio ** (1 / np.maximum(1, periods)) * (1 + reinvest_rate) - 1)


def benefit_to_cost(benefits: Floats, costs: Floats, rate: Floats) -> Floats:
    """The ratio of their present values. NaN where there are no costs."""
    present_costs = npv(costs, rate)
    return npv(benefits, rate) / np.where(present_costs > 0, present_costs, np.nan)


def outlay(flows: Floats) -> Floats:
    """What is paid at t = 0; NaN if nothing is."""
    return np.where(flows[:, 0] < 0, -flows[:, 0], np.nan)


def roi(flows: Floats) -> Floats:
    """``Σ c_t / outlay``, undiscounted."""
    return np.asarray(flows.sum(axis=1) / outlay(flows))


def annualized(total_return: Floats, years: Floats | Ints) -> Floats:
    return np.asarray(np.where(total_return >= -1, 1 + total_return, np.nan) ** (1 / years) - 1)


def simple_payback(net_cost: Floats, first_savings: Floats, om_cost: Floats | float = 0) -> Floats:
    """``net cost / (first-year savings − O&M)`` [years]. The PV Value manual leaves O&M out."""
    gain = first_savings - om_cost
    return np.asarray(np.maximum(0, net_cost) / np.where(gain > 0, gain, np.nan))


def paybacks(flows: Floats, rate: Floats) -> Floats:
    """Each time [periods] that cumulative discounted cash turns positive, linear in the period.

    ``[row, period]``, NaN in the periods where it does not turn.
    """
    return _crossings(_cumulative(flows, rate))


def tnp(flows: Floats, rate: Floats) -> Floats:
    """Time to net positive [periods]: the last of `paybacks`, after which cash stays positive.

    0 if the running total is never negative, NaN if it ends so. Source: Drury, Denholm and
    Margolis, NREL/TP-6A20-52197.
    """
    total = _cumulative(flows, rate)
    last = np.fmax.reduce(_crossings(total), axis=1, initial=0)
    return np.where(total[:, -1] >= 0, last, np.nan)


def _cumulative(flows: Floats, rate: Floats) -> Floats:
    present = discounted(flows, rate)
    total = present.cumsum(axis=1)
    return np.where(abs(total) <= BREAK_EVEN_SHARE * abs(present).cumsum(axis=1), 0, total)


def _crossings(total: Floats) -> Floats:
    before, after = total[:, :-1], total[:, 1:]
    gain = np.where((before < 0) & (after >= 0), after - before, np.nan)
    return np.arange(before.shape[1]) - before / gain

"""Metrics of a cash flow that the user supplies."""

from typing import Any

import numpy as np

from pvvalue_xl.core import metrics
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs import units
from pvvalue_xl.inputs.answer import Answer
from pvvalue_xl.inputs.columns import Columns, as_column
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.findings import OnError
from pvvalue_xl.inputs.flows import read_flows
from pvvalue_xl.inputs.kinds import Number


def _rates(most: float) -> dict[str, Field]:
    kind = Number(units.FRACTION, -0.99, most)
    helps = {
        "rate": "Discount rate per period, such as 5%.",
        "discount_rate": "Discount rate per period, such as 5%.",
        "finance_rate": "Rate at which outlays are discounted, such as 5%.",
        "reinvest_rate": "Rate at which gains are reinvested, such as 8%.",
    }
    return {name: Field(name, name.replace("_", " "), kind, text) for name, text in helps.items()}


# In a cell, 8 is far likelier a slip for 8% than a rate of 800%. A program may want to put a
# financed system's IRR, which can pass 100%, back into NPV.
CELL_RATES = _rates(most=1)
PROGRAM_RATES = _rates(most=1000)


class CashFlows:
    """Checked cash flows and rates. One flow may meet many rates, and one rate many flows."""

    def __init__(self, cash_flows: Any, declared: dict[str, Field], **rates: Any) -> None:
        flows = read_flows("cash_flows", cash_flows)
        for name, typed in rates.items():
            column = as_column(name, typed)
            if not flows.single and column is not None and len(column) != len(flows.amounts):
                raise InputError(
                    f"{name} has {len(column):,} rows, and cash_flows has {len(flows.amounts):,}. "
                    "Give one rate, or one for each cash flow."
                )
        rows = None if flows.single else len(flows.amounts)
        self.rates = Columns(declared, rates, guess=False, rows=rows)
        self.rates.require(*rates)
        self.amounts = np.broadcast_to(flows.amounts, (self.rates.rows, flows.amounts.shape[1]))
        self.periods = flows.periods
        self.rates.findings.refuse(
            np.isin(np.arange(len(flows.amounts)), list(flows.refusals)),
            lambda row: flows.refusals[0 if flows.single else row],
        )

    def npv(self) -> Answer:
        with np.errstate(all="ignore"):
            values = metrics.npv(self.amounts, self.rates["rate"])
        return self._answer(values, "rate", "The result is too large. Enter a rate nearer zero.")

    def mirr(self) -> Answer:
        both = (self.amounts < 0).any(axis=1) & (self.amounts > 0).any(axis=1)
        self.rates.findings.check(
            np.asarray(~both),
            "cash_flows has amounts of only one sign, so it has no MIRR. Enter outlays as "
            "negative numbers and gains as positive ones.",
        )
        rates = self.rates["finance_rate"], self.rates["reinvest_rate"]
        with np.errstate(all="ignore"):
            values = metrics.mirr(self.amounts, self.periods, *rates)
        return self._answer(values, "finance_rate", "There is no result. Enter rates nearer zero.")

    def tnp(self) -> Answer:
        with np.errstate(all="ignore"):
            values = metrics.tnp(self.amounts, self.rates["discount_rate"])
        return self._answer(
            values,
            "discount_rate",
            "At that rate cash_flows ends with a negative total, so it never pays back. Report "
            "its NPV instead, or check the amounts.",
        )

    def _answer(self, values: Floats, rate: str, otherwise: str) -> Answer:
        self.rates.findings.check(
            ~np.isfinite(values), lambda row: f"{rate} is {self.rates.show(rate, row)}. {otherwise}"
        )
        return self.rates.answer(values)


def npv(rate: Any, cash_flows: Any, *, on_error: OnError = "raise") -> Any:
    """Net present value, ``Σ c_t / (1 + rate)^t``, of one cash flow or of each row of a table.

    The first amount is at t = 0 and is not discounted. Excel's own NPV starts at t = 1.

    >>> round(npv(0.10, [-100, 60, 60]), 2)
    4.13
    """
    return CashFlows(cash_flows, PROGRAM_RATES, rate=rate).npv().settle(on_error)


def mirr(
    cash_flows: Any, finance_rate: Any, reinvest_rate: Any, *, on_error: OnError = "raise"
) -> Any:
    """Modified internal rate of return. As Excel's MIRR, except that a blank is a year of zero.

    >>> round(mirr([-120_000, 39_000, 30_000, 21_000, 37_000, 46_000], 0.10, 0.12), 4)
    0.1261
    """
    rates = {"finance_rate": finance_rate, "reinvest_rate": reinvest_rate}
    return CashFlows(cash_flows, PROGRAM_RATES, **rates).mirr().settle(on_error)


def tnp(cash_flows: Any, discount_rate: Any, *, on_error: OnError = "raise") -> Any:
    """Time to net positive [periods]: when cumulative discounted cash turns positive for good.

    >>> tnp([-100, 80, 80, -100, 80], 0)
    3.5
    """
    return CashFlows(cash_flows, PROGRAM_RATES, discount_rate=discount_rate).tnp().settle(on_error)

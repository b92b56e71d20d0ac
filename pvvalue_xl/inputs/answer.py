"""One figure for each row, with the rows that failed."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.inputs.findings import Findings, OnError

# A result that is one value if every input was, and otherwise has one for each row. Which it is
# cannot be known before the call, and a union would make every caller narrow it.
OneOrMany: TypeAlias = Any


@dataclass(frozen=True)
class Answer:
    values: Floats
    findings: Findings
    single: bool

    def settle(self, on_error: OnError) -> OneOrMany:
        """A float, or an array if the input was one. A failed row raises, or is NaN on request."""
        self.findings.settle(on_error, single=self.single)
        values = np.where(self.findings.failed, np.nan, self.values)
        return float(values[0]) if self.single else values

    def or_none(self) -> OneOrMany:
        """As `settle`, for a figure that may well not exist."""
        return None if self.single and self.findings.failed[0] else self.settle("nan")

    def lists(self) -> list[OneOrMany]:
        """For values of ``[row, item]`` padded with NaN: a list, or one for each row."""
        self.findings.settle(single=self.single)
        rows = [[item for item in row if item == item] for row in self.values.tolist()]
        return rows[0] if self.single else rows

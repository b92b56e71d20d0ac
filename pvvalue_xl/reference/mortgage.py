"""The residential base rate."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from pvvalue_xl.core.arrays import Floats

SOURCE = "Freddie Mac Primary Mortgage Market Survey"
FRESH_DAYS = 14


@dataclass(frozen=True)
class MortgageRates:
    week: date
    rate_30_year: float
    rate_15_year: float

    def rate(self, term_years: Floats) -> Floats:
        return np.where(term_years == 15, self.rate_15_year, self.rate_30_year)

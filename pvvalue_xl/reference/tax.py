"""Federal tax rules by the date that a system goes into service. Not tax advice.

Where the law turns on more than that date and the size, the note says what was assumed.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import to_serial

AS_OF = "2026-11"
ALWAYS = date(1970, 1, 1)

# One megawatt AC, at the DC/AC ratio of 1.2 that the output estimate assumes.
LARGE_SYSTEM_FROM_W = 1_200_000
NO_CAP = 1e12

USED_SYSTEM = (
    "The buyer of a used system gets no credit. For its first owner, enter the credit received."
)
DEPRECIATION_DISPUTED_FROM = date(2025, 1, 1)
DEPRECIATION_DISPUTED = (
    "Sources disagree on whether solar begun after 2024 is 5-year or 20-year property. "
    "Secondary sources cite IRC 168(e)(3)(B)(viii) as keeping five years for 48E property. "
    "For 20, choose macrs20."
)


@dataclass(frozen=True)
class TaxRule:
    since: date
    share: float | None  # None where it has to be entered
    note: str
    cap_dollars: float = NO_CAP


HOME_CREDIT = (
    TaxRule(ALWAYS, 0, "IRC 25D: no credit before 2006."),
    TaxRule(date(2006, 1, 1), 0.30, "IRC 25D: 30%, capped at $2,000 before 2009.", 2000),
    TaxRule(date(2009, 1, 1), 0.30, "IRC 25D: 30% from 2009 to 2019."),
    TaxRule(date(2020, 1, 1), 0.26, "IRC 25D: 26% in 2020 and 2021."),
    TaxRule(date(2022, 1, 1), 0.30, "IRC 25D: 30% from 2022 to 2025."),
    TaxRule(date(2026, 1, 1), 0, "IRC 25D, Pub. L. 119-21: no credit when completed after 2025."),
)
_BUSINESS_TO_2021 = (
    TaxRule(ALWAYS, 0.10, "IRC 48: 10% before 2006, assuming a date after 1987."),
    TaxRule(date(2006, 1, 1), 0.30, "IRC 48: 30% from 2006 to 2019."),
    TaxRule(date(2020, 1, 1), 0.26, "IRC 48: 26%, assuming that construction began after 2019."),
)
_BUSINESS_FROM_2028 = TaxRule(
    date(2028, 1, 1),
    0,
    "IRC 48E: none in service after 2027, assuming that construction began after 2026-07-04.",
)
_UNDER_1_MW = "IRC 48 and 48E: 30% under 1 MW AC, with no bonus credits."
_FROM_1_MW = (
    "IRC 48 and 48E: 6% from 1 MW AC (1.2 MW DC), assuming that construction began after "
    "2023-01-28 and the wage rules are not met; otherwise 30%."
)
_FOREIGN_HELP = (
    " None if begun after 2025 with material help from certain foreign entities (Pub. L. 119-21, "
    "section 70513)."
)
BUSINESS_CREDIT = (
    *_BUSINESS_TO_2021,
    TaxRule(date(2022, 1, 1), 0.30, _UNDER_1_MW),
    TaxRule(date(2026, 1, 1), 0.30, _UNDER_1_MW + _FOREIGN_HELP),
    _BUSINESS_FROM_2028,
)
LARGE_BUSINESS_CREDIT = (
    *_BUSINESS_TO_2021,
    TaxRule(
        date(2022, 1, 1), 0.30, "IRC 48: 30% at any size, if construction began by 2023-01-28."
    ),
    TaxRule(date(2023, 1, 29), 0.06, _FROM_1_MW),
    TaxRule(date(2026, 1, 1), 0.06, _FROM_1_MW + _FOREIGN_HELP),
    _BUSINESS_FROM_2028,
)
BONUS_DEPRECIATION = (
    TaxRule(ALWAYS, None, "IRC 168(k): before 2017-09-28 there is no default."),
    TaxRule(date(2017, 9, 28), 1.0, "IRC 168(k): 100% from 2017-09-28 to 2022."),
    TaxRule(date(2023, 1, 1), 0.8, "IRC 168(k): 80% in 2023."),
    TaxRule(date(2024, 1, 1), 0.6, "IRC 168(k): 60% in 2024."),
    TaxRule(date(2025, 1, 1), 0.4, "IRC 168(k): 40% if acquired by 2025-01-19."),
    TaxRule(date(2025, 1, 20), 1.0, "IRC 168(k): 100%, assuming it was acquired after 2025-01-19."),
)

CREDITS = (*HOME_CREDIT, *BUSINESS_CREDIT, *LARGE_BUSINESS_CREDIT)


def in_force(rules: tuple[TaxRule, ...], serial_date: Floats) -> Ints:
    starts = [to_serial(rule.since) for rule in rules]
    return np.asarray(np.searchsorted(starts, serial_date, "right") - 1)


def credit_rule(serial_date: Floats, business: Mask, size_w: Floats) -> Ints:
    """The place in CREDITS of the rule for a new system."""
    small = len(HOME_CREDIT) + in_force(BUSINESS_CREDIT, serial_date)
    large = len(HOME_CREDIT + BUSINESS_CREDIT) + in_force(LARGE_BUSINESS_CREDIT, serial_date)
    by_size = np.where(size_w >= LARGE_SYSTEM_FROM_W, large, small)
    return np.where(business, by_size, in_force(HOME_CREDIT, serial_date))


def shares(rules: tuple[TaxRule, ...], places: Ints) -> Floats:
    return np.array([rule.share for rule in rules], float)[places]


def caps_dollars(places: Ints) -> Floats:
    return np.array([rule.cap_dollars for rule in CREDITS], float)[places]

"""The facts about each home that bear on its price. One that is missing or absurd is NaN."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.core.dates import years_of
from pvvalue_xl.market_evidence.listings import cells
from pvvalue_xl.market_evidence.listings.headings import Fact
from pvvalue_xl.market_evidence.listings.sales_file import SalesFile
from pvvalue_xl.spelling.numbers import split_amount

MILES_A_DEGREE = 69.1
AREA_SQFT = (200, 30_000)
# Further than this from the middle of the sales, a point is a slip in the coordinates.
FARTHEST_MILES = 300

# Each may be a number in one MLS and words in another.
RATINGS = (
    *(Fact.QUALITY, Fact.CONDITION, Fact.VIEW, Fact.WATERFRONT, Fact.POOL, Fact.GARAGE),
    *(Fact.STORIES, Fact.BASEMENT, Fact.NEW, Fact.SENIOR),
)
PLACES = (Fact.ZIP, Fact.CITY, Fact.DISTRICT, Fact.SCHOOLS, Fact.SUBDIVISION)
KINDS = (Fact.PROPERTY_TYPE, Fact.SUBTYPE, Fact.TERMS, Fact.TENURE)
_MONTHS = {"semi.?annual|half": 6, "annual|year": 12, "quarter": 3}


@dataclass(frozen=True)
class Homes:
    """Only the facts that the export has. A label's code is 0 where it is blank."""

    numbers: dict[Fact, Floats]
    codes: dict[Fact, Ints]
    miles: Floats  # east and north, as two columns

    def __len__(self) -> int:
        return len(self.miles)

    def __contains__(self, fact: Fact) -> bool:
        return fact in self.numbers or fact in self.codes

    @property
    def is_mapped(self) -> bool:
        """Some exports give every home the middle of its ZIP code, which is no map."""
        points = self.miles[np.isfinite(self.miles[:, 0])]
        return 2 * len(points) > len(self) and 4 * len(np.unique(points, axis=0)) > len(points)

    def mostly_has(self, fact: Fact) -> bool:
        known = np.isfinite(self.numbers[fact]) if fact in self.numbers else self.codes.get(fact, 0)
        return bool(2 * np.count_nonzero(known) > len(self))

    def only(self, rows: Ints) -> Self:
        return type(self)(
            {fact: own[rows] for fact, own in self.numbers.items() if np.isfinite(own[rows]).any()},
            {fact: own[rows] for fact, own in self.codes.items() if own[rows].any()},
            self.miles[rows],
        )


def read(file: SalesFile) -> Homes:
    def plain(fact: Fact, least: float, most: float) -> Floats:
        return _within(cells.each(cells.number, file[fact]), least, most)

    day = cells.days(file[Fact.DATE], file.date_order)
    built = plain(Fact.YEAR_BUILT, 1600, 2100)
    # Without dates, the newest home stands for the year of the sales.
    year = np.where(np.isnan(day), np.nan_to_num(built).max(), years_of(np.nan_to_num(day)))
    age = np.maximum(_within(year - built, -3, 500), 0)
    halves = np.nan_to_num(plain(Fact.HALF_BATHS, 0, 10))
    numbers = {
        Fact.DATE: day,
        Fact.AREA: _within(cells.each(cells.square_feet, file[Fact.AREA]), *AREA_SQFT),
        Fact.LOT: _within(cells.each(cells.lot_square_feet, file[Fact.LOT]), 200, 1e8),
        Fact.AGE: _either(age, plain(Fact.AGE, 0, 500)),
        Fact.BEDROOMS: plain(Fact.BEDROOMS, 0, 15),
        Fact.BATHS: _either(plain(Fact.FULL_BATHS, 1, 15) + halves / 2, plain(Fact.BATHS, 0.5, 15)),
        Fact.FEES: _monthly_fees(file),
        Fact.LAND_LEASE: np.minimum(cells.each(_dollars_or_answer, file[Fact.LAND_LEASE]), 1),
    }
    if Fact.BATHS in file and Fact.HALF_BATHS not in file:
        numbers[Fact.BATHS] = _either(plain(Fact.BATHS, 0.5, 15), numbers[Fact.BATHS])
    codes = {fact: _coded(file[fact]) for fact in (*PLACES, *KINDS) if fact in file}
    if Fact.ZIP in file:
        codes[Fact.ZIP] = _coded([cells.zip_code(cell) for cell in file[Fact.ZIP]])
    for fact in (fact for fact in RATINGS if fact in file):
        rated, filled = cells.each(cells.rating, file[fact]), sum(map(bool, file[fact]))
        if np.isfinite(rated).sum() >= 0.9 * filled:
            numbers[fact] = _within(rated, 0, AREA_SQFT[1] if fact is Fact.BASEMENT else 100)
        else:
            codes[fact] = _coded(file[fact])
    miles = _miles(plain(Fact.LATITUDE, -90, 90), plain(Fact.LONGITUDE, -180, 180))
    return Homes(numbers, codes, miles)


def _dollars_or_answer(words: str) -> float:
    """A yes is 1 and a no is 0."""
    if words.lower() in cells.YES | cells.NO:
        return cells.rating(words)
    return (split_amount(words) or (np.nan, ""))[0]


def _monthly_fees(file: SalesFile) -> Floats:
    def months(words: str) -> float:
        return next((n for said, n in _MONTHS.items() if re.search(said, words.lower())), 1)

    periods = file[Fact.FEES_PERIOD if Fact.FEES_PERIOD in file else Fact.FEES]
    fees = cells.each(_dollars_or_answer, file[Fact.FEES]) / cells.each(months, periods)
    return _within(fees, 0, 100_000)


def _within(values: Floats, least: float, most: float) -> Floats:
    return np.where((values >= least) & (values <= most), values, np.nan)


def _either(first: Floats, second: Floats) -> Floats:
    return np.where(np.isnan(first), second, first)


def _coded(column: list[str]) -> Ints:
    labels = [" ".join(cell.casefold().split()) for cell in column]
    known = {label: code for code, label in enumerate(sorted({"", *labels}))}
    return np.array([known[label] for label in labels], dtype=np.int64)


def _miles(latitude: Floats, longitude: Floats) -> Floats:
    points = np.column_stack([longitude, latitude])
    known = np.isfinite(points).all(axis=1) & (points != 0).all(axis=1)
    if not known.any():
        return np.full_like(points, np.nan)
    middle = np.median(points[known], axis=0)
    miles = (points - middle) * MILES_A_DEGREE * [np.cos(np.radians(middle[1])), 1]
    known &= np.hypot(*miles.T) <= FARTHEST_MILES
    return np.where(known[:, None], miles, np.nan)

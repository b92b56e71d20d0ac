"""Pairing solar sales with the most alike sales without solar, and adjusting for the rest.

Sales with absurd prices are set aside, and likeness alone ranks the rest. No single pair is kept
or dropped for its premium: if they scatter too widely to inform, none is shown.
"""

import math
import statistics
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import from_serial
from pvvalue_xl.market_evidence.controls import Element
from pvvalue_xl.market_evidence.listings.headings import Fact
from pvvalue_xl.market_evidence.listings.repeats import address_key
from pvvalue_xl.market_evidence.listings.sales import Sales
from pvvalue_xl.market_evidence.model import Model
from pvvalue_xl.market_evidence.verdict import MOST_OVER_COST

MOST_PAIRS = 10
GREATEST_GROSS_ADJUSTMENT = 0.25  # of the price; a reviewer would question more
# Of a very large export, this many solar sales are tried, which is plenty for ten pairs.
MOST_TRIED = 400
# Each difference that counts against a pair as much as a gross adjustment of 1% does.
_AS_ONE_PERCENT = {
    **{Fact.DATE: 45, Fact.AGE: 5, Fact.BEDROOMS: 1, Fact.BATHS: 1},
    **{Fact.AREA: 0.03, Fact.LOT: 0.25},  # in logs
}
_MILES_AS_ONE_PERCENT = 0.25
_OTHER_LABEL = {
    Fact.ZIP: 0.03,
    Fact.SUBDIVISION: 0.02,
    Fact.SUBTYPE: 0.2,
    Fact.TERMS: 0.1,
    Fact.TENURE: 0.1,
}
_UNMAPPED_MILES = 2
_BARRED = 1e3
# Costs are compared to this many places, so that no computer's rounding breaks a tie.
_PLACES = 6
# A pair whose premium strays by this many times a system's cost shows something other than solar.
FARTHEST_COSTS = 4


@dataclass(frozen=True)
class ComparedSale:
    """One sale of a pair. ``listing`` is its MLS number, or else its row below the headings."""

    listing: str
    address: str
    date: str | None
    price: float
    concessions: float
    living_area: float
    lot_area: float | None
    age_years: float | None
    bedrooms: float | None
    baths: float | None


@dataclass(frozen=True)
class MatchedPair:
    """``adjustments`` are the dollars that bring the comparable into line with the solar sale.

    ``premium`` is the solar sale's price less concessions, less ``adjusted_price``.
    """

    solar: ComparedSale
    comparable: ComparedSale
    size_kw: float | None
    words: str
    miles_apart: float | None
    adjustments: dict[str, float]
    adjusted_price: float
    premium: float


def best_pairs(sales: Sales, model: Model, is_ordinary: Mask) -> list[MatchedPair]:
    """No sale is used twice, and none whose price the model found absurd."""
    is_solar = sales.is_solar
    solar, others = np.flatnonzero(is_solar & is_ordinary), np.flatnonzero(~is_solar & is_ordinary)
    if not (len(solar) and len(others)):
        return []
    solar = solar[np.argsort(-np.nan_to_num(sales.day[sales.used[solar]]), kind="stable")]
    names = [sales.names[row] for row in sales.used]
    # Pairs that are equally alike go by their MLS numbers, and then by their rows.
    ranked = sorted(
        (cost, names[one], names[other], one, other)
        for one in solar[:MOST_TRIED].tolist()
        for cost, other in _candidates(sales, model, one, others)
    )
    pairs, taken = list[MatchedPair](), set[int]()
    for *_, one, other in ranked:
        if len(pairs) < MOST_PAIRS and not taken & {one, other}:
            pairs.append(_pair(sales, model, one, other))
            taken |= {one, other}
    return pairs


def can_inform(pairs: list[MatchedPair], cost_new: float) -> bool:
    """Whether all lie near their middle premium, or near the closest that solar could explain."""
    premiums = [pair.premium for pair in pairs]
    middle = min(max(statistics.median(premiums or [0]), 0), MOST_OVER_COST * cost_new)
    return all(abs(premium - middle) <= FARTHEST_COSTS * cost_new for premium in premiums)


def _candidates(sales: Sales, model: Model, one: int, others: Ints) -> list[tuple[float, int]]:
    """The most alike, with their costs. There are enough that one is always left to take."""
    others = others[np.abs(model.expected[others] - model.expected[one]) < 0.15]
    costs = _unlikeness(sales, model, one, others)
    best = np.argsort(costs, kind="stable")[:MOST_PAIRS]
    best = best[costs[best] < _BARRED]
    return list(zip(costs[best].tolist(), others[best].tolist(), strict=True))


def _unlikeness(sales: Sales, model: Model, one: int, others: Ints) -> Floats:
    homes = sales.homes
    gross = np.sum([np.abs(part[others] - part[one]) for part in model.parts.values()], axis=0)
    miles = cdist(homes.miles[[one]], homes.miles[others])[0]
    percents = np.nan_to_num(miles, nan=_UNMAPPED_MILES) / _MILES_AS_ONE_PERCENT
    for fact in (fact for fact in _AS_ONE_PERCENT if fact in homes.numbers):
        theirs, own = homes.numbers[fact][others], homes.numbers[fact][one]
        apart = np.log(theirs / own) if fact in (Fact.AREA, Fact.LOT) else theirs - own
        percents += np.nan_to_num(np.abs(apart) / _AS_ONE_PERCENT[fact], nan=2)
    cost = gross + percents / 100
    for fact in (fact for fact in _OTHER_LABEL if fact in homes.codes):
        cost += _OTHER_LABEL[fact] * (homes.codes[fact][others] != homes.codes[fact][one])
    cost[gross > GREATEST_GROSS_ADJUSTMENT] = _BARRED
    # Another sale of the same home may have had the panels without saying so.
    street = address_key(sales.addresses[sales.used[one]])
    for at in np.flatnonzero(homes.numbers[Fact.AREA][others] == homes.numbers[Fact.AREA][one]):
        other = address_key(sales.addresses[sales.used[others[at]]])
        if other == street and (street or miles[at] == 0):
            cost[at] = _BARRED
    return np.asarray(cost.round(_PLACES))


def _pair(sales: Sales, model: Model, one: int, other: int) -> MatchedPair:
    solar, comparable = _described(sales, one), _described(sales, other)
    net = comparable.price - comparable.concessions
    logs = {element: float(part[one] - part[other]) for element, part in model.parts.items()}
    # The model's effects multiply. Sharing out their product makes lines that add up.
    whole = sum(logs.values())
    dollars_a_log = net * (math.expm1(whole) / whole if whole else 1)
    adjustments = {e.value: round(logs[e] * dollars_a_log, -1) + 0.0 for e in Element}
    adjusted = net + sum(adjustments.values())
    found, miles = sales.findings[sales.used[one]], math.dist(*sales.homes.miles[[one, other]])
    return MatchedPair(
        solar=solar,
        comparable=comparable,
        size_kw=found.size_kw,
        words=found.words,
        miles_apart=None if math.isnan(miles) else round(miles, 2),
        adjustments=adjustments,
        adjusted_price=round(adjusted, 2),
        premium=round(solar.price - solar.concessions - adjusted, 2),
    )


def _described(sales: Sales, at: int) -> ComparedSale:
    row, numbers = sales.used[at], sales.homes.numbers

    def known(fact: Fact) -> float | None:
        value = float(numbers[fact][at]) if fact in numbers else math.nan
        return None if math.isnan(value) else round(value, 2)

    return ComparedSale(
        listing=sales.names[row],
        address=sales.addresses[row],
        date=from_serial(sales.day[row]).isoformat() if known(Fact.DATE) else None,
        price=float(sales.price[row]),
        concessions=round(float(sales.concessions[row]), 2),
        living_area=float(numbers[Fact.AREA][at]),
        lot_area=known(Fact.LOT),
        age_years=known(Fact.AGE),
        bedrooms=known(Fact.BEDROOMS),
        baths=known(Fact.BATHS),
    )

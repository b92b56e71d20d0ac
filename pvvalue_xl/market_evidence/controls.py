"""The price model's terms. They follow from the columns that an export has, never from prices."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from scipy.spatial.distance import cdist

from pvvalue_xl.core import arrays
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.market_evidence.listings.headings import Fact
from pvvalue_xl.market_evidence.listings.homes import KINDS, PLACES, RATINGS, Homes
from pvvalue_xl.market_evidence.words import Words

BENDS = (0.05, 0.2, 0.4, 0.6, 0.8, 0.95)  # the quantiles at which a curve may turn
MOST_LABELS = 150  # of one column: the commonest
MOST_RATING_LABELS = 25
# The map is a sum of bumps, broad and fine. At most this many of each, for sales to a bump.
BUMPS = ((25, 20), (250, 5))
FARTHEST_DEVIATIONS = 6
_TERMS_IN_A_PARAGRAPH = 50  # a few terms more or less say nothing of a home
LENGTH = "(length)"  # the name of the column that counts a remark's terms


class Element(StrEnum):
    """The lines of an adjustment grid."""

    DATE = "date"
    LOCATION = "location"
    LOT = "lot"
    SIZE = "size"
    AGE = "age"
    ROOMS = "rooms"
    QUALITY = "quality"
    CONDITION = "condition"
    OTHER = "other"


ELEMENTS = {
    **{Fact.DATE: Element.DATE, Fact.LOT: Element.LOT, Fact.AREA: Element.SIZE},
    **{Fact.AGE: Element.AGE, Fact.BEDROOMS: Element.ROOMS, Fact.BATHS: Element.ROOMS},
    **dict.fromkeys((*RATINGS, *KINDS, Fact.LAND_LEASE, Fact.FEES), Element.OTHER),
    **{Fact.QUALITY: Element.QUALITY, Fact.CONDITION: Element.CONDITION},
    **dict.fromkeys(PLACES, Element.LOCATION),
}


@dataclass(frozen=True)
class Term:
    """Columns whose effects on the log of price are about ``spread`` in size.

    A flexible term's spread is only a first guess, which the sales then correct.
    """

    element: Element
    columns: Floats
    spread: float
    is_flexible: bool = True
    names: tuple[str, ...] = ()  # of the columns that come from the remarks


def terms(homes: Homes, words: Words, without_solar: Mask) -> list[Term]:
    found = [term for fact, own in homes.numbers.items() for term in _curve(fact, own)]
    for fact, codes in homes.codes.items():
        most = MOST_LABELS if fact in PLACES else MOST_RATING_LABELS
        found.append(Term(ELEMENTS[fact], _indicators(codes, most), 0.1))
    found += [*_map(homes.miles), *of_remarks(words, without_solar, np.ones(len(homes), bool))]
    return [term for term in found if term.columns.size]


def of_remarks(words: Words, fitted: Mask, rows: Mask) -> Iterator[Term]:
    """The columns of these rows, for a model that is fitted to those others."""
    said, uses = words.commonest(fitted, rows)
    if said:
        yield Term(Element.OTHER, uses, 0.01, names=tuple(said))
        # Agents write more of a better home, and a longer remark is likelier to name any extra.
        length = np.log1p(uses.sum(axis=1, keepdims=True) / _TERMS_IN_A_PARAGRAPH)
        yield Term(Element.OTHER, length, 0.04, is_flexible=False, names=(LENGTH,))


def scaled(fact: Fact, values: Floats) -> Floats:
    """In standard deviations, on the scale on which the fact acts on price. A blank is 0."""
    if fact in (Fact.AREA, Fact.LOT):
        values = np.log(values)
    elif fact is Fact.AGE:
        values = np.sqrt(values)
    elif fact is Fact.FEES:
        values = np.log1p(values)
    deviations = (values - np.nanmedian(values)) / (np.nanstd(values) or 1)
    return np.asarray(np.nan_to_num(deviations).clip(-FARTHEST_DEVIATIONS, FARTHEST_DEVIATIONS))


def neighbourhoods(homes: Homes) -> Ints:
    """Sales that may share something which the model cannot see have the same number."""
    own = np.arange(len(homes))
    mapped = np.isfinite(homes.miles[:, 0])
    if Fact.SUBDIVISION in homes.codes:
        codes = homes.codes[Fact.SUBDIVISION]
        own = np.where(codes > 0, -codes, own)
    elif mapped.any():
        squares = np.floor(homes.miles[mapped] * 2)  # of half a mile
        own[mapped] = -1 - np.unique(squares, axis=0, return_inverse=True)[1].ravel()
    return np.unique(own, return_inverse=True)[1]


def _curve(fact: Fact, values: Floats) -> Iterator[Term]:
    element, known, x = ELEMENTS[fact], np.isfinite(values), scaled(fact, values)
    if not known.all():
        yield Term(element, (~known)[:, None].astype(float), 0.2, is_flexible=False)
    levels = np.unique(x[known])
    if len(levels) > 1:
        yield Term(element, x[:, None], 0.3, is_flexible=False)
    if len(levels) > 2:
        few = len(levels) <= 2 * len(BENDS)
        knots = levels[1:-1] if few else np.unique(np.quantile(x[known], BENDS))
        yield Term(element, np.abs(x[:, None] - knots) / 2, 0.03)
    if fact is Fact.AGE:
        # New homes sell for more, and in some states all of them have solar.
        yield Term(element, (values <= 1)[:, None].astype(float), 0.1, is_flexible=False)


def _indicators(codes: Ints, most: int) -> Floats:
    counts = arrays.totals(codes)
    commonest = np.argsort(-counts, kind="stable")[:most]
    commonest = commonest[(counts[commonest] > 1) & (counts[commonest] < len(codes))]
    return np.asarray(codes[:, None] == commonest, dtype=float)


def _map(miles: Floats) -> Iterator[Term]:
    known = np.isfinite(miles[:, 0])
    points = np.unique(miles[known], axis=0)
    if len(points) < 10:
        return
    if not known.all():
        yield Term(Element.LOCATION, (~known)[:, None].astype(float), 0.2, is_flexible=False)
    for most, sales_each in BUMPS:
        centres = _centres(points, min(most, max(4, len(points) // sales_each)))
        # A bump reaches to its neighbours, so the map is finer where the sales are closer.
        widths = np.sort(cdist(centres, centres), axis=1)[:, 1:3].mean(axis=1)
        bumps = cdist(np.nan_to_num(miles), centres, "sqeuclidean")
        bumps *= -1 / widths**2
        np.exp(np.maximum(bumps, -30, out=bumps), out=bumps)
        bumps[~known] = 0
        yield Term(Element.LOCATION, bumps, 0.07)


def _centres(points: Floats, count: int) -> Floats:
    """The middles of equal groups, made by halving the map along its longer side."""
    if count == 1:
        return np.asarray(points.mean(axis=0, keepdims=True))
    order = np.argsort(points[:, np.argmax(points.std(axis=0))], kind="stable")
    half = count // 2
    cut = len(points) * half // count
    return np.vstack(
        [_centres(points[order[:cut]], half), _centres(points[order[cut:]], count - half)]
    )

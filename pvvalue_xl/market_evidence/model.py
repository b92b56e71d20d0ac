"""What each home would have sold for without solar.

The log of price is regressed on the controls, in the sales without solar alone. So no solar
sale's price can shape the model, and there is no model to choose for the answer that it gives.

Flexible terms are ridge-penalised, by as much as the data call for (the variance update of
Schall, Biometrika 78, 1991). Odd prices lose weight by Huber's rule, and then Tukey's bisquare.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, special

from pvvalue_xl.core import arrays
from pvvalue_xl.core.arrays import Floats, Mask, blocks
from pvvalue_xl.market_evidence.controls import LENGTH, Element, Term

# The usual constants, in standard deviations. Each is 95% efficient on normal errors.
HUBER, BISQUARE = 1.345, 4.685
HUBER_PASSES, BISQUARE_PASSES, SPREAD_UPDATES = 3, 2, 2
# Most words say little of price, and one penalty for all would shrink the few that say much, such
# as "remodeled". A word that stands out by this many standard deviations gets the wider spread.
TELLING_DEVIATIONS, TELLING_SPREAD = 3.5, 0.1
# The penalty that predicts best leaves part of the words' effects to be counted as solar. Easing it
# by this factor keeps placebos nearer to zero, and widens the interval a little.
WORDS_EASED = 4
LEAST_SCATTER = 0.002  # so that prices which fit exactly do not divide by zero


@dataclass(frozen=True)
class Model:
    """In logs of dollars, with an entry for every sale, solar or not."""

    expected: Floats
    parts: dict[Element, Floats]  # each element's part of ``expected``
    scatter: float  # a robust standard deviation of prices about it
    noise: float  # the variance with which one sale informs a robust mean
    design: Floats
    covariance: Floats  # of the coefficients
    variances: Floats | None = None  # of the expected prices, where they are known already

    def uncertainty(self, rows: Mask) -> Floats:
        """The variance of each of these sales' expected prices."""
        if self.variances is not None:
            return self.variances[rows]
        own = self.design[rows]
        return np.asarray(((own @ self.covariance) * own).sum(axis=1))

    def uncertainty_of_mean(self, rows: Mask, shares: Floats) -> float:
        mean = shares @ self.design[rows]
        return float(mean @ self.covariance @ mean)


@dataclass(frozen=True)
class Fit:
    """A model with its equations, from which others follow without fitting again."""

    model: Model
    middle: float  # the log of price is measured from here
    y: Floats
    precision: Floats  # of each sale, which is 0 for one with solar
    gram: Floats
    prior: Floats  # the variance of each coefficient, before the sales are seen
    centres: Floats  # what was taken from each of the design's columns
    names: dict[int, str]  # of those that come from the remarks

    @property
    def expected_by_others(self) -> Floats:
        """What each sale's log price would be expected to be, had the model not seen it."""
        own = self.middle + self.y
        return np.asarray(own - (own - self.model.expected) * self._widening)

    def without(self, sales: Mask, remarks: Iterable[Term]) -> Model:
        """Of these sales alone, by a model that is blind to them. Weights and penalties stay.

        ``remarks`` has their columns for the remarks, and any that it lacks leaves the model.
        """
        design = self.model.design[sales]
        if 2 * len(design) < np.count_nonzero(self.precision):  # whichever is less work
            gram = self.gram - _gram(design, self.precision[sales])
        else:
            gram = _gram(self.model.design, self.precision * ~sales)
        gram[np.diag_indices_from(gram)] += 1 / self.prior
        said = {
            name: column
            for term in remarks
            for name, column in zip(term.names, term.columns.T, strict=True)
        }
        for at, name in self.names.items():
            if name in said:
                design[:, at] = said[name] - self.centres[at]
            else:
                gram[at, at] += 1e15  # a penalty that holds it at zero
        covariance = _covariance(gram)
        moments = self.model.design.T @ (self.precision * ~sales * self.y)
        expected = self.middle + design @ (covariance @ moments)
        # These only weigh the sales, so it is near enough to leave out each sale by itself.
        variances = (self._variances * self._widening)[sales]
        scatter, noise = self.model.scatter, self.model.noise
        return Model(expected, {}, scatter, noise, design, covariance, variances)

    @cached_property
    def _variances(self) -> Floats:
        root = _root(self.gram + np.diag(1 / self.prior))
        scaled = linalg.blas.dtrmm(1, root, self.model.design.T, lower=True)
        return np.asarray(np.einsum("ij,ij->j", scaled, scaled))

    @property
    def _widening(self) -> Floats:
        """The factor by which a sale's residual and variance grow if the model is blind to it."""
        return np.asarray(1 / (1 - self.precision * self._variances))


def bisquare(deviations: Floats) -> tuple[Floats, Floats]:
    """Each deviation's weight, and the slope of its influence."""
    u = np.minimum((deviations / BISQUARE) ** 2, 1)
    return (1 - u) ** 2, (1 - u) * (1 - 5 * u)


def fit(terms: list[Term], log_price: Floats, without_solar: Mask) -> Fit:
    design = np.hstack([np.ones((len(log_price), 1)), *(term.columns for term in terms)])
    centres = np.append(0, design[:, 1:].mean(axis=0))
    design -= centres
    widths = [term.columns.shape[1] for term in terms]
    places = [slice(end - w, end) for w, end in zip(widths, 1 + np.cumsum(widths), strict=True)]
    prior = arrays.repeated([100.0, *(term.spread**2 for term in terms)], [1, *widths])
    middle, count = float(np.median(log_price[without_solar])), int(without_solar.sum())
    y = log_price - middle

    names = {
        at: name
        for term, own in zip(terms, places, strict=True)
        for at, name in enumerate(term.names, own.start)
    }
    is_word = np.isin(np.arange(len(prior)), [at for at in names if names[at] != LENGTH])
    is_telling = np.zeros(len(prior), dtype=bool)

    residuals, fitted_share, unweighted = y, 0.0, _gram(design, without_solar.astype(float))
    for number in range(HUBER_PASSES + BISQUARE_PASSES):
        scatter, deviations = _standardised(residuals[without_solar], fitted_share)
        weights, noise = _weights(deviations, is_huber=number < HUBER_PASSES)
        full = 1 / (weights.mean() * noise * scatter**2)  # the precision of a sale of weight 1
        precision, lost = np.zeros((2, len(y)))
        precision[without_solar], lost[without_solar] = full * weights, np.maximum(1 - weights, 0)
        # By Huber's rule most sales lose no weight, so it is quicker to take off what is lost.
        gram = full * (unweighted - _gram(design, lost))
        moments = design.T @ (precision * y)
        for _ in range(SPREAD_UPDATES):
            coefficients, variances = _solved(gram + np.diag(1 / prior), moments)
            freedom = 1 - variances / prior
            if number:  # the first pass has no sound measure of the scatter
                is_telling |= is_word & (coefficients**2 > TELLING_DEVIATIONS**2 * prior * freedom)
            for term, own in zip(terms, places, strict=True):
                if term.is_flexible:
                    # The first guess counts as one observation, so no term is ever ruled out.
                    shared = ~is_telling[own]
                    squares = coefficients[own] ** 2 @ shared + term.spread**2
                    prior[own] = squares / (freedom[own] @ shared + 1)
            prior[is_telling] = np.maximum(prior[is_telling], TELLING_SPREAD**2)
        residuals, fitted_share = y - design @ coefficients, min(freedom.sum() / count, 0.9)

    scatter, deviations = _standardised(residuals[without_solar], fitted_share)
    prior[is_word & ~is_telling] *= WORDS_EASED
    covariance = _covariance(gram + np.diag(1 / prior))
    coefficients = covariance @ moments
    parts = {element: np.zeros(len(y)) for element in Element}
    for term, own in zip(terms, places, strict=True):
        parts[term.element] += design[:, own] @ coefficients[own]
    noise = _weights(deviations, is_huber=False)[1] * scatter**2
    model = Model(middle + design @ coefficients, parts, scatter, noise, design, covariance)
    return Fit(model, middle, y, precision, gram, prior, centres, names)


def _standardised(residuals: Floats, fitted_share: float) -> tuple[float, Floats]:
    """A model lies closer to the sales that it was fitted to than to others, so undo that."""
    widened = residuals / np.sqrt(1 - fitted_share)
    # The median absolute deviation, scaled to match a normal standard deviation. scipy.stats has
    # it, but would add most of a second to the start of every study.
    deviation = np.median(abs(widened - np.median(widened))) / special.ndtri(0.75)
    scatter = max(float(deviation), LEAST_SCATTER)
    return scatter, widened / scatter


def _weights(deviations: Floats, *, is_huber: bool) -> tuple[Floats, float]:
    """Also the variance of the robust mean that they give, for one sale of unit scatter."""
    if is_huber:
        weights = HUBER / np.maximum(np.abs(deviations), HUBER)
        slopes = (weights == 1).astype(float)
    else:
        weights, slopes = bisquare(deviations)
    variance = np.mean((weights * deviations) ** 2) / max(slopes.mean(), 0.1) ** 2
    return weights + 1e-9, max(float(variance), 0.5)


def _gram(design: Floats, precision: Floats) -> Floats:
    gram, counted = np.zeros((design.shape[1],) * 2), np.flatnonzero(precision)
    for block in blocks(len(counted)):
        weighted = design[counted[block]]
        weighted *= np.sqrt(precision[counted[block], None])
        gram += weighted.T @ weighted
    return gram


def _solved(gram: Floats, moments: Floats) -> tuple[Floats, Floats]:
    """The coefficients and their variances, which take less work than the whole covariance."""
    root = _root(gram)
    return root.T @ (root @ moments), np.einsum("ij,ij->j", root, root)


def _root(gram: Floats) -> Floats:
    """The lower triangle whose transpose, times itself, is the covariance."""
    return np.asarray(linalg.lapack.dtrtri(_cholesky(gram), lower=True, overwrite_c=True)[0])


def _covariance(gram: Floats) -> Floats:
    lower, _ = linalg.lapack.dpotri(_cholesky(gram), lower=True, overwrite_c=True)
    whole = lower + lower.T
    np.fill_diagonal(whole, lower.diagonal())
    return np.asarray(whole)


def _cholesky(gram: Floats) -> Floats:
    # It is symmetric, and its transpose is already in the order that LAPACK wants.
    return np.asarray(linalg.cholesky(gram.T, lower=True, check_finite=False))

"""The premium: how far the owned-solar sales closed above what the price model expected."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from pvvalue_xl.core import arrays
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.market_evidence.model import Model, bisquare
from pvvalue_xl.market_evidence.verdict import Interval

CONFIDENCE = 0.90
POWER = 0.80
FEWEST_SIZES = 10
# A few solar sales say little of their own scatter, so the market's counts as this many more.
BORROWED_SALES = 5
_PASSES = 30


@dataclass(frozen=True)
class Estimate:
    share: Interval  # of the price without solar
    typical_price: float  # of a solar home, without its solar
    typical_w: float | None  # None if too few listings give a size
    error: float  # the standard error, in logs
    centre: float  # in logs

    @property
    def dollars(self) -> Interval:
        return self.share.times(self.typical_price)


def premium(
    model: Model, log_price: Floats, is_solar: Mask, size_kw: Floats, neighbourhoods: Ints
) -> Estimate:
    """A weighted, robust mean of the solar sales' excess over their expected prices, in logs.

    Buyers may pay a flat sum for solar, or a share of the price. With weights of the root of the
    expected price, the same dollar figure is right for the middling solar home in either case.
    """
    excess, expected = (log_price - model.expected)[is_solar], np.exp(model.expected[is_solar])
    # A home unlike any without solar has an uncertain expected price, and counts for less.
    widening = 1 + model.uncertainty(is_solar) / model.noise
    scatter, standing = model.scatter * np.sqrt(widening), np.sqrt(expected) / widening
    centre = float(np.quantile(excess, 0.5, method="lower"))  # so that some sale has weight
    for _ in range(_PASSES):
        weights, slopes = bisquare((excess - centre) / scatter)
        weights += 1e-9
        centre = float(np.average(excess, weights=standing * weights))

    shares = standing * (weights > 1e-6) + 1e-12
    shares /= shares.sum()
    # The model's own error is added below, so it is taken out of each sale's here.
    pulls = (
        shares * weights * (excess - centre) / np.sqrt(widening) / max(float(shares @ slopes), 0.1)
    )
    count = 1 / float(shares @ shares)
    together = arrays.totals(neighbourhoods[is_solar], pulls)
    own = max(float(pulls @ pulls), float(together @ together)) * count / max(count - 1, 1)
    variance = (count * own + BORROWED_SALES * model.noise / count) / (count + BORROWED_SALES)
    error = math.sqrt(variance + model.uncertainty_of_mean(is_solar, shares))
    reach = error * float(special.stdtrit(count - 1 + BORROWED_SALES, (1 + CONFIDENCE) / 2))

    kw = size_kw[is_solar]
    sized, a_dollar = np.isfinite(kw), shares / expected
    has_sizes = sized.sum() >= FEWEST_SIZES
    return Estimate(
        Interval(*map(math.expm1, (centre, centre - reach, centre + reach))),
        typical_price=float(1 / a_dollar.sum()),
        typical_w=1000 * float(np.average(kw[sized], weights=a_dollar[sized]))
        if has_sizes
        else None,
        error=error,
        centre=centre,
    )


def sales_to_show(share: float, error: float, sales: int) -> int:
    """How many solar sales would show a premium of this share four times in five.

    ``error`` is the standard error that ``sales`` of them give.
    """
    reach = float(special.ndtri((1 + CONFIDENCE) / 2) + special.ndtri(POWER))
    return math.ceil(sales * (reach * error / math.log1p(share)) ** 2)

"""From the sales that can be compared to the estimate and the pairs."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.market_evidence import controls, estimate, matching, model, placebos, verdict, words
from pvvalue_xl.market_evidence.estimate import Estimate
from pvvalue_xl.market_evidence.indication import PRICE_REACH, USUAL_W, Evidence
from pvvalue_xl.market_evidence.listings import cells
from pvvalue_xl.market_evidence.listings.headings import Fact
from pvvalue_xl.market_evidence.listings.sales import LeftOut, Sales
from pvvalue_xl.market_evidence.matching import MatchedPair
from pvvalue_xl.market_evidence.model import BISQUARE, Fit, Model
from pvvalue_xl.market_evidence.placebos import Placebo
from pvvalue_xl.market_evidence.verdict import (
    FEWEST_OTHERS,
    FEWEST_SOLAR,
    USUAL_SYSTEM_W,
    Interval,
    Reason,
)
from pvvalue_xl.market_evidence.words import Words

# With no home value, the subject's ZIP code stands for its price if it has this many sales, and
# their middle price is further than this factor from that of the solar homes.
FEWEST_IN_ZIP, ZIP_PRICE_REACH = 10, 1.25


class PriceRange(NamedTuple):
    middle: float
    source: str

    @property
    def ends(self) -> tuple[float, float]:
        return self.middle / PRICE_REACH, self.middle * PRICE_REACH


@dataclass(frozen=True)
class Analysis:
    sales: Sales
    price_range: PriceRange | None = None  # to which the sales have been narrowed

    def fitted_to(self, home_value: float | None, zip_code: str) -> "Analysis":
        """A new analysis, of the homes that were expected to fetch about the subject's price.

        Expected prices choose them: by their own prices, a premium would move homes in and out.
        """
        if self._fit is None:
            return self
        wanted = (
            PriceRange(home_value, "the subject's home value")
            if home_value
            else self._of_zip(zip_code)
        )
        if wanted is None:
            return self
        expected, (least, most) = np.exp(self._fit.expected_by_others), wanted.ends
        is_near = (expected >= least) & (expected <= most)
        return Analysis(self.sales.only(is_near, LeftOut.OTHER_PRICE), wanted)

    @cached_property
    def is_solar(self) -> Mask:
        return self.sales.is_solar

    @property
    def solar_sales(self) -> int:
        return int(self.is_solar.sum())

    @property
    def other_sales(self) -> int:
        return len(self.is_solar) - self.solar_sales

    @property
    def model(self) -> Model | None:
        return self._fit.model if self._fit else None

    @property
    def terms_of_remarks(self) -> int:
        """How many words and phrases are controls."""
        return len({*self._fit.names.values()} - {controls.LENGTH}) if self._fit else 0

    @cached_property
    def estimate(self) -> Estimate | None:
        if self.model is None or self.solar_sales < FEWEST_SOLAR:
            return None
        size_kw, near = self.sales.size_kw, self._neighbourhoods
        return estimate.premium(self.model, self._log_price, self.is_solar, size_kw, near)

    @property
    def typical_w(self) -> float:
        return (self.estimate.typical_w if self.estimate else None) or USUAL_SYSTEM_W

    @property
    def per_watt(self) -> Interval | None:
        return self.estimate.dollars.times(1 / self.typical_w) if self.estimate else None

    @cached_property
    def cost_year(self) -> int:
        days = self.sales.homes.numbers.get(Fact.DATE)
        return verdict.cost_year(None if days is None else float(np.median(days)))

    @property
    def cost_new(self) -> float:
        """Of the typical system, in the year of the middle sale."""
        return verdict.cost_new(self.typical_w, self.cost_year)

    @cached_property
    def not_supported_because(self) -> list[Reason]:
        return verdict.against(self.estimate.dollars if self.estimate else None, self.cost_new)

    @property
    def supported(self) -> bool:
        return not self.not_supported_because

    @cached_property
    def placebos(self) -> list[Placebo]:
        if self._fit is None:
            return []
        near = self._neighbourhoods
        return list(placebos.tried(self._fit, self._words, self._log_price, self.is_solar, near))

    @cached_property
    def excess(self) -> Floats:
        """The log of each price over the price expected without solar."""
        return self._log_price - (self.model.expected if self.model else self._log_price)

    @cached_property
    def is_outlier(self) -> Mask:
        centre = self.is_solar * (self.estimate.centre if self.estimate else 0)
        return np.abs(self.excess - centre) > BISQUARE * (self.model.scatter if self.model else 1)

    @cached_property
    def most_alike(self) -> list[MatchedPair]:
        return matching.best_pairs(self.sales, self.model, ~self.is_outlier) if self.model else []

    @property
    def pairs(self) -> list[MatchedPair]:
        """All of the most alike, or none."""
        return self.most_alike if matching.can_inform(self.most_alike, self.cost_new) else []

    @cached_property
    def sizes_w(self) -> Floats:
        """Of the owned systems whose size is stated, or follows from a count of panels."""
        size_kw = self.sales.size_kw[self.is_solar]
        return 1000 * size_kw[np.isfinite(size_kw)]

    @property
    def counted_sizes(self) -> int:
        """How many of those are from a count."""
        return sum(bool(self.sales.findings[row].counted) for row in self.sales.used[self.is_solar])

    @property
    def days(self) -> tuple[float, float] | None:
        """The first and last closing dates."""
        days = self.sales.homes.numbers.get(Fact.DATE)
        return None if days is None else (float(days.min()), float(days.max()))

    @cached_property
    def evidence(self) -> Evidence | None:
        """The estimate as an appraisal takes it, whether or not it is supported."""
        if self.estimate is None:
            return None
        typical_w, codes = self.estimate.typical_w, set(self._zip_codes)
        return Evidence(
            premiums=self.estimate.dollars,
            typical_w=typical_w,
            sizes_w=(self.sizes_w.min().item(), self.sizes_w.max().item())
            if typical_w
            else USUAL_W,
            last_day=self.days[1] if self.days else None,
            zip_codes=sorted({code for code in codes if len(code) == 5 and code.isdigit()})[:2000],
            price=self.price_range.middle if self.price_range else self.estimate.typical_price,
        )

    def _of_zip(self, zip_code: str) -> PriceRange | None:
        prices = self.sales.net_price[[code == zip_code for code in self._zip_codes]]
        if not zip_code or len(prices) < FEWEST_IN_ZIP or self.estimate is None:
            return None
        middle = float(np.median(prices))
        if abs(math.log(middle / self.estimate.typical_price)) <= math.log(ZIP_PRICE_REACH):
            return None
        return PriceRange(
            middle, f"the middle price in ZIP code {zip_code}, as no home value was given"
        )

    @cached_property
    def _zip_codes(self) -> list[str]:
        column = self.sales.file[Fact.ZIP]
        typed = [column[row] for row in self.sales.used]
        codes = {cell: cells.zip_code(cell) for cell in set(typed)}
        return [codes[cell] for cell in typed]

    @cached_property
    def _words(self) -> Words:
        return words.read(self.sales.remarks)

    @cached_property
    def _fit(self) -> Fit | None:
        if self.other_sales < FEWEST_OTHERS:
            return None
        terms = controls.terms(self.sales.homes, self._words, ~self.is_solar)
        return model.fit(terms, self._log_price, ~self.is_solar)

    @cached_property
    def _neighbourhoods(self) -> Ints:
        return controls.neighbourhoods(self.sales.homes)

    @cached_property
    def _log_price(self) -> Floats:
        return np.log(self.sales.net_price)

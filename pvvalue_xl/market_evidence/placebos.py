"""What the same method finds for cheap extras, in the sales without solar.

None costs more than a few thousand dollars. A large premium for one shows that homes whose
listings boast of extras are better in ways that the export does not record, as solar homes are.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.market_evidence import controls, estimate
from pvvalue_xl.market_evidence.model import Fit
from pvvalue_xl.market_evidence.verdict import FEWEST_OTHERS, FEWEST_SOLAR
from pvvalue_xl.market_evidence.words import Words


class Extra(NamedTuple):
    terms: tuple[str, ...]  # a listing that uses one of these has it
    own_words: str  # no term with one of these may control for it


# The list is fixed, so that no one can choose the placebos for what they show.
EXTRAS = {
    "tankless water heater": Extra(("tankless",), "tankless heater heaters"),
    "fire pit": Extra(("fire pit", "fire pits", "firepit"), "fire pit pits firepit"),
    "car charger": Extra(
        ("ev", "car charger", "car charging", "vehicle charger", "vehicle charging"),
        "ev charger chargers charging vehicle",
    ),
    "ceiling fans": Extra(("ceiling fan", "ceiling fans"), "fan fans"),
    "water softener": Extra(("softener", "soft water"), "softener soft"),
    "smart thermostat": Extra(
        ("smart thermostat", "nest thermostat", "programmable thermostat", "ecobee"),
        "thermostat smart nest programmable ecobee",
    ),
    "epoxy floor": Extra(("epoxy",), "epoxy"),
    "fruit trees": Extra(("fruit tree", "fruit trees"), "fruit tree trees"),
}


@dataclass(frozen=True)
class Placebo:
    """Dollars, for the typical home that has the feature, with the ends of a 90% interval."""

    feature: str
    sales: int
    premium: float
    premium_low: float
    premium_high: float


def tried(
    fit: Fit, words: Words, log_price: Floats, is_solar: Mask, neighbourhoods: Ints
) -> Iterator[Placebo]:
    """Those that enough listings name, by the same least counts as for solar."""
    for feature, extra in EXTRAS.items():
        has_it = words.saying(extra.terms) & ~is_solar
        sales, others = int(has_it.sum()), ~(is_solar | has_it)
        if sales < FEWEST_SOLAR or others.sum() < FEWEST_OTHERS:
            continue
        other_words = words.without(set(extra.own_words.split()))
        model = fit.without(has_it, controls.of_remarks(other_words, others, has_it))
        every, no_sizes = np.ones(sales, dtype=bool), np.full(sales, np.nan)
        found = estimate.premium(model, log_price[has_it], every, no_sizes, neighbourhoods[has_it])
        yield Placebo(feature, sales, *(round(each, 2) for each in found.dollars))

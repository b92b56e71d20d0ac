"""Invented homes all over the country, the same in every run."""

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.reference import shipped


def mixed_homes(count: int) -> dict[str, NDArray[np.number]]:
    random, reference = np.random.default_rng(0), shipped()
    places = reference.places
    rows = np.arange(len(places.zip))
    priced = reference.states.find(places.state, np.zeros_like(rows)) > 0
    return {
        "zip": random.choice(places.zip[places.has_sun(rows) & priced], count),
        "size_w": random.integers(2000, 20_000, count),
        "age_years": random.uniform(0, 24, count).round(1),
        "tilt": random.uniform(5, 45, count).round(1),
        "azimuth": random.integers(80, 281, count),
    }

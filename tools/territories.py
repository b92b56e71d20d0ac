"""Ranking each ZIP code's utilities, by iterative proportional fitting.

A utility's share of a ZIP code is in proportion to the evidence for the pairing, times one weight
for the utility. The weights are fitted so that each utility's people add up to its homes.
A map of the territories then corrects the shares, and may overrule the largest.
"""

import csv
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints
from pvvalue_xl.reference.utilities import MOST_PER_PLACE
from tools.candidates import LISTED, read_candidates
from tools.form_861 import Filer, Form861
from tools.territory_map import TerritoryMap, corrected, likeliest
from tools.zip_codes import ZipCode

ROUNDS = 300
# Homes turn into people only roughly: the census is of 2010, and households differ in size. An
# exact fit would override all other evidence to close a small gap, so each weight is raised to
# this power in every round. A count that is 10% out then moves a weight about sixfold.
FIRMNESS = 0.95
# A pairing with weak evidence is left out where its share is less than this.
LEAST_DOUBTFUL_SHARE = 0.03


def rank(
    source: Path, form: Form861, zip_codes: Sequence[ZipCode]
) -> list[list[tuple[Filer, float]]]:
    """For each ZIP code, its utilities and their shares, the largest first."""
    candidates = read_candidates(source, form, zip_codes)
    with (source / "local" / "zip_population.csv").open(newline="", encoding="utf-8") as file:
        people_in = {row["zip"]: float(row["people"]) for row in csv.DictReader(file)}
    people = np.array([people_in.get(zip_code.code, 0) for zip_code in zip_codes])

    filers = list(form.filers.values())
    column_of = {filer: column for column, filer in enumerate(filers)}
    evidence = np.zeros((len(zip_codes), max(map(len, candidates))))
    columns = np.zeros(evidence.shape, np.int64)
    for place, weights in enumerate(candidates):
        for slot, filer in enumerate(sorted(weights, key=column_of.__getitem__)):
            evidence[place, slot], columns[place, slot] = weights[filer], column_of[filer]

    people_of_state: Counter[str] = Counter()
    for zip_code, count in zip(zip_codes, people, strict=True):
        people_of_state[zip_code.state] += count
    served = _people_served(form, people_of_state)
    shares = fit(evidence, columns, people, served)
    fitted = [
        {filers[columns[place, slot]]: float(shares[place, slot]) for slot in range(len(weights))}
        for place, weights in enumerate(candidates)
    ]
    served_by, picks = dict(zip(filers, served, strict=True)), list(map(likeliest, fitted))
    territories = TerritoryMap(source, form, zip_codes, people, served_by, picks)

    def ranked(place: int, weights: dict[Filer, float]) -> list[tuple[Filer, float]]:
        verdicts = territories.verdicts(place, weights)
        pairs = sorted(corrected(fitted[place], verdicts).items(), key=lambda pair: -pair[1])
        # The map moves a utility down the list but never off it, so its name can still be entered.
        kept = [
            (filer, share)
            for filer, share in pairs
            if weights[filer] >= LISTED or max(share, fitted[place][filer]) >= LEAST_DOUBTFUL_SHARE
        ]
        return kept[:MOST_PER_PLACE]

    return [ranked(place, weights) for place, weights in enumerate(candidates)]


def fit(evidence: Floats, columns: Ints, people: Floats, wanted_people: Floats) -> Floats:
    """The shares [place, slot], where `columns` says which utility is in each slot."""
    places, slots = np.nonzero(evidence)
    utilities, strength = columns[places, slots], evidence[places, slots]
    weights = np.ones(len(wanted_people))
    for _ in range(ROUNDS):
        pull = strength * weights[utilities]
        share = pull / np.bincount(places, pull)[places]
        served = np.bincount(utilities, share * people[places], len(weights))
        # One person more on each side keeps the ratio finite for a utility that has none.
        weights = (weights * (wanted_people + 1) / (served + 1)) ** FIRMNESS
    shares = np.zeros(evidence.shape)
    shares[places, slots] = share
    return shares


def _people_served(form: Form861, people_of_state: Counter[str]) -> Floats:
    """Each utility's part of its state's people. Small ones share their reported total equally."""
    filers = form.filers.values()
    small = Counter(filer.state for filer in filers if filer.homes is None)

    def homes(filer: Filer) -> float:
        if filer.homes is None:
            return max(0, form.unreported_homes.get(filer.state, 0)) / small[filer.state]
        return 0 if filer.is_retailer else filer.homes

    homes_of_state: dict[str, float] = defaultdict(float)
    for filer in filers:
        homes_of_state[filer.state] += homes(filer)
    return np.array(
        [homes(f) * people_of_state[f.state] / max(1, homes_of_state[f.state]) for f in filers]
    )

"""Which utilities may serve each ZIP code, and how strong the evidence is for each."""

import csv
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from pvvalue_xl.reference import utility_names as names
from tools.form_861 import TEXAS_WIRES_HOMES, Filer, Form861, county_key
from tools.zip_codes import ZipCode

# A pairing's weight before the fit. EPA's "predominant" mark is not used: in 98% of the ZIP codes
# with two utilities, it is on whichever comes first in the alphabet.
LISTED = 1.0  # EPA lists it in the ZIP code
ADDED = 0.2  # EPA does not list it there, but there is a particular reason to expect it
IN_THE_COUNTY = 0.01  # EPA does not list it there, and EIA lists it in the county
# What that weight is multiplied by, where there is reason for doubt.
OUTSIDE_ITS_COUNTIES = 0.03
OUTSIDE_ITS_TOWN = 0.03

# Utilities that EPA lists and that have since been merged or renamed, with the EIA id of today.
SUCCESSORS = {
    ("AK", "Alaska Power Co"): 219,
    ("AK", "Anchorage Municipal Light & Power"): 3522,
    ("FL", "Gulf Power Co"): 6452,
    ("LA", "Entergy Gulf States - LA LLC"): 11241,
    ("LA", "Entergy Gulf States Louisiana LLC"): 11241,
    ("MA", "NSTAR Co"): 54913,
    ("MA", "Western Massachusetts Electric Company"): 54913,
    ("ME", "BHE Holdings Inc"): 1179,
    ("ME", "Emera Maine"): 1179,
    ("MI", "City of Detroit - (MI)"): 5109,
    ("MI", "Wisconsin Electric Power Co"): 60631,
    ("MI", "Wisconsin Public Service Corp"): 60631,
    ("MO", "Kansas City Power & Light Co"): 10000,
    ("NH", "Granite State Electric Co"): 26510,
    ("NH", "Liberty Utilities"): 26510,
    ("NY", "Pennsylvania Electric Co"): 66101,
    ("OH", "Columbus Southern Power Co"): 14006,
    ("PA", "Metropolitan Edison Co"): 66101,
    ("PA", "Pennsylvania Electric Co"): 66101,
    ("PA", "Pennsylvania Power Co"): 66101,
    ("PA", "West Penn Power Co"): 66101,
    ("PA", "West Penn Power Company"): 66101,
    ("SD", "NorthWestern Corp"): 13809,
    ("TX", "CenterPoint Energy Houston Electric LLC"): 8901,
    ("TX", "Sharyland Utilities LP"): 44372,
}


def read_candidates(
    source: Path, form: Form861, zip_codes: Sequence[ZipCode]
) -> list[dict[Filer, float]]:
    """For each ZIP code, the weight of each utility of its state that may serve it."""
    wired: dict[str, dict[int, Filer]] = defaultdict(dict)
    for filer in form.filers.values():
        if not filer.is_retailer:
            wired[filer.state][filer.eia_id] = filer
    listed = _listed_by_epa(source, wired, zip_codes)

    in_town: dict[tuple[str, str], set[Filer]] = defaultdict(set)
    for zip_code in zip_codes:
        in_town[zip_code.state, zip_code.town].update(listed[zip_code.code])

    def weights(zip_code: ZipCode) -> dict[Filer, float]:
        county, in_state = county_key(zip_code.county), wired[zip_code.state].values()
        in_county = [filer for filer in in_state if county in filer.counties]
        # EPA often gives a retailer or a neighbour in place of a Texas wires company.
        added = [filer for filer in in_county if filer.eia_id in TEXAS_WIRES_HOMES]
        added += [filer for filer in in_county if is_towns_own(filer, zip_code)]
        if not listed[zip_code.code]:
            only_one = list(in_state) if len(in_state) == 1 else []
            added += in_town[zip_code.state, zip_code.town] or only_one
        # EPA gives all of San Francisco to the city's utility, which has few homes. The fit can
        # put that right only if the county's other utilities are candidates too.
        found = dict.fromkeys(in_county, IN_THE_COUNTY) | dict.fromkeys(added, ADDED)
        found |= dict.fromkeys(listed[zip_code.code], LISTED)
        return {filer: weight * _doubt(filer, zip_code) for filer, weight in found.items()}

    return [weights(zip_code) for zip_code in zip_codes]


def is_towns_own(filer: Filer, zip_code: ZipCode) -> bool:
    return _town_of(filer) == _town_key(zip_code.town)


def _listed_by_epa(
    source: Path, wired: dict[str, dict[int, Filer]], zip_codes: Sequence[ZipCode]
) -> dict[str, set[Filer]]:
    @cache
    def identify(state: str, eia_id: int, name: str) -> Filer | None:
        """Some of EPA's ids are obsolete or are not EIA's, and then the name decides."""
        name = name.partition(" [")[0]  # the parent company follows in brackets
        if filer := wired[state].get(SUCCESSORS.get((state, name), eia_id)):
            return filer
        for reduce in (names.words, names.words_that_matter):
            wanted = set(reduce(name)) - {state.lower()}
            alike = [filer for filer in wired[state].values() if set(reduce(filer.name)) == wanted]
            if len(alike) == 1:
                return alike[0]
        return None

    state_of = {zip_code.code: zip_code.state for zip_code in zip_codes}
    listed: dict[str, set[Filer]] = defaultdict(set)
    path = source / "local" / "epa_power_profiler_zip.csv"
    with path.open(newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            state = state_of.get(row["zip"], "")
            if filer := identify(state, int(row["eiaid"] or 0), row["UtilName"]):
                listed[row["zip"]].add(filer)
    return listed


def _doubt(filer: Filer, zip_code: ZipCode) -> float:
    doubt = 1.0
    if zip_code.county and county_key(zip_code.county) not in filer.counties:
        doubt *= OUTSIDE_ITS_COUNTIES
    if _town_of(filer) not in (None, *map(_town_key, (zip_code.town, *zip_code.other_towns))):
        doubt *= OUTSIDE_ITS_TOWN
    return doubt


@cache
def _town_of(filer: Filer) -> str | None:
    """The key of the town, for a utility that is listed as the town itself."""
    town = re.match(r"(?:City|Town|Village|Borough) of (.*)", filer.name)
    return _town_key(town[1]) if town else None


@cache
def _town_key(town: str) -> str:
    """EIA has "City of Lenoir" for Lenoir City, and "City of Burbank Water and Power"."""
    return "".join(word for word in names.words_that_matter(town) if word not in ("gas", "water"))

"""Correcting the fitted shares by HIFLD's map, which says whose territories hold a ZIP's centre.

The map is surer of where a utility is not than of where it is, since territories overlap, and some
are drawn round a whole county or state. It also lacks some utilities, and parts of others.
"""

import csv
from collections import defaultdict
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from pathlib import Path

import numpy as np

from pvvalue_xl.core.arrays import Floats
from tools.candidates import ADDED, is_towns_own
from tools.form_861 import Filer, Form861, county_key
from tools.zip_codes import ZipCode, on_globe

# A territory whose ZIP codes have less than this part of the people that it serves is drawn only
# in part, as Snohomish's and Tacoma's are.
LEAST_DRAWN = 2 / 3
# One is drawn loosely, as federal and tribal ones are, if the ZIP codes that it could be given
# have over this many times its people: it cannot be serving most of their homes.
MOST_CLAIMED = 2
# A territory this far from the whole of a county that EIA lists it in is missing a part, as
# Florida Power & Light's is missing what was Gulf Power.
MISSING_PART_KM = 50
# One that holds no ZIP code's centre within this distance is plainly absent.
NEARBY_KM = 30


class Verdict(Enum):
    """What the map says of one utility at one ZIP code."""

    HOLDS = auto()
    LOOSE = auto()  # a loosely drawn territory holds the centre, and another source agrees
    SILENT = auto()  # the territory is not drawn here, or is loose and has nothing else for it
    NEARBY = auto()  # it does not hold the centre, and may well serve a part of the ZIP code
    ABSENT = auto()


# What a fitted share is multiplied by.
DOUBT = {Verdict.NEARBY: 0.25, Verdict.ABSENT: 0.03}
# Where the sources disagree, the second's share over the first's. A third holds the first to 75%,
# so that the ZIP code is never sure.
DISPUTED = 1 / 3
# A utility that the map is silent on can take an overruled one's place if the fit gave it this.
LEAST_RIVAL_SHARE = 0.03


class TerritoryMap:
    def __init__(
        self,
        source: Path,
        form: Form861,
        zip_codes: Sequence[ZipCode],
        people: Floats,
        people_served: Mapping[Filer, float],
        picks: Sequence[Filer | None],
    ) -> None:
        """`people` and `picks`, the fit's likeliest utilities, are by ZIP code."""
        self._zip_codes = zip_codes
        self._points = on_globe(*np.array([(z.lat_deg, z.lon_deg) for z in zip_codes]).T)
        self._holders = _read_holders(source, form, zip_codes)

        self._town_holders: dict[tuple[str, str], set[Filer]] = defaultdict(set)
        in_county: dict[tuple[str, str], list[int]] = defaultdict(list)
        held: dict[Filer, list[int]] = defaultdict(list)
        claimed: dict[Filer, float] = defaultdict(float)
        for place, (zip_code, holders) in enumerate(zip(zip_codes, self._holders, strict=True)):
            self._town_holders[zip_code.state, zip_code.town] |= holders
            if zip_code.county:
                in_county[zip_code.state, county_key(zip_code.county)].append(place)
            for filer in holders:
                held[filer].append(place)
                if picks[place] is filer or picks[place] not in holders:
                    claimed[filer] += people[place]

        self._loose = {f for f in held if claimed[f] >= MOST_CLAIMED * people_served[f]}
        self._centres = {
            filer: self._points[places]
            for filer, places in held.items()
            if people[places].sum() >= LEAST_DRAWN * people_served[filer]
        }
        self._undrawn = {
            (filer, place)
            for filer in self._centres
            for county in filer.counties
            if (places := in_county[filer.state, county])
            and self._km_to(filer, places) > MISSING_PART_KM
            for place in places
        }

    def verdicts(self, place: int, evidence: Mapping[Filer, float]) -> dict[Filer, Verdict]:
        """Of each candidate, given the weights of the other evidence for them."""
        zip_code = self._zip_codes[place]
        # The map's file leaves out post office boxes, new ZIP codes and those in its gaps.
        holders = self._holders[place] or self._town_holders[zip_code.state, zip_code.town]
        borne_out = {filer for filer in holders if evidence.get(filer, 0) >= ADDED}

        def verdict(filer: Filer) -> Verdict:
            if filer in holders and filer not in self._loose:
                return Verdict.HOLDS
            if filer in holders:
                return Verdict.LOOSE if filer in borne_out else Verdict.SILENT
            if not holders or filer not in self._centres or (filer, place) in self._undrawn:
                return Verdict.SILENT
            # A city's territory is often drawn short of the suburbs that it serves.
            if is_towns_own(filer, zip_code) and not borne_out:
                return Verdict.SILENT
            return Verdict.NEARBY if self._km_to(filer, [place]) <= NEARBY_KM else Verdict.ABSENT

        return {filer: verdict(filer) for filer in evidence}

    def _km_to(self, filer: Filer, places: list[int]) -> float:
        """From the nearest of the places to the nearest centre that its territory holds."""
        apart = self._points[places, np.newaxis] - self._centres[filer]
        return float(np.sqrt((apart**2).sum(axis=2).min()))


def corrected(fitted: dict[Filer, float], verdicts: dict[Filer, Verdict]) -> dict[Filer, float]:
    """One ZIP code's shares, in the light of the map."""
    shares = {filer: share * DOUBT.get(verdicts[filer], 1) for filer, share in fitted.items()}
    pick = likeliest(fitted)
    if pick and verdicts[pick] in DOUBT:
        rivals = {
            filer: fitted[filer]
            for filer, verdict in verdicts.items()
            if verdict in (Verdict.HOLDS, Verdict.LOOSE)
            or (verdict is Verdict.SILENT and fitted[filer] >= LEAST_RIVAL_SHARE)
        }
        if not (rival := likeliest(rivals)):
            return fitted  # the map offers nobody in its place
        if Verdict.HOLDS in verdicts.values():
            is_plain = (verdicts[pick], verdicts[rival]) == (Verdict.ABSENT, Verdict.HOLDS)
            shares[pick] = shares[rival] * (DOUBT[Verdict.ABSENT] if is_plain else DISPUTED)
            # The others that the map is against were behind the pick, and stay behind it.
            for filer in fitted.keys() - rivals.keys() - {pick}:
                shares[filer] = min(shares[filer], shares[pick] * fitted[filer] / fitted[pick])
        else:
            shares[pick] = fitted[pick] * DOUBT[Verdict.NEARBY]
            behind, ahead = sorted((pick, rival), key=shares.__getitem__)
            shares[behind] = max(shares[behind], shares[ahead] * DISPUTED)
    total = sum(shares.values())
    return {filer: share / total for filer, share in shares.items()}


def likeliest(shares: dict[Filer, float]) -> Filer | None:
    return max(shares, key=shares.__getitem__, default=None)


def _read_holders(source: Path, form: Form861, zip_codes: Sequence[ZipCode]) -> list[set[Filer]]:
    ids: dict[str, list[int]] = defaultdict(list)
    with (source / "local" / "zip_territories.csv").open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            ids[row["zip"]].append(int(row["eia_id"]))
    return [
        {filer for eia_id in ids[z.code] if (filer := form.filers.get((z.state, eia_id)))}
        for z in zip_codes
    ]

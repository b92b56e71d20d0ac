"""Every ZIP code, in the row order of the places table, with its town, county and coordinates."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from statistics import median

import numpy as np
import zipcodes

from pvvalue_xl.core.arrays import Floats

EARTH_RADIUS_KM = 6371.0
# Military and diplomatic post offices are abroad, though a few are listed under New Jersey.
OVERSEAS_POST = {"apo", "dpo", "fpo"}


@dataclass(frozen=True)
class ZipCode:
    code: str
    town: str
    state: str
    county: str
    lat_deg: float  # 0 where unknown
    lon_deg: float
    other_towns: tuple[str, ...] = ()  # other names that people write for it
    has_streets: bool = False  # as against post office boxes, or a single organisation


# From the closest kin to the most distant. The state serves for Washington's mail programmes.
KINSHIPS: tuple[Callable[[ZipCode], str], ...] = (
    lambda zip_code: zip_code.town,
    lambda zip_code: zip_code.county,
    lambda zip_code: zip_code.code[:3],
    lambda zip_code: zip_code.state,
)


@cache
def read_zip_codes() -> tuple[ZipCode, ...]:
    """Row 0 is "nowhere"."""
    listed = [
        ZipCode(
            entry["zip_code"],
            entry["city"],
            entry["state"],
            entry["county"],
            float(entry["lat"] or 0),
            float(entry["long"] or 0),
            (*entry["acceptable_cities"], *entry["unacceptable_cities"]),
            entry["zip_code_type"] == "STANDARD" and entry["active"],
        )
        for entry in sorted(zipcodes.list_all(), key=lambda entry: entry["zip_code"])
    ]
    return (ZipCode("00000", "", "", "", 0, 0), *with_coordinates(listed))


def with_coordinates(zip_codes: list[ZipCode]) -> list[ZipCode]:
    """One that has none takes the median of its closest kin's, within its state."""
    located: dict[str, list[ZipCode]] = defaultdict(list)
    for zip_code in zip_codes:
        if zip_code.lat_deg:
            located[zip_code.state].append(zip_code)

    def placed(lost: ZipCode) -> ZipCode:
        for kinship in KINSHIPS:
            kin = [z for z in located[lost.state] if kinship(z) == kinship(lost) != ""]
            if kin:
                lat_deg, lon_deg = median(z.lat_deg for z in kin), median(z.lon_deg for z in kin)
                return replace(lost, lat_deg=lat_deg, lon_deg=lon_deg)
        return lost

    return [z if z.lat_deg or z.town.lower() in OVERSEAS_POST else placed(z) for z in zip_codes]


def on_globe(lat_deg: Floats, lon_deg: Floats) -> Floats:
    """Points in space [km]. Over 250 km, the chord is within 0.01% of the arc."""
    lat, lon = np.radians(lat_deg), np.radians(lon_deg)
    unit = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return np.asarray(EARTH_RADIUS_KM * np.stack(unit, axis=1))

"""When in the year and the day a system makes its energy, and when a home uses it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core import sunpath
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.orientation import ARRAY_TYPES
from pvvalue_xl.reference.places import Places

NO_DAYLIGHT_SAVING = ("AZ", "HI", "PR")
DAYLIGHT_SAVING_MONTHS = slice(2, 10)  # March to October, each for most of its days

LOAD_SHAPES = ("summer", "winter")
LOAD_SOURCE = "a generic shape of our own, and not measured"
# Relative use in each month, and then in each hour of a day of cooling, heating or neither.
_MONTHS = {
    "summer": (74, 62, 62, 62, 80, 108, 128, 128, 106, 76, 62, 72),
    "winter": (128, 110, 98, 76, 66, 64, 70, 70, 64, 74, 96, 124),
}
_DAYS = {
    "c": "34 30 27 25 24 25 28 30 31 34 38 43 48 53 57 61 64 66 64 60 57 53 47 40",
    "h": "36 34 34 34 36 41 50 54 49 44 41 39 37 36 35 37 42 51 56 56 54 51 46 40",
    "n": "30 27 26 26 26 30 39 44 41 39 38 38 38 38 39 42 47 54 58 60 59 54 45 36",
}
_KIND_OF_DAY = {"summer": "hhnncccccnnh", "winter": "hhhnnnnnnnhh"}


@dataclass(frozen=True)
class Shapes:
    latitude_deg: Floats  # by station
    noon_hour: Floats
    weights: NDArray[np.uint8]  # [station, array type, direct or diffuse, month, hour]
    unit_kwh: Floats  # [station, array type]

    def at_station(
        self, station: int, array_type: int, tilt_deg: float, azimuth_deg: float
    ) -> Floats:
        """[kWh per kW] as ``[month, hour]``, in standard time."""
        where = self.latitude_deg[station], self.noon_hour[station]
        exposed = sunpath.exposure(*where, ARRAY_TYPES[array_type], tilt_deg, azimuth_deg)
        summed = (exposed * self.weights[station, array_type]).sum(axis=0)
        return np.asarray(summed * self.unit_kwh[station, array_type])

    def shares(
        self, places: Places, place: int, array_type: int, tilt_deg: float, azimuth_deg: float
    ) -> Floats:
        """Of the year's output at a ZIP code."""
        each = [
            self.at_station(s, array_type, tilt_deg, azimuth_deg) for s in places.stations[place]
        ]
        blend = np.tensordot(places.weights[place].astype(float), each, axes=1)
        return np.asarray(blend / blend.sum())


def on_daylight_saving(table: Floats) -> Floats:
    """From standard time to the clock that tariffs and meters keep."""
    shifted = table.copy()
    shifted[DAYLIGHT_SAVING_MONTHS] = np.roll(table[DAYLIGHT_SAVING_MONTHS], 1, axis=1)
    return shifted


def load_shares(shape: str) -> Floats:
    """Of the year's use, as ``[month, hour]``."""
    days = np.array([_DAYS[kind].split() for kind in _KIND_OF_DAY[shape]], float)
    months = np.divide(_MONTHS[shape], sum(_MONTHS[shape]))
    return np.asarray(days / days.sum(axis=1, keepdims=True) * months[:, None])

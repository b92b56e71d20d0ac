"""Typical-year station weather, cleaned and in the shape that the PVWatts engine takes."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.untyped import Untyped

Weather = dict[str, Untyped]  # as PySAM takes it: figures of the place, and hourly lists

DAYS_IN_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MONTH_OF_HOUR = np.repeat(np.arange(12), DAYS_IN_MONTH * 24)
HOUR_OF_DAY = np.arange(8760) % 24

# Beyond any hourly mean on record at a US station: such a reading is a sensor fault.
PLAUSIBLE_TEMP_C = (-62.0, 52.0)
PLAUSIBLE_WIND_MS = (0.0, 40.0)


@dataclass(frozen=True)
class Station:
    row: int
    station_id: str
    name: str
    state: str
    tz_hours: float
    lat_deg: float
    lon_deg: float
    elevation_m: float


def read_stations(source: Path) -> list[Station]:
    with (source / "tmy_stations.csv").open(newline="", encoding="utf-8") as file:
        return [
            Station(
                row,
                cells["station_id"],
                cells["name"],
                cells["state"],
                *(float(cells[key]) for key in ("tz", "lat", "lon", "elev_m")),
            )
            for row, cells in enumerate(csv.DictReader(file))
        ]


def read_weather(source: Path, station: Station) -> Weather:
    """One station's year, as the engine's ``solar_resource_data``."""
    raw = {key: table[station.row].astype(float) for key, table in _hourly(source).items()}
    hours = true_hours(station, raw["ghi"], raw["dni"], raw["dhi"])
    day = np.concatenate([np.repeat(np.arange(1, days + 1), 24) for days in DAYS_IN_MONTH])
    series = {
        "year": np.full(8760, 2001),
        "month": MONTH_OF_HOUR + 1,
        "day": day,
        "hour": HOUR_OF_DAY,
        "minute": np.full(8760, 30),
        "gh": raw["ghi"][hours],
        "dn": raw["dni"][hours],
        "df": raw["dhi"][hours],
        "tdry": mend(raw["temp_c_x10"] / 10, *PLAUSIBLE_TEMP_C)[hours],
        "wspd": mend(raw["wind_ms_x10"] / 10, *PLAUSIBLE_WIND_MS)[hours],
    }
    return {
        "lat": station.lat_deg,
        "lon": station.lon_deg,
        "tz": station.tz_hours,
        "elev": station.elevation_m,
        **{key: values.tolist() for key, values in series.items()},
    }


def mend(values: NDArray[np.float64], least: float, most: float) -> NDArray[np.float64]:
    """Replace impossible readings by interpolating between their neighbours."""
    good = (values >= least) & (values <= most)
    hours = np.arange(len(values))
    return np.asarray(np.interp(hours, hours[good], values[good]))


def true_hours(
    station: Station, ghi: NDArray[np.float64], dni: NDArray[np.float64], dhi: NDArray[np.float64]
) -> NDArray[np.int64]:
    """For each hour of local standard time, the row of the file that holds it.

    A few stations (Honolulu, Fairbanks) recorded some months on another time zone's clock, which
    would move sunshine between east- and west-facing roofs. Global irradiance must equal beam
    times cos(zenith) plus diffuse, so a month is shifted where that halves the mismatch.
    """
    hours = np.arange(8760)
    cos_zenith = _cos_zenith(station)
    shifts = np.array([0, -1, 1, -2, 2])
    mismatch = np.array(
        [
            np.bincount(MONTH_OF_HOUR, abs(dni[rows] * cos_zenith + dhi[rows] - ghi[rows]))
            for rows in (hours + shifts[:, None]) % 8760
        ]
    )
    best = np.where(mismatch.min(axis=0) < mismatch[0] / 2, shifts[mismatch.argmin(axis=0)], 0)
    return np.asarray((hours + best[MONTH_OF_HOUR]) % 8760)


def _cos_zenith(station: Station) -> NDArray[np.float64]:
    from pvlib import solarposition

    day = np.arange(8760) // 24 + 1
    solar_hour = (
        HOUR_OF_DAY
        + 0.5
        + station.lon_deg / 15
        - station.tz_hours
        + solarposition.equation_of_time_spencer71(day) / 60
    )
    zenith = solarposition.solar_zenith_analytical(
        np.radians(station.lat_deg),
        np.radians(15 * (solar_hour - 12)),
        solarposition.declination_spencer71(day),
    )
    return np.asarray(np.maximum(0, np.cos(zenith)))


@cache
def _hourly(source: Path) -> dict[str, NDArray[np.int16]]:
    with np.load(source / "tmy_hourly.npz") as tables:
        return {key: tables[key] for key in tables.files if key != "station_id"}

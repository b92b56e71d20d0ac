"""Measure the month-by-hour tables against hourly runs of NREL's own models.

python -m tools.check_bills SOURCE_DIR
"""

import argparse
import csv
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PySAM import Belpe

from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.orientation import ARRAY_TYPES
from pvvalue_xl.reference import shipped_shapes
from tools import engine
from tools.weather import HOUR_OF_DAY, MONTH_OF_HOUR, Station, Weather, read_stations, read_weather

CLIMATES = ("PHOENIX SKY", "MIAMI INTL", "SEATTLE SEATTLE", "BOSTON LOGAN", "DENVER INTL")
AZIMUTHS_DEG = (180, 90, 270)
TILT_DEG = 25


def by_month_and_hour(hourly: Floats) -> Floats:
    return np.asarray(np.bincount(MONTH_OF_HOUR * 24 + HOUR_OF_DAY, hourly).reshape(12, 24), float)


def climates(source: Path) -> Iterator[tuple[Station, Weather]]:
    stations = read_stations(source)
    for name in CLIMATES:
        station = next(each for each in stations if each.name.upper().startswith(name))
        yield station, read_weather(source, station)


def runs(source: Path, array_type: str = "fixed") -> Iterator[tuple[Floats, Floats]]:
    """The engine's hourly output and our table, for each climate and direction."""
    for station, weather in climates(source):
        for azimuth in AZIMUTHS_DEG:
            aim = ARRAY_TYPES.index(array_type), TILT_DEG, azimuth
            hourly = engine.hourly_kwh_per_kw(weather, array_type, TILT_DEG, azimuth)
            yield hourly, shipped_shapes().at_station(station.row, *aim)


def simulated_load(weather: Weather) -> Floats:
    """The default home of NREL's building load estimator, on this weather [kWh an hour]."""
    columns = {"year": "Year", "month": "Month", "day": "Day", "hour": "Hour", "minute": "Minute"}
    columns |= {"gh": "GHI", "dn": "DNI", "df": "DHI", "tdry": "Tdry", "wspd": "Wspd"}
    place = ["Latitude", "Longitude", "Time Zone", "Elevation"]
    rows = [place, [weather[key] for key in ("lat", "lon", "tz", "elev")], columns.values()]
    with TemporaryDirectory() as folder:
        path = Path(folder, "weather.csv")
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([*rows, *zip(*(weather[k] for k in columns), strict=True)])
        model = Belpe.default("PVWattsResidential")
        model.LoadProfileEstimator.assign({"en_belpe": 1, "solar_resource_file": str(path)})
        model.execute(0)
    return np.array(model.LoadProfileEstimator.load)


def share_errors(hourly: Floats, ours: Floats) -> tuple[float, float]:
    """The worst month's error, and the share of all energy that is put in a wrong hour."""
    difference = ours / ours.sum() - by_month_and_hour(hourly) / hourly.sum()
    return float(abs(difference.sum(axis=1)).max()), float(abs(difference).sum() / 2)


def used_on_site(hourly: Floats, load: Floats, share_of_load: float) -> tuple[float, float]:
    """The share of output that the home uses itself: hour by hour, and on averaged tables."""
    made = hourly * share_of_load * load.sum() / hourly.sum()
    averaged = np.minimum(by_month_and_hour(load), by_month_and_hour(made))
    return np.minimum(load, made).sum() / made.sum(), averaged.sum() / made.sum()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    source = parser.parse_args().source
    for array_type in ARRAY_TYPES:
        month, hours = np.max([share_errors(*run) for run in runs(source, array_type)], axis=0)
        print(
            f"{array_type}: worst month off by {month * 100:.2f} points; {hours:.1%} in a wrong "
            f"hour"
        )
    # The default home's monthly use is that of a hot climate, which the first two are.
    loads = [simulated_load(weather) for _, weather in islice(climates(source), 2)]
    made = (hourly for hourly, _ in runs(source))
    fixed = list(zip(made, np.repeat(loads, len(AZIMUTHS_DEG), axis=0), strict=False))
    for share in (0.25, 0.5, 1):
        hourly, averaged = np.array([used_on_site(*each, share) for each in fixed]).T * 100
        over = averaged - hourly
        print(
            f"Output {share:.0%} of load: used on site {hourly.mean():.1f}% hourly; averaging adds "
            f"{over.mean():.1f} points ({over.min():.1f} to {over.max():.1f})"
        )


if __name__ == "__main__":
    main()

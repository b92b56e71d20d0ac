"""Measure the shipped yields against the PVWatts service's results, and against the engine.

python -m tools.check_solar SOURCE_DIR SERVICE_RESULTS.csv
"""

import argparse
import csv
from dataclasses import replace
from pathlib import Path

import numpy as np

from pvvalue_xl import appraise
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.orientation import ARRAY_TYPES
from pvvalue_xl.reference import shipped
from pvvalue_xl.reference.places import WEIGHT_UNIT
from tools import engine
from tools.weather import Station, read_stations, read_weather

STATIONS_SAMPLED = 40
ORIENTATIONS_SAMPLED = 10


def service_errors(results: list[dict[str, str]]) -> Floats:
    """Ours over the service's, less one."""
    names = ("zip", "size_w", "tilt", "azimuth", "derate")
    ours = appraise(on_error="raise", **{name: [row[name] for row in results] for name in names})
    return np.asarray(ours.annual_kwh_used / [float(row["pvwatts_kwh"]) for row in results] - 1)


def engine_errors(
    source: Path, station: Station, array_type: str, tilts_deg: Floats, azimuths_deg: Floats
) -> Floats:
    """The table's yield at one station alone, over the engine's on its weather, less one."""
    at_station = replace(
        shipped().places,
        stations=np.full((1, 3), station.row, np.int16),
        weights=np.array([[WEIGHT_UNIT, 0, 0]], np.int16),
    )
    rows = np.zeros(len(tilts_deg), np.int64)
    kinds = rows + ARRAY_TYPES.index(array_type)
    ours = shipped().sun.annual_yield(at_station, rows, kinds, tilts_deg, azimuths_deg)
    weather = read_weather(source, station)
    theirs = [
        engine.hourly_kwh_per_kw(weather, array_type, float(tilt), float(azimuth)).sum()
        for tilt, azimuth in zip(tilts_deg, azimuths_deg, strict=True)
    ]
    return np.asarray(ours / theirs - 1)


def _report(what: str, errors: Floats) -> None:
    print(
        f"{what}: {errors.size} cases, mean {abs(errors).mean():.2%}, "
        f"worst {abs(errors).max():.2%}, bias {errors.mean():+.2%}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("service_results", type=Path)
    arguments = parser.parse_args()
    with arguments.service_results.open(encoding="utf-8") as file:
        _report("Service", service_errors(list(csv.DictReader(file))))
    random, stations = np.random.default_rng(0), read_stations(arguments.source)
    sample = [stations[row] for row in random.choice(len(stations), STATIONS_SAMPLED, False)]
    trials = [*((kind, 0, 50) for kind in ARRAY_TYPES), ("fixed", 50, 90), ("1-axis", 50, 90)]
    for array_type, least, most in trials:
        errors = [
            engine_errors(
                arguments.source,
                station,
                array_type,
                random.uniform(least, most, ORIENTATIONS_SAMPLED),
                random.uniform(0, 360, ORIENTATIONS_SAMPLED),
            )
            for station in sample
        ]
        _report(f"Engine, {array_type}, tilt {least} to {most}", np.array(errors))


if __name__ == "__main__":
    main()

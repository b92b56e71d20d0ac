"""Run PVWatts v8 at every station and orientation; keep month-by-hour energy for the builders.

    python -m tools.run_engine SOURCE_DIR ENGINE_DIR

About 90 minutes on two cores. Each station and array type is a file of its own, so an interrupted
run resumes. A file holds ``kwh_per_kw[tilt, azimuth, month, hour]``, each month's total.
"""

import argparse
import sys
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core.orientation import AZIMUTHS_DEG, TILTS_DEG
from tools import engine
from tools.weather import HOUR_OF_DAY, MONTH_OF_HOUR, Station, Weather, read_stations, read_weather


def output_path(folder: Path, station: Station, array_type: str) -> Path:
    return folder / f"{station.station_id}-{array_type}.npz"


def month_by_hour(weather: Weather, array_type: str) -> NDArray[np.float32]:
    runs: dict[tuple[float, float], NDArray[np.number]] = {}
    lit, by_day = _daylight(weather)
    slot = (MONTH_OF_HOUR * 24 + HOUR_OF_DAY)[lit]
    table = np.empty((len(TILTS_DEG), len(AZIMUTHS_DEG), 12, 24), np.float32)
    for i, j in np.ndindex(table.shape[:2]):
        key = _distinct_orientation(array_type, TILTS_DEG.item(i), AZIMUTHS_DEG.item(j))
        if key not in runs:
            hourly = engine.hourly_kwh_per_kw(by_day, array_type, *key)
            runs[key] = np.bincount(slot, hourly, 12 * 24).reshape(12, 24)
        table[i, j] = runs[key]
    return table


def _daylight(weather: Weather) -> tuple[NDArray[np.bool_], Weather]:
    """The engine gives the same output in a third less time without the night.

    The hour before each lit one stays, since cell temperature carries over from it.
    """
    lit = np.sum([weather[beam] for beam in ("gh", "dn", "df")], axis=0) > 0
    lit |= np.roll(lit, -1)
    return lit, {k: np.array(v)[lit].tolist() if np.ndim(v) else v for k, v in weather.items()}


def _distinct_orientation(
    array_type: str, tilt_deg: float, azimuth_deg: float
) -> tuple[float, float]:
    """The same pair for orientations that are physically the same, to run each only once."""
    if array_type == "2-axis" or (array_type == "fixed" and tilt_deg == 0):
        return 0.0, 180.0
    return float(tilt_deg), float(azimuth_deg % 180 if tilt_deg == 0 else azimuth_deg)


def run_station(source: Path, folder: Path, job: tuple[Station, str]) -> None:
    station, array_type = job
    kwh_per_kw = month_by_hour(read_weather(source, station), array_type)
    target = output_path(folder, station, array_type)
    unfinished = target.with_suffix(".part")
    with unfinished.open("wb") as file:
        np.savez_compressed(file, kwh_per_kw=kwh_per_kw)
    unfinished.replace(target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="folder with the weather files")
    parser.add_argument("folder", type=Path, help="where results go, outside the repository")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    jobs = [
        (station, array_type)
        for array_type in ("2-axis", "fixed", "1-axis")
        for station in read_stations(arguments.source)
        if not output_path(arguments.folder, station, array_type).exists()
    ]
    with Pool() as pool:
        work = partial(run_station, arguments.source, arguments.folder)
        for done, _ in enumerate(pool.imap_unordered(work, jobs), 1):
            print(f"\r{done} of {len(jobs)}", end="", file=sys.stderr)
    print(file=sys.stderr)


if __name__ == "__main__":
    main()

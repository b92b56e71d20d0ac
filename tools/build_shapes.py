"""Fit each station's month-by-hour weights to the engine's run.

python -m tools.build_shapes SOURCE_DIR ENGINE_DIR
"""

import argparse
from itertools import product
from pathlib import Path

import numpy as np

from pvvalue_xl.core import sunpath
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.orientation import ARRAY_TYPES, AZIMUTHS_DEG, TILTS_DEG
from tools.output import DATA_FOLDER
from tools.run_engine import output_path
from tools.weather import Station, read_stations

# Roofs are seldom steep, so the fit leans to the lower tilts.
TILT_WEIGHTS = (1, 1, 1, 1, 0.3, 0.1, 0.1)
STEPS = 255


def noon_hour(station: Station) -> float:
    return round((12 + station.tz_hours - station.lon_deg / 15) % 24, 2)


def fit(station: Station, array_type: str, kwh_per_kw: Floats) -> Floats:
    """Least squares with neither weight negative, in every month and hour."""
    if array_type == "2-axis":
        return np.stack([np.zeros((12, 24)), kwh_per_kw[0, 0]])
    where = round(station.lat_deg, 1), noon_hour(station)
    grid = product(TILTS_DEG.tolist(), AZIMUTHS_DEG.tolist())
    direct, diffuse = np.stack(
        [sunpath.exposure(*where, array_type, *angles) for angles in grid], axis=1
    )
    output = kwh_per_kw.reshape(-1, 12, 24)

    def dot(one: Floats, other: Floats) -> Floats:
        return np.tensordot(np.repeat(TILT_WEIGHTS, len(AZIMUTHS_DEG)), one * other, axes=1)

    bb, bs, ss = dot(direct, direct), dot(direct, diffuse), dot(diffuse, diffuse)
    by, sy = dot(direct, output), dot(diffuse, output)
    beam = np.clip((by * ss - sy * bs) / (bb * ss - bs**2), 0, by / bb)
    sky = np.where(beam < by / bb, (sy - beam * bs) / ss, 0)
    return np.stack([beam, np.maximum(0, sky)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("engine_folder", type=Path, help="the output of tools.run_engine")
    arguments = parser.parse_args()
    stations = read_stations(arguments.source)

    def fitted(station: Station, array_type: str) -> Floats:
        with np.load(output_path(arguments.engine_folder, station, array_type)) as run:
            return fit(station, array_type, run["kwh_per_kw"].astype(float))

    weights = np.array([[fitted(station, kind) for kind in ARRAY_TYPES] for station in stations])
    unit_kwh = (weights.max(axis=(2, 3, 4)) / STEPS + 5e-5).round(4)
    np.savez_compressed(
        DATA_FOLDER / "shapes.npz",
        latitude_deg=np.round([station.lat_deg for station in stations], 1),
        noon_hour=np.array(list(map(noon_hour, stations))),
        weights=np.rint(weights / unit_kwh[..., None, None, None]).astype(np.uint8),
        unit_kwh=unit_kwh,
    )


if __name__ == "__main__":
    main()

"""Build the yield of every station, and each ZIP's blend of stations, from the engine's run.

python -m tools.build_solar SOURCE_DIR ENGINE_DIR
"""

import argparse
import unicodedata
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import zipcodes
from scipy.spatial import KDTree

from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.core.orientation import ARRAY_TYPES
from pvvalue_xl.reference.places import DEGREE_UNIT, WEIGHT_UNIT
from tools.output import DATA_FOLDER
from tools.run_engine import output_path
from tools.weather import Station, read_stations

EARTH_RADIUS_KM = 6371.0
STATION_FLOOR_KM = 10
# The remotest ZIP, Point Lay in Alaska, is 241 km from a station.
STATION_REACH_KM = 250
CELL_FLOOR_KM = 2
CELL_REACH_KM = 50


def sun_table(stations: list[Station], engine_folder: Path) -> dict[str, Any]:
    def annual(station: Station, array_type: str) -> Any:
        with np.load(output_path(engine_folder, station, array_type)) as run:
            return run["kwh_per_kw"].sum(axis=(2, 3), dtype=float)

    yields = [[annual(station, kind) for kind in ARRAY_TYPES] for station in stations]
    return {
        "built": date.today().isoformat(),
        "station_names": np.array([f"{s.name.title()}, {s.state}" for s in stations]),
        "kwh_per_kw": np.rint(yields).astype(np.int16),
    }


def places_table(stations: list[Station], engine_folder: Path, source: Path) -> dict[str, Any]:
    nowhere = {"zip_code": "0", "city": "", "state": "", "lat": "0", "long": "0"}
    zips = [nowhere, *sorted(zipcodes.list_all(), key=lambda entry: entry["zip_code"])]
    lat, lon = (np.array([float(entry[key] or 0) for entry in zips]) for key in ("lat", "long"))
    points = _on_globe(lat, lon)

    station_points = _on_globe(*np.array([(s.lat_deg, s.lon_deg) for s in stations]).T)
    km, nearest = KDTree(station_points).query(points, 3)
    # Territories without a station of their own do not borrow a neighbour's.
    covered_states = {station.state for station in stations} | {"DC"}
    covered = np.array([entry["state"] in covered_states for entry in zips]) & (lat != 0)
    shares = _inverse_square(km, STATION_FLOOR_KM, (km <= STATION_REACH_KM) & covered[:, None])

    grid = np.loadtxt(source / "nsrdb_reeds_pv_cf_grid.csv", delimiter=",", skiprows=1)
    cell_km, cells = KDTree(_on_globe(grid[:, 1], grid[:, 2])).query(points, 4)
    cell_shares = _inverse_square(cell_km, CELL_FLOOR_KM, cell_km <= CELL_REACH_KM)
    satellite_cf = (cell_shares * grid[cells, 3]).sum(axis=1)
    station_cf = np.array(
        [np.load(output_path(engine_folder, s, "fixed"))["grid_plant_cf"] for s in stations]
    )
    corrected = (satellite_cf > 0) & covered
    correction = np.where(corrected[:, None], satellite_cf[:, None] / station_cf[nearest], 1)

    has_sun = shares[:, 0] > 0
    return {
        "zip": np.array([int(entry["zip_code"]) for entry in zips], np.int32),
        "city": np.array([_ascii(entry["city"]) for entry in zips]),
        "state": np.array([entry["state"] for entry in zips], "S2"),
        "latitude": np.rint(lat * has_sun * DEGREE_UNIT).astype(np.int16),
        "longitude": np.rint(lon * has_sun * DEGREE_UNIT).astype(np.int16),
        "stations": np.where(shares > 0, nearest, nearest[:, :1] * has_sun[:, None]).astype("i2"),
        "weights": np.rint(shares * correction * WEIGHT_UNIT).astype(np.int16),
        "nearest_km": np.rint(km[:, 0] * has_sun).astype(np.int16),
        "corrected": corrected,
    }


def _on_globe(lat_deg: Floats, lon_deg: Floats) -> Floats:
    """Points in space [km]. Over 250 km, the chord is within 0.01% of the arc."""
    lat, lon = np.radians(lat_deg), np.radians(lon_deg)
    unit = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return np.asarray(EARTH_RADIUS_KM * np.stack(unit, axis=1))


def _inverse_square(km: Floats, floor_km: float, usable: Mask) -> Floats:
    """Shares that sum to one in each row, or to nothing where none is usable."""
    weights = usable / np.maximum(km, floor_km) ** 2
    total = weights.sum(axis=1, keepdims=True)
    return np.asarray(weights / np.where(total > 0, total, 1))


def _ascii(text: str) -> bytes:
    return unicodedata.normalize("NFKD", text).encode("ascii", "ignore")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("engine_folder", type=Path, help="the output of tools.run_engine")
    arguments = parser.parse_args()
    stations = read_stations(arguments.source)
    sun = sun_table(stations, arguments.engine_folder)
    places = places_table(stations, arguments.engine_folder, arguments.source)
    np.savez_compressed(DATA_FOLDER / "sun.npz", **sun)
    np.savez_compressed(DATA_FOLDER / "places.npz", **places)


if __name__ == "__main__":
    main()

"""Build each ZIP code's blend of weather stations, with its satellite correction.

    python -m tools.build_places SOURCE_DIR

It runs the engine once at each station, which takes about 15 minutes.
"""

import argparse
import unicodedata
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from pvvalue_xl.core.arrays import Floats, Mask
from pvvalue_xl.reference.places import DEGREE_UNIT, WEIGHT_UNIT
from tools import engine
from tools.output import write_arrays
from tools.weather import read_stations, read_weather
from tools.zip_codes import on_globe, read_zip_codes

STATION_FLOOR_KM = 10
# The remotest ZIP, Point Lay in Alaska, is 241 km from a station.
STATION_REACH_KM = 250
CELL_FLOOR_KM = 2
CELL_REACH_KM = 50


def places_table(source: Path) -> dict[str, NDArray[np.generic]]:
    stations, zips = read_stations(source), read_zip_codes()
    lat, lon = np.array([(z.lat_deg, z.lon_deg) for z in zips]).T
    points = on_globe(lat, lon)

    station_points = on_globe(*np.array([(s.lat_deg, s.lon_deg) for s in stations]).T)
    km, nearest = KDTree(station_points).query(points, 3)
    # Territories without a station of their own do not borrow a neighbour's.
    covered_states = {station.state for station in stations} | {"DC"}
    covered = np.array([z.state in covered_states for z in zips]) & (lat != 0)
    shares = _inverse_square(km, STATION_FLOOR_KM, (km <= STATION_REACH_KM) & covered[:, None])

    grid = np.loadtxt(source / "nsrdb_reeds_pv_cf_grid.csv", delimiter=",", skiprows=1)
    cell_km, cells = KDTree(on_globe(grid[:, 1], grid[:, 2])).query(points, 4)
    cell_shares = _inverse_square(cell_km, CELL_FLOOR_KM, cell_km <= CELL_REACH_KM)
    satellite_cf = (cell_shares * grid[cells, 3]).sum(axis=1)
    station_cf = np.array(
        [engine.grid_plant_capacity_factor(read_weather(source, s)) for s in stations]
    )
    corrected = (satellite_cf > 0) & covered
    correction = np.where(corrected[:, None], satellite_cf[:, None] / station_cf[nearest], 1)

    has_sun = shares[:, 0] > 0
    return {
        "zip": np.array([int(z.code) for z in zips], np.int32),
        "city": np.array([_ascii(z.town) for z in zips]),
        "state": np.array([z.state for z in zips], "S2"),
        "latitude": np.rint(lat * has_sun * DEGREE_UNIT).astype(np.int16),
        "longitude": np.rint(lon * has_sun * DEGREE_UNIT).astype(np.int16),
        "stations": np.where(shares > 0, nearest, nearest[:, :1] * has_sun[:, None]).astype("i2"),
        "weights": np.rint(shares * correction * WEIGHT_UNIT).astype(np.int16),
        "nearest_km": np.rint(km[:, 0] * has_sun).astype(np.int16),
        "corrected": corrected,
    }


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
    write_arrays("places.npz", places_table(parser.parse_args().source))


if __name__ == "__main__":
    main()

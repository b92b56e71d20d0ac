"""Build the yield of every station from the engine's run.

python -m tools.build_solar SOURCE_DIR ENGINE_DIR
"""

import argparse
from datetime import date
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.orientation import ARRAY_TYPES
from tools.output import write_arrays
from tools.run_engine import output_path
from tools.weather import Station, read_stations


def sun_table(stations: list[Station], engine_folder: Path) -> dict[str, ArrayLike]:
    def annual(station: Station, array_type: str) -> Floats:
        with np.load(output_path(engine_folder, station, array_type)) as run:
            return np.asarray(run["kwh_per_kw"].sum(axis=(2, 3), dtype=float))

    yields = [[annual(station, kind) for kind in ARRAY_TYPES] for station in stations]
    return {
        "built": date.today().isoformat(),
        "station_names": np.array([f"{s.name.title()}, {s.state}" for s in stations]),
        "kwh_per_kw": np.rint(yields).astype(np.int16),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    parser.add_argument("engine_folder", type=Path, help="the output of tools.run_engine")
    arguments = parser.parse_args()
    stations = read_stations(arguments.source)
    write_arrays("sun.npz", sun_table(stations, arguments.engine_folder))


if __name__ == "__main__":
    main()

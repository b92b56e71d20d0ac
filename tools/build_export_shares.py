"""Build the share of a home's solar output that is exported, by netting period and system size.

python -m tools.build_export_shares SOURCE_DIR
"""

import argparse
import csv
from pathlib import Path

import numpy as np

from pvvalue_xl.core.arrays import Floats
from tools import engine
from tools.output import write_json
from tools.weather import MONTH_OF_HOUR, read_stations, read_weather

# A year's output over a year's use.
RATIOS = (0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0)
TILT_DEG, AZIMUTH_DEG = 22, 180

# The period that each hour of the year is netted in.
PERIOD_OF_HOUR = {"instant": np.arange(8760), "month": MONTH_OF_HOUR, "year": np.zeros(8760, int)}

# Each simulated home's weather station. Fairbanks is left out, as its winter has almost no sun.
STATION_OF_HOME = {
    "apartment_Albuquerque": "723650",
    "apartment_Atlanta": "722190",
    "apartment_Baltimore": "724060",
    "apartment_Boulder": "724699",
    "apartment_Chicago": "725300",
    "apartment_Duluth": "727450",
    "apartment_Helena": "727720",
    "apartment_Houston": "722430",
    "apartment_LasVegas": "723860",
    "apartment_LosAngeles": "722950",
    "apartment_Miami": "722020",
    "apartment_Minneapolis": "726580",
    "apartment_Phoenix": "722780",
    "apartment_SanFrancisco": "724940",
    "apartment_Seattle": "727930",
    "house_LongBeach": "722970",
    "house_Boston": "725090",
    "house_StLouis": "724340",
}


def export_share(output: Floats, use: Floats, ratio: float, netting: str) -> float:
    """The share of output that is surplus in its period. Both series are shapes, in any unit."""
    surplus = output / output.sum() - use / use.sum() / ratio
    return float(np.bincount(PERIOD_OF_HOUR[netting], surplus).clip(0).sum())


def read_homes(source: Path) -> list[tuple[Floats, Floats]]:
    """Each home's hourly solar output and hourly use, both in local standard time."""
    with (source / "local" / "load_shapes_8760.csv").open(newline="", encoding="utf-8") as file:
        hours = list(csv.DictReader(file))
    stations = {station.station_id: station for station in read_stations(source)}
    return [
        (
            engine.hourly_kwh_per_kw(
                read_weather(source, stations[station_id]), "fixed", TILT_DEG, AZIMUTH_DEG
            ),
            np.array([float(hour[home]) for hour in hours]),
        )
        for home, station_id in STATION_OF_HOME.items()
    ]


def export_table(source: Path) -> dict[str, list[float]]:
    homes = read_homes(source)

    def median(netting: str, ratio: float) -> float:
        return round(float(np.median([export_share(*home, ratio, netting) for home in homes])), 3)

    shares = {netting: [median(netting, ratio) for ratio in RATIOS] for netting in PERIOD_OF_HOUR}
    return {"ratios": list(RATIOS), **shares}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    write_json("export_shares.json", export_table(parser.parse_args().source))


if __name__ == "__main__":
    main()

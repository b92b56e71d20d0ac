"""A million homes in one call, against one run of the PVWatts engine.

Ours looks the yield up in a table of that engine's results, so this is the gain from the table.
"""

import sys

import numpy as np

from benchmarks.homes import mixed_homes
from benchmarks.timing import best_seconds, report
from pvvalue_xl import appraise
from tools import engine
from tools.weather import HOUR_OF_DAY

HOMES = 1_000_000


def main() -> bool:
    homes = mixed_homes(HOMES)
    ours_s = best_seconds(lambda: appraise(on_error="raise", **homes), 3)
    sun = np.maximum(0, np.cos((HOUR_OF_DAY - 11.5) * np.pi / 12))
    hours = np.arange("2001", "2002", dtype="datetime64[h]").tolist()
    weather = {"lat": 33.4, "lon": -112.0, "tz": -7, "elev": 340, "minute": [30] * len(hours)}
    weather |= {
        part: [getattr(hour, part) for hour in hours] for part in ("year", "month", "day", "hour")
    }
    beams = {"dn": 700 * sun, "df": 100 * sun, "tdry": 15 + 10 * sun, "wspd": 2 + sun}
    weather |= {name: values.tolist() for name, values in beams.items()}
    engine_s = best_seconds(lambda: engine.hourly_kwh_per_kw(weather, "fixed", 20, 180))
    print(f"engine {engine_s * 1e3:.0f} ms a home; appraise {ours_s:.2f} s for {HOMES:,}")
    return report("Times faster per home", engine_s / (ours_s / HOMES), at_least=10_000)


if __name__ == "__main__":
    sys.exit(not main())

"""How many of the country's solar homes get each warning, with every default.

    python -m tools.check_warnings FOLDER

FOLDER has solar_homes_by_zip.csv and solar_homes_by_year.csv, which are made from EIA-861M.
"""

import csv
import sys
from collections import Counter
from datetime import date
from pathlib import Path

import numpy as np

import pvvalue_xl as pv
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.reference import shipped
from tools.cities import EFFECTIVE_DATE, SIZE_W

HOMES = 20_000
ANY, ANY_OTHER = "any warning", "any besides above_cost"


def sampled(folder: Path, count: int) -> tuple[list[str], list[float]]:
    """ZIP codes by their solar homes, and install dates by each state's additions in each year."""
    random, places = np.random.default_rng(0), shipped().places
    by_zip, by_year = (
        list(csv.DictReader((folder / f"solar_homes_by_{name}.csv").read_text().splitlines()))
        for name in ("zip", "year")
    )
    homes = np.array([float(row["solar_homes_est"]) for row in by_zip])
    codes = [by_zip[at]["zip"] for at in random.choice(len(homes), count, p=homes / homes.sum())]
    years = [int(name) for name in by_year[0] if name.isdigit()]
    added = {
        row["state"]: np.diff([0, *(float(row[str(year)] or 0) for year in years)]).clip(0) + 1e-9
        for row in by_year
    }
    everywhere = np.sum(list(added.values()), axis=0)
    days = []
    for place in places.find(np.array(codes, float)).tolist():
        weights = added.get(places.state_of(place), everywhere)
        year = random.choice(years, p=weights / weights.sum())
        days.append(to_serial(date(year, 1, 1)) + int(random.integers(365)))
    return codes, days


def shares(folder: Path, count: int = HOMES) -> dict[str, float]:
    """By code, with the commonest first."""
    codes, days = sampled(folder, count)
    homes = pv.appraise(
        zip=codes, size_w=SIZE_W, install_date=days, effective_date=EFFECTIVE_DATE, on_error="nan"
    )
    valued = [each for row, each in enumerate(homes.warnings) if row not in homes.errors]
    counts = Counter(code for each in valued for code in each)
    counts[ANY] = sum(map(bool, valued))
    counts[ANY_OTHER] = sum(bool({*each} - {"above_cost"}) for each in valued)
    return {code: homes_with / len(valued) for code, homes_with in counts.most_common()}


if __name__ == "__main__":
    for code, share in shares(Path(sys.argv[1])).items():
        print(f"{share:6.1%}  {code}")

"""Build each state's current price and growth rates.

python -m tools.build_prices SOURCE_DIR
"""

import argparse
import csv
from collections import defaultdict
from dataclasses import asdict
from pathlib import Path

import numpy as np

from pvvalue_xl.core.income import growth_rate
from pvvalue_xl.reference.prices import GROWTH_PLACES, SECTORS, SHORTEST_WINDOW_YEARS, StatePrice
from tools.output import write_json


def state_table(source: Path) -> dict[str, object]:
    history: dict[tuple[str, str], dict[int, dict[str, str]]] = defaultdict(dict)
    for name in ("eia_state_prices.csv", "eia_territory_prices.csv"):
        with (source / name).open(newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                history[row["state"], row["sector"]][int(row["year"])] = row
    states = sorted({state for state, _ in history} - {"US"})
    return {state: {s: _summary(history[state, s]) for s in SECTORS} for state in states}


def _summary(by_year: dict[int, dict[str, str]]) -> dict[str, object]:
    dollars = {year: round(float(row["cents_per_kwh"]) / 100, 6) for year, row in by_year.items()}
    last = max(dollars)
    latest = StatePrice.of(dollars, last, by_year[last].get("status", "final") != "final")
    # These are too short to escalate by. They ship so that every past year's price is implied.
    windows = np.arange(1, SHORTEST_WINDOW_YEARS)
    firsts = np.array([dollars[last - window] for window in windows.tolist()])
    recent = growth_rate(firsts, dollars[last], windows.astype(float)).round(GROWTH_PLACES)
    return asdict(latest) | {"recent_growth": recent.tolist()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    source = parser.parse_args().source
    write_json("states.json", state_table(source))


if __name__ == "__main__":
    main()

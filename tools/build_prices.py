"""Build each state's current price and growth rates, and each utility's average price.

python -m tools.build_prices SOURCE_DIR
"""

import argparse
import csv
from collections import defaultdict
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl

from pvvalue_xl.reference.prices import SECTORS, StatePrice
from tools.output import write_json

# Form EIA-861's columns. Each sector has three: revenue [$000], sales [MWh] and customers.
YEAR, NAME, SERVICE, STATE, OWNERSHIP = 0, 2, 4, 6, 7
SECTOR_COLUMNS = {"residential": 9, "commercial": 12}
# Below this, an "average" is somebody's private contract: one is 0.8 cents a kWh.
FEWEST_CUSTOMERS = 20


def state_table(source: Path) -> dict[str, Any]:
    history: dict[tuple[str, str], dict[int, dict[str, str]]] = defaultdict(dict)
    for name in ("eia_state_prices.csv", "eia_territory_prices.csv"):
        with (source / name).open(newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                history[row["state"], row["sector"]][int(row["year"])] = row
    states = sorted({state for state, _ in history} - {"US"})
    return {state: {s: _summary(history[state, s]) for s in SECTORS} for state in states}


def _summary(by_year: dict[int, dict[str, str]]) -> dict[str, Any]:
    dollars = {year: round(float(row["cents_per_kwh"]) / 100, 6) for year, row in by_year.items()}
    last = max(dollars)
    return asdict(StatePrice.of(dollars, last, by_year[last].get("status", "final") != "final"))


def utility_table(form_861: Path) -> dict[str, Any]:
    book = openpyxl.load_workbook(form_861, read_only=True)
    rows: list[Any] = [
        row for sheet in ("States", "Territories") for row in book[sheet].values if _is_utility(row)
    ]
    # A utility has one row for each grid region that it sells in.
    totals: dict[tuple[str, str], Any] = defaultdict(lambda: np.zeros((len(SECTORS), 3)))
    for row in rows:
        totals[row[STATE], " ".join(row[NAME].split())] += [
            [0 if cell == "." else cell for cell in row[SECTOR_COLUMNS[sector] :][:3]]
            for sector in SECTORS
        ]
    states: dict[str, dict[str, list[float | None]]] = defaultdict(dict)
    for state, name in sorted(totals, key=lambda key: (key[0], key[1].casefold())):
        rates = [
            round(float(revenue / sales), 4) if sales and customers >= FEWEST_CUSTOMERS else None
            for revenue, sales, customers in totals[state, name]
        ]
        if any(rates):
            states[state][name] = rates
    return {"year": rows[0][YEAR], "states": states}


def _is_utility(row: tuple[Any, ...]) -> bool:
    """Only bundled service has the whole price, energy and delivery together."""
    return bool(
        row[SERVICE] == "Bundled"
        and row[OWNERSHIP] != "Behind the Meter"
        and not row[NAME].startswith(("Adjustment", "Withheld"))
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    source = parser.parse_args().source
    write_json("states.json", state_table(source))
    write_json("utilities.json", utility_table(max(source.glob("Sales_Ult_Cust_*.xlsx"))))


if __name__ == "__main__":
    main()

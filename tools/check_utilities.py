"""Checks the shipped guess of each ZIP code's utility, and whether its doubts are well placed.

    python -m tools.check_utilities SOURCE_DIR

It prints the tables of docs/validation.md. PG&E's list is for this check alone: nothing is built
from it.
"""

import argparse
import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pvvalue_xl.reference import shipped
from pvvalue_xl.reference.utilities import Utility

CASES = Path(__file__).parent.parent / "tests" / "cases"
PGE_ID = 14328
SURE_SHARE = 0.8  # under this, an appraisal flags `utility_uncertain`


@dataclass(frozen=True)
class Outcome:
    weight: float
    is_sure: bool
    is_right: bool
    second_is_right: bool


def guess(zip_code: str) -> tuple[Utility, Utility, bool]:
    """The likeliest utility, the second, and whether the first is sure."""
    utilities = shipped().utilities
    place = shipped().places.find(np.array([float(zip_code)]))
    first, second = (utilities.rows[row] for row in utilities.ranked[:2, place[0]])
    return first, second, bool(utilities.likeliest_share(place)[0] >= SURE_SHARE)


def against_pge(source: Path) -> list[Outcome]:
    """By homes. A ZIP code is PG&E's if its customers are at least half of the housing units."""
    outcomes = []
    for row in read(source / "local" / "pge_customers_by_zip.csv"):
        customers, homes = float(row["pge_res_customers"]), float(row["housing_units"] or 0)
        # A suppressed count is given as 0, and is taken to be small.
        if homes:
            first, second, is_sure = guess(row["zip"])
            right = [(u.eia_id == PGE_ID) == (customers >= homes / 2) for u in (first, second)]
            outcomes.append(Outcome(homes, is_sure, right[0], right[1] and bool(second.name)))
    return outcomes


def against_cases(name: str) -> list[Outcome]:
    """A case gives the utility's id, or else a part of its name."""
    outcomes = []
    for case in read(CASES / name):
        *ranked, is_sure = guess(case["zip"])
        right = [
            u.eia_id == int(case["eia_id"]) if "eia_id" in case else case["part_of_name"] in u.name
            for u in ranked
        ]
        outcomes.append(Outcome(1, is_sure, right[0], right[1]))
    return outcomes


def read(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def cells(outcomes: list[Outcome]) -> list[str]:
    def part(some: list[Outcome], among: list[Outcome]) -> str:
        if all(outcome.weight == 1 for outcome in outcomes):
            return f"{len(some)} of {len(among)}"
        return f"{sum(o.weight for o in some) / max(1, sum(o.weight for o in among)):.1%}"

    groups = outcomes, [o for o in outcomes if o.is_sure], [o for o in outcomes if not o.is_sure]
    wrong = [[o for o in group if not o.is_right] for group in groups]
    mended = [outcome for outcome in wrong[0] if outcome.second_is_right]
    return [str(len(outcomes)), *map(part, wrong, groups), part(mended, wrong[0])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    source = parser.parse_args().source
    print("| Against | ZIP codes | Wrong | When sure | When not sure | The second is then right |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    checks = {"PG&E's list, by homes": against_pge(source)}
    checks |= {f"`{name}`": against_cases(name) for name in ("utilities.csv", "more_utilities.csv")}
    for title, outcomes in checks.items():
        print(f"| {' | '.join([title, *cells(outcomes)])} |")

    rows = read(source / "local" / "solar_homes_by_zip.csv")
    homes = {row["zip"]: float(row["solar_homes_est"]) for row in rows}
    doubtful = sum(count for zip_code, count in homes.items() if not guess(zip_code)[2])
    print(f"\nThe guess is not sure for {doubtful / sum(homes.values()):.1%} of solar homes.")


if __name__ == "__main__":
    main()

"""Build each utility's prices and names, and the ranking of each ZIP code's utilities.

    python -m tools.build_utilities SOURCE_DIR

The ranking is by row of the places table, so run this again whenever that gains a ZIP code.
"""

import argparse
import csv
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pvvalue_xl.reference.utilities import MOST_PER_PLACE, USUAL_AVOIDED_SHARE, Record
from tools.aliases import aliases_of
from tools.form_861 import Filer, read_form_861
from tools.output import write_arrays, write_json
from tools.territories import rank
from tools.zip_codes import read_zip_codes

# A charge from before this year is raised by the median rise, where both old and new are known.
FIRST_CURRENT_YEAR = 2019
OLD_CHARGE_RISE = 0.31
# A charge on record is a median over tariffs, and may be one that few homes pay.
LARGEST_FIXED_SHARE = 0.5


@dataclass(frozen=True)
class FixedCharge:
    usd_month: float
    as_of: str
    kwh_per_customer: float  # a year


def read_fixed_charges(source: Path) -> dict[tuple[str, int], FixedCharge]:
    with (source / "local" / "fixed_charges.csv").open(newline="", encoding="utf-8") as file:
        return {
            (row["state"], int(row["eia_id"])): FixedCharge(
                float(row["fixed_usd_month"]), row["fixed_as_of"], float(row["kwh_per_customer"])
            )
            for row in csv.DictReader(file)
            if row["fixed_usd_month"]
        }


def avoided_price(
    average: float | None, charge: FixedCharge | None
) -> tuple[float | None, float | None, str]:
    """The price that solar avoids [$/kWh], the fixed charge as used [$/month], and its date."""
    if average is None:
        return None, None, ""
    if charge is None:
        return round(average * USUAL_AVOIDED_SHARE, 4), None, ""
    # A charge with no date takes that of the rate database's copy, January 2018.
    as_of = charge.as_of or "2018"
    rise = OLD_CHARGE_RISE if int(as_of[:4]) < FIRST_CURRENT_YEAR else 0
    kwh_month = charge.kwh_per_customer / 12
    usd_month = min(charge.usd_month * (1 + rise), LARGEST_FIXED_SHARE * average * kwh_month)
    return round(average - usd_month / kwh_month, 4), round(usd_month, 2), as_of


def build(source: Path) -> None:
    form, charges = read_form_861(source), read_fixed_charges(source)
    ranking = rank(source, form, read_zip_codes())
    serving = {filer for pairs in ranking for filer, _ in pairs}
    filers = [filer for filer in form.filers.values() if any(filer.averages) or filer in serving]
    filers.sort(key=lambda filer: (filer.state, filer.name.casefold()))

    aliases = aliases_of(filers)
    records: dict[str, list[Record]] = defaultdict(list)
    for filer in filers:
        home, firm = filer.averages
        avoided = avoided_price(home, charges.get((filer.state, filer.eia_id)))
        keys = " ".join(aliases[filer])
        records[filer.state].append(
            (filer.eia_id, filer.name, filer.ownership, home, firm, *avoided, keys)
        )
    write_json("utilities.json", {"year": form.year, "states": records})
    _write_territories(ranking, {filer: row for row, filer in enumerate(filers, 1)})


def _write_territories(ranking: list[list[tuple[Filer, float]]], row_of: dict[Filer, int]) -> None:
    ranked = np.zeros((MOST_PER_PLACE, len(ranking)), np.int16)
    for place, pairs in enumerate(ranking):
        ranked[: len(pairs), place] = [row_of[filer] for filer, _ in pairs]
    percent = np.array([int(100 * pairs[0][1]) if pairs else 0 for pairs in ranking], np.uint8)
    # Every run loads this, and unpacking it would take 3 ms. The wheel compresses it anyway.
    write_arrays(
        "territories.npz", {"ranked": ranked, "likeliest_percent": percent}, compressed=False
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path)
    build(parser.parse_args().source)


if __name__ == "__main__":
    main()

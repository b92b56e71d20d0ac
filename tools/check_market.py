"""Plants known premiums in real sales that say nothing of solar, and sees what is found.

python -m tools.check_market king_county_sales.csv [--runs 200]

Each run writes an export and gives it to `pvvalue_xl.market`. It prints a table of
docs/validation.md.
"""

import argparse
import csv
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import pvvalue_xl as pv
from pvvalue_xl.core.arrays import Floats
from tools import invent_remarks

Row = dict[str, str]


@dataclass(frozen=True)
class Planting:
    title: str
    dollars: float = 0
    share: float = 0
    per_watt: float = 0
    sales: int = 1500
    solar: float = 0.07
    compact: bool = False  # the sales nearest to one home, and not a random sample
    clustered: bool = False  # solar is also likelier in some neighbourhoods
    slips: float = 0  # the share of prices with a digit too many or too few
    without: tuple[str, ...] = ()
    remodels: float = 0  # the share of the price that a remodel adds; solar homes have more of them
    home_value: float | None = None


PLANTINGS = (
    Planting("$20,000", 20_000),
    Planting("Nothing"),
    Planting("$10,000", 10_000),
    Planting("$50,000", 50_000),
    Planting("4% of the price", share=0.04),
    Planting("$3 a watt", per_watt=3),
    Planting("$20,000, compact", 20_000, compact=True),
    Planting("Nothing, compact", compact=True),
    Planting("4%, compact", share=0.04, compact=True),
    Planting("$3 a watt, compact", per_watt=3, compact=True),
    Planting("$20,000, solar in clusters", 20_000, clustered=True),
    Planting("$20,000, 2% of prices mistyped", 20_000, slips=0.02),
    Planting("$20,000, no coordinates", 20_000, without=("lat", "long")),
    Planting("$20,000, no quality or condition", 20_000, without=("grade", "condition")),
    Planting("$20,000, 300 sales, compact", 20_000, sales=300, compact=True),
    Planting("Nothing, 300 sales", sales=300),
    Planting("$20,000, 4,900 sales", 20_000, sales=4900),
    Planting("$20,000, with remodels", 20_000, remodels=0.12),
    Planting("Nothing, with remodels", remodels=0.12),
    Planting("$20,000, for a home of $400,000", 20_000, home_value=400_000),
    Planting("$20,000, for a home of $700,000", 20_000, home_value=700_000),
)


def plant(real: list[Row], how: Planting, seed: list[int]) -> tuple[list[Row], float]:
    """The export, and the premium in its median solar sale."""
    random = np.random.default_rng(seed)

    def column(rows: list[Row], name: str) -> Floats:
        return np.array([float(row[name]) for row in rows])

    def miles_from_one(rows: list[Row]) -> Floats:
        north, east = column(rows, "lat") * 69, column(rows, "long") * 47
        one = int(random.integers(len(rows)))
        return np.asarray(np.hypot(north - north[one], east - east[one]))

    order = np.argsort(miles_from_one(real)) if how.compact else random.permutation(len(real))
    rows = [real[at] for at in order[: how.sales]]
    area, price = column(rows, "sqft_living"), column(rows, "price")
    odds = area**2 * np.exp((column(rows, "yr_built") - 1980) / 60)
    if how.clustered:
        odds *= 1 + 10 * sum(miles_from_one(rows) < 0.5 for _ in range(10))
    is_solar = random.random(len(rows)) < how.solar * odds / odds.mean()
    size_kw = np.clip(random.normal(4 + area / 800, 1.5), 2, 16).round(1)
    premium = how.dollars + how.share * price + how.per_watt * 1000 * size_kw
    is_remodelled = random.random(len(rows)) < np.where(is_solar, 0.6, 0.2) * bool(how.remodels)
    price = price * (1 + how.remodels * is_remodelled) + premium * is_solar
    price *= np.where(random.random(len(rows)) < how.slips, random.choice([0.1, 10], len(rows)), 1)
    is_stated = random.random(len(rows)) < 0.6
    planted = [
        {name: cell for name, cell in row.items() if name not in how.without}
        | {
            "price": f"{price[at]:.0f}",
            "remarks": invent_remarks.remark(
                random,
                is_fine=int(row["grade"]) > 8,
                is_remodelled=is_remodelled[at],
                solar=invent_remarks.of_solar(random, size_kw[at] * is_stated[at])
                if is_solar[at]
                else "",
            ),
        }
        for at, row in enumerate(rows)
    ]
    return planted, float(np.median(premium[is_solar]))


def measure(real: list[Row], how: Planting, runs: int, folder: Path) -> Floats:
    """For each run with an estimate: its error, whether the interval held, and whether found.

    A premium that was planted by the watt is judged by the watt, as dollars on a 7 kW system.
    """
    results = []
    for run in range(runs):
        rows, truth = plant(real, how, [run, *how.title.encode()])
        path = write(folder / "planted.csv", rows)
        subject = {"zip": 98133, "size_w": 7000, "effective_date": "2015-06-01"}
        study = pv.market(
            path, **subject | {"home_value": how.home_value} if how.home_value else {}
        )
        found = np.array([study.premium, study.premium_low, study.premium_high], dtype=float)
        if how.per_watt:
            watt = study.premium_per_watt, study.premium_per_watt_low, study.premium_per_watt_high
            found, truth = 7000 * np.array(watt, dtype=float), 7000 * how.per_watt
        if np.isfinite(found[0]):
            results.append([found[0] - truth, found[1] <= truth <= found[2], study.supported])
    return np.array(results, dtype=float)


def read(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def write(path: Path, rows: list[Row]) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([list(rows[0]), *(row.values() for row in rows)])
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sales", type=Path)
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--only", type=int, nargs="*", default=range(len(PLANTINGS)))
    asked = parser.parse_args()
    real = read(asked.sales)
    print("| Planted | Runs | Bias | Mean error | Interval holds it | Supported |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    with tempfile.TemporaryDirectory() as folder:
        for how in (PLANTINGS[number] for number in asked.only):
            error, held, found = measure(real, how, asked.runs, Path(folder)).T
            figures = f"{error.mean():+,.0f} | {np.abs(error).mean():,.0f}"
            shares = f"{held.mean():.0%} | {found.mean():.0%}"
            print(f"| {how.title} | {len(error)} | {figures} | {shares} |", flush=True)


if __name__ == "__main__":
    main()

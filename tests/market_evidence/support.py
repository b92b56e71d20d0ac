import csv
from functools import cache

import numpy as np

from tests.support import ROOT
from tools.invent_sales import invented

EXAMPLE = ROOT / "examples" / "sales.csv"
SUBJECT = {"zip": "85032", "size_w": 7600, "age_years": 4, "effective_date": "2026-11-10"}
FLAGS = [f"--{name.replace('_', '-')}={value}" for name, value in SUBJECT.items()]
POWER = ("PowerProductionType", "PowerProductionOwnership", "PowerProductionSize")


@cache
def _plain(count):
    rows = [row for row in invented(2 * count) if row["StandardStatus"] == "Closed"]
    silent = [r for r in rows if not r[POWER[0]] and "solar" not in r["PublicRemarks"].lower()]
    return silent[:count]


def plain(count):
    """Invented closed sales, none with solar."""
    return [dict(row) for row in _plain(count)]


def dollars(row):
    return float(row["ClosePrice"].strip("$").replace(",", ""))


def with_solar(rows, count, premium, remarks="Owned solar"):
    for row in rows[:count]:
        row |= {"ClosePrice": f"${dollars(row) + premium:,.0f}", "PublicRemarks": remarks}
    return rows


def written(path, rows, **dialect):
    with path.open("w", newline="", encoding="utf-8") as file:
        headings = list(dict.fromkeys(name for row in rows for name in row))
        writer = csv.DictWriter(file, headings, **dialect)
        writer.writeheader()
        writer.writerows(rows)
    return path


def homes(count=150, *, solar=0, premium=0, price=400_000, said="Owned solar.", seed=0):
    """Sales whose prices follow their areas to within 2%. The first have solar."""
    random = np.random.default_rng(seed)
    areas = random.integers(1700, 2300, count).tolist()
    prices = price * (np.array(areas) / 2000) ** 0.6 * np.exp(random.normal(0, 0.02, count))
    return [
        {
            **{"ListingId": f"H{at:03}", "CloseDate": "2026-03-02", "Zip": 85032},
            "ClosePrice": round(prices[at] + premium * (at < solar)),
            "LivingArea": areas[at],
            "PublicRemarks": said if at < solar else "Tidy home.",
        }
        for at in range(count)
    ]

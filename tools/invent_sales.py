"""Writes examples/sales.csv: an MLS export in which every home, street and price is invented.

python -m tools.invent_sales

Owned solar adds $2.50 a watt, and is likelier on larger homes. Leased solar adds nothing.
"""

import csv
import io
from datetime import date, timedelta
from pathlib import Path

import numpy as np

EXAMPLE = Path(__file__).parent.parent / "examples" / "sales.csv"
DOLLARS_A_WATT = 2.5
FIRST_DAY, DAYS = date(2025, 5, 1), 540
STREETS = ("Example St", "Sample Ave", "Specimen Rd", "Pretend Ln", "Fictive Dr", "Madeup Way")
PLAIN = (
    *("Split floor plan.", "New roof, fresh paint.", "Corner lot near the park.", "Open kitchen."),
    *("Covered patio.", "Quiet street.", "Move-in ready!", "RV gate and a shed."),
)
LOOK_ALIKES = ("Solar screens.", "Solar tubes in the hall.", "Solar-ready roof.", "Sunny solarium.")
OWNED = (
    *("Owned {} kW solar.", "{}kW solar system, paid off!", "Solar is owned, no lease."),
    "Seller to pay off the {} kW solar at closing.",
)
LEASED = ("Leased solar, $95 a month.", "Buyer to assume the solar PPA.", "{} kW solar lease.")
# These add nothing, and are the placebos. Each goes in every so many listings.
EXTRAS = {7: "Ceiling fans.", 9: "Fire pit.", 11: "Tankless water heater.", 13: "Fruit trees."}
UNCLEAR = ("Solar panels keep bills low.", "Solar loan to be assumed by the buyer.")


def invented(count: int, seed: int = 1) -> list[dict[str, object]]:
    random = np.random.default_rng(seed)
    rows: list[dict[str, object]] = []
    for number in range(count):
        east, north = random.uniform(-2, 2, 2)  # miles
        area = int(1900 * np.exp(random.normal(0.05 * north, 0.25)))
        lot = int(area * np.exp(random.normal(1.35, 0.25)))
        built = int(np.clip(random.normal(1992 + 5 * north, 10), 1955, 2023))
        quality = int(np.clip(round(random.normal(3.8 - area / 8000, 0.5)), 2, 5))
        condition, day = int(random.choice([2, 3, 3, 3, 4, 4])), int(random.integers(DAYS))
        price = 470_000 * (area / 1900) ** 0.62 * (lot / 7300) ** 0.1
        price *= np.exp(
            0.003 * (built - 1992)
            - 0.06 * (quality - 3.5)
            - 0.04 * (condition - 3)
            + 0.03 * day / 365
            + 0.05 * np.sin(1.5 * east)
            + 0.03 * north
            + random.normal(0, 0.045)
        )
        size_kw = round(float(np.clip(random.normal(area / 290, 1.3), 3, 14)), 1)
        luck = random.random() / (area / 1900) ** 1.5
        groups = ((0.11, OWNED), (0.16, LEASED), (0.18, UNCLEAR), (0.24, LOOK_ALIKES))
        phrases = next((group for limit, group in groups if luck < limit), PLAIN)
        price += DOLLARS_A_WATT * 1000 * size_kw * (phrases is OWNED)
        concessions = int(random.choice([0, 0, 0, 0, 3000, 7500]))
        is_closed = random.random() > 0.03
        in_fields = phrases in (OWNED, LEASED) and random.random() < 0.3
        owner = "Seller Owned" if phrases is OWNED else "Third-Party Owned"
        rows.append(
            {
                "ListingId": f"X{100_001 + number}",
                "StandardStatus": "Closed" if is_closed else "Pending",
                "UnparsedAddress": f"{100 + 2 * number} {random.choice(STREETS)}",
                "PostalCode": "85032" if north > 0 else "85028",
                "Latitude": round(33.6 + north / 69, 4),
                "Longitude": round(-112 + east / 57.5, 4),
                "CloseDate": f"{FIRST_DAY + timedelta(day):%m/%d/%Y}" if is_closed else "",
                "ClosePrice": f"${round(price, -2) + concessions:,.0f}" if is_closed else "",
                "ConcessionsAmount": concessions or "",
                "LivingArea": area,
                "LotSizeSquareFeet": lot,
                "YearBuilt": built,
                "BedroomsTotal": int(np.clip(round(random.normal(1.6 + area / 1100, 0.5)), 2, 6)),
                "BathroomsTotalDecimal": max(1, round(random.normal(1.5 + area / 600, 0.7)) / 2),
                "Quality": f"Q{quality}",
                "Condition": f"C{condition}",
                "PowerProductionType": "Photovoltaics" if in_fields else "",
                "PowerProductionOwnership": owner if in_fields else "",
                "PowerProductionSize": size_kw if in_fields else "",
                "PublicRemarks": " ".join(
                    dict.fromkeys([random.choice(PLAIN), random.choice(phrases).format(size_kw)])
                )
                + "".join(f" {words}" for every, words in EXTRAS.items() if number % every == 3),
            }
        )
    return rows + rows[:3]  # listed twice


def as_csv(rows: list[dict[str, object]]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


if __name__ == "__main__":
    EXAMPLE.write_text(as_csv(invented(600)), "utf-8", newline="\n")

"""What the defaults give in ten cities, for a reader to hold against what they know."""

from collections.abc import Iterator

import pvvalue_xl as pv

SIZE_W, EFFECTIVE_DATE, AGES_YEARS = 7000, "2026-11-12", [0, 7]
CITIES = {
    "San Diego": "92101",
    "Sacramento": "95818",
    "Phoenix": "85006",
    "Honolulu": "96813",
    "Denver": "80203",
    "Houston": "77002",
    "Detroit": "48226",
    "Sarasota": "34236",
    "Newark": "07102",
    "Boston": "02130",
}
HEADER = (
    *("City", "Utility", "$/kWh", "New", "7 years old"),
    *("Ceiling, new", "Ceiling, 7 years", "Manual's method, new", "Manual's, 7 years"),
)


def rows() -> Iterator[tuple[str, ...]]:
    for city, zip_code in CITIES.items():
        local, manual = (
            pv.appraise(
                zip=zip_code,
                size_w=SIZE_W,
                age_years=AGES_YEARS,
                effective_date=EFFECTIVE_DATE,
                ownership="owned",
                local_defaults=answer,
            )
            for answer in ("yes", "no")
        )
        dollars = (*local.value_average, *local.lendable_value, *manual.value_average)
        yield (
            f"{city} {zip_code}",
            local.utility[0],
            f"{local.utility_rate_used[0]:.3f}",
            *(f"{each / SIZE_W:.2f}" for each in dollars),
        )

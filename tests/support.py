import json
import os
from pathlib import Path

ROOT = Path(__file__).parent.parent
SHARED = Path(os.environ.get("PVVALUE_SOURCES", ROOT.parent / "shared"))

# A system that needs no table.
PLAIN = {
    "size_w": 10_000,
    "annual_kwh": 14_000,
    "utility_rate": 0.15,
    "escalation": 0.025,
    "base_rate": 0.0625,
}
# One that takes every default, on a date when none is stale.
HOME = {"zip": "85004", "size_w": 7600, "effective_date": "2026-11-10"}


def cases(name):
    return json.loads((ROOT / "tests" / "cases" / name).read_text(encoding="utf-8"))["cases"]


def published(source, what):
    return [
        case
        for case in cases("published.json")
        if case["source"] == source and case["what"].startswith(what)
    ]


# What to change in HOME to raise each flag.
FLAGGED = {
    "PAST_WARRANTY": {"age_years": 25},
    "COSTS_EXCEED_SAVINGS": {"age_years": 24},
    "VALUE_IF_OWNED": {"ownership": "ppa"},
    "BUYOUT": {"ownership": "lease", "buyout_years": 4, "buyout_price": 0},
    "BUYOUT_BUT_OWNED": {"ownership": "owned", "buyout_price": 500},
    "PACE_LIEN": {"pace_lien": "yes"},
    "NOT_PERMITTED": {"permitted": "no"},
    "UNUSUAL_SIZE": {"size_w": 150},
    "DERATE_UNSUPPORTED": {"derate": 0.85},
    "NO_SATELLITE": {"zip": "96813"},
    "FACES_NORTH": {"size_w_2": 2000, "azimuth_2": 0},
    "STEEP": {"tilt": 60},
    "OUTPUT_UNLIKE_ESTIMATE": {"annual_kwh": 20_000},
    "OUTPUT_IGNORES_LOSSES": {"annual_kwh": 12_000, "solar_access": 0.8},
    "OUTPUT_WHEN_NEW": {"annual_kwh": 12_000, "age_years": 3},
    "OUTPUT_AS_MEASURED": {"annual_kwh": 12_000, "age_years": 3, "degradation_included": "yes"},
    "NOTHING_MEASURED": {"age_years": 3, "degradation_included": "yes"},
    "AGE_FROM_DATE": {"age_years": 6, "install_date": "2020-06-01"},
    "INVERTER_OVERDUE": {"age_years": 17},
    "REPLACEMENT_IGNORED": {"age_years": 14, "inverter_replaced": "yes"},
    "RANGE_REVERSED": {"age_years": 21, "om_year": 25},
    "UTILITY_HAS_NO_RATE": {"zip": "99734", "utility": "TDX North Slope Generating Co"},
    "RATE_UNLIKE_STATE": {"utility_rate": 0.9},
    "PRICES_OF_ANOTHER_TIME": {"effective_date": "2019-05-01"},
    "HIGH_ESCALATION": {"escalation": 0.06},
    "ESCALATION_UNLIKE_LONG_RUN": {"zip": "93727", "age_years": 20},
    "NET_BILLING": {"zip": "93727"},
    "EXPORTS_UNPAID": {"export_share": 0.4},
    "EXPORT_RATE_UNUSED": {"export_rate": 0.05},
    "STALE_RATE": {"effective_date": "2026-11-20"},
    "UNUSUAL_BASE_RATE": {"base_rate": 0.007},
    "TINY_SPREAD": {"spread_min_bp": 0.5, "spread_max_bp": 2},
    "BATTERY": {"battery_kwh": 13.5},
    "SRECS": {"srec_income": 400},
}


def named(book, name):
    """The cell of a defined name, in a workbook that openpyxl has loaded."""
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address]

import io
import json
import os
from functools import cache
from pathlib import Path
from unittest import mock

import openpyxl
from openpyxl.workbook.defined_name import DefinedName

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
HOME = {"zip": "85006", "size_w": 7600, "effective_date": "2026-11-10"}


def kept(kind):
    """A kept template, which tests/workbook/test_files.py holds equal to a fresh one."""
    return (ROOT / "workbooks" / f"{kind}-template.xlsx").read_bytes()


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
    "past_warranty": {"age_years": 25},
    "may_outlast_warranty": {"age_years": 25},
    "costs_exceed_savings": {"age_years": 24},
    "value_if_owned": {"ownership": "ppa"},
    "buyout": {"ownership": "lease", "buyout_years": 4, "buyout_price": 0},
    "buyout_but_owned": {"ownership": "owned", "buyout_price": 500},
    "pace_lien": {"pace_lien": "yes"},
    "not_permitted": {"permitted": "no"},
    "unusual_size": {"size_w": 150},
    "derate_unsupported": {"derate": 0.85},
    "no_satellite": {"zip": "96813"},
    "faces_north": {"size_w_2": 2000, "azimuth_2": 0},
    "steep": {"tilt": 60},
    "output_unlike_estimate": {"annual_kwh": 20_000},
    "output_ignores_losses": {"annual_kwh": 12_000, "solar_access": 0.8},
    "output_when_new": {"annual_kwh": 12_000, "age_years": 3},
    "output_as_measured": {"annual_kwh": 12_000, "age_years": 3, "degradation_included": "yes"},
    "nothing_measured": {"age_years": 3, "degradation_included": "yes"},
    "age_from_date": {"age_years": 6, "install_date": "2020-06-01"},
    "inverter_overdue": {"age_years": 17},
    "replacement_ignored": {"age_years": 14, "inverter_replaced": "yes"},
    "range_reversed": {"age_years": 21, "om_year": 25},
    "utility_has_no_rate": {"zip": "99734", "utility": "TDX North Slope Generating Co"},
    "rate_unlike_state": {"utility_rate": 0.9},
    "prices_of_another_time": {"effective_date": "2028-05-01"},
    "high_escalation": {"escalation": 0.06},
    "escalation_unlike_long_run": {"zip": "93727", "age_years": 20, "local_defaults": "no"},
    "net_billing": {"zip": "93727", "local_defaults": "no"},
    "exports_unpaid": {"export_share": 0.4},
    "export_rate_unused": {"export_rate": 0.05, "zip": "02139"},
    "utility_uncertain": {"zip": "85281"},
    "utility_unknown": {"utility": "Not Listed Power", "utility_rate": 0.15},
    "demand_charges": {"property_type": "commercial", "base_rate": 0.08},
    "export_price_assumed": {"zip": "77002"},
    "export_rule_weak": {"zip": "85281"},
    "export_rule_stands_in": {"zip": "01760", "utility": "Town of Concord"},
    "transfer_assumed": {"age_years": 5},
    "export_rate_lapsed": {"zip": "93727", "install_date": "2024-09-01", "export_rate": 0.08},
    "later_terms_unused": {"zip": "02139", "later_export_rate": 0.05},
    "near_cutoff": {"zip": "93727", "install_date": "2023-09-01"},
    "rate_is_average": {"effective_date": "2019-05-01"},
    "stale_rate": {"effective_date": "2026-11-20"},
    "rate_of_another_time": {"effective_date": "2027-06-01"},
    "unusual_base_rate": {"base_rate": 0.007},
    "tiny_spread": {"spread_min_bp": 0.5, "spread_max_bp": 2},
    "battery": {"battery_kwh": 13.5, "age_years": 11},
    "srecs": {"srec_income": 400},
    "age_assumed": {},
    "panel_watts_assumed": {"size_w": None, "panels": 20},
    "panels_unlike_size": {"panels": 10, "panel_w": 400},
    "tsrf_holds_shade": {"tsrf": 0.8, "solar_access": 0.9},
    "panels_added": {"age_years": 9, "size_w_2": 2000, "install_date_2": "2024-01-01"},
    "holding_period": {"holding_years": 7},
    "extra_cost_ignored": {"extra_cost": 4000, "extra_cost_year": 26},
    "export_above_retail": {"export_share": 0.5, "export_rate": 0.3},
    "backup_not_income": {"zip": "02139", "battery_kwh": 10},
    "battery_valued": {"battery_kwh": 13.5},
    "srec_transfer": {"srec_income": 400, "srec_years": 5},
    "lease_unvalued": {"ownership": "lease", "solar_payment": 90},
    "lease_is_a_burden": {"ownership": "lease", "solar_payment": 400, "payment_years": 10},
    "lease_outlasts_warranty": {
        "ownership": "ppa",
        "solar_payment": 0,
        "payment_years": 20,
        "age_years": 8,
    },
    "above_cost": {"zip": "02139"},
    "program_not_checked": {"loan_program": "fha", "pace_lien": "yes"},
    "debt_but_owned": {"ownership": "owned", "solar_balance": 9000},
    "own_remaining_life": {"age_years": 25, "remaining_years": 5},
    "long_life": {"age_years": 25, "remaining_years": 11},
    "credit_turns": {"effective_date": "2025-06-01"},
    "export_price_of_another_time": {"zip": "78701", "effective_date": "2024-06-15"},
    "use_at_night": {"zip": "93727", "annual_load_kwh": 30_000},
    "ask_about_certificates": {"zip": "07102"},
    "describe_ownership": {"ownership": "other"},
    "conclusion_above_approaches": {"concluded_value": 40_000},
    "large_share_of_home": {"home_value": 90_000},
}


def named(book, name):
    """The cell of a defined name, in a workbook that openpyxl has loaded."""
    ((sheet, address),) = book.defined_names[name].destinations
    return book[sheet][address]


def stored_cells(content, *, formulas=False):
    """Each sheet's cells by their addresses, and the defined names. It is quicker than a whole
    load, and gives the same to `named`."""
    with mock.patch.object(DefinedName, "from_tree", _read_name):
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=not formulas)
    return _StoredCells(book)


def _read_name(node):
    return _defined_name(node.text, **node.attrib)


@cache
def _defined_name(text, **attributes):
    """Every appraisal has the same three thousand, which are most of the time to open one."""
    return DefinedName(attr_text=text, **attributes)


class _StoredCells(dict):
    def __init__(self, book):
        self._book, self.defined_names, self.sheetnames = book, book.defined_names, book.sheetnames

    def __bool__(self):
        return True

    def __missing__(self, title):
        cells = (cell for row in self._book[title].rows for cell in row if hasattr(cell, "row"))
        self[title] = {f"${cell.column_letter}${cell.row}": cell for cell in cells}
        return self[title]

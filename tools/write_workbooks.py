"""Write the workbooks that are kept ready to download.

python -m tools.write_workbooks
"""

import os
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from pvvalue_xl.appraisal import valuation
from pvvalue_xl.workbook import appraisal, buy_vs_lease
from pvvalue_xl.workbook.templates import TEMPLATES

FOLDER = Path(__file__).parent.parent / "workbooks"

EXAMPLE = {
    "id": "EXAMPLE-001",
    "address": "100 Example Street (an invented property)",
    "zip": "34236",
    "property_subtype": "single family",
    "effective_date": "2026-11-12",
    "size_w": 5060,
    "tilt": 22.6,
    "solar_access": 0.95,
    "size_w_2": 2300,
    "tilt_2": 22.6,
    "azimuth_2": 270,
    "install_date": "2023-05-15",
    "permitted": "yes",
    "battery_kwh": 13.5,
    "utility": "Florida Power & Light Co",
    "ownership": "owned",
    "pace_lien": "no",
    "gross_cost": 14_000,
    "concluded_value": 13_000,
    "impact": "Beneficial",
    "commentary": "An example: the property and the sales are invented. Four paired sales show "
    "buyers paying somewhat less than the income value, so the conclusion follows the market.",
}
EXAMPLE_SALES = [
    {"address": "Invented pair A", "premium": 11_500, "size_w": 6000, "age_years": 3},
    {"address": "Invented pair B", "premium": 8000, "size_w": 5200, "age_years": 6},
    {"address": "Invented pair C", "premium": 16_500, "size_w": 8400, "age_years": 1},
    {"address": "Invented pair D", "premium": 9500, "size_w": 7100, "age_years": 8, "azimuth": 110},
]

WORKBOOKS: dict[str, Callable[[], bytes]] = {
    **{f"{kind}-template.xlsx": make for kind, make in TEMPLATES.items()},
    "appraisal-example.xlsx": lambda: appraisal.for_property(
        valuation.value(EXAMPLE), sales=EXAMPLE_SALES
    ),
}

if __name__ == "__main__":
    buy_vs_lease.LAID_OUT.write_bytes(buy_vs_lease.lay_out().packed())
    with TemporaryDirectory() as empty:
        os.environ["PVVALUE_HOME"] = empty  # they carry the shipped tables, and nothing fetched
        for name, make in WORKBOOKS.items():
            (FOLDER / name).write_bytes(make())

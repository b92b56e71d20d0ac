import csv

import openpyxl
import pytest

import pvvalue_xl as pv
from pvvalue_xl.core.income import growth_rate
from tests.support import published


@pytest.mark.parametrize("case", published("manual", "escalation"))
def test_the_manuals_growth_rates(case):
    assert growth_rate(**case["inputs"]) == pytest.approx(case["published"], abs=case["tolerance"])


@pytest.mark.parametrize(
    ("zip_code", "state", "sector", "warranty", "age", "first", "last"),
    [
        ("34236", "FL", "residential", 25, 0, 2000, 2025),
        ("34236", "FL", "commercial", 25, 6.4, 2006, 2025),
        ("02139", "MA", "residential", 25, 23, 2020, 2025),
        ("20001", "DC", "residential", 40, 0, 1990, 2025),
        ("00901", "PR", "residential", 25, 0, 2015, 2024),
    ],
)
def test_defaults_follow_the_publishers_prices(
    shared, zip_code, state, sector, warranty, age, first, last
):
    name = "eia_territory_prices.csv" if state == "PR" else "eia_state_prices.csv"
    with (shared / "data" / name).open(encoding="utf-8") as file:
        cents = {
            int(row["year"]): float(row["cents_per_kwh"])
            for row in csv.DictReader(file)
            if (row["state"], row["sector"]) == (state, sector)
        }
    fields = {"property_type": sector, "warranty_years": warranty, "age_years": age}
    manual = pv.appraise(zip=zip_code, size_w=5000, base_rate=0.07, local_defaults="no", **fields)
    assert manual.utility_rate_used == pytest.approx(cents[last] / 100)
    growth = (cents[last] / cents[first]) ** (1 / (last - first)) - 1
    assert manual.escalation_used == pytest.approx(growth, abs=1e-11)


def test_a_utilitys_rate_is_its_bundled_revenue_over_its_sales(shared):
    book = openpyxl.load_workbook(shared / "data" / "Sales_Ult_Cust_2024.xlsx", read_only=True)
    name = "Pacific Gas & Electric Co."
    (row,) = (r for r in book["States"].values if r[2] == name and r[4] == "Bundled")
    result = pv.appraise(
        zip=93727, size_w=5000, utility="pacific gas and electric co", local_defaults="no"
    )
    assert result.utility_rate_used == pytest.approx(row[9] / row[10], abs=5e-5)


@pytest.mark.parametrize("name", ["Adjustment 2024", "Sunrun Inc.", "Withheld"])
def test_rows_that_are_not_utilities_are_left_out(name):
    with pytest.raises(pv.InputError, match="No utility"):
        pv.appraise(zip=78701, size_w=5000, utility=name)

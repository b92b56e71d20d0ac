"""Measure bills on records of the Utility Rate Database against NREL's Utilityrate5.

python -m tools.check_tariffs RECORD.json...
"""

import argparse
import json
from copy import deepcopy
from pathlib import Path

import numpy as np
from PySAM import Utilityrate5, UtilityRateTools

import pvvalue_xl as pv
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.core.bills import DAYS_IN_MONTH
from pvvalue_xl.untyped import Untyped

NET_METERING_IN_DOLLARS = 1
SIZES_W = (3000, 6000, 9000)


def hourly(table: Floats) -> Floats:
    """Every day of a month as that month's average day."""
    return np.repeat(table / DAYS_IN_MONTH[:, None], DAYS_IN_MONTH, axis=0).ravel()


def nrel_bills(record: Untyped, load_kwh: Floats, generation: Floats) -> tuple[float, float]:
    """Without and with solar. NREL's own code reads the record, so that its reading is checked."""
    record = deepcopy(record)
    # That code knows only today's names.
    for old, new, unit in (
        ("fixedmonthlycharge", "fixedchargefirstmeter", "fixedchargeunits"),
        ("minmonthlycharge", "mincharge", "minchargeunits"),
    ):
        record |= {new: record[old], unit: "$/month"} if old in record else {}
    rates = UtilityRateTools.URDBv8_to_ElectricityRates(record)
    # Its net metering in kWh ignores a sell rate, which its net metering in dollars pays.
    if rates["ur_metering_option"] == 0 and any(row[5] for row in rates["ur_ec_tou_mat"]):
        rates["ur_metering_option"] = NET_METERING_IN_DOLLARS
    steps = len(load_kwh) // 8760
    model = Utilityrate5.new()
    model.Lifetime.assign(
        {"analysis_period": 1, "system_use_lifetime_output": 0, "inflation_rate": 0}
    )
    made_kw = np.repeat(hourly(generation), steps)
    model.SystemOutput.assign({"gen": made_kw.tolist(), "degradation": [0]})
    model.Load.load = (load_kwh * steps).tolist()
    model.ElectricityRates.assign(rates)
    model.execute(0)
    return model.Outputs.utility_bill_wo_sys_year1, model.Outputs.utility_bill_w_sys_year1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", type=Path, nargs="+")
    for path in parser.parse_args().records:
        record, gaps = json.loads(path.read_bytes())["items"][0], []
        for zip_code in ("85006", "98101", "02139"):
            usual = hourly(pv.compare(zip=zip_code, size_w=1000, load=11_000, tariff=0.1).load)
            load = usual * np.random.default_rng(1).gamma(3, 1 / 3, 8760)
            for size_w in SIZES_W:
                ours = pv.compare(zip=zip_code, size_w=size_w, load=load, tariff=path)
                theirs = nrel_bills(record, load, ours.generation)
                gaps.append(abs(np.divide((ours.bill_without, ours.bill_with), theirs) - 1))
        without, with_solar = np.max(gaps, axis=0)
        print(f"{path.name}: worst gap {without:.3%} without solar, and {with_solar:.3%} with it")


if __name__ == "__main__":
    main()

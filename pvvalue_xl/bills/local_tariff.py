"""The tariff that is assumed when none is entered: the utility's price and its export rule."""

import numpy as np

from pvvalue_xl.appraisal.used import Used
from pvvalue_xl.core.arrays import Floats

_MOST_EXPORT_RATE = 1.5  # that a tariff accepts [$/kWh]

Row = dict[str, str | float]


def local_tariff(used: Used, load_kwh: Floats, made_kwh: Floats) -> list[Row]:
    """Rows for `read_tariff`, given the home's use and output as ``[month, hour]``.

    A tariff pays one export rate. For a rule that needs more, such as a year's banking, the rate
    is the one that gives the rule's own bill in the first year.
    """
    exports, price = used.exports, float(used.price.utility_rate[0])
    netting, rate = exports.present_rule(0).netting, float(exports.export_rate[0])
    fixed = (used.utility.of(0).fixed_usd_month or 0) * float(used.state.price_change[0])
    fee = float(exports.fee_dollars[0]) / 12
    is_netted = netting in ("month", "year")
    net_kwh = (load_kwh - made_kwh).sum(axis=1) if is_netted else load_kwh - made_kwh
    bought, sent = float(np.maximum(0, net_kwh).sum()), float(np.maximum(0, -net_kwh).sum())

    credits = rate * sent
    if netting == "year":
        credits += (price - rate) * min(bought, sent)
    elif netting == "all output":
        credits += (rate - price) * (float(made_kwh.sum()) - sent)
    # Few utilities pay out a balance, so credits cancel no more than the year's energy charges.
    credits = min(credits, price * bought)
    paid = min(max(0, credits / sent), _MOST_EXPORT_RATE) if sent else rate

    terms: Row = {
        "price": price,
        "exports": "netted" if is_netted else "credited",
        "export_rate": paid,
    }
    if not fee:
        return [{**terms, "fixed_charge": fixed}]
    return [
        {"plan": "without solar", "price": price, "fixed_charge": fixed, "exports": "lost"},
        {**terms, "plan": "with solar", "fixed_charge": fixed + fee, "solar_plan": "yes"},
    ]

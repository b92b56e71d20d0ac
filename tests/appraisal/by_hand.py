"""The local value worked out one number at a time, from the shipped files and nothing else.

It shares no code with the product, so that the two can be compared.
"""

import csv
import json
from datetime import date, timedelta

from tests.support import ROOT

DATA = ROOT / "pvvalue_xl" / "reference" / "data"
RULES = list(csv.DictReader((DATA / "export_rules.csv").read_text("utf-8").splitlines()))
SHARES = json.loads((DATA / "export_shares.json").read_text("utf-8"))
NO_RULE = dict.fromkeys(RULES[0], "") | {"kind": "none"}
BIG_THREE = {14328, 17609, 16609}


def rule_on(state, eia_id, day):
    for wanted in (str(eia_id), ""):
        for rule in RULES:
            first, last = rule["interconnected_from"], rule["interconnected_to"] or "9999"
            if (rule["state"], rule["eia_id"]) == (state, wanted) and first <= str(day) <= last:
                return rule
    return NO_RULE


def share_of(rule, ratio):
    if rule["netting"] == "all output":
        return 1
    points = [(0, 0), *zip(SHARES["ratios"], SHARES[rule["netting"] or "instant"], strict=True)]
    for (x_0, y_0), (x_1, y_1) in zip(points, points[1:], strict=False):  # noqa: RUF007
        if ratio <= x_1:
            return y_0 + (y_1 - y_0) * (ratio - x_0) / (x_1 - x_0)
    used_on_site = 2 * (1 - points[-1][1])
    return 1 - used_on_site / ratio


def rate_of(rule, retail):
    if rule["export_usd_kwh"]:
        return float(rule["export_usd_kwh"])
    if rule["export_share_of_retail"] and rule["netting"] != "year":
        return float(rule["export_share_of_retail"]) * retail
    return 0.04


def years_left(rule, applied, effective):
    if rule["transfers_on_sale"] == "no":
        return 0
    ends = []
    if rule["years_grandfathered"]:
        ends.append(float(rule["years_grandfathered"]) - (effective - applied).days / 365.25)
    if rule["grandfathered_until"]:
        ends.append((date.fromisoformat(rule["grandfathered_until"]) - effective).days / 365.25)
    return max(0, min(ends)) if ends else 99


def is_locked(rule):
    """Each kWh has a price in dollars, for a term."""
    is_priced = rule["export_usd_kwh"] and rule["netting"] in ("", "instant", "all output")
    years = rule["years_grandfathered"]
    return is_priced and (float(years) > 0 if years else rule["grandfathered_until"])


def value(
    state,
    eia_id,
    installed,
    effective,
    *,
    applied=None,
    kwh,
    load=None,
    size_w,
    retail,
    growth,
    rate,
):
    """The average value of a system with the manual's warranty, wear and inverter."""
    if applied is None:
        beat_it = state == "CA" and eia_id in BIG_THREE
        late = date(2023, 4, 14) < installed <= date(2023, 12, 31)
        applied = date(2023, 4, 14) if beat_it and late else installed
    present, later = rule_on(state, eia_id, applied), rule_on(state, eia_id, effective)

    def worth(rule, grown, export_grown):
        is_instant = (rule["netting"] or "instant") == "instant"
        use = min(load, max(kwh, 10_500)) if load and is_instant else load
        share = share_of(rule, kwh / use if use else 1)
        return retail * (1 - share) * grown + rate_of(rule, retail) * share * export_grown

    age = (effective - installed) / timedelta(days=365.25)
    fee = float(present["solar_fee_usd_kw_month"] or 0) * size_w / 1000 * 12
    total, n = 0, 1
    while n - 1 < 25 - age:
        part = min(1, 25 - age - (n - 1))
        weight = min(1, max(0, years_left(present, applied, effective) - (n - 1)))
        grown = (1 + growth) ** (n - 1)
        now = worth(present, grown, 1 if is_locked(present) else grown)
        price = weight * now + (1 - weight) * worth(later, grown, grown)
        saved = (kwh * (1 - 0.005 * (age + n)) * price - fee * grown) * part
        inverter = 0.55 * size_w if n == max(1, int(15 - age) + 1) else 0
        total += (saved - inverter) / (1 + rate) ** (n - 1)
        n += 1
    return max(0, total)

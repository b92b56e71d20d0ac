"""The reference cases of the papers. They are of their time, and every use of them says so."""

from collections.abc import Mapping
from dataclasses import dataclass

DRURY = "the 2011 reference case of Drury, Denholm and Margolis"
REICHELSTEIN = "the 2011 figures of Reichelstein and Yorston"
RAI = "the 2011 assumptions of Rai and Sigrin"
YEAR = "2011"

HOME_TAX_RATE, BUSINESS_TAX_RATE, CREDIT = 0.35, 0.40, 0.30
CAPACITY_FACTOR, UTILITY_RATE = 0.17, 0.15

MODULE_PER_WATT = 1.00
GAS_PER_KWH = 0.0583
COMMERCIAL_RETAIL_PER_KWH = 0.145  # "14 to 15 cents" in southern California


def _scenario(bos: float, output: float, wear: float, om: float, utility: bool) -> dict[str, float]:
    return {
        "price_per_watt": round(MODULE_PER_WATT + bos, 2),
        "capacity_factor": output,
        "discount_rate": 0.075 if utility else 0.08,
        "life_years": 30,
        "degradation": wear,
        "om_per_watt_year": om,
        "tax_rate": BUSINESS_TAX_RATE,
        "credit": CREDIT,
        "bos_per_watt": bos,
        "parity_rate": GAS_PER_KWH if utility else COMMERCIAL_RETAIL_PER_KWH,
    }


# Table 1. Its 0.023 for commercial O&M is 0.0225 rounded.
LCOE_SCENARIOS = {
    "utility-silicon": _scenario(1.00, 0.199, 0.0035, 0.015, utility=True),
    "utility-thin-film": _scenario(1.15, 0.206, 0.005, 0.020, utility=True),
    "commercial-silicon": _scenario(1.50, 0.177, 0.005, 0.0225, utility=False),
    "commercial-thin-film": _scenario(1.65, 0.181, 0.0075, 0.030, utility=False),
}

_UTILITY, _COMMERCIAL = LCOE_SCENARIOS["utility-silicon"], LCOE_SCENARIOS["commercial-silicon"]
_DEARER = _COMMERCIAL | {"price_per_watt": 2.85}
_TRACKED = {"price_per_watt": 2.2, "capacity_factor": 0.268, "om_per_watt_year": 0.0162}
_GAS = {"price_per_watt": 0.65, "capacity_factor": 0.85, "degradation": 0, "om_per_watt_year": 0}
_NO_SUBSIDY: dict[str, float | str] = {"credit": 0, "depreciation": "db20"}
# By name: the inputs, the published cost per kWh, and a remark.
LCOE_CASES: dict[str, tuple[Mapping[str, float | str], float | None, str]] = {
    "Utility, silicon": (_UTILITY, 0.0797, ""),
    "Utility, thin film": (LCOE_SCENARIOS["utility-thin-film"], 0.0862, ""),
    "Commercial, silicon": (_COMMERCIAL, 0.1217, ""),
    "Commercial, thin film": (LCOE_SCENARIOS["commercial-thin-film"], 0.1335, ""),
    "Utility, with trackers": (_UTILITY | _TRACKED, None, "Published as 19% less than without."),
    "Utility, $1.35 module": (_UTILITY | {"price_per_watt": 2.35}, 0.0921, ""),
    "Commercial, $1.35 module": (_DEARER, 0.1366, ""),
    "The same, slow depreciation": (_DEARER | {"depreciation": "db20"}, 0.1644, ""),
    "The same, no credit": (_DEARER | {"credit": 0}, 0.2086, ""),
    "The same, neither": (_DEARER | _NO_SUBSIDY, 0.2412, ""),
    "Gas plant": (
        _COMMERCIAL | _GAS | _NO_SUBSIDY | {"variable_cost": 0.048},
        GAS_PER_KWH,
        "The paper prints its variable cost as $0.48 for $0.048.",
    ),
}


@dataclass(frozen=True)
class BillScenario:
    # After installing: the "present" plan with exports lost, the supplier's "own" solar plan if
    # it has one, or the "best" one listed.
    plan: str
    figures: dict[str, float]


def _outlook(plan: str, *figures: float) -> BillScenario:
    names = (
        "price_growth",
        "life_years",
        "output_loss",
        "om_share",
        "inverter_per_watt",
        "export_floor",
    )
    return BillScenario(plan, dict(zip(names, figures, strict=True)))


# The first is ours: the baseline, without an export rate that the user's tariff may not pay.
BILL_SCENARIOS = {
    "your-tariff": _outlook("own", 0.026, 25, 0.005, 0.0025, 0.70, 0),
    "very-conservative": _outlook("present", 0, 20, 0.0075, 0.005, 0.95, 0),
    "conservative": _outlook("own", 0.026, 20, 0.005, 0.0025, 0.95, 0),
    "baseline": _outlook("own", 0.026, 25, 0.005, 0.0025, 0.70, 0.075),
    "optimistic": _outlook("best", 0.033, 25, 0.005, 0.0015, 0.70, 0),
    "very-optimistic": _outlook("best", 0.05, 25, 0.0025, 0, 0, 0),
}

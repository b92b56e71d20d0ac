"""What the appraisal's sheets share.

For a field ``x``: the input cell is ``x``, its reading ``x_read``, the figure that is used
``x_used`` and where that came from ``x_source``. Three switches keep errors out of every cell:
``readable`` (no input is unreadable), ``ok`` (nothing is missing or in conflict either) and
``sound`` (the arithmetic also checks out).
"""

from pvvalue_xl.inputs.fields import FIELDS, SALE_FIELDS

KIND = "appraisal"
FORMAT_VERSION = 1

YEARS = range(1, 41)

SALES = tuple(f"sale_{number}" for number in range(1, 11))
SALE_INPUTS = {
    name: SALE_FIELDS[name]
    for name in (
        *("address", "premium", "size_w", "age_years", "tilt", "azimuth", "solar_access"),
        *("annual_kwh", "warranty_years", "microinverters", "inverter_replaced"),
        *("utility_rate", "escalation", "base_rate"),
    )
}

# Entering one of these replaces a looked-up or standard figure, and the report lists it.
OVERRIDES = (
    *("annual_kwh", "derate", "degradation", "om_per_watt", "om_year", "utility_rate"),
    *("escalation", "base_rate", "spread_min_bp", "spread_max_bp", "credit"),
    *("bonus_depreciation", "cost_per_watt", "incentive_share"),
)

# These are entered beside the evidence for them, and not on the Inputs sheet.
ENTERED_ELSEWHERE = ("concluded_value", "impact", "commentary")


def default_of(name: str) -> str:
    """The cell that holds what a blank stands for, or empty text if nothing."""
    field = FIELDS[name]
    if field.default is not None:
        return f"{name}_default"
    return f"{name}_lookup" if field.looked_up else '""'

"""What the appraisal's sheets share. `appraisal/topic.py` explains the names in formulas."""

from pvvalue_xl.appraisal.topics.export_formulas import Terms
from pvvalue_xl.appraisal.used import DEFAULTS
from pvvalue_xl.inputs.fields import FIELDS, SALE_FIELDS
from pvvalue_xl.inputs.kinds import Number

KIND = "appraisal"
FORMAT_VERSION = 3

YEARS = range(1, 41)
GROWTH = "(1+escalation_used)^([n]-1)"  # in a table of years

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
OVERRIDES = tuple(name for name, field in FIELDS.items() if field.is_override)

# The defaults that a regenerated workbook can keep from the release that made it.
KEEPABLE = tuple(
    name
    for name, (_, rule) in DEFAULTS.items()
    if name == rule.name and isinstance(FIELDS[name].kind, Number) and not rule.overrules_formula
)

# These are entered on the Conclusion sheet, and not on Inputs.
CONCLUDING = ("concluded_value", "impact", "appraiser", "uad_description", "commentary")


def default_of(name: str) -> str:
    """The cell that holds what a blank stands for, or empty text if nothing."""
    if name in DEFAULTS:
        return f"{DEFAULTS[name][1].name}_lookup"
    return '""' if FIELDS[name].default is None else f"{name}_default"


def part_of_year(years: str, year: str) -> str:
    """A formula: how much of this year falls within the first ``years``."""
    return f"MAX(0,MIN(1,{years}-({year}-1)))"


def price_in_year(terms: Terms) -> str:
    """A formula for a table of years: a price on the present export terms, then the later ones."""
    return terms.price_in("[n]", part_of_year(terms.years, "[n]"))

"""What the appraisal's sheets share. `appraisal/topic.py` explains the names in formulas."""

from pvvalue_xl.appraisal.topics.export_formulas import Terms
from pvvalue_xl.appraisal.used import DEFAULTS
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.inputs.kinds import Number

KIND = "appraisal"
FORMAT_VERSION = 3

YEARS = range(1, 41)
GROWTH = "(1+escalation_used)^([n]-1)"  # in a table of years

# Entering one of these replaces a looked-up or standard figure, and the report lists it.
OVERRIDES = tuple(name for name, field in FIELDS.items() if field.is_override)

# The defaults that a regenerated workbook can keep from the release that made it.
KEEPABLE = tuple(
    name
    for name, (_, rule) in DEFAULTS.items()
    if name == rule.name and isinstance(FIELDS[name].kind, Number) and not rule.overrules_formula
)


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

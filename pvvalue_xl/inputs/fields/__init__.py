"""The fields of an appraisal. Options, keywords, headings, cells and docs all come from here."""

from dataclasses import replace

from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields.deal import Conclusion, Loan, Purchase, Sale, Title
from pvvalue_xl.inputs.fields.market import Discounting, EnergyPrice, ExportTerms
from pvvalue_xl.inputs.fields.site import Property
from pvvalue_xl.inputs.fields.system import Addition, Array, Extras, System, Upkeep

ARRAY_SUFFIXES = ("", "_2", "_3", "_4")
NUMBERED = tuple(enumerate(ARRAY_SUFFIXES, 1))
ARRAY_FIELDS = tuple(field.name for field in Array.fields())

_LATER_GROUPS = (
    *(System, Upkeep, Extras, EnergyPrice, ExportTerms, Discounting),
    *(Title, Loan, Purchase, Conclusion),
)


class Entered(
    Property,
    Array,
    System,
    Upkeep,
    Extras,
    EnergyPrice,
    ExportTerms,
    Discounting,
    Title,
    Loan,
    Purchase,
    Conclusion,
):
    """What was entered for an appraisal: a `Column` for each field, under the field's name."""

    @property
    def arrays(self) -> list[Array]:
        return [Array(self.columns, suffix) for suffix in ARRAY_SUFFIXES]

    @property
    def additions(self) -> list[Addition]:
        return [Addition(self.columns, suffix) for suffix in ARRAY_SUFFIXES[1:]]


def _array(number: int) -> tuple[Field, ...]:
    return tuple(
        replace(
            field,
            name=f"{field.name}_{number}",
            label=f"{field.label} {number}",
            looked_up="" if field is Array.size_w else field.looked_up,
            synonyms=(
                *(f"{each} {number}" for each in field.synonyms),
                f"array {number} {field.label}",
            ),
        )
        for field in (*Array.fields(), *Addition.fields())
    )


GROUPS = {
    Property.title: Property.fields(),
    Array.title: Array.fields(),
    **{f"Array {number}": _array(number) for number in (2, 3, 4)},
    **{group.title: group.fields() for group in _LATER_GROUPS},
}
FIELDS = {field.name: field for group in GROUPS.values() for field in group}

# A paired sale is a system and the premium paid for it. Unless it has its own, it shares the
# subject's market fields, since they describe the market and not the system.
SALE_FIELDS = FIELDS | {Sale.premium.name: Sale.premium}
MARKET_FIELDS = tuple(
    field.name
    for field in (
        *(Property.zip, Property.property_type, Property.effective_date),
        *EnergyPrice.fields(),
        *ExportTerms.fields(),
        *Discounting.fields(),
    )
    if field not in (ExportTerms.annual_load_kwh, ExportTerms.application_date)
)

# What most appraisals need, and what the appraiser concludes. Each has a place of its own.
START_HERE = tuple(
    FIELDS[name]
    for name in (
        *("zip", "size_w", "install_date", "effective_date"),
        *("tilt", "azimuth", "ownership", "utility"),
    )
)
CONCLUDING = ("concluded_value", "impact", "appraiser", "uad_description", "commentary")

# The paired sales that a workbook or the app holds, and the inputs of each.
SALES = tuple(f"sale_{number}" for number in range(1, 11))
SALE_INPUTS = {
    name: SALE_FIELDS[name]
    for name in (
        *("address", "premium", "size_w", "age_years", "tilt", "azimuth", "solar_access"),
        *("annual_kwh", "warranty_years", "microinverters", "inverter_replaced"),
        *("utility_rate", "escalation", "base_rate"),
    )
}

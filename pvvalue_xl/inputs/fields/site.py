"""The property: which it is, where it is, and the date of its value."""

from pvvalue_xl.inputs.field import ASSUMED
from pvvalue_xl.inputs.group import Group, Input, TextInput
from pvvalue_xl.inputs.kinds import Date, Text, Zip
from pvvalue_xl.inputs.kinds.phrases import PropertyType
from pvvalue_xl.reference.prices import SECTORS

_HOMES = (
    "res",
    "home",
    "sfr",
    "single family",
    "condo",
    "condominium",
    "pud",
    "townhouse",
    "2-4 unit",
)


class Property(Group):
    title = "Property"

    id = TextInput(
        "File or loan number",
        Text(200),
        "Your own reference for this appraisal or loan.",
        synonyms=("loan number", "loan id", "loan no", "loan #", "file number", "file no"),
    )
    address = TextInput(
        "Address",
        Text(200),
        "The address is only recorded. The ZIP code sets the location.",
        synonyms=("property address", "street address", "subject address"),
    )
    zip = Input(
        "ZIP code",
        Zip(),
        "The five-digit ZIP code sets the sunshine, the utility and the price of electricity.",
        synonyms=(
            "zip5",
            "postal code",
            "postcode",
            "property zip",
            "property zip code",
            "subject zip",
            "subject property zip",
            "subject property zip code",
        ),
    )
    property_type = Input(
        "Property type",
        PropertyType(SECTORS, dict.fromkeys(_HOMES, "residential") | {"com": "commercial"}),
        "Commercial property uses commercial prices, and needs a base rate.",
        "residential",
        ASSUMED,
        synonyms=("sector",),
    )
    property_subtype = TextInput(
        "Property subtype", Text(200), "This is only recorded. Examples are duplex and office."
    )
    effective_date = Input(
        "Effective date",
        Date(),
        "The date on which the system is valued.",
        looked_up="today",
        synonyms=("valuation date", "appraisal date", "as of date"),
    )

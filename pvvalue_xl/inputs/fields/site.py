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
        "Your own reference.",
        synonyms=("loan number", "loan id", "loan no", "loan #", "file number", "file no"),
    )
    address = TextInput(
        "Address",
        Text(200),
        "For the record; the ZIP code sets the location.",
        synonyms=("property address", "street address", "subject address"),
    )
    zip = Input(
        "ZIP code",
        Zip(),
        "Five digits. Sets the sunshine, the price of electricity and its growth.",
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
    property_subtype = TextInput("Property subtype", Text(200), "For the record: duplex, office.")
    effective_date = Input(
        "Effective date",
        Date(),
        "The date that the value is as of.",
        looked_up="today",
        synonyms=("valuation date", "appraisal date", "as of date"),
    )

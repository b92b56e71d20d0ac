"""The fields of an appraisal. Flags, keywords, headers, cells and the docs all come from here."""

from dataclasses import replace

from pvvalue_xl.core import depreciation, lending
from pvvalue_xl.core.orientation import ARRAY_TYPES
from pvvalue_xl.inputs import units
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.kinds import (
    Azimuth,
    Choice,
    Date,
    DateOrYear,
    Number,
    Text,
    Tilt,
    YesNo,
    Zip,
)
from pvvalue_xl.reference.prices import SECTORS

MANUAL = "PV Value manual 1.1"
MANUAL_DATE = "2012-09-01"
ASSUMED = "assumed, as none was entered"

ARRAY_SUFFIXES = ("", "_2", "_3", "_4")
KWH_PER_WATT_RANGE = (0.1, 3.5)

_MONEY = Number(units.DOLLARS, 0, 1e9)
_SHARE = Number(units.FRACTION, 0, 1)
_SPREAD = Number(units.BASIS_POINTS, 0, 1000)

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

_PROPERTY = (
    Field(
        "id",
        "File or loan number",
        Text(200),
        "Your own reference.",
        synonyms=("loan number", "loan id", "loan no", "loan #", "file number", "file no"),
    ),
    Field(
        "address",
        "Address",
        Text(200),
        "For the record; the ZIP code sets the location.",
        synonyms=("property address", "street address", "subject address"),
    ),
    Field(
        "zip",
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
    ),
    Field(
        "property_type",
        "Property type",
        Choice(SECTORS, dict.fromkeys(_HOMES, "residential") | {"com": "commercial"}),
        "Commercial property uses commercial prices, and needs a base rate.",
        "residential",
        ASSUMED,
        synonyms=("sector",),
    ),
    Field("property_subtype", "Property subtype", Text(200), "For the record: duplex, office."),
    Field(
        "effective_date",
        "Effective date",
        Date(),
        "The date that the value is as of.",
        looked_up="today",
        synonyms=("valuation date", "appraisal date", "as of date"),
    ),
)

_FIRST_ARRAY = (
    Field(
        "size_w",
        "Size",
        Number(units.WATTS, 100, 50e6),
        "DC nameplate in watts: 5.06 kW is 5060.",
        synonyms=("system size", "array size", "pv size", "dc size", "capacity", "system capacity"),
    ),
    Field(
        "tilt",
        "Tilt",
        Tilt(),
        "Degrees from flat, or a roof pitch such as 6/12.",
        looked_up="the latitude",
        synonyms=("pitch", "roof pitch", "array tilt", "tilt angle", "slope"),
    ),
    Field(
        "azimuth",
        "Azimuth",
        Azimuth(),
        "Where the panels face: degrees from north (180 is south), or a compass point.",
        180,
        MANUAL,
        synonyms=("orientation", "facing", "direction", "array azimuth"),
    ),
    Field(
        "array_type",
        "Array type",
        Choice(
            ARRAY_TYPES,
            dict.fromkeys(("roof", "roof mount", "fixed roof mount", "fixed tilt"), "fixed")
            | dict.fromkeys(("single axis", "one axis", "1-axis tracker"), "1-axis")
            | dict.fromkeys(("dual axis", "two axis", "2-axis tracker"), "2-axis"),
        ),
        "Fixed, or a tracker. For one axis, tilt and azimuth are those of the axis.",
        "fixed",
        MANUAL,
        synonyms=("tracking",),
    ),
    Field(
        "solar_access",
        "Solar access",
        Number(units.FRACTION, 0.1, 1),
        "Share of the sun that is not shaded, from a shade report: 5% shade is 95%.",
        1,
        ASSUMED,
    ),
)


def _array(number: int) -> tuple[Field, ...]:
    return tuple(
        replace(
            field,
            name=f"{field.name}_{number}",
            label=f"{field.label} {number}",
            synonyms=(
                *(f"{each} {number}" for each in field.synonyms),
                f"array {number} {field.label}",
            ),
        )
        for field in _FIRST_ARRAY
    )


_SYSTEM = (
    Field(
        "annual_kwh",
        "Annual output",
        Number(units.KWH, 100 * KWH_PER_WATT_RANGE[0], 4 * 50e6 * KWH_PER_WATT_RANGE[1]),
        "kWh a year from all arrays, when new unless degradation is included.",
        looked_up="estimated",
        synonyms=("annual production", "annual energy", "production", "kwh per year"),
    ),
    Field(
        "derate",
        "Derate factor",
        Number(units.FACTOR, 0.3, 1),
        "Share of DC power that arrives as AC. PVWatts v8 assumes 0.8248.",
        0.77,
        MANUAL,
    ),
    Field(
        "commissioning_report",
        "Commissioning report",
        Text(200),
        "Number of the certified installer's report that supports another derate.",
    ),
    Field(
        "degradation",
        "Degradation",
        Number(units.FRACTION, 0, 0.03),
        "Output lost each year: 0.5% for crystalline silicon, 1% for thin film.",
        0.005,
        MANUAL,
        synonyms=("degradation rate",),
    ),
    Field(
        "degradation_included",
        "Degradation included",
        YesNo(),
        "Yes if the output or derate was measured recently, so past wear is already in it.",
        "no",
        ASSUMED,
    ),
    Field(
        "warranty_years",
        "Module warranty",
        Number(units.YEARS, 5, 40),
        "Full term of the power warranty. Nothing after it is valued.",
        25,
        MANUAL,
        synonyms=("warranty", "warranty term"),
    ),
    Field(
        "age_years",
        "System age",
        Number(units.YEARS, 0, 60),
        "Years in service at the effective date; fractions count. Or give the install date.",
        0,
        ASSUMED,
        synonyms=("age",),
    ),
    Field(
        "install_date",
        "Install date",
        DateOrYear(),
        "When the system went into service.",
        synonyms=(
            "installation date",
            "installed",
            "date installed",
            "in service date",
            "install dt",
            "year installed",
            "install year",
            "solar install date",
            "solar install dt",
            "pto date",
        ),
    ),
    Field("permitted", "Permitted", YesNo(), "Was it permitted, and passed at final inspection?"),
    Field(
        "battery_kwh",
        "Battery",
        Number(units.BATTERY_KWH, 0, 1e6),
        "Storage capacity. Recorded, not valued.",
    ),
    Field(
        "srec_income",
        "SREC income",
        Number(units.DOLLARS_A_YEAR, 0, 1e9),
        "Yearly income from renewable energy certificates. Recorded, not valued.",
    ),
)

_UPKEEP = (
    Field(
        "microinverters",
        "Microinverters",
        YesNo(),
        "Yes for microinverters or DC optimizers, which cost more to replace.",
        "no",
        ASSUMED,
    ),
    Field(
        "inverter_replaced",
        "Inverter replaced",
        YesNo(),
        "From age 15, yes removes the replacement cost.",
        "no",
        ASSUMED,
    ),
    Field(
        "om_per_watt",
        "O&M cost",
        Number(units.PER_WATT, 0, 3),
        "Cost per watt of the one inverter replacement.",
        looked_up="by size",
    ),
    Field(
        "om_year",
        "O&M year",
        Number(units.YEAR_OF_LIFE, 1, 60, whole=True),
        "Year of the system's life in which the inverter is replaced.",
        16,
        MANUAL,
    ),
)

_ENERGY_PRICE = (
    Field(
        "utility",
        "Utility",
        Text(200),
        "The electric utility, whose average price then replaces the state's.",
        synonyms=("utility name", "utility company", "electric utility"),
    ),
    Field(
        "utility_rate",
        "Utility rate",
        Number(units.PER_KWH, 0.01, 1.5),
        "Price of a kWh that the system avoids. A recent bill is the best source.",
        looked_up="the utility's average, else the state's",
        synonyms=("electricity rate", "electric rate", "electricity price", "energy price"),
    ),
    Field(
        "escalation",
        "Escalation",
        Number(units.FRACTION, -0.10, 0.15),
        "Compound yearly growth of the price of electricity.",
        looked_up="the state's",
        synonyms=("escalation rate", "utility escalation", "utility escalation rate"),
    ),
    Field(
        "export_share",
        "Export share",
        _SHARE,
        "Under net billing, the share of output that earns the export rate, not retail.",
        0,
        MANUAL,
    ),
    Field(
        "export_rate",
        "Export rate",
        Number(units.PER_KWH, 0, 1.5),
        "What the utility pays for an exported kWh.",
        0,
        ASSUMED,
    ),
)

_DISCOUNTING = (
    Field(
        "mortgage_term",
        "Mortgage term",
        Choice(
            (30, 15),
            {f"{n} {y}": n for n in (30, 15) for y in ("yr", "year", "years")}
            | {"360": 30, "180": 15},
        ),
        "Years: picks the 30- or 15-year mortgage rate as the base rate.",
        30,
        ASSUMED,
    ),
    Field(
        "base_rate",
        "Base rate",
        Number(units.FRACTION, 0, 0.25),
        "The buyer's cost of money, before the risk spread. Required for commercial property.",
        looked_up="the mortgage rate",
    ),
    Field(
        "spread_min_bp",
        "Least spread",
        _SPREAD,
        "Risk spread for the high value; 100 basis points is 1%.",
        50,
        MANUAL,
        synonyms=("spread min", "min spread"),
    ),
    Field(
        "spread_max_bp",
        "Greatest spread",
        _SPREAD,
        "Risk spread for the low value. The average value uses the midpoint.",
        200,
        MANUAL,
        synonyms=("spread max", "max spread"),
    ),
)

_TITLE = (
    Field(
        "ownership",
        "Ownership",
        Choice(
            lending.OWNERSHIPS,
            {"own": "owned", "owned outright": "owned", "owned free and clear": "owned"}
            | {"leased": "lease", "solar lease": "lease"}
            | {"power purchase agreement": "ppa", "fixture": "financed-fixture"},
        ),
        "Who holds title. Financed-fixture means a loan with a UCC fixture filing.",
        "unknown",
        ASSUMED,
        synonyms=("solar ownership", "ownership type"),
    ),
    Field(
        "repossessable",
        "Repossessable",
        YesNo(),
        "With a fixture filing: may the solar lender take the system back on default?",
    ),
    Field("pace_lien", "PACE lien", YesNo(), "Is there a PACE lien?", synonyms=("pace",)),
    Field(
        "buyout_years",
        "Years to buyout",
        Number(units.YEARS, 0, 40, whole=True),
        "Lease to purchase: whole years until the buyout. Only later years are valued.",
        0,
        ASSUMED,
    ),
    Field("buyout_price", "Buyout price", _MONEY, "What the buyout will cost; 0 if it is free."),
)

_PURCHASE = (
    Field(
        "gross_cost",
        "Gross cost",
        Number(units.DOLLARS, 1, 1e9),
        "Price of the system before any rebate or credit.",
        synonyms=("system cost", "installed cost"),
    ),
    Field("rebate", "Rebate", _MONEY, "Cash rebate from a utility or state.", 0, ASSUMED),
    Field(
        "rebate_taxed",
        "Rebate taxed",
        YesNo(),
        "A utility's rebate to a homeowner is untaxed (IRC 136); a business's is always taxed.",
        "no",
        ASSUMED,
    ),
    Field(
        "tax_rate",
        "Tax rate",
        Number(units.FRACTION, 0, 0.9),
        "The buyer's marginal income tax rate. Needed for a business or a taxed rebate.",
    ),
    Field(
        "credit",
        "Tax credit",
        _SHARE,
        "Federal credit, or a section 1603 grant, as a share of the cost.",
        looked_up="by date",
    ),
    Field(
        "bonus_depreciation",
        "Bonus depreciation",
        _SHARE,
        "Commercial: the share of the basis deducted in the first year.",
        looked_up="by date",
    ),
    Field(
        "depreciation",
        "Depreciation",
        Choice(depreciation.SCHEDULES, {"macrs": "macrs5", "straight line": "straight"}),
        "Commercial: the schedule for the rest of the basis.",
        "macrs5",
        MANUAL,
    ),
    Field(
        "cost_per_watt",
        "Cost per watt",
        Number(units.PER_WATT, 0.1, 20),
        "Cost approach: today's installed cost of a new system.",
        looked_up="by size",
    ),
    Field(
        "incentive_share",
        "Incentive share",
        _SHARE,
        "Cost approach: the share of a new system's cost that incentives would pay.",
        looked_up="the federal credit",
    ),
)

_CONCLUSION = (
    Field("appraiser", "Appraiser", Text(200), "Name and license number, for the report."),
    Field(
        "concluded_value",
        "Concluded value",
        Number(units.DOLLARS, -1e9, 1e9),
        "The appraiser's own conclusion. It is never filled in for you.",
    ),
    Field(
        "impact",
        "Impact",
        Choice(("Adverse", "Beneficial", "Neutral")),
        "UAD 3.6: the system's effect on value and marketability, in the appraiser's judgment.",
    ),
    Field("commentary", "Commentary", Text(1000), "The appraiser's notes, printed in the report."),
)

GROUPS = {
    "Property": _PROPERTY,
    "Array": _FIRST_ARRAY,
    **{f"Array {number}": _array(number) for number in (2, 3, 4)},
    "System": _SYSTEM,
    "Upkeep": _UPKEEP,
    "Energy price": _ENERGY_PRICE,
    "Discounting": _DISCOUNTING,
    "Title": _TITLE,
    "Purchase": _PURCHASE,
    "Conclusion": _CONCLUSION,
}
FIELDS = {field.name: field for group in GROUPS.values() for field in group}
ARRAY_FIELDS = tuple(field.name for field in _FIRST_ARRAY)

# A paired sale is a system and the premium paid for it. Unless it has its own, it shares these
# fields with the subject, since they describe the market and not the system.
SALE_FIELDS = FIELDS | {
    "premium": Field(
        "premium",
        "Premium",
        Number(units.DOLLARS, -1e9, 1e9),
        "What the sale with solar fetched over its pair without; it may be zero or negative.",
    )
}
MARKET_FIELDS = (
    *("zip", "property_type", "effective_date"),
    *(field.name for field in _ENERGY_PRICE + _DISCOUNTING),
)

"""The solar system: its arrays, its output and age, and its upkeep."""

from pvvalue_xl.core.orientation import ARRAY_TYPES
from pvvalue_xl.inputs import units
from pvvalue_xl.inputs.field import ASSUMED, MANUAL
from pvvalue_xl.inputs.group import Group, Input, TextInput
from pvvalue_xl.inputs.kinds import Azimuth, DateOrYear, Number, Text, Tilt, YesNo
from pvvalue_xl.inputs.kinds.derate import Derate
from pvvalue_xl.inputs.kinds.phrases import ArrayType

KWH_PER_WATT_RANGE = (0.1, 3.5)


class Array(Group):
    title = "Array"

    size_w = Input(
        "Size",
        Number(units.WATTS, 100, 50e6),
        "DC nameplate in watts: 5.06 kW is 5060.",
        synonyms=("system size", "array size", "pv size", "dc size", "capacity", "system capacity"),
    )
    tilt = Input(
        "Tilt",
        Tilt(),
        "Degrees from flat, or a roof pitch such as 6/12.",
        looked_up="the latitude",
        synonyms=("pitch", "roof pitch", "array tilt", "tilt angle", "slope"),
    )
    azimuth = Input(
        "Azimuth",
        Azimuth(),
        "Where the panels face: degrees from north (180 is south), or a compass point.",
        180,
        MANUAL,
        synonyms=("orientation", "facing", "direction", "array azimuth"),
    )
    array_type = Input(
        "Array type",
        ArrayType(
            ARRAY_TYPES,
            dict.fromkeys(("roof", "roof mount", "fixed roof mount", "fixed tilt"), "fixed")
            | dict.fromkeys(("single axis", "one axis", "1-axis tracker"), "1-axis")
            | dict.fromkeys(("dual axis", "two axis", "2-axis tracker"), "2-axis"),
        ),
        "Fixed, or a tracker. For one axis, tilt and azimuth are those of the axis.",
        "fixed",
        MANUAL,
        synonyms=("tracking",),
    )
    solar_access = Input(
        "Solar access",
        Number(units.FRACTION, 0.1, 1),
        "Share of the sun that is not shaded, from a shade report: 5% shade is 95%.",
        1,
        ASSUMED,
    )


class System(Group):
    title = "System"

    annual_kwh = Input(
        "Annual output",
        Number(units.KWH, 100 * KWH_PER_WATT_RANGE[0], 4 * 50e6 * KWH_PER_WATT_RANGE[1]),
        "kWh a year from all arrays, when new unless degradation is included.",
        looked_up="estimated",
        synonyms=("annual production", "annual energy", "production", "kwh per year"),
        is_override=True,
    )
    derate = Input(
        "Derate factor",
        Derate(),
        "Share of DC power that arrives as AC. PVWatts v8 assumes 0.8248.",
        0.77,
        MANUAL,
        is_override=True,
    )
    commissioning_report = TextInput(
        "Commissioning report",
        Text(200),
        "Number of the certified installer's report that supports another derate.",
    )
    degradation = Input(
        "Degradation",
        Number(units.FRACTION, 0, 0.03),
        "Output lost each year: 0.5% for crystalline silicon, 1% for thin film.",
        0.005,
        MANUAL,
        synonyms=("degradation rate",),
        is_override=True,
    )
    degradation_included = Input(
        "Degradation included",
        YesNo(),
        "Yes if the output or derate was measured recently, so past wear is already in it.",
        "no",
        ASSUMED,
    )
    warranty_years = Input(
        "Module warranty",
        Number(units.YEARS, 5, 40),
        "Full term of the power warranty. Nothing after it is valued.",
        25,
        MANUAL,
        synonyms=("warranty", "warranty term"),
    )
    age_years = Input(
        "System age",
        Number(units.YEARS, 0, 60),
        "Years in service at the effective date; fractions count. Or give the install date.",
        0,
        ASSUMED,
        synonyms=("age",),
    )
    install_date = Input(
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
    )
    permitted = Input("Permitted", YesNo(), "Was it permitted, and passed at final inspection?")
    battery_kwh = Input(
        "Battery", Number(units.BATTERY_KWH, 0, 1e6), "Storage capacity. Recorded, not valued."
    )
    srec_income = Input(
        "SREC income",
        Number(units.DOLLARS_A_YEAR, 0, 1e9),
        "Yearly income from renewable energy certificates. Recorded, not valued.",
    )


class Upkeep(Group):
    title = "Upkeep"

    microinverters = Input(
        "Microinverters",
        YesNo(),
        "Yes for microinverters or DC optimizers, which cost more to replace.",
        "no",
        ASSUMED,
    )
    inverter_replaced = Input(
        "Inverter replaced",
        YesNo(),
        "From age 15, yes removes the replacement cost.",
        "no",
        ASSUMED,
    )
    om_per_watt = Input(
        "O&M cost",
        Number(units.PER_WATT, 0, 3),
        "Cost per watt of the one inverter replacement.",
        looked_up="by size",
        is_override=True,
    )
    om_year = Input(
        "O&M year",
        Number(units.YEAR_OF_LIFE, 1, 60, whole=True),
        "Year of the system's life in which the inverter is replaced.",
        16,
        MANUAL,
        is_override=True,
    )

"""The solar system: its arrays, its output and age, and its upkeep."""

from pvvalue_xl.core.orientation import ARRAY_TYPES
from pvvalue_xl.inputs.field import ASSUMED, MANUAL
from pvvalue_xl.inputs.group import Group, Input, TextInput
from pvvalue_xl.inputs.kinds import Azimuth, DateOrYear, Number, Text, Tilt, YesNo
from pvvalue_xl.inputs.kinds.derate import Derate
from pvvalue_xl.inputs.kinds.phrases import ArrayType
from pvvalue_xl.spelling import units

KWH_PER_WATT_RANGE = (0.1, 3.5)


class _Output(Number):
    def accepts(self) -> str:
        dead = "If the system is dead, leave this blank and enter a remaining life of 0"
        return f"{super().accepts()}. {dead}"


class Array(Group):
    title = "Array"

    size_w = Input(
        "Size",
        Number(units.WATTS, 100, 50e6),
        "The panels' total DC rating in watts. For 5.06 kW, enter 5060.",
        looked_up="the number of panels times their watts",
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
        "The share of the sunshine that is not shaded. For 5% shade, enter 95%.",
        1,
        ASSUMED,
    )
    tsrf = Input(
        "TSRF",
        Number(units.FRACTION, 0.1, 1),
        "A shade report's total solar resource fraction. It already holds the tilt, the azimuth "
        "and the shade, so it replaces all three.",
        synonyms=("total solar resource fraction",),
    )


class Addition(Group):
    """Only arrays 2 to 4 have this. The first array's date is the system's."""

    install_date = Input(
        "Install date",
        DateOrYear(),
        "When this array went into service, if it was added later.",
        looked_up="the first array's",
    )


class System(Group):
    title = "System"

    panels = Input(
        "Number of panels",
        Number(units.PANELS, 1, 50_000, whole=True),
        "If the size is not known, the count of panels stands in for it.",
        synonyms=("panel count", "module count", "number of modules", "module quantity"),
    )
    panel_w = Input(
        "Watts per panel",
        Number(units.WATTS, 100, 1000),
        "The rating of one panel, from its label or the installer's contract.",
        looked_up="the usual rating in the install year",
        synonyms=("panel watts", "panel wattage", "module watts", "module wattage"),
    )
    annual_kwh = Input(
        "Annual output",
        _Output(units.KWH, 100 * KWH_PER_WATT_RANGE[0], 4 * 50e6 * KWH_PER_WATT_RANGE[1]),
        "The kWh that all arrays make in a year when new, or now if degradation is included.",
        looked_up="estimated",
        synonyms=("annual production", "annual energy", "production", "kwh per year"),
        is_override=True,
    )
    derate = Input(
        "Derate factor",
        Derate(),
        "The share of the DC power that arrives as AC. PVWatts v8 assumes 0.8248.",
        0.77,
        MANUAL,
        is_override=True,
    )
    commissioning_report = TextInput(
        "Commissioning report",
        Text(200),
        "The number of a certified installer's report, which a derate of your own needs.",
    )
    degradation = Input(
        "Degradation",
        Number(units.FRACTION, 0, 0.03),
        "The output lost each year: about 0.5% for crystalline silicon, and 1% for thin film.",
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
        "The full term of the panels' power warranty. Nothing after it is valued.",
        25,
        MANUAL,
        synonyms=("warranty", "warranty term"),
    )
    remaining_years = Input(
        "Remaining life",
        Number(units.YEARS, 0, 40),
        "Your own opinion of the years that the system will go on working. It replaces what the "
        "warranty has left. Enter 0 for a dead system.",
        looked_up="what the warranty has left",
        is_override=True,
    )
    age_years = Input(
        "System age",
        Number(units.YEARS, 0, 60),
        "The years in service on the effective date. It is not needed with an install date.",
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


class Extras(Group):
    title = "Battery and certificates"

    battery_kwh = Input(
        "Battery",
        Number(units.ENERGY, 0, 1e6),
        "The battery's capacity. Where it lowers the bill, it is valued on a line of its own.",
    )
    battery_years = Input(
        "Battery life",
        Number(units.YEARS, 1, 40),
        "Years that the battery lasts, counted from the system's install date.",
        10,
        ASSUMED,
    )
    srec_income = Input(
        "SREC income",
        Number(units.DOLLARS_A_YEAR, 0, 1e9),
        "Yearly income from renewable energy certificates. It is valued only with its years.",
    )
    srec_years = Input(
        "SREC years",
        Number(units.YEARS, 0, 40),
        "Years for which a buyer will go on receiving the certificate income.",
    )


class Upkeep(Group):
    title = "Upkeep and holding period"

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
        "Answer yes to remove the cost of a new inverter. This counts only from age 15.",
        "no",
        ASSUMED,
    )
    om_per_watt = Input(
        "O&M cost",
        Number(units.PER_WATT, 0, 3),
        "What it costs for each watt to replace the inverter once.",
        looked_up="by size",
        is_override=True,
    )
    om_year = Input(
        "O&M year",
        Number(units.YEAR_OF_LIFE, 1, 60, whole=True),
        "The year of the system's life in which the inverter is replaced.",
        16,
        MANUAL,
        is_override=True,
    )
    extra_cost = Input(
        "One-off cost",
        Number(units.DOLLARS, 0, 1e9),
        "A cost that a buyer will meet once, such as lifting the panels for a new roof.",
    )
    extra_cost_year = Input(
        "Year of the one-off cost",
        Number(units.YEAR_OF_SCHEDULE, 1, 40, whole=True),
        "Year 1 is the year that starts on the effective date.",
        1,
        ASSUMED,
    )
    annual_cost = Input(
        "Yearly cost",
        Number(units.DOLLARS_A_YEAR, 0, 1e9),
        "What the system adds each year to property tax, insurance or monitoring. It stays flat.",
    )
    holding_years = Input(
        "Holding period",
        Number(units.YEARS, 0.5, 60),
        "Enter this to value only the years for which a buyer is expected to stay.",
        looked_up="all that the warranty has left",
    )

"""The market: what a kWh is worth, and what money costs."""

from pvvalue_xl.inputs.field import ASSUMED, MANUAL
from pvvalue_xl.inputs.group import Group, Input, TextInput
from pvvalue_xl.inputs.kinds import Choice, Date, Number, Text, YesNo
from pvvalue_xl.spelling import units

SHARE = Number(units.FRACTION, 0, 1)
_EXPORT_RATE = Number(units.PER_KWH, 0, 1.5)
_SPREAD = Number(units.BASIS_POINTS, 0, 1000)


class EnergyPrice(Group):
    title = "Energy price"

    local_defaults = Input(
        "Local defaults",
        YesNo(),
        "Yes looks up the utility, its price and its export terms. No is the manual's method: "
        "every kWh at the state's average price.",
        "yes",
        ASSUMED,
    )
    utility = TextInput(
        "Utility",
        Text(200),
        "The electric utility on the bill, by its listed or everyday name, such as PG&E.",
        looked_up="the likeliest for the ZIP code",
        synonyms=("utility name", "utility company", "electric utility"),
    )
    utility_rate = Input(
        "Utility rate",
        Number(units.PER_KWH, 0.01, 1.5),
        "The price of a kWh that the system avoids, without fixed charges. A recent bill is the "
        "best source.",
        looked_up="the utility's average, less its fixed charge",
        synonyms=("electricity rate", "electric rate", "electricity price", "energy price"),
        is_override=True,
    )
    escalation = Input(
        "Escalation",
        Number(units.FRACTION, -0.10, 0.15),
        "How much the price of electricity grows each year.",
        looked_up="the government's forecast for the state, or before 2025 its past growth",
        synonyms=("escalation rate", "utility escalation", "utility escalation rate"),
        is_override=True,
    )


class ExportTerms(Group):
    title = "Export terms"

    annual_load_kwh = Input(
        "Yearly use",
        Number(units.KWH, 100, 1e9),
        "The kWh that the home uses in a year, from the grid and from solar together. It sets how "
        "much is exported.",
        looked_up="as much as the system makes",
        synonyms=("annual load", "annual usage", "annual consumption"),
    )
    application_date = Input(
        "Application date",
        Date(),
        "When the owner applied to connect the system to the grid. It decides the export terms.",
        looked_up="the install date",
        synonyms=("interconnection application date",),
    )
    export_share = Input(
        "Export share",
        SHARE,
        "The share of output that earns the export rate and not retail. If you enter it, no rule "
        "is looked up, so enter the export rate too.",
        0,
        MANUAL,
        looked_up="by the utility's rule, or else 0",
        is_override=True,
    )
    export_rate = Input(
        "Export rate",
        _EXPORT_RATE,
        "What the utility pays for an exported kWh.",
        0,
        ASSUMED,
        looked_up="by the utility's rule, or else 0",
        is_override=True,
    )
    export_escalation = Input(
        "Export escalation",
        Number(units.FRACTION, -0.10, 0.15),
        "How much the export rate grows each year on the present terms. Enter 0 if it is fixed.",
        looked_up="0 where the rule locks its price, or else the escalation",
        is_override=True,
    )
    export_years = Input(
        "Export years",
        Number(units.YEARS, 0, 60),
        "The years for which a buyer keeps the present terms. Enter 0 if a sale ends them.",
        looked_up="by the utility's rule, or else no end",
        is_override=True,
    )
    later_export_share = Input(
        "Later export share",
        SHARE,
        "The export share once the present terms have ended.",
        looked_up="that of a system connected on the effective date",
        is_override=True,
    )
    later_export_rate = Input(
        "Later export rate",
        _EXPORT_RATE,
        "The export rate once the present terms have ended, in today's prices.",
        looked_up="that of a system connected on the effective date",
        is_override=True,
    )
    solar_fee = Input(
        "Solar fee",
        Number(units.PER_KW_MONTH, 0, 20),
        "What the utility charges solar customers alone, for each kW of panels each month.",
        0,
        ASSUMED,
        looked_up="by the utility's rule, or else 0",
        is_override=True,
    )


class Discounting(Group):
    title = "Discounting"

    mortgage_term = Input(
        "Mortgage term",
        Choice(
            (30, 15),
            {f"{n} {y}": n for n in (30, 15) for y in ("yr", "year", "years")}
            | {"360": 30, "180": 15},
        ),
        "This chooses the 30-year or the 15-year mortgage rate as the base rate.",
        30,
        ASSUMED,
    )
    base_rate = Input(
        "Base rate",
        Number(units.FRACTION, 0, 0.25),
        "The buyer's cost of money, before the risk spread. Commercial property needs it.",
        looked_up="the mortgage rate",
        is_override=True,
    )
    spread_min_bp = Input(
        "Least spread",
        _SPREAD,
        "What is added to the base rate for the high value. 100 basis points make 1%.",
        50,
        MANUAL,
        synonyms=("spread min", "min spread"),
        is_override=True,
    )
    spread_max_bp = Input(
        "Greatest spread",
        _SPREAD,
        "What is added to the base rate for the low value. The average value uses the midpoint.",
        200,
        MANUAL,
        synonyms=("spread max", "max spread"),
        is_override=True,
    )

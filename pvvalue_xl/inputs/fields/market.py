"""The market: what a kWh is worth, and what money costs."""

from pvvalue_xl.inputs import units
from pvvalue_xl.inputs.field import ASSUMED, MANUAL
from pvvalue_xl.inputs.group import Group, Input, TextInput
from pvvalue_xl.inputs.kinds import Choice, Number, Text

SHARE = Number(units.FRACTION, 0, 1)
_SPREAD = Number(units.BASIS_POINTS, 0, 1000)


class EnergyPrice(Group):
    title = "Energy price"

    utility = TextInput(
        "Utility",
        Text(200),
        "The electric utility, whose average price then replaces the state's.",
        synonyms=("utility name", "utility company", "electric utility"),
    )
    utility_rate = Input(
        "Utility rate",
        Number(units.PER_KWH, 0.01, 1.5),
        "Price of a kWh that the system avoids. A recent bill is the best source.",
        looked_up="the utility's average, else the state's",
        synonyms=("electricity rate", "electric rate", "electricity price", "energy price"),
        is_override=True,
    )
    escalation = Input(
        "Escalation",
        Number(units.FRACTION, -0.10, 0.15),
        "Compound yearly growth of the price of electricity.",
        looked_up="the state's",
        synonyms=("escalation rate", "utility escalation", "utility escalation rate"),
        is_override=True,
    )
    export_share = Input(
        "Export share",
        SHARE,
        "Under net billing, the share of output that earns the export rate, not retail.",
        0,
        MANUAL,
    )
    export_rate = Input(
        "Export rate",
        Number(units.PER_KWH, 0, 1.5),
        "What the utility pays for an exported kWh.",
        0,
        ASSUMED,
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
        "Years: picks the 30- or 15-year mortgage rate as the base rate.",
        30,
        ASSUMED,
    )
    base_rate = Input(
        "Base rate",
        Number(units.FRACTION, 0, 0.25),
        "The buyer's cost of money, before the risk spread. Required for commercial property.",
        looked_up="the mortgage rate",
        is_override=True,
    )
    spread_min_bp = Input(
        "Least spread",
        _SPREAD,
        "Risk spread for the high value; 100 basis points is 1%.",
        50,
        MANUAL,
        synonyms=("spread min", "min spread"),
        is_override=True,
    )
    spread_max_bp = Input(
        "Greatest spread",
        _SPREAD,
        "Risk spread for the low value. The average value uses the midpoint.",
        200,
        MANUAL,
        synonyms=("spread max", "max spread"),
        is_override=True,
    )

"""The deal: who holds title, what the system costs, and what the appraiser concludes."""

from pvvalue_xl.core import depreciation, lending
from pvvalue_xl.inputs import units
from pvvalue_xl.inputs.field import ASSUMED, MANUAL
from pvvalue_xl.inputs.group import Group, Input, TextInput
from pvvalue_xl.inputs.kinds import (
    Choice,
    Number,
    Text,
    YesNo,
)
from pvvalue_xl.inputs.kinds.phrases import Ownership

MONEY = Number(units.DOLLARS, 0, 1e9)
SHARE = Number(units.FRACTION, 0, 1)


class Title(Group):
    title = "Title"

    ownership = Input(
        "Ownership",
        Ownership(
            lending.OWNERSHIPS,
            {"own": "owned", "owned outright": "owned", "owned free and clear": "owned"}
            | {"leased": "lease", "solar lease": "lease"}
            | {"power purchase agreement": "ppa", "fixture": "financed-fixture"},
        ),
        "Who holds title. Financed-fixture means a loan with a UCC fixture filing.",
        "unknown",
        ASSUMED,
        synonyms=("solar ownership", "ownership type"),
    )
    repossessable = Input(
        "Repossessable",
        YesNo(),
        "With a fixture filing: may the solar lender take the system back on default?",
    )
    pace_lien = Input("PACE lien", YesNo(), "Is there a PACE lien?", synonyms=("pace",))
    buyout_years = Input(
        "Years to buyout",
        Number(units.YEARS, 0, 40, whole=True),
        "Lease to purchase: whole years until the buyout. Only later years are valued.",
        0,
        ASSUMED,
    )
    buyout_price = Input("Buyout price", MONEY, "What the buyout will cost; 0 if it is free.")


class Purchase(Group):
    title = "Purchase"

    gross_cost = Input(
        "Gross cost",
        Number(units.DOLLARS, 1, 1e9),
        "Price of the system before any rebate or credit.",
        synonyms=("system cost", "installed cost"),
    )
    rebate = Input("Rebate", MONEY, "Cash rebate from a utility or state.", 0, ASSUMED)
    rebate_taxed = Input(
        "Rebate taxed",
        YesNo(),
        "A utility's rebate to a homeowner is untaxed (IRC 136); a business's is always taxed.",
        "no",
        ASSUMED,
    )
    tax_rate = Input(
        "Tax rate",
        Number(units.FRACTION, 0, 0.9),
        "The buyer's marginal income tax rate. Needed for a business or a taxed rebate.",
    )
    credit = Input(
        "Tax credit",
        SHARE,
        "Federal credit, or a section 1603 grant, as a share of the cost.",
        looked_up="by date",
        is_override=True,
    )
    bonus_depreciation = Input(
        "Bonus depreciation",
        SHARE,
        "Commercial: the share of the basis deducted in the first year.",
        looked_up="by date",
        is_override=True,
    )
    depreciation = Input(
        "Depreciation",
        Choice(depreciation.SCHEDULES, {"macrs": "macrs5", "straight line": "straight"}),
        "Commercial: the schedule for the rest of the basis.",
        "macrs5",
        MANUAL,
    )
    cost_per_watt = Input(
        "Cost per watt",
        Number(units.PER_WATT, 0.1, 20),
        "Cost approach: today's installed cost of a new system.",
        looked_up="by size",
        is_override=True,
    )
    incentive_share = Input(
        "Incentive share",
        SHARE,
        "Cost approach: the share of a new system's cost that incentives would pay.",
        looked_up="the federal credit",
        is_override=True,
    )


class Conclusion(Group):
    title = "Conclusion"

    appraiser = TextInput("Appraiser", Text(200), "Name and license number, for the report.")
    concluded_value = Input(
        "Concluded value",
        Number(units.DOLLARS, -1e9, 1e9),
        "The appraiser's own conclusion. It is never filled in for you.",
    )
    impact = Input(
        "Impact",
        Choice(("Adverse", "Beneficial", "Neutral")),
        "UAD 3.6: the system's effect on value and marketability, in the appraiser's judgment.",
    )
    commentary = TextInput(
        "Commentary", Text(1000), "The appraiser's notes, printed in the report."
    )


class Sale(Group):
    title = "Paired sale"

    premium = Input(
        "Premium",
        Number(units.DOLLARS, -1e9, 1e9),
        "What the sale with solar fetched over its pair without; it may be zero or negative.",
    )

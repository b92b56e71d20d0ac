"""The deal: who holds title, what the system costs, and what the appraiser concludes."""

from pvvalue_xl.core import depreciation
from pvvalue_xl.inputs.field import ASSUMED, MANUAL
from pvvalue_xl.inputs.group import Group, Input, TextInput
from pvvalue_xl.inputs.kinds import Choice, Number, Text, YesNo
from pvvalue_xl.inputs.kinds.phrases import Ownership
from pvvalue_xl.reference import lending
from pvvalue_xl.spelling import units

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
        "Who holds title, and what secures any loan: a UCC fixture filing, the panels as personal "
        "property, or neither. If it is paid off by closing, it is owned.",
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
        "For a lease with a buyout, the whole years until then. Only later years are valued.",
        0,
        ASSUMED,
    )
    buyout_price = Input("Buyout price", MONEY, "What the buyout will cost. Enter 0 if it is free.")


class Loan(Group):
    title = "Loan"

    loan_program = Input(
        "Loan program",
        Choice(
            lending.PROGRAMS,
            dict.fromkeys(("conv", "conforming", "fannie mae", "freddie mac"), "conventional")
            | dict.fromkeys(("fnma", "fhlmc"), "conventional")
            | dict.fromkeys(("rd", "rhs", "rural development", "usda rd", "usda/rd"), "usda"),
        ),
        "The mortgage's program. Only the rules for conventional loans have been checked.",
        "conventional",
        ASSUMED,
    )
    solar_payment = Input(
        "Solar payment",
        Number(units.DOLLARS_A_MONTH, 0, 1e7),
        "The monthly payment on the solar loan, lease or power purchase agreement. It is 0 for a "
        "prepaid lease.",
        synonyms=("solar lease payment", "solar loan payment", "monthly solar payment"),
    )
    payment_escalation = Input(
        "Payment escalation",
        Number(units.FRACTION, 0, 0.15),
        "How much the lease's payment rises each year.",
        0,
        ASSUMED,
    )
    payment_years = Input(
        "Years of payments",
        Number(units.YEARS, 0, 40),
        "Years that the lease or power purchase agreement has left to run.",
    )
    solar_balance = Input(
        "Solar loan balance",
        MONEY,
        "The unpaid balance of the solar loan.",
        synonyms=("solar debt",),
    )
    home_value = Input(
        "Home value",
        Number(units.DOLLARS, 1000, 1e10),
        "The value of the whole property. Only MLS sales of about that price are then compared.",
    )


class Purchase(Group):
    title = "Purchase"

    gross_cost = Input(
        "Gross cost",
        Number(units.DOLLARS, 1, 1e9),
        "The price of the system before any rebate or credit.",
        synonyms=("system cost", "installed cost"),
    )
    rebate = Input("Rebate", MONEY, "Any cash rebate from a utility or state.", 0, ASSUMED)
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
        "The buyer's marginal income tax rate. A business or a taxed rebate needs it.",
    )
    credit = Input(
        "Tax credit",
        SHARE,
        "The federal credit, or a section 1603 grant, as a share of the cost.",
        looked_up="by date",
        is_override=True,
    )
    bonus_depreciation = Input(
        "Bonus depreciation",
        SHARE,
        "For a business, the share of the basis deducted in the first year.",
        looked_up="by date",
        is_override=True,
    )
    depreciation = Input(
        "Depreciation",
        Choice(depreciation.SCHEDULES, {"macrs": "macrs5", "straight line": "straight"}),
        "For a business, the schedule for the rest of the basis.",
        "macrs5",
        MANUAL,
    )
    cost_per_watt = Input(
        "Cost per watt",
        Number(units.PER_WATT, 0.1, 20),
        "For the cost approach, the installed cost of a new system on the effective date.",
        looked_up="by size and year",
        is_override=True,
    )
    incentive_share = Input(
        "Incentive share",
        SHARE,
        "For the cost approach, the share of a new system's cost that incentives would pay.",
        looked_up="the federal credit",
        is_override=True,
    )


class Conclusion(Group):
    title = "Conclusion"

    appraiser = TextInput(
        "Appraiser", Text(200), "Your name and license number, which print in the report."
    )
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
    uad_description = TextInput(
        "UAD description",
        Text(200),
        "UAD 3.6: a short description of the system, or of an ownership that is Other.",
    )
    commentary = TextInput(
        "Commentary", Text(20_000), "The appraiser's notes, printed in the report."
    )


class Sale(Group):
    title = "Paired sale"

    premium = Input(
        "Premium",
        Number(units.DOLLARS, -1e9, 1e9),
        "What the sale with solar fetched over its pair without; it may be zero or negative.",
    )

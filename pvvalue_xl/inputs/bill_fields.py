"""The fields of a tariff's row, and of a comparison of offers."""

from dataclasses import replace

from pvvalue_xl.core.offers import YEARS
from pvvalue_xl.inputs import fields, units
from pvvalue_xl.inputs.field import ASSUMED, Field
from pvvalue_xl.inputs.kinds import Choice, Hour, Month, Number, Text, YesNo
from pvvalue_xl.reference.papers import BILL_SCENARIOS, RAI
from pvvalue_xl.reference.shapes import LOAD_SHAPES

_PRICE = Number(units.PER_KWH, 0, 1.5)
_TERM = Number(units.YEARS, 1, YEARS, whole=True)
_RATE = Number(units.FRACTION, 0, 0.3)
_MONEY = Number(units.DOLLARS, 0, 1e9)
EXPORT_RULES = ("netted", "credited", "lost")
MOST_TIERS = 4
LOAD_KWH = Number(units.KWH, 100, 1e9)

_TARIFF = (
    Field(
        "plan",
        "Plan",
        Text(60),
        "The plan's name. List the present plan first. A blank continues the plan in the row "
        "above.",
    ),
    Field(
        "from_month",
        "From month",
        Month(),
        "The first month in which this price applies.",
        1,
        synonyms=("start month",),
    ),
    Field(
        "to_month",
        "To month",
        Month(),
        "The last month in which this price applies. A season may run past December.",
        12,
        synonyms=("end month",),
    ),
    Field(
        "from_hour",
        "From hour",
        Hour(),
        "The hour at which this price starts. For 4 pm, enter 16.",
        0,
        synonyms=("start hour",),
    ),
    Field(
        "to_hour",
        "To hour",
        Hour(),
        "The hour at which this price ends. A period may run past midnight.",
        24,
        synonyms=("end hour",),
    ),
    Field(
        "up_to_kwh",
        "Up to kWh",
        Number(units.KWH, 1, 1e8),
        "The kWh bought in a month at which this tier ends. Leave it blank for the last tier.",
        synonyms=("up to", "tier limit"),
    ),
    Field(
        "price",
        "Price",
        _PRICE,
        "Dollars for each kWh bought.",
        synonyms=("rate", "energy price", "utility rate"),
    ),
    Field(
        "exports",
        "Exports",
        Choice(
            EXPORT_RULES,
            {
                "net": "netted",
                "net metering": "netted",
                "credit": "credited",
                "net billing": "credited",
                "none": "lost",
            },
        ),
        "Whether exports are netted against use each month, credited as they flow out, or lost. "
        "Enter it once for each plan.",
        looked_up="credited if there is an export rate, else netted",
    ),
    Field(
        "export_rate",
        "Export rate",
        _PRICE,
        "Dollars paid for each kWh exported or, with netting, for each kWh left over. A rate "
        "entered once applies to the whole plan.",
        looked_up="if netted, the first tier's price",
    ),
    Field(
        "fixed_charge",
        "Fixed charge",
        Number(units.DOLLARS_A_MONTH, 0, 1e6),
        "The fixed charge in dollars a month. Enter it once for each plan.",
        looked_up="$0",
    ),
    Field(
        "solar_plan",
        "Solar plan",
        YesNo(),
        "Yes if the present supplier offers this plan to solar owners.",
        looked_up="no",
    ),
)
TARIFF_FIELDS = {field.name: field for field in _TARIFF}


def _of_scenario(name: str, label: str, kind: Number, help: str) -> Field:
    return Field(name, label, kind, help, looked_up="the scenario's")


GROUPS = {
    "Use": (
        Field(
            "annual_load_kwh",
            "Yearly use",
            LOAD_KWH,
            "The kWh that the home uses in a year, before solar.",
            synonyms=("annual load", "load"),
        ),
        Field(
            "load_shape",
            "Its shape",
            Choice(LOAD_SHAPES, {f"{shape} peaking": shape for shape in LOAD_SHAPES}),
            "Whether use peaks in summer (air conditioning) or in winter (electric heat).",
            "summer",
            ASSUMED,
        ),
    ),
    "Buying": (
        fields.FIELDS["gross_cost"],
        fields.FIELDS["rebate"],
        replace(
            fields.FIELDS["credit"], help="Federal credit, as a share of the cost less the rebate."
        ),
        Field(
            "loan_rate",
            "Loan rate",
            _RATE,
            "The loan's yearly interest rate, charged monthly. Enter it to compare a loan.",
        ),
        Field(
            "loan_years",
            "Loan term",
            _TERM,
            "The years over which the net cost is repaid, in equal monthly payments.",
            20,
            ASSUMED,
        ),
        Field(
            "down_payment",
            "Down payment",
            Number(units.FRACTION, 0, 1),
            "The share of the net cost that is paid on signing.",
            0,
            ASSUMED,
        ),
    ),
    "Leasing": (
        Field(
            "lease_payment",
            "Lease payment",
            Number(units.DOLLARS_A_MONTH, 0, 1e7),
            "The lease payment in the first year, in dollars a month.",
        ),
        Field("lease_prepayment", "Prepaid lease", _MONEY, "The one payment of a prepaid lease."),
        Field(
            "ppa_rate",
            "PPA rate",
            _PRICE,
            "What a power purchase agreement (PPA) charges for each kWh produced in the first "
            "year.",
        ),
        Field(
            "lease_escalation",
            "Their growth",
            _RATE,
            "Yearly rise of the lease payment and the PPA rate.",
            0.025,
            RAI,
        ),
        Field(
            "lease_years",
            "Their term",
            _TERM,
            "The years that a lease or PPA runs. Savings and payments after that are not counted.",
            15,
            RAI,
        ),
    ),
    "Outlook": (
        Field(
            "scenario",
            "Scenario",
            Choice(tuple(BILL_SCENARIOS)),
            "One of Rai and Sigrin's five sets of assumptions. The default, your-tariff, is their "
            "baseline with exports paid as your tariff says.",
            "your-tariff",
            ASSUMED,
        ),
        _of_scenario(
            "price_growth",
            "Price growth",
            Number(units.FRACTION, -0.1, 0.15),
            "Yearly growth of the whole bill.",
        ),
        _of_scenario("life_years", "Life", _TERM, "The years that a purchased system runs."),
        _of_scenario(
            "output_loss",
            "Output loss",
            Number(units.FRACTION, 0, 0.03),
            "The share of output lost each year. The loss is spread over the months.",
        ),
        _of_scenario(
            "om_share",
            "O&M",
            Number(units.FRACTION, 0, 0.05),
            "The yearly cost of operation and maintenance, as a share of the gross cost.",
        ),
        _of_scenario(
            "inverter_per_watt",
            "Inverter",
            Number(units.PER_WATT, 0, 3),
            "The cost per watt of replacing the inverter at the end of year 15.",
        ),
        _of_scenario(
            "export_floor",
            "Least export rate",
            _PRICE,
            "Each exported kWh earns at least this, even if the tariff pays less.",
        ),
        Field(
            "discount_rate",
            "Discount rate",
            Number(units.FRACTION, 0, 0.5),
            "The yearly rate at which future savings and payments are discounted.",
            0.10,
            RAI,
        ),
        Field(
            "implied_npv",
            "Would pay on top",
            _MONEY,
            "How much more the owner would have been willing to pay. At 0, the implied discount "
            "rate is the internal rate of return (IRR).",
            0,
            ASSUMED,
        ),
    ),
}
OUTPUT = (
    *(fields.FIELDS[name] for name in ("zip", "effective_date", "annual_kwh", "derate")),
    *(
        fields.FIELDS[name + suffix]
        for suffix in fields.ARRAY_SUFFIXES
        for name in fields.ARRAY_FIELDS
    ),
    Field(
        "daylight_saving",
        "Daylight saving",
        YesNo(),
        "Yes if the tariff's and the load's hours follow the clock in summer.",
        looked_up="by state",
    ),
)
LOCAL = (fields.Entered.local_defaults, fields.Entered.utility)  # for when no tariff is given
FIELDS = {field.name: field for group in (OUTPUT, LOCAL, *GROUPS.values()) for field in group}

# The paper "flexed" each over plausible values; these span its scenarios.
SENSITIVITY = {
    "price_growth": (0, 0.05),
    "om_share": (0, 0.0075),
    "inverter_per_watt": (0, 0.95),
    "output_loss": (0.0025, 0.0075),
    "export_floor": (0, 0.15),
    "life_years": (20, 30),
}
OFFER_LABELS = {
    "cash": "Cash",
    "loan": "Loan",
    "lease": "Lease",
    "prepaid": "Prepaid lease",
    "ppa": "PPA",
}

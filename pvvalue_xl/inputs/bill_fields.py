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
        "Its name. The first is the present plan; a blank is the plan above.",
    ),
    Field(
        "from_month",
        "From month",
        Month(),
        "The first month of a season.",
        1,
        synonyms=("start month",),
    ),
    Field(
        "to_month",
        "To month",
        Month(),
        "The last month; it may pass December.",
        12,
        synonyms=("end month",),
    ),
    Field(
        "from_hour",
        "From hour",
        Hour(),
        "When a period starts: 16 is 4 pm.",
        0,
        synonyms=("start hour",),
    ),
    Field(
        "to_hour",
        "To hour",
        Hour(),
        "When it ends; it may pass midnight.",
        24,
        synonyms=("end hour",),
    ),
    Field(
        "up_to_kwh",
        "Up to kWh",
        Number(units.KWH, 1, 1e8),
        "A tier's limit on the month's purchases. The last tier has none.",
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
        "Once a plan: netted each month, credited as they flow out, or lost.",
        looked_up="credited if there is an export rate, else netted",
    ),
    Field(
        "export_rate",
        "Export rate",
        _PRICE,
        "Paid for each kWh exported or, if netted, left over. Given once, it serves the plan.",
        looked_up="if netted, the first tier's price",
    ),
    Field(
        "fixed_charge",
        "Fixed charge",
        Number(units.DOLLARS_A_MONTH, 0, 1e6),
        "Once a plan: dollars a month.",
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
            "kWh a year, before solar.",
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
            "Yearly rate, charged monthly. Enter it to compare a loan.",
        ),
        Field(
            "loan_years", "Loan term", _TERM, "Level monthly payments on the net cost.", 20, ASSUMED
        ),
        Field(
            "down_payment",
            "Down payment",
            Number(units.FRACTION, 0, 1),
            "Share of the net cost.",
            0,
            ASSUMED,
        ),
    ),
    "Leasing": (
        Field(
            "lease_payment",
            "Lease payment",
            Number(units.DOLLARS_A_MONTH, 0, 1e7),
            "Dollars a month, in the first year.",
        ),
        Field("lease_prepayment", "Prepaid lease", _MONEY, "The one payment of a prepaid lease."),
        Field("ppa_rate", "PPA rate", _PRICE, "Dollars for each kWh made, in the first year."),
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
            "Years of a lease or PPA. Nothing later is counted.",
            15,
            RAI,
        ),
    ),
    "Outlook": (
        Field(
            "scenario",
            "Scenario",
            Choice(tuple(BILL_SCENARIOS)),
            "One of the paper's five. Your-tariff is its baseline, with exports paid as you enter.",
            "your-tariff",
            ASSUMED,
        ),
        _of_scenario(
            "price_growth",
            "Price growth",
            Number(units.FRACTION, -0.1, 0.15),
            "Yearly growth of the whole bill.",
        ),
        _of_scenario("life_years", "Life", _TERM, "Years that a bought system runs."),
        _of_scenario(
            "output_loss",
            "Output loss",
            Number(units.FRACTION, 0, 0.03),
            "Lost each year, a little each month.",
        ),
        _of_scenario(
            "om_share", "O&M", Number(units.FRACTION, 0, 0.05), "Yearly share of the gross cost."
        ),
        _of_scenario(
            "inverter_per_watt",
            "Inverter",
            Number(units.PER_WATT, 0, 3),
            "Replaced at the end of year 15.",
        ),
        _of_scenario("export_floor", "Least export rate", _PRICE, "Exports earn at least this."),
        Field(
            "discount_rate", "Discount rate", Number(units.FRACTION, 0, 0.5), "A year.", 0.10, RAI
        ),
        Field(
            "implied_npv",
            "Would pay on top",
            _MONEY,
            "How much more the owner would have paid. At 0, the implied rate is the IRR.",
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

"""The report's words, for a reviewer who has never seen this tool."""

from functools import partial

from pvvalue_xl.inputs.fields import NUMBERED
from pvvalue_xl.report.figures import FIGURES
from pvvalue_xl.report.passage import Passage

_say = partial(Passage, FIGURES)

TITLE = "Solar photovoltaic system: valuation addendum"
NOT_AN_APPRAISAL = (
    "This addendum is evidence for an appraiser's opinion. It is not by itself an appraisal."
)
HEADINGS = {
    "conclusion": "Conclusion",
    "approaches": "The three approaches to value",
    "beside": "Beside the income value",
    "terms": "The utility, and what it pays for exported power",
    "verify": "Still to be verified or weighed",
    "conditions": "Conditions to clear for a loan",
    "pairs": "The paired sales",
    "system": "The system",
    "method": "How the income value was reached",
    "sensitivity": "The income value at other rates",
    "sources": "Inputs and their sources",
    "notes": "Notes",
    "assumptions": "Assumptions and limiting conditions",
    "evidence": "Published evidence: context, and not support for this value",
    "commentary": "Appraiser's commentary",
}
SUBJECT = {
    "Address": _say("{address}"),
    "Location": _say(("has_town", "{town} {zip}")),
    "Effective date": _say("{effective_date}"),
    "System": _say(
        "{kw} kW DC,",
        ("has_install_date", "installed {install_date}"),
        ("not has_install_date, is_used", "{age} years old"),
        ("not has_install_date, not is_used", "valued as new"),
    ),
    "Ownership": _say("{held}"),
    "Property type": _say("{property_type}", ("has_property_subtype", "({property_subtype})")),
    "File or loan": _say("{id}"),
}

NOT_CONCLUDED, NOT_DEVELOPED = "None yet", "Not developed"
CONCLUDED = "Concluded value"
CONCLUSION = _say(
    ("not has_concluded_value", "The appraiser has not yet reconciled the approaches below."),
    (
        "has_concluded_value",
        "The appraiser's opinion of what the system adds to the property: {concluded_per_watt} a "
        "watt.",
    ),
    ("has_impact", "Its effect on value and marketability is {impact}."),
    ("has_concluded_value, not has_commentary", "Its reconciliation is not in this addendum."),
)
LENDABLE = _say(
    ("not is_ceiling", "A lender may count"),
    ("is_ceiling", "Ceiling for a lender"),
    ("is_business", "(rules not checked)"),
)
LENDING = _say(
    ("not is_ceiling", "{lendable_reason}"),
    (
        "is_ceiling",
        "The ownership lets a value be counted, once sales support it. This is only the lesser "
        "of the income and cost approaches, and not a value to lend on.",
    ),
    ("is_business", "Eligibility is not determined for commercial property."),
)

APPROACHES = {
    "income": (
        _say(("not third_party", "Income"), ("third_party", "Income, if owned")),
        _say(
            "The present worth of {valued_years} years of savings, discounted at {rate_middle}.",
            "It ranges from {value_low} to {value_high}, at rates from {rate_least} to "
            "{rate_greatest}.",
        ),
    ),
    "cost": (
        _say(("not third_party", "Cost"), ("third_party", "Cost, if owned")),
        _say(
            "A new system costs {cost_new}, or about {cost_per_watt} a watt.",
            ("has_incentive", "Incentives would pay {incentive_share} of that."),
            "With {life_left} of its life left, {depreciation} is deducted for age, and nothing "
            "for obsolescence.",
        ),
    ),
    "sales": (
        _say("Sales comparison"),
        _say(
            (
                "has_pairs, not is_one_pair",
                "In {pairs} paired sales, buyers paid a median of {median_ratio} of a system's "
                "income value.",
            ),
            (
                "has_pairs, is_one_pair",
                "In one paired sale, the buyer paid {median_ratio} of the system's income value.",
            ),
            ("has_pairs", "That share of this system's is {by_pairs}."),
            (
                "has_pairs, has_rate",
                "As a cross-check, the discount rate that they imply, {implied_rate}, gives "
                "{by_rate}.",
            ),
            (
                "by_export_applies",
                "A regression on {export_sales} MLS sales, {export_solar_sales} of them with "
                "owned solar, gives {by_export}, with a 90% interval of {by_export_low} to "
                "{by_export_high}.",
            ),
            (
                "has_export, not by_export_applies",
                "A regression on {export_sales} MLS sales gives no supported figure for this "
                "system.",
            ),
            (
                "not has_pairs, not by_export_applies, not third_party",
                "No sales support a figure yet, and a lender needs them before it accepts an "
                "adjustment.",
            ),
            (
                "not has_pairs, not by_export_applies, third_party",
                "No sales show what buyers pay for a system that a third party owns.",
            ),
        ),
    ),
}

_APART = "It is not part of the three approaches."
# A label, the figure, the truth under which it is shown, and what it is.
BESIDE = (
    (
        "First year's savings",
        "first_year_savings",
        "",
        _say(
            "What a whole year takes off the electric bill, before upkeep. The owner's bills can "
            "check it."
        ),
    ),
    (
        "At a market rate of 15%",
        "value_at_market_rate",
        "",
        _say(
            "The income value at the discount rate that one national study found in the prices "
            "of homes. It is context, and not this market's own rate."
        ),
    ),
    (
        "Battery",
        "battery_value",
        "has_battery",
        _say(
            (
                "battery_saves",
                f"What {{battery_kwh}} kWh of storage saves on the bill in the {{battery_years}} "
                f"years that it has left, from simulated homes. {_APART}",
            ),
            (
                "not battery_saves, battery_works",
                "Under the utility's terms while it lasts, {battery_kwh} kWh of storage saves "
                "nothing on the bill.",
            ),
            ("not battery_works", "It is past its expected life."),
            ("battery_works", "Only sales can show what buyers pay for backup power."),
        ),
    ),
    (
        "Certificates (SRECs)",
        "srec_value",
        "has_srecs",
        _say(
            "The present worth of {srec_income} a year for {srec_years} years, if it passes to a "
            "buyer.",
            _APART,
        ),
    ),
    (
        "The lease itself",
        "lease_value",
        "has_lease",
        _say(
            "The present worth of the savings less payments of {payment} a month, over "
            "{payment_years} years.",
            ("payment_rises", "The payment rises by {payment_growth} a year."),
            _APART,
        ),
    ),
)
TERMS = _say(
    ("has_utility, not has_others", "The utility is {utility}, and a"),
    (
        "has_utility, has_others",
        "The utility is taken to be {utility} (also in this ZIP code: {others}), and a",
    ),
    ("not has_utility", "A"),
    "kWh used on site saves {utility_rate}.",
    "{terms}",
)
NOTHING_TO_VERIFY = (
    "No input was found to be unusual, and no doubt would move the value by a tenth."
)
AT_STAKE = "It could move the income value by about {}."

ARRAY_COLUMNS = ("Size", "Mounting", "Sunshine", "Age", "Output")


def _array(n: int) -> tuple[Passage, ...]:
    return (
        _say(f"{{watts_{n}}} W"),
        _say(
            f"{{mounting_{n}}}",
            (f"is_aimed_{n}", f"at a tilt of {{tilt_{n}}}°"),
            (f"is_aimed_{n}, not has_tilt_{n}", "(assumed)"),
            (f"is_aimed_{n}", f"facing {{facing_{n}}}"),
            (f"is_aimed_{n}, not has_azimuth_{n}", "(assumed)"),
        ),
        _say(
            (f"by_tsrf_{n}", f"{{sun_{n}}} total solar resource (TSRF)"),
            (f"not by_tsrf_{n}", f"{{sun_{n}}} solar access"),
            (f"not by_tsrf_{n}, not has_access_{n}", "(assumed)"),
        ),
        _say(f"{{age_{n}}} years"),
        _say(f"{{kwh_{n}}} kWh a year", ("not is_as_now", "when new")),
    )


ARRAYS = {number: _array(number) for number, _ in NUMBERED}
METHOD = _say(
    "The income value is the present worth of the savings in the {valued_years} years",
    ("is_held", "of the holding period,"),
    ("not is_held, has_own_life", "that the appraiser expects the system to last,"),
    ("not is_held, not has_own_life", "that the panels' warranty has left,"),
    "by the method of Sandia National Laboratories' PV Value manual.",
    (
        "has_additions, not has_own_life",
        "That is the newest array's life, and the older ones stop sooner.",
    ),
    (
        "is_as_now",
        "The system now makes {annual_kwh} kWh a year, and loses {degradation} of that each year.",
    ),
    (
        "not is_as_now",
        "When new, the system makes {annual_kwh} kWh a year, and it loses {degradation} of that "
        "for each year of its age, counted at the year's end.",
    ),
    "A kWh used on site saves {utility_rate}.",
    (
        "present_terms_count, exports",
        "Of the output, {export_share} is exported, and earns {export_rate} a kWh.",
    ),
    ("present_terms_count, not exports", "All of the output is valued at that price."),
    (
        "not present_terms_count, exports_later",
        "Of the output, {later_share} is exported, and earns {later_rate} a kWh.",
    ),
    ("not present_terms_count, not exports_later", "All of the output is valued at that price."),
    "So a kWh is worth {first_year_price} in the first year. Prices change by {escalation} a year.",
    (
        "present_terms_count, exports, not export_grows_alike, export_is_fixed",
        "The export price is fixed while the present terms last.",
    ),
    (
        "present_terms_count, exports, not export_grows_alike, not export_is_fixed",
        "The export price changes by {export_escalation} a year while the present terms last.",
    ),
    (
        "present_terms_count, terms_change, exports_later",
        "After {present_years} years, {later_share} is exported, and earns {later_rate} a kWh in "
        "the first year's prices.",
    ),
    (
        "has_fee",
        "The utility's solar fee of {fee} a year grows with prices, and is taken from the savings.",
    ),
    (
        "has_annual_cost",
        "The appraiser's {annual_cost} a year for tax, insurance or upkeep is deducted.",
    ),
    ("has_inverter", "One new inverter, at {inverter}, is deducted in year {inverter_year}."),
    ("not has_inverter", "No new inverter is deducted."),
    ("has_one_off", "A one-off cost of {one_off} is deducted in year {one_off_year}."),
    (
        "has_buyout",
        "Only the years after a buyout in {buyout_years} years are counted, less its price of "
        "{buyout}.",
    ),
    "Year 1 starts on the effective date and is not discounted. Later years are discounted at "
    "{rate_middle}, which is a base rate of {base_rate} plus",
    ("has_own_risk", "the appraiser's"),
    ("not has_own_risk", "the manual's"),
    "{risk} for risk. No other upkeep, and no salvage value, is counted.",
)
PAIR_COLUMNS = ("Premium paid", "A watt", "Its income value", "Share paid")
GROWTH, DISCOUNT = "Yearly growth of prices", "Discount rate"

BY_APPRAISER = "Entered by the appraiser"
# By field.
SOURCES = {
    "annual_kwh": "Yearly output",
    "derate": "Derate factor",
    "degradation": "Degradation",
    "warranty_years": "Warranty, as its life",
    "om_per_watt": "New inverter",
    "utility_rate": "Price of a kWh",
    "escalation": "Growth of prices",
    "base_rate": "Base discount rate",
    "cost_per_watt": "Cost new",
    "incentive_share": "Incentives",
}
IN_PLACE = "Entered in place of a default:"
ASSUMPTIONS = (
    "This report is the output of a valuation tool. It is not by itself an appraisal, and its "
    "figures are only information until the appraiser has judged them.",
    "Unless this report says otherwise, the system is assumed to be permitted, sound and "
    "working. No inspection of it, its roof, its title or its contracts is implied.",
    "Output and the share of it that is exported are modeled from typical weather and homes, "
    "unless they were measured or given by the appraiser. Prices are averages, and time-of-use "
    "prices are not modeled.",
    "Any export terms come from a table that an AI model compiled from the sources cited with "
    "them. Rules change, so the utility's own word settles them.",
    "The cost of a new system is a national figure unless the appraiser gave it. Nothing is "
    "counted after the years valued, nor for backup power. Nothing here is tax or legal advice.",
)
EVIDENCE = (
    (
        "Gillingham and Watten, Regional Science and Urban Economics 107, 2024",
        "Prices of homes with owned systems match their savings discounted at about 15%.",
    ),
    (
        "Hoen and others, Selling into the Sun, Berkeley Lab, 2015",
        "In 22,822 sales of 2002 to 2013, buyers paid about $4 a watt, which was close to a "
        "system's net cost then.",
    ),
    (
        "Adomatis and Hoen, Appraising into the Sun, 2015",
        "In 43 paired sales, the premium averaged $14,329, or 3.74% of the price.",
    ),
    (
        "Leasing into the Sun, Berkeley Lab, 2017",
        "No significant premium was found for systems that a third party owns.",
    ),
)
SIGNATURE = ("Appraiser", "Signature", "Date")
TRADEMARK = "PV Value is a registered trademark of its owners; pvvalue-xl is independent of them."

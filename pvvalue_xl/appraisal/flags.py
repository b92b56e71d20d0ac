"""What a reviewer would question. A flag never changes a value."""

from enum import StrEnum

import numpy as np

from pvvalue_xl.appraisal.defaults import Subjects
from pvvalue_xl.core import income
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import years_of
from pvvalue_xl.core.orientation import PVWATTS_DERATE
from pvvalue_xl.inputs.fields import ARRAY_SUFFIXES, FIELDS
from pvvalue_xl.reference import mortgage

USUAL_DERATES = (FIELDS["derate"].default, PVWATTS_DERATE)
NO_REPORT_WORDS = ("no", "n", "none", "n/a", "na", "false", "0", "-")
SMALLEST_USUAL_W = 1000
LARGEST_USUAL_HOME_W = 50_000
STEEPEST_CHECKED_DEG = 50
NORTHERLY_BEYOND_DEG = 135  # from south
OUTPUT_AGREES_WITHIN = 0.25
RATE_AGREES_WITHIN_TIMES = 2
HIGH_ESCALATION = 0.05
ESCALATION_AGREES_WITHIN = 0.02
PRICES_FRESH_YEARS = 2
USUAL_BASE_RATES = (0.02, 0.15)
SMALLEST_USUAL_SPREAD_BP = 10
NET_BILLING_STATE = "CA"


class Flag(StrEnum):
    PAST_WARRANTY = "The system is past its warranty, so the method gives it no value."
    COSTS_EXCEED_SAVINGS = "Costs exceed the savings that remain, so the low value is held at $0."
    VALUE_IF_OWNED = "The system belongs to a third party: the value shown is the value if owned."
    BUYOUT = "Lease to purchase: only years after the buyout are valued, less the buyout price."
    BUYOUT_BUT_OWNED = "A buyout is entered for a system that is not leased. Check the ownership."
    PACE_LIEN = "There is a PACE lien, which must be paid off by closing."
    NOT_PERMITTED = "No permit or final inspection: the value is suspect until there is one."
    UNUSUAL_SIZE = "The size is unusual for this type of property. Check it, and its unit."
    DERATE_UNSUPPORTED = "The derate is not a standard one, and no commissioning report is cited."
    NO_SATELLITE = (
        "Output rests on station weather with no satellite correction here, so it is less certain."
    )
    FACES_NORTH = "An array faces north. Check the azimuth: 180 is south."
    STEEP = "An array is tilted over 50 degrees, where the output estimate is less exact."
    OUTPUT_UNLIKE_ESTIMATE = "The entered output differs from the estimate by more than 25%."
    LIVE_UNLIKE_ESTIMATE = "The live output differs from the offline estimate by more than 25%."
    OUTPUT_IGNORES_LOSSES = "The entered output is used as it is: derate and shade are not applied."
    OUTPUT_WHEN_NEW = "The entered output is taken as output when new, and degraded for age."
    OUTPUT_AS_MEASURED = "Output is taken as recently measured: past degradation is not deducted."
    NOTHING_MEASURED = "Degradation is marked as included, but no output or derate was entered."
    AGE_FROM_DATE = "Both an age and an install date were entered; the date is used."
    INVERTER_OVERDUE = "The inverter is due or overdue for replacement, and is charged at once."
    REPLACEMENT_IGNORED = "An inverter replaced before age 15 is ignored: its cost still applies."
    RANGE_REVERSED = "A late cost reverses the range: a higher discount rate gives a higher value."
    UTILITY_HAS_NO_RATE = "That utility has no average for this sector, so the state's is used."
    RATE_UNLIKE_STATE = "The entered utility rate is over twice, or under half, the state average."
    PRICES_OF_ANOTHER_TIME = (
        "The default electricity price or escalation is not of the effective date's time: it is "
        "later, or stale. Enter figures as of that date."
    )
    HIGH_ESCALATION = "Escalation is above 5% a year."
    ESCALATION_UNLIKE_LONG_RUN = (
        "The default escalation is more than two points from the state's longest-run rate."
    )
    NET_BILLING = (
        "Every kWh is valued at retail. California systems connected since April 2023 are on net "
        "billing: enter an export share and rate."
    )
    EXPORTS_UNPAID = "An export share has no export rate, so exports are valued at nothing."
    EXPORT_RATE_UNUSED = "An export rate has no export share, so it has no effect."
    STALE_RATE = (
        "The default mortgage rate is stale: it is more than 14 days from the effective date. "
        "Enter the base rate of that date, or run 'pvvalue update'."
    )
    UNUSUAL_BASE_RATE = "The base rate is under 2% or over 15%."
    TINY_SPREAD = "A spread is under 10 basis points. Check its unit: 100 basis points is 1%."
    BATTERY = "The battery is recorded, and not valued."
    SRECS = "Renewable energy certificate income is recorded, and not valued."


def raise_flags(subjects: Subjects, systems: income.Systems, values: Floats) -> None:
    """``values`` are at the least, middle and greatest discount rate."""
    conditions = (
        _title(subjects)
        | _output(subjects)
        | _life(subjects, systems, values)
        | _price(subjects)
        | _discounting(subjects)
    )
    for flag in Flag:
        subjects.fields.findings.flag(conditions[flag], flag.value)


def _title(subjects: Subjects) -> dict[Flag, Mask]:
    fields = subjects.fields
    buyout = (fields["buyout_years"] > 0) | (fields["buyout_price"] > 0)
    third_party = fields.chose("ownership", "lease", "ppa")
    return {
        Flag.VALUE_IF_OWNED: third_party & ~buyout,
        Flag.BUYOUT: buyout,
        Flag.BUYOUT_BUT_OWNED: buyout & ~third_party & ~fields.chose("ownership", "unknown"),
        Flag.PACE_LIEN: fields.yes("pace_lien"),
        Flag.NOT_PERMITTED: fields.no("permitted"),
        Flag.BATTERY: fields["battery_kwh"] > 0,
        Flag.SRECS: fields["srec_income"] > 0,
    }


def _output(subjects: Subjects) -> dict[Flag, Mask]:
    fields, size_w, estimate = subjects.fields, subjects.total_size_w, subjects.estimated_kwh
    entered, measured = fields.entered("annual_kwh"), fields.yes("degradation_included")
    used = fields["age_years"] > 0
    home = fields.chose("property_type", "residential")
    north, steep, shaded = np.zeros((3, fields.rows), bool)
    for suffix in ARRAY_SUFFIXES:
        if fields.entered(f"size_w{suffix}").any():
            tilt, azimuth = fields[f"tilt{suffix}"], fields[f"azimuth{suffix}"]
            aimed = ~fields.chose(f"array_type{suffix}", "2-axis") & (tilt > 0)
            north |= aimed & (abs(azimuth - 180) > NORTHERLY_BEYOND_DEG)
            steep |= aimed & (tilt > STEEPEST_CHECKED_DEG)
            shaded |= fields[f"solar_access{suffix}"] < 1
    unsupported = ~np.isin(fields["derate"], USUAL_DERATES)
    cited = np.flatnonzero(unsupported & fields.entered("commissioning_report"))
    unsupported[cited] = [
        t.lower() in NO_REPORT_WORDS for t in fields["commissioning_report"][cited]
    ]
    from_table = ~entered
    from_table[list(subjects.live)] = False
    unlike = abs(fields["annual_kwh"] - estimate) > OUTPUT_AGREES_WITHIN * estimate
    return {
        Flag.UNUSUAL_SIZE: (size_w < SMALLEST_USUAL_W) | (home & (size_w > LARGEST_USUAL_HOME_W)),
        Flag.DERATE_UNSUPPORTED: unsupported,
        Flag.NO_SATELLITE: from_table & ~subjects.reference.places.corrected[subjects.place],
        Flag.FACES_NORTH: ~entered & north,
        Flag.STEEP: from_table & steep,
        Flag.OUTPUT_UNLIKE_ESTIMATE: entered & (estimate > 0) & unlike,
        Flag.LIVE_UNLIKE_ESTIMATE: ~entered & unlike,
        Flag.OUTPUT_IGNORES_LOSSES: entered & (shaded | (fields["derate"] != USUAL_DERATES[0])),
        Flag.OUTPUT_WHEN_NEW: used & entered & ~measured,
        Flag.OUTPUT_AS_MEASURED: used & measured,
        Flag.NOTHING_MEASURED: used & measured & ~entered & ~fields.entered("derate"),
    }


def _life(subjects: Subjects, systems: income.Systems, values: Floats) -> dict[Flag, Mask]:
    fields, age = subjects.fields, subjects.fields["age_years"]
    expired = subjects.remaining_years <= 0
    charged = ~expired & (systems.om_dollars > 0) & (fields["buyout_years"] == 0)
    return {
        Flag.PAST_WARRANTY: expired,
        Flag.COSTS_EXCEED_SAVINGS: ~expired & (values.min(axis=0) == 0),
        Flag.AGE_FROM_DATE: fields.entered("age_years") & fields.entered("install_date"),
        Flag.INVERTER_OVERDUE: charged & (age >= fields["om_year"] - 1),
        Flag.REPLACEMENT_IGNORED: fields.yes("inverter_replaced")
        & (age < income.INVERTER_LIFE_YEARS),
        Flag.RANGE_REVERSED: values[2] - values[0] > 0.005,
    }


def out_of_time(year: Ints, data_year: Ints) -> Mask:
    return np.asarray((year < data_year) | (year - PRICES_FRESH_YEARS > data_year))


def _price(subjects: Subjects) -> dict[Flag, Mask]:
    fields, states, state = subjects.fields, subjects.reference.states, subjects.state_price
    own_rate, own_escalation = fields.entered("utility_rate"), fields.entered("escalation")
    times_state = fields["utility_rate"] / states.rate(state)
    year = years_of(fields["effective_date"])
    by_utility = ~np.isnan(subjects.utility_average)

    rate_year = np.where(by_utility, subjects.reference.utilities.year, states.year(state))
    off_long_run = abs(fields["escalation"] - states.escalation(state, np.inf))
    in_net_billing_state = subjects.reference.places.state == NET_BILLING_STATE.encode()
    return {
        Flag.UTILITY_HAS_NO_RATE: fields.entered("utility") & ~own_rate & ~by_utility,
        Flag.RATE_UNLIKE_STATE: own_rate
        & ((times_state > RATE_AGREES_WITHIN_TIMES) | (times_state < 1 / RATE_AGREES_WITHIN_TIMES)),
        Flag.PRICES_OF_ANOTHER_TIME: (~own_rate & out_of_time(year, rate_year))
        | (~own_escalation & out_of_time(year, states.year(state))),
        Flag.HIGH_ESCALATION: fields["escalation"] > HIGH_ESCALATION,
        Flag.ESCALATION_UNLIKE_LONG_RUN: ~own_escalation
        & (off_long_run > ESCALATION_AGREES_WITHIN),
        Flag.NET_BILLING: in_net_billing_state[subjects.place] & ~fields.entered("export_share"),
        Flag.EXPORTS_UNPAID: (fields["export_share"] > 0) & ~fields.entered("export_rate"),
        Flag.EXPORT_RATE_UNUSED: (fields["export_rate"] > 0) & (fields["export_share"] == 0),
    }


def _discounting(subjects: Subjects) -> dict[Flag, Mask]:
    fields = subjects.fields
    week = subjects.reference.mortgage.serials[subjects.mortgage_week]
    days_apart = abs(fields["effective_date"] - week)
    least, most = USUAL_BASE_RATES
    spreads = np.stack([fields["spread_min_bp"], fields["spread_max_bp"]])
    return {
        Flag.STALE_RATE: ~fields.entered("base_rate") & (days_apart > mortgage.FRESH_DAYS),
        Flag.UNUSUAL_BASE_RATE: (fields["base_rate"] < least) | (fields["base_rate"] > most),
        Flag.TINY_SPREAD: ((spreads > 0) & (spreads < SMALLEST_USUAL_SPREAD_BP)).any(axis=0),
    }

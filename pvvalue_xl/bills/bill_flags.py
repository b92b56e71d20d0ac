"""What a reviewer would question in a home's bills and offers."""

from collections.abc import Iterator

from pvvalue_xl.bills.household import Household
from pvvalue_xl.core.bills import Bills, Plan
from pvvalue_xl.flags import Flag, Level, declare

AVERAGED = declare(
    "hours_averaged",
    Level.NOTE,
    "Load and output are averaged by month and hour, which overstates what is used on site, and "
    "so the savings where exports earn less than retail. docs/bills.md says by how much.",
)
OUTPUT_AVERAGED = declare(
    "output_averaged",
    Level.NOTE,
    "Each reading is set against the month's average output in that hour. That hides cloudy days, "
    "and so overstates the savings where exports earn less than retail.",
)
ASSUMED_TARIFF = declare(
    "tariff_assumed",
    Level.WARNING,
    "No tariff was entered: the state's average price is used, with exports netted.",
)
LOCAL_TARIFF = declare(
    "tariff_is_local",
    Level.NOTE,
    "No tariff was entered, so the utility's average price and its export rule are used, with no "
    "tiers or time-of-use prices. Credits cancel no more than the year's energy charges.",
)
OVERSIZED = declare(
    "oversized",
    Level.WARNING,
    "The system makes more than the home uses in a year. Check what the surplus really earns.",
)
SWITCHED = declare(
    "plan_switched",
    Level.NOTE,
    "The plan changes after installing, so the savings include the effect of that change.",
)
FLOOR = declare(
    "export_floor",
    Level.WARNING,
    "Exports are raised to the scenario's least rate, which the tariff does not pay.",
)
NO_LINK = declare(
    "rate_unusable",
    Level.WARNING,
    "The utility rate that this comes to is outside what an appraisal accepts. Do not use it.",
)
BANK_LEFT = declare(
    "bank_left_over",
    Level.NOTE,
    "The bank of kWh starts empty in January. What is left in December earns the export rate, or "
    "nothing without one. A utility that settles in spring would leave less unused.",
)
DEMAND_LEFT_OUT = declare(
    "demand_left_out",
    Level.WARNING,
    "The tariff's demand charge is left out of both bills, because the load has no peaks. Give a "
    "year of hourly or shorter readings to include it.",
)
DEMAND_ESTIMATED = declare(
    "demand_estimated",
    Level.WARNING,
    "The demand charge with solar takes each hour's average output off the peaks. One cloudy day "
    "can undo that saving.",
)
DEMAND_COARSE = declare(
    "demand_readings_coarse",
    Level.WARNING,
    "The readings are longer than the window over which the tariff measures demand, so the "
    "demand charge is too low.",
)
WEEKDAYS_ASSUMED = declare(
    "weekdays_assumed",
    Level.WARNING,
    "The tariff treats weekends differently, but the readings have no dates. They are taken to "
    "start on a Monday, or in a leap year on a Thursday.",
)
RIVAL_LEASES = declare(
    "leases_are_rivals",
    Level.WARNING,
    "lease_payment and lease_prepayment are compared as two rival offers: a monthly lease, and one "
    "that is paid wholly in advance. Enter money due at a lease's signing as lease_upfront.",
)
DEALER_FEE = declare(
    "dealer_fee",
    Level.NOTE,
    "The loan's price is above the cash price. That dealer's fee is borrowed, and earns no federal "
    "credit.",
)


def of_bills(home: Household, plan: Plan, without: Bills, first: Bills) -> Iterator[Flag]:
    """``plan`` is the one after installing, and ``first`` its first year's bills."""
    present, readings = home.tariff.plans[0], home.load.intervals
    by_reading = home.metering.is_by_reading(plan)
    has_demand = bool(present.demands or plan.demands)
    heeds_weekends = present.has_weekend_prices or plan.has_weekend_prices
    heeds_weekends |= any(
        (each.hours[:, :24] != each.hours[:, 24:]).any() for each in present.demands + plan.demands
    )
    conditions = {
        ASSUMED_TARIFF: home.tariff_is_assumed and not home.tariff_is_local,
        LOCAL_TARIFF: home.tariff_is_local,
        AVERAGED: not plan.netted and not by_reading,
        OUTPUT_AVERAGED: by_reading,
        OVERSIZED: home.generation.sum() > home.load.kwh.sum(),
        SWITCHED: plan.name != present.name,
        BANK_LEFT: plan.banked and first.exported_kwh.any(),
        DEMAND_LEFT_OUT: has_demand and not readings,
        DEMAND_COARSE: readings and 0 < home.tariff.demand_window_min < readings.step_min,
        WEEKDAYS_ASSUMED: heeds_weekends and readings and not readings.is_dated,
    }
    yield from (flag for flag, holds in conditions.items() if holds)
    if has_demand and readings:
        minutes = max(readings.step_min, home.tariff.demand_window_min)
        yield DEMAND_ESTIMATED.saying(
            f"Demand charges, on peaks of {minutes} minutes, are "
            f"${without.demand_charges.sum():,.0f} a year without solar and "
            f"${first.demand_charges.sum():,.0f} with it. {DEMAND_ESTIMATED.words}"
        )


def of_offers(home: Household) -> Iterator[Flag]:
    columns = home.columns
    if columns.entered("lease_payment")[0] and columns.entered("lease_prepayment")[0]:
        yield RIVAL_LEASES
    if columns["financed_cost"][0] > columns["gross_cost"][0]:
        yield DEALER_FEE

def rows(text):
    """A tariff from lines of comma-separated cells."""
    return [line.strip().split(",") for line in text.strip().splitlines()]


TARIFFS = {
    "flat": rows("price,fixed_charge\n0.14,12"),
    "tiered": rows("up_to_kwh,price,fixed_charge\n300,0.10,9\n,0.26,\n700,0.17,"),
    "seasonal": rows("from_month,to_month,price\nJun,Sep,0.21\nOct,May,0.12"),
    "time of use": rows(
        """from_month,to_month,from_hour,to_hour,price,fixed_charge
        6,9,16,21,0.45,10
        6,9,21,16,0.22,
        10,5,0,9,0.15,
        10,5,9,14,0.08,
        10,5,14,24,0.15,"""
    ),
    "both": rows(
        """from_hour,to_hour,up_to_kwh,price
        13,19,400,0.25
        13,19,,0.33
        19,13,400,0.10
        19,13,,0.14"""
    ),
}


def with_exports(tariff, rule, rate=""):
    header, first, *others = tariff
    return [[*header, "exports", "export_rate"], [*first, rule, rate], *others]


THREE_PLANS = rows(
    """plan,from_hour,to_hour,up_to_kwh,price,exports,export_rate,fixed_charge,solar_plan
    Now,,,500,0.11,lost,,10,
    ,,,,0.15,,,,
    Ours,1 pm,7 pm,,0.219,credited,0.05,12,yes
    ,19,13,,0.092,,,,
    Theirs,,,,0.12,netted,0.03,5,"""
)
OFFERS = {
    "gross_cost": 18_000,
    "rebate": 2000,
    "loan_rate": 0.06,
    "lease_payment": 60,
    "lease_prepayment": 7000,
    "ppa_rate": 0.09,
}
HOME = {"zip": "78701", "size_w": 6000, "load": 13_000, "effective_date": "2025-06-01"}
# Weekends, daily tiers and charges, minimum bills and banking, with seasons whose periods differ.
DETAILED = [
    rows(
        """from_month,to_month,from_hour,to_hour,days,price,exports,export_rate,minimum_bill_day
        5,9,11,19,weekdays,0.31,banked,0.03,0.9
        5,9,19,11,weekdays,0.12,,,
        5,9,,,weekends,0.12,,,
        10,4,9,15,,0.07,,,
        10,4,15,21,,0.2,,,
        10,4,21,9,,0.11,,,"""
    ),
    rows("up_to_kwh_day,price,exports,fixed_charge_day\n6.8,0.1,banked,0.4\n,0.2,,"),
    rows("up_to_kwh_day,price,fixed_charge,minimum_bill\n9,0.1,5,30\n,0.2,,"),
    rows("days,price,export_rate,minimum_bill\nweekdays,0.15,0.14,40\nweekends,0.08,0.06,"),
]

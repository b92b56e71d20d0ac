"""Invented records in the form of the Utility Rate Database, and a load with peaks."""

import numpy as np

DAY = "2026-03-01"


def schedule(period):
    return [[int(period(month, hour)) for hour in range(24)] for month in range(1, 13)]


def record(*periods, weekday=lambda m, h: 0, weekend=None, **fields):
    return {
        "label": "invented",
        "name": "Invented plan",
        "sector": "Residential",
        "startdate": 1767225600,
        "dgrules": "Net Metering",
        "energyratestructure": list(periods),
        "energyweekdayschedule": schedule(weekday),
        "energyweekendschedule": schedule(weekend or weekday),
        **fields,
    }


def _summer(month):
    return 2 * (5 <= month <= 9)


_PEAKED = {
    "weekday": lambda m, h: _summer(m) + (11 <= h < 19 if _summer(m) else 16 <= h < 21),
    "weekend": lambda m, h: _summer(m),
}
_PRICES = (0.09, 0.16, 0.11, 0.33)
_FIXED = {"fixedchargefirstmeter": 14, "fixedchargeunits": "$/month"}
FLAT = record([{"rate": 0.12, "adj": 0.02}], **_FIXED)
RECORDS = {
    "flat": FLAT,
    "weekends": record(*([{"rate": price}] for price in _PRICES), **_PEAKED, **_FIXED),
    "daily tiers": record(
        [{"max": 6.8, "rate": 0.1, "unit": "kWh daily"}, {"rate": 0.2, "unit": "kWh daily"}],
        mincharge=25,
        minchargeunits="$/month",
    ),
    "five tiers": record(
        [*({"max": 200 * n, "rate": 0.05 * n} for n in range(1, 5)), {"rate": 0.3}],
        mincharge=600,
        minchargeunits="$/year",
    ),
    "sell rates": record(
        *([{"rate": price, "sell": price / 2}] for price in _PRICES),
        **_PEAKED,
        **_FIXED,
        mincharge=35,
        minchargeunits="$/month",
    ),
    "net billing": record(
        *([{"rate": price, "sell": 0.07}] for price in _PRICES),
        **_PEAKED,
        dgrules="Net Billing Instantaneous",
        mincharge=35,
        minchargeunits="$/month",
    ),
    "demand": FLAT
    | {
        "demandratestructure": [
            [{"max": 3, "rate": 0}, {"rate": 0}],
            [{"max": 3, "rate": 8}, {"rate": 12, "adj": 1}],
        ],
        "demandweekdayschedule": schedule(lambda m, h: 13 <= h < 18),
        "demandweekendschedule": schedule(lambda m, h: 0),
        "flatdemandstructure": [[{"rate": 2}], [{"max": 2, "rate": 3}, {"rate": 5}]],
        "flatdemandmonths": [0] * 5 + [1] * 4 + [0] * 3,
    },
}


def spiky_load(steps_an_hour=1):
    """About 11,000 kWh from a Monday, with more at weekends and in the evening."""
    hour = np.arange(8760 * steps_an_hour) // steps_an_hour
    usual = (1 + 0.6 * (hour % 24 >= 16)) * (1 + 0.4 * (hour // 24 % 7 >= 5))
    kw = usual * np.random.default_rng(7).gamma(3, 0.31, len(hour))
    return np.round(kw / steps_an_hour, 4)

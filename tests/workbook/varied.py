"""Seeded appraisals that between them use every field, and the same as typed into cells."""

import random
from datetime import date, timedelta

from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.core.depreciation import SCHEDULES
from pvvalue_xl.core.orientation import ARRAY_TYPES
from pvvalue_xl.reference import shipped
from pvvalue_xl.reference.lending import OWNERSHIPS, PROGRAMS

PLACES = shipped().places


def utility_name(r, place):
    """The listed name of one of the state's utilities, or another name of the ZIP code's."""
    table = shipped().utilities
    aliases = [alias.upper() for row in table.serving(place) for alias in table.rows[row].aliases]
    listed = table.rows[r.choice(table.in_state(PLACES.state_of(place)))].name
    return r.choice([listed, *aliases[:2]])


def varied_case(seed):
    """The subject's fields, and its paired sales."""
    r = random.Random(seed)

    def sometimes(chance, **fields):
        return {name: value for name, value in fields.items() if r.random() < chance}

    def yes_no():
        return r.choice(["yes", "no", "Y", "x", "FALSE", 1, 0])

    def roof(suffix, chance):
        fields = sometimes(
            chance,
            tilt=r.choice([r.uniform(1, 90), f"{r.randint(1, 14)}/12", "7:12", 0, 90, "22.5"]),
            azimuth=r.choice([r.uniform(0, 360), "SW", "ene", "South", 0, 360]),
            solar_access=r.uniform(0.5, 1),
        )
        return {name + suffix: value for name, value in fields.items()}

    place = r.choice([p for p in r.sample(range(1, len(PLACES.zip)), 9) if PLACES.weights[p, 0]])
    number = int(PLACES.zip[place])
    size_w = r.choice([r.randint(1500, 15_000)] * 5 + [5000, 25_000, 100_000, 1_500_000])
    day = r.choice([date(2026, 11, 10), date(2007, 1, 1) + timedelta(r.randint(0, 8000))])
    fields = {
        "zip": r.choice([number, f"{number:05d}", f"{number:05d}-1234"]),
        "size_w": size_w,
        "effective_date": day,
        **roof("", 0.7),
        **sometimes(0.3, array_type=r.choice(ARRAY_TYPES)),
        **r.choice(
            [
                {},
                {},
                {"age_years": r.randint(0, 27)},
                {"age_years": r.uniform(0, 26)},
                {"install_date": day - timedelta(r.randint(0, 9000))},
            ]
        ),
        **sometimes(
            0.25,
            annual_kwh=size_w * r.uniform(1.2, 2),
            derate=r.uniform(0.6, 0.9),
            commissioning_report="CR-7",
            degradation=r.uniform(0, 0.03),
            degradation_included=yes_no(),
            warranty_years=r.choice([20, 30, 40, 12.5]),
            permitted=yes_no(),
            microinverters=yes_no(),
            inverter_replaced=yes_no(),
            om_per_watt=r.uniform(0, 1.5),
            om_year=r.randint(8, 26),
            utility=utility_name(r, place),
            local_defaults="no",
            annual_load_kwh=size_w * r.uniform(0.3, 9),
            solar_fee=r.uniform(0, 4),
            utility_rate=r.uniform(0.06, 0.5),
            escalation=r.uniform(-0.03, 0.08),
            export_share=r.uniform(0, 0.8),
            export_rate=r.uniform(0, 0.1),
            mortgage_term=15,
            base_rate=r.uniform(0, 0.15),
            spread_min_bp=r.randint(0, 100),
            spread_max_bp=r.randint(100, 400),
            repossessable=yes_no(),
            pace_lien=yes_no(),
            rebate=size_w * r.uniform(0, 0.4),
            rebate_taxed=yes_no(),
            credit=r.uniform(0, 0.5),
            bonus_depreciation=r.random(),
            cost_per_watt=r.uniform(1, 5),
            incentive_share=r.uniform(0, 0.5),
        ),
        **sometimes(
            0.85,
            ownership=r.choice(OWNERSHIPS),
            gross_cost=size_w * r.uniform(0.4, 4),
            tax_rate=r.uniform(0.1, 0.4),
            depreciation=r.choice(SCHEDULES),
        ),
    }
    if r.random() < 0.15:
        fields |= {"application_date": day - timedelta(r.randint(0, 6000))}
    if r.random() < 0.15:
        fields |= {"export_years": r.uniform(0, 20), "later_export_share": r.random()}
    fields |= sometimes(0.1, later_export_rate=r.uniform(0, 0.1))
    for suffix in ("_2", "_3", "_4"):
        if r.random() < 0.25:
            fields |= {f"size_w{suffix}": r.randint(500, 4000), **roof(suffix, 0.7)}
            fields |= sometimes(0.3, **{f"array_type{suffix}": r.choice(ARRAY_TYPES)})
    if r.random() < 0.3:
        fields |= {"property_type": "Commercial", "base_rate": r.uniform(0.04, 0.12)}
    if r.random() < 0.15:
        fields |= {"buyout_years": r.randint(0, 12), "buyout_price": size_w * r.uniform(0, 0.8)}

    fields |= whole_system(random.Random(f"whole {seed}"), fields)
    r_life = random.Random(f"life {seed}")
    later = {
        "remaining_years": r_life.choice([9, r_life.uniform(0, 40)]),
        "annual_cost": size_w * r_life.uniform(0, 0.04),
        "export_escalation": r_life.choice([0, 0.06]),
    }
    fields |= {name: value for name, value in later.items() if r_life.random() < 0.2}
    if "panels" in fields:
        del fields["size_w"]

    sales = []
    for _ in range(r.choice([0, 1, 3, 4, 10])):
        sold_w = r.randint(3000, 12_000)
        sale = {
            "premium": r.choice([round(sold_w * r.uniform(-0.3, 4))] * 9 + [0]),
            "size_w": sold_w,
        }
        sale |= roof("", 0.3) | sometimes(0.7, age_years=r.uniform(0, 24))
        sale |= sometimes(
            0.15,
            annual_kwh=sold_w * 1.4,
            warranty_years=r.choice([20, 30, 40]),
            microinverters=yes_no(),
            inverter_replaced=yes_no(),
            utility_rate=r.uniform(0.1, 0.3),
            escalation=r.uniform(0, 0.05),
            base_rate=r.uniform(0.03, 0.08),
        )
        sales.append(sale)
    return fields, sales


def whole_system(r, fields):
    """The loan, the rest of the system, and the other ways to give its size and shade."""
    size_w, day = fields["size_w"], fields["effective_date"]
    groups = [
        {"battery_kwh": size_w / 1000 * r.uniform(0.2, 6)},
        {"battery_years": r.uniform(5, 30)},
        {"srec_income": size_w * 0.05, "srec_years": r.uniform(0, 15)},
        {"holding_years": r.choice([7, r.uniform(1, 30)])},
        {"extra_cost": size_w * 0.4, "extra_cost_year": r.randint(1, 20)},
        {"loan_program": r.choice(PROGRAMS)},
        {"solar_balance": size_w * 2},
        {"home_value": size_w * r.uniform(10, 60)},
        {"concluded_value": size_w * r.uniform(-1, 4)},
        {"payment_escalation": 0.029},
        *[{"solar_payment": size_w * r.uniform(0, 0.03), "payment_years": r.uniform(0, 25)}] * 3,
    ]
    if size_w <= 15_000 and "annual_kwh" not in fields:
        groups += [{"panels": size_w // 350}, {"panel_w": 380}]
    age_days = 365 * fields.get("age_years", 0)
    age_days = (day - fields["install_date"]).days if "install_date" in fields else int(age_days)
    for s in ("", "_2", "_3", "_4"):
        if f"size_w{s}" in fields and fields.get(f"array_type{s}", "fixed") == "fixed":
            groups.append({f"tsrf{s}": r.uniform(0.5, 1)})
        if s and f"size_w{s}" in fields:
            groups += [{f"install_date{s}": day - timedelta(r.randint(0, age_days))}] * 3
    return {name: x for group in groups if r.random() < 0.25 for name, x in group.items()}


def as_typed(fields, sales=()):
    cells = dict(fields)
    for number, sale in enumerate(sales, 1):
        cells |= {f"sale_{number}_{name}": value for name, value in sale.items()}
    return {
        name: to_serial(date.fromisoformat(str(value))) if "_date" in name else value
        for name, value in cells.items()
        if value is not None
    }

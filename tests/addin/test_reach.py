"""Every field can be given from a cell, and every result can be had in one."""

import json

import pytest

import pvvalue_xl as pv
import udfs
from pvvalue_xl.flags import SEPARATOR
from pvvalue_xl.inputs import bill_fields, investment_fields, lcoe_fields
from pvvalue_xl.inputs.fields import FIELDS
from tests.support import HOME

LEASED = HOME | {
    "ownership": "lease",
    "solar_payment": 90,
    "payment_years": 12,
    "solar_balance": 5000,
    "home_value": 400_000,
    "battery_kwh": 13.5,
    "srec_income": 300,
    "srec_years": 5,
    "gross_cost": 9000,
}


def options(fields):
    return [list(pair) for pair in fields.items()]


@pytest.mark.parametrize(
    ("declared", "call"),
    [
        (FIELDS, lambda given: udfs.PV_APPRAISE(None, None, options=given)),
        (investment_fields.FIELDS, udfs.PV_CASHFLOWS),
        (lcoe_fields.STUDY_FIELDS, udfs.PV_LCOE_SPIDER),
        (bill_fields.FIELDS, lambda given: udfs.PV_BUY_VS_LEASE(None, None, 9000, None, given)),
    ],
    ids=["appraisal", "investment", "levelized cost", "bills"],
)
def test_every_field_is_read_from_options(declared, call):
    """An error cell is refused by every field, so a refusal that names it shows that it arrived."""
    unread = [name for name in declared if f"{name} is '#N/A'" not in call([[name, "#N/A"]])]
    assert unread == []


def test_every_result_of_the_command_is_in_a_cell(pvvalue):
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in LEASED.items()]
    record = json.loads(pvvalue("appraise", *flags, "--json")[1])
    inputs = {key for used in pv.appraise(**LEASED).inputs().values() for key in used.record()}
    results = {name: record[name] for name in record.keys() - inputs | {"utility"}}
    assert {"lease_value", "flag_codes", "purchase_irr", "uad_ownership"} <= results.keys()
    for name, expected in results.items():
        cell = udfs.PV_RESULT(name, None, None, options=options(LEASED))
        if isinstance(expected, list):
            listed = [type(expected[0])(each) for each in cell.split(SEPARATOR) if each]
            assert listed == pytest.approx(expected), name
        elif isinstance(expected, float):
            assert cell == pytest.approx(expected, abs=0.005 if expected > 10 else 1e-9), name
        else:
            assert cell == str(expected or ""), name


def test_a_result_that_a_row_lacks_is_an_error_in_that_row_alone():
    given = options({"effective_date": HOME["effective_date"], "gross_cost": 9000})
    (irr,), (bad,) = udfs.PV_RESULT("purchase_irr", 85006, [7600, -1], options=given)
    assert irr == pytest.approx(pv.appraise(**HOME, gross_cost=9000).purchase().irr)
    assert bad.startswith("#VALUE! size_w is -1.")
    assert udfs.PV_RESULT("net_cost", 85006, 7600).startswith("#VALUE! gross_cost is missing.")
    worthless = udfs.PV_RESULT("purchase_irr", 85006, 7600, 30, options=given)
    assert worthless.startswith("#VALUE! purchase_irr is not known.")

"""Every field can be given from a cell, and every result can be had in one."""

import csv
import json
from datetime import datetime

import pytest

import pvvalue_xl as pv
import udfs
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.flags import SEPARATOR
from pvvalue_xl.inputs import bill_fields, investment_fields, lcoe_fields
from pvvalue_xl.inputs.fields import FIELDS
from tests.market_evidence.support import EXAMPLE, SUBJECT
from tests.meters.home import DAYS, saved, table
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


def assert_in_cells(record, ask):
    """Ask for all the results at once, with a column of their names."""
    for (name, expected), (cell,) in zip(record.items(), ask(list(record)), strict=True):
        if expected is None:
            assert cell.startswith(f"#VALUE! {name} is not known."), name
        elif isinstance(expected, list):
            assert cell == SEPARATOR.join(expected), name
        elif isinstance(expected, bool):
            assert cell == ("yes" if expected else "no"), name
        else:
            assert cell == expected, name


def test_a_quote_and_every_result_of_the_bills():
    quote = {"gross_cost": 15_000, "loan_rate": 0.04, "financed_cost": 18_000, "state_credit": 1000}
    quote |= {"lease_payment": 75, "lease_upfront": 1500}
    result = pv.compare(zip=78701, size_w=6000, load=13_000, tariff=0.14, **quote)
    given = 78701, 6000, 13_000, 0.14, options(quote)
    npvs = [row[1] for row in udfs.PV_BUY_VS_LEASE(*given)[1:]]
    assert npvs == [offer.npv for offer in result.offers().values()]
    assert udfs.PV_LOAN_COST(*given)[1] == ["true_loan_rate", result.true_loan_rate]
    figures = {n: x for n, x in vars(result).items() if n[0] != "_" and isinstance(x, str | float)}
    del figures["dealer_fee"], figures["true_loan_rate"]
    figures["flag_codes"] = result.flag_codes
    assert_in_cells(figures, lambda names: udfs.PV_BILL_RESULT(names, *given))


def as_pasted(text):
    """A spreadsheet makes a number of whatever looks like one."""
    try:
        return float(text.strip("$").replace(",", ""))
    except ValueError:
        return text or None


def test_a_pasted_export_gives_the_study_of_its_file():
    with EXAMPLE.open(encoding="utf-8-sig", newline="") as file:
        sales = [list(map(as_pasted, row)) for row in csv.reader(file)]
    study = pv.market(EXAMPLE, **SUBJECT)
    apart = ("left_out", "columns", "pairs", "listings", "placebos", "sales_source")
    record = {name: value for name, value in study.to_dict().items() if name not in apart}
    assert record["indicated_value"] > 0
    assert_in_cells(record, lambda names: udfs.PV_MARKET(names, sales, options(SUBJECT)))
    assert udfs.PV_MARKET("placebos", sales).count(SEPARATOR) == len(study.placebos) - 1
    left_out = dict(each.split(": ") for each in udfs.PV_MARKET("left_out", sales).split(SEPARATOR))
    assert sum(map(int, left_out.values())) == len(sales) - 1 - study.sales
    assert f"{sales[0][0]}: " in udfs.PV_MARKET("columns", sales)
    assert [row[-1] for row in udfs.PV_MARKET_PAIRS(sales)[1:]] == [p.premium for p in study.pairs]
    listed = [row[3] for row in udfs.PV_MARKET_LISTINGS(sales)[1:]]
    assert listed == [each.solar for each in study.listings()]
    assert udfs.PV_MARKET("premium", sales[:9]).startswith("#VALUE! premium is not known.")


@pytest.mark.parametrize("day", [datetime.isoformat, lambda t: t, lambda t: float(to_serial(t))])
def test_pasted_readings_give_the_appraisal_of_their_file(tmp_path, day):
    """Excel's add-in sends a date as a date, and LibreOffice's as a number."""
    header = "Date,Produced kWh,Imported kWh,Exported kWh"
    path = saved(tmp_path, table(header, lambda t: f"{t.date()},15,16.5,12", DAYS))
    cells = [header.split(","), *([day(t), 15.0, 16.5, 12.0] for t in DAYS), [None] * 4]
    system = HOME | {"size_w": 3400, "age_years": 4}
    record = pv.appraise(**system, production=path, meter=path).to_dict()
    record = {name: value for name, value in record.items() if path.name not in str(value)}
    assert (record["annual_kwh"], record["measured_export_share"]) == (5475, 0.8)
    given = None, None, cells, cells, options(system)
    assert_in_cells(record, lambda names: udfs.PV_MEASURED(names, *given))


def test_a_cell_cannot_name_a_file():
    assert "Paste the table" in udfs.PV_MARKET("premium", str(EXAMPLE))
    assert "Paste the table" in udfs.PV_MEASURED("value_average", 85004, 7600, str(EXAMPLE))

"""The blank template, typed into and recalculated by LibreOffice, against the Python."""

import re

import pytest

import pvvalue_xl as pv
from pvvalue_xl.appraisal import valuation
from pvvalue_xl.appraisal.valuation import RESULTS, MoreFigures
from pvvalue_xl.inputs.fields import SALES
from pvvalue_xl.report import appraisal as report
from pvvalue_xl.report import words
from pvvalue_xl.report.case import Case
from pvvalue_xl.workbook.appraisal import skeleton
from tests.support import FLAGGED, HOME, PLAIN, cases
from tests.workbook.varied import as_typed, varied_case

SEEDS = 140
HALF_A_CENT = 0.005
BOUGHT = PLAIN | {"effective_date": "2026-11-10"}
CASES = [
    *(varied_case(seed) for seed in range(SEEDS)),
    *((HOME | changes, []) for changes in FLAGGED.values()),
    *((case["inputs"] | {"effective_date": "2026-11-10"}, []) for case in cases("appraisal.json")),
    (BOUGHT | {"zip": "96910"}, [{"premium": 9000, "size_w": 5000, "annual_kwh": 7000}]),
    # Each doubt, alone and together; a locked price with a battery; terms that have ended.
    *(
        ({"zip": code, "size_w": 7000, "effective_date": "2026-11-10", **more}, [])
        for code in ("85281", "85006", "90401", "77002", "10501", "89101", "06103", "60644")
        for more in ({"age_years": 3.2, "battery_kwh": 10}, {"install_date": "2004-06-01"})
    ),
    (HOME | {"ownership": "Pre-paid lease", "payment_years": 12, "age_years": 4}, []),
    (HOME | {"ownership": "financed-unsecured", "solar_payment": 120, "solar_balance": 9000}, []),
    (HOME | {"ownership": "financed-fixture", "solar_balance": 9000, "remaining_years": 0}, []),
    (HOME | {"pace_lien": "yes", "loan_program": "va", "concluded_value": 40_000}, []),
    (HOME | {"age_years": 4}, [{"premium": 9000, "size_w": 5000, "age_years": 6}]),
    # Two positive rates of return, two paybacks, and a system that costs nothing.
    (BOUGHT | {"age_years": 21, "om_year": 25, "gross_cost": 2900}, []),
    (BOUGHT | {"gross_cost": 22_300}, []),
    (BOUGHT | {"gross_cost": 1000, "credit": 1}, []),
]
PURCHASE = ("net_cost", "purchase_npv", "purchase_irr", "purchase_mirr", "simple_payback")
MARKET = ("median_premium_per_watt", "median_ratio", "median_implied_rate")
INDICATIONS = ("value_by_ratio", "value_by_implied_rate")
LENDING = (
    *("lendable_reason", "debt_to_income", "loan_to_value", "lendable_basis", "lendable_label"),
    *("uad_ownership", "uad_financed"),
)
READ = (
    *(*RESULTS, *PURCHASE, *MARKET, *INDICATIONS, *LENDING),
    *("flag_codes", "warnings", "conditions", *MoreFigures._fields),
    *("flags", "modified_payback", "final_payback", "cost_value", "market_flags", "master_check"),
    *(f"{sale}_{key}" for sale in SALES for key in ("value", "ratio", "rate")),
)
CORNER = "{}!{}".format(*skeleton().places["sensitivity_4_0"])
LISTED = ("listed_warnings", "listed_notes")


def number(cell):
    return None if isinstance(cell, str) else cell


@pytest.fixture(scope="module")
def pairs(calc, blank_template):
    typed = [as_typed(*case) for case in CASES]
    sheets = calc.run(blank_template, typed, (*READ, CORNER, *LISTED), ["Report"])
    return [
        (fields, sales, pv.appraise(**fields), sheet)
        for (fields, sales), sheet in zip(CASES, sheets, strict=True)
    ]


def test_no_cell_holds_an_error(pairs):
    assert [(fields, sheet["errors"]) for fields, *_, sheet in pairs if sheet["errors"]] == []


def test_values_to_the_cent(pairs):
    assert sum(ours.value_average > 0 for _, _, ours, _ in pairs[:SEEDS]) >= 100
    for fields, _, ours, sheet in pairs:
        for name in RESULTS:
            allowed = HALF_A_CENT if "value" in name else 1e-7
            assert sheet[name] == pytest.approx(getattr(ours, name), abs=allowed), (name, fields)
        assert sheet["cost_value"] == pytest.approx(ours.cost_approach().value, abs=HALF_A_CENT)


def test_flags_and_lending_in_the_same_words(pairs):
    for fields, sales, ours, sheet in pairs:
        if sales and "conclusion_above_approaches" in ours.flag_codes:
            continue  # the sheet's sales are an approach too, which `appraise` is not given
        assert sheet["flags"].splitlines() == ours.flags, fields
        codes = [sheet["flag_codes"], sheet["warnings"]]
        assert codes == [" | ".join(ours.flag_codes), " | ".join(ours.warnings)], fields
        record = ours.to_dict()
        assert [sheet[name] for name in LENDING] == [record[name] for name in LENDING]


@pytest.mark.parametrize("name", MoreFigures._fields)
def test_the_lenders_figures_and_the_rest_of_the_system(pairs, name):
    assert sum(bool(getattr(ours, name)) for _, _, ours, _ in pairs) >= 3
    for fields, _, ours, sheet in pairs:
        assert number(sheet[name]) == pytest.approx(getattr(ours, name), abs=1e-4), fields


def test_the_conditions(pairs):
    for fields, _, ours, sheet in pairs:
        assert sheet["conditions"].splitlines() == ours.conditions, fields


def test_the_purchase(pairs):
    seen = set()
    for fields, _, ours, sheet in pairs:
        try:
            bought = ours.purchase()
        except pv.InputError:
            assert sheet["purchase_npv"] == "No value", fields
            assert sheet["master_check"].startswith("OK") or "gross_cost" in fields
            continue
        money = [sheet["net_cost"], sheet["purchase_npv"]]
        assert money == pytest.approx([bought.net_cost, bought.npv], abs=HALF_A_CENT), fields
        paybacks = bought.modified_paybacks or [None]
        pays = bought.npv >= 0
        expected = {
            "purchase_irr": bought.irr,
            "purchase_mirr": bought.mirr,
            "simple_payback": bought.simple_payback,
            "modified_payback": paybacks[0],
        } | ({"final_payback": paybacks[-1] if pays else None} if ours.value_average else {})
        assert {n: number(sheet[n]) for n in expected} == pytest.approx(expected, abs=1e-7), fields
        several = sum(rate > 0 for rate in bought.irr_all) > 1
        assert (sheet["purchase_irr"] == "Several") == several
        seen |= {("several", several), ("paybacks", len(bought.modified_paybacks))}
    assert seen >= {("several", True), ("paybacks", 0), ("paybacks", 1), ("paybacks", 2)}


@pytest.fixture(scope="module")
def supports(pairs):
    return [ours.market_support(sales) if sales else None for _, sales, ours, _ in pairs]


def test_market_support(pairs, supports):
    for (fields, sales, _, sheet), support in zip(pairs, supports, strict=True):
        if not sales:
            assert sheet["value_by_ratio"] == "No value"
            continue
        for name in MARKET + INDICATIONS:
            allowed = HALF_A_CENT if name in INDICATIONS else 1e-8
            expected = pytest.approx(getattr(support, name), abs=allowed)
            assert number(sheet[name]) == expected, (name, fields, sales)
        for name, sale in zip(SALES, support.sales, strict=False):
            theirs = [number(sheet[f"{name}_{key}"]) for key in ("value", "ratio", "rate")]
            assert theirs == pytest.approx([sale.income_value, sale.ratio, sale.implied_rate])
        assert sheet["market_flags"] == " ".join(support.flags)


def test_the_reports_sensitivity(pairs):
    for fields, _, ours, sheet in pairs[:60]:
        moved = {"base_rate": ours.base_rate_used + 0.02, "escalation": ours.escalation_used - 0.02}
        expected = pv.appraise(**fields | moved).value_average
        assert sheet[CORNER] == pytest.approx(expected, abs=HALF_A_CENT), fields


@pytest.fixture(scope="module")
def reports(pairs, supports):
    """Of each case: its fields, the PDF's content, and the sheet."""
    return [
        (fields, report.content(Case(valuation.value(fields), support)), sheet)
        for (fields, *_, sheet), support in zip(pairs, supports, strict=True)
    ]


def test_the_pdf_and_the_report_sheet_have_the_same_words(reports):
    for fields, pdf, sheet in reports:
        text = "\n".join(cell for row in sheet["Report"] for cell in row if isinstance(cell, str))
        parts = (*pdf["conclusion"], *pdf["approaches"], *pdf["beside"][:3])
        passages = [
            *(each[key] for each in parts for key in ("label", "words")),
            *(value for _, value in pdf["subject"]),
            *(pdf["terms"], pdf["method"]),
            *(f"{name}: {'; '.join(cells)}" for name, *cells in pdf["arrays"]),
            *(f"{each['label']}: {each['figure']}." for each in pdf["beside"][2:3]),
        ]
        assert [each for each in passages if each not in text] == [], (fields, text)


def test_they_state_the_same_flags(reports):
    for fields, pdf, sheet in reports:
        warnings, notes = (
            [each for each in said if each and not each.startswith(words.IN_PLACE)]
            for said in (sheet[name].splitlines() for name in LISTED)
        )
        assert warnings == pdf["verify"], fields
        assert notes == [each for each in pdf["notes"] if not each.startswith(words.IN_PLACE)], (
            fields
        )


def test_they_have_the_same_figures(reports):
    for fields, pdf, sheet in reports:
        numbers = [cell for row in sheet["Report"] for cell in row if isinstance(cell, float)]
        shown = [each["figure"] for key in ("conclusion", "approaches") for each in pdf[key]]
        shown += [each["figure"] for each in pdf["beside"][:2]]
        shown += [cell for row in pdf["sensitivity"]["rows"] for cell in row[1:]]
        dollars = [float(re.sub("[$,]", "", each)) for each in shown if "$" in each]
        assert len(dollars) >= 30
        unmatched = [x for x in dollars if min(abs(x - number) for number in numbers) > 0.50001]
        assert unmatched == [], fields


def test_neither_speaks_to_the_user(reports):
    to_the_user = (
        r"[a-z]_[a-z]|pvvalue \w|\s--\w|\b[Ee]nter\b|\byour?\b|utility-map|raterudder|\bgraded"
    )
    for fields, pdf, sheet in reports:
        said = [pdf[key] for key in ("terms", "method", "verify", "notes", "sources", "conditions")]
        assert re.findall(to_the_user, str([said, sheet["Report"][2:]])) == [], fields

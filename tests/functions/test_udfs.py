import pytest

import pvvalue_xl as pv
import udfs
from pvvalue_xl.functions import all_functions
from tests.support import PLAIN, published

OPTIONS = [[name, value] for name, value in PLAIN.items() if name != "size_w"]


def test_appraise_with_options():
    assert round(udfs.PV_APPRAISE(None, 10_000, 3, options=OPTIONS), 2) == 25157.17


def test_a_column_spills_with_an_error_only_in_the_bad_row():
    ((new,), (bad,), (used,)) = udfs.PV_APPRAISE(None, 10_000, [0, -1, 3], None, None, OPTIONS)
    assert (round(new, 2), round(used, 2)) == (27902.89, 25157.17)
    assert bad.startswith("#VALUE! age_years is -1.")


def test_a_row_spills_as_a_row():
    (values,) = udfs.PV_APPRAISE([[85004.0, 2139.0]], [[7600.0]])
    assert values == pv.appraise(zip=[85004, 2139], size_w=7600).value_average.tolist()


@pytest.mark.parametrize(
    "options",
    [
        [["Rate (¢/kWh)", 20], [None, None], ["tilt", None]],
        ["utility_rate", "$0.20"],
        {"Utility Rate": 0.2},
    ],
)
def test_options_as_people_lay_them_out(options):
    expected = pv.appraise(zip=85004, size_w=7600, tilt=20, utility_rate=0.2).value_average
    assert udfs.PV_APPRAISE(85004, 7600, None, 20, None, options) == expected


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"options": [["base_rate", 7.18]]}, "base_rate is 7.18. If that means 7.18%"),
        ({"options": [["derat", 0.8]]}, "Did you mean derate?"),
        ({"options": [["derate", "#N/A"]]}, "derate is '#N/A'"),
        ({"options": [[None, 0.8]]}, "first column"),
        ({"options": [["derate", 0.8, 1]]}, "two columns"),
        ({"options": "#REF!"}, "#REF!"),
        ({"tilt": 20, "options": [["tilt", 30]]}, "tilt is given twice"),
        ({"tilt": [[1, 2], [3, 4]]}, "tilt is a block"),
        ({"tilt": [[1, 2]], "azimuth": [[3], [4]]}, "tilt is a row, and azimuth is a column"),
        ({"age_years": "#DIV/0!"}, "age_years is '#DIV/0!'"),
    ],
)
def test_failures_are_errors_with_a_reason(arguments, words):
    result = udfs.PV_APPRAISE(85004, 7600, **arguments)
    assert result.startswith("#VALUE! ")
    assert words in result


def test_lcoe_by_position():
    for case in published("reichelstein", "lcoe:"):
        result = udfs.PV_LCOE(*case["inputs"].values())
        assert result == pytest.approx(case["published"], abs=case["tolerance"])


def test_lcoe_takes_a_range_of_shares_beside_a_column_of_prices():
    shares = [[0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576, None]]
    ours = udfs.PV_LCOE([[2.5], [2.85]], 0.177, 0.08, None, None, 0.0225, 0.4, 0.3, shares)
    assert [round(cost, 4) for (cost,) in ours] == [0.1217, 0.1366]


def test_a_blank_between_amounts_is_a_year_and_trailing_blanks_are_not():
    assert udfs.PV_MIRR([[-100], [None], [121], [None], [""]], 0.05, 0.08) == pytest.approx(0.1)
    assert udfs.PV_TNP([[-100, None, 200, None]], 0) == 1.5


def test_cash_flow_failures():
    assert "never pays back" in udfs.PV_TNP([-100, 10], 0.05)
    assert "'#N/A' in position 2" in udfs.PV_TNP([-100, "#N/A", 200], 0.05)
    assert "enter 0.08" in udfs.PV_MIRR([-100, 120], 0.05, 8)
    assert "reinvest_rate is missing" in udfs.PV_MIRR([-100, 120], 0.05, None)


@pytest.mark.parametrize("function", all_functions().values(), ids=lambda each: each.name)
def test_help_fits_the_function_wizard(function):
    texts = [function.help, *(argument.help for argument in function.arguments)]
    assert all(10 < len(text) <= 255 for text in texts)
    assert "#VALUE!" not in str(getattr(udfs, function.name)(**function.example))


def test_range_schedule_and_explain_agree_with_the_appraisal():
    result = pv.appraise(zip=85004, size_w=7600, age_years=4.5)
    ends = [result.value_low, result.value_average, result.value_high]
    assert udfs.PV_RANGE(85004, 7600, 4.5) == [ends]
    header, *years = udfs.PV_SCHEDULE(85004, 7600, 4.5)
    middle = header.index("PV, middle rate")
    assert (len(years), sum(year[middle] for year in years)) == (21, pytest.approx(ends[1]))
    explained = {row[0]: row for row in udfs.PV_EXPLAIN(85004, 7600, 4.5)}
    assert "Freddie Mac" in explained["base_rate"][2]
    assert udfs.PV_EXPLAIN([85004, 1], 7600)[1][0].startswith("zip is 1.")


def test_each_default_is_the_one_that_an_appraisal_uses():
    result = pv.appraise(zip=85004, size_w=7600, age_years=4, tilt=20, mortgage_term=15)
    assert udfs.PV_KWH(85004, 7600, 20) == result.annual_kwh_used
    assert dict(udfs.PV_LOCAL_TERMS(85004, 7600))["utility_rate"] == result.utility_rate_used
    manual = pv.appraise(zip=85004, size_w=7600, age_years=4, local_defaults="no")
    assert udfs.PV_UTILITY_RATE(85004) == manual.utility_rate_used
    assert udfs.PV_ESCALATION(85004, 21) == manual.escalation_used
    assert udfs.PV_MORTGAGE_RATE(15) == result.base_rate_used == 0.0657
    assert "no weather" in udfs.PV_KWH(96910, 7600)


def test_pitch():
    assert [round(udfs.PV_TILT(pitch), 1) for pitch in ("6/12", "6:12", 6)] == [26.6] * 3
    assert udfs.PV_TILT(6 / 12).startswith("#VALUE!")


def test_purchase_lender_market_and_cost():
    dated = [*OPTIONS, ["effective_date", "2025-06-01"]]
    npv = udfs.PV_PURCHASE_NPV(None, 10_000, 30_000, options=dated)
    assert round(npv, 2) == round(27902.89 - 0.7 * 30_000, 2)
    assert udfs.PV_LENDABLE(900, ["owned", "lease", "financed-fixture"]) == [[900], [0], [0]]
    implied = udfs.PV_IMPLIED_RATE(None, 10_000, 27902.89, options=OPTIONS)
    assert implied == pytest.approx(0.0625 + 0.0125, abs=1e-6)
    cost = udfs.PV_COST_VALUE(5000, 5, 3, [["incentive_share", 0.1]])
    assert cost == pytest.approx(5000 * 3 * 0.9 * 20 / 25)


def test_why_gives_any_functions_reason():
    assert udfs.PV_WHY("pv_mirr", [-100, 120], 0.05, 8).startswith("reinvest_rate is 8.")
    assert udfs.PV_WHY("PV_TILT", "6/12") == "OK."

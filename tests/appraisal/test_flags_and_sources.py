import pytest

import pvvalue_xl as pv
from pvvalue_xl.appraisal.topics.measured_flags import MeasuredFlags
from pvvalue_xl.appraisal.used import TOPICS
from pvvalue_xl.flags import checks
from tests.support import FLAGGED, HOME

# With its incentive entered, there is no note that the federal credit has just ended.
NEW = HOME | {"age_years": 0, "incentive_share": 0}


def test_an_ordinary_home_has_no_flags():
    assert pv.appraise(**NEW).flags == []


# The flags that need a file are raised in tests/meters.
CODES = [c.flag.code for topic in TOPICS if topic is not MeasuredFlags for c in checks(topic)]


@pytest.mark.parametrize("code", [code for code in CODES if not code.startswith("live")])
def test_each_flag_is_raised(code):
    assert code in pv.appraise(**HOME | FLAGGED[code]).flag_codes


def test_warnings_come_first_and_codes_follow_the_sentences():
    dated = {"age_years": 6, "install_date": "2020-06-01"}
    result = pv.appraise(**NEW | dated, export_years=3, pace_lien="yes")
    assert result.flag_codes == ["pace_lien", "age_from_date"]
    assert result.warnings == ["pace_lien"]
    assert "PACE" in result.flags[0]
    assert "install date" in result.flags[1]
    assert result.to_dict()["flag_codes"] == result.flag_codes


def test_an_array_has_a_list_of_codes_for_each_system():
    changes = {"pace_lien": ["yes", "no", "maybe"], "srec_income": 10}
    result = pv.appraise(**NEW | changes, on_error="nan")
    assert result.flag_codes == [["pace_lien", "srecs"], ["srecs"], []]
    assert result.warnings == [["pace_lien"], [], []]


@pytest.mark.parametrize(
    "changes",
    [
        {"effective_date": "2026-11-19"},
        {"effective_date": "2026-10-22"},
        {"effective_date": "2027-06-01", "base_rate": 0.07},
        {"derate": 0.8248},
        {"derate": 0.85, "commissioning_report": "CR-1182"},
        {"age_years": 14.9},
        {"age_years": 17, "inverter_replaced": "yes"},
        {"escalation": 0.05},
        {"utility": "Not Listed Power", "utility_rate": 0.15},
        {"zip": "93727", "export_share": 0, "escalation": 0.03},
    ],
    ids=str,
)
def test_the_other_side_of_a_threshold_is_not_flagged(changes):
    assert pv.appraise(**NEW | {"export_share": 0, "cost_per_watt": 9} | changes).flags == []


def test_saying_that_there_is_no_report_is_not_a_report():
    assert pv.appraise(**NEW, derate=0.9, commissioning_report="No").warnings == [
        "derate_unsupported"
    ]


def test_a_bare_percent_is_read_so_and_flagged():
    result = pv.appraise(**NEW, base_rate=7.18, utility_rate=15.4)
    assert (result.base_rate_used, result.utility_rate_used) == (0.0718, 0.154)
    assert [flag.split()[0] for flag in result.flags] == ["base_rate", "utility_rate"]


def test_every_input_has_a_source_and_a_date():
    used = pv.appraise(**HOME, size_w_2=1000, install_date="2020-01-01").inputs()
    assert all(each.source and each.as_of[:4].isdigit() for each in used.values())
    assert used["size_w"].source == "entered"
    assert "latitude" in used["tilt_2"].source
    assert "Phoenix" in used["annual_kwh"].source
    assert "1990 to 2025" in used["escalation"].source
    assert (used["base_rate"].value, used["base_rate"].as_of) == (0.0718, "2026-11-05")
    assert "tilt_3" not in used


def test_a_utility_replaces_the_states_rate():
    manual = HOME | {"local_defaults": "no"}
    used = pv.appraise(**manual, utility="salt river project").inputs()["utility_rate"]
    assert "Salt River Project residential" in used.source
    assert used.as_of == "2024"
    assert used.value != pv.appraise(**manual).utility_rate_used


def test_the_term_picks_the_mortgage_rate():
    assert pv.appraise(**HOME, mortgage_term=[30, "15-year"]).base_rate_used.tolist() == [
        0.0718,
        0.0657,
    ]

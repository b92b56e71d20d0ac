"""What is pasted gets past validation, so the formulas must refuse it themselves."""

import pytest

import pvvalue_xl as pv
from pvvalue_xl.appraisal import valuation
from pvvalue_xl.appraisal.valuation import MONEY_RESULTS
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.inputs.kinds import Text
from pvvalue_xl.workbook import appraisal
from tests.support import HOME
from tests.workbook.varied import as_typed

SALE = {"premium": 9000, "size_w": 5000}
SOUND = as_typed(HOME | {"gross_cost": 20_000}, [SALE])
FIGURES = (*MONEY_RESULTS, "purchase_npv", "value_by_ratio", "cost_value")
ERROR = {"formula": "=NA()"}

REFUSED = [
    ({"zip": ""}, "ZIP code is missing"),
    ({"size_w": ""}, "Size is missing"),
    ({"zip": "00000"}, "no such ZIP"),
    *(({"zip": bad}, "five-digit") for bad in ("8500A", "85004-12", 85004.5, -8500, "1E3", "*")),
    ({"zip": "96910"}, "none for Hagatna, GU"),
    ({"zip": "", "annual_kwh": 9000}, "Utility rate is missing"),
    ({"size_w": 7.6}, "Size is 7.6. Enter 100 W"),
    *(({"size_w": bad}, "figure alone") for bad in ("7.6 kW-AC", "7,6 kW", "-7 kW", "7.6 kWh")),
    *(({"ownership": bad}, "Ownership is") for bad in ("not paid off", "Solar", "un-owned")),
    *(({"effective_date": bad}, "date is") for bad in ("Sept 31, 2022", "Mayor 2, 2022")),
    ({"azimuth": "180 (N)"}, "compass"),
    *(({"azimuth": bad}, "compass") for bad in ("East/South", "90270", "E/W/S")),
    ({"azimuth": "E/W", "size_w": "", "panels": 20}, "needs a size in watts"),
    ({"azimuth": "E/W", "size_w_2": 900, "size_w_3": 900, "size_w_4": 900}, "an unused array"),
    *(({"derate": losses}, "the derate is 0.8248") for losses in (0.1408, 14.08)),
    ({"age_years": -1}, "System age is -1"),
    *(({"tilt": bad}, "roof pitch") for bad in (91, "6/11", "6:30", "20%", "6/12/12", "-3/12")),
    ({"azimuth": "S*"}, "compass"),
    ({"ownership": "owned|financed-fixture"}, "Ownership is"),
    ({"base_rate": 7.18}, "Base rate is 7.18"),
    ({"om_year": 15.5}, "whole number"),
    ({"property_type": "commercial"}, "Base rate is missing"),
    ({"annual_kwh": 120_000}, "760 to 26,600"),
    ({"tilt_3": 20}, "Size 3 is missing"),
    ({"install_date": 50_000}, "after the effective date"),
    ({"install_date": 44_000, "age_years": 1}, "only one"),
    ({"utility": "Salt*"}, "not listed in AZ"),
    ({"utility": "Off-grid"}, "no bill to save"),
    ({"utility": "Community solar", "utility_rate": 0.15}, "not part of the property"),
    ({"annual_kwh": 0}, "If the system is dead"),
    ({"spread_min_bp": 300}, "greatest spread"),
    ({"buyout_years": 3}, "Buyout price is missing"),
    *(
        ({name: "rubbish"}, f"{field.label} is rubbish")
        for name, field in FIELDS.items()
        if not isinstance(field.kind, Text)
    ),
    *(({name: ERROR}, f"{field.label} is an error") for name, field in FIELDS.items()),
]


def test_words_and_never_a_number_or_a_sheet_of_errors(calc, blank_template):
    typed = [SOUND | changes for changes, _ in REFUSED]
    sheets = calc.run(blank_template, typed, (*FIGURES, "master_check"))
    for (changes, words), sheet in zip(REFUSED, sheets, strict=True):
        assert words in sheet["master_check"], changes
        assert {sheet[name] for name in FIGURES} == {"No value"}, changes
        pasted = list(changes.values()).count(ERROR)
        assert sum(len(found.split(";")) + found.count(":") for found in sheet["errors"]) == pasted


def test_a_bad_sale_or_purchase_stops_only_its_own_sheet(calc, blank_template):
    changes = [
        {"sale_2_premium": 5000},
        {"sale_1_size_w": "five"},
        {"sale_1_annual_kwh": 90_000},
        {"rebate": 30_000},
    ]
    words = [
        "Sale 2: Size is missing",
        "Sale 1: Size is five",
        "cannot make",
        "more than the gross",
    ]
    sheets = calc.run(blank_template, [SOUND | c for c in changes], (*FIGURES, "master_check"))
    for said, sheet in zip(words, sheets, strict=True):
        assert said in sheet["master_check"]
        assert sheet["value_average"] == pytest.approx(pv.appraise(**HOME).value_average)
        assert [sheet["value_by_ratio"], sheet["purchase_npv"]].count("No value") == 1
        assert sheet["errors"] == []


def test_the_whole_houses_value_as_the_conclusion_is_not_lendable(calc, blank_template):
    typed = SOUND | {"ownership": "owned", "concluded_value": 485_000}
    (sheet,) = calc.run(blank_template, [typed], ["lendable_value", "master_check"])
    assert sheet["lendable_value"] == "No value"
    assert "likely the whole property's" in sheet["master_check"]
    assert sheet["errors"] == []


def test_a_pitch_pasted_as_a_date_is_a_pitch(calc, blank_template):
    (sheet,) = calc.run(blank_template, [SOUND | {"tilt": 46185}], ["value_average"])
    assert sheet["value_average"] == pytest.approx(pv.appraise(**HOME, tilt="6/12").value_average)


def test_values_as_people_spell_them(calc, blank_template):
    spelled = [
        {"size_w": "12.555 kW-DC", "ownership": "paid off", "array_type": "ground mount"},
        {"size_w": "7.2 KW (DC)", "ownership": "Prepaid lease", "array_type": "Fixed (open rack)"},
        {"size_w": "6 kW STC", "ownership": "Photovoltaics Seller Owned", "tilt": "4 on 12"},
        {"ownership": "Solar Owned", "azimuth": "200 (S)", "effective_date": "Sept 22, 2022"},
        {"array_type": "single axis", "azimuth": "350 (N)", "effective_date": "August 1st, 2022"},
    ]
    read = ("value_average", "lendable_value", "flag_codes")
    sheets = calc.run(blank_template, [SOUND | each for each in spelled], read)
    for typed, sheet in zip(spelled, sheets, strict=True):
        ours = pv.appraise(**HOME | {"gross_cost": 20_000} | typed)
        assert sheet["value_average"] == pytest.approx(ours.value_average, abs=0.005), typed
        assert sheet["lendable_value"] == pytest.approx(ours.lendable_value, abs=0.005), typed
        assert ("assumed_fixed" in sheet["flag_codes"]) == ("assumed_fixed" in ours.flag_codes)


def test_an_east_and_west_roof_is_worth_its_two_halves(calc, blank_template):
    ways = ("East/West", "E & W", "west-east", "90/270", "east and west")
    halves = {"size_w": 3000, "size_w_2": 3000, "azimuth": 90, "azimuth_2": 270}
    expected = pv.appraise(**HOME | halves | {"tilt": 30, "tilt_2": 30}).value_average
    typed = [SOUND | {"size_w": 6000, "tilt": 30, "azimuth": way} for way in ways]
    added = {"size_w_3": 2000, "azimuth_3": "E/W", "tilt_3": 40, "solar_access_3": 0.8}
    read = ("value_average", "warnings")
    *sheets, two, plain = calc.run(blank_template, [*typed, typed[0] | added, SOUND], read)
    for sheet in sheets:
        assert sheet["value_average"] == pytest.approx(expected, abs=0.005)
        assert "two_directions" in sheet["warnings"]
    ours = pv.appraise(**HOME | {"size_w": 6000, "tilt": 30, "azimuth": "E/W"} | added)
    assert two["value_average"] == pytest.approx(ours.value_average, abs=0.005)
    assert "two_directions" not in plain["warnings"]


def test_one_propertys_workbook_says_so_when_the_zip_is_changed(calc):
    content = appraisal.for_property(valuation.value(HOME))
    moved, resized = calc.run(
        content, [{"zip": "85003"}, {"size_w": 9000}], ("master_check", "value_average")
    )
    assert "made for one property (ZIP code 85006)" in moved["master_check"]
    assert (moved["value_average"], moved["errors"]) == ("No value", [])
    assert resized["value_average"] == pytest.approx(
        pv.appraise(**HOME | {"size_w": 9000}).value_average
    )


def test_an_overwritten_formula_trips_the_master_check(calc):
    content = appraisal.for_property(valuation.value(HOME))
    (sheet,) = calc.run(
        content, [{"Schedule!M12": 9999}], ("master_check", "value_average"), unprotect=True
    )
    assert "damaged" in sheet["master_check"]
    assert sheet["value_average"] == "No value"

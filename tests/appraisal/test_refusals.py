import numpy as np
import pytest

import pvvalue_xl as pv
from pvvalue_xl.inputs.fields import FIELDS
from tests.support import HOME, PLAIN

REFUSED = [
    ({"zip": "00000"}, ["zip", "00000", "no such ZIP"]),
    ({"zip": "00000", **PLAIN}, ["zip", "00000"]),
    ({"zip": None}, ["zip is missing", "annual_kwh, utility_rate and escalation"]),
    ({"zip": "96910"}, ["96910", "GU", "annual_kwh and escalation"]),
    ({"zip": "00802", "utility_rate": 0.4}, ["00802", "Enter annual_kwh and escalation"]),
    ({"zip": "09012"}, ["09012", "annual_kwh"]),
    ({"size_w": None}, ["size_w is missing", "100 W"]),
    ({"size_w": 7.6}, ["size_w", "7.6", "looks like kW", "7,600 W"]),
    ({"size_w": "7600 kWh"}, ["size_w", "7600 kWh", "not a unit"]),
    ({"size_w": float("nan")}, ["size_w", "NaN", "Enter"]),
    ({"age_years": -1}, ["age_years", "-1", "0 years to 60 years"]),
    ({"property_type": "commercial"}, ["property_type", "commercial", "Enter base_rate"]),
    ({"annual_kwh": 120_000}, ["annual_kwh", "120000", "more than", "26,600"]),
    ({"annual_kwh": 700}, ["annual_kwh", "700", "less than"]),
    ({"buyout_years": 5}, ["buyout_years", "5", "Enter buyout_price"]),
    ({"buyout_years": 2.5, "buyout_price": 1}, ["buyout_years", "2.5", "whole"]),
    ({"spread_min_bp": 300}, ["spread_min_bp", "300", "spread_max_bp"]),
    ({"tilt_2": 20}, ["tilt_2", "20", "Enter size_w_2"]),
    ({"install_date": "2027-01-01"}, ["install_date", "2027-01-01", "Correct the date"]),
    ({"install_date": "2020-01-01", "age_years": 2}, ["2020-01-01", "age_years is 2", "only one"]),
    ({"utility": "Salt Rivr"}, ["utility", "'Salt Rivr'", "Salt River Project"]),
    ({"utility": "Alabama Power Co"}, ["Alabama Power Co", "AZ", "utility_rate"]),
    ({"application_date": "2027-01-01"}, ["application_date", "2027-01-01", "effective date"]),
    ({"size": 5}, ["'size'", "size_w"]),
    ({"zip": [85004, 85004], "tilt": [1, 2, 3]}, ["zip has 2", "tilt has 3"]),
    ({"tilt": np.ones((2, 2))}, ["tilt", "one column"]),
    ({"on_error": "ignore"}, ["on_error", "ignore", "nan"]),
]


@pytest.mark.parametrize(("changes", "words"), REFUSED, ids=str)
def test_the_message_names_the_field_the_value_and_the_fix(changes, words):
    with pytest.raises(pv.InputError) as error:
        pv.appraise(**HOME | changes)
    assert [word for word in words if word not in str(error.value)] == []


@pytest.mark.parametrize("name", FIELDS)
@pytest.mark.parametrize("bad", [float("nan"), float("inf"), "#N/A", -2146826243, {"a": 1}])
def test_no_field_turns_a_bad_value_into_a_default(name, bad):
    with pytest.raises(pv.InputError, match=f"^{name} is "):
        pv.appraise(**HOME | {name: bad})


def test_an_array_names_its_first_bad_row():
    with pytest.raises(pv.InputError, match=r"index 1: size_w is NaN.* 1 more of the 3 rows"):
        pv.appraise(zip=85004, size_w=np.array([7600, np.nan, 7.6]))


def test_on_request_the_good_rows_go_on():
    result = pv.appraise(**PLAIN, age_years=[0, -1, 3], on_error="nan")
    assert result.value_average.round(2)[[0, 2]].tolist() == [27902.89, 25157.17]
    assert np.isnan([result.value_average[1], result.annual_kwh_used[1]]).all()
    assert list(result.errors) == [1]
    with pytest.raises(pv.InputError, match="age_years is -1"):
        result.to_dict(1)


def test_a_place_without_data_is_valued_once_its_figures_are_entered():
    assert round(pv.appraise(zip="96910", **PLAIN, export_share=0).value_average, 2) == 27902.89

import csv

import numpy as np
import pytest

import pvvalue_xl as pv
from pvvalue_xl.core.orientation import ARRAY_TYPES
from pvvalue_xl.reference import shipped
from tests.support import published

PLACES, SUN = shipped().places, shipped().sun


def test_against_results_published_from_the_pvwatts_service(shared):
    from tools.check_solar import service_errors

    with (shared / "cases" / "pvwatts.csv").open(encoding="utf-8") as file:
        errors = abs(service_errors(list(csv.DictReader(file))))
    assert len(errors) > 40
    assert errors.mean() <= 0.02
    assert errors.max() <= 0.07


@pytest.mark.parametrize("array_type", ARRAY_TYPES)
@pytest.mark.parametrize("name", ["PHOENIX SKY", "SEATTLE SEATTLE", "ANCHORAGE INTL", "SAN JUAN"])
def test_against_the_engine_between_the_grids_points(shared, name, array_type):
    from tools.check_solar import engine_errors
    from tools.weather import read_stations

    station = next(s for s in read_stations(shared / "data") if name in s.name)
    tilts, azimuths = np.array([(7, 200), (22, 105), (37, 257), (50, 168), (49, 14), (41, 317)]).T
    assert abs(engine_errors(shared / "data", station, array_type, tilts, azimuths)).max() <= 0.015


def test_the_manuals_sarasota_roof():
    place = PLACES.find(np.array([34236.0]))
    best_yield, best_tilt, best_azimuth = SUN.best_fixed(PLACES, place)[:, 0]
    (tof,) = published("manual", "tof")
    east = pv.appraise(**tof["inputs"], size_w=1000, derate=0.8248).annual_kwh_used
    ours = {"tof": east / best_yield, "best tilt": best_tilt, "best azimuth": best_azimuth}
    for what, figure in ours.items():
        (case,) = published("manual", what)
        assert figure == pytest.approx(case["published"], abs=case["tolerance"]), what


def test_every_located_zip_of_the_states_dc_and_puerto_rico_is_valued():
    zipcodes = pytest.importorskip("zipcodes")
    elsewhere = {"AA", "AE", "AP", "AS", "FM", "GU", "MH", "MP", "PW", "VI"}
    located = [z for z in zipcodes.list_all() if z["state"] not in elsewhere and float(z["lat"])]
    # The package gains a few ZIP codes each month; the table has those of its build date.
    known = set(PLACES.zip.tolist())
    zips = [z["zip_code"] for z in located if int(z["zip_code"]) in known]
    assert len({z["state"] for z in located}) == 52
    assert len(zips) > 0.99 * len(located)
    kwh = pv.appraise(zip=zips, size_w=1000, derate=0.8248).annual_kwh_used
    # From the Aleutians to the Mojave.
    assert 500 < kwh.min() < 900
    assert 1800 < kwh.max() < 2100


def test_the_compass_closes():
    kwh = pv.appraise(zip=80202, size_w=1000, azimuth=[0, 360, 359.999]).annual_kwh_used
    assert kwh == pytest.approx(kwh[0], rel=1e-5)


def test_trackers_make_more():
    kwh = pv.appraise(zip=80202, size_w=1000, array_type=ARRAY_TYPES).annual_kwh_used
    assert kwh[0] * 1.1 < kwh[1] < kwh[2] < kwh[0] * 1.5


def test_a_zip_code_with_no_published_coordinates_has_its_towns_sunshine():
    stockton, its_neighbour = pv.appraise(zip=[95214, 95202], size_w=1000).annual_kwh_used
    assert stockton == pytest.approx(its_neighbour, rel=0.02)


def test_an_overseas_post_office_listed_under_a_state_has_no_sunshine():
    with pytest.raises(pv.InputError, match="annual_kwh"):
        pv.appraise(zip="09905", size_w=1000)

import csv
import re

import numpy as np
import pytest

from pvvalue_xl.reference import shipped
from pvvalue_xl.reference.utility_names import KEY_REPLACEMENTS, key
from tests.support import ROOT

PLACES, UTILITIES = shipped().places, shipped().utilities
ROWS = UTILITIES.rows
EVERY_PLACE = np.arange(len(PLACES.zip))


def place_of(zip_code):
    return int(PLACES.find(np.array([float(zip_code)]))[0])


def matched(where, typed):
    """The name that `typed` means at a ZIP code, or in a state."""
    place = place_of(where) if where.isdigit() else 0
    return ROWS[UTILITIES.match(place, PLACES.state_of(place) or where, typed)].name


def read(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_the_likeliest_utility_of_known_zip_codes():
    """The cases are model-labelled, from memory."""
    cases = read(ROOT / "tests" / "cases" / "utilities.csv")
    picks = UTILITIES.likeliest(np.array([place_of(case["zip"]) for case in cases]))
    right = [ROWS[row].eia_id == int(c["eia_id"]) for row, c in zip(picks, cases, strict=True)]
    assert len(right) == 64
    assert sum(right) >= 59


def test_the_zip_codes_that_the_fits_settings_were_chosen_on():
    """These are model-labelled too."""
    cases = read(ROOT / "tests" / "cases" / "more_utilities.csv")
    picks = UTILITIES.likeliest(np.array([place_of(case["zip"]) for case in cases]))
    right = [c["part_of_name"] in ROWS[row].name for row, c in zip(picks, cases, strict=True)]
    assert sum(right) >= 0.9 * len(cases)


def test_a_small_city_utility_does_not_take_its_whole_city():
    assert ROWS[UTILITIES.serving(place_of(94110))[0]].name == "Pacific Gas & Electric Co."


EDISON, LADWP = "Southern California Edison", "Los Angeles Department"
APS, SRP = "Arizona Public Service", "Salt River Project"


def ranked_names(zip_code):
    return [ROWS[row].name for row in UTILITIES.serving(place_of(zip_code))]


def is_sure(zip_code):
    return UTILITIES.likeliest_share(np.array([place_of(zip_code)]))[0] >= 0.8


@pytest.mark.parametrize(
    ("zip_code", "utility"),
    [
        pytest.param("90401", EDISON, id="Santa Monica"),
        pytest.param("90406", EDISON, id="Santa Monica's post office boxes"),
        pytest.param("90212", EDISON, id="Beverly Hills"),
        pytest.param("90230", EDISON, id="Culver City"),
        pytest.param("90232", EDISON, id="Culver City, in a gap of the map"),
        pytest.param("90301", EDISON, id="Inglewood"),
        pytest.param("90813", EDISON, id="Long Beach"),
        pytest.param("93274", EDISON, id="Tulare"),
        pytest.param("90012", LADWP, id="downtown Los Angeles"),
        pytest.param("91401", LADWP, id="Van Nuys"),
        pytest.param("91101", "City of Pasadena", id="Pasadena"),
        pytest.param("85281", SRP, id="Tempe"),
        pytest.param("85204", SRP, id="Mesa"),
        pytest.param("85224", SRP, id="Chandler"),
        pytest.param("85004", APS, id="downtown Phoenix"),
        pytest.param("02169", "Massachusetts Electric", id="Quincy"),
        pytest.param("08003", "Public Service Elec", id="Cherry Hill"),
        pytest.param("11422", "Consolidated Edison", id="Rosedale, Queens"),
    ],
)
def test_the_utility_near_the_edge_of_a_territory(zip_code, utility):
    assert ranked_names(zip_code)[0].startswith(utility)


@pytest.mark.parametrize(
    ("zip_code", "utility"),
    [
        pytest.param("15701", "FirstEnergy", id="Indiana, Pennsylvania: merged under a new id"),
        pytest.param("64111", "Evergy Metro", id="Kansas City: not drawn in Missouri"),
        pytest.param("32401", "Florida Power & Light", id="Panama City: once Gulf Power"),
        pytest.param("98296", "PUD No 1 of Snohomish", id="Snohomish: drawn in part"),
        pytest.param("78254", "City of San Antonio", id="San Antonio: drawn short"),
        pytest.param("11706", "Long Island Power", id="Bay Shore: Fishers Island's is loose"),
        pytest.param("87144", "Public Service Co of NM", id="Rio Rancho: the co-op's is loose"),
    ],
)
def test_a_fault_of_the_map_does_not_overrule_the_other_sources(zip_code, utility):
    assert ranked_names(zip_code)[0].startswith(utility)


@pytest.mark.parametrize(
    ("zip_code", "second"),
    [
        pytest.param("90210", LADWP, id="Beverly Hills, and the hills of Los Angeles above it"),
        pytest.param("85281", APS, id="Tempe, whose downtown is APS's"),
        pytest.param("92691", "San Diego Gas", id="Mission Viejo"),
        pytest.param("95340", "Merced Irrigation", id="Merced"),
    ],
)
def test_a_shared_zip_code_is_not_sure_and_its_other_utility_is_second(zip_code, second):
    assert not is_sure(zip_code)
    assert ranked_names(zip_code)[1].startswith(second)


@pytest.mark.parametrize("zip_code", ["90012", "91101", "85224", "85004", "93727", "98201"])
def test_a_zip_code_well_inside_one_territory_is_sure(zip_code):
    assert is_sure(zip_code)


def test_a_doubtful_place_has_a_second_utility():
    shares = UTILITIES.likeliest_share(EVERY_PLACE)
    assert UTILITIES.ranked[1][(shares > 0) & (shares < 0.8)].all()


def test_the_rows_are_in_order_and_row_0_is_nobody():
    order = [(utility.state, utility.name.casefold()) for utility in ROWS]
    assert order == sorted(set(order))
    assert (ROWS[0].state, ROWS[0].eia_id, ROWS[0].name) == ("", 0, "")
    assert list(UTILITIES.in_state("RI")) == [r for r, u in enumerate(ROWS) if u.state == "RI"]
    assert not UTILITIES.in_state("")
    assert not UTILITIES.in_state("ZZ")


def test_every_place_has_utilities_of_its_own_state():
    picks, shares = UTILITIES.likeliest(EVERY_PLACE), UTILITIES.likeliest_share(EVERY_PLACE)
    for place in EVERY_PLACE.tolist():
        serving = UTILITIES.serving(place)
        assert len(set(serving)) == len(serving) <= 6
        assert {ROWS[row].state for row in serving} <= {PLACES.state_of(place)}
        assert picks[place] == (*serving, 0)[0]
    assert (picks[0], shares.max()) == (0, 1)
    assert ((shares > 0) == (picks > 0)).all()
    assert (picks[PLACES.has_sun(EVERY_PLACE)] > 0).mean() > 0.999


def test_the_avoided_price_is_the_average_less_the_fixed_charge(shared):
    utility_of = {(utility.state, utility.eia_id): utility for utility in ROWS}
    capped = set()
    for row in read(shared / "data" / "local" / "fixed_charges.csv"):
        utility = utility_of[row["state"], int(row["eia_id"])]
        average = float(row["average_usd_kwh"])
        # Our average for this co-op also counts what it sells as a retailer on others' wires.
        if utility.name == "Nueces Electric Cooperative":
            continue
        expected = 0.9 * average
        if row["fixed_usd_month"]:
            fixed = float(row["fixed_usd_month"]) * (1.31 if row["fixed_as_of"] < "2019" else 1)
            expected = average - 12 * fixed / float(row["kwh_per_customer"])
        if expected < average / 2:
            expected = average / 2
            capped.add(utility.name)
        assert utility.avoided == pytest.approx(expected, abs=5.1e-5), utility
    assert capped == {"Navajo Tribal Utility Authority", "Salmon River Electric Coop Inc"}


def test_a_wires_company_has_no_price_and_only_match_knows_it():
    oncor = ROWS[UTILITIES.match(0, "TX", "Oncor")]
    assert (oncor.ownership, oncor.averages, oncor.avoided) == ("investor", (None, None), None)
    assert oncor.name not in UTILITIES.by_state["TX"]
    assert UTILITIES.find("TX", oncor.name) is None


@pytest.mark.parametrize(
    ("where", "typed", "listed"),
    [
        ("93727", "PG&E", "Pacific Gas"),
        ("93727", "PGE", "Pacific Gas"),
        ("93727", " P.G. and E. ", "Pacific Gas"),
        ("97205", "PGE", "Portland General"),
        ("95814", "smud", "Sacramento"),
        ("95814", "SCE", "Southern California Edison"),
        ("95814", "Pacific Power", "PacifiCorp"),
        ("84101", "Rocky Mountain Power", "PacifiCorp"),
        ("85004", "Arizona Public Service Company", "Arizona Public Service"),
        ("33131", "FPL", "Florida Power & Light"),
        ("10301", "Con Ed", "Consolidated Edison"),
        ("11501", "PSEG Long Island", "Long Island Power"),
        ("07102", "PSE&G", "Public Service Elec"),
        ("14202", "National Grid", "Niagara Mohawk"),
        ("01608", "National Grid", "Massachusetts Electric"),
        ("02554", "National Grid", "Nantucket"),
        ("02139", "Eversource", "NSTAR"),
        ("28202", "Duke", "Duke Energy Carolinas"),
        ("27601", "Duke", "Duke Energy Progress"),
        ("89101", "NV Energy", "Nevada Power"),
        ("89501", "NV Energy", "Sierra Pacific"),
        ("96720", "Hawaiian Electric", "Hawaii Electric Light"),
        ("96720", "Hawaiian Electric Co Inc", "Hawaiian Electric Co"),
        ("CO", "Xcel", "Public Service Co of Colorado"),
        ("CO", "Xcel Energy, Inc. (CO)", "Public Service Co of Colorado"),
        ("CA", "Salt River Project", ""),
        ("CA", "Sacramento Municipal Utility District", "Sacramento"),
        ("CA", "Anaheim Electric", "City of Anaheim"),
        ("TX", "Denton Electric", ""),
        ("TX", "Denton Co-op", "Denton County"),
        ("NC", "Duke", ""),
        ("93727", "Pacific Gas & Electrik", ""),
        ("93727", "Southern", ""),
        ("93727", "Electric Company", ""),
        ("93727", "", ""),
        ("93727", "?", ""),
        ("ZZ", "PG&E", ""),
    ],
)
def test_matching_a_typed_name(where, typed, listed):
    name = matched(where, typed)
    assert name.startswith(listed) if listed else not name


def test_every_listed_name_matches_itself():
    for row, utility in enumerate(ROWS):
        assert UTILITIES.match(0, utility.state, utility.name.upper()) == row


def test_a_workbook_can_make_every_key():
    assert len(KEY_REPLACEMENTS) <= 12
    keys = [text for utility in ROWS[1:] for text in (key(utility.name), *utility.aliases)]
    assert all(re.fullmatch("[a-z0-9]+", text) for text in keys)


def test_suggestions_know_everyday_names_when_asked():
    assert UTILITIES.suggest("IL", "Com Edd", aliases=True)[0] == "Commonwealth Edison Co"
    assert UTILITIES.suggest("NC", "Duke", aliases=True)[:2] == [
        "Duke Energy Carolinas, LLC",
        "Duke Energy Progress - (NC)",
    ]
    assert "Oncor Electric Delivery Company LLC" not in UTILITIES.suggest("TX", "Oncor")


def test_the_command_lists_a_zip_codes_utilities(pvvalue):
    status, printed, _ = pvvalue("utilities", "95814-1234")
    assert status == 0
    assert printed.index("Sacramento Municipal") < printed.index("Pacific Gas")
    assert "Oncor" in pvvalue("utilities", "75201")[1]


@pytest.mark.parametrize("typed", ["00000", "09012", "9581", "Arizona", ""])
def test_the_command_refuses_what_has_no_utilities(pvvalue, typed):
    assert pvvalue("utilities", typed)[:2] == (2, "")

"""The rest of the system, against sums that are worked here one year at a time."""

import pytest

import pvvalue_xl as pv
from pvvalue_xl.functions import all_functions
from tests.support import HOME, PLAIN

RATE = 0.0625 + 0.0125
AGED = PLAIN | {"age_years": 3}
NET_BILLED = AGED | {"export_share": 0.6, "export_rate": 0.04}


def present(amount_in, years):
    """With year 1 not discounted, and a last part of a year in proportion."""
    return sum(
        amount_in(n) * max(0, min(1, years - n + 1)) / (1 + RATE) ** (n - 1) for n in range(1, 41)
    )


def grown_kwh(n):
    return 14_000 * (1 - 0.005 * (3 + n)) * 1.025 ** (n - 1)


@pytest.mark.parametrize(
    ("days", "share", "moved"),
    [(0.125, 0.6, 0.125), (0.25, 0.6, 0.25), (0.5, 0.6, 0.42), (3, 0.7, 0.49), (1, 0.3, 0.24)],
)
def test_a_battery_moves_output_from_export_to_use(days, share, moved):
    fields = NET_BILLED | {"export_share": share}
    result = pv.appraise(**fields, battery_kwh=14_000 / 365 * days, battery_years=9.5)
    expected = present(lambda n: grown_kwh(n) * moved * (0.9 * 0.15 - 0.04), 6.5)
    assert result.battery_value == pytest.approx(expected)
    assert result.value_average == pv.appraise(**fields).value_average


@pytest.mark.parametrize(
    "fields",
    [
        AGED,
        NET_BILLED | {"age_years": 10},
        NET_BILLED | {"export_rate": 0.14},
        HOME | {"zip": "02139"},
    ],
    ids=["no exports", "worn out", "exports pay better", "net metering"],
)
def test_a_battery_that_saves_nothing_is_worth_nothing(fields):
    assert pv.appraise(**fields, battery_kwh=13.5).battery_value == 0


def test_certificates_are_flat_and_need_their_years():
    result = pv.appraise(**AGED, srec_income=600, srec_years=[4.5, None])
    assert result.srec_value.tolist() == pytest.approx([present(lambda n: 600, 4.5), 0])
    assert result.flag_codes[0][0] == "srec_transfer"
    assert "srecs" in result.flag_codes[1]


@pytest.mark.parametrize("payment", [0, 120, 260])
def test_a_lease_is_worth_its_savings_less_its_payments(payment):
    terms = {"solar_payment": payment, "payment_escalation": 0.029, "payment_years": 17.25}
    result = pv.appraise(**AGED | terms, ownership="lease", extra_cost=900, holding_years=5)
    expected = present(lambda n: grown_kwh(n) * 0.15 - 12 * payment * 1.029 ** (n - 1), 17.25)
    assert result.lease_value == pytest.approx(expected)
    assert pv.appraise(**AGED | terms, ownership="financed-personal").lease_value is None


def test_a_holding_period_drops_later_years_and_leaves_the_escalation():
    held = pv.appraise(**AGED, holding_years=7.5)
    assert held.value_average == pytest.approx(present(lambda n: grown_kwh(n) * 0.15, 7.5))
    assert len(held.schedule()) == 8
    short, whole = pv.appraise(**HOME, holding_years=[7, None]).escalation_used
    assert short == whole


def test_a_one_off_cost_falls_in_its_year():
    years = [None, 4, 22, 23]
    less = (
        pv.appraise(**AGED).value_average
        - pv.appraise(**AGED, extra_cost=5000, extra_cost_year=years).value_average
    )
    assert less.tolist() == pytest.approx([5000, 5000 / 1.075**3, 5000 / 1.075**21, 0])


def test_panels_added_later_are_worth_what_they_would_be_alone():
    shared = HOME | {"escalation": 0.03, "om_per_watt": 0, "export_share": 0, "solar_fee": 1}
    first = pv.appraise(**shared, install_date="2005-03-01")
    later = pv.appraise(**shared | {"size_w": 3000}, azimuth=270, install_date="2022-09-01")
    added = {"size_w_2": 3000, "azimuth_2": 270, "install_date_2": "2022-09-01"}
    both = pv.appraise(**shared | added, install_date="2005-03-01")
    assert both.value_average == pytest.approx(first.value_average + later.value_average)
    assert both.cost_value == pytest.approx(first.cost_value + later.cost_value)


def test_the_inverter_and_the_export_terms_follow_the_first_array():
    old = HOME | {"zip": "92101", "install_date": "2018-03-01", "size_w_2": 900}
    both = pv.appraise(**old, install_date_2="2025-01-01")
    assert both.export_terms == pv.appraise(**old).export_terms
    assert [year.year for year in both.schedule() if year.om_cost] == [7]


@pytest.mark.parametrize(
    ("changes", "size_w"),
    [
        ({"install_date": "2015-12-31"}, 20 * 262),
        ({"age_years": 5}, 20 * 355),
        ({"install_date": "2004-06-01"}, 20 * 212),
        ({}, 20 * 405),
        ({"panel_w": 330}, 6600),
        ({"size_w": 7000}, 7000),
    ],
    ids=str,
)
def test_a_count_of_panels_stands_in_for_the_size(changes, size_w):
    counted = pv.appraise(**HOME | {"size_w": None, "panels": 20} | changes)
    assert counted.value_average == pv.appraise(**HOME | changes | {"size_w": size_w}).value_average
    assert ("panel_watts_assumed" in counted.warnings) == (
        not changes.keys() & {"panel_w", "size_w"}
    )


def test_a_tsrf_counts_the_orientation_once():
    west = HOME | {"tilt": 25, "azimuth": 270}
    factor = all_functions()["PV_TOF"](HOME["zip"], 25, 270)
    by_report = pv.appraise(**west, tsrf=factor * 0.9).annual_kwh_used
    assert by_report == pytest.approx(
        pv.appraise(**west, solar_access=0.9).annual_kwh_used, rel=1e-5
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tsrf": 0.9, "array_type": "1-axis"}, "tsrf is 90%. A TSRF is for a fixed array"),
        ({"install_date_2": "2024-01-01"}, "size_w_2 is missing"),
        ({"size_w_2": 900, "install_date_2": "2027-01-01"}, "after the effective date"),
        ({"size_w_2": 900, "install_date_2": "2024-01-01"}, "Enter the oldest array first"),
        ({"srec_years": 4}, "srec_income is missing"),
        ({"payment_years": 4}, "solar_payment is missing"),
        ({"extra_cost_year": 4}, "extra_cost is missing"),
        ({"size_w": None, "panel_w": 400}, "size_w is missing"),
    ],
    ids=str,
)
def test_what_cannot_be_meant_is_refused(changes, words):
    with pytest.raises(pv.InputError, match=words):
        pv.appraise(**HOME | changes)

"""Growth, cost, locked prices and the appraiser's own figures, against separate sums."""

import pytest

import pvvalue_xl as pv
from tests.support import HOME, PLAIN

SAN_DIEGO = {"zip": "92101", "size_w": 7000, "effective_date": "2026-11-12"}
APS = HOME | {"install_date": "2020-11-10", "annual_kwh": 12_000}
RATE = 0.0625 + 0.0125  # of PLAIN


def summed(years, price_in, age=0, rate=RATE, kwh=14_000, costs=lambda n: 0):
    """The manual's sum, for whole years."""
    each = (kwh * (1 - 0.005 * (age + n)) * price_in(n) - costs(n) for n in range(1, years + 1))
    return sum(net / (1 + rate) ** at for at, net in enumerate(each))


def retail(n):
    return 0.15 * 1.025 ** (n - 1)


def inverter(n):
    return 5500 * (n == 16)


@pytest.mark.parametrize(
    ("place", "forecast"),
    [
        ({"zip": "92101"}, 0.0216),
        ({"zip": "92101", "property_type": "commercial", "base_rate": 0.08}, 0.0169),
        ({"zip": "77002"}, 0.0255),
        ({"zip": "00901"}, 0.0219),
    ],
)
def test_growth_is_the_governments_forecast_whatever_the_age(place, forecast):
    homes = pv.appraise(**SAN_DIEGO | place, age_years=[2, 16])
    assert homes.escalation_used.tolist() == [forecast, forecast]


def test_the_forecast_is_not_used_before_it_was_known():
    days = {"effective_date": ["2024-12-31", "2025-01-01", "2010-06-01"], "age_years": 3}
    homes = pv.appraise(**SAN_DIEGO | days | {"zip": "34236"})
    # Florida's residential prices in cents, from the EIA: 7.77 in 1990 and 11.44 in 2010.
    assert homes.escalation_used[2] == pytest.approx((11.44 / 7.77) ** (1 / 20) - 1, abs=1e-6)
    before, after = (homes.inputs(row)["escalation"].source for row in (0, 1))
    assert "Outlook" not in before
    assert "1990 to 2024" in before
    assert "Annual Energy Outlook" in after
    assert "a year from 1990 to 2025" in after


def test_the_manuals_method_still_looks_back_as_many_years_as_are_left():
    homes = pv.appraise(**SAN_DIEGO, age_years=[2, 16], local_defaults="no")
    assert "2002 to 2025" in homes.inputs(0)["escalation"].source
    assert "2016 to 2025" in homes.inputs(1)["escalation"].source


def test_an_export_price_with_its_own_growth():
    terms = {"export_share": 0.6, "export_rate": 0.3475, "export_years": 5.5}
    terms |= {"later_export_share": 0.5, "later_export_rate": 0.04}

    def price_in(n, growth):
        present = min(1, max(0, 5.5 - (n - 1)))
        now = 0.4 * retail(n) + 0.6 * 0.3475 * (1 + growth) ** (n - 1)
        return present * now + (1 - present) * (0.5 * retail(n) + 0.5 * 0.04 * 1.025 ** (n - 1))

    for typed, growth in ((0, 0), (None, 0.025), (0.05, 0.05)):
        expected = summed(25, lambda n, growth=growth: price_in(n, growth), costs=inverter)
        found = pv.appraise(**PLAIN, **terms, export_escalation=typed).value_average
        assert found == pytest.approx(expected)


def test_only_a_price_that_the_rule_locks_for_a_buyer_is_fixed():
    locked = pv.appraise(**APS, utility_rate=0.15, escalation=0.03)
    share, (first, second, *_) = locked.inputs()["export_share"].value, locked.schedule()
    # APS pays systems of 2020 $0.1045 a kWh for ten years.
    assert first.price_per_kwh == pytest.approx(0.15 * (1 - share) + 0.1045 * share)
    assert second.price_per_kwh == pytest.approx(0.15 * 1.03 * (1 - share) + 0.1045 * share)
    for changes in ({"export_rate": 0.1045}, {"zip": "77002"}):
        grown = pv.appraise(**APS | changes, escalation=0.03).inputs()["export_escalation"]
        assert grown.value == 0.03


@pytest.mark.parametrize(
    ("day", "median"),
    [
        ("1995-06-01", 8.2),
        ("2011-06-01", 6.1),
        ("2024-12-31", 4),
        ("2025-01-01", 3.6),
        ("2031-01-01", 3.6),
    ],
)
def test_the_cost_new_is_of_the_effective_dates_year(day, median):
    homes = pv.appraise(
        **PLAIN | {"size_w": [7000, 22_000], "annual_kwh": 14_000}, effective_date=day
    )
    for row, per_watt in enumerate((3.24, (3.24 + 2.34) / 2)):
        assert homes.inputs(row)["cost_per_watt"].value == pytest.approx(per_watt * median / 3.6)


@pytest.mark.parametrize(
    ("day", "words"),
    [
        ("2024-12-31", None),
        ("2025-01-01", "The change on 2026-01-01 moves the cost approach by +43%"),
        ("2027-01-01", "The change on 2026-01-01 moves the cost approach by +43%"),
        ("2027-01-02", None),
        ("2005-06-01", "The change on 2006-01-01 moves the cost approach by -3%"),
        ("2020-06-01", None),
    ],
)
def test_a_credit_that_begins_or_ends_within_a_year(day, words):
    """1 / 0.7 is 1.43. In 2006 the credit was capped at $2,000, of a cost of $66,600."""
    home = pv.appraise(**PLAIN, effective_date=day)
    said = dict(zip(home.flag_codes, home.flags, strict=True)).get("credit_turns")
    assert said is None if words is None else words in said
    assert "credit_turns" not in home.warnings


@pytest.mark.parametrize(
    ("changes", "is_warned"),
    [
        ({"effective_date": "2024-06-15"}, True),
        ({"effective_date": "2025-10-31"}, True),
        ({"effective_date": "2025-11-01"}, False),
        ({"effective_date": "2024-06-15", "export_rate": 0.0991}, False),
        ({"effective_date": "2024-06-15", "zip": "02139"}, False),
    ],
)
def test_an_export_price_of_another_time(changes, is_warned):
    """Austin's price was read in November 2026. Under net metering, no price sets the value."""
    home = pv.appraise(**{"zip": "78701", "size_w": 7000, "age_years": 2} | changes)
    assert ("export_price_of_another_time" in home.warnings) == is_warned


def test_terms_are_given_the_day_on_which_they_end_or_ended():
    home = {"zip": "95123", "size_w": 7000, "install_date": "2004-06-01", "warranty_years": 30}
    running, ended = pv.appraise(**home, effective_date=["2024-05-31", "2024-06-01"]).export_terms
    assert "these terms end on 2024-06-01, and a buyer keeps them until then." in running
    assert "After that, the value uses a new customer's terms. Net billing" in running
    assert ended.startswith("The first terms (retail net metering) ended on 2024-06-01. The value")
    assert "buyer keeps" not in ended


def test_under_instant_netting_use_counts_only_up_to_the_output_or_10500_kwh():
    def shares(kwh, loads, code="93727"):
        homes = pv.appraise(**HOME | {"zip": code, "annual_kwh": kwh}, annual_load_kwh=loads)
        return [homes.inputs(row)["export_share"].value for row in range(len(loads))]

    below, at, above = shares(8000, [10_000, 10_500, 30_000])
    assert below > at == above
    below, at, above = shares(14_000, [13_000, 14_000, 30_000])
    assert below > at == above
    at, above = shares(8000, [10_500, 30_000], "78205")  # which nets by the month
    assert at > above


def test_the_first_years_savings_and_the_value_at_the_markets_rate():
    home = pv.appraise(**PLAIN, solar_fee=1)
    assert home.first_year_savings == pytest.approx(14_000 * 0.995 * 0.15 - 120)

    def costs(n):
        return inverter(n) + 120 * 1.025 ** (n - 1)

    assert home.value_at_market_rate == pytest.approx(summed(25, retail, rate=0.15, costs=costs))
    nearly_spent = pv.appraise(**PLAIN, age_years=24.5, annual_cost=500)
    assert nearly_spent.first_year_savings == pytest.approx(14_000 * (1 - 0.005 * 25.5) * 0.15)


def test_a_yearly_cost_is_flat_and_a_part_year_pays_its_part():
    expected = summed(25, retail, costs=lambda n: inverter(n) + 200)
    assert pv.appraise(**PLAIN, annual_cost=200).value_average == pytest.approx(expected)
    with_it, without = pv.appraise(**PLAIN, holding_years=1.5, annual_cost=[200, 0]).value_average
    assert without - with_it == pytest.approx(200 + 100 / (1 + RATE))


def test_the_appraisers_own_remaining_life_serves_income_and_cost():
    old = PLAIN | {"age_years": 26, "inverter_replaced": "yes", "effective_date": "2026-11-12"}
    homes = pv.appraise(**old, remaining_years=[None, 0, 9, 9.1])
    assert homes.value_average[:3].tolist() == pytest.approx([0, 0, summed(9, retail, age=26)])
    assert homes.cost_value[:3].tolist() == pytest.approx([0, 0, 32_400 * 9 / 35])
    assert homes.warnings == [["past_warranty"], [], [], ["long_life"]]


def test_certificates_are_asked_about_and_never_priced():
    homes = pv.appraise(
        zip=["07102", "20001", "85006", "07102"], size_w=7000, srec_income=[None] * 3 + [0]
    )
    assert ["ask_about_certificates" in each for each in homes.flag_codes] == [1, 1, 0, 0]
    assert not homes.srec_value.any()


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"utility": "Off-grid"}, "Rely on the cost approach"),
        ({"utility": "off the grid", "utility_rate": 0.4}, "no bill to save"),
        ({"utility": "Community Solar", "utility_rate": 0.15}, "not part of the property"),
        ({"ownership": "community solar"}, "not part of the property"),
        ({"annual_kwh": 0}, "If the system is dead"),
    ],
)
def test_what_the_method_does_not_fit_is_told_what_to_do(changes, words):
    with pytest.raises(pv.InputError, match=words):
        pv.appraise(**HOME | changes)


def test_the_advice_for_a_home_off_the_grid_can_be_followed():
    home = pv.appraise(**HOME, utility="off-grid", utility_rate=0.4, export_share=0.3)
    assert home.schedule()[0].price_per_kwh == pytest.approx(0.4 * 0.7)

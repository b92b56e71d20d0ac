"""When a premium is supported, what the remarks control for, and the placebos."""

import numpy as np
import pytest

import pvvalue_xl as pv
from pvvalue_xl.market_evidence import words
from pvvalue_xl.market_evidence.verdict import Interval, against
from tests.market_evidence.support import SUBJECT, homes, written
from tools import check_market, check_placebos, invent_remarks

COST_NEW = 7000 * 3.24  # NREL's price of a watt in 2025


@pytest.mark.parametrize(
    ("premium", "reasons"),
    [
        (None, ["too_few"]),
        (Interval(15, 5, 25), []),
        (Interval(10, 0, 20), ["includes_zero"]),
        (Interval(-9, -12, -6), ["includes_zero"]),
        (Interval(15, 5, 25.1), ["imprecise"]),
        (Interval(15.1, 6, 24), ["above_cost"]),
        (Interval(40, -1, 81), ["includes_zero", "imprecise", "above_cost"]),
    ],
)
def test_each_side_of_the_rule_for_a_system_that_costs_ten(premium, reasons):
    assert against(premium, 10) == reasons


@pytest.mark.parametrize(
    ("rows", "why", "said", "fix"),
    [
        (homes(solar=40, premium=60_000), "above_cost", "over 1.5 times the $22,680", "home value"),
        (homes(solar=40, premium=30_000, price=4.5e6), "imprecise", "too imprecise", "more sales"),
        (homes(solar=10, premium=2000), "includes_zero", "includes zero", "more sales"),
        (homes(solar=9, premium=15_000), "too_few", "too few", "1 more sale with"),
    ],
    ids=["above_cost", "imprecise", "includes_zero", "too_few"],
)
def test_an_unsupported_figure_is_no_headline_and_no_indication(study, rows, why, said, fix):
    found = study(rows, **SUBJECT)
    assert found.supported is False
    assert why in found.to_dict()["not_supported_because"]
    assert found.conclusion.startswith("The data do not support an adjustment")
    assert said in found.conclusion
    assert f"{found.premium or 1234:,.0f}" not in found.conclusion
    assert "premium" not in repr(found)
    assert fix in found.to_dict()["more_sales_note"]
    assert found.indicated_value is None


def test_the_cost_is_that_of_the_sales_own_year_and_size(study):
    rows = homes(solar=40, premium=45_000, said="Owned 10 kW solar.")
    found = study([row | {"CloseDate": "2014-06-01"} for row in rows])
    # Berkeley Lab's median was $4.30 a watt in 2014, and $3.60 in 2025.
    assert found.to_dict()["typical_cost_new"] == pytest.approx(10_000 * 3.24 * 4.3 / 3.6)
    assert found.supported


@pytest.mark.parametrize("joined", ["{}. Owned solar.", "{}, with owned solar."])
def test_a_remodel_that_only_the_remarks_name_is_not_solar(study, joined):
    """It must not be lost among the many words that say nothing of price."""
    random, rows = np.random.default_rng(0), homes(250)
    for at, row in enumerate(rows):
        is_solar, is_remodelled = at < 50, at % 5 < (4 if at < 50 else 1)
        said = "Fully remodeled" if is_remodelled else "Welcome home"
        said = joined.format(said) if is_solar else f"{said}."
        row["PublicRemarks"] = f"{invent_remarks.remark(random, sentences=2)} {said}"
        row["ClosePrice"] *= 1 + 0.08 * is_remodelled
    found = study(rows)
    assert found.premium == pytest.approx(0, abs=4000)  # uncontrolled, it is about $19,000
    assert not found.supported


def test_nothing_about_solar_is_a_control():
    said = "Big yard, and a premium 7.2 kW solar array, paid off. Low bills! Land lease. The pool"
    assert words.read([said] * 5).terms == (
        ["big", "big yard", "land", "land lease", "lease", "low", "pool", "yard"]
    )


@pytest.mark.parametrize(
    ("heading", "cheap", "dear"),
    [
        ("LandLeaseYN", "Y", "N"),
        ("LandLeaseYN", "true", ""),
        ("LandLeaseAmount", "$3,600", 0),
        ("Ownership", "Leasehold", "Fee Simple"),
        ("SeniorCommunityYN", "Yes", ""),
        ("55+ Community", "Y", "N"),
        ("AssociationFee", 650, 0),
        ("HOA Dues", "$650/mo", "None"),
    ],
)
def test_tenure_age_restriction_and_fees_are_controls(study, heading, cheap, dear):
    rows = homes(solar=30)
    for at, row in enumerate(rows):
        is_cheap = at >= 30 and at % 2 == 0
        row |= {heading: cheap if is_cheap else dear}
        row["ClosePrice"] *= 1 - 0.1 * is_cheap
    assert study(rows).premium == pytest.approx(0, abs=4000)  # uncontrolled, about $20,000


def test_a_yearly_fee_is_the_same_as_its_monthly_share(study):
    monthly = [row | {"AssociationFee": 10 * (at % 30)} for at, row in enumerate(homes(solar=30))]
    mixed = [
        row | {"AssociationFee": row["AssociationFee"] * n, "AssociationFeeFrequency": period}
        for row, (n, period) in zip(monthly, [(12, "Annually"), (3, "Quarterly")] * 75, strict=True)
    ]
    assert study(mixed).premium == study(monthly).premium


def test_placebos_show_what_cheap_extras_seem_to_add(study):
    rows = homes(240, solar=30, premium=15_000)
    extras = {"A fire pit.": 20_000, "Tankless water heater.": 25_000, "Ceiling fans.": 0}
    for at, (said, added) in enumerate(extras.items(), 1):
        for row in rows[30 * at : 30 * at + 30]:
            row |= {"PublicRemarks": said, "ClosePrice": row["ClosePrice"] + added}
    found = study(rows)
    shown = {each["feature"]: each for each in found.to_dict()["placebos"]}
    assert list(shown) == ["tankless water heater", "fire pit", "ceiling fans"]
    assert {each["sales"] for each in shown.values()} == {30}
    # Prices scatter by $8,000, so the mean of 30 is uncertain by about $1,600.
    assert shown["fire pit"]["premium"] == pytest.approx(20_000, abs=4000)
    assert shown["ceiling fans"]["premium_low"] < 0 < shown["ceiling fans"]["premium_high"]
    assert "mls_placebos_large" in found.warnings


def test_a_placebo_is_what_the_extra_would_show_if_it_were_solar(study):
    rows = homes(200)
    for at, row in enumerate(rows):
        row["PublicRemarks"] = "Corner lot." * (at % 2) + " Quiet." + " Epoxy floor." * (at < 30)
        row["ClosePrice"] += 12_000 * (at < 30)
    found = study(rows)
    as_solar = study(check_placebos.as_solar(rows, "epoxy"))
    assert found.placebos[0].premium == pytest.approx(as_solar.premium, abs=1000)
    assert "mls_placebos_large" not in found.warnings


@pytest.fixture
def two_markets():
    cheap = homes(solar=30, premium=15_000, said="Owned 6 kW solar.")
    dear = homes(solar=30, premium=120_000, price=1.3e6, said="Owned 6 kW solar.", seed=1)
    return cheap + [row | {"ListingId": f"D{row['ListingId']}", "Zip": 85253} for row in dear]


@pytest.mark.parametrize("known", [{"home_value": 420_000}, {}], ids=["value", "ZIP code"])
def test_the_subject_takes_the_premium_of_homes_of_its_price(study, two_markets, known):
    found = study(two_markets, **SUBJECT | known | {"size_w": 4000})
    assert found.solar_sales == 30
    assert "30 of them with owned solar" in found.conclusion
    assert found.to_dict()["left_out"]["other_price"] == 150
    assert found.indicated_value == pytest.approx(15_000 * 4 / 6, abs=2500)


def test_a_price_at_which_nothing_sold_gives_no_indication(study, two_markets):
    found = study(two_markets, **SUBJECT, home_value=5e6)
    assert found.not_supported_because == ["too_few"]
    assert found.indicated_value is None


def test_with_no_sizes_the_indication_is_scaled_from_seven_kilowatts(study):
    found = study(homes(solar=30, premium=15_000), **SUBJECT | {"size_w": 3500})
    assert found.indicated_value == pytest.approx(found.premium / 2, abs=0.01)
    assert "assumed to be 7 kW" in found.to_dict()["typical_size_source"]
    assert "mls_not_scaled" in found.warnings


def test_no_indication_is_above_the_subjects_cost_new(study):
    found = study(homes(solar=30, premium=1.25 * COST_NEW), **SUBJECT)
    assert found.supported
    assert found.indicated_value is None
    assert "mls_above_cost" in found.warnings


@pytest.mark.parametrize(
    ("said", "panel_w"),
    [("Owned solar, 20 panels.", 320), ("20 owned solar panels installed in 2015.", 262)],
)
def test_a_count_of_panels_gives_a_size_and_says_so(study, said, panel_w):
    """The usual panel had 320 W in 2019, and 262 W in 2015."""
    found = study([row | {"CloseDate": "2019-06-01"} for row in homes(solar=12, said=said)])
    assert found.to_dict()["typical_size_w"] == 20 * panel_w
    assert found.listings()[0].size_source.startswith(f"20 panels at {panel_w} W")
    assert "mls_sizes_counted" in found.flag_codes


def test_pairs_that_scatter_too_widely_are_not_shown(study):
    found = study(homes(solar=30, price=6e6))
    assert found.pairs == []
    assert "cannot show what solar adds" in found.to_dict()["pairs_note"]


def test_rounding_does_not_choose_among_equally_alike_pairs(study):
    """Another order of the rows changes the last digits of every sum, as another computer does."""
    rows = [row | {"LivingArea": 1800 + at % 12 * 50} for at, row in enumerate(homes(96, solar=24))]
    chosen = [
        [(pair.solar.listing, pair.comparable.listing) for pair in study(each).pairs]
        for each in (rows, rows[::-1], rows[1::2] + rows[::2])
    ]
    assert len(chosen[0]) == 10
    assert chosen[1] == chosen[0]
    assert chosen[2] == chosen[0]


@pytest.mark.parametrize("extra", [None, "fire ?pit"])
def test_real_sales_of_dear_homes_support_no_absurd_premium(shared, tmp_path, extra):
    """A quick form of tools/check_placebos.py."""
    real = check_market.read(shared / "data" / "desert_sales.csv")
    rows = [row for row in real if row["PostalCode"] == ("92262" if extra else "92264")]
    found = pv.market(
        written(tmp_path / "s.csv", check_placebos.as_solar(rows, extra) if extra else rows)
    )
    assert "imprecise" in found.not_supported_because
    assert found.pairs == []

"""Reading an export: its headings, the rows that are kept, and its solar fields."""

import re
from datetime import datetime

import openpyxl
import pytest

import pvvalue_xl as pv
from pvvalue_xl.market_evidence.listings import headings, sales, sales_file
from pvvalue_xl.market_evidence.study import MarketStudy, examine
from pvvalue_xl.spelling.hints import NO_HINTS
from tests.market_evidence.support import EXAMPLE, POWER, dollars, plain, with_solar, written
from tools import invent_sales

RENAMED = {
    **{"ListingId": "MLS #", "StandardStatus": "Status", "UnparsedAddress": "Street Address"},
    **{"PostalCode": "Zip Code", "Latitude": "Geo Lat", "Longitude": "Geo Lon"},
    **{"CloseDate": "Close of Escrow Date", "ClosePrice": "Sold Price ($)"},
    **{"ConcessionsAmount": "Seller Concessions", "LivingArea": "Approx SqFt"},
    **{"LotSizeSquareFeet": "Lot SqFt", "YearBuilt": "Yr Blt", "BedroomsTotal": "# Beds"},
    **{"BathroomsTotalDecimal": "Baths Total", "PublicRemarks": "Marketing Remarks"},
}


def test_the_example_is_what_its_tool_writes():
    assert EXAMPLE.read_text("utf-8") == invent_sales.as_csv(invent_sales.invented(600))


def test_other_headings_layouts_and_formats_give_the_same_answer(study, tmp_path):
    rows = with_solar(plain(80), 15, 20_000)
    expected = study(rows)
    usual = [
        {"List Price": 1e6, "$/SqFt": 250} | {RENAMED.get(k, k): v for k, v in row.items()}
        for row in rows
    ]
    book = openpyxl.Workbook()
    book.active.append(["Sold search"])
    book.active.append(list(rows[0]))
    for row in rows:
        day = datetime.strptime(row["CloseDate"], "%m/%d/%Y")
        book.active.append(list((row | {"ClosePrice": dollars(row), "CloseDate": day}).values()))
    book.save(tmp_path / "sales.xlsx")
    acres = [
        {k.replace("SquareFeet", "Acres"): v / 43_560 if "Lot" in k else v for k, v in row.items()}
        for row in rows
    ]
    for found in (
        study(usual),
        study(acres),
        pv.market(tmp_path / "sales.xlsx"),
        pv.market(written(tmp_path / "sales.txt", rows, delimiter="\t")),
    ):
        assert (found.sales, found.solar_sales) == (80, 15)
        assert found.premium == pytest.approx(expected.premium, abs=1)


@pytest.mark.parametrize(
    "heading",
    ["ListPrice", "Original Price", "Price/SqFt", "$/SqFt", "SP/LP", "List Date", "Garage SqFt"],
)
def test_a_heading_that_only_resembles_ours_is_not_read(heading):
    assert headings.match([heading]) == {}


def test_each_row_left_out_has_its_reason(study):
    rows = plain(50)
    changes = [
        ({"StandardStatus": "Active"}, "not a closed sale"),
        ({"StandardStatus": "Closed - Leased"}, "not a closed sale"),
        ({"PropertyType": "Residential Lease"}, "a rental"),
        ({"ClosePrice": "$1"}, "no usable price"),
        ({"ClosePrice": "#N/A"}, "no usable price"),
        ({"CloseDate": "soon"}, "no usable closing date"),
        ({"LivingArea": 0}, "no usable living area"),
        ({"ConcessionsAmount": "$300,000"}, "concessions"),
        ({"PublicRemarks": "Leased solar"}, "third-party"),
        ({"PublicRemarks": "Solar!"}, "solar of unclear"),
    ]
    for row, (change, _) in zip(rows, changes, strict=False):
        row |= change
    relisted = {"ListingId": "Y1", "UnparsedAddress": rows[21]["UnparsedAddress"].upper() + "."}
    rows += [rows[20], rows[21] | relisted, rows[22] | {"CloseDate": "1/5/2024"}]
    found = study(rows)
    reasons = [each.left_out for each in found.listings()]
    assert all(map(str.startswith, reasons, (why for _, why in changes)))
    assert reasons[10:] == [None] * 40 + ["a repeat of another row"] * 2 + [None]
    assert (found.sales, found.to_dict()["left_out"]["repeat"]) == (41, 2)
    assert "mls_rows_unreadable" in found.warnings


def test_a_repeat_may_be_the_row_that_tells_of_the_solar(study):
    rows = plain(40)
    found = study([*rows, rows[0] | {"PublicRemarks": "Owned 6 kW solar"}])
    assert (found.sales, found.solar_sales, found.listings()[0].size_kw) == (40, 1, 6)


def test_concessions_are_taken_off(study):
    rows = with_solar([row | {"ConcessionsAmount": ""} for row in plain(80)], 15, 20_000)
    expected = study(rows).premium
    for row in rows[:8]:
        row |= {"ClosePrice": dollars(row) + 9000, "ConcessionsAmount": "$9,000.00"}
    for row in rows[8:15]:
        row |= {"ClosePrice": dollars(row) / 0.97, "ConcessionsAmount": "3%"}
    rows[20]["ConcessionsAmount"] = "Yes"
    found = study(rows)
    assert found.premium == pytest.approx(expected, abs=1)
    assert "Concessions have no amount in 1 sale, so none were taken off." in found.flags


def test_the_fields_the_remarks_and_the_override(study):
    def power(*cells):
        return dict(zip(POWER, cells, strict=False))

    cases = [
        (power("Photovoltaics", "Seller Owned", 6.5), "owned", 6.5),
        (power("Photovoltaics", "ThirdPartyOwned"), "third-party", None),
        (power("Photovoltaics", "", "5 kW"), "unclear", 5),
        (power("Photovoltaics", "Seller Owned", 9500), "owned", None),
        (power("Wind", "Seller Owned", 10), "none", None),
        (power("Photovoltaics, Wind", "Seller Owned", 10), "owned", None),
        (power("", "Owned"), "owned", None),
        (power("", "None", 0), "none", None),
        (power("Photovoltaics") | {"PublicRemarks": "Solar is paid off"}, "owned", None),
        (power("", "Seller Owned") | {"PublicRemarks": "Leased solar"}, "unclear", None),
        (power("", "Seller Owned") | {"PublicRemarks": "Assume the solar loan"}, "unclear", None),
        (power("", "Seller Owned") | {"PublicRemarks": "Solar screens"}, "owned", None),
        ({"Electric": "220 Volts, PhotovoltaicsSellerOwned"}, "owned", None),
        ({"Electric": "Photovoltaics Third-Party Owned"}, "third-party", None),
        ({"Features": "Solar Panels, Propane Leased"}, "unclear", None),
        ({"GreenEnergyGeneration": "Solar"}, "unclear", None),
        ({"Solar": "Y"}, "unclear", None),
        ({"Solar": "Leased"}, "third-party", None),
        ({"Solar": "No", "PublicRemarks": "Owned solar"}, "unclear", None),
        ({"Solar Owned Y/N": "Y"}, "owned", None),
        ({"Private Remarks": "Solar PPA", "PublicRemarks": "Solar!"}, "third-party", None),
        ({"Solar Override": "Owned", "PublicRemarks": "Leased 7 kW solar"}, "owned", 7),
        ({"Solar Override": "none", "PublicRemarks": "Owned 7 kW solar"}, "none", None),
    ]
    rows = [row | change for row, (change, *_) in zip(plain(40), cases, strict=False)]
    listings = study(rows).listings()
    assert [(each.solar, each.size_kw) for each in listings] == [case[1:] for case in cases]
    assert listings[-1].words == "Solar Override: none"


def without(name):
    return lambda row: {key: cell for key, cell in row.items() if not re.match(name, key)}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda row: without("ClosePrice")(row) | {"ListPrice": 4e5}, "a list price will not do"),
        (without("LivingArea"), 'add --column "HEADING=LivingArea"'),
        (without("Power|Public"), "no column for remarks, or anything else that could show solar"),
        (lambda row: row | {"ClosePrice": 425}, "ClosePrice is '425' in row 1"),
        (lambda row: row | {"ClosePrice": ""}, "ClosePrice is blank"),
        (lambda row: row | {"LivingArea": "1801-2000"}, "LivingArea is '1801-2000'"),
        (lambda row: row | {"CloseDate": "04.03.2026"}, "could be 2026-04-03 or 2026-03-04"),
        (lambda row: row | {"StandardStatus": "Active"}, "'Active', and never Closed"),
        (lambda row: row | {"PublicRemarks": "x" * 33_000}, "A cell of PublicRemarks has 33,000"),
        (lambda row: row | {"Solar Override": "yes"}, "Solar Override is 'yes' in row 1"),
    ],
)
def test_an_export_that_cannot_be_used_is_refused(study, change, words):
    with pytest.raises(pv.InputError, match=re.escape(words)):
        study(list(map(change, plain(40))))


def test_too_many_rows_are_refused(study, monkeypatch):
    monkeypatch.setattr(sales_file, "MOST_ROWS", 39)
    with pytest.raises(pv.InputError, match="more than 39 rows"):
        study(plain(40))


@pytest.mark.parametrize(
    ("fields", "solar", "size_kw"),
    [
        ({"CurrentFinancing": "Conventional,Leased Renewables"}, "third-party", None),
        ({"CurrentFinancing": "PowerPurchaseAgreement"}, "third-party", None),
        ({"CurrentFinancing": "LeasedRenewables", "PublicRemarks": "Owned solar"}, "unclear", None),
        ({"Current Financing": "PACE", "PublicRemarks": "Owned solar"}, "unclear", None),
        ({"CurrentFinancing": "PropertyAssessedCleanEnergy"}, "unclear", None),
        ({"CurrentFinancing": "FHA", "PublicRemarks": "Owned solar"}, "owned", None),
        ({"PowerProductionYN": "true"}, "unclear", None),
        ({"PowerProductionYN": "false"}, "none", None),
        ({"PowerProductionYN": "Y", "PublicRemarks": "Owned solar"}, "owned", None),
        ({"PowerProductionYN": "Y", "PowerProductionType": "Wind"}, "none", None),
        ({"Electric": "Circuit Breakers, Net Meter"}, "unclear", None),
        ({"PowerProductionPVAnnual": "9,800"}, "unclear", None),
        ({"PowerProductionPVYearInstall": 2015, "Number of Solar Panels": 20}, "unclear", 5.24),
        ({"Electric": "Photovoltaics Seller Owned", "PowerProductionPVSize": 8.3}, "owned", 8.3),
        ({"PowerProductionPhotovoltaicsSize": "7 kW-DC"}, "unclear", 7),
        ({"Leased Items": "Propane Tank, Solar Panels"}, "third-party", None),
        ({"Features": "Solar Panels|Ownership|Owned Outright;Solar Panels|kW|6;"}, "owned", 6),
        (
            {"Features": "Solar Panels|Ownership|Leased;Water|Softener Owned|Yes;"},
            "third-party",
            None,
        ),
        ({"Features": "Solar Panels|Ownership|Loan/Lien;"}, "unclear", None),
        ({"Features": "Energy/Green Feature|Solar Panels|Yes;"}, "unclear", None),
        (
            {"Features": "Energy/Green Feature|Solar Panels|No;Windows|Solar Screens|Yes;"},
            "none",
            None,
        ),
        ({"text": "Owned solar"}, "owned", None),
        ({"PublicRemarks": "Owned solar", "photos": "x" * 200_000}, "owned", None),
    ],
)
def test_the_other_places_where_an_export_tells_of_solar(study, fields, solar, size_kw):
    (listing,) = study([{"ClosePrice": 400_000, "LivingArea": 1800} | fields]).listings()
    assert listing.solar == solar
    assert listing.size_kw == size_kw


def sold(tmp_path, **fields):
    row = {"ClosePrice": 400_000, "LivingArea": 1800, "Remarks": ""} | fields
    return sales.of(sales_file.read(written(tmp_path / "sales.csv", [row])))


@pytest.mark.parametrize(("amount", "unit", "taken"), [("12,000", "$", 12_000), (2, "%", 8000)])
def test_facts_are_taken_out_of_packed_features(tmp_path, amount, unit, taken):
    found = sold(
        tmp_path,
        Features=f"Parking Spaces|Garage Spaces|2;Sold Info|Seller Concession to Buyer|{amount};"
        f"Sold Info|Seller Concession $/%|{unit};Roof|Age|5;",
    )
    assert found.concessions.tolist() == [taken]
    assert found.homes.numbers[headings.Fact.GARAGE].tolist() == [2]
    assert headings.Fact.AGE not in found.homes


@pytest.mark.parametrize(
    ("amount", "answer", "is_flagged"),
    [("", "Yes", True), (0, "Y", True), (5000, "Yes", False), ("", "No", False)],
)
def test_a_yes_to_concessions_needs_an_amount(study, amount, answer, is_flagged):
    rows = [row | {"ConcessionsAmount": 3000, "Concessions": "Yes"} for row in plain(5)]
    rows[0] |= {"ConcessionsAmount": amount, "Concessions": answer}
    assert ("mls_concessions_unknown" in study(rows).flag_codes) == is_flagged


@pytest.mark.parametrize(("cell", "is_status"), [("C", True), ("AZ", False), ("SD", False)])
def test_st_is_the_status_unless_it_is_the_state(tmp_path, cell, is_status):
    assert (headings.Fact.STATUS in sold(tmp_path, St=cell).file) == is_status


def test_a_date_may_keep_its_quotation_marks(tmp_path):
    found = sold(tmp_path, dateSold='"2026-03-02T00:00:00.000Z"')
    assert found.day.tolist() == [(datetime(2026, 3, 2) - datetime(1899, 12, 30)).days]


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"List Date": "2026-03-02"},
        {"last_sold_date": "2019-03-02"},
        {"ClosePrice": "", "Status": ""},
    ],
)
def test_a_bare_price_is_not_a_sale(study, fields):
    with pytest.raises(pv.InputError, match=r"price is '525000' .* may be an asking price"):
        study([{"price": 525_000, "sq_ft": 1600, "description": "Just listed"} | fields])


@pytest.mark.parametrize(
    ("fields", "hints"),
    [({"status": "sold"}, {}), ({"date": "2026-03-02"}, {}), ({}, {"column": "price=ClosePrice"})],
)
def test_a_status_a_date_or_the_user_makes_it_one(study, fields, hints):
    assert study([{"price": 525_000, "sq_ft": 1600, "remarks": ""} | fields], **hints).sales == 1


def test_a_correction_changes_one_listing(tmp_path):
    path = written(tmp_path / "sales.csv", with_solar(plain(3), 2, 0, "Has 6 kW solar"))
    first, second, _ = MarketStudy(*examine(path, NO_HINTS, {}, {1: "owned"})).listings()
    assert first.solar == "owned"
    assert first.size_kw == 6
    assert first.words == "Your correction: owned"
    assert second.solar == "unclear"
    with pytest.raises(pv.InputError, match="row is 4"):
        examine(path, NO_HINTS, {}, {4: "owned"})

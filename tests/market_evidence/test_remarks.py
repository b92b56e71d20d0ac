"""The remarks are model-written and model-labelled."""

import pytest

from pvvalue_xl.market_evidence.listings import remarks

OWNED = """
Owned solar!
SOLAR IS OWNED
Beautiful home w/ seller-owned solar panels & new HVAC
Paid-off solar keeps the bills low.
Solar panels are paid in full.
Fully paid solar system
PAID SOLAR, pool, RV gate
Solar, no lease!
Solar panels (not leased) convey with the home.
Owned solar - no lease or PPA to assume.
Solar panels are owned, not leased.
Enjoy solar without a lease.
Leased solar paid off at closing.
Solar lease will be paid off by seller at close of escrow.
Seller will pay off the solar loan.
The solar loan has been paid off.
Solar was installed in 2019. The panels are owned free and clear.
Roof-mounted photovoltaic system, purchased outright in 2020.
Owned PV with net metering.
Owned 7.2kW system with 24 panels
24 owned panels
Owned Sunrun solar
Owned solar and a leased water softener.
Owned solar. Propane tank is leased.
Solar screens throughout, plus owned solar panels.
Solar water heater and an owned 6 kW PV system.
Tesla solar (owned) and a Powerwall.
Solar panels! Paid off!
Solar is included in the purchase price.
Owned solar, no monthly payments.
New roof and owned solar.
Home is currently leased to tenants. Owned solar.
Seller owns the solar panels.
No solar lease here: the panels are owned.
Owned solar means no electric bill.
Owned solar, assumable VA loan at 3%.
Sparkling pool, solar panels owned, 3 car garage
Owned solar heats the pool and powers the house
Buyer will own the solar outright
Solar panels owned by the seller convey at no cost.
Homeowner-owned rooftop solar array; lease-free.
Save with the owned solar! Seller needs a 30 day lease back.
Seller to pay off the 7.2 kW solar at closing.
Solar to be paid off at closing.
Solar will be paid in full at close of escrow.
Solar loan will be paid off by the seller at closing.
Solar lease will be bought out at closing.
Seller will buy out the solar lease at closing.
Seller is paying off the solar at closing.
Solar panels, seller to pay off at closing.
Solar is financed and will be paid off at closing.
Seller will pay the solar off at closing.
Owned solar, closing costs paid by seller.
Owned solar with transferable warranty.
Owned solar; may qualify for tax credits.
Solar paid off at closing; assumable VA loan.
Solar paid off at COE.
Solar to be paid off prior to closing.
Solar balance to be paid at closing.
Seller to pay off the remaining balance on the solar at closing.
Solar system (to be paid off at closing).
Owned Tesla solar.
Solar owned by seller.
Solar is owned by the homeowner.
Owned solar and no power payments.
Owned solar. Land lease is $3,000 a year.
Owned solar with a $20 a month electric bill.
Go green with OWNED SOLARno bills to pay.
A solar owned home on a big lot.
Solar w. a backup battery and monitoring (owned).
Own solar panels, and a new fence.
"""
THIRD_PARTY = """
Leased solar.
Solar panels are leased through Tesla.
Buyer to assume solar lease of $120/mo.
Solar PPA at 14 cents.
Power purchase agreement transfers to the buyer.
Sunrun solar.
Solar through SunRun
Prepaid solar lease, no lease payments!
Solar lease is paid in full through 2035.
Third-party owned solar.
Solar is owned by Sunnova.
Solar panels are not owned.
Solar panels on the roof. Lease transfers to the buyer.
Bank owned home with leased solar.
Leased solar and an owned water softener.
Solar (lease) with no escalator
Leased solar can be paid off at closing with a full price offer.
Solar panels installed 2018. New carpet in all of the bedrooms upstairs. Buyer to assume the lease.
Solar lease to be assumed, closing costs paid by seller at closing.
Solar PPA. Seller will pay the first year in full.
Leased solar, and HOA dues paid at closing.
The leased solar was paid in full up front.
Sunnova-owned solar and a battery.
Solar, with production payments of $90 a month.
"""
UNCLEAR = """
Solar panels!
7.2kW solar keeps bills low.
Solar loan to be assumed by the buyer.
Owned solar, buyer to take over the loan.
Financed solar.
Solar is almost paid off.
Solar is not paid off.
Seller will pay off solar with an acceptable offer.
Bank owned property with solar panels.
Solar panels, owned water softener.
Solar panels. Owned by the same family for forty years.
Owned solar water heater, and solar panels.
Owned solar, not currently working.
Solar: 10 panels owned and 12 leased.
No solar lease.
Solar panels and a new roof, paid off sewer assessment.
Solar panels. The seller purchased the home in 2015.
Ask whether the solar is owned or leased.
Solar panels, ownership unknown.
Solar panels may be owned, buyer to verify.
Solar panels and a newly purchased refrigerator.
A solarpowered cottage.
Buyer may lease or buy the solar.
"""
NONE = """
Solar screens on all windows.
Solar shades and a solar attic fan.
Solar tubes brighten the hall.
Solatube in the bath.
Solar heated pool.
Pool with solar heating.
Solar pool heater (owned).
Owned solar panels for the pool.
Pool is heated by solar panels.
Solar water heater.
Owned solar hot water system.
Solar thermal collectors.
Solar ready!
Solar-ready roof.
Pre-wired for solar.
South-facing roof is perfect for solar panels.
Sunny solarium.
Passive solar design.
The neighbor has solar.
Neighbors have owned solar and love it.
No solar.
This home does not have solar panels.
Solar panels were removed in 2021.
Solar: None
Solar landscape lighting.
Solar-powered gate.
Community solar subscription.
Close to Solar Way and the PV Mall.
No lease, no HOA.
22kW Generac generator, owned.
Vivint security system.
Owned wind turbine.
Room to add solar.
Owned 20 kW generator system.
Pool with solar cover
Solar roll-down patio shades.
Pre-wiring for solar panels.
A panel with solar capability.
Retrofit with solar if you like.
The best street in PV.
"""
# Each is either third-party or unclear, and so is in neither group.
NEVER_OWNED = """
Solar lease to be assumed, closing costs paid by seller at closing
Solar lease, HOA transfer fee paid by seller at closing.
Seller will pay off the HOA assessment at closing, solar is leased.
Leased solar; seller to pay off roof loan at closing.
Leased solar. Seller will pay off the special assessment.
Solar lease payments paid by seller through closing.
Seller will pay the solar lease through closing.
Seller to pay off the solar lease transfer fee.
Solar lease is paid through escrow.
Solar lease paid in full at closing for the first year.
Solar PPA, seller will pay off true-up at closing.
Solar PPA true-up balance will be paid off at closing.
Leased solar. HOA balance will be paid off at closing.
Leased solar, pool loan will be paid off at closing.
Leased solar, water softener lease paid off at closing.
Leased solar and the security system will be paid off at closing.
Solar is leased. Tax lien to be paid off at closing.
Leased solar, seller will pay off the lien.
Solar lease may be paid off at closing.
Solar lease can be assumed or paid off at closing.
Solar lease will not be paid off at closing.
Seller will not pay off the solar lease.
Solar lease to be paid off at closing by buyer.
Solar lease to be paid off by buyer at closing.
Solar lease paid off at closing with acceptable offer.
Solar lease to be paid off at closing if price is met.
Seller will pay off solar lease at full price.
Seller will pay off 12 months of the solar lease.
Seller will pay off half the solar lease.
Seller will pay off the solar lease for one year.
Solar panels, closing costs paid by seller at closing.
Solar loan to be assumed, closing costs paid at closing.
Sunrun solar, paid in full.
Prepaid solar, fully paid.
Paid off solar lease.
Fully paid 20 year solar lease.
Solar is paid for the next 15 years.
Tesla owned solar.
SunPower owned solar panels.
Solar owned by Tesla.
Solar panels are owned by a third party.
Solar is owned and maintained by Sunrun.
Solar owned by Spruce Power.
Solar owned by the HOA.
Solar owned by PG&E.
Lease-to-own solar.
Lease to own solar panels.
Rent to own solar.
Why own solar when you can lease it.
Solar included in the price. The yard is huge and has many mature trees. Lease is $120/month.
Owned home with solar for $95 a month.
Solar is paid monthly at $95.
Solar paid monthly.
Solar paid by the kWh.
No need to own solar, it is leased.
LeasedSolar, taxes paid off.
SOLARLEASE transfers. Paid in full HOA.
Solar leas to be assumed, paid at closing.
Solar (P.P.A.) paid for.
Solar panels - lease purchase, paid off in 2031.
Solar w/ no upfront cost, paid for by monthly savings.
Solar lease. Not a PPA.
Solar PPA, not a lease.
Solar, no lease escalator.
Solar with no lease increase ever.
Solar, no lease buyout required.
"""


@pytest.mark.parametrize(
    ("solar", "said"),
    {"owned": OWNED, "third-party": THIRD_PARTY, "unclear": UNCLEAR, "none": NONE}.items(),
    ids=lambda value: value[:11].strip(),
)
def test_who_owns_the_solar(solar, said):
    around = "Welcome home to this lovely ranch on a quiet street. {} Close to schools and shops."
    lines = said.strip().splitlines()
    lines += [around.format(line.rstrip(".") + ".") for line in lines]
    found = {line: remarks.read(line).solar.value for line in lines}
    assert {line: kind for line, kind in found.items() if kind != solar} == {}


def test_a_lease_or_a_doubt_is_never_read_as_owned():
    lines = NEVER_OWNED.strip().splitlines()
    assert [line for line in lines if remarks.read(line).solar == "owned"] == []


def test_a_lease_is_found_at_the_end_of_a_long_remark():
    said = " ".join(
        f"Owned solar lights room number {n} all day, with solar power." for n in range(60)
    )
    assert remarks.read(f"{said} The solar is leased.").solar != "owned"


@pytest.mark.parametrize(
    ("said", "panels"),
    [
        ("Owned solar, 24 panels", 24),
        ("(18) fully owned solar panels", 18),
        ("Owned 32-panel solar system", 32),
        ("Owned solar and a 200 amp panel", None),
        ("Owned solar with 2 electrical panels", None),
        ("Owned 2019 solar panels", None),
        ("Owned solar: 12 panels, and then 8 panels", None),
    ],
)
def test_the_count_of_panels(said, panels):
    assert remarks.read(said).panels == panels


@pytest.mark.parametrize(
    ("said", "size_kw"),
    [
        ("Owned 7.2kW solar", 7.2),
        ("Owned solar (7.25 KW DC).", 7.25),
        ("Owned 6,400 watt solar system", 6.4),
        ("Owned solar, 8 kilowatts", 8),
        ("Owned solar. The system is 9.6-kW.", 9.6),
        ("Owned solar: 20 x 400W panels", 8),
        ("Owned 5 kW solar with a 13.5 kWh battery and a 22kW Generac generator", 5),
        ("Owned 6.5kWh solar system", 6.5),
        ("Owned solar and a 13.5 kWh solar battery", None),
        ("At 3150 W Sample Rd, with owned solar", None),
        ("Owned solar, 24 panels", None),
        ("Owned solar with 400 watt panels", None),
        ("Owned solar makes 12,000 kWh a year", None),
        ("Owned solar makes 9,000 kW annually", None),
        ("Owned solar, 4 kW and 3 kW", None),
        ("Owned solar with a 7.6 kW inverter", None),
    ],
)
def test_the_size_is_taken_only_where_it_is_stated(said, size_kw):
    assert remarks.read(said).size_kw == size_kw


def test_the_words_shown_are_the_listings_own():
    found = remarks.read("İznik tile. Granite counters! Solar is OWNED, no lease. Near the park.")
    assert found.words == "Solar is OWNED, no lease"
    assert remarks.read("Big yard. Solar screens too.").words == "Solar screens"

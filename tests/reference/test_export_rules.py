"""The export rules, against a naive reading of their table, and the user's own file."""

import csv
import io
import re
from datetime import date, timedelta
from itertools import pairwise, product

import pytest

from pvvalue_xl.errors import InputError
from pvvalue_xl.reference.export_rule import NO_RULE, ExportRule
from pvvalue_xl.reference.export_rules import copy_for_editing, current, shipped
from pvvalue_xl.reference.export_words import citation_of, in_words
from tests.support import ROOT

TABLE = (ROOT / "pvvalue_xl/reference/data/export_rules.csv").read_text("utf-8")
ROWS = list(csv.DictReader(io.StringIO(TABLE)))
OWNERSHIPS = ("investor", "cooperative", "public", "unknown")
APS, PGE, SMUD, UNLISTED = 803, 14328, 16534, 99999
DAY = timedelta(1)


def serial(iso):
    return (date.fromisoformat(iso) - date(1899, 12, 30)).days


def period_on(rules, state, eia_id, iso, ownership="investor"):
    return [p for p in rules.schedule(state, eia_id, ownership) if p.first_day <= serial(iso)][-1]


def rule_on(state, eia_id, iso):
    return period_on(current(), state, eia_id, iso).rule


def naive_row(state, eia_id, iso):
    for wanted in (str(eia_id), ""):
        for row in ROWS:
            is_in_force = row["interconnected_from"] <= iso <= (row["interconnected_to"] or "9999")
            if (row["state"], row["eia_id"]) == (state, wanted) and is_in_force:
                return row
    return None


def days_round_each_date(state):
    columns = ("interconnected_from", "interconnected_to")
    dates = {row[c] for row in ROWS for c in columns if row["state"] == state and row[c]}
    near = {str(date.fromisoformat(iso) + n * DAY) for iso in dates for n in (-1, 0, 1)}
    return sorted({"1980-01-01", "2099-01-01", *near})


@pytest.fixture(autouse=True)
def own_file(tmp_path, monkeypatch):
    monkeypatch.setenv("PVVALUE_HOME", str(tmp_path))
    return tmp_path / "export_rules.csv"


@pytest.mark.parametrize("state", sorted({row["state"] for row in ROWS} | {"GU"}))
def test_each_side_of_every_date(state):
    ids = {int(row["eia_id"] or 0) for row in ROWS if row["state"] == state} | {0, UNLISTED}
    for eia_id in ids:
        schedule = shipped().schedule(state, eia_id, "investor")
        assert schedule[0].first_day == 0
        assert all(a.first_day < b.first_day and a.rule != b.rule for a, b in pairwise(schedule))
        before, since, until = None, 0, 0
        for iso in days_round_each_date(state):
            row = naive_row(state, eia_id, iso) or {"kind": "none", "assume_until": ""}
            if before and before["kind"] != row["kind"]:
                since = serial(iso)
                until = serial(before["assume_until"]) if before["assume_until"] else 0
            before, period = row, period_on(shipped(), state, eia_id, iso)
            assert period.rule is (shipped().rules[ROWS.index(row)] if row in ROWS else NO_RULE)
            assert (period.kind_since, period.old_terms_until) == (since, until)


def test_every_row_is_read_as_written():
    for row, rule in zip(ROWS, shipped().rules, strict=True):
        for column, text in row.items():
            value = getattr(rule, column)
            if not text:
                assert value in {"eia_id": [0], "netting": ["instant"]}.get(column, [None, "", ()])
            elif isinstance(value, float):
                assert value == float(text)
            else:
                assert (" ".join(value) if isinstance(value, tuple) else str(value)) == text


def test_what_the_valuation_takes_from_every_row():
    for row, rule in zip(ROWS, shipped().rules, strict=True):
        dollars, share = row["export_usd_kwh"], row["export_share_of_retail"]
        if row["kind"] == "none" or not (dollars or (share and row["netting"] != "year")):
            expected = (0.04, None, row["netting"] not in ("month", "year"))
        else:
            expected = (float(dollars), None, False) if dollars else (None, float(share), False)
        assert (rule.price_usd_kwh, rule.share_of_retail, rule.price_is_assumed) == expected
        said = f"{row['source_grade']} {row['confidence']} {row['recalled_fields']}"
        doubts = "weak|memory|recalled|netting|export_|fee|grandfathered"
        assert rule.is_weak == bool(re.search(doubts, said))
        transfers = row["transfers_on_sale"]
        is_recalled_yes = transfers == "yes" and bool(re.search("transfers|recalled", said))
        assert rule.transfer_is_assumed == (transfers == "unknown" or is_recalled_yes)
        assert rule.ends_on_sale == (transfers == "no")


@pytest.mark.parametrize(
    ("state", "eia_id", "first_day", "field", "before", "after"),
    [
        ("CA", 17609, "2025-01-01", "price_usd_kwh", 0.053, 0.040),
        ("CA", 16609, "2025-01-01", "price_usd_kwh", 0.052, 0.033),
        ("AZ", APS, "2027-09-01", "price_usd_kwh", 0.05554, round(0.9 * 0.05554, 4)),
        ("AZ", 24211, "2027-10-01", "price_usd_kwh", 0.0462, round(0.9 * 0.0462, 4)),
        ("AZ", APS, "2027-09-01", "is_weak", False, True),
        ("AZ", 24211, "2027-10-01", "is_weak", False, True),
        ("CT", 0, "2022-01-01", "grandfathered_until", date(2041, 12, 31), None),
        ("CT", 0, "2025-01-01", "solar_fee_usd_kw_month", None, 0.005 * 1200 / 12),
        ("HI", 19547, "2018-02-20", "price_usd_kwh", 0.1507, 0.1008),
        ("HI", 8287, "2018-02-20", "price_usd_kwh", 0.1514, 0.1055),
        ("HI", 11843, "2018-02-20", "price_usd_kwh", 0.17, 0.1217),
        ("NV", 13407, "2016-01-01", "is_weak", False, True),
        ("NY", 4226, "2017-03-10", "years_grandfathered", None, 20),
        ("NY", 11171, "2022-01-01", "solar_fee_usd_kw_month", None, 1),
        ("SC", 17539, "2019-05-16", "transfer_is_assumed", True, False),
        ("TX", 5701, "2011-09-01", "netting", "instant", "month"),
        ("UT", 14354, "2020-10-31", "price_usd_kwh", 0.092, 0.04033),
    ],
)
def test_the_sources_figures_on_each_side_of_a_date(state, eia_id, first_day, field, before, after):
    days = (str(date.fromisoformat(first_day) - DAY), first_day)
    assert [getattr(rule_on(state, eia_id, day), field) for day in days] == [before, after]


@pytest.mark.parametrize("eia_id", [APS, 24211])
def test_a_late_date_in_arizona_keeps_the_utilitys_rule(eia_id):
    assert rule_on("AZ", eia_id, "2099-01-01").eia_id == eia_id


@pytest.mark.parametrize("state", ["DE", "ME", "MT", "OR", "WA"])
def test_a_forfeited_surplus_earns_nothing(state):
    assert in_words(rule_on(state, 0, "2026-01-01")) == (
        "Net metering: exports offset use at the retail price, and a year's surplus earns "
        "$0.00 a kWh."
    )


@pytest.mark.parametrize(
    ("state", "eia_id", "netting", "price"),
    [
        ("FL", 0, "year", None),
        ("CO", 0, "year", None),
        ("NM", 15473, "year", None),
        ("PR", 0, "year", 0.075),  # three quarters of it, at 10 cents
        ("OK", 0, "month", None),
        ("TX", 16604, "month", 0.02),
        ("TN", 0, "instant", 0.03766),
        ("HI", 19547, "instant", 0.135),
    ],
)
def test_rules_that_were_read_raise_no_doubt(state, eia_id, netting, price):
    rule = rule_on(state, eia_id, "2026-01-01")
    assert (rule.netting, rule.export_usd_kwh) == (netting, price)
    assert not any((rule.is_weak, rule.price_is_assumed, rule.transfer_is_assumed))


def test_oregons_rule_stands_in_at_a_co_op():
    assert period_on(shipped(), "OR", UNLISTED, "2026-01-01", "cooperative").stands_in


def test_no_two_shipped_rows_overlap():
    def place(row):
        return row["state"], row["eia_id"], row["interconnected_from"]

    for one, other in pairwise(sorted(ROWS, key=place)):
        if place(one)[:2] == place(other)[:2]:
            assert "" < one["interconnected_to"] < other["interconnected_from"]


def test_only_californias_three_large_utilities_assume_an_application_in_time():
    assumed = {(r.eia_id, r.kind, r.assume_until) for r in shipped().rules if r.assume_until}
    assert assumed == {(n, "retail net metering", date(2023, 12, 31)) for n in (PGE, 16609, 17609)}
    schedule = shipped().schedule("CA", PGE, "investor")
    days = [(p.first_day, p.kind_since, p.old_terms_until) for p in schedule]
    assert days == [(0, 0, 0), (45031, 45031, 45291), (45658, 45031, 45291)]


# Each value's state and a date; the ownerships that it covers; the utilities that it names.
COVERAGE = {
    "": ("MD", "2020-01-01", OWNERSHIPS, ()),
    "IOUs": ("PA", "2020-01-01", ("investor",), ()),
    "IOUs and co-ops": ("VA", "2020-01-01", ("investor", "cooperative"), ()),
    "IOUs and LIPA": ("NY", "2020-01-01", ("investor",), (11171,)),
    "regulated utilities": ("OK", "2020-01-01", ("investor",), ()),
    "larger utilities": ("AK", "2020-01-01", (), (3522, 7353, 11824, 19558)),
    "other public utilities": ("CA", "2020-01-01", ("public",), ()),
    "Hawaiian Electric companies": ("HI", "2010-01-01", (), (8287, 11843, 19547)),
    "Kauai": ("HI", "2020-01-01", (), (10071,)),
    "Avista and others": ("ID", "2020-01-01", ("investor",), ()),
    "all but New Orleans": ("LA", "2020-01-01", OWNERSHIPS, ()),
    "co-ops and cities": ("NC", "2020-01-01", ("cooperative", "public"), ()),
    "cities and co-ops": ("UT", "2020-01-01", ("cooperative", "public"), ()),
    "Santee Cooper, co-ops and cities": ("SC", "2020-01-01", ("cooperative", "public"), (17543,)),
    "NV Energy": ("NV", "2020-01-01", (), (13407, 17166)),
    "TVA's distributors": ("TN", "2020-01-01", ("cooperative", "public"), ()),
}


@pytest.mark.parametrize("applies_to", sorted({row["applies_to"] for row in ROWS}))
def test_a_states_rule_stands_in_where_it_does_not_apply(applies_to):
    state, iso, covered, named = COVERAGE[applies_to]
    for ownership, eia_id in product(OWNERSHIPS, (UNLISTED, *named)):
        period = period_on(shipped(), state, eia_id, iso, ownership)
        assert period.rule.applies_to == applies_to
        assert period.stands_in == (ownership not in covered and eia_id not in named)
    assert period_on(shipped(), state, 0, iso, "unknown").stands_in == bool(applies_to)


def test_neither_a_utilitys_rule_nor_no_rule_stands_in():
    assert not period_on(shipped(), "AZ", 16572, "2020-01-01", "public").stands_in
    assert not period_on(shipped(), "AZ", UNLISTED, "2010-01-01", "public").stands_in


def test_equal_schedules_are_shared():
    schedule = shipped().schedule
    assert schedule("MD", 1, "public") is schedule("MD", 0, "unknown")
    assert schedule("CA", SMUD, "public") is schedule("CA", SMUD, "unknown")
    assert len({schedule("PA", 1, ownership) for ownership in OWNERSHIPS}) == 2
    with pytest.raises(ValueError, match="Municipal"):
        schedule("PA", 1, "Municipal")


@pytest.mark.parametrize(
    ("place", "words"),
    [
        (
            ("CA", PGE, "2020-01-01"),
            "Net metering: exports offset use at the retail price, and a year's surplus earns an "
            "assumed $0.04 a kWh. It lasts 20 years, and a buyer keeps it.",
        ),
        (
            ("AZ", APS, "2026-01-01"),
            "Net billing: every exported kWh earns $0.0617. The price is locked for 10 years, and "
            "a buyer is assumed to keep it.",
        ),
        (("CA", PGE, "2026-01-01"), "locked for 9 years, but a sale ends it."),
        (("AL", 195, "2026-01-01"), "the solar fee is $5.41 a kW a month."),
        (("KY", 10171, "2026-01-01"), "and are assumed not to offset later use."),
        (("IL", 0, "2026-01-01"), "Net billing: every exported kWh earns 70% of the"),
        (("NV", 17166, "2026-01-01"), "Probably net billing: every exported kWh earns 75% of"),
        (("LA", 0, "2015-01-01"), "15 years, at most to 2034-12-31, but a sale probably ends it."),
        (("TX", 1015, "2026-01-01"), "every kWh produced earns $0.1289. The price is not locked."),
        (("GU", 0, "2026-01-01"), "No export rule is on record, so every exported kWh earns an"),
    ],
)
def test_a_rule_in_words(place, words):
    assert words in in_words(rule_on(*place))


SECONDARY = "from a secondary summary, not confirmed with the utility"


def test_citations():
    assert citation_of(rule_on("DC", 0, "2020-01-01")) == (
        f"the DC state rule for solar exports, as of 2026-11, {SECONDARY}"
    )
    assert citation_of(rule_on("HI", 0, "2020-01-01")) == (
        f"the HI state rule for solar exports, as of 2026-09, {SECONDARY}; no source was found "
        "for its start date and netting"
    )
    assert citation_of(rule_on("CT", 0, "2020-01-01")) == (
        f"Conn. Gen. Stat. 16-243h, as of 2026-09, in part {SECONDARY}"
    )
    assert citation_of(rule_on("CA", 14328, "2025-01-01")) == (
        "Schedule NBT of Pacific Gas & Electric Co., as of 2024-12"
    )
    assert "NBT" not in citation_of(rule_on("CA", 14328, "2020-01-01"))
    assert "Fla. Admin. Code 25-6.065" in citation_of(rule_on("FL", 0, "2020-01-01"))
    assert re.match("recalled.*no source was read", citation_of(rule_on("KS", 0, "2020-01-01")))
    assert citation_of(NO_RULE).startswith("no rule is on record")
    assert (NO_RULE.netting, NO_RULE.price_usd_kwh) == ("instant", 0.04)
    assert NO_RULE.price_is_assumed
    assert NO_RULE.transfer_is_assumed is False


def test_all_text_fits_a_report():
    longest = ExportRule(
        "FL",
        kind="retail net metering",
        netting="month",
        export_share_of_retail=0.755,
        solar_fee_usd_kw_month=10.25,
        years_grandfathered=12.5,
        grandfathered_until=date(2040, 1, 1),
        source_grade="memory",
        confidence="recalled",
    )
    for rule in (*shipped().rules, NO_RULE, longest):
        assert len(in_words(rule)) <= 230
        assert len(citation_of(rule)) <= 240
        assert not re.search("_|http|graded|utility-map|raterudder", citation_of(rule))
        assert re.fullmatch(r"([A-Z].{,198}\.)?", rule.note)
        assert not re.search(r"(?<![$\d])0\.\d|\bI\b", rule.note)


# The user's own file.

HEAD = "state,eia_id,interconnected_from,interconnected_to,kind,export_usd_kwh,note\n"
GOOD = HEAD + "CA,14328,2024-04-15,2025-06-30,net billing,0.055,Read at the café.\n"


def test_a_users_row_replaces_ours_for_its_dates_only(own_file):
    assert current().has_own is False
    assert current().as_of == "2026-11"
    own_file.write_text(GOOD, "utf-8")
    schedule = current().schedule("CA", PGE, "investor")
    assert [(p.first_day, p.rule.price_usd_kwh, p.old_terms_until) for p in schedule] == [
        (0, 0.04, 0),
        (serial("2023-04-15"), 0.049, serial("2023-12-31")),
        (serial("2024-04-15"), 0.055, serial("2023-12-31")),
        (serial("2025-07-01"), 0.037, serial("2023-12-31")),
    ]
    assert ["user's own file" in citation_of(p.rule) for p in schedule] == [
        False,
        False,
        True,
        False,
    ]
    assert current().has_own
    assert shipped().has_own is False
    assert current() is current()
    own_file.write_text(GOOD.replace("0.055", "0.06"), "utf-8")
    assert rule_on("CA", PGE, "2025-01-01").price_usd_kwh == 0.06
    own_file.unlink()
    assert current() is shipped()


def test_a_users_state_row_does_not_replace_a_utilitys(own_file):
    own_file.write_text("state,kind,export_usd_kwh\nCA,net billing,0\n")
    assert [rule_on("CA", n, "2026-01-01").price_usd_kwh for n in (PGE, UNLISTED)] == [0.037, 0]


def test_old_terms_are_not_assumed_over_a_users_row_that_cuts_them_short(own_file):
    own_file.write_text(HEAD + "CA,14328,2020-01-01,,net billing,0.05,\n")
    assert period_on(current(), "CA", PGE, "2021-01-01").old_terms_until == 0


def test_a_user_can_price_a_years_surplus(own_file):
    own_file.write_text("state,kind,netting,export_usd_kwh\nMD,net metering,year,0\n")
    assert "a year's surplus earns $0.00 a kWh" in in_words(rule_on("MD", 0, "2020-01-01"))


@pytest.mark.parametrize(
    "content",
    [
        *(GOOD.encode(name) for name in ("utf-8-sig", "cp1252", "utf-16", "utf-16-be")),
        GOOD.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        GOOD.replace("\n", "\r"),
        "sep=;\n" + GOOD.replace(",", ";").replace("0.055", "0,055"),
        "My rules\n\n" + GOOD.replace("\n", ",,\n,,,\n\n"),
        GOOD.replace("2024-04-15,2025-06-30", "4/15/2024,6/30/25"),
        GOOD.replace("2024-04-15,2025-06-30", "15-Apr-24,6/30/2025 0:00"),
        GOOD.replace("2024-04-15,2025-06-30", '45397,"June 30, 2025"'),
        *(GOOD.replace("0.055", price) for price in (" $0.055 ", ".055", "5.5¢", "5.5E-02")),
        "Note,KIND,Export USD kWh,Interconnected To,Interconnected From,EIA ID,State\n"
        'Read at the café.,Net Billing,0.055,2025-06-30,2024-04-15,"14,328",ca',
    ],
)
def test_files_as_people_save_them(own_file, content):
    own_file.write_bytes(content if isinstance(content, bytes) else content.encode())
    (rule,) = (rule for rule in current().rules if rule.is_own)
    assert (rule.state, rule.eia_id, rule.kind) == ("CA", PGE, "net billing")
    assert rule.span_days == (serial("2024-04-15"), serial("2025-07-01"))
    assert (rule.price_usd_kwh, rule.note) == (0.055, "Read at the café.")


@pytest.mark.parametrize("share", ["75%", "75.00 %", "0.75"])
def test_a_share_may_be_a_percentage(own_file, share):
    own_file.write_text(f"state,kind,export_share_of_retail\nGU,net billing,{share}\n")
    rule = rule_on("GU", 0, "2020-01-01")
    assert (rule.price_usd_kwh, rule.share_of_retail) == (None, 0.75)


@pytest.mark.parametrize(
    ("column", "value", "others", "fix"),
    [
        ("state", "ZZ", {}, "two-letter"),
        ("state", "", {}, "two-letter"),
        ("kind", "NEM 3", {}, "net billing"),
        ("kind", "", {}, "net billing"),
        ("kind", "none", {"export_usd_kwh": "0.05"}, "another kind"),
        ("netting", "weekly", {}, "all output"),
        ("netting", "", {"kind": "retail net metering"}, "year or month"),
        ("eia_id", "PG&E", {}, "EIA number"),
        ("eia_id", "", {"utility": "Lakeland"}, "EIA number"),
        ("applies_to", "big ones", {}, "IOUs"),
        *(("export_usd_kwh", v, {}, "0.05 for 5 cents") for v in ("5", "-0.05", "5%", "nan", "-")),
        *(("export_share_of_retail", v, {}, "75% or 0.75") for v in ("75", "$0.75")),
        ("export_share_of_retail", "75%", {"export_usd_kwh": "0.05"}, "Clear one"),
        ("export_share_of_retail", "75%", {"netting": "year"}, "export_usd_kwh"),
        ("solar_fee_usd_kw_month", "65", {}, "0 to 20"),
        ("years_grandfathered", "2040", {}, "0 to 50"),
        *(("interconnected_to", v, {}, "4/15/2023") for v in ("15/14/2023", "2/30/2023", "2023")),
        ("interconnected_from", "1/2/2024", {"interconnected_to": "1/1/2024"}, "2024-01-01"),
        ("assume_until", "1/1/2024", {}, "Clear it"),
        ("transfers_on_sale", "maybe", {}, "unknown"),
        ("source_grade", "good", {}, "primary"),
        ("recalled_fields", "price", {}, "headings"),
        ("note", "a\x07b", {}, "Type it again"),
    ],
)
def test_a_bad_value_is_refused_with_its_place_and_its_fix(own_file, column, value, others, fix):
    cells = {"state": "FL", "kind": "net billing", **others, column: value}
    own_file.write_text(f"{','.join(cells)}\n\n{','.join(cells.values())}\n")
    with pytest.raises(InputError) as refusal:
        current()
    start = f"{own_file}, line 3: {column} is {repr(value) if value else 'blank'}. "
    assert str(refusal.value).startswith(start)
    assert fix in str(refusal.value).removeprefix(start)


BAD_FILES = {
    "line 3: interconnected_from is 2025-06-30, which overlaps line 2": (
        GOOD + "CA,14328,6/30/2025,,net billing,0.05,\n"
    ),
    "line 1: the heading 'price' is not known": GOOD.replace("export_usd_kwh", "price"),
    "line 1: the heading 'kind' appears twice": GOOD.replace("note", "kind"),
    "line 1: there is no column headed kind": "state,note\nFL,x\n",
    "line 2: column 8 is 'twice.', but has no heading": GOOD.replace("é.", "é, twice."),
    "line 2: a quotation mark": GOOD.replace("Read", '"Read'),
    "line 3: a quotation mark": GOOD + 'FL,,,,none,,"one\nGA,,,,none,,two"\n',
    "line 2: note is .* Shorten it to 200": GOOD.replace("Read", "Read " * 50),
    "line 1: this row has no headings above it": GOOD.removeprefix(HEAD),
    "has no row of headings": "",
    "over the limit of 1,000,000 bytes": GOOD + "\n" * 1_000_000,
    "is a workbook": b"PK\x03\x04",
    "is damaged": GOOD.encode("utf-16")[:-1],
}


@pytest.mark.parametrize("message", BAD_FILES)
def test_a_bad_file_is_refused(own_file, message):
    content = BAD_FILES[message]
    own_file.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError, match=f"export_rules.csv.*{message}"):
        current()


def test_a_folder_in_the_files_place_is_refused(own_file):
    own_file.mkdir()
    with pytest.raises(InputError, match="could not be read"):
        current()


def as_excel_saves(cell):
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        day = date.fromisoformat(cell)
        return f"{day.month}/{day.day}/{day.year}"
    if re.fullmatch(r"\d{4}-\d\d", cell):
        return f"{date.fromisoformat(f'{cell}-01'):%b-%y}"
    return cell.removesuffix(".00")


def test_our_rows_are_still_ours_after_excel_has_saved_them(own_file):
    with own_file.open("w", encoding="cp1252", newline="") as file:
        csv.writer(file).writerows(map(as_excel_saves, r) for r in csv.reader(io.StringIO(TABLE)))
    assert current().has_own is False
    assert len(current().rules) == len(ROWS)


def test_a_source_date_survives_excel(own_file):
    own_file.write_text("state,kind,source_date\nGU,none,Feb-27\nVI,none,1/5/2027\n")
    assert citation_of(rule_on("VI", 0, "2020-01-01")).endswith(", 2027-01")
    assert current().as_of == "2027-02"


def test_an_unedited_copy_of_a_row_since_corrected_is_not_the_users(own_file):
    """The code is what an earlier release would have written, so it must never change."""
    earlier = "state,kind,export_usd_kwh,copy_code\nMD,net billing,0.05,xe058789e\n"
    own_file.write_text(earlier)
    assert not current().has_own
    own_file.write_text(earlier.replace("0.05", "0.051"))
    assert current().has_own


def test_a_row_added_to_a_copy_may_overlap_the_unedited_rows(own_file):
    own_file.write_bytes(copy_for_editing("MD") + b"MD,,,,1/1/2027,,net billing,,0.07\r\n")
    rules = [rule_on("MD", 0, iso) for iso in ("2026-12-31", "2027-01-01")]
    assert [(rule.is_own, rule.price_usd_kwh) for rule in rules] == [(False, 0.04), (True, 0.07)]

import subprocess
import sys
import time
from datetime import date
from email.utils import formatdate

import pytest

import pvvalue_xl as pv
import udfs
from pvvalue_xl.appraisal import valuation
from pvvalue_xl.reference import shipped
from pvvalue_xl.services import http
from pvvalue_xl.workbook import appraisal
from pvvalue_xl.workbook.appraisal import table_rows
from pvvalue_xl.workbook.templates import TEMPLATES
from tests.services.server import (
    KEY,
    LAST_YEAR,
    LATEST,
    Reply,
    cents,
    eia,
    eia_rows,
    percent_30,
    pmms,
)
from tests.support import named, stored_cells

HOME = {"zip": "85004", "size_w": 7600}
PAST = HOME | {"effective_date": "2019-05-01", "local_defaults": "no"}


def stored(server):
    return {path.name: path.read_bytes() for path in server.home.glob("*.json")}


def test_nothing_is_fetched_unless_asked(server, pvvalue, tmp_path):
    pvvalue("appraise", "--zip=85004", "--size-w=7600", "--workbook", tmp_path / "a.xlsx")
    udfs.PV_APPRAISE(85004, 7600)
    assert server.requests == []
    assert not server.home.exists()


def test_without_a_key_the_mortgage_rates_are_updated_and_prices_are_skipped(server, pvvalue):
    status, _, said = pvvalue("update")
    assert status == 0
    assert "was 7.18%" in said
    assert "skipped, as EIA_API_KEY" in said
    result = pv.appraise(**HOME, mortgage_term=15)
    assert (result.base_rate_used, result.inputs()["base_rate"].as_of) == (0.035, str(LATEST))
    assert udfs.PV_MORTGAGE_RATE() == pytest.approx(percent_30(LATEST) / 100)
    assert "stale_rate" not in result.flag_codes
    assert "unchanged" in pvvalue("update")[2]


def test_a_past_date_takes_the_rates_of_its_time(server, pvvalue, monkeypatch):
    late = {"stale_rate", "prices_of_another_time"}
    assert late <= set(pv.appraise(**PAST).flag_codes)
    monkeypatch.setenv("EIA_API_KEY", KEY)
    status, _, said = pvvalue("update")
    assert status == 0
    assert "PR" in said.partition("Skipped")[2]
    assert [query["offset"] for _, query in server.requests[1:]] == ["0", "1000", "2000"]

    result = pv.appraise(**PAST)
    assert not late & set(result.flag_codes)
    assert 0 <= (date(2019, 5, 1) - date.fromisoformat(result.inputs()["base_rate"].as_of)).days < 7
    assert result.base_rate_used == pytest.approx(0.059)
    assert result.utility_rate_used == pytest.approx(cents("AZ", "RES", 2019) / 100)
    # 1994 is before the service's years, and comes from the shipped table.
    growth = (cents("AZ", "RES", 2019) / cents("AZ", "RES", 1994)) ** (1 / 25) - 1
    assert result.escalation_used == pytest.approx(growth)
    assert udfs.PV_UTILITY_RATE(85004) == pytest.approx(cents("AZ", "RES", LAST_YEAR) / 100)
    assert udfs.PV_UTILITY_RATE("00901") == shipped().states.by_state["PR"][0].dollars_per_kwh

    book = stored_cells(appraisal.for_property(valuation.value(PAST)))
    assert named(book, "value_average").value == pytest.approx(result.value_average, abs=0.001)
    assert (named(book, "flags").value or "") == "\n".join(result.flags)
    # The table of every ZIP code is slow to write, and has no bearing on the rate.
    monkeypatch.setattr(table_rows, "all_rows", lambda own: table_rows.rows_for(own, 1, LAST_YEAR))
    week = appraisal.skeleton().read(TEMPLATES["appraisal"](), ["mortgage_30"])
    assert week == {"mortgage_30": pytest.approx(percent_30(LATEST) / 100)}


@pytest.mark.parametrize(
    ("replies", "words"),
    [
        ([Reply("<!DOCTYPE html><html>Sign in</html>")], "web page"),
        ([Reply(pmms(), stop_after=9000)] * 3, "cut short"),
        ([Reply(pmms()[:-2], headers={"Content-Length": None})], "cut short"),
        ([Reply(pmms().rpartition(',""')[0])], "lacks a rate"),
        ([Reply(pmms(date(2015, 1, 1)))], "now in use"),
        ([Reply(pmms(date(2099, 1, 1)))], "in the future"),
        ([Reply(pmms().replace('"3.5"', '"0.035"'))], "is 0.03%"),
        ([Reply(pmms().replace('"3.5"', '"nan"'))], "is nan%"),
        ([Reply(pmms()[:-4] + '13.5"')], "moves 10.0 points"),
        ([Reply(pmms().rpartition("\n")[0] + f"\n{LATEST:%m/%d/%Y},6.6,,3")], "last row is cut"),
        ([Reply("")], "no table"),
        ([Reply(b"x" * 300_000, headers={"Content-Length": None})], "over 200,000 bytes"),
        ([Reply(status=503)] * 3, "is not working"),
        ([Reply(status=404)], "PVVALUE_PMMS_URL"),
        ([Reply(status=429, headers={"Retry-After": 3600})], "in 60 min"),
        ([Reply(pmms(), stop_after=10, then_hang=True)] * 3, "timed out"),
    ],
)
def test_a_bad_reply_leaves_the_old_rates(server, pvvalue, monkeypatch, replies, words):
    pvvalue("update")
    monkeypatch.setattr(http, "MOST_BYTES", 200_000)
    monkeypatch.setattr(http, "SILENCE_S", 0.3 if replies[0].then_hang else 20)
    before, server.script[:] = stored(server), replies
    status, _, said = pvvalue("update")
    assert status == 2, said
    assert words in said, said
    assert stored(server) == before, said
    assert len(server.requests) == 1 + len(replies)


def changed(rows, at, **cells):
    return [row | cells if row is rows[at] else row for row in rows]


AZ = [row for row in eia_rows() if row["stateid"] == "AZ"]


@pytest.mark.parametrize(
    ("replies", "words"),
    [
        ([Reply(eia({}, changed(AZ, -1, price="0.15")))], "is 0.15 cents"),
        ([Reply(eia({}, changed(AZ, -1, price="99")))], "leaps"),
        ([Reply(eia({}, changed(AZ, -1, price="n/a")))], "not a table of yearly prices"),
        ([Reply(eia({}, changed(AZ, -1, period="2020-01")))], "not a table of yearly prices"),
        ([Reply(eia({}, AZ[-2:]))], "are missing"),
        ([Reply(eia({}, AZ[:20]))], "now in use"),
        ([None, Reply(eia({}))], "repeat rows"),
        ([None, Reply(eia({"offset": 9999}))], "stops at row 1,000"),
        ([Reply('{"response": {"tot')], "cut short"),
        ([Reply({"error": {"message": f"bad key {KEY}"}}, 403)], "bad key [key]"),
        ([Reply(status=302, headers={"Location": f"/elsewhere?api_key={KEY}"})], "HTTP 302"),
    ],
)
def test_bad_prices_are_not_stored_and_the_key_is_never_shown(
    server, pvvalue, monkeypatch, replies, words
):
    monkeypatch.setenv("EIA_API_KEY", KEY)
    server.script[:] = [None, *replies]
    status, _, said = pvvalue("update")
    assert status == 1, said
    assert words in said, said
    assert list(stored(server)) == ["mortgage.json"], said
    assert "s3cret" not in said


def test_retry_after_is_respected(server, pvvalue, monkeypatch):
    monkeypatch.setattr(http.time, "sleep", (waits := []).append)
    in_40_s = formatdate(time.time() + 40, usegmt=True)
    server.script[:] = [Reply(status=429, headers={"Retry-After": when}) for when in (7, in_40_s)]
    assert pvvalue("update")[0] == 0
    assert waits[0] == 7
    assert 7 < waits[1] <= 40


def test_an_update_killed_halfway_leaves_what_was_there(server, pvvalue, monkeypatch):
    monkeypatch.setenv("EIA_API_KEY", KEY)
    pvvalue("update")
    before, value = stored(server), pv.appraise(**HOME).value_average
    server.script[:] = [None, None, Reply(eia({"offset": 1000}), stop_after=500, then_hang=True)]
    with subprocess.Popen([sys.executable, "-m", "pvvalue_xl", "update"]) as updating:
        while server.script and updating.poll() is None:
            time.sleep(0.02)
        updating.kill()
    assert (server.script, stored(server)) == ([], before)
    assert pv.appraise(**HOME).value_average == value


@pytest.mark.parametrize("text", ["{", '{"format_version": 1, "content": {"x": 1}}'])
def test_a_damaged_file_is_refused_until_an_update_mends_it(server, pvvalue, text):
    server.home.mkdir()
    (server.home / "mortgage.json").write_text(text)
    assert "is damaged" in udfs.PV_APPRAISE(85004, 7600)
    assert (pvvalue("update")[0], udfs.PV_MORTGAGE_RATE(15)) == (0, 0.035)


def test_a_later_format_is_neither_used_nor_overwritten(server, pvvalue):
    server.home.mkdir()
    (server.home / "mortgage.json").write_text('{"format_version": 2, "content": 1}')
    before = stored(server)
    assert (pvvalue("update")[0], stored(server)) == (2, before)
    assert "later pvvalue-xl" in udfs.PV_MORTGAGE_RATE()

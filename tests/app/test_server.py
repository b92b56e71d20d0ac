"""Who may use the app, and how it starts and ends."""

import json
import os
import re
import socket
import subprocess
from pathlib import Path
from urllib.parse import quote

import pytest

from pvvalue_xl.app import lifetime
from pvvalue_xl.app.lifetime import AFTER_LAST_PAGE_S, SILENT_PAGE_S, Lifetime
from tests.app.running import COMMAND, App
from tests.support import ROOT


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    with App(tmp_path_factory.mktemp("app")) as running:
        yield running


def test_the_address_is_on_loopback_and_has_a_long_key(app):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?key=[\w-]{32}", app.address)
    assert app.ask("/")[0] == 200


@pytest.mark.skipif(not os.access("/proc/net/tcp", os.R_OK), reason="reads Linux's list of sockets")
def test_it_listens_on_loopback_alone(app):
    listed = Path("/proc/net/tcp").read_text()
    assert re.findall(rf"(\w+):{app.port:04X} \w+:0000 0A", listed) == ["0100007F"]


@pytest.mark.parametrize("path", ["/", "/tape", "/tools", "/static/app.js", "/running", "/absent"])
@pytest.mark.parametrize("query", ["", "key=", "key=wrong", "key=%C3%A9"])
def test_nothing_is_served_without_the_key(app, path, query):
    status, _, content = app.ask(path, query=query)
    assert status == 403
    assert app.query.encode() not in content


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.invalid"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.invalid"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
    ids=str,
)
def test_another_host_or_origin_is_refused(app, headers):
    assert app.ask("/appraisal", "{}", headers)[0] == 403
    assert app.ask("/appraisal", "{}", {"Origin": f"http://127.0.0.1:{app.port}"})[0] == 200


@pytest.mark.parametrize("path", ["/", "/tape", "/tools"])
def test_a_page_may_load_nothing_from_outside(app, path):
    _, headers, content = app.ask(path)
    assert headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert headers["Cache-Control"] == "no-store"
    assert not re.search(rb'="(https?:)?//', content)


@pytest.mark.parametrize("body", ["[1]", '{"zip": 85006}', "not JSON"])
def test_a_request_that_no_page_sends_is_refused(app, body):
    assert app.ask("/appraisal", body)[0] == 400


def test_a_file_is_named_by_its_id_and_never_by_a_path(app):
    typed = {"zip": "85032", "size_w": "7000", "sales": str(ROOT / "examples" / "sales.csv")}
    answer = json.loads(app.ask("/appraisal", json.dumps(typed))[2])
    assert "no longer held" in answer["problems"]["sales"]


def test_an_upload_leaves_nothing_on_the_disk_and_no_message_names_a_folder(app):
    sent = json.loads(app.ask(f"/files/sales?name={quote('../../my sales.csv')}", b"a,b\n1,2\n")[2])
    said = json.loads(app.ask("/appraisal", json.dumps(sent["set"]))[2])["problems"]["sales"]
    assert said.startswith("my sales.csv has no row of headings")
    assert list(app.temporary.parent.rglob("*.csv")) == []
    app.ask("/forget", json.dumps(sent["set"]))
    assert b"no longer held" in app.ask("/appraisal", json.dumps(sent["set"]))[2]


def test_a_file_over_the_limit_is_refused_before_it_is_sent(app):
    status, _, said = app.ask("/files/tape?name=big.csv&bytes=250000000", b"")
    assert status == 422
    assert said.startswith(b"'big.csv' has 250 MB, and the limit is 100 MB.")
    assert app.ask("/files/tape?name=big.csv", b"", {"Content-Length": "250000000"})[0] == 413


def test_a_second_start_gives_the_first_and_quit_ends_it(tmp_path):
    with App(tmp_path) as killed:
        pass
    with App(tmp_path) as first:
        assert first.address != killed.address
        second = subprocess.run(COMMAND, env=first.environment, capture_output=True, cwd=ROOT)
        assert second.stdout.decode().split() == [first.address]
        first.ask("/quit", "{}")
        assert first.process.wait(30) == 0
    assert list((tmp_path / "home").iterdir()) == []


def test_a_port_that_is_taken_is_named(pvvalue):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        status, _, said = pvvalue("app", "--no-browser", "--port", port)
    assert status == 2
    assert f"port is {port}, which cannot be used" in said


def ends_after(seconds, life, has_job=False):
    for _ in range(int(seconds / 10)):
        life.tick(10 * lifetime.TICK_S, has_job=has_job)
    return life.ended.is_set()


def test_it_ends_a_while_after_its_last_page_closes():
    life = Lifetime()
    life.heard_from("a", is_open=True)
    life.heard_from("b", is_open=True)
    life.heard_from("a", is_open=False)
    assert not ends_after(2 * AFTER_LAST_PAGE_S, life)
    life.heard_from("b", is_open=False)
    assert not ends_after(AFTER_LAST_PAGE_S - 10, life)
    assert ends_after(10, life)


def test_a_page_that_never_says_that_it_closed_is_given_up_on():
    life = Lifetime()
    life.heard_from("a", is_open=True)
    assert not ends_after(SILENT_PAGE_S, life)
    assert ends_after(AFTER_LAST_PAGE_S, life)


def test_it_never_ends_during_a_job_or_a_request():
    life = Lifetime()
    assert not ends_after(3 * AFTER_LAST_PAGE_S, life, has_job=True)
    with life.working():
        assert not ends_after(3 * AFTER_LAST_PAGE_S, life)
    assert ends_after(AFTER_LAST_PAGE_S, life)

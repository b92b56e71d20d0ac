import threading
from http.server import ThreadingHTTPServer

import pytest

from pvvalue_xl.services import http
from tests.services.server import KEY, Handler


@pytest.fixture
def server(monkeypatch, tmp_path):
    """The three services on 127.0.0.1. ``script`` holds replies to give before the usual ones."""
    running = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    running.script, running.requests, running.home = [], [], tmp_path / "home"
    running.stopping = threading.Event()
    for service in ("PVWATTS", "EIA", "PMMS"):
        url = f"http://127.0.0.1:{running.server_port}/{service.lower()}"
        monkeypatch.setenv(f"PVVALUE_{service}_URL", url)
    for name, value in {"PVVALUE_HOME": running.home, "no_proxy": "127.0.0.1"}.items():
        monkeypatch.setenv(name, str(value))
    monkeypatch.setenv("NREL_API_KEY", KEY)
    monkeypatch.setattr(http, "WAITS_S", (0, 0))
    threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
    yield running
    running.stopping.set()
    running.shutdown()
    running.server_close()
    assert not any(KEY.encode() in path.read_bytes() for path in tmp_path.rglob("*.json"))

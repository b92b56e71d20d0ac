"""Use an installed app from outside: its pages, its example, and both PDFs. Then quit it.

    python tools/try_app.py COMMAND...

It needs only Python's own library, so that it can try any installation.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import urllib.request
from urllib.parse import urljoin, urlsplit

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def ask(address: str, path: str, typed: object = None) -> bytes:
    url = urljoin(address, path if "?" in path else f"{path}?{urlsplit(address).query}")
    body = None if typed is None else json.dumps(typed).encode()
    request = urllib.request.Request(url, body, {"Content-Type": "application/json"})
    with _DIRECT.open(request, timeout=300) as reply:
        return bytes(reply.read())


def use(address: str) -> None:
    for page in ("/", "/tape", "/tools"):
        linked = re.findall(r'"(/static/[^"]+)"', ask(address, page).decode())
        assert linked, page
        assert all(ask(address, each) for each in linked)
    typed = json.loads(ask(address, "/example", {}))["reset"]
    assert b"indicated_value" in ask(address, "/appraisal", typed)
    for what in ("report", "exhibit"):
        assert ask(address, f"/appraisal/{what}", typed).startswith(b"%PDF"), what


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"PVVALUE_HOME": home}
        app = subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE, text=True, env=environment)
        try:
            assert app.stdout
            use(address := app.stdout.readline().strip())
            ask(address, "/quit", {})
            assert app.wait(60) == 0
        finally:
            app.kill()
    print("The app's pages and both PDFs came with it.")

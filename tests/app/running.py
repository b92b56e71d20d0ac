"""The real server, started as a user starts it."""

import http.client
import os
import subprocess
import sys
from urllib.parse import urlsplit

from tests.support import ROOT

COMMAND = (sys.executable, "-m", "pvvalue_xl", "app", "--no-browser")


class App:
    def __init__(self, folder, **settings):
        self.temporary = folder / "temporary"
        self.temporary.mkdir(exist_ok=True)
        own = {"PVVALUE_HOME": folder / "home", "XDG_CONFIG_HOME": folder / "config"}
        own |= dict.fromkeys(("TMPDIR", "TEMP", "TMP"), self.temporary) | settings
        self.environment = os.environ | {name: str(value) for name, value in own.items()}
        self.process = subprocess.Popen(
            COMMAND, stdout=subprocess.PIPE, text=True, env=self.environment, cwd=ROOT
        )
        self.address = self.process.stdout.readline().strip()
        self.port, self.query = urlsplit(self.address).port, urlsplit(self.address).query

    def ask(self, path, body=None, headers=(), query=None):
        """The status, the headers and the content."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        own = {"Content-Type": "application/json"} | dict(headers)
        target = f"{path}{'&' if '?' in path else '?'}{self.query if query is None else query}"
        connection.request("GET" if body is None else "POST", target, body, own)
        reply = connection.getresponse()
        answer = reply.status, reply.headers, reply.read()
        connection.close()
        return answer

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()

"""Invented figures, in the shapes that the three services document."""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler
from urllib.parse import parse_qsl, urlsplit

from pvvalue_xl import clock
from pvvalue_xl.reference import shipped

KEY = "s3cret+key/123"
LATEST = max(clock.today() - timedelta(days=3), shipped().mortgage.week)
LAST_YEAR = max(clock.today().year, shipped().states.latest_year)
PAGE_ROWS = 1000


@dataclass
class Reply:
    body: bytes | str | dict = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    stop_after: int | None = None  # bytes
    then_hang: bool = False


def percent_30(week):
    return round(4 + (week.year - 2000) / 10, 2)


def cents(state, sector, year):
    base = shipped().states.by_state[state][sector == "COM"].implied_history()
    return round(100 * base.get(year, base[max(base)] * 1.01 ** (year - max(base))), 2)


def pmms(last=LATEST):
    weeks = (last - timedelta(weeks=n) for n in range(1400, -1, -1))
    return "\r\n".join(
        [
            "date,pmms30,pmms30p,pmms15,pmms15p,pmms51,pmms51p",
            "4/2/1971,7.33, ,,,,",
            *(f'"{w.month}/{w.day}/{w.year}","{percent_30(w)}","","3.5"' for w in weeks),
        ]
    )


@cache
def eia_rows():
    states = sorted(shipped().states.by_state.keys() - {"PR", "GU", "VI", "AS", "MP"})
    return [
        {"period": str(year), "stateid": state, "sectorid": sector, "price": price}
        for year in range(2001, LAST_YEAR + 1)
        for state in [*states, "ENC"]
        for sector in ("RES", "COM")
        for price in [str(cents(state, sector, year)) if state != "ENC" else None]
    ]


def eia(query, rows=None):
    rows, offset = rows or eia_rows(), int(query.get("offset", 0))
    page = {"total": str(len(rows)), "data": rows[offset : offset + PAGE_ROWS]}
    return {"response": page, "request": {"params": query}}


def pvwatts(query, kwh_per_kw=2000):
    kwh = float(query["system_capacity"]) * kwh_per_kw * (1 - float(query["losses"]) / 100)
    return {
        "inputs": query | {"api_key": KEY},
        "errors": [],
        "warnings": [],
        "station_info": {"lat": 33.45, "lon": -112.06, "location": "78208", "state": "Arizona"},
        "outputs": {"ac_annual": kwh, "ac_monthly": [kwh / 12] * 12},
    }


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        query = dict(parse_qsl(url.query))
        self.server.requests.append((url.path, query))
        reply = (self.server.script.pop(0) if self.server.script else None) or self.usual(
            url.path, query
        )
        body = json.dumps(reply.body) if isinstance(reply.body, dict) else reply.body
        body = body.encode() if isinstance(body, str) else body
        with suppress(ConnectionError):
            self.send_response(reply.status)
            for name, value in ({"Content-Length": len(body)} | reply.headers).items():
                if value is not None:
                    self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body[: reply.stop_after])
        if reply.then_hang:
            self.server.stopping.wait(30)

    def usual(self, path, query):
        if path == "/pmms":
            return Reply(pmms())
        if KEY not in (query.get("api_key"), self.headers.get("X-Api-Key")):
            return Reply({"error": {"code": "API_KEY_INVALID", "message": "Invalid"}}, 403)
        return Reply(eia(query) if path == "/eia" else pvwatts(query))

    def log_message(self, *_):
        pass

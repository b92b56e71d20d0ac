"""Starting and ending the server, which listens only to this computer."""

import http.client
import json
import logging
import os
import secrets
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from pvvalue_xl.errors import InputError
from pvvalue_xl.files import make_folder
from pvvalue_xl.reference import home

HOST = "127.0.0.1"
_RECORD = "running-app.json"  # in the data folder, while the app runs
_STARTS_WITHIN_S = 10


def run(port: int, announce: Callable[[str], None]) -> None:
    """``announce`` is given the address: this app's, or that of one that is already running."""
    make_folder(home.folder())
    record = home.folder() / _RECORD
    if running := _running(record):
        announce(running)
        return None
    with _listening(port) as listener:
        port, key = listener.getsockname()[1], secrets.token_urlsafe(24)
        if not _claim(record, port, key):  # two were started at once, and the other was first
            time.sleep(0.2)
            return run(0, announce)
        try:
            _serve(listener, port, key, announce)
        finally:
            record.unlink(missing_ok=True)


def _address(port: int, key: str) -> str:
    return f"http://{HOST}:{port}/?key={key}"


def _listening(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        raise InputError(
            f"port is {port}, which cannot be used: {os.strerror(error.errno or 0)}. Enter "
            "another, or leave it out."
        ) from None


def _claim(record: Path, port: int, key: str) -> bool:
    """Only this user may read the key."""
    try:
        handle = os.open(record, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    except FileExistsError:
        return False
    with os.fdopen(handle, "w") as file:
        json.dump({"port": port, "key": key}, file)
    return True


def _running(record: Path) -> str | None:
    """A record that no app answers to was left by one that was killed, and is removed."""
    with suppress(
        OSError, ValueError, KeyError, TypeError, OverflowError, http.client.HTTPException
    ):
        own = json.loads(record.read_bytes())
        connection = http.client.HTTPConnection(HOST, int(own["port"]), timeout=_STARTS_WITHIN_S)
        try:
            connection.request("GET", f"/running?key={own['key']}")
            if connection.getresponse().read(20) == b"pvvalue-xl":
                return _address(own["port"], own["key"])
        finally:
            connection.close()
    record.unlink(missing_ok=True)
    return None


def _serve(listener: socket.socket, port: int, key: str, announce: Callable[[str], None]) -> None:
    from waitress.server import create_server

    from pvvalue_xl.app import routes
    from pvvalue_xl.app.uploads import MOST_MB

    desk = routes.Desk(port, key)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = create_server(
        routes.create(desk),
        sockets=[listener],
        threads=6,
        max_request_body_size=MOST_MB * 1_000_000 + 1,
        ident="pvvalue-xl",
    )
    threading.Thread(target=server.run, daemon=True).start()
    if sys.platform != "win32":
        signal.signal(signal.SIGTERM, lambda *_: desk.lifetime.ended.set())
    # Opening a browser can take a while, or last as long as the browser does.
    threading.Thread(target=announce, args=(_address(port, key),), daemon=True).start()
    with suppress(KeyboardInterrupt):
        desk.lifetime.wait(desk.has_job)
    desk.cancel_jobs()
    time.sleep(0.3)  # for the answer to Quit to be sent

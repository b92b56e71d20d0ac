"""The process that answers LibreOffice's calls, for as long as LibreOffice stays connected.

Run with the URL of a file, it starts the worker proper, writes there how to reach it, and ends.
The worker takes one connection from this computer, which must know the secret in that file.
"""

import os
import secrets
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BufferedIOBase
from pathlib import Path

from pvvalue_xl.addin import ISOLATED, skipped, wire
from pvvalue_xl.functions import all_functions
from pvvalue_xl.functions.ranges import CellError, as_rows

CONNECT_WITHIN_S = 30
# Reading every formula for every cell would take quadratic time, so with more than a few they are
# kept while calls follow each other faster than a person could edit a cell.
FEW_FORMULAS = 50
SAME_RECALCULATION_S = 0.1


def launch(card: Path) -> None:
    worker = subprocess.Popen(
        [sys.executable, *ISOLATED, "-m", __spec__.name],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    assert worker.stdout is not None
    card.touch(0o600)
    card.write_bytes(worker.stdout.readline() + worker.stdout.readline())


@contextmanager
def _listening() -> Iterator[tuple[socket.socket, str]]:
    """A listener, and its address as UNO spells it."""
    if sys.platform == "win32":
        with socket.create_server(("127.0.0.1", 0)) as listener:
            yield listener, f"socket,host=127.0.0.1,port={listener.getsockname()[1]},tcpNoDelay=1"
        return
    name = f"pvvalue{secrets.token_hex(8)}"
    path = Path(f"/tmp/OSL_PIPE_{os.getuid()}_{name}")  # where UNO looks for a pipe of that name
    try:
        with socket.create_server(str(path), family=socket.AF_UNIX) as listener:
            yield listener, f"pipe,name={name}"
    finally:
        path.unlink(missing_ok=True)


def serve() -> None:
    secret = secrets.token_hex(16)
    with _listening() as (listener, address):
        print(address, secret, sep="\n", flush=True)
        listener.settimeout(CONNECT_WITHIN_S)
        link, _ = listener.accept()
    with link, link.makefile("rb") as calls, suppress(EOFError, ConnectionError):
        if wire.read_text(calls) == secret:
            _answer_calls(link, calls)


def _answer_calls(link: socket.socket, calls: BufferedIOBase) -> None:
    functions = all_functions()
    written: set[skipped.Written] | None = None
    many = False
    while True:
        waiting_since = time.monotonic()
        name, arguments = wire.read_call(calls)
        if not many or time.monotonic() - waiting_since > SAME_RECALCULATION_S:
            written = None
        if written is None and skipped.has_zero(arguments):
            link.sendall(wire.ASK_FOR_FORMULAS)
            formulas = wire.read_formulas(calls)
            written, many = skipped.written_calls(formulas), len(formulas) > FEW_FORMULAS
        try:
            if written is not None and skipped.has_zero(arguments):
                result = skipped.result_of(functions[name], arguments, written)
            else:
                result = functions[name](*arguments)
            reply = wire.reply(as_rows(result))
        except Exception as error:  # one bad cell must not stop the rest of the sheet
            reply = wire.reply([[CellError(repr(error))]])
        link.sendall(reply)


if __name__ == "__main__":
    launch(wire.path_of(sys.argv[1])) if sys.argv[1:] else serve()

import gc
import os
import re
import threading
from functools import partial
from http.server import ThreadingHTTPServer

import pytest
from hypothesis import settings

# Set before anything is imported, so that no test depends on the calendar. To try another day,
# set the variable yourself.
os.environ.setdefault("PVVALUE_TODAY", "2026-11-12")
# The tests already use every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A test tool brings defusedxml, which users lack. With it, openpyxl takes another, slower parser.
os.environ.setdefault("OPENPYXL_DEFUSEDXML", "False")

from openpyxl.worksheet._reader import WorksheetReader
from openpyxl.worksheet.merge import MergedCellRange

from pvvalue_xl.cli import main
from pvvalue_xl.services import http
from tests.batch import tapes
from tests.calc import Calc
from tests.services.server import KEY, Handler
from tests.support import ROOT, SHARED, kept

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


# Workbooks are millions of objects that stay, so the usual collections are time wasted.
gc.set_threshold(200_000, 20, 100)

# The slowest go first, so that no core is left alone with one at the end.
SLOW_FILES = (
    "tests/app/",
    "tests/workbook/",
    "tests/excel/",
    "tests/regenerate/",
    "tests/test_",
    "tests/addin/",
)
# Tests that need the same slow workbook, by a pattern of their names.
SHARING = {
    "buy-vs-lease": "buy.vs.lease|nothing_public|every_console_example",
    "blank-appraisal": "workbook/test_equal_to_python|workbook/test_bad_input",
}
# What `-m quick` runs: the arithmetic, and the reading of values and files.
QUICK_FILES = (
    *("tests/core/", "tests/appraisal/", "tests/finance/", "tests/inputs/"),
    *("tests/spelling/", "tests/functions/", "tests/test_published", "tests/test_docstrings"),
    *("tests/batch/test_tape", "tests/batch/test_published", "tests/test_version"),
    *("tests/market_evidence/test_export", "tests/market_evidence/test_remarks"),
    *("tests/tables/test_files", "tests/reference/test_export"),
)
NOT_QUICK = "test_arrays_give_what_single_calls_give"


def pytest_ignore_collect(collection_path, config):
    """Importing the other tests would take a fifth of the quick ones' time."""
    if config.option.markexpr == "quick" and collection_path.is_file():
        return not collection_path.relative_to(ROOT).as_posix().startswith(QUICK_FILES) or None
    return None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share a process, as do all that need the same slow workbook."""
    for item in items:
        sharing = (group for group, ids in SHARING.items() if re.search(ids, item.nodeid))
        item.add_marker(pytest.mark.xdist_group(next(sharing, item.nodeid.split("::")[0])))
        is_slower = "calc" in item.fixturenames or item.name == NOT_QUICK
        if item.nodeid.startswith(QUICK_FILES) and not is_slower:
            item.add_marker(pytest.mark.quick)
    items.sort(key=lambda item: not item.nodeid.startswith(SLOW_FILES))


@pytest.fixture(scope="session", autouse=True)
def _own_world(tmp_path_factory):
    """No test sees this user's data folder or keys, and none can reach a real service."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PVVALUE_HOME", str(tmp_path_factory.mktemp("home")))
        patch.setenv("PVVALUE_DEBUG", "1")
        for service in ("PVWATTS", "EIA", "PMMS"):
            patch.setenv(f"PVVALUE_{service}_URL", "none")
        for key in ("NREL_API_KEY", "EIA_API_KEY"):
            patch.delenv(key, raising=False)
        yield


@pytest.fixture(scope="session", autouse=True)
def _quicker_loading():
    """Half of the time to load a report goes on merged cells' borders, which no test reads."""
    bind = WorksheetReader.bind_merged_cells

    def without_borders(reader):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(MergedCellRange, "format", lambda _: None)
            bind(reader)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(WorksheetReader, "bind_merged_cells", without_borders)
        yield


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the publishers' source files, which are not part of the project")
    return SHARED


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    running = Calc(tmp_path_factory.mktemp("calc"))
    yield running
    running.close()


@pytest.fixture(scope="session")
def blank_template():
    return kept("appraisal")


@pytest.fixture
def pvvalue(capsys):
    """Run the command; gives its exit status, standard output and standard error."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        return (stopped.value.code, *capsys.readouterr())

    return run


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


@pytest.fixture
def tape(pvvalue, tmp_path):
    """Value a file's bytes or lines with ``pvvalue batch``."""
    return partial(tapes.run, pvvalue, tmp_path)

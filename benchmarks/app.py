"""The app's start against one command, and its answer to an edit against one appraisal."""

import itertools
import os
import subprocess
import sys
import tempfile
import time

import pvvalue_xl as pv
from benchmarks.command import compile_package
from benchmarks.timing import best_seconds, report
from tools.try_app import ask

# Two utilities serve it, so that each edit is valued with both.
HOME = {"zip": "85281", "install_date": "2018-06-01", "tilt": "5/12", "ownership": "owned"}
_PVVALUE = (sys.executable, "-m", "pvvalue_xl")


def _seconds(home: str) -> tuple[float, float]:
    """Until the first page is served, and for an edit."""
    start, sizes = time.perf_counter(), itertools.count(7000)
    command, environment = (*_PVVALUE, "app", "--no-browser"), os.environ | {"PVVALUE_HOME": home}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as app:
        assert app.stdout
        ask(address := app.stdout.readline().strip(), "/")
        ready_s = time.perf_counter() - start
        edit_s = best_seconds(
            lambda: ask(address, "/appraisal", HOME | {"size_w": str(next(sizes))}), 30
        )
        ask(address, "/quit", {})
    return ready_s, edit_s


def main() -> bool:
    compile_package()
    with tempfile.TemporaryDirectory() as home:
        ready_s, edit_s = map(min, zip(*(_seconds(home) for _ in range(5)), strict=True))
    command = (*_PVVALUE, "appraise", "--zip=85281", "--size-w=7000")
    command_s = best_seconds(lambda: subprocess.run(command, check=True, capture_output=True), 10)
    python_s = best_seconds(lambda: pv.appraise(size_w=7000, **HOME), 100)  # type: ignore[arg-type]
    print(f"ready {ready_s:.2f} s; pvvalue appraise {command_s:.2f} s")
    print(f"an edit {edit_s * 1000:.1f} ms; appraise {python_s * 1000:.1f} ms")
    is_ready = report("Ready, over one command", ready_s / command_s, at_most=4)
    return report("An edit, over one appraisal", edit_s / python_s, at_most=10) and is_ready


if __name__ == "__main__":
    sys.exit(not main())

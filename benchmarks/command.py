"""The whole ``pvvalue`` command, timed as a user would wait for it."""

import compileall
import subprocess
import sys
import time
from typing import NamedTuple

import pvvalue_xl

# A child's peak memory starts from its parent's, so a small process stands between.
_RELAY = (
    "import resource, subprocess, sys; "
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


class Cost(NamedTuple):
    seconds: float
    peak_gb: float  # of its largest process, on Linux


def compile_package() -> None:
    """As installing does for every package. A checkout may otherwise be compiled in each run."""
    compileall.compile_dir(pvvalue_xl.__path__[0], quiet=1)


def pvvalue(*arguments: object, repeats: int = 1) -> Cost:
    """The fastest run."""
    command = [sys.executable, "-c", _RELAY, sys.executable, "-m", "pvvalue_xl"]
    costs = []
    compile_package()
    for _ in range(repeats):
        start = time.perf_counter()
        peak_kb = subprocess.check_output(
            [*command, *map(str, arguments)], stderr=subprocess.DEVNULL
        )
        costs.append(Cost(time.perf_counter() - start, int(peak_kb) * 1024 / 1e9))
    return min(costs)

"""The batch command on a million rows, against copying them through the csv module."""

import csv
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.homes import mixed_homes
from benchmarks.timing import best_seconds, report
from pvvalue_xl.reference.lending import OWNERSHIPS


def write_tape(path: Path, rows: int) -> None:
    random = np.random.default_rng(1)
    columns = {name: values.tolist() for name, values in mixed_homes(rows).items()}
    columns = {
        "id": [f"L-{n:07d}" for n in range(rows)],
        "address": [f"{n % 9973} Example St" for n in range(rows)],
        **columns,
        "zip": [f"{code:05d}" for code in columns["zip"]],
        "utility_rate": random.uniform(0.1, 0.4, rows).round(3).tolist(),
        "ownership": random.choice(OWNERSHIPS, rows).tolist(),
    }
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])


def run_batch(source: Path, *flags: str) -> tuple[float, float]:
    """Seconds and peak gigabytes (on Linux) of the whole command."""
    command = ["-m", "pvvalue_xl", "batch", str(source), "-o", str(source.with_name("out.csv"))]
    # A child's peak starts from its parent's, so a small process stands between.
    relay = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    start = time.perf_counter()
    peak_kb = subprocess.check_output(
        [sys.executable, "-c", relay, sys.executable, *command, *flags], stderr=subprocess.DEVNULL
    )
    return time.perf_counter() - start, int(peak_kb) * 1024 / 1e9


def _copy(source: Path) -> None:
    with source.open(newline="") as old, source.with_name("copy").open("w", newline="") as new:
        csv.writer(new).writerows(csv.reader(old))


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        write_tape(small, 100_000)
        write_tape(large, 1_000_000)
        copy_s = best_seconds(lambda: _copy(large), 2)
        small_s, _ = min(run_batch(small) for _ in range(2))
        large_s, peak_gb = min(run_batch(large) for _ in range(2))
    print(f"copy {copy_s:.2f} s; batch {large_s:.2f} s, and {small_s:.2f} s for 100,000 rows")
    return all(
        [
            report("Batch over copy", large_s / copy_s, at_most=8),
            report("Peak memory, GB", peak_gb, at_most=1),
            report("Ten times the rows, times the time", large_s / small_s, at_most=11),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())

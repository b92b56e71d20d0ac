"""A CSV of a million rows and five bare columns, against copying it through the csv module."""

import csv
import sys
import tempfile
from pathlib import Path

from benchmarks import tapes
from benchmarks.command import pvvalue
from benchmarks.timing import best_seconds, report


def _copy(source: Path) -> None:
    with source.open(newline="") as old, source.with_name("copy").open("w", newline="") as new:
        csv.writer(new).writerows(csv.reader(old))


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        small = tapes.write_csv(Path(folder, "small.csv"), tapes.bare(100_000))
        large = tapes.write_csv(Path(folder, "large.csv"), tapes.bare(1_000_000))
        copy_s = best_seconds(lambda: _copy(large), 3)
        tenth, whole = (
            pvvalue("batch", tape, "-o", Path(folder, "out.csv"), repeats=3)
            for tape in (small, large)
        )
    print(f"copy {copy_s:.2f} s; batch {whole.seconds:.2f} s; a tenth of it {tenth.seconds:.2f} s")
    return all(
        [
            report("Batch over copy", whole.seconds / copy_s, at_most=18),
            report("Peak memory, GB", whole.peak_gb, at_most=0.5),
            report("Ten times the rows, times the time", whole.seconds / tenth.seconds, at_most=11),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())

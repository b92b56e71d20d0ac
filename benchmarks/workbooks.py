"""A thousand workbooks with cached values, against openpyxl loading, filling and saving one."""

import sys
import tempfile
import time
from pathlib import Path

import openpyxl

from benchmarks.batch import run_batch, write_tape
from benchmarks.homes import mixed_homes
from benchmarks.timing import report

WORKBOOKS = 1000
# The plain loop takes the same time for each, so this many stand for all.
LOOPED = 100


def main() -> bool:
    homes = mixed_homes(LOOPED)
    with tempfile.TemporaryDirectory() as folder:
        tape, books = Path(folder, "tape.csv"), Path(folder, "books")
        write_tape(tape, WORKBOOKS)
        ours_s, _ = run_batch(tape, "--workbooks", str(books))
        made = sorted(books.iterdir())
        assert len(made) == WORKBOOKS
        start = time.perf_counter()
        for row in range(LOOPED):
            book = openpyxl.load_workbook(made[0])
            for name, values in homes.items():
                ((sheet, address),) = book.defined_names[name].destinations
                book[sheet][address] = values[row].item()
            book.save(Path(folder, f"{row}.xlsx"))
        loop_s = (time.perf_counter() - start) * WORKBOOKS / LOOPED
    print(f"openpyxl loop {loop_s:.0f} s (from {LOOPED}); batch --workbooks {ours_s:.0f} s")
    return report("Ours over the loop", ours_s / loop_s, at_most=0.5)


if __name__ == "__main__":
    sys.exit(not main())

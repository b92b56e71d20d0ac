"""An xlsx tape of 100,000 rows, in and out, against python-calamine merely reading it."""

import sys
import tempfile
from pathlib import Path

from python_calamine import CalamineWorkbook

from benchmarks import tapes
from benchmarks.command import pvvalue
from benchmarks.timing import best_seconds, report


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.xlsx")
        tape = tapes.write_xlsx(Path(folder, "tape.xlsx"), tapes.loans(100_000))
        read_s = best_seconds(
            lambda: CalamineWorkbook.from_path(tape).get_sheet_by_index(0).to_python(), 3
        )
        ours = pvvalue("batch", tape, "-o", output, repeats=3)
        large = tapes.write_xlsx(Path(folder, "large.xlsx"), tapes.loans(1_000_000))
        tenfold = pvvalue("batch", large, "-o", output)
    print(f"python-calamine {read_s:.2f} s; batch {ours.seconds:.2f} s in {ours.peak_gb:.2f} GB")
    print(f"1,000,000 rows {tenfold.seconds:.1f} s in {tenfold.peak_gb:.2f} GB")
    return all(
        [
            report("Batch over reading", ours.seconds / read_s, at_most=7),
            report(
                "Ten times the rows, times the time", tenfold.seconds / ours.seconds, at_most=11
            ),
        ]
    )


if __name__ == "__main__":
    sys.exit(not main())

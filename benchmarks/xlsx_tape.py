"""An xlsx tape of 100,000 rows, in and out, against python-calamine merely reading it.

With ``--tenfold`` it also does 1,000,000.
"""

import sys
import tempfile
from pathlib import Path

from python_calamine import CalamineWorkbook

from benchmarks import tapes
from benchmarks.command import pvvalue
from benchmarks.timing import best_seconds, report


def main(tenfold: bool) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.xlsx")
        tape = tapes.write_xlsx(Path(folder, "tape.xlsx"), tapes.loans(100_000))
        read_s = best_seconds(
            lambda: CalamineWorkbook.from_path(tape).get_sheet_by_index(0).to_python(), 3
        )
        ours = pvvalue("batch", tape, "-o", output, repeats=3)
        print(f"calamine {read_s:.2f} s; batch {ours.seconds:.2f} s in {ours.peak_gb:.2f} GB")
        met = [report("Batch over reading", ours.seconds / read_s, at_most=12)]
        if tenfold:
            tapes.write_xlsx(tape, tapes.loans(1_000_000))
            large = pvvalue("batch", tape, "-o", output)
            print(f"1,000,000 rows {large.seconds:.1f} s in {large.peak_gb:.2f} GB")
            growth = large.seconds / ours.seconds
            met.append(report("Ten times the rows, times the time", growth, at_most=11))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main("--tenfold" in sys.argv))

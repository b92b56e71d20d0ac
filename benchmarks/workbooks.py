"""Writing 300 filled workbooks and regenerating them, against openpyxl loading and saving one.

With ``--tenfold`` it also does 3,000.
"""

import sys
import tempfile
from pathlib import Path

import openpyxl

from benchmarks import tapes
from benchmarks.command import Cost, pvvalue
from benchmarks.timing import best_seconds, report

WORKBOOKS = 300


def _write_and_regenerate(folder: Path, count: int) -> tuple[Cost, Cost]:
    tape = tapes.write_csv(folder / "tape.csv", tapes.loans(count))
    books, again = folder / f"books-{count}", folder / f"again-{count}"
    writing = pvvalue("batch", tape, "-o", folder / "out.csv", "--workbooks", books)
    regenerating = pvvalue("regenerate", books, "-o", again)
    assert len(list(books.iterdir())) == len(list(again.iterdir())) == count
    for what, cost in (("Writing", writing), ("Regenerating", regenerating)):
        print(f"{what} {count:,}: {cost.seconds:.1f} s in {cost.peak_gb:.2f} GB")
    return writing, regenerating


def main(tenfold: bool) -> bool:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        writing, regenerating = costs = _write_and_regenerate(folder, WORKBOOKS)
        one = min((folder / f"books-{WORKBOOKS}").iterdir())
        each_s = best_seconds(lambda: openpyxl.load_workbook(one).save(folder / "copy.xlsx"))
        print(f"openpyxl loading and saving one: {each_s:.2f} s")
        all_s = each_s * WORKBOOKS
        met = [
            report("Writing, times as fast", all_s / writing.seconds, at_least=15),
            report("Regenerating, times as fast", all_s / regenerating.seconds, at_least=8),
        ]
        if tenfold:
            for small, large in zip(
                costs, _write_and_regenerate(folder, 10 * WORKBOOKS), strict=True
            ):
                growth = large.seconds / small.seconds
                met.append(report("Ten times as many, times the time", growth, at_most=11))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main("--tenfold" in sys.argv))

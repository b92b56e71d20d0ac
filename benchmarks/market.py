"""The market command on 5,000 and 50,000 invented sales."""

import sys
import tempfile
from pathlib import Path

from benchmarks.command import pvvalue
from benchmarks.timing import report
from tools.invent_sales import as_csv, invented


def _seconds(folder: Path, sales: int) -> float:
    path = folder / f"{sales}.csv"
    path.write_text(as_csv(invented(sales)), "utf-8")
    return pvvalue("market", path, "--json", repeats=2).seconds


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        small_s, large_s = (_seconds(Path(folder), sales) for sales in (5_000, 50_000))
    print(f"5,000 sales {small_s:.1f} s; 50,000 sales {large_s:.1f} s")
    return report("Ten times the sales, times the time", large_s / small_s, at_most=10)


if __name__ == "__main__":
    sys.exit(not main())

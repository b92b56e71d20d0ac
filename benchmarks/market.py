"""The market command on invented sales: with ten times as many, and with long remarks."""

import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.command import pvvalue
from benchmarks.timing import best_seconds, report
from pvvalue_xl.market_evidence.listings import remarks
from tools import invent_remarks
from tools.invent_sales import as_csv, invented


def _seconds(folder: Path, rows: list[dict[str, object]]) -> float:
    path = folder / "sales.csv"
    path.write_text(as_csv(rows), "utf-8")
    return pvvalue("market", path, "--json", repeats=2).seconds


def _with_long_remarks(rows: list[dict[str, object]]) -> list[dict[str, object]]:
    random = np.random.default_rng(0)
    said = (invent_remarks.remark(random, sentences=90) for _ in rows)
    return [
        row | {"PublicRemarks": f"{row['PublicRemarks']} {more}"[:1500]}
        for row, more in zip(rows, said, strict=True)
    ]


def _seconds_to_read(characters: int) -> float:
    """A remark that is all about solar, and never repeats itself, is the slowest."""
    said = "".join(f"Owned solar, no lease, with {n} panels. " for n in range(characters // 30))
    return best_seconds(lambda: remarks.read(said[:characters]))


def main() -> bool:
    exports = invented(5_000), invented(50_000), _with_long_remarks(invented(5_000))
    with tempfile.TemporaryDirectory() as folder:
        small_s, large_s, long_s = (_seconds(Path(folder), rows) for rows in exports)
    print(f"5,000 sales {small_s:.1f} s; 50,000 {large_s:.1f} s; with long remarks {long_s:.1f} s")
    longer = _seconds_to_read(30_000) / _seconds_to_read(3_000)
    met = [
        report("Ten times the sales, times the time", large_s / small_s, at_most=10),
        report("Remarks of 1,500 characters, times the time", long_s / small_s, at_most=3),
        report("A remark ten times as long, times the time", longer, at_most=12),
    ]
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())

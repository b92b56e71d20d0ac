"""One worksheet call on 10,000 rows, against a call on one."""

import sys

import numpy as np

import udfs
from benchmarks.homes import mixed_homes
from benchmarks.timing import best_seconds, report

ARGUMENTS = ("zip", "size_w", "age_years", "tilt", "azimuth")


def main() -> bool:
    homes = mixed_homes(10_000)
    # As xlwings hands ranges over: lists of rows.
    ranges = [np.asarray(homes[name], float)[:, None].tolist() for name in ARGUMENTS]
    appraise = vars(udfs)["PV_APPRAISE"]
    one_s = best_seconds(lambda: appraise(*(cells[:1] for cells in ranges)), 20)
    all_s = best_seconds(lambda: appraise(*ranges))
    print(f"one row {one_s * 1e3:.1f} ms; 10,000 rows {all_s * 1e3:.1f} ms")
    return report("10,000 rows over (20 rows + 50 ms)", all_s / (20 * one_s + 0.05), at_most=1)


if __name__ == "__main__":
    sys.exit(not main())

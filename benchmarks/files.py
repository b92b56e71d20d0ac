"""Writing the report's PDF and the buy-vs-lease workbook, against the same commands without."""

import sys
import tempfile
from pathlib import Path

from benchmarks.command import pvvalue
from benchmarks.timing import best_seconds, report
from pvvalue_xl.workbook import buy_vs_lease

_APPRAISE = ("appraise", "--zip=85281", "--size-w=7000", "--age-years=8", "--ownership=lease")
_COMPARE = ("compare", "--zip=78701", "--size-w=6000", "--load=13000", "--lease-payment=75")


def main() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        plain_s = pvvalue(*_APPRAISE, repeats=10).seconds
        pdf_s = pvvalue(*_APPRAISE, "--pdf", Path(folder, "a.pdf"), repeats=10).seconds
        workbook_s = pvvalue(*_COMPARE, "--workbook", Path(folder, "a.xlsx"), repeats=2).seconds
    layout_s = best_seconds(buy_vs_lease.lay_out, 2)
    print(f"appraise {plain_s:.2f} s, and with --pdf {pdf_s:.2f} s")
    print(f"compare --workbook {workbook_s:.1f} s; openpyxl laying it out {layout_s:.1f} s")
    is_met = report("With a PDF, over without", pdf_s / plain_s, at_most=5)
    return report("The workbook, over laying it out", workbook_s / layout_s, at_most=1.2) and is_met


if __name__ == "__main__":
    sys.exit(not main())

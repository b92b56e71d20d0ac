"""A whole answer from the command line, against importing numpy."""

import subprocess
import sys

from benchmarks.command import compile_package
from benchmarks.timing import best_seconds, report


def _python_seconds(*arguments: str) -> float:
    command = [sys.executable, *arguments]
    return best_seconds(lambda: subprocess.run(command, check=True, capture_output=True), 1)


def main() -> bool:
    compile_package()
    ours = ("-m", "pvvalue_xl", "appraise", "--zip", "34236", "--size-w", "5060")
    # They take turns, so that a slow spell of the machine falls on both.
    turns = [(_python_seconds("-c", "import numpy"), _python_seconds(*ours)) for _ in range(25)]
    numpy_s, ours_s = map(min, zip(*turns, strict=True))
    print(f"import numpy {numpy_s:.3f} s; pvvalue appraise {ours_s:.3f} s")
    return report("An answer over importing numpy", ours_s / numpy_s, at_most=3)


if __name__ == "__main__":
    sys.exit(not main())

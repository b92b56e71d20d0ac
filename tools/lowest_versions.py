"""Run the tests with each dependency at the least version that pyproject.toml allows.

    python3.11 -m tools.lowest_versions [pytest's arguments]

They are installed in a temporary environment of the Python that runs this.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path
from tempfile import TemporaryDirectory

from tools import requirements


def main(arguments: list[str]) -> int:
    pins = requirements.lowest()
    print("Testing with", ", ".join(pins), flush=True)
    with TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = Path(folder, "Scripts" if os.name == "nt" else "bin", "python")
        wanted = ("--editable", ".", *requirements.for_tests(), *pins)
        for step in (("pip", "install", "--quiet", *wanted), ("pytest", *arguments)):
            if status := subprocess.run([python, "-m", *step], cwd=requirements.ROOT).returncode:
                return status
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

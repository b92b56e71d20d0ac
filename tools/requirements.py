"""What pyproject.toml requires, for the scripts that test elsewhere than CI does."""

import re
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
_PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
_CHECKERS = ("build", "mypy", "ruff", "types-openpyxl", "types-waitress")


def for_tests() -> list[str]:
    return [each for each in _PROJECT["optional-dependencies"]["dev"] if each not in _CHECKERS]


def lowest() -> list[str]:
    """Each dependency, pinned to the least version allowed."""
    pins = []
    for requirement in _PROJECT["dependencies"]:
        if not (found := re.match(r"([\w.-]+)>=([\d.]+)", requirement)):
            raise SystemExit(f"pyproject.toml gives {requirement} no lower bound. Add one.")
        pins.append(f"{found[1]}=={found[2]}")
    return pins

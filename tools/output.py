"""Writing a built table into the package."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np

DATA_FOLDER = Path(__file__).parent.parent / "pvvalue_xl" / "reference" / "data"


def write_json(name: str, table: Any) -> None:
    """Indented, with each list on one line, so that a rebuild gives a readable diff."""
    text = json.dumps(table, indent=1)
    text = re.sub(r"\[\s+([^\[\]{}]*?)\s+\]", lambda m: f"[{' '.join(m[1].split())}]", text)
    (DATA_FOLDER / name).write_text(text + "\n", encoding="utf-8")


def write_arrays(name: str, arrays: dict[str, Any], *, compressed: bool = True) -> None:
    save = np.savez_compressed if compressed else np.savez
    save(DATA_FOLDER / name, **arrays)

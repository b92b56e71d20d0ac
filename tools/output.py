"""Writing a built table into the package."""

import json
import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

DATA_FOLDER = Path(__file__).parent.parent / "pvvalue_xl" / "reference" / "data"


def write_json(name: str, table: object) -> None:
    """Indented, with each list on one line, so that a rebuild gives a readable diff."""
    text = json.dumps(table, indent=1)
    text = re.sub(r"\[\s+([^\[\]{}]*?)\s+\]", lambda m: f"[{' '.join(m[1].split())}]", text)
    (DATA_FOLDER / name).write_text(text + "\n", encoding="utf-8")


def write_arrays(name: str, arrays: Mapping[str, ArrayLike], *, compressed: bool = True) -> None:
    save = np.savez_compressed if compressed else np.savez
    save(DATA_FOLDER / name, allow_pickle=True, **arrays)

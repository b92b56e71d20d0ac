"""Tapes of invented loans, the same in every run."""

import csv
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from benchmarks.homes import mixed_homes
from pvvalue_xl.libreoffice import find_soffice
from pvvalue_xl.reference.lending import OWNERSHIPS

Columns = Mapping[str, Sequence[object]]


def bare(rows: int) -> Columns:
    """Five columns, which leave every other figure to the local defaults."""
    columns = {name: values.tolist() for name, values in mixed_homes(rows).items()}
    return columns | {"zip": [f"{code:05d}" for code in columns["zip"]]}


def loans(rows: int) -> Columns:
    """The same homes, each with a loan number, an address and an owner."""
    return {
        "id": [f"L-{n:07d}" for n in range(rows)],
        "address": [f"{n % 9973} Example St" for n in range(rows)],
        **bare(rows),
        "ownership": np.random.default_rng(1).choice(OWNERSHIPS, rows).tolist(),
    }


def write_csv(path: Path, columns: Columns) -> Path:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])
    return path


def write_xlsx(path: Path, columns: Columns) -> Path:
    """Saved by LibreOffice, so that it has shared text and styles as a user's file does."""
    with tempfile.TemporaryDirectory() as folder:
        source = write_csv(Path(folder, f"{path.stem}.csv"), columns)
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        convert = ["--headless", "--convert-to", "xlsx", "--outdir", str(path.parent), str(source)]
        subprocess.run(
            [find_soffice() or "soffice", profile, *convert], check=True, capture_output=True
        )
    return path

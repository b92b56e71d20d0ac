"""An appraisal workbook for each row."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.batch.parallel import Workers
from pvvalue_xl.errors import InputError
from pvvalue_xl.files import write_whole
from pvvalue_xl.workbook import appraisal

ROWS_AT_ONCE = 500


@dataclass(frozen=True)
class _Job:
    target: Path
    filling: appraisal.Filling


def file_name(number: int, own_id: str | None) -> str:
    """The row's number makes it unique, whatever the id and however a disk treats case."""
    plain = unicodedata.normalize("NFKD", own_id or "").encode("ascii", "ignore").decode()
    safe = "-".join(re.findall(r"[A-Za-z0-9_]+", plain))[:60]
    return f"{number:04d}{'-' * bool(safe)}{safe}.xlsx"


def write_each(
    valued: Valuation, folder: Path, first: int, workers: Workers, tick: Callable[[int], None]
) -> tuple[list[str], dict[int, str]]:
    """Each row's file name, and why a file could not be written. Rows count from ``first``."""
    columns = valued.columns
    names, failures = [""] * columns.rows, {}
    sound = np.flatnonzero(~columns.findings.failed).tolist()
    for start in range(0, len(sound), ROWS_AT_ONCE):
        rows = sound[start : start + ROWS_AT_ONCE]
        jobs = [
            _Job(
                folder / file_name(first + row, columns["id"][row]), appraisal.filling(valued, row)
            )
            for row in rows
        ]
        for row, job, failure in zip(rows, jobs, workers.map(_write, jobs), strict=True):
            if failure:
                failures[row] = failure
            else:
                names[row] = job.target.name
            tick(first + row)
    return names, failures


def _write(job: _Job) -> str:
    try:
        write_whole(job.target, appraisal.skeleton().fill(*job.filling))
    except InputError as error:
        return str(error)
    return ""

"""Array types, and working through long arrays in pieces that stay in the processor's cache."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

BLOCK_ROWS = 2048


def blocks(rows: int, size: int = BLOCK_ROWS) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, rows, size))


def spread(values: ArrayLike, rows: int) -> NDArray[Any]:
    """A read-only column, of one value for all rows or of one for each."""
    if rows != 1:
        return np.broadcast_to(values, rows)
    column = np.asarray(values).reshape(1)  # a single appraisal makes hundreds, and this is quicker
    column.flags.writeable = False
    return column


def among(values: NDArray[Any], few: Iterable[object]) -> Mask:
    """As numpy.isin, which is slower for a few, and imports numpy.ma for ten or more."""
    found = np.zeros(values.shape, bool)
    for each in few:
        found |= values == each
    return found


# A browser's numpy is 32-bit, and refuses 64-bit integers in these two. Ruff bars the originals.
def totals(groups: ArrayLike, amounts: ArrayLike | None = None, length: int = 0) -> NDArray[Any]:
    """For each group from 0 up, the sum of its amounts, or with none its count."""
    return np.bincount(np.asarray(groups, np.intp), amounts, length)  # noqa: TID251


def repeated(values: ArrayLike, counts: ArrayLike) -> NDArray[Any]:
    return np.repeat(values, np.asarray(counts, np.intp))  # noqa: TID251


def padded(rows: Sequence[Sequence[float] | Floats]) -> Floats:
    """Rows of different lengths as one table, filled out with zeros."""
    table = np.zeros((len(rows), max(map(len, rows), default=1)))
    for target, row in zip(table, rows, strict=True):
        target[: len(row)] = row
    return table

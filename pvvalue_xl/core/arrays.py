"""Array types, and working through long arrays in pieces that stay in the processor's cache."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]

BLOCK_ROWS = 2048


def blocks(rows: int, size: int = BLOCK_ROWS) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, rows, size))


def padded(rows: Sequence[Sequence[float] | Floats]) -> Floats:
    """Rows of different lengths as one table, filled out with zeros."""
    table = np.zeros((len(rows), max(map(len, rows), default=1)))
    for target, row in zip(table, rows, strict=True):
        target[: len(row)] = row
    return table

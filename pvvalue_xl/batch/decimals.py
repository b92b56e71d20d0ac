"""Columns of figures as the text of a CSV, without formatting each one in Python.

Every figure is laid out at a fixed width with zero bytes for padding, which is then removed.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.batch.results import Amounts
from pvvalue_xl.core.arrays import Ints

Letters = NDArray[np.uint8]  # [row, letter]

_GROUP = 10_000
_DIGITS = (np.arange(_GROUP)[:, None] // [1000, 100, 10, 1] % 10 + ord("0")).astype(np.uint8)
_UNPADDED = _DIGITS * (np.arange(_GROUP)[:, None] >= [1000, 100, 10, 1])
# Four digits as one word: first those that lead a number, and then those that follow others.
_WORDS = np.vstack([_UNPADDED, _DIGITS]).view(np.uint32).ravel()


def lines(columns: Sequence[Amounts]) -> list[bytes]:
    """For each row, its figures, each after a comma.

    >>> lines([Amounts(np.array([-0.5, 12345.678, np.nan]), 2)])
    [b',-0.50', b',12345.68', b',']
    """
    ends = np.full((len(columns[0].values), 1), ord("\n"), np.uint8)
    letters = np.hstack([*map(_letters, columns), ends])
    return letters.tobytes().translate(None, b"\0").split(b"\n")[:-1]


def _letters(column: Amounts) -> Letters:
    values, places = column.values, column.places
    is_blank = np.isnan(values)
    commas = np.full((len(values), 1), ord(","), np.uint8)
    if is_blank.all():
        return commas
    units = np.rint(np.where(is_blank, 0, values) * 10**places).astype(np.int64)
    whole, fraction = np.divmod(abs(units), 10**places)
    parts = [_whole(whole), np.full_like(commas, ord(".")), _fraction(fraction, places)]
    if (units < 0).any():
        parts.insert(0, (units[:, None] < 0) * np.uint8(ord("-")))
    letters = np.hstack([commas, *parts])
    letters[is_blank, 1:] = 0
    return letters


def _whole(numbers: Ints) -> Letters:
    words: list[NDArray[np.uint32]] = []
    rest = numbers
    while not words or rest.any():
        rest, group = np.divmod(rest, _GROUP)
        words.append(_WORDS[group + _GROUP * (rest > 0)])
    letters = np.stack(words[::-1], axis=1).view(np.uint8)
    letters[numbers == 0, -1] = ord("0")
    return letters


def _fraction(numbers: Ints, places: int) -> Letters:
    powers = _GROUP ** np.arange(-(-places // 4))[::-1]
    return np.ascontiguousarray(_WORDS[numbers[:, None] // powers % _GROUP + _GROUP]).view(
        np.uint8
    )[:, -places:]

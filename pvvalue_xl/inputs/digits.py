"""A column of text that is nothing but digits and points, as numbers."""

import re
from collections.abc import Sequence

import numpy as np

from pvvalue_xl.core.arrays import Floats

_ZIP_PLUS_4 = re.compile(rb",0\d{5}")  # whose leading zero matters
# Up to this many digits are a whole number that a float holds exactly, so that one division by a
# power of ten rounds just as `float` does.
_EXACT_DIGITS = 15
_POWERS_OF_TEN = np.array([10**power for power in range(_EXACT_DIGITS)], float)
_FEW_CELLS = 1000


def as_numbers(cells: Sequence[str]) -> Floats | None:
    """None if any cell is anything else."""
    try:
        joined = ("," + ",".join(cells)).encode()
        if joined.translate(None, b"0123456789.,") or _ZIP_PLUS_4.search(joined):
            return None
        numbers = _all_at_once(joined, len(cells)) if len(cells) > _FEW_CELLS else None
        return np.array(cells, float) if numbers is None else numbers
    except (TypeError, ValueError):
        return None


def _all_at_once(joined: bytes, count: int) -> Floats | None:
    """The first character of every cell, then the second: several times quicker than `float`."""
    text = np.frombuffer(joined + b"," * _EXACT_DIGITS, np.uint8)
    commas = np.flatnonzero(text[: len(joined) + 1] == ord(","))
    starts, lengths = commas[:-1] + 1, np.diff(commas) - 1
    if len(starts) != count or lengths.max() > _EXACT_DIGITS:
        return None
    whole, points, places = np.zeros(count), np.zeros(count, np.int8), np.zeros(count, np.int8)
    for at in range(lengths.max()):
        characters, is_inside = text[starts + at], at < lengths
        is_digit = is_inside & (characters >= ord("0"))
        whole = np.where(is_digit, whole * 10 + (characters - ord("0")), whole)
        places += is_digit & (points > 0)
        points += is_inside & ~is_digit
    is_sound = points.max() <= 1 and (lengths > points).all()
    return whole / _POWERS_OF_TEN[places] if is_sound else None

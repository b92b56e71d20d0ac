"""How many lines textwrap makes of a text, counted without making them."""

from functools import lru_cache
from textwrap import TextWrapper, wrap


def count_lines(text: str, width: int) -> int:
    """At least one.

    >>> count_lines("a well-kept roof", 8)
    3
    """
    if "  " in text or text != text.strip() or not text.isprintable():
        return _by_textwrap(text, width)
    lines, start = 1, 0
    while len(text) - start > width:
        end = start + width
        start = text.rfind(" ", start, end + 1) + 1  # of the word that does not fit
        word = text[start : start + width + 1].partition(" ")[0]
        if not start or len(word) > width:
            return _by_textwrap(text, width)
        if "-" in word:
            for piece in TextWrapper.wordsep_re.split(word):
                if start + len(piece) > end:
                    break
                start += len(piece)
        lines += 1
    return lines


@lru_cache(10_000)
def _by_textwrap(text: str, width: int) -> int:
    return len(wrap(text, width)) or 1

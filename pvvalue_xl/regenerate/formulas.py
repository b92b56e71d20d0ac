"""Telling whether two formulas are the same, however the program that saved one has spelled it."""

import re
from collections.abc import Callable
from functools import lru_cache

from openpyxl.utils import column_index_from_string

# Where the cell at a sheet, row and column was before rows or columns were inserted.
Origin = Callable[[str, int, int], tuple[int, int]]

_TOKEN = re.compile(
    r"""(?P<text>"(?:[^"]|"")*")"""
    r"""|(?:(?P<sheet>'(?:[^']|'')+'|[\w.]+)!)?"""
    r"(?P<cells>\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)(?![\w(])"
    r"|(?P<truth>TRUE|FALSE)(?:\(\))?(?![\w(])"
    r"|(?P<word>[A-Za-z_][\w.]*)"
    r"|(?P<number>(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]?\d+)?)"
    r"|\s+"
)
_CELL = re.compile(r"([A-Z]+)\$?(\d+)")


@lru_cache(4096)
def shape(formula: str) -> str:
    """Without its references, which change when rows are inserted."""
    return _TOKEN.sub(lambda token: "@" if token["cells"] else _plain(token), formula)


@lru_cache(10_000)  # a program respells the same formulas in every workbook that it saves
def are_same(one: str, other: str, sheet: str) -> bool:
    return in_full(one, sheet) == in_full(other, sheet)


def in_full(formula: str, sheet: str, origin: Origin | None = None) -> str:
    """With each reference as a sheet, a row and a column."""

    def spelled(token: re.Match[str]) -> str:
        if not token["cells"]:
            return _plain(token)
        title = (token["sheet"] or sheet).strip("'")
        places = [(int(r), column_index_from_string(c)) for c, r in _CELL.findall(token["cells"])]
        return f"{title}!{list(dict.fromkeys(origin(title, *p) if origin else p for p in places))}"

    return _TOKEN.sub(spelled, formula)


def _plain(token: re.Match[str]) -> str:
    if token["number"]:
        return f"{float(token['number']):.14g}"
    return token["text"] or token["truth"] or (token["word"] or "").upper()

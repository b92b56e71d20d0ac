"""What the value stored in an xlsx cell means, whichever reader found it."""

import re
from datetime import time

from pvvalue_xl.tables.number_formats import as_shown

# A row's values, and its formulas by their places in it.
SheetRow = tuple[list[object], dict[int, str]]

_ESCAPED = re.compile(r"_x([0-9A-Fa-f]{4})_")


def meaning(value: object, number_format: str) -> object:
    if type(value) is str:
        return _ESCAPED.sub(_character, value) if "_x" in value else value
    if number_format != "General" and (type(value) is int or type(value) is float):
        return as_shown(value, number_format)
    return value


def is_result(value: object, *, is_text: bool, awaits_calculation: bool) -> bool:
    """Whether what a formula's cell stores was really calculated."""
    if awaits_calculation:
        return bool(value) and value != time()  # a 0 in a date's format is midnight
    # A formula that gave empty text has no value either, but says that it is text.
    return value is not None or is_text


def _character(escape: re.Match[str]) -> str:
    code = int(escape[1], 16)
    return escape[0] if 0xD800 <= code <= 0xDFFF else chr(code)  # half of a pair is no character

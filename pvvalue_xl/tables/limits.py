"""Limits well above real use, past which a file is refused before it can exhaust the computer."""

from pvvalue_xl.errors import InputError

FILE_BYTES = 2_000_000_000
UNZIPPED_BYTES = 2_000_000_000
# The parts of an xlsx that are held in memory whole: shared text, styles, one of our workbooks.
IN_MEMORY_BYTES = 250_000_000
IN_MEMORY_CELLS = 20_000_000  # of an xls, xlsb or ods, which is read whole
ROWS = 5_000_000
SHEET_ROWS = 1_048_576
COLUMNS = 1000
CELL_CHARACTERS = 32_767
LINE_BYTES = 1_000_000
ROWS_ABOVE_HEADER = 200


def check(what: object, unit: str, count: int, most: int) -> None:
    if count > most:
        raise InputError(
            f"{what} has {count:,} {unit} or more, and the limit is {most:,}. Split it, or remove "
            "what is not needed."
        )

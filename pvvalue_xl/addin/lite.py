"""What xlwings Lite loads, through the entry point in pyproject.toml: every worksheet function."""

from pvvalue_xl.addin.xlwings_functions import for_xlwings
from pvvalue_xl.functions.ranges import CellError, Result


def _with_real_errors(result: Result) -> Result:
    """Lite makes an error value only of the error's exact name. PV_WHY gives the reason."""
    error = CellError.PREFIX.strip()
    if isinstance(result, str | int | float):
        return error if isinstance(result, CellError) else result
    return [[error if isinstance(cell, CellError) else cell for cell in row] for row in result]


globals().update(for_xlwings(__name__, _with_real_errors))

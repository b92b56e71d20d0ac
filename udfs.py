"""What xlwings imports: every worksheet function of pvvalue-xl. See docs/functions.md."""

from pvvalue_xl.addin.xlwings_functions import for_xlwings as _for_xlwings

_functions = _for_xlwings(__name__)
globals().update(_functions)
__all__ = list(_functions)

"""The worksheet functions, dressed as xlwings expects them."""

import inspect
from collections.abc import Callable

import xlwings as xw

from pvvalue_xl.addin import CATEGORY
from pvvalue_xl.functions import all_functions
from pvvalue_xl.functions.ranges import Result
from pvvalue_xl.functions.registry import WorksheetFunction


def for_xlwings(
    module: str, finish: Callable[[Result], Result] = lambda result: result
) -> dict[str, Callable[..., Result]]:
    """The functions, as if defined in ``module``. Each result passes through ``finish``."""
    return {name: _decorate(each, module, finish) for name, each in all_functions().items()}


def _decorate(
    function: WorksheetFunction, module: str, finish: Callable[[Result], Result]
) -> Callable[..., Result]:
    def udf(*arguments: object, **named: object) -> Result:
        return finish(function(*arguments, **named))

    # xlwings takes a type hint for a converter, and fails on some, so it is shown none.
    signature = inspect.signature(function.compute)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    udf.__signature__ = inspect.Signature(bare)  # type: ignore[attr-defined]
    udf.__annotations__ = {}
    udf.__name__ = udf.__qualname__ = function.name
    udf.__module__ = module
    udf.__doc__ = function.help

    decorated = udf
    for argument in function.arguments:
        # Without err_to_str an error cell arrives as a blank, and would become a default.
        decorated = xw.arg(argument.name, doc=argument.help, ndim=2, err_to_str=True)(decorated)
    # Last, because each xw.arg resets the category.
    return xw.func(category=CATEGORY)(decorated)  # type: ignore[no-any-return]

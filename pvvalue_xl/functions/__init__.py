"""The worksheet functions, a module per topic. Nothing here knows which spreadsheet is calling."""

import importlib
import pkgutil

from pvvalue_xl.functions.registry import REGISTERED, WorksheetFunction


def all_functions() -> dict[str, WorksheetFunction]:
    """Every function declared in this package, so that a new one needs no further wiring."""
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return dict(sorted(REGISTERED.items()))


def by_topic() -> dict[str, list[WorksheetFunction]]:
    topics: dict[str, list[WorksheetFunction]] = {}
    for function in all_functions().values():
        topics.setdefault(function.topic, []).append(function)
    return dict(sorted(topics.items()))

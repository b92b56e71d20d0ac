"""Every flag that any part of the product declares."""

import importlib

from pvvalue_xl.appraisal.topic import Stake
from pvvalue_xl.appraisal.topics.doubts import Doubts
from pvvalue_xl.flags import DECLARED, Flag

# Between them, these load every module that declares one.
_MODULES = (
    "regenerate",
    "functions.bills",
    "functions.investment",
    "bills.meter",
    "market_evidence.study",
)


def level(flag: Flag) -> str:
    weighed = {rule.check.flag for rule in Doubts.rules(Stake)}
    return (
        "[warning or note](method.md#warnings-and-notes)" if flag in weighed else flag.level.value
    )


def declared() -> list[Flag]:
    """The warnings and then the notes, each in the order of their codes."""
    for module in _MODULES:
        importlib.import_module(f"pvvalue_xl.{module}")
    return sorted(DECLARED.values(), key=lambda flag: (not flag.is_warning, flag.code))

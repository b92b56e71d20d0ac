"""A defensible dollar value for a solar system, offline.

The names in ``__all__`` are the whole public Python interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from pvvalue_xl.errors import InputError
from pvvalue_xl.version import __version__

if TYPE_CHECKING:
    from pvvalue_xl.appraisal_result import Appraisal, appraise
    from pvvalue_xl.bills.comparison import Comparison, compare
    from pvvalue_xl.finance.cash_flow import irr, irr_all, mirr, npv, paybacks, tnp
    from pvvalue_xl.finance.investment import Investment, invest
    from pvvalue_xl.finance.lcoe_study import LcoeStudy, lcoe_study
    from pvvalue_xl.finance.levelized import lcoe
    from pvvalue_xl.market_evidence.study import MarketStudy, market

__all__ = [
    "Appraisal",
    "Comparison",
    "InputError",
    "Investment",
    "LcoeStudy",
    "MarketStudy",
    "__version__",
    "appraise",
    "compare",
    "invest",
    "irr",
    "irr_all",
    "lcoe",
    "lcoe_study",
    "market",
    "mirr",
    "npv",
    "paybacks",
    "tnp",
]

# Each is loaded when it is first asked for, so that the command starts quickly.
_ON_DEMAND = {
    "appraisal_result": ("Appraisal", "appraise"),
    "bills.comparison": ("Comparison", "compare"),
    "finance.cash_flow": ("irr", "irr_all", "mirr", "npv", "paybacks", "tnp"),
    "finance.investment": ("Investment", "invest"),
    "finance.lcoe_study": ("LcoeStudy", "lcoe_study"),
    "finance.levelized": ("lcoe",),
    "market_evidence.study": ("MarketStudy", "market"),
}

if not TYPE_CHECKING:  # so that a misspelt name is still a type error

    def __getattr__(name: str) -> object:
        for module, names in _ON_DEMAND.items():
            if name in names:
                globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})

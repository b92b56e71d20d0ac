"""A defensible dollar value for a solar system, offline.

The names in ``__all__`` are the whole public Python interface. Every submodule is private.
"""

from pvvalue_xl.appraisal import appraise
from pvvalue_xl.appraisal.result import Appraisal
from pvvalue_xl.bills.comparison import Comparison, compare
from pvvalue_xl.errors import InputError
from pvvalue_xl.finance.cash_flow import irr, irr_all, mirr, npv, paybacks, tnp
from pvvalue_xl.finance.investment import Investment, invest
from pvvalue_xl.finance.lcoe_study import LcoeStudy, lcoe_study
from pvvalue_xl.finance.levelized import lcoe
from pvvalue_xl.version import __version__

__all__ = [
    "Appraisal",
    "Comparison",
    "InputError",
    "Investment",
    "LcoeStudy",
    "__version__",
    "appraise",
    "compare",
    "invest",
    "irr",
    "irr_all",
    "lcoe",
    "lcoe_study",
    "mirr",
    "npv",
    "paybacks",
    "tnp",
]

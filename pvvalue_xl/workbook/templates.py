"""The workbooks that ``pvvalue template`` writes, by kind."""

from collections.abc import Callable

from pvvalue_xl.reference import current
from pvvalue_xl.workbook import appraisal, examples, investment, portfolio

TEMPLATES: dict[str, Callable[[], bytes]] = {
    "appraisal": lambda: appraisal.blank_template(current()),
    "portfolio": portfolio.template,
    "investment": investment.template,
    "functions": examples.template,
}

"""The workbooks that ``pvvalue template`` writes, by kind."""

from collections.abc import Callable

from pvvalue_xl.reference import current
from pvvalue_xl.workbook import appraisal, buy_vs_lease, examples, investment, portfolio

TEMPLATES: dict[str, Callable[[], bytes]] = {
    "appraisal": lambda: appraisal.blank_template(current()),
    "portfolio": portfolio.template,
    "investment": investment.template,
    "buy-vs-lease": buy_vs_lease.template,
    "functions": examples.template,
}

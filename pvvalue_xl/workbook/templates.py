"""The workbooks that ``pvvalue template`` writes, by kind."""

from collections.abc import Callable

from pvvalue_xl.reference import shipped
from pvvalue_xl.workbook import appraisal, examples

TEMPLATES: dict[str, Callable[[], bytes]] = {
    "appraisal": lambda: appraisal.blank_template(shipped()),
    "functions": examples.template,
}

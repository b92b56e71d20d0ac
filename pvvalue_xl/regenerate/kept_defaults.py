"""Keeping an appraisal's own value when a later release has corrected its defaults.

Nothing here knows what any release changed. Each default that the old workbook looked up is set
beside the new one's, and is kept wherever they differ.
"""

import math
from collections.abc import Mapping

from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.regenerate.saved import Saved
from pvvalue_xl.version import __version__
from pvvalue_xl.workbook import appraisal
from pvvalue_xl.workbook.appraisal import rules
from pvvalue_xl.workbook.appraisal.layout import KEEPABLE
from pvvalue_xl.workbook.appraisal.table_rows import Rows

Cells = dict[str, object]


def of(saved: Saved, typed: Cells, cells: Cells, rows: Rows) -> Cells:
    """The cells of `rules.KEPT`. ``cells`` and ``rows`` fill the new workbook as the old was."""
    kept = {name: value for name in rules.KEPT if (value := saved.value(name)) is not None}
    if (version := saved.value("product_version")) == __version__:
        return kept
    names = [name for name in KEEPABLE if name not in typed]
    skeleton, looked_up = appraisal.skeleton(), [f"{name}_lookup" for name in names]
    new = skeleton.read(skeleton.fill(cells | kept, rows), looked_up)
    old = saved.results(looked_up)
    for name, cell in zip(names, looked_up, strict=True):
        was, now = old[cell], new[cell]
        if not (isinstance(was, int | float) and isinstance(now, float)):
            continue
        if not math.isclose(was, now, rel_tol=1e-10, abs_tol=1e-12):
            kept[f"kept_{name}"] = was
    return {"kept_from": f"release {version}", **kept} if kept else {}


def in_words(kept: Mapping[str, object]) -> str:
    figures = ((name, kept.get(f"kept_{name}")) for name in KEEPABLE)
    each = [
        f"{name} {FIELDS[name].kind.show(x)}" for name, x in figures if isinstance(x, int | float)
    ]
    return (
        f"it keeps the defaults of {kept['kept_from']} that have been corrected "
        f"({', '.join(each)}), "
        "and --refresh takes the present ones"
    )

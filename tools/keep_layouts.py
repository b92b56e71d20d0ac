"""Keep the present workbook layouts, so that their files can still be read after a change.

python -m tools.keep_layouts

Run it before changing a released layout, and then raise that workbook's FORMAT_VERSION.
"""

from pathlib import Path

from pvvalue_xl.regenerate import layouts
from pvvalue_xl.workbook import appraisal, buy_vs_lease, investment
from pvvalue_xl.workbook.appraisal import layout

FOLDER = Path(layouts.__file__).parent / "formats"

if __name__ == "__main__":
    for kind, version, skeleton in (
        (layout.KIND, layout.FORMAT_VERSION, appraisal.skeleton()),
        (investment.KIND, investment.FORMAT_VERSION, investment.skeleton()),
        (buy_vs_lease.KIND, buy_vs_lease.FORMAT_VERSION, buy_vs_lease.skeleton()),
    ):
        path = FOLDER / layouts.file_name(kind, version)
        if not path.exists():
            path.write_bytes(layouts.of_skeleton(skeleton).packed())

"""A PDF from a typst template. Its content goes in as JSON, so a user's text is never markup."""

import json
import re
from pathlib import Path
from typing import Any

Content = dict[str, Any]

_TEMPLATES = Path(__file__).parent / "templates"
_SIZES_PT = (10, 9.5, 9, 8.5, 8, 7.5)
# typst's own fonts have the Latin, Greek and Cyrillic scripts, and common signs.
_OTHER_SCRIPT = re.compile("[^\x00-\u052f\u1e00-\u22ff]")


def typeset(template: str, content: Content, pages: int, fitted: Content | None = None) -> bytes:
    """In the largest type at which ``fitted``, or else the content, takes only so many pages."""
    import typst  # only a PDF needs it

    whole = _as_json(content)
    # Searching the computer's fonts is slow, and would make the pages differ between computers.
    compiler = typst.Compiler(
        str(_TEMPLATES / f"{template}.typ"),
        root=str(_TEMPLATES),
        ignore_system_fonts=not _OTHER_SCRIPT.search(whole),
    )

    def compiled(data: str, size_pt: float) -> bytes:
        pdf = compiler.compile(sys_inputs={"content": data, "size": str(size_pt)})
        assert isinstance(pdf, bytes)
        return pdf

    trial = _as_json(fitted or content)
    for size_pt in _SIZES_PT:
        if count_pages(pdf := compiled(trial, size_pt)) <= pages:
            break
    return pdf if trial == whole else compiled(whole, size_pt)


def count_pages(pdf: bytes) -> int:
    found = re.search(rb"/Type\s*/Pages\s*/Count (\d+)", pdf)
    assert found
    return int(found[1])


def _as_json(content: Content) -> str:
    # A lone surrogate, as from a mistyped command line, has no UTF-8.
    return json.dumps(content, ensure_ascii=False).encode(errors="replace").decode()

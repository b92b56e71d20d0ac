"""Write the reference pages that are made from the code's own declarations.

python -m tools.write_docs
"""

from collections.abc import Iterable
from pathlib import Path

from pvvalue_xl.appraisal.flags import Flag
from pvvalue_xl.functions import by_topic
from pvvalue_xl.functions.registry import WorksheetFunction
from pvvalue_xl.inputs.fields import GROUPS

DOCS = Path(__file__).parent.parent / "docs"
MARK = "<!-- The rest of this page is written by tools/write_docs.py. -->\n"


def fields() -> str:
    parts = [
        f"## {name}\n\n"
        + _table(
            ("Field", "Meaning", "Accepts", "Default"),
            ((f"`{f.name}`", f.help, f.kind.accepts(), f.default_text) for f in group),
        )
        for name, group in GROUPS.items()
        if not name.startswith("Array ")
    ]
    return "\n".join([*parts, "## Flags\n\n" + "".join(f"- {flag}\n" for flag in Flag)])


def functions() -> str:
    return "\n".join(
        f"## {topic}\n\n" + "\n".join(map(_function, members))
        for topic, members in by_topic().items()
    )


def _function(function: WorksheetFunction) -> str:
    arguments = ((f"`{each.name}`", each.help) for each in function.arguments)
    return (
        f"### {function.name}\n\n`={function.name}({function.signature})`\n\n{function.help}\n\n"
        + _table(("Argument", "Meaning"), arguments)
    )


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ("---",) * len(header), *rows))


def pages() -> dict[Path, str]:
    """Each page as it should be: its own introduction, then the generated part."""
    generated = {DOCS / "fields.md": fields(), DOCS / "functions.md": functions()}
    return {
        path: f"{path.read_text(encoding='utf-8').partition(MARK)[0]}{MARK}\n{text}"
        for path, text in generated.items()
    }


if __name__ == "__main__":
    for page, content in pages().items():
        page.write_text(content, encoding="utf-8", newline="\n")

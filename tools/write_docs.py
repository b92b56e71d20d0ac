"""Write the reference pages that are made from the code's own declarations and results.

python -m tools.write_docs
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from pvvalue_xl.flags import Flag
from pvvalue_xl.functions import by_topic
from pvvalue_xl.functions.registry import WorksheetFunction
from pvvalue_xl.inputs import bill_fields, investment_fields, lcoe_fields
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import GROUPS
from tools import cities, validation
from tools.flags import declared, level

DOCS = Path(__file__).parent.parent / "docs"
MARK = "<!-- The rest of this page is written by tools/write_docs.py. -->\n"
_FLAGS = """\
A flag never changes a value. Check a **warning** before you rely on the value; a **note** needs no
action. `flags` gives the sentences with the warnings first, `flag_codes` gives a code for each in
the same order, and `warnings` gives the codes that are warnings. In one cell they are joined by
` | `. A code never changes, so test for it and not for the words. Each flag's first sentence
is given here. A result has the rest, with any fix.
"""
_CITIES = f"""\
## Ten cities

Each value is in dollars a watt, for an owned {cities.SIZE_W:,} W system that faces south,
valued on {cities.EFFECTIVE_DATE} with every default. The first pair is the income value. The
ceiling is the most that a lender may count, and the manual's method prices every kWh at the state's
average. No sales were available to test these against. San Diego's older system is worth more than
its new one because it keeps net metering.
"""
_PUBLISHED = """\
## Published figures

Inputs that are not named are the source's reference case. Each is within its tolerance, which
covers the print's rounding and the measured effect of [our conventions](method.md).
"""


def fields_page() -> str:
    groups: dict[str, Iterable[Field]] = {
        **{f"Appraisal: {n}": group for n, group in GROUPS.items() if not n.startswith("Array ")},
        **{f"Investment: {name}": group for name, group in investment_fields.GROUPS.items()},
        "Investment: Place and date": investment_fields.PLACE,
        "Levelized cost": lcoe_fields.STUDY_FIELDS.values(),
        "Bills: Output (and the appraisal's arrays, zip, effective_date, annual_kwh and derate)": (
            bill_fields.OUTPUT[-1:]
        ),
        "Bills: When no tariff is given": bill_fields.LOCAL,
        "Bills: When the tariff is a record": bill_fields.RECORD,
        **{f"Bills: {name}": group for name, group in bill_fields.GROUPS.items()},
        "Bills: A tariff's columns": bill_fields.TARIFF_FIELDS.values(),
    }
    parts, listed = [], set()
    for name, group in groups.items():
        rows = [(f"`{f.name}`", f.help, f.kind.accepts(), f.default_text) for f in group]
        again = ", ".join(row[0] for row in rows if row in listed)
        own = [row for row in rows if row not in listed]
        table = _table(("Field", "Meaning", "Accepts", "Default"), own) if own else ""
        parts.append(
            f"## {name}\n\n" + "\n".join(filter(None, (table, again and f"As above: {again}.\n")))
        )
        listed |= set(rows)
    flags = ((f"`{flag.code}`", level(flag), _gist(flag)) for flag in declared())
    return "\n".join(
        [*parts, f"## Flags\n\n{_FLAGS}\n" + _table(("Code", "Level", "Meaning"), flags)]
    )


def _gist(flag: Flag) -> str:
    return re.split(r"(?<=\.) (?=[A-Z])", flag.in_general)[0]


def published() -> str:
    def cells(figure: validation.Figure) -> tuple[str, ...]:
        shown = {} if figure.source == "reichelstein" else figure.inputs
        inputs = ", ".join(
            str(value) if name == "sector" else f"{name} {value}" for name, value in shown.items()
        )
        what = figure.what + (f" ({inputs})" if inputs else "")
        return what, f"{figure.published:g}", f"{figure.ours:.4g}"

    reproduced = validation.figures("published.json")
    parts = [
        f"### {title}\n\n"
        + _table(
            ("Figure", "Published", "Ours", "Tolerance"),
            (
                (
                    *cells(f),
                    f"{f.tolerance:.5f}".rstrip("0").rstrip(".")
                    + ("" if f.agrees else ", **missed**"),
                )
                for f in reproduced
                if f.source == source
            ),
        )
        for source, title in validation.SOURCES.items()
    ]
    others = ((*cells(f), f.why) for f in validation.figures("unreproduced.json"))
    missed = "### Figures that do not reproduce\n\n" + _table(
        ("Figure", "Published", "Ours", "Why"), others
    )
    return "\n".join([*parts, missed])


def functions() -> str:
    return "\n".join(_topic(topic, members) for topic, members in by_topic().items())


def _topic(topic: str, members: Sequence[WorksheetFunction]) -> str:
    """An argument is explained once, unless it means something else to another function."""
    users: dict[tuple[str, str], list[str]] = {}
    for function in members:
        for each in function.arguments:
            users.setdefault((each.name, each.help), []).append(function.name)
    meanings = Counter(name for name, _ in users)
    arguments = (
        (f"`{name}`" + (f" of {', '.join(names)}" if meanings[name] > 1 else ""), meaning)
        for (name, meaning), names in users.items()
    )
    listed = ((f"`={each.name}({each.signature})`", each.help) for each in members)
    tables = _table(("Function", "Gives"), listed), _table(("Argument", "Meaning"), arguments)
    return f"## {topic}\n\n" + "\n".join(tables)


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ("---",) * len(header), *rows))


def pages() -> dict[Path, str]:
    """Each page as it should be: its own introduction, then the generated part."""
    generated = {
        DOCS / "fields.md": fields_page(),
        DOCS / "functions.md": functions(),
        DOCS / "validation.md": "\n".join(
            [_CITIES, _table(cities.HEADER, cities.rows()), _PUBLISHED, published()]
        ),
    }
    return {
        path: f"{path.read_text(encoding='utf-8').partition(MARK)[0]}{MARK}\n{text}"
        for path, text in generated.items()
    }


if __name__ == "__main__":
    for page, content in pages().items():
        page.write_text(content, encoding="utf-8", newline="\n")

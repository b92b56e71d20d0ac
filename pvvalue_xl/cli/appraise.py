"""``pvvalue appraise``."""

import json
import textwrap
from typing import Any

import click

import pvvalue_xl
from pvvalue_xl.appraisal.flags import Flag
from pvvalue_xl.appraisal.result import Appraisal
from pvvalue_xl.appraisal.sources import ENTERED
from pvvalue_xl.cli.options import field_options
from pvvalue_xl.core import lending
from pvvalue_xl.inputs.fields import FIELDS

WIDTH = 100


@click.command()
@field_options(FIELDS.values())
@click.option("--json", "as_json", is_flag=True, help="Print one flat JSON object.")
def appraise(as_json: bool, **typed: Any) -> None:
    """Value one system, and show where every input came from.

    \b
    pvvalue appraise --zip 34236 --size-w 5060
    """
    result = pvvalue_xl.appraise(**{name: text for name, text in typed.items() if text is not None})
    click.echo(json.dumps(result.to_dict(), indent=2) if as_json else as_text(result))


def as_text(result: Appraisal) -> str:
    record = result.to_dict()
    if_owned = ", if owned" if Flag.VALUE_IF_OWNED in result.flags else ""
    lines = [f"Value by the income approach{if_owned}, as of {record['effective_date']}"]
    for label in ("low", "average", "high"):
        lines.append(f"  {label.title():<10}{_dollars(record[f'value_{label}']):>14}")
    lines += ["", f"{'Lendable':<12}{_dollars(record['lendable_value']):>14}"]
    lines += [_wrap("  ", record["lendable_reason"])]
    lines += [f"  ({lending.SOURCE}; {lending.AS_OF})", "", "Inputs used"]
    for used in result.inputs().values():
        source = (
            used.source if used.source in (ENTERED, "today") else f"{used.source}; {used.as_of}"
        )
        lines.append(_wrap(f"  {used.name:<21} {used.text:<21} ", source, indent=46))
    lines += ["", "Flags" if result.flags else "No flags"]
    lines += [_wrap("  - ", flag) for flag in result.flags]
    lines += ["", f"pvvalue-xl {record['version']}; data: {record['data_version']}"]
    return "\n".join(lines)


def _dollars(amount: float) -> str:
    return f"${amount:,.2f}"


def _wrap(lead: str, text: str, indent: int | None = None) -> str:
    hanging = " " * (indent or len(lead))
    if len(lead) > WIDTH - 20:
        return f"{lead.rstrip()}\n{_wrap(hanging, text)}"
    return textwrap.fill(
        text, WIDTH, initial_indent=lead, subsequent_indent=hanging, break_on_hyphens=False
    )

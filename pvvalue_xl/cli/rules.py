"""``pvvalue rules``."""

import os

import click

from pvvalue_xl.cli.text import wrap
from pvvalue_xl.errors import InputError
from pvvalue_xl.files import make_folder, write_whole
from pvvalue_xl.reference import home
from pvvalue_xl.reference.export_rule import NO_RULE, STATES, ExportRule
from pvvalue_xl.reference.export_words import citation_of, covered_by, in_words


@click.command()
@click.argument("state")
@click.option("--copy", is_flag=True, help="Copy the state's rules to a file that you can edit.")
def rules(state: str, copy: bool) -> None:
    """Show what exported power earns in a state, with sources.

    The table was compiled by a model, and its quality is uneven. Check a rule with the utility
    before you rely on it. To correct one, use --copy and edit the file.
    """
    from pvvalue_xl.reference import export_rules

    code = state.strip().upper()
    if code not in STATES:
        raise InputError(f"state is {state!r}. Enter a two-letter code, such as FL.")
    path = home.folder() / export_rules.FILE_NAME
    if copy:
        if os.path.lexists(path):
            raise InputError(
                f"{path} already exists, and may hold your work. Add rows to it, or rename it and "
                "copy again."
            )
        make_folder(path.parent)
        write_whole(path, export_rules.copy_for_editing(code))
        click.echo(f"The rules for {code} are in {path}")
        click.echo("Edit or add rows and save it as CSV. A row that you change becomes your own.")
        click.echo(f"To check the file, run: pvvalue rules {code}")
        return
    listed = [rule for rule in export_rules.current().rules if rule.state == code]
    for rule in sorted(listed, key=lambda rule: (rule.eia_id > 0, rule.eia_id, rule.span_days)):
        click.echo("\n".join(_lines(rule)) + "\n")
    if not listed:
        click.echo(f"{code}: {in_words(NO_RULE)}\n")
    if any(rule.is_own for rule in listed):
        click.echo(f"On the dates that they cover, your own rules replace ours. They are in {path}")
    click.echo(
        "A utility's own rule overrides the state's. A date is often that of the application to "
        "connect."
    )
    click.echo("The table was compiled by a model, and its quality is uneven.")


def _lines(rule: ExportRule) -> list[str]:
    number = f" (EIA {rule.eia_id})" if rule.eia_id and rule.utility else ""
    parts = {
        "Dates": _dates(rule),
        "Rule": in_words(rule),
        "Note": rule.note,
        "Basis": citation_of(rule),
        "Grade": "" if rule.is_own else rule.source_grade,
    }
    return [
        f"{rule.state}, {covered_by(rule)}{number}{': your own rule' if rule.is_own else ''}",
        *(wrap(f"  {label:<8}", text) for label, text in parts.items() if text),
        # An address is never wrapped, so that it can be copied or clicked.
        *(f"  {'Source':<8}{source}" for source in rule.source.split(" ; ") if source),
    ]


def _dates(rule: ExportRule) -> str:
    first, last = rule.interconnected_from, rule.interconnected_to
    span = f"{f' from {first}' if first else ''}{f' through {last}' if last else ''}"
    dates = f"Systems connected{span or ' on any date'}."
    if rule.assume_until:
        dates += f" One installed by {rule.assume_until} is assumed to have applied in time."
    return dates

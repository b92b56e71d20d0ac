"""``pvvalue regenerate``."""

import sys
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import click

from pvvalue_xl.cli.options import PATH, say
from pvvalue_xl.cli.text import dollars
from pvvalue_xl.errors import InputError

if TYPE_CHECKING:
    from pvvalue_xl.regenerate import Outcome


@click.command()
@click.argument("sources", type=PATH, nargs=-1, required=True)
@click.option("-o", "--output", type=PATH, required=True, help="The folder to write them in.")
@click.option("--refresh", is_flag=True, help="Update each to today's date, rates and prices.")
def regenerate(sources: tuple[Path, ...], output: Path, refresh: bool) -> None:
    """Copy filled workbooks, or folders of them, onto the current template.

    Each keeps its effective date and its looked-up figures, unless you add --refresh.
    """
    from pvvalue_xl.batch.stopping import why_stopped
    from pvvalue_xl.regenerate import plan, run

    jobs = plan(sources, output, refresh)
    written = problems = 0
    try:
        with closing(run(jobs)) as outcomes:
            for number, outcome in enumerate(outcomes, 1):
                written += outcome.written
                problems += bool(outcome.problem)
                _show(f"[{number}/{len(jobs)}] {outcome.job.source}", outcome)
    except (KeyboardInterrupt, InputError, OSError) as error:
        if not (why := why_stopped(error)):
            raise
        say(f"Error: {why}")
        problems += 1
    say(f"Wrote {written:,} of {len(jobs):,} workbooks in {output}.")
    sys.exit(min(problems, 1) if written else 2)


def _show(count: str, outcome: "Outcome") -> None:
    if outcome.written:
        click.echo("\n  ".join([f"{count} -> {outcome.job.target}", *_report(outcome)]))
    if outcome.problem:
        say(f"{count}: {outcome.problem}")


def _report(outcome: "Outcome") -> list[str]:
    def shown(value: object) -> str:
        return dollars(value) if isinstance(value, int | float) else "none"

    old, new = shown(outcome.old_value), shown(outcome.new_value)
    lines = [f"Old value {old}, new value {new}"] if outcome.new_value is not None else []
    usual = "nothing" if old == new else "the formulas or rules of the template"
    lines.append(f"Changed: {'; '.join(outcome.changes) or usual}")
    return lines + [f"Not carried over: {what}" for what in outcome.left_behind]

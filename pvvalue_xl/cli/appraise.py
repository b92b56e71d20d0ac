"""``pvvalue appraise``."""

import json
from pathlib import Path

import click

from pvvalue_xl.appraisal import value_with_files
from pvvalue_xl.appraisal_result import Appraisal
from pvvalue_xl.cli import options, summary
from pvvalue_xl.cli.options import JSON, LIVE, PATH, entered, field_options, file_options
from pvvalue_xl.files import check_writable
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.spelling.hints import Hints


@click.command()
@JSON
@click.option("--workbook", type=PATH, help="Also write this property's .xlsx workbook.")
@click.option("--pdf", type=PATH, help="Also write the three-page report.")
@click.option(
    "--production", type=PATH, metavar="FILE", help="The inverter's export, for measured output."
)
@click.option(
    "--meter",
    type=PATH,
    metavar="FILE",
    help="The utility's download, for the measured export share and the home's use.",
)
@file_options("Yield=Produced kWh")
@LIVE
@field_options(FIELDS.values())
def appraise(
    as_json: bool,
    workbook: Path | None,
    pdf: Path | None,
    production: Path | None,
    meter: Path | None,
    hints: Hints,
    live: bool,
    **typed: str | None,
) -> None:
    """Value one system, and show where every input came from.

    \b
    pvvalue appraise --zip 34236 --size-w 5060
    """
    for path, suffix in ((workbook, ".xlsx"), (pdf, ".pdf")):
        if path:
            check_writable(path, suffix)
    valued = value_with_files(
        entered(typed), production, meter, options.live_estimator(live), hints
    )
    valued.findings.settle(single=True)
    made = {}
    if workbook:
        from pvvalue_xl.workbook import appraisal

        made[workbook] = appraisal.for_property(valued)
    if pdf:
        from pvvalue_xl.report import appraisal as report
        from pvvalue_xl.report.case import Case

        made[pdf] = report.pdf(Case(valued))
    options.write_all(made)
    result = Appraisal(valued)
    click.echo(json.dumps(summary.record(result), indent=2) if as_json else summary.text(result))

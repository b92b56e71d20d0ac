"""``pvvalue market``."""

import json
from pathlib import Path
from typing import TYPE_CHECKING

import click

from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.appraisal_result import Appraisal
from pvvalue_xl.cli import text
from pvvalue_xl.cli.options import JSON, PATH, entered, field_options, file_options, write_all
from pvvalue_xl.errors import InputError
from pvvalue_xl.files import check_writable
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.spelling.hints import Hints

if TYPE_CHECKING:
    from pvvalue_xl.market_evidence.analysis import Analysis
    from pvvalue_xl.market_evidence.indication import Indication


@click.command()
@click.argument("sales", type=PATH)
@JSON
@click.option("--workbook", type=PATH, help="Also write the appraisal workbook, with the study.")
@click.option("--pdf", type=PATH, help="Also write an exhibit for a report.")
@click.option("--listings", type=PATH, help="Also write an .xlsx of what was made of every row.")
@file_options("Approx SF=LivingArea")
@field_options(FIELDS.values(), hidden=True)
def market(
    sales: Path,
    as_json: bool,
    workbook: Path | None,
    pdf: Path | None,
    listings: Path | None,
    hints: Hints,
    **typed: str | None,
) -> None:
    """Find what buyers paid for solar, in a CSV or xlsx export of closed sales from your MLS.

    To value a subject too, add any of the flags of 'pvvalue appraise'. With --home-value, only
    homes of about that price are compared.

    \b
    pvvalue market sales.csv --zip 85032 --size-w 7600 --pdf exhibit.pdf
    """
    for path, suffix in ((workbook, ".xlsx"), (pdf, ".pdf"), (listings, ".xlsx")):
        if path:
            check_writable(path, suffix)
    if workbook and listings and workbook.resolve() == listings.resolve():
        raise InputError(f"--workbook and --listings are both {workbook}. Give each its own name.")

    from pvvalue_xl.cli import market_text
    from pvvalue_xl.market_evidence.study import MarketStudy, examine

    found, subject, indicated = examine(sales, hints, entered(typed))
    study = MarketStudy(found, subject, indicated)
    if workbook or pdf or listings:
        _write_files(found, subject, indicated, workbook, pdf, listings)
    if as_json:
        click.echo(json.dumps(study.to_dict(), indent=2))
        return
    inputs = text.input_lines(Appraisal(subject).inputs()) if subject else []
    click.echo("\n".join([*market_text.lines(found, study), *inputs]))


def _write_files(
    found: "Analysis",
    subject: Valuation | None,
    indicated: "Indication | None",
    workbook: Path | None,
    pdf: Path | None,
    listings: Path | None,
) -> None:
    made = {}
    if pdf:
        from pvvalue_xl.report import exhibit
        from pvvalue_xl.report.case import Case, Export

        export = Export.of(found, indicated) if indicated else None
        made[pdf] = exhibit.pdf(found, Case(subject, export=export) if subject else None)
    if workbook:
        from pvvalue_xl.workbook.market import filling

        made[workbook] = filling.workbook(found, subject)
    if listings:
        from pvvalue_xl.market_evidence.study import MarketStudy
        from pvvalue_xl.workbook.market import listings as listings_sheet

        made[listings] = listings_sheet.workbook(MarketStudy(found, None, None).listings())
    write_all(made)

"""The workbooks that are tables, made anew: a portfolio, its results, and the examples."""

import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from pvvalue_xl.appraisal.labels import Texts
from pvvalue_xl.appraisal.valuation import RESULTS, MoreFigures
from pvvalue_xl.batch import xlsx_output
from pvvalue_xl.batch.choices import WANTED, Choices
from pvvalue_xl.batch.columns import ADDED, LIVE_SOURCE, added_span
from pvvalue_xl.batch.portfolio import Request, value_portfolio
from pvvalue_xl.batch.results import Amounts, Results, Totals
from pvvalue_xl.batch.tape import totals_rows
from pvvalue_xl.batch.tape.tape_flags import TapeFlags
from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import DECLARED, FORMS, SEPARATOR, Level, Raised, recognized
from pvvalue_xl.functions import all_functions
from pvvalue_xl.regenerate.saved import Renewed, Saved
from pvvalue_xl.tables import limits, open_table
from pvvalue_xl.tables.source import Row
from pvvalue_xl.workbook import examples, portfolio


def renew_portfolio(saved: Saved, refresh: bool) -> Renewed:
    header, rows = _table(saved, portfolio.TABLE)
    saved.note_additions([portfolio.TABLE, portfolio.GUIDE])
    saved.left_behind.append(f"anything that was typed above the headings, or on {portfolio.GUIDE}")
    said = f"{len(rows):,} rows are carried over; 'pvvalue batch' values them"
    return Renewed(portfolio.template(header, rows), changes=[said])


def renew_results(saved: Saved, refresh: bool) -> Renewed:
    saved.note_additions([xlsx_output.TABLE, xlsx_output.SUMMARY])
    saved.left_behind.append(f"anything that was typed on {xlsx_output.SUMMARY}")
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "results.xlsx")
        totals = _value_again(saved, output) if refresh else _copy_results(saved, output)
        content = output.read_bytes()
    said = "its rows are valued again as of today, or of their own dates; typed ages are kept"
    failed = f"{totals.failed:,} rows failed. The Summary sheet says why."
    return Renewed(
        content,
        saved.value("total_value_average"),
        totals.dollars["value_average"],
        [said if refresh else "its figures are kept as they were"],
        failed if refresh and totals.failed else "",
    )


def _value_again(saved: Saved, output: Path) -> Totals:
    if LIVE_SOURCE in next(saved.workbook.rows(xlsx_output.TABLE), [[]])[0]:
        raise InputError(
            "Its output came from PVWatts. Value it again with 'pvvalue batch --live'."
        )
    choices = Choices.from_text(saved.value("choices"))
    undated = {name: value for name, value in choices.for_all.items() if name != "effective_date"}
    choices = replace(choices, for_all=undated)
    return value_portfolio(Request(saved.workbook.path, output, choices, xlsx_output.TABLE))


def renew_examples(saved: Saved, refresh: bool) -> Renewed:
    names = (examples.input_name(f, name) for f in all_functions().values() for name in f.example)
    changed = {name: saved.block(name) for name in names if saved.workbook.names.get(name)}
    saved.note_additions(examples.titles())
    saved.left_behind.append("anything typed outside the yellow cells")
    return Renewed(examples.template(changed), changes=["the examples are calculated again"])


def _table(saved: Saved, title: str, choices: Choices | None = None) -> tuple[list[str], list[Row]]:
    with open_table(saved.workbook.path, (choices or Choices()).score, WANTED, title) as table:
        rows = table.all_rows(limits.SHEET_ROWS)
    if any(formulas for _, formulas in saved.workbook.rows(title)):
        saved.left_behind.append(f"the formulas on {title} (their results are kept)")
    return table.header, rows


def _raised(words: str, codes: str, warnings: str) -> Raised:
    """By the stored codes, since a flag's words may have changed. The first release had none."""
    each, named = (cell.split(SEPARATOR) if cell else [] for cell in (words, codes))
    if len(each) == len(named) and DECLARED.keys() >= {*named}:
        warned = warnings.split(SEPARATOR)
        flags = [DECLARED[c].at(Level.WARNING if c in warned else Level.NOTE) for c in named]
    else:
        flags = [recognized(said) or TapeFlags.typed_flag for said in each]
    return Raised(flags, as_given=True)


def _as_stored(name: str, cells: Sequence[object]) -> Texts | Amounts:
    if name in MoreFigures._fields and all(c is None or isinstance(c, int | float) for c in cells):
        return Amounts(np.array(cells, float), places=6)
    return Texts.one_each(["" if cell is None else str(cell) for cell in cells])


def _copy_results(saved: Saved, output: Path) -> Totals:
    choices = Choices.from_text(saved.value("choices"))
    header, rows = _table(saved, xlsx_output.TABLE, choices)
    ours, columns = added_span(header), list(zip(*rows, strict=True))
    own = [at for at in range(len(header)) if at not in ours]
    added = {header[at]: columns[at] for at in ours if columns}
    try:
        figures = np.array([added[name] for name in RESULTS], float)
        said = [[str(text or "") for text in added.get(name, [""] * len(rows))] for name in FORMS]
        failed = np.flatnonzero(~np.isfinite(figures).all(axis=0)).tolist()
    except (KeyError, TypeError, ValueError):
        raise InputError(
            f"The columns {ADDED[0]} to {ADDED[-1]} have been changed. Value the table again with "
            "'pvvalue batch'."
        ) from None
    places = {each: at for at, each in enumerate(dict.fromkeys(zip(*said, strict=True)))}
    results = Results(
        [columns[at] for at in own],
        figures,
        [_raised(*each) for each in places],
        np.array([places[each] for each in zip(*said, strict=True)]),
        {row: str(added["message"][row] or "No value.") for row in failed},
        [_as_stored(header[at], columns[at]) for at in ours[len(ADDED) :]],
        Texts.one_each(said[0]),
    )
    results = results.with_totals_rows(
        [r for r in failed if added["status"][r] == totals_rows.STATUS]
    )
    (totals := Totals()).add(results)
    notes = [(str(row[0] or ""), str(row[-1] or "")) for row in saved.block("sources")]
    xlsx_output.write(
        output,
        [header[at] for at in (*own, *ours)],
        [results],
        len(rows),
        lambda: (totals, notes, choices),
    )
    return totals

"""The workbooks that are tables, made anew: a portfolio, its results, and the examples."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from pvvalue_xl.appraisal.valuation import RESULTS
from pvvalue_xl.batch import xlsx_output
from pvvalue_xl.batch.mapping import ADDED, WANTED, WORKBOOK, Choices, own_columns
from pvvalue_xl.batch.portfolio import Request, value_portfolio
from pvvalue_xl.batch.results import Results, Totals
from pvvalue_xl.errors import InputError
from pvvalue_xl.functions import all_functions
from pvvalue_xl.regenerate.saved import Renewed, Saved
from pvvalue_xl.tables import limits, open_table
from pvvalue_xl.workbook import examples, portfolio


def renew_portfolio(saved: Saved, refresh: bool) -> Renewed:
    header, rows = _table(saved, portfolio.TABLE)
    saved.note_additions([portfolio.TABLE, portfolio.GUIDE])
    said = f"{len(rows):,} rows are carried over; 'pvvalue batch' values them"
    return Renewed(portfolio.template(header, rows), changes=[said])


def renew_results(saved: Saved, refresh: bool) -> Renewed:
    saved.note_additions([xlsx_output.TABLE, xlsx_output.SUMMARY])
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "results.xlsx")
        if refresh:
            choices = Choices.from_text(saved.value("choices"))
            request = Request(saved.workbook.path, output, choices, xlsx_output.TABLE)
            totals, said = value_portfolio(request), "its rows are valued again, as they stand"
        else:
            totals, said = _copy_results(saved, output), "its figures are kept as they were"
        new_value = totals.dollars["value_average"]
        return Renewed(output.read_bytes(), saved.value("total_value_average"), new_value, [said])


def renew_examples(saved: Saved, refresh: bool) -> Renewed:
    names = (examples.input_name(f, name) for f in all_functions().values() for name in f.example)
    changed = {name: saved.block(name) for name in names if saved.workbook.names.get(name)}
    saved.note_additions(examples.titles())
    saved.left_behind.append("anything typed outside the yellow cells")
    return Renewed(examples.template(changed), changes=["the examples are calculated again"])


def _table(saved: Saved, title: str, choices: Choices | None = None) -> tuple[list[str], list[Any]]:
    with open_table(saved.workbook.path, (choices or Choices()).score, WANTED, title) as table:
        rows = table.all_rows(limits.SHEET_ROWS)
    if any(formulas for _, formulas in saved.workbook.rows(title)):
        saved.left_behind.append(f"the formulas on {title} (their results are kept)")
    return table.header, rows


def _copy_results(saved: Saved, output: Path) -> Totals:
    choices = Choices.from_text(saved.value("choices"))
    header, rows = _table(saved, xlsx_output.TABLE, choices)
    own = own_columns(header)
    columns = list(zip(*rows, strict=True))
    added = dict(zip(header[own:], columns[own:], strict=False))
    try:
        figures = np.array([added[name] for name in RESULTS], float)
        flags, flag_set = np.unique(
            [str(text or "") for text in added["flags"]], return_inverse=True
        )
        failed = np.flatnonzero(~np.isfinite(figures).all(axis=0)).tolist()
    except (KeyError, TypeError, ValueError):
        raise InputError(
            f"The columns {ADDED[0]} to {ADDED[-1]} have been changed. Value the table again with "
            "'pvvalue batch'."
        ) from None
    results = Results(
        columns[:own],
        figures,
        [text.split(" | ") if text else [] for text in flags.tolist()],
        flag_set,
        {row: str(added["message"][row] or "No value.") for row in failed},
        [str(name or "") for name in added[WORKBOOK]] if WORKBOOK in added else None,
    )
    (totals := Totals()).add(results)
    notes = [(str(label), str(words)) for label, words in saved.block("sources")]
    xlsx_output.write(output, header, [results], lambda: (totals, notes, choices))
    return totals

"""Valuing a table of systems, a block at a time, so that memory does not grow with its length."""

import gc
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

import numpy as np

from pvvalue_xl import clock, files
from pvvalue_xl.appraisal import valuation
from pvvalue_xl.appraisal.labels import Texts
from pvvalue_xl.appraisal.sources import table_sources
from pvvalue_xl.appraisal.topics.output import Estimator
from pvvalue_xl.batch import csv_output
from pvvalue_xl.batch.choices import WANTED, Choices
from pvvalue_xl.batch.columns import ADDED, LAST, LIVE_SOURCE, WORKBOOK
from pvvalue_xl.batch.mapping import ColumnMap
from pvvalue_xl.batch.parallel import Workers
from pvvalue_xl.batch.results import Results, Totals
from pvvalue_xl.batch.tape import valued_checks
from pvvalue_xl.batch.tape.dates import SettledLate
from pvvalue_xl.batch.tape.reading import Reading
from pvvalue_xl.batch.tape.row_checks import RowChecks
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.reference import current
from pvvalue_xl.tables import Table, limits, open_table
from pvvalue_xl.tables.source import Block


@dataclass(frozen=True)
class Request:
    source: Path
    output: Path
    choices: Choices = field(default_factory=Choices)
    sheet: str | None = None
    workbooks: Path | None = None
    estimator: Estimator | None = None
    decimal_commas: bool | None = None
    say: Callable[[str], None] = lambda line: None
    progress: Callable[[int, int], None] = lambda done, expected: None
    wrote_workbook: Callable[[int], None] = lambda row: None


def value_portfolio(request: Request) -> Totals:
    with files.protecting([request.source]):
        files.check_writable(request.output, ".csv", ".xlsx")
        # Checked before any of the rows' workbooks is written.
        for earlier in request.workbooks.glob("[0-9]" * 4 + "*.xlsx") if request.workbooks else ():
            files.refuse_if_input(earlier)
    for path in (request.source, request.output) if request.workbooks else ():
        if re.fullmatch(r"\d{4,}(-.*)?\.xlsx", path.name.lower()) and files.is_same_file(
            path.parent, request.workbooks or path
        ):
            raise InputError(f"{path} could be taken for a row's workbook. Name another folder.")
    Columns(FIELDS, request.choices.for_all).findings.settle(single=True)
    # Rows' workbooks and live calls must not be made twice, and looking ahead is far quicker.
    try:
        return _value_table(request, look_ahead=bool(request.workbooks or request.estimator))
    except SettledLate:
        request.say("A later row changes how the dates are read, so the table is read again.")
        return _value_table(request, look_ahead=True)


def _value_table(request: Request, *, look_ahead: bool) -> Totals:
    choices = request.choices
    with (
        open_table(
            request.source, choices.score, WANTED, request.sheet, join=choices.join
        ) as table,
        files.whole_file(request.output) as unfinished,
        Workers() as workers,
        _rare_garbage_collection(),
    ):
        run = _Run(request, table, workers, look_ahead)
        header = [
            *run.columns.headings,
            *ADDED,
            *([LIVE_SOURCE] if request.estimator else []),
            *([WORKBOOK] if request.workbooks else []),
            *LAST,
        ]
        if request.output.suffix.lower() == ".csv":
            csv_output.write(unfinished, header, run.blocks())
        else:
            from pvvalue_xl.batch import xlsx_output

            most = limits.SHEET_ROWS + limits.ROWS_ABOVE_HEADER
            limits.check("For an .xlsx, the table", "rows", table.source.rows_at_most, most)
            # A workbook does not say how many rows it has, but each takes ten bytes or more.
            rows = table.source.rows_at_most or request.source.stat().st_size // 10
            xlsx_output.write(
                unfinished,
                header,
                run.blocks(),
                rows,
                lambda: (run.totals, run.notes(), request.choices),
            )
    return run.totals


class _Run:
    def __init__(self, request: Request, table: Table, workers: Workers, look_ahead: bool) -> None:
        self._request, self._table, self._workers = request, table, workers
        self._today, self._reference = clock.today(), current()
        if (first := next(table.blocks, None)) is None:
            raise InputError(f"{request.source} has headings but no rows. Fill in some.")
        self._blocks = chain([first], table.blocks)
        self.columns = mapped = ColumnMap(
            table, first.rows, request.choices, request.decimal_commas
        )
        whole = (mapped.own_columns(b.rows) for b in table.again().blocks) if look_ahead else None
        self._reading = Reading(mapped, mapped.own_columns(first.rows), request.choices, whole)
        self._checks = RowChecks(mapped, self._reading, self._reference.places)
        self.totals = Totals()

    def notes(self) -> list[tuple[str, str]]:
        request, columns = self._request, self.columns
        for_all = ", ".join(f"{name} {value}" for name, value in request.choices.for_all.items())
        notes = [
            ("Read from", f"{request.source.name}, {self._table.source.about}"),
            (
                "Columns read",
                "; ".join(
                    name if heading == name else f"{heading} as {name}"
                    for heading, name in self._reading.readings
                ),
            ),
            ("Only passed through", "; ".join(columns.passed)),
            ("For every row", for_all),
            *(("Decided", words) for words in (*columns.decisions, *self._reading.decisions)),
            *(("Warning", warning) for warning in columns.warnings),
            ("Effective date", f"{self._today}, where none is given"),
            *table_sources(self._reference, live=request.estimator is not None),
        ]
        return [(label, words) for label, words in notes if words]

    def blocks(self) -> Iterator[Results]:
        for label, words in self.notes():
            self._request.say(f"{label}: {words}")
        for block in self._blocks:
            yield self._value(block)
            self._tick(self.totals.rows)

    def _value(self, block: Block) -> Results:
        request = self._request
        own = self.columns.own_columns(block.rows)
        columns = self._reading.columns(own, self._today, is_sheet=bool(self._table.source.sheet))
        totals_rows = self._checks.apply(block, own, columns)
        failed = np.flatnonzero(columns.findings.failed).tolist()
        self.columns.refuse_other_headers(block.rows[row] for row in failed)
        valued = valuation.value_columns(columns, self._reference, request.estimator)
        valued_checks.apply(valued, self.columns, own, request.choices)
        optional: list[Texts] = []
        failures: dict[int, str] = {}
        if request.estimator:
            live = {row: f"{f.source}; {f.as_of}" for row, f in valued.used.output.live.items()}
            optional.append(Texts.one_each([live.get(row, "") for row in range(columns.rows)]))
        if request.workbooks:
            from pvvalue_xl.batch.workbooks import write_each

            files.make_folder(request.workbooks)
            names, failures = write_each(
                valued, request.workbooks, self.totals.rows + 1, self._workers, self._workbook_done
            )
            optional.append(Texts.one_each(names))
        columns.findings.refuse_rows(failures)
        results = Results.of(own, valued, optional).with_totals_rows(totals_rows)
        columns.findings.drop_flags()
        self.totals.add(results)
        return results

    def _workbook_done(self, row: int, is_written: bool) -> None:
        if is_written:
            self._request.wrote_workbook(row)
        self._tick(row)

    def _tick(self, done: int) -> None:
        self._request.progress(done, self._table.source.rows_at_most)


@contextmanager
def _rare_garbage_collection() -> Iterator[None]:
    """Rows hold no cycles, so looking for them every 700 objects is time wasted."""
    before = gc.get_threshold()
    gc.set_threshold(500_000)
    try:
        yield
    finally:
        gc.set_threshold(*before)

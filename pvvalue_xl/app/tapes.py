"""Valuing a dropped loan tape, as a job that can be watched and cancelled."""

import io
import threading
import zipfile
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pvvalue_xl.app import columns
from pvvalue_xl.app.uploads import Typed, Upload
from pvvalue_xl.app.wording import plainly
from pvvalue_xl.batch.choices import WANTED, Choices
from pvvalue_xl.batch.mapping import ColumnMap
from pvvalue_xl.batch.portfolio import Request, value_portfolio
from pvvalue_xl.batch.results import Totals
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.tables import open_table

FOR_EVERY_ROW = ("effective_date", "base_rate")
MOST_WORKBOOKS = 1000
_COMMAS = {"comma": True, "point": False}


class _Cancelled(Exception):
    pass


@dataclass
class Mapped:
    """How the tape would be read."""

    fields: dict[str, str]  # by heading
    remarks: list[str]
    rows: int


@dataclass
class Job:
    """One valuing of one tape, under one set of choices."""

    key: Hashable
    done: int = 0
    expected: int = 0
    is_running: bool = True
    is_cancelled: bool = False
    problem: str = ""
    totals: Totals | None = None
    said: list[str] = field(default_factory=list)
    files: dict[str, tuple[str, bytes]] = field(default_factory=dict)  # a name, and the content

    def tick(self, done: int, expected: int) -> None:
        self.done, self.expected = done, expected
        if self.is_cancelled:
            raise _Cancelled


def key_of(typed: Typed) -> Hashable:
    """Results are shown only while nothing that they rest on has changed."""
    return typed.get("tape"), columns.choices_of(typed, "tape")


def mapped(upload: Upload, typed: Typed) -> Mapped:
    def read() -> Mapped:
        choices = _choices(typed)
        with (
            upload.on_disk() as path,
            open_table(path, choices.score, WANTED, choices.sheet, join=choices.join) as table,
        ):
            if (first := next(table.blocks, None)) is None:
                raise InputError(f"{upload.name} has headings but no rows. Fill in some.")
            own = ColumnMap(table, first.rows, choices, None)
            fields = {own.headings[at]: FIELDS[name].label for name, (at, _) in own.read.items()}
            remarks = list(map(plainly, (*own.warnings, *own.decisions)))
            is_whole = next(table.blocks, None) is None
            return Mapped(fields, remarks, len(first.rows) if is_whole else 0)

    return upload.remember(key_of(typed), read)


def reader(read: Mapped | None) -> columns.Reader:
    unaided = Choices()

    def read_as(header: Sequence[str]) -> list[str]:
        if read:
            return [read.fields.get(heading, "") for heading in header]
        return [FIELDS[n].label if (n := unaided.field_of(each)) else "" for each in header]

    sizes = {"size_kw": "Size (kW)", "size_w (W)": "Size (W)"}
    others = {name: f.label for name, f in FIELDS.items() if name != "size_w"}
    options = dict(sorted((sizes | others).items(), key=lambda each: each[1].casefold()))
    return columns.Reader(options, unaided.score, read_as, unaided.join)


def start(upload: Upload, typed: Typed) -> Job:
    job = Job(key_of(typed))
    threading.Thread(target=_run, args=(job, upload, dict(typed))).start()
    return job


def _run(job: Job, upload: Upload, typed: Typed) -> None:
    try:
        job.totals = value(job, upload, typed)
    except _Cancelled:
        pass
    except (InputError, OSError) as error:
        job.problem = plainly(str(error))
    except Exception as error:
        job.problem = (
            f"pvvalue-xl has a fault ({type(error).__name__}), and stopped. Please report it."
        )
        raise
    finally:
        job.is_running = False


def value(job: Job, upload: Upload, typed: Typed) -> Totals:
    wants_workbooks, stem = typed.get("tape:workbooks") == "yes", Path(upload.name).stem
    if wants_workbooks and not 0 < mapped(upload, typed).rows <= MOST_WORKBOOKS:
        raise InputError(
            f"The tape has more than {MOST_WORKBOOKS:,} rows, which is the most that get a "
            "workbook "
            "each. Answer no to the workbooks, or split the tape."
        )
    choices = _choices(typed)
    with upload.on_disk() as path:
        (made := path.with_name(f"{path.name}.made")).mkdir()
        output, folder = made / "valued.xlsx", made / "workbooks"
        request = Request(
            path,
            output,
            choices,
            choices.sheet,
            folder if wants_workbooks else None,
            decimal_commas=_COMMAS.get(typed.get("tape:decimal", "")),
            say=lambda line: job.said.append(plainly(line)),
            progress=job.tick,
        )
        totals = value_portfolio(request)
        job.files["results"] = f"{stem} valued.xlsx", output.read_bytes()
        if wants_workbooks:
            job.files["workbooks"] = f"{stem} workbooks.zip", _zipped(folder)
    return totals


def _choices(typed: Typed) -> Choices:
    hints = columns.hints(typed, "tape")
    each = {name: typed.get(f"tape:{name}", "").strip() for name in FOR_EVERY_ROW}
    return Choices(hints.renamed, hints.dates, hints.sheets, {n: x for n, x in each.items() if x})


def _zipped(folder: Path) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for path in sorted(folder.iterdir()):
            archive.write(path, path.name)
    return content.getvalue()

"""Writing filled workbooks again on the current templates. A source is only ever read."""

import errno
import os
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from pvvalue_xl.batch import xlsx_output
from pvvalue_xl.batch.parallel import Workers
from pvvalue_xl.batch.stopping import is_disk_full
from pvvalue_xl.errors import InputError
from pvvalue_xl.files import make_folder, protecting, refuse_if_input, write_whole
from pvvalue_xl.regenerate import appraisal, forms, tables
from pvvalue_xl.regenerate.saved import Renewed, Saved
from pvvalue_xl.tables import limits, xlsx
from pvvalue_xl.version import __version__
from pvvalue_xl.workbook import buy_vs_lease, examples, investment, portfolio
from pvvalue_xl.workbook.appraisal import layout

# By kind: the newest format that can be read, and how.
KINDS: dict[str, tuple[int, Callable[[Saved, bool], Renewed]]] = {
    module.KIND: (module.FORMAT_VERSION, renew)
    for module, renew in (
        (layout, appraisal.renew),
        (portfolio, tables.renew_portfolio),
        (xlsx_output, tables.renew_results),
        (investment, partial(forms.renew, investment)),
        (buy_vs_lease, partial(forms.renew, buy_vs_lease)),
        (examples, tables.renew_examples),
    )
}
SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")


@dataclass(frozen=True)
class Job:
    source: Path
    target: Path
    refresh: bool


@dataclass
class Outcome:
    job: Job
    written: bool = False
    old_value: object = None
    new_value: object = None
    changes: list[str] = field(default_factory=list)
    left_behind: list[str] = field(default_factory=list)
    problem: str = ""


def plan(sources: Sequence[Path], folder: Path, refresh: bool) -> list[Job]:
    """A folder's own subfolders are kept, and no two files are given the same name."""
    found: dict[Path, tuple[Path, Path]] = {}
    for source in sources:
        for path in sorted(source.rglob("*")) if source.is_dir() else [source]:
            if path is source:
                found.setdefault(path.resolve(), (path, Path(path.name)))
            elif _is_workbook(path) and not _is_output(path, source, folder):
                found.setdefault(path.resolve(), (path, path.relative_to(source)))
    if not found:
        raise InputError(
            f"There are no workbooks in {', '.join(map(str, sources))}. Check the name."
        )
    jobs, taken = [], set()
    for path, relative in found.values():
        target, count = folder / relative.with_suffix(".xlsx"), 1
        while str(target).casefold() in taken:
            count += 1
            target = folder / relative.with_name(f"{relative.stem} ({count}).xlsx")
        taken.add(str(target).casefold())
        jobs.append(Job(path, target, refresh))
    # Checked before any is written.
    with protecting(job.source for job in jobs):
        for job in jobs:
            refuse_if_input(job.target)
    return jobs


def run(jobs: Sequence[Job]) -> Generator[Outcome, None, None]:
    with Workers() as workers:
        for outcome, content in workers.map(_one, jobs):
            yield _written(outcome, content) if content else outcome


def _written(outcome: Outcome, content: bytes) -> Outcome:
    try:
        make_folder(outcome.job.target.parent)
        write_whole(outcome.job.target, content)
    except InputError as error:
        if is_disk_full(error):
            raise
        return Outcome(outcome.job, problem=str(error))
    return replace(outcome, written=True)


def _is_workbook(path: Path) -> bool:
    """Excel keeps a lock file, ~$name, beside an open workbook."""
    return (
        path.suffix.lower() in SUFFIXES and not path.name.startswith(("~$", ".")) and path.is_file()
    )


def _is_output(path: Path, source: Path, folder: Path) -> bool:
    inside = folder.resolve() in path.resolve().parents
    return inside and source.resolve() in folder.resolve().parents


def _one(job: Job) -> tuple[Outcome, bytes]:
    """With the new workbook, or with no bytes if there is none."""
    try:
        with xlsx.opened(job.source, limits.IN_MEMORY_BYTES) as workbook:
            saved = Saved(workbook)
            new = _renew(saved, job.refresh)
    except Exception as error:  # one odd file must not stop a folder
        if is_disk_full(error):  # an error's cause is lost on the way to the first process
            raise OSError(errno.ENOSPC, str(error)) from error
        if os.environ.get("PVVALUE_DEBUG") and not isinstance(error, InputError | OSError):
            raise
        return Outcome(job, problem=_in_words(error)), b""
    found = new.old_value, new.new_value, new.changes, saved.left_behind, new.problem
    return Outcome(job, False, *found), new.content


def _in_words(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, OSError):
        fix = "Check its name; if it is open elsewhere, close it."
        return f"It could not be read: {error.strerror}. {fix}"
    fix = "Copy its inputs into a fresh workbook."
    return f"It could not be understood ({type(error).__name__}). {fix}"


def kind_of(saved: Saved) -> str:
    """It must be ours, and of a format that this release can read."""
    kind, version = saved.value("workbook_kind"), saved.value("format_version")
    if kind is None or not isinstance(version, int | float):
        raise InputError("It was not made by pvvalue-xl. To value a table, use 'pvvalue batch'.")
    if kind not in KINDS or version > KINDS[kind][0]:
        raise InputError(
            f"It is from a later pvvalue-xl ({kind}, format {version:g}). Upgrade pvvalue-xl to "
            "read it."
        )
    return str(kind)


def _renew(saved: Saved, refresh: bool) -> Renewed:
    renewed = KINDS[kind_of(saved)][1](saved, refresh)
    if (made_by := saved.value("product_version")) != __version__:
        renewed.changes.append(f"pvvalue-xl {made_by} to {__version__}")
    return renewed

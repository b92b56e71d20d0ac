"""What each part of a page shows. A part is a macro of the page's template, and its arguments."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from pvvalue_xl.app import appraising, columns, form, sales
from pvvalue_xl.app.appraising import Worked
from pvvalue_xl.app.uploads import Typed, Upload, Uploads
from pvvalue_xl.app.wording import plainly
from pvvalue_xl.appraisal.topics.lender import Lender
from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import Level
from pvvalue_xl.report import appraisal as report
from pvvalue_xl.report import words
from pvvalue_xl.report.typeset import Content

if TYPE_CHECKING:
    from pvvalue_xl.app.tapes import Job


_ELSEWHERE = "The utility that is entered is not listed for this ZIP code. Check it on the bill."


@dataclass
class View:
    parts: dict[str, Content]
    notes: dict[str, str] = field(default_factory=dict)  # by control
    problems: dict[str, str] = field(default_factory=dict)  # likewise
    again: bool = False  # work is going on, so the page should ask again


def appraisal(typed: Typed, uploads: Uploads) -> View:
    worked = appraising.work(typed, uploads)
    case, study = worked.case, worked.study
    summary = report.summary(case) if case else None
    verify = _verify(worked)
    parts: dict[str, Content] = {
        "headline": {"case": case, "summary": summary, "worked": worked, "verify": verify},
        "approaches": {"summary": summary},
        "utilities": {"names": appraising.utilities_of_the_state(typed)},
        "verify": verify,
        "indication": {"case": case},
        "finding": {"finding": study and study.finding},
        "listings": {
            "listed": study.listed(typed) if study else None,
            "solar": sales.SOLAR,
            "most": sales.MOST_LISTED,
        },
        "pairs_found": {"pairs": case and case.pairs},
    }
    for kind in (*appraising.METER_FILES, "sales"):
        file, step = _held(typed, uploads, kind), None
        if file and not file.stored:
            reader = sales.reader() if kind == "sales" else columns.of_meters()
            step = columns.step(file, kind, reader, columns.hints(typed, kind).sheet)
        parts[f"{kind}_file"] = _file(typed, kind, file, step, is_open=kind in worked.problems)
        parts[f"{kind}_file"]["read"] = _what_was_read(worked, kind)
    notes = form.notes(case.valued, typed) if case else {}
    if case and (above := Lender.conclusion_above_approaches.flag) in case.flags:
        notes["concluded_value"] = f"Warning: {above.words}"
    return View(parts, notes, worked.problems)


def _what_was_read(worked: Worked, kind: str) -> str:
    production, meter = worked.case.used.measured.files if worked.case else (None, None)
    if kind == "production" and production:
        return f"The output is {production.kwh:,.0f} kWh a year, {production.source.words}."
    return meter.summary if kind == "meter" and meter else ""


def tape(typed: Typed, uploads: Uploads, job: "Job | None") -> View:
    from pvvalue_xl.app import tapes

    file, read, problems = _held(typed, uploads, "tape"), None, {}
    try:
        read = tapes.mapped(own, typed) if (own := uploads.of(typed, "tape")) else None
    except InputError as error:
        problems["tape"] = plainly(str(error))
    sheet = columns.hints(typed, "tape").sheet
    step = columns.step(file, "tape", tapes.reader(read), sheet) if file else None
    job = job if job and (job.is_running or job.key == tapes.key_of(typed)) else None
    is_running = bool(job and job.is_running)
    totals = job.totals if job and not is_running else None
    warned = [
        (flag.code, plainly(flag.in_general), rows, totals.warned_rows[flag.code])
        for flag, rows in (totals.rows_by_flag(Level.WARNING) if totals else ())
        if totals
    ]
    errors = [(row, plainly(message)) for row, message in (totals.errors if totals else ())]
    parts: dict[str, Content] = {
        "tape_file": _file(typed, "tape", file, step, is_open=True),
        "remarks": {"read": read},
        "buttons": {"is_running": is_running, "is_ready": read is not None},
        "job": {"job": job},
        "results": {"job": job, "totals": totals, "warned": warned, "errors": errors},
    }
    return View(parts, problems=problems, again=is_running)


def _held(typed: Typed, uploads: Uploads, kind: str) -> Upload | None:
    with suppress(InputError):
        return uploads.of(typed, kind)
    return None


def _file(
    typed: Typed, kind: str, file: Upload | None, step: columns.Step | None, *, is_open: bool
) -> Content:
    name = file.name if file else "A file that is no longer held" if typed.get(kind) else ""
    return {"kind": kind, "name": name, "step": step, "is_open": is_open}


def _verify(worked: Worked) -> Content:
    if not (case := worked.case):
        return {"case": None}
    said = [(flag, plainly(flag.words)) for flag in case.flags]
    warnings = [(flag.code, text, flag.dollars) for flag, text in said if flag.is_warning]
    return {
        "case": case,
        "warnings": [("", _ELSEWHERE, None), *warnings]
        if appraising.is_elsewhere(case.valued)
        else warnings,
        "notes": [text for flag, text in said if not flag.is_warning],
        "nothing": words.NOTHING_TO_VERIFY,
        "choices": appraising.utilities(case.valued),
        "terms": words.TERMS.text(case),
        "conditions": case.used.conditions.of(0),
    }

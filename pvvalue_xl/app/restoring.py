"""A saved workbook's inputs, as they would be typed on the page."""

from collections.abc import Iterator
from typing import NamedTuple, cast

from pvvalue_xl import regenerate
from pvvalue_xl.app import appraising, sales
from pvvalue_xl.app.uploads import Upload, Uploads
from pvvalue_xl.appraisal.sources import inputs_used
from pvvalue_xl.core.dates import from_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import FIELDS, SALE_INPUTS, SALES
from pvvalue_xl.inputs.kinds import Date, Number, YesNo, Zip
from pvvalue_xl.regenerate.saved import Saved
from pvvalue_xl.spelling.cells import quote
from pvvalue_xl.spelling.numbers import dollars
from pvvalue_xl.spelling.units import FRACTION
from pvvalue_xl.tables import file_kinds, limits, xlsx
from pvvalue_xl.workbook import appraisal
from pvvalue_xl.workbook.appraisal import layout, rules, tables

_INPUTS = FIELDS | {f"{s}_{name}": field for s in SALES for name, field in SALE_INPUTS.items()}
# By a cell that holds something only if it was stored.
_NOT_RESTORED = {
    "mls_finding": "The MLS export is not in the workbook, which holds only its findings. Drop it "
    "again in step 3. Any corrections that you made in the app will apply.",
    "live_for": "The output from the PVWatts service is not restored, so the offline estimate is "
    "used.",
}
_MANUAL = (
    "The workbook is from before the local defaults, so Local defaults is set to no, which keeps "
    "its method. Clear that under Energy price to take the utility's own price and terms."
)


class Restored(NamedTuple):
    typed: dict[str, str]
    remarks: list[str]  # what could not be restored, and what differs


def restore(upload: Upload, uploads: Uploads) -> Restored:
    with upload.on_disk() as path:
        if not upload.content.startswith(b"PK") or file_kinds.kind_of(path) != "xlsx":
            raise InputError(
                f"{quote(upload.name)} is not an .xlsx workbook. Drop one that this tool made."
            )
        with xlsx.opened(path, limits.IN_MEMORY_BYTES) as workbook:
            return _restored(Saved(workbook), uploads)


def _restored(saved: Saved, uploads: Uploads) -> Restored:
    if (kind := regenerate.kind_of(saved)) != layout.KIND:
        page = " Drop it on the Loan tape page." if kind in ("portfolio", "results") else ""
        raise InputError(f"It is a workbook of the {kind} kind, and not an appraisal.{page}")
    laid_out = saved.layout(layout.FORMAT_VERSION, appraisal.skeleton())
    cells = saved.inputs(laid_out.inputs)
    saved.note_edits(laid_out, skipped=tables.TITLES)
    if isinstance(day := saved.value("effective_date_used"), int | float) and cells:
        cells.setdefault("effective_date", day)
    typed = {name: _as_typed(_INPUTS[name], value) for name, value in cells.items()}
    remarks = [words for name, words in _NOT_RESTORED.items() if saved.value(name)]
    typed |= sales.corrections_from(saved.value("mls_corrections"))
    for kind, stored in rules.measured_from(saved.value)._asdict().items():
        if stored:
            typed[kind] = uploads.add("The figures that the workbook kept", b"", stored)
    if "production" in typed:
        del typed["annual_kwh"]
    if saved.value("format_version") == 1 and typed:
        typed["local_defaults"] = "no"
        remarks.append(_MANUAL)
    remarks += [f"Not restored: {what}." for what in saved.left_behind]
    return Restored(typed, [*remarks, *_differences(saved, typed, uploads)])


def _as_typed(field: Field, value: object) -> str:
    """With every digit, so that the value is the same. A bad one stays bad, and is explained."""
    kind = field.kind
    if isinstance(kind, YesNo) and value in (0, 1):
        return "yes" if value else "no"
    if isinstance(value, bool) or not isinstance(value, int | float):
        text = str(value)
    elif isinstance(kind, Date) and kind.least <= value <= kind.most:
        text = from_serial(int(value)).isoformat()
    elif isinstance(kind, Number) and kind.unit.name == FRACTION.name:
        text = f"{value * 100:.13g}%"
    else:
        text = f"{value:.15g}"
    return text.zfill(5) if isinstance(kind, Zip) and text.isdigit() else text


def _differences(saved: Saved, typed: dict[str, str], uploads: Uploads) -> Iterator[str]:
    case, was = appraising.work(typed, uploads).case, saved.value("value_average")
    if not case or not isinstance(was, int | float):
        return
    if abs(was - (now := case.valued.figures.value_average.item())) < 0.005:
        return
    changed = [
        f"{used.label} was {shown}, and is {used.text}"
        for used in inputs_used(case.used, 0)
        if used.name not in typed
        and (old := saved.value(f"{used.name}_used")) not in (None, "")
        and (
            used.name == "utility"
            or (isinstance(FIELDS[used.name].kind, Number) and isinstance(old, int | float))
        )
        and (shown := FIELDS[used.name].kind.show(cast("float | str", old))) != used.text
    ]
    yield (
        f"The workbook's income value was {dollars(was)}, and here it is {dollars(now)}. "
        + (f"These defaults differ: {'; '.join(changed)}. " if changed else "")
        + "The workbook itself is unchanged."
    )

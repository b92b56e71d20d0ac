"""From what was typed and dropped to an appraisal, or to what is wrong with each field."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from pvvalue_xl.app import columns, sales
from pvvalue_xl.app.uploads import Typed, Upload, Uploads, safe_name
from pvvalue_xl.app.wording import plainly
from pvvalue_xl.appraisal import valuation, value_with_files
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.fields import FIELDS, SALE_INPUTS, SALES
from pvvalue_xl.market_evidence.paired_sales import MarketSupport, market_support
from pvvalue_xl.reference import current
from pvvalue_xl.report.case import Case
from pvvalue_xl.spelling.cells import quote

if TYPE_CHECKING:
    from pvvalue_xl.meters.series import Readings

METER_FILES = ("production", "meter")
DOWNLOADS = {"report": "pdf", "exhibit": "pdf", "workbook": "xlsx"}
ANYWHERE = ""  # the place of a problem that names no field


@dataclass
class Worked:
    case: Case | None = None
    study: sales.Study | None = None
    problems: dict[str, str] = field(default_factory=dict)  # by the name of a control or a file
    is_incomplete: bool = False  # nothing is wrong, but there is too little to value

    def refuse(self, message: str, prefix: str = "") -> None:
        name = message.partition(" ")[0]
        is_known = name in (SALE_INPUTS if prefix else (*FIELDS, *METER_FILES, "sales"))
        place = prefix + name if is_known else f"{prefix}size_w" if prefix else ANYWHERE
        self.problems[place] = f"{self.problems.get(place, '')} {plainly(message)}".strip()


class Choice(NamedTuple):
    utility: str
    dollars: float | None  # the income value with it
    is_used: bool


def work(typed: Typed, uploads: Uploads) -> Worked:
    worked = Worked()
    valued = _valued(typed, uploads, worked)
    try:
        worked.study = sales.study(typed, uploads, valued)
    except InputError as error:
        worked.problems["sales"] = plainly(str(error))
    if valued:
        export = worked.study.export(valued) if worked.study else None
        addresses = tuple(own.get("address", "") for own in _typed_pairs(typed).values())
        worked.case = Case(valued, _pairs(typed, valued, worked), export, addresses)
    return worked


def utilities(valued: Valuation) -> list[Choice]:
    """Where several serve the ZIP code, the value with each."""
    used = valued.used
    table = used.reference.utilities
    rows = table.serving(int(used.site.place[0]))
    if (len(rows) < 2 and not is_elsewhere(valued)) or not used.utility.is_local[0]:
        return []
    names = [table.rows[row].name for row in rows]
    own = valued.columns.typed(0) | {"effective_date": used.age.effective_date[0]}
    own.pop("concluded_value", None)  # it may not suit another utility's value
    each = valuation.value(own | {"utility": names}, used.reference, files=used.measured.files)
    return [
        Choice(name, None if np.isnan(dollars) else dollars, row == used.utility.utility_row[0])
        for row, name, dollars in zip(rows, names, each.figures.value_average.tolist(), strict=True)
    ]


def is_elsewhere(valued: Valuation) -> bool:
    """Whether the utility that was entered is not one of the ZIP code's, as after changing that."""
    used = valued.used
    serving = used.reference.utilities.serving(int(used.site.place[0]))
    return bool(serving and used.utility.named_row[0] not in (0, *serving))


def utilities_of_the_state(typed: Typed) -> list[str]:
    reference, place = current(), _place(typed)
    table = reference.utilities
    return list(table.names[table.in_state(reference.places.state_of(place))]) if place else []


def download(what: str, typed: Typed, uploads: Uploads) -> tuple[str, bytes]:
    """A file's name and its content."""
    worked = work(typed, uploads)
    case, found = worked.case, worked.study and worked.study.found
    if worked.problems:
        raise InputError(f"Correct this first. {next(iter(worked.problems.values()))}")
    if what == "exhibit":
        from pvvalue_xl.report import exhibit

        if not found:
            raise InputError("There is no exhibit without sales. Drop an MLS export in step 3.")
        content = exhibit.pdf(found, case)
    elif not case:
        raise InputError("There is no value yet. Enter a ZIP code and a size in step 1.")
    elif what == "report":
        from pvvalue_xl.report import appraisal as report

        content = report.pdf(case)
    else:
        from pvvalue_xl.workbook import appraisal
        from pvvalue_xl.workbook.market import filling

        pairs = list(_typed_pairs(typed).values())
        content = (
            filling.workbook(found, case.valued, pairs, sales.corrections_as_text(typed))
            if found
            else appraisal.for_property(case.valued, 0, pairs)
        )
    own = typed.get("id") or typed.get("address") or typed.get("zip", "")
    return safe_name(
        " ".join(["Solar", what, *re.findall(r"\w+", own[:60])]) + f".{DOWNLOADS[what]}"
    ), content


def _valued(typed: Typed, uploads: Uploads, worked: Worked) -> Valuation | None:
    entered = {name: typed[name] for name in FIELDS if typed.get(name, "").strip()}
    # A spreadsheet drops a ZIP code's first zeros, but here a short one is only half typed.
    if re.fullmatch(r"\d{1,4}", code := entered.get("zip", "").strip()):
        worked.refuse(f"zip is {quote(code)}. Enter all five digits.")
    files = []
    for kind in METER_FILES:
        try:
            upload = uploads.of(typed, kind)
            files.append(upload and (upload.stored or _readings(upload, typed, kind)))
        except InputError as error:
            worked.refuse(str(error))
    if worked.problems:
        return None
    valued = value_with_files(entered, files[0], files[1])
    is_started = "zip" in entered and bool(entered.keys() & {"size_w", "panels"})
    for message in valued.findings.messages(0):
        if is_started or not re.search(r" (is|are) missing", message):
            worked.refuse(message)
    worked.is_incomplete = bool(valued.findings.failed[0]) and not worked.problems
    return None if valued.findings.failed[0] else valued


def _place(typed: Typed) -> int:
    read = Columns(FIELDS, {"zip": typed.get("zip")})
    return int(current().places.find(read["zip"])[0]) if read.entered("zip")[0] else 0


def _readings(upload: Upload, typed: Typed, kind: str) -> "Readings":
    from pvvalue_xl.meters import download
    from pvvalue_xl.meters.zone import zone_at

    zone = zone_at(current().places, _place(typed))

    def read() -> "Readings":
        with upload.on_disk() as path:
            return download.read(path, zone, columns.hints(typed, kind))

    try:
        return upload.remember((repr(zone), columns.choices_of(typed, kind)), read)
    except InputError as error:
        said = re.sub(f"^{re.escape(upload.name)}", "It", str(error))
        raise InputError(f"{kind} is {quote(upload.name)}. {said}") from None


def _typed_pairs(typed: Typed) -> dict[str, dict[str, str]]:
    each = {
        sale: {n: text for n in SALE_INPUTS if (text := typed.get(f"{sale}_{n}", "").strip())}
        for sale in SALES
    }
    return {sale: own for sale, own in each.items() if own}


def _pairs(typed: Typed, valued: Valuation, worked: Worked) -> MarketSupport | None:
    """None of them counts while one is wrong."""
    pairs = _typed_pairs(typed)
    with suppress(InputError):
        return market_support(valued, list(pairs.values()))
    for sale, own in pairs.items():
        try:
            market_support(valued, [own])
        except InputError as error:
            worked.refuse(str(error).partition(": ")[2], f"{sale}_")
    return None

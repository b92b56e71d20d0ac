"""The workbooks that hold only their inputs, made anew."""

from types import ModuleType

from pvvalue_xl import clock
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.regenerate.saved import Renewed, Saved


def renew(kind: ModuleType, saved: Saved, refresh: bool) -> Renewed:
    skeleton = kind.skeleton()
    layout = saved.layout(kind.FORMAT_VERSION, skeleton)
    typed, changes = saved.inputs(layout.inputs), []
    saved.note_edits(layout)
    if typed.keys() - skeleton.places.keys():
        raise InputError("Rows or columns were added to a table of inputs. Take them out again.")
    if shown := saved.value("effective_date_used"):
        typed.setdefault("effective_date", shown)
    if refresh and "effective_date" in typed:
        typed["effective_date"] = to_serial(clock.today())
        changes.append("the effective date is today's; figures that were filled in are kept")
    elif refresh:
        changes.append("this workbook has no looked-up figures, so there is nothing to refresh")
    content = kind.template(typed)
    new = skeleton.read(content, (kind.HEADLINE, "master_check"))
    problem = "" if new["master_check"].startswith("OK") or not typed else new["master_check"]
    return Renewed(content, saved.value(kind.HEADLINE), new[kind.HEADLINE], changes, problem)

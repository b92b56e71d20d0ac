"""The workbooks that hold only their inputs, made anew."""

from types import ModuleType

from pvvalue_xl.regenerate.saved import Renewed, Saved


def renew(kind: ModuleType, saved: Saved, refresh: bool) -> Renewed:
    skeleton = kind.skeleton()
    content = kind.template(saved.inputs(skeleton.inputs))
    saved.note_edits(skeleton)
    new = skeleton.read(content, (kind.HEADLINE, "master_check"))
    changes = ["it looks nothing up, so there is nothing to refresh"] * refresh
    problem = "" if new["master_check"].startswith("OK") else new["master_check"]
    return Renewed(content, saved.value(kind.HEADLINE), new[kind.HEADLINE], changes, problem)

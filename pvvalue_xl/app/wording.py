"""The commands' messages, with the page's labels and buttons in place of names and options."""

import re

from pvvalue_xl.inputs.fields import SALE_FIELDS

_FILES = {"production": "The inverter's file", "meter": "The utility's file"}
_FILES |= {"sales": "The export", "tape": "The tape"}
_LABELS = {name: field.label for name, field in SALE_FIELDS.items()}
_OPTION = re.compile(r"--(?:column|ignore|sheet|dates|decimal)\b")
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Z])")
_BY_COLUMNS = "You can say how to read it under “Which column is which”."
_INSTEAD = {
    r" \(or say so with --column .*?\)": "",
    r"run 'pvvalue update'": "update the data on the Tools page",
    r"from 'pvvalue utilities \w+'": "from the list",
    r"([Rr])un: pvvalue addin install(?: --libreoffice)?": r"\1un the installation below.",
    r"To value a table, use 'pvvalue batch'": "To value a table, drop it on the Loan tape page",
    r"verify it and enter owned in a column headed Solar Override": "verify it and mark it below",
    r" Run pvvalue market again, with its home value\.": "",
    r"[Rr]un the command again": "try again",
    r"on the command line": "for every row",
    r"utility's file as meter": "utility's file",
    r"Give the inverter's file as production": "Drop in the inverter's file too",
}


def plainly(message: str) -> str:
    for said, instead in _INSTEAD.items():
        message = re.sub(said, instead, message)
    if _OPTION.search(message):
        kept = [each for each in _SENTENCE_END.split(message) if not _OPTION.search(each)]
        message = " ".join([*kept, _BY_COLUMNS])
    message = re.sub(r"^[a-z_\d]+(?= )", lambda n: (_LABELS | _FILES).get(n[0], n[0]), message)
    # What the user typed is in quotation marks, and stays as it is.
    return re.sub(r"(?<![\w'\"])[a-z]+(?:_[a-z\d]+)+(?![\w'\"]|\.\w)", _labelled, message)


def _labelled(name: re.Match[str]) -> str:
    return f"“{_LABELS[name[0]]}”" if name[0] in _LABELS else name[0]

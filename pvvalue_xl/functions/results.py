"""Any result of an appraisal by its name, as a column of cells."""

from collections.abc import Callable

import numpy as np

from pvvalue_xl.appraisal import labels, valuation
from pvvalue_xl.appraisal.purchase import Purchase, purchases
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.appraisal_result import Appraisal
from pvvalue_xl.flags import SEPARATOR
from pvvalue_xl.functions.ranges import Cell
from pvvalue_xl.inputs.answer import Answer

_FIGURES = (*valuation.RESULTS, *valuation.MoreFigures._fields)
_TEXTS = {
    each.__name__: each
    for each in (
        *(labels.lendable_basis, labels.conditions),
        *(labels.utility, labels.utility_id, labels.other_utilities, labels.export_terms),
    )
}
# By the names that `Raised` has for them.
_FLAG_LISTS = {"flags": "words", "flag_codes": "codes", "warnings": "warnings"}
_RECORDED = (
    *("lendable_label", "lendable_reason", "debt_to_income", "loan_to_value"),
    *("uad_ownership", "uad_financed", "export_terms_note", "version", "data_version"),
)
_OF_PURCHASE: dict[str, Callable[[Purchase], Cell | None]] = {
    "net_cost": lambda bought: bought.net_cost,
    "purchase_npv": lambda bought: bought.npv,
    "purchase_irr": lambda bought: bought.irr,
    "purchase_irr_all": lambda bought: _listed(bought.irr_all),
    "purchase_mirr": lambda bought: bought.mirr,
    "simple_payback": lambda bought: bought.simple_payback,
    "modified_paybacks": lambda bought: _listed(bought.modified_paybacks),
    "purchase_notes": lambda bought: " ".join(bought.notes),
}
_NEEDS = {
    "dti_payment": "It needs a home's ownership, and any solar_payment. Enter them in options.",
    "cltv_debt": "It needs a home's ownership, and any solar_balance. Enter them in options.",
    "lease_value": "It needs a lease or ppa, with solar_payment and payment_years in options.",
    "home_value_share": "Enter home_value in options.",
    "purchase_irr": "This purchase has no one rate of return. Ask for purchase_irr_all.",
    "purchase_mirr": "It needs both a year of loss and a year of gain. Ask for purchase_npv.",
    "simple_payback": "This purchase never pays back. Ask for purchase_npv.",
}
NAMES = (*_FIGURES, *_TEXTS, *_FLAG_LISTS, *_RECORDED, *_OF_PURCHASE)


def answer(name: str, valued: Valuation) -> Answer:
    findings = purchases(valued)[1] if name in _OF_PURCHASE else valued.findings
    if name in _FIGURES:
        values = (valued.figures._asdict() | valued.more._asdict())[name]
    elif name in _TEXTS:
        values = np.array(_TEXTS[name](valued).cells(), object)
    elif name in _FLAG_LISTS:
        sets, which = findings.flag_sets()
        lists = [getattr(raised, _FLAG_LISTS[name]) for raised in sets]
        if name == "flags":
            lists, which = findings.flag_words(sets, which)
        texts = list(map(SEPARATOR.join, lists))
        values = np.array(texts, object)[which]
    else:
        values, result = np.full(findings.rows, np.nan, object), Appraisal(valued)
        for row in np.flatnonzero(~findings.failed).tolist():
            if name in _RECORDED:
                values[row] = result.to_dict(row)[name] or ""
            elif (cell := _OF_PURCHASE[name](result.purchase(row))) is not None:
                values[row] = cell
    findings.check(values != values, f"{name} is not known. {_NEEDS.get(name, '')}")
    return Answer(values, findings, valued.columns.single)


def _listed(figures: list[float]) -> str:
    return SEPARATOR.join(f"{figure:.10g}" for figure in figures)

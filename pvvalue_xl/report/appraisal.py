"""One appraisal's report, as the texts and numbers that its pages are drawn from."""

import re
from collections.abc import Iterator
from itertools import zip_longest

import numpy as np

from pvvalue_xl.appraisal.sources import ENTERED, InputUsed, inputs_used
from pvvalue_xl.appraisal.used import DEFAULTS
from pvvalue_xl.flags import Flag
from pvvalue_xl.formula import DOLLARS, PER_KWH, PERCENT, WHOLE
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.report import words
from pvvalue_xl.report.case import STEPS, Case
from pvvalue_xl.report.figures import FIGURES, PER_WATT
from pvvalue_xl.report.passage import as_text
from pvvalue_xl.report.typeset import Content, typeset
from pvvalue_xl.version import __version__

PAGES = 3
_USUAL_COMMENTARY = 700  # characters; the type is not made smaller to fit more


def pdf(case: Case) -> bytes:
    whole = content(case)
    fitted = whole | {"commentary": whole["commentary"][:_USUAL_COMMENTARY]}
    return typeset("report", whole, PAGES, fitted)


def content(case: Case) -> Content:
    subject = {label: said.text(case) for label, said in words.SUBJECT.items()}
    where = subject["Address"] or subject["Location"]
    notes = [stated(flag) for flag in case.flags if not flag.is_warning and flag.fact]
    if overrides := "; ".join(_overrides(case)):
        notes.insert(0, f"{words.IN_PLACE} {overrides}.")
    typed = (_text(case, "uad_description"), case.used.entered.commentary.values[0] or "")
    return {
        "title": words.TITLE,
        "caveat": words.NOT_AN_APPRAISAL,
        "footer": ", ".join(filter(None, (where[:80], f"as of {subject['Effective date']}"))),
        "headings": words.HEADINGS,
        "subject": [[label, text] for label, text in subject.items() if text],
        **summary(case),
        "terms": words.TERMS.text(case),
        "verify": [stated(flag) for flag in case.flags if flag.is_warning and flag.fact],
        "nothing_to_verify": words.NOTHING_TO_VERIFY,
        "conditions": case.used.conditions.of(0),
        "pair_columns": words.PAIR_COLUMNS,
        "pairs": list(_pairs(case)),
        "array_columns": words.ARRAY_COLUMNS,
        "arrays": [
            [f"Array {number}", *(cell.text(case) for cell in cells)]
            for number, cells in words.ARRAYS.items()
            if FIGURES[f"has_array_{number}"].value(case)
        ],
        "method": words.METHOD.text(case),
        "schedule": _schedule(case),
        "sensitivity": _sensitivity(case),
        "sources": _sources(case),
        "notes": notes,
        "assumptions": words.ASSUMPTIONS,
        "evidence": words.EVIDENCE,
        "commentary": "\n".join(filter(None, typed)),
        "appraiser": _text(case, "appraiser"),
        "signature": words.SIGNATURE,
        "made_by": f"Made with pvvalue-xl {__version__}. {words.TRADEMARK}",
    }


def summary(case: Case) -> Content:
    """The conclusion, the three approaches and the figures beside them."""
    concluded = case.used.entered.concluded_value
    return {
        "concluded": float(concluded.values[0]) if concluded.given[0] else None,
        "conclusion": [
            {
                "label": words.CONCLUDED,
                "figure": _text(case, "concluded_value")
                if concluded.given[0]
                else words.NOT_CONCLUDED,
                "words": words.CONCLUSION.text(case),
            },
            {
                "label": words.LENDABLE.text(case),
                "figure": _text(case, "lendable_value"),
                "words": words.LENDING.text(case),
            },
        ],
        "approaches": list(_approaches(case)),
        "sales_result": "indicated_value" if case.by_pairs is None else "value_by_ratio",
        "beside": [
            {"name": name, "label": label, "figure": _text(case, name), "words": said.text(case)}
            for label, name, applies, said in words.BESIDE
            if not applies or FIGURES[applies].value(case)
        ],
    }


def stated(flag: Flag) -> str:
    """A flag's fact, with any dollars at stake, and a label in place of a field's name."""
    fact = re.sub(r"^\w+", lambda n: FIELDS[n[0]].label if n[0] in FIELDS else n[0], flag.fact)
    if flag.dollars and not flag.names_its_dollars:
        fact += " " + words.AT_STAKE.format(as_text(flag.dollars, DOLLARS))
    return fact


def _text(case: Case, name: str) -> str:
    return FIGURES[name].text(case)


def _approaches(case: Case) -> Iterator[Content]:
    low, income, high = (each.item() for each in case.valued.figures[:3])
    interval = case.by_export[1:] if case.by_pairs is None else (None, None)
    figures = ((income, low, high), (case.valued.more.cost_value.item(), None, None))
    for (key, (label, said)), (dollars, *ends) in zip(
        words.APPROACHES.items(), (*figures, (case.by_sales, *interval)), strict=True
    ):
        per_watt = None if dollars is None else dollars / case.used.output.total_w.item()
        yield {
            "key": key,
            "label": label.text(case),
            "dollars": dollars,
            "range": None if ends[0] is None else ends,
            "figure": words.NOT_DEVELOPED if dollars is None else as_text(dollars, DOLLARS),
            "per_watt": "" if per_watt is None else f"{as_text(per_watt, PER_WATT)} a watt",
            "words": said.text(case),
        }


def _pairs(case: Case) -> Iterator[list[str]]:
    sales = case.pairs.sales if case.pairs else []
    for number, (sale, address) in enumerate(zip_longest(sales, case.addresses[: len(sales)]), 1):
        yield [
            f"{number}. {address or 'No address is given'}",
            as_text(sale.premium, DOLLARS),
            as_text(sale.premium_per_watt, PER_WATT),
            as_text(sale.income_value, DOLLARS),
            "none" if sale.ratio is None else as_text(sale.ratio, "0.0%"),
        ]


def _schedule(case: Case) -> Content:
    rate, years = case.used.discounting.rates[1, 0], []
    for year in case.schedule:
        costs = year.om_cost + year.buyout_cost
        cells = (
            *((year.year, "0"), (year.kwh, WHOLE), (year.price_per_kwh, PER_KWH)),
            *((year.savings, DOLLARS), (costs, DOLLARS), ((1 + rate) ** (1 - year.year), "0.0000")),
            (year.pv_at_middle_rate, DOLLARS),
        )
        drawn = {"savings": year.savings, "costs": costs, "present": year.pv_at_middle_rate}
        years.append(drawn | {"cells": [as_text(x, f) if x else "" for x, f in cells]})
    total = sum(year.pv_at_middle_rate for year in case.schedule)
    return {"years": years, "total": as_text(total, DOLLARS), "is_negative": total < 0}


def _sensitivity(case: Case) -> Content:
    growth, rate = case.used.state.escalation[0], case.used.discounting.rates[1, 0]
    return {
        "across": words.GROWTH,
        "down": words.DISCOUNT,
        "growths": [as_text(growth + step, PERCENT) for step in STEPS],
        "rows": [
            [as_text(rate + step, PERCENT), *(as_text(value, DOLLARS) for value in row)]
            for step, row in zip(STEPS, case.sensitivity(), strict=True)
        ],
    }


def _sources(case: Case) -> list[list[str]]:
    def source(used: InputUsed) -> tuple[str, str]:
        if used.source == ENTERED:
            return words.BY_APPRAISER, ""
        return used.source[0].upper() + used.source[1:].removesuffix("."), used.as_of

    listed = inputs_used(case.used, 0, [FIELDS[name] for name in words.SOURCES])
    return [[words.SOURCES[used.name], used.text, *source(used)] for used in listed]


def _overrides(case: Case) -> Iterator[str]:
    columns = case.valued.columns
    for name, field in FIELDS.items():
        is_measured = name == "annual_kwh" and case.used.measured.production
        if field.is_override and columns.entered(name)[0] and not is_measured:
            yield f"{field.label} {columns.show(name, 0)} ({_default(case, field)})"


def _default(case: Case, field: Field) -> str:
    value = np.nan if field.default is None else field.default_value
    if field.name in DEFAULTS:
        kind, rule = DEFAULTS[field.name]
        value = np.ravel(rule.if_blank(case.used.topic(kind)))[0]
    return "no default" if value != value else f"default {field.kind.show(value)}"

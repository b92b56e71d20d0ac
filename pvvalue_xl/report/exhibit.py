"""The market exhibit, as the texts and numbers that its pages are drawn from."""

import math
import re
from collections.abc import Iterator

import numpy as np

from pvvalue_xl.flags import Raised, raised_by
from pvvalue_xl.market_evidence import sentences
from pvvalue_xl.market_evidence.analysis import Analysis
from pvvalue_xl.market_evidence.matching import ComparedSale, MatchedPair
from pvvalue_xl.market_evidence.study_flags import StudyFlags
from pvvalue_xl.report import words
from pvvalue_xl.report.appraisal import stated
from pvvalue_xl.report.case import Case
from pvvalue_xl.report.typeset import Content, typeset
from pvvalue_xl.spelling.numbers import dollars
from pvvalue_xl.version import __version__

PAGES = 2
_BARS_EACH_SIDE = 6
_LONGEST_QUOTE = 60
_LIMITS = (
    "Solar and its ownership are as the listings state them, unless the appraiser corrected them. "
    "Whatever else solar homes have that the MLS data do not record is counted in the premium, and "
    "the interval does not allow for that. The premium is not adjusted for a system's age."
)


def pdf(found: Analysis, subject: Case | None) -> bytes:
    own = subject.export.own_flags if subject and subject.export else ()
    flags = [flag for flag in Raised([*raised_by(StudyFlags(found)), *own]).flags if flag.fact]
    facts = {label: said.text(subject) for label, said in words.SUBJECT.items()} if subject else {}
    content: Content = finding(found) | {
        "title": "Market support for solar, from closed sales",
        "caveat": words.NOT_AN_APPRAISAL.replace("addendum", "exhibit"),
        "footer": (facts.get("Address") or facts.get("Location") or found.sales.file.name)[:80],
        "subject": [[label, text] for label, text in facts.items() if text],
        "indication": _indication(subject) if subject and found.supported else [],
        "verify": [stated(flag) for flag in flags if flag.is_warning],
        "notes": [stated(flag) for flag in flags if not flag.is_warning],
        "limits": _LIMITS,
        "made_by": f"Made with pvvalue-xl {__version__}.",
    }
    # In the report beside it, an export is power that goes to the grid.
    for key in ("placebos", "pairs_note", "verify", "notes"):
        own_words = content[key]
        content[key] = (
            _as_mls(own_words) if isinstance(own_words, str) else list(map(_as_mls, own_words))
        )
    content["source"] = f"The MLS file {content['source']}".replace(
        f" ({found.sales.file.about})", "", 1
    )
    return typeset("exhibit", content, PAGES)


def _as_mls(said: str) -> str:
    return re.sub(r"\b([Tt]he|[Aa]n) export\b", r"\1 MLS file", said)


def finding(found: Analysis) -> Content:
    """All that the sales show, whatever the subject."""
    estimate, per_watt = found.estimate, found.per_watt
    premium = None
    if found.supported and estimate and per_watt:
        premium = {
            "figure": dollars(estimate.dollars.middle),
            "words": f"for a typical home of {dollars(estimate.typical_price)}, or "
            f"{dollars(per_watt.middle, 2)} a watt",
        }
    return {
        "premium": premium,
        "headline": sentences.headline(found),
        "reasons": sentences.reasons(found),
        "for_the_record": sentences.for_the_record(found),
        "placebos": sentences.placebos(found),
        "intervals": list(_intervals(found)),
        "cost_new": found.cost_new if estimate else None,
        "typical_system": sentences.typical_system(found),
        "spread": _spread(found) if estimate else None,
        "pairs_note": sentences.pairs(found),
        "pairs": list(map(_pair, found.pairs)),
        "source": sentences.source(found),
        "method": sentences.method(found),
    }


def _indication(case: Case) -> list[list[str]]:
    value, low, high = case.by_export
    if value is None or low is None or high is None:
        return []
    others = (case.valued.figures.value_average.item(), case.valued.more.cost_value.item())
    return [
        ["By these sales", dollars(value), f"Scaled by watts; {dollars(low)} to {dollars(high)}"],
        ["By the income approach", dollars(others[0]), "From the valuation addendum"],
        ["By the cost approach", dollars(others[1]), "From the valuation addendum"],
    ]


def _intervals(found: Analysis) -> Iterator[Content]:
    rows = [
        (p.feature.capitalize(), p.sales, (p.premium, p.premium_low, p.premium_high), "placebo")
        for p in found.placebos
    ]
    if found.estimate:
        label, kind = ("Owned solar", "solar")
        if not found.supported:
            label, kind = "Owned solar (not supported)", "unsupported"
        rows.insert(0, (label, found.solar_sales, found.estimate.dollars, kind))
    for label, sales, figures, kind in rows:
        middle, low, high = map(dollars, figures)
        cells = [label, f"{sales:,}", middle, f"{low} to {high}"]
        yield {"kind": kind, "cells": cells, "dollars": list(figures)}


def _spread(found: Analysis) -> Content:
    """How the two groups' prices lie about the expected ones. A premium is a shift to the right."""
    percents = 100 * np.expm1(found.excess)
    step = max(1, math.ceil(np.quantile(np.abs(percents), 0.95) / _BARS_EACH_SIDE))
    bars = np.clip(np.round(percents / step), -_BARS_EACH_SIDE, _BARS_EACH_SIDE)
    beyond = {-_BARS_EACH_SIDE: "≤", _BARS_EACH_SIDE: "≥"}
    return {
        "title": "How far each sale closed above or below its expected price without solar",
        "groups": [
            f"Without solar ({found.other_sales:,})",
            f"Owned solar ({found.solar_sales:,})",
        ],
        "bars": [
            {
                "label": f"{beyond.get(bar, '')}{bar * step:+}%" if bar else "0%",
                "percents": [
                    100 * float(np.mean(bars[g] == bar)) for g in (~found.is_solar, found.is_solar)
                ],
            }
            for bar in range(-_BARS_EACH_SIDE, _BARS_EACH_SIDE + 1)
        ],
    }


def _pair(pair: MatchedPair) -> Content:
    def sale(each: ComparedSale) -> list[str]:
        named = ", ".join(text[:_LONGEST_QUOTE] for text in (each.listing, each.address) if text)
        rooms = "/".join("?" if n is None else f"{n:g}" for n in (each.bedrooms, each.baths))
        age = "?" if each.age_years is None else f"{each.age_years:.0f}"
        price = dollars(each.price - each.concessions)
        return [named, each.date or "", f"{each.living_area:,.0f}", rooms, age, price]

    made = [f"{name}\xa0{x:+,.0f}" for name, x in pair.adjustments.items() if round(x)]
    apart = "" if pair.miles_apart is None else f"{pair.miles_apart:.1f} miles apart. "
    size = f"{pair.size_kw:g} kW. " if pair.size_kw else ""
    return {
        "solar": sale(pair.solar),
        "other": sale(pair.comparable),
        "adjusted": f"{size}{apart}Adjustments: {', '.join(made) or 'none'}. Adjusted to:",
        "adjusted_price": dollars(pair.adjusted_price),
        "premium": dollars(pair.premium),
    }

"""A study in the cells of the appraisal workbook. Text goes in as text, never as a formula."""

from collections.abc import Mapping, Sequence
from datetime import date

from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.core.dates import to_serial
from pvvalue_xl.flags import raised_by
from pvvalue_xl.market_evidence import advice, sentences
from pvvalue_xl.market_evidence.analysis import Analysis
from pvvalue_xl.market_evidence.matching import ComparedSale, MatchedPair
from pvvalue_xl.market_evidence.study_flags import StudyFlags
from pvvalue_xl.reference import current
from pvvalue_xl.workbook import appraisal
from pvvalue_xl.workbook.appraisal.mls import PREMIUMS

LONGEST_QUOTE = 62  # that fits a cell of the grid


def workbook(
    found: Analysis,
    subject: Valuation | None,
    sales: Sequence[Mapping[str, object]] = (),
    corrections: str = "",
) -> bytes:
    """Without a subject it is the blank template, ready for one."""
    cells = _study_cells(found) | pair_cells(found.pairs) | {"mls_corrections": corrections}
    if subject is None:
        return appraisal.blank_template(current(), cells)
    return appraisal.for_property(subject, 0, sales, cells)


def pair_cells(pairs: list[MatchedPair]) -> dict[str, object]:
    return {
        f"mls_pair_{key}_{number}": value
        for number, pair in enumerate(pairs, 1)
        for key, value in {
            **_sale_cells("solar", pair.solar),
            **_sale_cells("other", pair.comparable),
            **pair.adjustments,
            "kw": pair.size_kw,
            "words": _shortened(pair.words.replace("PowerProduction", "")),
            "miles": pair.miles_apart,
            "adjusted": pair.adjusted_price,
            "premium": pair.premium,
        }.items()
    }


def _study_cells(found: Analysis) -> dict[str, object]:
    flags = list(raised_by(StudyFlags(found)))
    cells: dict[str, object] = {
        "mls_finding": sentences.conclusion(found),
        "mls_advice": advice.better_export(found).words,
        "mls_placebos": sentences.placebos_with_figures(found),
        "mls_system": sentences.typical_system(found),
        "mls_pairs_note": sentences.pairs(found),
        "mls_source": sentences.source(found),
        "mls_method": sentences.method(found),
        "mls_warnings": " ".join(flag.words for flag in flags if flag.is_warning),
        "mls_facts": "\n".join(flag.fact for flag in flags if flag.is_warning),
        "mls_notes": " ".join(flag.words for flag in flags if not flag.is_warning),
        "mls_sales": found.solar_sales + found.other_sales,
        "mls_solar_sales": found.solar_sales,
    }
    if (sold := found.evidence) and found.estimate:
        cells |= dict(zip(PREMIUMS, sold.premiums, strict=True)) | {
            "mls_typical_price": found.estimate.typical_price,
            "mls_cost_new": found.cost_new,
            "mls_price": sold.price,
            "mls_typical_w": sold.typical_w,
            "mls_least_w": sold.sizes_w[0],
            "mls_most_w": sold.sizes_w[1],
            "mls_last_day": sold.last_day,
            "mls_zip_codes": " ".join(sold.zip_codes),
        }
    return cells


def _sale_cells(side: str, sale: ComparedSale) -> dict[str, object]:
    def shown(value: float | None, pattern: str = "{:,.0f}") -> str:
        return "?" if value is None else pattern.format(value)

    rooms = f"{shown(sale.bedrooms)}/{shown(sale.baths, '{:g}')}"
    facts = (shown(sale.living_area), rooms, f"{shown(sale.age_years)} yr", shown(sale.lot_area))
    return {
        f"{side}_listing": sale.listing[:LONGEST_QUOTE],
        f"{side}_address": _shortened(sale.address),
        f"{side}_date": sale.date and to_serial(date.fromisoformat(sale.date)),
        f"{side}_facts": "; ".join(facts),
        f"{side}_price": sale.price - sale.concessions,
    }


def _shortened(words: str) -> str:
    return words if len(words) <= LONGEST_QUOTE else words[: LONGEST_QUOTE - 3] + "..."

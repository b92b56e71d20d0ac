"""The exhibit: the finding, the placebos, the method and the counts, and then any pairs."""

import math
from dataclasses import replace

import numpy as np

from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.appraisal_result import Appraisal
from pvvalue_xl.market_evidence import advice, sentences
from pvvalue_xl.market_evidence.analysis import Analysis
from pvvalue_xl.market_evidence.study import MarketStudy
from pvvalue_xl.version import __version__
from pvvalue_xl.workbook import charts, pair_grid, style
from pvvalue_xl.workbook.book import Book, Sheet
from pvvalue_xl.workbook.market import filling
from pvvalue_xl.workbook.style import Style

TITLE = "Exhibit"
_BARS_EACH_SIDE = 6
_SUBJECT = ("address", "zip", "effective_date", "age_years", "ownership")
_CHART_ROWS = 14
_FINDING = replace(style.STRONG, size=11, background=style.PALE_BLUE)
_LIMITS = (
    "Solar and its ownership are as the listings state them, and were not verified. Whatever else "
    "solar homes have that the export does not record is counted in the premium, and the interval "
    "does not allow for that. The premium is not adjusted for a system's age. This is evidence for "
    "an appraiser to judge, and is not by itself an appraisal."
)


def workbook(found: Analysis, study: MarketStudy, subject: Valuation | None) -> bytes:
    """Its first sheet is the one to print."""
    book = Book("Market support for solar")
    widths = (30, *[13] * pair_grid.PAIRS)
    sheet = book.sheet(TITLE, "Market support for solar, from closed sales", widths, landscape=True)
    cells: dict[str, object] = {}

    def paragraph(label: str, words: str, look: Style = style.SMALL) -> None:
        # The words quote the export, so they are filled in as text and not laid out.
        cells[name := f"paragraph_{sheet.row}"] = words
        sheet.put(1, label, style.STRONG)
        sheet.put(2, None, look, name=name, span=pair_grid.PAIRS, room_for=len(words))
        sheet.down()

    paragraph("Finding", study.conclusion, _FINDING)
    if not found.supported:
        paragraph("What would do better", advice.better_export(found).words)
    if subject:
        paragraph("Subject", _described(subject))
    if found.supported:
        sheet.gap()
        _chart(sheet, found)
        _figures(sheet, study, found)
    elif found.estimate:
        paragraph("For the record", sentences.for_the_record(found))
    paragraph("Placebos", sentences.placebos_with_figures(found))
    if found.estimate:
        paragraph("Typical system", sentences.typical_system(found))
    paragraph("The sales", sentences.source(found))
    paragraph("Method", sentences.method(found))
    count = len(study.warnings)
    own_notes = (
        words
        for words, code in zip(study.flags[count:], study.flag_codes[count:], strict=True)
        if code.startswith("mls_")
    )
    for label, words in (("Warnings", study.flags[:count]), ("Notes", list(own_notes))):
        if words:
            paragraph(label, " ".join(words))
    if not found.pairs:
        paragraph("Pairs", sentences.pairs(found))
    paragraph("Limits", f"{_LIMITS} Made by pvvalue-xl {__version__}.")
    if found.pairs:
        sheet.new_page()
        sheet.across("The most alike pairs", style.HEADING, points=17)
        sheet.across(sentences.pairs(found))
        pair_grid.write(sheet)
    return book.finish().fill(cells | filling.pair_cells(found.pairs), {}, calculate=False)


def _described(subject: Valuation) -> str:
    inputs = Appraisal(subject).inputs()
    facts = [f"{inputs[name].label}: {inputs[name].text}" for name in _SUBJECT if name in inputs]
    return (
        f"{'; '.join(facts)}. Whole system: {subject.used.output.total_w.item():,.0f} W. The "
        "appraisal's report gives the sources of the income and cost figures."
    )


def _figures(sheet: Sheet, study: MarketStudy, found: Analysis) -> None:
    estimate, top = found.estimate, sheet.row
    assert estimate is not None
    indicated = study.indicated_value, study.indicated_low, study.indicated_high
    lines = (
        ("Premium, typical solar sale", estimate.dollars, style.DOLLARS),
        ("Share of the price", estimate.share, "0.0%"),
        ("A watt", found.per_watt, "$0.00;-$0.00"),
        ("That home's price, without solar", [estimate.typical_price], style.DOLLARS),
        ("That home's system (W)", [found.typical_w], style.WHOLE),
        ("Subject, by these sales", indicated, style.DOLLARS),
        ("Discount rate that this implies", [study.implied_rate], style.PERCENT),
        ("Subject, by the income approach", [study.value_average], style.DOLLARS),
        ("Subject, by the cost approach", [study.cost_value], style.DOLLARS),
    )
    sheet.headers(("With a 90% interval", "Estimate", "Low", "High"))
    for label, figures, number_format in lines:
        if figures and figures[0] is not None:
            sheet.put(1, label)
            for column, figure in enumerate(figures, 2):
                sheet.put(column, figure, style.FIGURE, number_format)
            sheet.down()
    while sheet.row < top + _CHART_ROWS:
        sheet.down()


def _chart(sheet: Sheet, found: Analysis) -> None:
    """How the two groups' prices lie about the expected ones. A premium is a shift to the right."""
    percents = 100 * np.expm1(found.excess)
    step = max(1, math.ceil(np.quantile(np.abs(percents), 0.95) / _BARS_EACH_SIDE))
    bars = np.clip(np.round(percents / step), -_BARS_EACH_SIDE, _BARS_EACH_SIDE)
    data = sheet.book.sheet("Chart", "", (14, 14, 14))
    for bar in range(-_BARS_EACH_SIDE, _BARS_EACH_SIDE + 1):
        beyond = {-_BARS_EACH_SIDE: "≤", _BARS_EACH_SIDE: "≥"}.get(bar, "")
        data.put(1, f"{beyond}{bar * step}%")
        for column, group in ((2, ~found.is_solar), (3, found.is_solar)):
            data.put(column, float(np.mean(bars[group] == bar)), number_format="0%")
        data.down()
    chart = charts.bars_by_year(
        data,
        "Share of each group's sales",
        range(1, data.row),
        {f"Without solar ({found.other_sales:,})": 2, f"Owned solar ({found.solar_sales:,})": 3},
        (15.2, 7.2),
        "Price above the price expected without solar",
    )
    chart.y_axis.number_format = "0%"
    sheet.cells.add_chart(chart, f"F{sheet.row}")

"""The study of an MLS export as the command line prints it."""

from pvvalue_xl.cli import text
from pvvalue_xl.cli.text import flag_lines, table, wrap
from pvvalue_xl.market_evidence import advice, sentences
from pvvalue_xl.market_evidence.analysis import Analysis
from pvvalue_xl.market_evidence.listings.remarks import Solar
from pvvalue_xl.market_evidence.listings.sales import LeftOut
from pvvalue_xl.market_evidence.matching import ComparedSale
from pvvalue_xl.market_evidence.study import MarketStudy
from pvvalue_xl.spelling.numbers import dollars

PAIRS_SHOWN, LISTINGS_SHOWN, HEADINGS_SHOWN = 5, 6, 25
_GROUPS = {
    Solar.OWNED: "Owned",
    Solar.THIRD_PARTY: "Third-party, in neither group",
    Solar.UNCLEAR: "Unclear, in neither group",
    Solar.NONE: "Mentioned, but taken as without solar",
}


def lines(found: Analysis, study: MarketStudy) -> list[str]:
    said = [
        wrap("", study.conclusion),
        *_paragraph("What would do better", advice.better_export(found).words),
        *_premium(found),
        *_subject(study),
        *_placebos(found),
        *flag_lines(study),
        *("", "What was read", wrap("  ", sentences.source(found)), *_columns(found)),
        *_paragraph(
            "Method", f"{sentences.method(found)} {sentences.typical_system(found)}".strip()
        ),
        *_pairs(found),
        *_listings(study),
    ]
    # An export's text may hold characters that a terminal would obey.
    return ["".join(c if c.isprintable() or c == "\n" else " " for c in line) for line in said]


def _paragraph(heading: str, words: str) -> list[str]:
    return ["", heading, wrap("  ", words)] if words else []


def _placebos(found: Analysis) -> list[str]:
    said = _paragraph("Placebos", sentences.placebos(found))
    rows = [
        [
            each.feature.capitalize(),
            f"{each.sales:,}",
            *map(dollars, (each.premium, each.premium_low, each.premium_high)),
        ]
        for each in found.placebos
    ]
    if rows and found.estimate:
        label = "Owned solar" if found.supported else "Owned solar (not supported)"
        rows.append([label, f"{found.solar_sales:,}", *map(dollars, found.estimate.dollars)])
    headings = ["With its 90% interval", "Sales", "Estimate", "Low", "High"]
    return [*said, "", *table(headings, rows)] if rows else said


def _premium(found: Analysis) -> list[str]:
    estimate, per_watt = found.estimate, found.per_watt
    if not (found.supported and estimate and per_watt):
        return _paragraph("For the record", sentences.for_the_record(found))
    size = f"{'' if estimate.typical_w else 'an assumed '}{found.typical_w:,.0f} W"
    rows = [
        [f"For a home of {dollars(estimate.typical_price)}", *map(dollars, estimate.dollars)],
        ["Share of the price", *(f"{each:.1%}" for each in estimate.share)],
        [f"A watt, at {size}", *(dollars(each, 2) for each in per_watt)],
    ]
    return ["", *table(["The premium, with its 90% interval", "Estimate", "Low", "High"], rows)]


def _subject(study: MarketStudy) -> list[str]:
    if study.value_average is None:
        return []

    def shown(*amounts: float | None) -> list[str]:
        return ["none" if amount is None else dollars(amount) for amount in amounts]

    rate = text.or_none(study.implied_rate, "{:.2%}")
    rows = [
        [
            "By these sales",
            *shown(study.indicated_value, study.indicated_low, study.indicated_high),
        ],
        ["By the income approach", *shown(study.value_average), "", ""],
        ["By the cost approach", *shown(study.cost_value), "", ""],
        ["Discount rate that the sales imply", rate, "", ""],
    ]
    return ["", *map(str.rstrip, table(["The subject's system", "Value", "Low", "High"], rows))]


def _columns(found: Analysis) -> list[str]:
    file = found.sales.file
    read = (
        f"{fact}: {', '.join(column.heading for column in own)}"
        for fact, own in file.columns.items()
    )
    said = [wrap("  ", f"Columns read: {'; '.join(read)}.")]
    if unused := file.unused_headings:
        more = f" and {len(unused) - HEADINGS_SHOWN:,} more" if len(unused) > HEADINGS_SHOWN else ""
        said.append(wrap("  ", f"Columns not read: {', '.join(unused[:HEADINGS_SHOWN])}{more}."))
    return said


def _pairs(found: Analysis) -> list[str]:
    def sale(each: ComparedSale) -> str:
        net = dollars(each.price - each.concessions) + (" net" if each.concessions else "")
        facts = (each.listing, each.address, each.date, f"{each.living_area:,.0f} sq ft", net)
        return ", ".join(filter(None, facts))

    if not (pairs := found.pairs):
        return _paragraph(
            "Pairs", sentences.pairs(found) if found.estimate or found.most_alike else ""
        )
    shown = pairs[:PAIRS_SHOWN]
    said = _paragraph(
        f"The most alike pairs ({len(shown)} of {len(pairs)})", sentences.pairs(found)
    )
    for number, pair in enumerate(shown, 1):
        made = ", ".join(f"{name} {x:+,.0f}" for name, x in pair.adjustments.items() if x)
        said += [
            wrap(f"  {number}. Solar     ", sale(pair.solar)),
            wrap("     Without   ", sale(pair.comparable)),
            wrap("     Adjusted  ", f"{made or 'nothing'}; to {dollars(pair.adjusted_price)}"),
            f"     Premium   {dollars(pair.premium)}",
        ]
    return said


def _listings(study: MarketStudy) -> list[str]:
    closed = (None, LeftOut.THIRD_PARTY, LeftOut.UNCLEAR)
    spoken = [each for each in study.listings() if each.words and each.left_out in closed]
    said = []
    for solar, title in _GROUPS.items():
        if group := [each for each in spoken if each.solar == solar]:
            said.append(f"  {title}: {len(group):,}")
        for each in group[:LISTINGS_SHOWN]:
            source = f": {each.size_source}" if each.size_source else ""
            size = f" [{each.size_kw:g} kW{source}]" if each.size_kw else ""
            said.append(wrap(f"    {each.listing[:30]:<12} ", each.words + size))
    heading = "The words that decided (the first few; --listings FILE.xlsx writes them all)"
    return ["", heading, *said] if said else []

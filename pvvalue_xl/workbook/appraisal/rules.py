"""The Rules sheet: versions, and every constant that the formulas use, from the Python's own."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pvvalue_xl.appraisal.topic import Constant, Source
from pvvalue_xl.appraisal.topics.cost import CAP_FORMAT
from pvvalue_xl.appraisal.topics.export_formulas import CURVES
from pvvalue_xl.appraisal.topics.measured import Files, Measured, Meter, Production
from pvvalue_xl.appraisal.topics.output import LiveFigure
from pvvalue_xl.appraisal.used import TOPICS
from pvvalue_xl.core import battery, depreciation, income
from pvvalue_xl.core.dates import from_serial, to_serial
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.market_evidence import paired_sales
from pvvalue_xl.reference import Reference, costs, lending, outlook, panels, shipped, tax
from pvvalue_xl.reference.prices import SECTORS
from pvvalue_xl.workbook import entry, identity, style
from pvvalue_xl.workbook.appraisal.layout import FORMAT_VERSION, KEEPABLE, KIND, YEARS
from pvvalue_xl.workbook.book import Book, Column, Sheet

# Name: label and format. `values` fills them.
VERSIONS = {
    "only_zip": ("Carries the tables of only this ZIP code", "General"),
    "solar_built": ("Solar table built", "General"),
    "utility_year": ("Year of the utility prices", "General"),
    "rules_as_of": ("Export rules as of", "General"),
    "mortgage_week": ("Week of the mortgage rates", style.DATE),
    "mortgage_30": ("30-year mortgage rate", style.PERCENT),
    "mortgage_15": ("15-year mortgage rate", style.PERCENT),
}
# Live output holds only while the arrays are unchanged, which their offline estimate shows.
LIVE = {
    **{f"live_kwh_{n}": (f"Live output of array {n} (kWh)", style.WHOLE) for n in range(1, 5)},
    "live_for": ("It holds while the offline estimate is", style.WHOLE),
    "live_source": ("Its source", "General"),
}
# What was read from an inverter's file and a meter's. `topics/measured.py` says when each holds.
MEASURED = {
    "measured_kwh": ("Measured output (kWh a year)", style.WHOLE),
    "measured_source": ("Its source", "@"),
    "measured_from": ("Its first day", style.DATE),
    "measured_to": ("Its last day", style.DATE),
    "measured_scaling": ("How it was scaled to a year", "@"),
    "measured_doubts": ("Doubts about it", "@"),
    "meter_load_kwh": ("The home's use, by the meter (kWh a year)", style.WHOLE),
    **{f"meter_share_{c}": (f"Share exported, netted by the {c}", style.PERCENT) for c in CURVES},
    "meter_for": ("They hold while the output is", style.WHOLE),
    "meter_source": ("Their source", "@"),
    "meter_columns": ("What was read", "@"),
    "meter_summary": ("What the meter showed", "@"),
    "meter_doubts": ("Doubts about them", "@"),
}
# Defaults that have since been corrected, which a regenerated workbook keeps until it is refreshed.
KEPT = {
    "kept_from": ("The release that they are from", "General"),
    **{f"kept_{name}": (FIELDS[name].label, entry.cell_format(FIELDS[name])) for name in KEEPABLE},
}
# These are not inputs, and cannot be looked up again, so a regenerated workbook keeps them.
CARRIED = LIVE | MEASURED


def values(reference: Reference, week: int = -1) -> dict[str, object]:
    day = reference.mortgage.weeks[week]
    rate_30_year, rate_15_year = reference.mortgage.by_week[day]
    return identity.values(KIND, FORMAT_VERSION) | {
        "solar_built": reference.sun.built,
        "utility_year": reference.utilities.year,
        "rules_as_of": reference.export_rules.as_of
        + (", and your own" if reference.export_rules.has_own else ""),
        "mortgage_week": to_serial(day),
        "mortgage_30": rate_30_year,
        "mortgage_15": rate_15_year,
    }


def live_values(figure: LiveFigure, offline_kwh: float) -> dict[str, object]:
    by_array = {f"live_kwh_{n}": kwh for n, kwh in enumerate(figure.kwh_by_array, 1)}
    return by_array | {"live_source": f"{figure.source}; {figure.as_of}", "live_for": offline_kwh}


def measured_values(measured: Measured) -> dict[str, object]:
    cells: dict[str, object] = {}
    if production := measured.production:
        cells |= {
            "measured_kwh": production.kwh,
            "measured_source": production.source.words,
            "measured_scaling": production.scaling,
            "measured_doubts": production.cautions,
        }
        cells |= dict(zip(("measured_from", "measured_to"), production.days or (), strict=False))
    if meter := measured.meter:
        cells |= {f"meter_share_{c}": share for c, share in zip(CURVES, meter.shares, strict=True)}
        cells |= {
            "meter_load_kwh": meter.load_kwh,
            "meter_for": meter.output_kwh,
            "meter_source": meter.source.words,
            "meter_columns": meter.columns,
            "meter_summary": meter.summary,
            "meter_doubts": meter.cautions,
        }
    return cells


def measured_from(cell: Callable[[str], Any]) -> Files:
    """What `measured_values` stored, unless it has lapsed."""

    def text(name: str) -> str:
        return str(cell(name) or "")

    production, meter = None, None
    days = (int(cell("measured_from")), int(cell("measured_to"))) if cell("measured_to") else None
    as_of = from_serial(days[1]).isoformat() if days else ""
    if cell("is_measured"):
        source = Source(text("measured_source"), as_of)
        said = text("measured_scaling"), text("measured_doubts")
        production = Production(cell("measured_kwh"), source, days, *said)
    if cell("is_metered"):
        instant, month, year = (cell(f"meter_share_{curve}") for curve in CURVES)
        meter = Meter(
            cell("meter_load_kwh"),
            (instant, month, year),
            cell("meter_for"),
            Source(text("meter_source"), as_of),
            text("meter_columns"),
            text("meter_summary"),
            text("meter_doubts"),
        )
    return Files(production, meter)


def write(book: Book) -> None:
    sheet = book.sheet(
        "Rules", "Versions, rules and constants", (42, 22, 56, 36, 26, 22, 15), landscape=True
    )
    sheet.heading("Versions")
    identity.write(sheet)
    for name, (label, number_format) in (VERSIONS | LIVE).items():
        look = style.STATEMENT if name == "live_source" else style.FIGURE
        sheet.line(label, name, None, number_format, look, public=True)
    sheet.new_page()
    sheet.heading("Read from an inverter's or a meter's file")
    for name, (label, number_format) in MEASURED.items():
        if number_format == "@":
            sheet.line(label, name, None, look=style.LABEL, span=4, public=True, room_for=300)
        else:
            sheet.line(label, name, None, number_format, style.FIGURE, public=True)
    sheet.new_page()
    sheet.heading("Defaults kept from an earlier release")
    for name, (label, number_format) in KEPT.items():
        sheet.line(label, name, None, number_format, style.FIGURE)
    sheet.new_page()
    sheet.heading("Constants")
    for rule in (rule for topic in TOPICS for rule in topic.rules(Constant)):
        sheet.line(rule.label, rule.name, rule.value, look=style.FIGURE, note=rule.name)
    sheet.line(
        "Flag: paired sales fewer than",
        "fewest_sales",
        paired_sales.FEWEST_SALES,
        look=style.FIGURE,
    )
    sheet.new_page()
    _costs(sheet)
    _export_shares(sheet)
    sheet.new_page()
    _panels_and_battery(sheet)
    sheet.new_page()
    _by_year_and_state(sheet)
    sheet.new_page()
    _tax(sheet)
    sheet.new_page()
    _depreciation(sheet)
    sheet.new_page()
    _lending(sheet)


def _costs(sheet: Sheet) -> None:
    sheet.heading("O&M by size (PV Value manual), and cost by size")
    largest_w, per_watt = zip(*income.OM_PER_WATT_BY_SIZE, strict=True)
    finite_w = [min(size_w, 1e9) for size_w in largest_w]
    sheet.table(
        "om",
        [
            Column("largest", "Up to (W)", finite_w, style.WHOLE),
            Column("cost", "O&M ($/W)", per_watt),
        ],
    )
    steps = np.diff(costs.PER_WATT, prepend=0).tolist()
    sheet.table(
        "cost_tier",
        [
            Column("from", "Each watt beyond", costs.TIER_FROM_W, style.WHOLE),
            Column("per_watt", "Costs ($/W)", costs.PER_WATT),
            Column("step", "Change from the tier before", steps, "0.00"),
        ],
    )


def _by_year_and_state(sheet: Sheet) -> None:
    sheet.heading(f"The cost of a system by year ({costs.TREND_SOURCE})")
    factors = Column(
        "factor", "Over the latest", costs.trend(np.array(costs.YEARS)).tolist(), "0.000"
    )
    medians = Column("median", "Median ($/W)", costs.MEDIAN_PER_WATT, "0.00")
    sheet.table("cost_trend", [Column("year", "Year", costs.YEARS), medians, factors])
    sheet.new_page()
    sheet.heading(f"Yearly growth of the price of electricity ({outlook.SOURCE}, {outlook.YEAR})")
    by_sector = zip(SECTORS, zip(*outlook.by_state().values(), strict=True), strict=True)
    rates = (Column(sector, sector.title(), own, style.PERCENT) for sector, own in by_sector)
    rows = sheet.table("outlook", [Column("state", "State", list(outlook.by_state())), *rates])
    sheet.book.name("outlook_rates", "Rules", f"$B${rows.start}:$C${rows[-1]}")


def _panels_and_battery(sheet: Sheet) -> None:
    sheet.heading(f"Watts of a panel ({panels.SOURCE})")
    watts = Column("watts", "Watts", panels.MEDIAN_W)
    sheet.table("panel", [Column("year", "Install year", panels.YEARS), watts])
    sheet.heading("Share of output that a battery moves from export to use (simulated homes)")
    slopes = np.diff(battery.SHARE_MOVED) / np.diff(battery.DAYS_HELD)
    sheet.table(
        "held",
        [
            Column("days", "Days of output that it holds", battery.DAYS_HELD),
            Column("share", "Share moved", battery.SHARE_MOVED, "0%"),
            Column("bend", "Change of slope", np.diff([0, *slopes, 0]).tolist(), "0.00"),
        ],
    )


def _export_shares(sheet: Sheet) -> None:
    sheet.heading("Share of output that earns the export price (medians of simulated homes)")
    curves = shipped().export_shares
    shares = (
        Column(netting, f"Netted by the {netting}", curve, "0.0%")
        for netting, curve in zip(CURVES, curves.shares.tolist(), strict=False)
    )
    sheet.table("curve", [Column("ratio", "Output over use", curves.ratios.tolist()), *shares])


def _tax(sheet: Sheet) -> None:
    sheet.heading(f"Federal tax rules as of {tax.AS_OF} (not tax advice)")
    for prefix, header, rules in (
        ("home_credit", "Residential credit", tax.HOME_CREDIT),
        ("business_credit", "Commercial credit", tax.BUSINESS_CREDIT),
        ("large_credit", "Large system's credit", tax.LARGE_BUSINESS_CREDIT),
        ("bonus_rule", "Bonus depreciation", tax.BONUS_DEPRECIATION),
    ):
        shares = ["enter it" if rule.share is None else rule.share for rule in rules]
        sheet.table(
            prefix,
            [
                Column("since", "In service from", [to_serial(r.since) for r in rules], style.DATE),
                Column("share", header, shares, "0%"),
                Column("note", "Rule", [rule.note for rule in rules], style=style.NOTE),
                Column("cap", "Cap", [rule.cap_dollars for rule in rules], CAP_FORMAT),
            ],
        )
    sheet.line("Used system", "used_system_note", tax.USED_SYSTEM, look=style.LABEL, span=3)
    sheet.line("Depreciation", "disputed_note", tax.DEPRECIATION_DISPUTED, look=style.LABEL, span=3)
    disputed_from = to_serial(tax.DEPRECIATION_DISPUTED_FROM)
    sheet.line("That note applies from", "disputed_from", disputed_from, style.DATE, style.FIGURE)


def _depreciation(sheet: Sheet) -> None:
    sheet.heading("Share of the basis deducted each year (straight line follows the warranty left)")
    columns = [Column("year", "Year", YEARS)]
    for name in depreciation.SCHEDULES:
        if name != "straight":
            from_year_0 = depreciation.shares_over(name, len(YEARS) + 1)
            shares = depreciation.from_year_1(from_year_0).tolist()
            columns.append(Column(name, name, shares, style.dashed("0.000%")))
    rows = sheet.table("depreciation_of", columns)
    sheet.name_block("depreciation_table", rows.start - 1, 1, len(columns))
    sheet.book.name("depreciation_names", "Rules", f"$A${rows.start - 1}:$E${rows.start - 1}")


def _lending(sheet: Sheet) -> None:
    sheet.heading(f"What a lender may count ({lending.SOURCE}; {lending.AS_OF})")
    each = lending.TREATMENTS
    sheet.table(
        "treatment",
        [
            Column("ownership", "Ownership", [*lending.OWNERSHIPS, "fixture, not repossessable"]),
            Column("counts", "Counts", ["yes" if one.counts else "no" for one in each]),
            Column("reason", "Reason", [one.reason for one in each]),
            Column("dti", "Debt-to-income", [one.debt_to_income for one in each]),
            Column("ltv", "Loan-to-value", [one.loan_to_value for one in each]),
            Column("uad", "UAD ownership", [one.uad_ownership for one in each]),
            Column("financed", "UAD financed", [one.uad_financed for one in each]),
        ],
        left=7,
    )

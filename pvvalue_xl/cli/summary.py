"""One appraisal as the command line prints it."""

import textwrap
from typing import Any

from pvvalue_xl.appraisal.flags import Flag
from pvvalue_xl.appraisal.result import Appraisal
from pvvalue_xl.appraisal.sources import ENTERED
from pvvalue_xl.core import lending
from pvvalue_xl.errors import InputError

WIDTH = 100


def record(result: Appraisal) -> dict[str, Any]:
    """The appraisal, and what follows from any cost entered, under the workbook's names."""
    figures = result.to_dict()
    if "cost_per_watt" in figures or "incentive_share" in figures:
        figures["cost_value"] = round(result.cost_approach().value, 2)
    if "gross_cost" not in figures:
        return figures
    try:
        bought = result.purchase()
    except InputError as error:
        return figures | {"purchase_notes": f"The purchase cannot be valued: {error}"}
    return figures | {
        "net_cost": round(bought.net_cost, 2),
        "purchase_npv": round(bought.npv, 2),
        "purchase_irr": bought.irr,
        "purchase_irr_all": bought.irr_all,
        "purchase_mirr": bought.mirr,
        "simple_payback": bought.simple_payback,
        "modified_paybacks": bought.modified_paybacks,
        "purchase_notes": " ".join(bought.notes),
    }


def text(result: Appraisal) -> str:
    figures = record(result)
    if_owned = ", if owned" if Flag.VALUE_IF_OWNED in result.flags else ""
    lines = [f"Value by the income approach{if_owned}, as of {figures['effective_date']}"]
    for label in ("low", "average", "high"):
        lines.append(_line(label.title(), dollars(figures[f"value_{label}"])))
    lines += ["", "What a lender may count", _line("Lendable", dollars(figures["lendable_value"]))]
    lines += [_wrap("  ", f"{figures['lendable_reason']} ({lending.SOURCE}; {lending.AS_OF})")]
    if "cost_value" in figures:
        lines += ["", "Cost approach", _line("Value", dollars(figures["cost_value"]))]
        lines += [_wrap("  ", note) for note in result.cost_approach().notes]
    if "purchase_notes" in figures:
        lines += ["", "Buying the system (not tax advice)", *_purchase(figures)]
    lines += ["", "Inputs used"]
    for used in result.inputs().values():
        source = (
            used.source if used.source in (ENTERED, "today") else f"{used.source}; {used.as_of}"
        )
        lines.append(_wrap(f"  {used.name:<21} {used.text:<21} ", source, indent=46))
    lines += ["", "Flags" if result.flags else "No flags"]
    lines += [_wrap("  - ", flag) for flag in result.flags]
    lines += ["", _wrap("", f"pvvalue-xl {figures['version']}; data: {figures['data_version']}")]
    return "\n".join(lines)


def _purchase(figures: dict[str, Any]) -> list[str]:
    def listed(values: list[float | None], pattern: str) -> str:
        return " and ".join(pattern.format(v) for v in values if v is not None) or "none"

    notes = [_wrap("  ", figures["purchase_notes"])] if figures["purchase_notes"] else []
    if "purchase_npv" not in figures:
        return notes
    one_irr = figures["purchase_irr"] is not None
    rates = [figures["purchase_irr"]] if one_irr else figures["purchase_irr_all"]
    return [
        _line("Net cost", dollars(figures["net_cost"])),
        _line("Net present value", dollars(figures["purchase_npv"])),
        _line("IRR", listed(rates, "{:.2%}")),
        _line("MIRR", listed([figures["purchase_mirr"]], "{:.2%}")),
        _line("Simple payback", listed([figures["simple_payback"]], "{:.1f} years")),
        _line("Modified payback", listed(figures["modified_paybacks"], "{:.1f} years")),
        *notes,
    ]


def _line(label: str, figure: str) -> str:
    return f"  {label:<18}{figure:>15}"


def dollars(amount: float) -> str:
    return f"{'-' * (amount < 0)}${abs(amount):,.2f}"


def _wrap(lead: str, words: str, indent: int | None = None) -> str:
    hanging = " " * (indent or len(lead))
    if len(lead) > WIDTH - 20:
        return f"{lead.rstrip()}\n{_wrap(hanging, words)}"
    return textwrap.fill(
        words, WIDTH, initial_indent=lead, subsequent_indent=hanging, break_on_hyphens=False
    )

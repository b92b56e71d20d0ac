"""One appraisal as the command line prints it."""

from pvvalue_xl.appraisal.topics.title import Title
from pvvalue_xl.appraisal_result import Appraisal
from pvvalue_xl.cli.text import dollars, flag_lines, input_lines, line, wrap
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.answer import OneOrMany
from pvvalue_xl.reference import lending


def record(result: Appraisal) -> dict[str, OneOrMany]:
    """The appraisal, and what follows from any price entered, under the workbook's names."""
    figures = result.to_dict()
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
    if_owned = ", if owned" if Title.value_if_owned.flag.code in result.flag_codes else ""
    lines = [f"Value by the income approach{if_owned}, as of {figures['effective_date']}"]
    for label in ("low", "average", "high"):
        lines.append(line(label.title(), dollars(figures[f"value_{label}"])))
    lines += [line("Average, a watt", dollars(figures["value_per_watt"]))]
    lines += ["", "Beside it", *_beside(figures)]
    lines += ["", "The utility and its terms", *_terms(figures), *flag_lines(result)]
    lines += ["", "For the lender", *_lender(figures)]
    if "purchase_notes" in figures:
        lines += ["", "Buying the system (not tax advice)", *_purchase(figures)]
    lines += input_lines(result.inputs())
    lines += ["", wrap("", f"pvvalue-xl {figures['version']}; data: {figures['data_version']}")]
    return "\n".join(lines)


def _beside(figures: dict[str, OneOrMany]) -> list[str]:
    apart = "valued apart, and not in the figures above"
    share = figures["home_value_share"]
    of_home = "" if share is None else f"the system is {share:.1%} of the home's value"
    each = [
        ("First year saves", "first_year_savings", "on the bill, before upkeep"),
        (
            "At buyers' 15%",
            "value_at_market_rate",
            "context: the rate that buyers were found to use",
        ),
        ("Cost approach", "cost_value", "cost new, less incentives and age"),
        ("Concluded value", "concluded_value", "the appraiser's own"),
        ("Home value", "home_value", of_home),
        ("A lender may count", "lendable_value", figures["lendable_label"].lower()),
        *([("Battery", "battery_value", apart)] if figures.get("battery_kwh") else []),
        *([("Certificates", "srec_value", apart)] if figures["srec_value"] else []),
        ("The lease itself", "lease_value", "its savings less its payments"),
    ]
    return [
        f"{line(label, dollars(figures[name]))}   {words}"
        for label, name, words in each
        if figures.get(name) is not None
    ]


def _lender(figures: dict[str, OneOrMany]) -> list[str]:
    if figures["property_type"] == "commercial":
        return [wrap("  ", words) for words in (figures["lendable_reason"], *figures["conditions"])]

    def amount(name: str) -> str:
        return "not known" if figures[name] is None else dollars(figures[name])

    return [
        wrap("  ", f"{figures['lendable_reason']} ({lending.SOURCE}; {lending.AS_OF})"),
        wrap(f"{line('Monthly payment', amount('dti_payment'))}   ", figures["debt_to_income"]),
        wrap(f"{line('Debt', amount('cltv_debt'))}   ", figures["loan_to_value"]),
        "  Conditions to clear:",
        *(wrap("  - ", words) for words in figures["conditions"]),
    ]


def _terms(figures: dict[str, OneOrMany]) -> list[str]:
    others = figures["other_utilities"] and f" (others here: {figures['other_utilities']})"
    said = (
        f"{figures['utility'] or 'No utility is used'}{others}",
        f"A kWh used at home saves ${figures['utility_rate_used']:.4f}.",
        figures["export_terms"],
        figures["export_terms_note"],
    )
    return [wrap("  ", words) for words in said if words]


def _purchase(figures: dict[str, OneOrMany]) -> list[str]:
    def listed(values: list[float | None], pattern: str) -> str:
        return " and ".join(pattern.format(v) for v in values if v is not None) or "none"

    notes = [wrap("  ", figures["purchase_notes"])] if figures["purchase_notes"] else []
    if "purchase_npv" not in figures:
        return notes
    one_irr = figures["purchase_irr"] is not None
    rates = [figures["purchase_irr"]] if one_irr else figures["purchase_irr_all"]
    return [
        line("Net cost", dollars(figures["net_cost"])),
        line("Net present value", dollars(figures["purchase_npv"])),
        line("IRR", listed(rates, "{:.2%}")),
        line("MIRR", listed([figures["purchase_mirr"]], "{:.2%}")),
        line("Simple payback", listed([figures["simple_payback"]], "{:.1f} years")),
        line("Modified payback", listed(figures["modified_paybacks"], "{:.1f} years")),
        *notes,
    ]

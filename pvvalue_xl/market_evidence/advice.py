"""What export would do better. This is advice to the user, and no part of a report's finding."""

import math
from typing import NamedTuple

from pvvalue_xl.market_evidence.analysis import Analysis
from pvvalue_xl.market_evidence.estimate import sales_to_show
from pvvalue_xl.market_evidence.verdict import FEWEST_OTHERS, FEWEST_SOLAR, Reason
from pvvalue_xl.spelling.numbers import counted, dollars

# The premiums for which sales are counted when there is no estimate, or it is next to nothing.
USUAL_SHARE, SMALL_SHARE = 0.04, 0.01
_COLUMNS = "the full remarks and any columns for quality, condition, view and land tenure"


class Advice(NamedTuple):
    sales: int  # how many more with owned solar it would take; 0 if more would not help
    words: str


def better_export(found: Analysis) -> Advice:
    have, estimate, reasons = found.solar_sales, found.estimate, found.not_supported_because
    if not reasons:
        return Advice(0, "")
    if estimate is None:
        return _for_any_estimate(found)
    if Reason.ABOVE_COST in reasons and Reason.INCLUDES_ZERO not in reasons:
        return Advice(
            0,
            "The solar homes probably differ in other ways, which more of the same sales would not "
            f"mend. {_narrower(found)}",
        )
    if estimate.share.high < 0:
        return Advice(0, f"More of the same sales are unlikely to help. {_narrower(found)}")
    # No number of sales could support more than a system costs.
    share = min(max(estimate.share.middle, SMALL_SHARE), found.cost_new / estimate.typical_price)
    for_precision = math.ceil(have * (estimate.dollars.reach / found.cost_new) ** 2)
    more = max(sales_to_show(share, estimate.error, have), for_precision) - have
    premium = f"a premium of {share:.1%} ({dollars(share * estimate.typical_price)})"
    if more <= 0:
        return Advice(0, f"There are enough sales to have shown {premium}, and they do not.")
    return Advice(
        more,
        f"To show {premium} four times in five, if there is one, would take about "
        f"{counted(more, 'more sale')} with owned solar, and others in proportion. {_wider(found)}"
        + (f" {_narrower(found)}" if Reason.IMPRECISE in reasons else ""),
    )


def _for_any_estimate(found: Analysis) -> Advice:
    lacking = {
        "with owned solar": FEWEST_SOLAR - found.solar_sales,
        "without solar": FEWEST_OTHERS - found.other_sales,
    }
    needs = " and ".join(f"{counted(n, 'more sale')} {w}" for w, n in lacking.items() if n > 0)
    words = f"Any estimate takes at least {needs}."
    if found.model:
        usual = max(sales_to_show(USUAL_SHARE, math.sqrt(found.model.noise), 1), FEWEST_SOLAR)
        words += (
            f" In this market it would take about {usual:,} in all to show a premium of "
            f"{USUAL_SHARE:.0%}."
        )
    return Advice(max(0, FEWEST_SOLAR - found.solar_sales), f"{words} {_wider(found)}")


def _wider(found: Analysis) -> str:
    if not found.price_range:
        return "Export a wider area or more years."
    least, most = map(dollars, found.price_range.ends)
    return f"Export more years, or more areas where homes sell for {least} to {most}."


def _narrower(found: Analysis) -> str:
    # An export that is cut off at a price loses the solar homes that a premium lifts past it.
    subject = "" if found.price_range else ", and give the subject's home value"
    return f"Keep to neighborhoods like the subject's, with {_COLUMNS}{subject}."

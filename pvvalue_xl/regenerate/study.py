"""A stored study of an MLS export, from a release that asked only that its interval clear zero."""

from pvvalue_xl.market_evidence import verdict
from pvvalue_xl.market_evidence.verdict import Interval
from pvvalue_xl.workbook.appraisal.mls import PREMIUMS


def tested(study: dict[str, object], changes: list[str]) -> dict[str, object]:
    """The same figures, with the cost new against which the workbook now judges them."""
    figures = {name: value for name, value in study.items() if isinstance(value, int | float)}
    if "mls_cost_new" in study or not figures.keys() >= set(PREMIUMS):
        return study
    size_w = figures.get("mls_typical_w", verdict.USUAL_SYSTEM_W)
    cost_new = verdict.cost_new(size_w, verdict.cost_year(figures.get("mls_last_day")))
    premium = Interval(*(figures[name] for name in PREMIUMS))
    said = [verdict.in_words(why, premium, cost_new) for why in verdict.against(premium, cost_new)]
    study = study | {"mls_cost_new": cost_new}
    if said and premium.low > 0:
        changes.append("the MLS export's premium is no longer supported, and has left the report")
        study["mls_finding"] = " ".join([f"{verdict.NOT_SUPPORTED}.", *said])
        study["mls_advice"] = "Run pvvalue market again, which now controls for the remarks."
    return study

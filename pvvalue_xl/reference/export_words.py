"""An export rule and its source in plain words, short enough for a line of a report."""

import re
from functools import lru_cache

from pvvalue_xl.reference.export_rule import ExportRule
from pvvalue_xl.spelling.cells import in_series
from pvvalue_xl.spelling.numbers import counted

MOST_WORDS_CHARACTERS = 230

_KINDS = {
    "retail net metering": "net metering",
    "net billing": "net billing",
    "avoided cost": "avoided cost",
}
_ASSUMED_KEPT = ", and a buyer is assumed to keep it"
_SECONDARY = "from a secondary summary, not confirmed with the utility"
_LAW = re.compile(
    r"Schedule NBT|^(?:Conn\. Gen\. Stat\.|[\w. ]+ Code|OAR|RCW|C\.R\.S\.) [-\d.]+[a-z]?"
)
_FIELDS = {
    "interconnected_from": "start date",
    "interconnected_to": "cutoff date",
    "export_usd_kwh": "price",
    "export_share_of_retail": "price",
    "solar_fee_usd_kw_month": "fee",
    "years_grandfathered": "term",
    "grandfathered_until": "end date",
    "transfers_on_sale": "transfer on sale",
}


@lru_cache(1024)
def in_words(rule: ExportRule) -> str:
    terms = _terms(rule)
    if fee := rule.solar_fee_usd_kw_month:
        terms += f"; the solar fee is ${fee:.2f} a kW a month"
    said = " ".join(f"{part[0].upper()}{part[1:]}." for part in (terms, _duration(rule)) if part)
    # Only a user's row with every term at once is too long, and an assumption is the least loss.
    return said if len(said) <= MOST_WORDS_CHARACTERS else said.replace(_ASSUMED_KEPT, "")


def covered_by(rule: ExportRule) -> str:
    """The utility's name, or the utilities that a state's row is for."""
    if rule.eia_id:
        return rule.utility or f"EIA utility {rule.eia_id}"
    return rule.applies_to.replace("IOUs", "investor-owned utilities") or "all utilities"


@lru_cache(1024)
def citation_of(rule: ExportRule) -> str:
    """The source as a reviewer would know it. `pvvalue rules` credits those who summarized it."""
    if rule.is_own:
        # An edited copy still names our sources, which no longer vouch for its figures.
        dated = f", {rule.as_of}" if rule.as_of else ""
        order = ", with its dates read day first" if rule.is_day_first else ""
        return f"the user's own file, export_rules.csv{dated}{order}"
    if not rule.state:
        return "no rule is on record for this place and date"
    if rule.source_grade == "memory":
        return "recalled by the model that compiled the table; no source was read"
    said = f"{_authority(rule)}, as of {rule.as_of}"
    if rule.source.startswith("our projection"):
        said += ", projected"
    if rule.source_grade != "primary":
        said += f", {_SECONDARY}"
    elif "utility-map" in rule.source or "raterudder" in rule.source:
        said += f", in part {_SECONDARY}"
    if recalled := [_FIELDS.get(name, name) for name in rule.recalled_fields]:
        said += f"; no source was found for its {in_series(list(dict.fromkeys(recalled)))}"
    return said


def _authority(rule: ExportRule) -> str:
    laws = [found[0] for each in rule.source.split(" ; ") if (found := _LAW.search(each))]
    # The net billing schedule tells of the net metering that it replaced, but does not govern it.
    if not laws or (laws[0] == "Schedule NBT" and rule.kind != "net billing"):
        whose = (
            f"the tariff of {covered_by(rule)}" if rule.eia_id else f"the {rule.state} state rule"
        )
        return f"{whose} for solar exports"
    return f"{laws[0]} of {covered_by(rule)}" if laws[0].startswith("Schedule") else laws[0]


def _terms(rule: ExportRule) -> str:
    if rule.price_usd_kwh is None:
        price, per_kwh = f"{round(100 * (rule.share_of_retail or 0), 1):g}% of the retail price", ""
    else:
        price, per_kwh = "$" + re.sub(r"0{1,2}$", "", f"{rule.price_usd_kwh:.4f}"), " a kWh"
        price = f"an assumed {price}" if rule.export_usd_kwh is None else price
    if rule.kind == "none":
        lack = "no rule sets a price for exports" if rule.state else "no export rule is on record"
        return f"{lack}, so every exported kWh earns {price}"
    if rule.netting in ("month", "year"):
        earns = f"a {rule.netting}'s surplus earns {price}{per_kwh}"
        terms = f"exports offset use at the retail price, and {earns}"
    elif rule.netting == "all output":
        terms = f"all use is billed, and every kWh produced earns {price}"
    elif rule.netting_is_known:
        terms = f"every exported kWh earns {price}"
    else:
        terms = f"exports earn {price}{per_kwh}, and are assumed not to offset later use"
    doubted = rule.recalls(
        "netting", "export_usd_kwh", "export_share_of_retail", "solar_fee_usd_kw_month"
    )
    return f"{'probably ' if doubted else ''}{_KINDS[rule.kind]}: {terms}"


def _duration(rule: ExportRule) -> str:
    years, until = rule.years_grandfathered, rule.grandfathered_until
    probably = "probably " if rule.recalls("years_grandfathered", "grandfathered_until") else ""
    if years == 0:
        return f"the price is {probably}not locked"
    if years is None and until is None:
        is_moot = rule.kind == "none" or rule.transfers_on_sale == "nothing to transfer"
        return "" if is_moot else f"the rule has no end on record{_on_sale(rule)}"
    is_lock = rule.locks_price
    lasts = f"the price is {probably}locked" if is_lock else f"it {probably}lasts"
    if years is None:
        return f"{lasts} until {until}{_on_sale(rule)}"
    span = f"{'for ' if is_lock else ''}{counted(round(years, 1), 'year')}"
    return f"{lasts} {span}{f', at most to {until}' if until else ''}{_on_sale(rule)}"


def _on_sale(rule: ExportRule) -> str:
    if rule.ends_on_sale:
        return f", but a sale {'probably ' if rule.recalls('transfers_on_sale') else ''}ends it"
    if rule.transfer_is_assumed:
        return _ASSUMED_KEPT
    return ", and a buyer keeps it" if rule.transfers_on_sale == "yes" else ""

"""The Flags sheet: the same flags as the Python's, and the list of overrides."""

from pvvalue_xl.appraisal.flags import NO_REPORT_WORDS, Flag
from pvvalue_xl.inputs.fields import ARRAY_SUFFIXES, FIELDS
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal.layout import OVERRIDES, default_of
from pvvalue_xl.workbook.book import Book, Column, Sheet, when

# The Python's reading of a tilt raises the like of this, for a few exact numbers.
TINY_TILT = "A tilt is under 1 degree. If a roof pitch was meant, type it as 6/12."
LIVE_LAPSED = "The arrays have changed since PVWatts was asked, so the offline estimate is used."


def _any_array(condition: str, *, aimed: bool = True) -> str:
    """``#`` in the condition stands for the array's suffix."""
    if aimed:
        condition = f'AND(array_type#_used<>"2-axis",N(tilt#_used)>0,{condition})'
    each = (f'IF(size_w#_text="",FALSE,{condition})'.replace("#", s) for s in ARRAY_SUFFIXES)
    return f"OR({','.join(each)})"


def _small_spread(name: str) -> str:
    return f"AND({name}_used>0,{name}_used<smallest_usual_spread)"


_OWN_KWH, _ESTIMATED = 'annual_kwh_text<>""', 'annual_kwh_text=""'
_FROM_TABLE = f"{_ESTIMATED},NOT(is_live)"
_UNLIKE = "ABS(annual_kwh_used/offline_kwh-1)>output_agrees_within"
_USED, _MEASURED = "age_years_used>0", 'degradation_included_used="yes"'
_NO_REPORT = f'FIND("|"&LOWER(commissioning_report_read)&"|","||{"|".join(NO_REPORT_WORDS)}|")'
_TIMES_STATE = "utility_rate_used/state_rate"

CONDITIONS = {
    Flag.PAST_WARRANTY: "remaining_years<=0",
    Flag.COSTS_EXCEED_SAVINGS: "AND(remaining_years>0,value_low=0)",
    Flag.VALUE_IF_OWNED: 'if_owned<>""',
    Flag.BUYOUT: "has_buyout",
    Flag.BUYOUT_BUT_OWNED: 'AND(has_buyout,NOT(third_party),ownership_used<>"unknown")',
    Flag.PACE_LIEN: 'pace_lien_used="yes"',
    Flag.NOT_PERMITTED: 'permitted_used="no"',
    Flag.UNUSUAL_SIZE: (
        "OR(total_w<smallest_usual_w,AND(NOT(business),total_w>largest_usual_home_w))"
    ),
    Flag.DERATE_UNSUPPORTED: "AND(derate_used<>derate_default,derate_used<>pvwatts_derate,"
    f"ISNUMBER({_NO_REPORT}))",
    Flag.NO_SATELLITE: f"AND({_FROM_TABLE},NOT(satellite))",
    Flag.FACES_NORTH: f"AND({_ESTIMATED},{_any_array('ABS(azimuth#_used-180)>northerly_beyond')})",
    Flag.STEEP: f"AND({_FROM_TABLE},{_any_array('N(tilt#_used)>steepest_checked')})",
    Flag.OUTPUT_UNLIKE_ESTIMATE: f"IF(AND({_OWN_KWH},has_sun),{_UNLIKE},FALSE)",
    Flag.LIVE_UNLIKE_ESTIMATE: f"IF({_ESTIMATED},{_UNLIKE},FALSE)",
    Flag.OUTPUT_IGNORES_LOSSES: f"AND({_OWN_KWH},OR(derate_used<>derate_default,"
    f"{_any_array('solar_access#_used<1', aimed=False)}))",
    Flag.OUTPUT_WHEN_NEW: f"AND({_USED},{_OWN_KWH},NOT({_MEASURED}))",
    Flag.OUTPUT_AS_MEASURED: f"AND({_USED},{_MEASURED})",
    Flag.NOTHING_MEASURED: f'AND({_USED},{_MEASURED},{_ESTIMATED},derate_text="")',
    Flag.AGE_FROM_DATE: 'AND(age_years_text<>"",install_date_text<>"")',
    Flag.INVERTER_OVERDUE: "AND(remaining_years>0,om_dollars>0,buyout_years_used=0,"
    "age_years_used>=om_year_used-1)",
    Flag.REPLACEMENT_IGNORED: 'AND(inverter_replaced_used="yes",age_years_used<inverter_life)',
    Flag.RANGE_REVERSED: "value_at_greatest-value_at_least>0.005",
    Flag.UTILITY_HAS_NO_RATE: 'AND(utility_text<>"",utility_rate_text="",NOT(by_utility))',
    Flag.RATE_UNLIKE_STATE: 'IF(AND(utility_rate_text<>"",has_prices),'
    f"OR({_TIMES_STATE}>rate_agrees_within,{_TIMES_STATE}<1/rate_agrees_within),FALSE)",
    Flag.PRICES_OF_ANOTHER_TIME: "OR(price_stale,growth_stale)",
    Flag.HIGH_ESCALATION: "escalation_used>high_escalation",
    Flag.ESCALATION_UNLIKE_LONG_RUN: 'IF(escalation_text="",'
    "ABS(escalation_used-long_run_growth)>growth_agrees_within,FALSE)",
    Flag.NET_BILLING: 'AND(state=net_billing_state,export_share_text="")',
    Flag.EXPORTS_UNPAID: 'AND(export_share_used>0,export_rate_text="")',
    Flag.EXPORT_RATE_UNUSED: "AND(export_rate_used>0,export_share_used=0)",
    Flag.STALE_RATE: "rate_stale",
    Flag.UNUSUAL_BASE_RATE: "OR(base_rate_used<least_usual_rate,base_rate_used>most_usual_rate)",
    Flag.TINY_SPREAD: f"OR({_small_spread('spread_min_bp')},{_small_spread('spread_max_bp')})",
    Flag.BATTERY: "N(battery_kwh_used)>0",
    Flag.SRECS: "N(srec_income_used)>0",
}


def write(book: Book) -> None:
    sheet = book.sheet("Flags", "Flags and overrides", (80, 10, 80))
    sheet.heading("Flags")
    conditions = {flag.value: CONDITIONS[flag] for flag in Flag}
    conditions[TINY_TILT] = _any_array("N(tilt#_used)<1")
    conditions[LIVE_LAPSED] = f"AND({_FROM_TABLE},N(live_for)>0)"
    raised = [when("sound", condition, "FALSE") for condition in conditions.values()]
    _list(sheet, "flag", list(conditions), raised, ["[text]"] * len(conditions))
    sheet.line("Flags raised", "flag_count", "=SUMPRODUCT(1*flag_applies)")

    sheet.new_page()
    sheet.heading("Overrides")
    labels = [FIELDS[name].label for name in OVERRIDES]
    entered = [when("sound", f'{name}_text<>""', "FALSE") for name in OVERRIDES]
    _list(sheet, "override", labels, entered, [_override(name) for name in OVERRIDES])


def _list(sheet: Sheet, prefix: str, texts: list[str], applies: list[str], said: list[str]) -> None:
    """Ends in a cell, named by the plural of ``prefix``, with a line for each row that applies."""
    columns = [
        Column("text", prefix.title(), texts),
        Column("applies", "Applies", applies),
        Column("said", "Words", [when("[applies]", words) for words in said], style=style.SHRUNK),
    ]
    rows = sheet.table(prefix, columns, left=1)
    # Excel 2016 has no TEXTJOIN.
    joined = "&".join(f'IF(B{row},CHAR(10)&C{row},"")' for row in rows)
    whole = f"=MID({joined},2,9000)"
    sheet.across(whole, style.LONG_TEXT, name=f"{prefix}s", public=True, points=260)


def _override(name: str) -> str:
    field, default = FIELDS[name], default_of(name)
    shown = f'"{entry.cell_format(field)}"'
    unit = entry.unit_name(field)
    suffix = {"kWh": " kWh", "basis points": " bp", "$/kWh": "/kWh", "$/W": "/W"}.get(unit, "")
    was = f'IF({default}="","no default","default "&TEXT({default},{shown}))'
    return f'[text]&" "&TEXT({name}_used,{shown})&"{suffix} ("&{was}&")"'

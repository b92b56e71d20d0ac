"""The report's first page: the conclusion, the three approaches, the terms and the warnings."""

from pvvalue_xl.formula import shown, when
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.appraisal import extras
from pvvalue_xl.workbook.appraisal.report import lists
from pvvalue_xl.workbook.book import Sheet

_NOT_AN_APPRAISAL = (
    "This addendum is evidence for an appraiser's opinion. It is not by itself an appraisal."
)
_UNDATED = "No effective date is entered, so the value moves with the calendar."


def _dollars(cell: str) -> str:
    return shown(cell, style.DOLLARS)


_INCOME = (
    f'"The present worth of the savings. The range is "&{_dollars("value_low")}&" to "'
    f'&{_dollars("value_high")}&", at discount rates of "&{shown("rate_least", style.PERCENT)}'
    f'&" to "&{shown("rate_greatest", style.PERCENT)}&"."'
)
_IN_CONTEXT = (
    f'"A whole year now saves "&{_dollars("first_year_savings")}&". At the 15% that buyers have '
    "been "
    f'found to use, the income value would be "&{_dollars("value_at_market_rate")}&"."'
)
_COST = (
    f'"A new system costs "&{_dollars("cost_new")}&", or "&{shown("cost_per_watt_used", "$0.00")}'
    f'&" a watt. Incentives would pay "&{shown("incentive_share_used", "0%")}&", and "'
    f'&{shown("warranty_share", "0%")}&" of its life is left."'
)
# Pairs that the appraiser entered have been verified, so they lead an MLS export's regression.
_BY_SALES = (
    'IF(ISNUMBER(value_by_ratio),value_by_ratio,IF(ISNUMBER(mls_value),mls_value,"Not developed"))'
)
_EXPORT = (
    f'"From "&{shown("mls_sales", style.WHOLE)}&" MLS sales, "&mls_solar_sales&" with owned solar. '
    f'The 90% interval is "&{_dollars("mls_low*mls_scale")}&" to "'
    f'&{_dollars("mls_high*mls_scale")}&"."'
)
_SALES = (
    'IF(ISNUMBER(median_ratio),"In "&sale_count&" paired sale"&IF(sale_count=1,"","s")'
    f'&", buyers paid a median of "&{shown("median_ratio", "0%")}&" of the income value."'
    '&IF(ISNUMBER(median_implied_rate)," Their implied discount rate of "'
    f'&{shown("median_implied_rate", "0.0%")}&" gives "&{_dollars("value_by_implied_rate")}'
    '&".","")'
    f'&IF(ISNUMBER(mls_value)," The MLS export gives "&{_dollars("mls_value")}&".",""),'
    f"IF(ISNUMBER(mls_value),{_EXPORT},"
    '"No sales support a figure. A lender needs them before it accepts an adjustment."))'
)


def write(sheet: Sheet) -> None:
    status = f'=IF(LEFT(master_check,2)="OK","{_NOT_AN_APPRAISAL}",master_check)'
    said = sheet.across(status, style.REMARK, room_for=200)
    sheet.highlight(said, f'LEFT({said},13)<>"{_NOT_AN_APPRAISAL[:13]}"', style.PALE_RED, style.RED)
    _subject(sheet)
    _conclusion(sheet)
    _approaches(sheet)
    _extras(sheet)
    _terms(sheet)
    sheet.heading("Warnings: check these before relying on the value")
    undated = f'IF(effective_date_text="",CHAR(10)&"{_UNDATED}","")'
    warnings = f"{lists.item('warning_words')}&{lists.item('market_flags')}&{undated}"
    lists.write(sheet, warnings, 13, "Flags")


def _pairs(sheet: Sheet, *pairs: tuple[str, str], room_for: int = 0) -> None:
    span = 6 // len(pairs) - 1
    for at, (label, formula) in enumerate(pairs):
        sheet.put(1 + at * 3, label, style.CAPTION)
        sheet.put(2 + at * 3, formula, span=span, room_for=room_for)
    sheet.down()


def _subject(sheet: Sheet) -> None:
    _pairs(sheet, ("Address", "=address_read"), room_for=170)
    place = when('town<>""', f'town&" "&{shown("zip_read", "00000")}')
    dated = when('effective_date_used<>""', shown("effective_date_used", style.DATE))
    _pairs(sheet, ("Location", place), ("Effective date", dated))
    system = (
        f'{shown("total_w", style.WHOLE)}&" W DC, "&{shown("age_years_used", "0.0")}&" years old"'
    )
    _pairs(sheet, ("System", when("sound", system)), ("Ownership", when("sound", "ownership_used")))
    kind = '=property_type_used&IF(property_subtype_read="","",", "&property_subtype_read)'
    _pairs(sheet, ("Property type", kind), ("File or loan number", "=id_read"), room_for=60)


def _conclusion(sheet: Sheet) -> None:
    sheet.heading("Conclusion")
    per_watt = shown("concluded_value_read/total_w", "$0.00;-$0.00")
    words = (
        'IF(concluded_value_read="","The appraiser has not yet reconciled the approaches below.",'
        f'"The appraiser\'s opinion of what the system adds to the property: "&{per_watt}'
        '&" a watt.")&IF(impact_read="",""," Its impact is "&LOWER(impact_read)&".")'
    )
    concluded = '=IF(concluded_value_read="","None yet",concluded_value_read)'
    for label, figure, look, note, points in (
        ("Concluded value", concluded, style.HEADLINE, words, 30),
        (
            "A lender may count",
            "=lendable_value",
            style.KEY_CENTRE,
            'basis_words&". "&lendable_reason',
            38,
        ),
    ):
        sheet.put(1, label, style.STRONG)
        sheet.put(2, figure, look, style.DOLLARS)
        sheet.put(3, when("sound", note), style.NOTE, span=4)
        sheet.down(points=points)


def _approaches(sheet: Sheet) -> None:
    sheet.heading("The three approaches to value")
    each = (
        ('="Income"&if_owned', "=value_average", _INCOME),
        ('="Cost"&if_owned', "=cost_value", _COST),
        ("Sales comparison", when("sound", _BY_SALES, "value_average"), _SALES),
    )
    columns = (1, 3, 5)
    for column, (label, _, _) in zip(columns, each, strict=True):
        sheet.put(column, label, style.COLUMN_CENTRE, span=2)
    sheet.down()
    values = [
        sheet.put(column, value, style.HEADLINE, style.DOLLARS, span=2)
        for column, (_, value, _) in zip(columns, each, strict=True)
    ]
    sheet.down(points=24)
    for column, value in zip(columns, values, strict=True):
        per_watt = when(f"ISNUMBER({value})", f"{value}/total_w")
        sheet.put(column, per_watt, style.KEY_CENTRE, '$0.00" a watt";-$0.00" a watt"', span=2)
    sheet.down()
    for column, (_, _, words) in zip(columns, each, strict=True):
        sheet.put(column, when("sound", words), style.UNDER_FIGURE, span=2)
    sheet.down(points=50)


def _extras(sheet: Sheet) -> None:
    sheet.across(when("sound", _IN_CONTEXT), style.NOTE, points=14)
    sheet.across("Valued apart, and not included in the three approaches", style.COLUMN)
    for name, (label, _, _) in extras.LINES.items():
        sheet.put(1, label, style.SMALL)
        sheet.put(2, f"={name}_value", style.SMALL_FIGURE, style.dashed("$#,##0"))
        sheet.put(3, f"={name}_words", style.NOTE, span=4)
        sheet.down(points=14)


def _terms(sheet: Sheet) -> None:
    sheet.heading("The utility and its export terms")
    others = 'IF(other_utilities_words="",""," (others here: "&other_utilities_words&")")'
    named = f'IF(utility_used="","",utility_used&{others}&". ")'
    saves = f'"A kWh used on site saves "&{shown("utility_rate_used", style.PER_KWH)}&". "'
    sheet.across(when("sound", f"{named}&{saves}&export_terms_words"), style.PARAGRAPH, points=84)

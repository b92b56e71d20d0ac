"""The Report sheet: two Letter pages for an appraisal's addenda."""

from pvvalue_xl.formula import NO_VALUE, quoted, when
from pvvalue_xl.inputs.fields import ARRAY_SUFFIXES, FIELDS
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.book import Book, Sheet

TITLE = "Report"
STEPS = (-0.02, -0.01, 0, 0.01, 0.02)
FLAGS_LISTED_BY_LINE = 9
_SOURCES = (
    *("annual_kwh", "derate", "degradation", "warranty_years", "age_years", "om_per_watt"),
    *("utility_rate", "escalation", "base_rate"),
)


def _text(cell: str, number_format: str) -> str:
    return f'TEXT({cell},"{number_format}")'


def write(book: Book) -> None:
    sheet = book.sheet(TITLE, "Solar photovoltaic system: valuation addendum", [16.5] * 6)
    sheet.check_banner("=master_check", room_for=200)
    _subject(sheet)
    _system(sheet)
    _value(sheet)
    _sensitivity(sheet)
    _method(sheet)
    sheet.new_page()
    _terms(sheet)
    _sources(sheet)
    _findings(sheet)
    _signature(sheet)
    sheet.cells.print_area = f"A1:F{sheet.row - 1}"


def _pairs(sheet: Sheet, *pairs: tuple[str, str], room_for: int = 0) -> None:
    span = 6 // len(pairs) - 1
    for at, (label, formula) in enumerate(pairs):
        sheet.put(1 + at * 3, label, style.CAPTION)
        sheet.put(2 + at * 3, formula, span=span, room_for=room_for)
    sheet.down()


def _subject(sheet: Sheet) -> None:
    sheet.heading("Subject")
    _pairs(sheet, ("Address", "=address_read"), room_for=170)
    place = when('town<>""', f'town&" "&{_text("zip_read", "00000")}')
    dated = when('effective_date_used<>""', _text("effective_date_used", style.DATE))
    _pairs(sheet, ("Location", place), ("Effective date", dated))
    kind = '=property_type_used&IF(property_subtype_read="","",", "&property_subtype_read)'
    _pairs(sheet, ("Property type", kind), ("File or loan number", "=id_read"), room_for=60)


def _system(sheet: Sheet) -> None:
    sheet.heading("System")
    sheet.headers(("Array type", "Size (W DC)", "Tilt", "Azimuth", "Solar access", "Estimated kWh"))
    for number, s in enumerate(ARRAY_SUFFIXES, 1):
        present = f'AND(sound,size_w{s}_text<>"")'
        aimed = f'AND({present},array_type{s}_used<>"2-axis")'
        sheet.put(1, when(present, f'"{number}: "&array_type{s}_used'))
        sheet.put(2, when(present, f"size_w{s}_used"), style.FIGURE, style.WHOLE)
        sheet.put(3, when(aimed, f"tilt{s}_used"), style.FIGURE, '0.0"°"')
        sheet.put(4, when(aimed, f"azimuth{s}_used"), style.FIGURE, '0"°"')
        sheet.put(5, when(present, f"solar_access{s}_used"), style.FIGURE, "0%")
        kwh = f"IF(is_live,live_kwh_{number},array_{number}_kwh)"
        sheet.put(6, when(present, kwh), style.FIGURE, style.WHOLE)
        sheet.down(points=14)
    age = f'{_text("age_years_used", "0.0")}&" years, of a "&warranty_years_used&"-year warranty"'
    _pairs(sheet, ("Age", when("sound", age)), ("Ownership", when("sound", "ownership_used")))


def _value(sheet: Sheet) -> None:
    sheet.gap()
    sheet.across('="Value by the income approach"&if_owned', style.HEADING, points=17)
    for column, label in ((1, "Low"), (3, "Average"), (5, "High")):
        sheet.put(column, label, style.COLUMN_CENTRE, span=2)
    sheet.down()
    for column, name in ((1, "value_low"), (3, "value_average"), (5, "value_high")):
        sheet.put(column, f"={name}", style.HEADLINE, style.DOLLARS, span=2)
    sheet.down(points=30)
    ratio = (
        f'"Paired sales: "&sale_count&"; median premium "&{_text("median_ratio", "0%")}&" '
        'of income value"'
    )
    implied = (
        f'"At the median implied discount rate, "&{_text("median_implied_rate", style.PERCENT)}'
    )
    cost = (
        f'{_text("cost_per_watt_used", "$0.00")}&"/W new, less "&'
        f"{_text('incentive_share_used', '0%')}"
        f'&" incentives; "&{_text("life_left", "0%")}&" of the warranty left"'
    )
    concluded = '=IF(concluded_value_read="","Not entered",concluded_value_read)'
    for label, figure, note, room in (
        (
            "A lender may count",
            "=lendable_value",
            when("sound", 'lendable_reason&" By income alone."'),
            140,
        ),
        ("Market, by ratio", "=value_by_ratio", when("ISNUMBER(median_ratio)", ratio), 0),
        (
            "Market, by rate",
            "=value_by_implied_rate",
            when("ISNUMBER(median_implied_rate)", implied),
            0,
        ),
        ("Cost approach", "=cost_value", when("sound", cost), 0),
        (
            "Concluded value",
            concluded,
            '="The appraiser\'s own conclusion"&IF(impact_read="","","; impact: "&impact_read)',
            0,
        ),
    ):
        is_conclusion = figure == concluded
        sheet.put(1, label, style.STRONG if is_conclusion else style.LABEL)
        sheet.put(2, figure, style.KEY_RESULT if is_conclusion else style.FIGURE, style.DOLLARS)
        sheet.put(3, note, style.NOTE, span=4, room_for=room)
        sheet.down()


def _sensitivity(sheet: Sheet) -> None:
    sheet.heading("Sensitivity of the average value")
    sheet.put(1, "", style.COLUMN)
    sheet.put(2, "Escalation", style.COLUMN_CENTRE, span=len(STEPS))
    sheet.down()
    sheet.put(1, "Discount rate", style.COLUMN)
    growths = [
        sheet.put(
            column, when("sound", f"escalation_used{step:+}"), style.COLUMN_RIGHT, style.PERCENT
        )
        for column, step in enumerate(STEPS, 2)
    ]
    sheet.down()
    for i, step in enumerate(STEPS):
        rate = sheet.put(1, when("sound", f"rate_middle{step:+}"), style.COLUMN, style.PERCENT)
        for j, growth in enumerate(growths):
            moved = f"((1+{growth})/(1+escalation_used))^(year_n-1)"
            net = f"year_savings*({moved}-1)+year_net"
            value = when("sound", f"MAX(0,SUMPRODUCT(({net})/(1+{rate})^(year_n-1)))", NO_VALUE)
            look = style.KEY_RESULT if step == STEPS[j] == 0 else style.FIGURE
            sheet.put(j + 2, value, look, style.DOLLARS, name=f"sensitivity_{i}_{j}")
        sheet.down(points=14)


def _method(sheet: Sheet) -> None:
    def percent(cell: str) -> str:
        return _text(cell, style.PERCENT)

    om = (
        f'IF(SUM(year_om)>0,"One inverter replacement of "&{_text("om_dollars", "$#,##0")}'
        '&" is deducted in year "&om_schedule_year&". ","No inverter replacement is deducted. ")'
    )

    def exported(prefix: str) -> str:
        share, rate = (f"N({prefix}export_{name}_used)" for name in ("share", "rate"))
        return f'{_text(share, "0.0%")}&" of it earns "&{_text(rate, style.PER_KWH)}'

    exports = (
        f'IF(AND(present_years>0,export_share_used>0)," (but "&{exported("")}&" as exports)","")'
        '&IF(present_years<remaining_years," ("&IF(present_years>0,"after "'
        f'&{_text("present_years", "0.0")}&" years, ","but ")'
        f'&{exported("later_")}&" as exports)","")'
        f'&IF(fee_dollars>0,", less a solar fee of "&{_text("fee_dollars", "$#,##0")}&" a year","")'
    )
    buyout = (
        'IF(has_buyout,"Only the years after a buyout in "&buyout_years_used&" years are counted, '
        f'less its price of "&{_text("buyout_dollars", "$#,##0")}&". ","")'
    )
    parts = (
        quoted(
            "The value is the present worth of the electricity that the system should "
            "produce in the "
        ),
        _text("MAX(0,remaining_years)", "0.0"),
        quoted(
            " years left of its module warranty, by the income approach of Sandia's PV "
            "Value manual. Output of "
        ),
        _text("annual_kwh_used", style.WHOLE),
        '" kWh a year "&IF(degradation_included_used="yes","today","when new")&" falls by "',
        percent("degradation_used"),
        '" a year. It is priced at "',
        _text("utility_rate_used", style.PER_KWH),
        f'" per kWh"&{exports}&", changing by "',
        percent("escalation_used"),
        f'" a year. "&{om}&{buyout}&"Savings after the first year are discounted at "',
        f'{percent("rate_least")}&", "&{percent("rate_middle")}&" and "&{percent("rate_greatest")}',
        f'": a base rate of "&{percent("base_rate_used")}&" plus "&spread_min_bp_used&" to "',
        'spread_max_bp_used&" basis points for risk. No salvage value is included."',
    )
    sheet.heading("Method")
    sheet.across(when("sound", "&".join(parts)), style.PARAGRAPH, room_for=820)


def _terms(sheet: Sheet) -> None:
    sheet.across("The utility and its export terms", style.HEADING, points=17)
    others = 'IF(other_utilities_words="",""," (others here: "&other_utilities_words&")")'
    named = f'IF(utility_used="","",utility_used&{others}&". ")'
    sheet.across(when("sound", f"{named}&export_terms_words"), style.PARAGRAPH, room_for=700)


def _sources(sheet: Sheet) -> None:
    sheet.heading("Inputs and their sources")
    for name in _SOURCES:
        field = FIELDS[name]
        unit = entry.unit_name(field)
        sheet.put(1, field.label, style.SMALL)
        shown = entry.cell_format(field) + {
            "kWh": '" kWh"',
            "$/kWh": '"/kWh"',
            "$/W": '"/W"',
            "years": '" years"',
        }.get(unit, "")
        sheet.put(2, when("sound", f"{name}_used"), style.SMALL_FIGURE, shown)
        room = 150 if name in ("annual_kwh", "utility_rate", "escalation", "base_rate") else 0
        sheet.put(3, when("sound", f"{name}_source"), style.NOTE, span=4, room_for=room)
        sheet.down()


def _findings(sheet: Sheet) -> None:
    sheet.heading("Overrides")
    listed = 'IF(overrides="","None.",SUBSTITUTE(overrides,CHAR(10),"; ")&".")'
    sheet.across(when("sound", listed), style.PARAGRAPH, room_for=600)
    sheet.heading("Warnings and notes")
    # A long list runs on, so that it fits the page and no flag is cut off.
    between = f'IF(flag_count>{FLAGS_LISTED_BY_LINE},"  ",CHAR(10))'
    undated = (
        'IF(effective_date_text="",CHAR(10)&"No effective date is entered, so the '
        'value moves with the calendar.","")'
    )
    warnings = (
        'IF(warning_words="","",SUBSTITUTE(CHAR(10)&warning_words,CHAR(10),CHAR(10)&"Warning: "))'
    )
    market = 'IF(market_flags="","",CHAR(10)&"Warning: "&market_flags)'
    every = f'{warnings}&{market}&IF(note_words="","",CHAR(10)&note_words)&{undated}'
    bullets = f'"• "&SUBSTITUTE(MID({every},2,9000),CHAR(10),{between}&"• ")'
    sheet.across(when("sound", f'IF({every}="","None.",{bullets})'), style.PARAGRAPH, points=178)
    sheet.heading("Appraiser's commentary")
    sheet.across('=SUBSTITUTE(commentary_read,CHAR(10)," ")', style.PARAGRAPH, points=104)


def _signature(sheet: Sheet) -> None:
    sheet.put(1, "=appraiser_read", style.SIGNED, span=2, room_for=70)
    sheet.put(3, None, style.SIGNED, span=3)
    sheet.put(6, None, style.SIGNED)
    sheet.down()
    for column, label in ((1, "Appraiser"), (3, "Signature"), (6, "Date")):
        sheet.put(column, label, style.REMARK)
    sheet.down()
    sheet.across(
        '="pvvalue-xl "&product_version&", workbook format "&format_version&". Data: solar "'
        '&solar_built&IF(has_prices,", state prices "&price_year,"")&", utility prices "'
        f'&utility_year&", mortgage rates "&{_text("mortgage_week", style.DATE)}&". PV Value is '
        'a registered trademark of its owners; pvvalue-xl is independent of them."',
        room_for=240,
    )

"""The report's second page: the system, the method, and where each input came from."""

from pvvalue_xl.formula import NO_VALUE, quoted, shown, when
from pvvalue_xl.inputs.fields import FIELDS, NUMBERED
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal.report import lists
from pvvalue_xl.workbook.book import Sheet

STEPS = (-0.02, -0.01, 0, 0.01, 0.02)
_SOURCES = (
    *("size_w", "annual_kwh", "derate", "degradation", "warranty_years", "age_years"),
    *("om_per_watt", "utility_rate", "escalation", "base_rate", "cost_per_watt"),
)
_ROOM = {"annual_kwh": 150, "utility_rate": 220, "escalation": 150, "base_rate": 140}


def write(sheet: Sheet) -> None:
    _system(sheet)
    _method(sheet)
    _sensitivity(sheet)
    _sources(sheet)
    sheet.heading("Figures entered in place of a default")
    lists.write(sheet, lists.item("overrides"), 3, "Flags")
    sheet.heading("Notes")
    lists.write(sheet, lists.item("note_words"), 7, "Flags")


def _system(sheet: Sheet) -> None:
    sheet.across("The system", style.HEADING, points=17)
    sheet.headers(
        ("Array", "Size (W DC)", "Age (years)", "Tilt and azimuth", "Shade", "kWh a year")
    )
    for n, s in NUMBERED:
        azimuth = f'IF(azimuth{s}_is_split,"E and W",{shown(f"azimuth{s}_used", "0")}&"°")'
        aim = f'{shown(f"tilt{s}_used", "0")}&"°, "&{azimuth}'
        by_tsrf = f'tsrf{s}_text<>""'
        no_aim = f'OR(array_type{s}_used="2-axis",tilt{s}_used="")'
        shade = (
            f'IF({by_tsrf},{shown(f"tsrf{s}_read", "0%")}&" TSRF",'
            f'{shown(f"solar_access{s}_used", "0%")}&" solar access")'
        )
        cells = (
            (f'"{n}: "&array_type{s}_used', "General"),
            (f"size_w{s}_used", style.WHOLE),
            (f"array_age_{n}", "0.0"),
            (f'IF({by_tsrf},"in the TSRF",IF({no_aim},"",{aim}))', "General"),
            (shade, "General"),
            (f"annual_kwh_used*array_share_{n}", style.WHOLE),
        )
        for column, (formula, number_format) in enumerate(cells, 1):
            look = style.SMALL if column == 1 else style.SMALL_FIGURE
            sheet.put(column, when(f'AND(sound,size_w{s}_used<>"")', formula), look, number_format)
        sheet.down(points=14)


def _method(sheet: Sheet) -> None:
    def percent(cell: str) -> str:
        return shown(cell, style.PERCENT)

    om = (
        f"IF(AND(om_dollars>0,SUMPRODUCT((year_n=om_schedule_year)*year_part)>0),"
        f'"One inverter replacement of "&{shown("om_dollars", "$#,##0")}'
        '&" is deducted in year "&om_schedule_year&". ","No inverter replacement is deducted. ")'
    )

    def exported(prefix: str) -> str:
        share, rate = (f"N({prefix}export_{name}_used)" for name in ("share", "rate"))
        return f'{shown(share, "0.0%")}&" of it earns "&{shown(rate, style.PER_KWH)}'

    exports = (
        f'IF(AND(present_years>0,export_share_used>0)," (but "&{exported("")}&" as exports)","")'
        '&IF(present_years<valued_years," ("&IF(present_years>0,"after "'
        f'&{shown("present_years", "0.0")}&" years, ","but ")'
        f'&{exported("later_")}&" as exports)","")'
        f'&IF(fee_dollars>0,", less a solar fee of "&{shown("fee_dollars", "$#,##0")}&" a year","")'
    )
    buyout = (
        'IF(has_buyout,"Only the years after a buyout in "&buyout_years_used&" years are counted, '
        f'less its price of "&{shown("buyout_dollars", "$#,##0")}&". ","")'
    )
    one_off = (
        "IF(AND(extra_dollars>0,SUMPRODUCT((year_n=extra_cost_year_used)*year_part)>0),"
        f'"A one-off cost of "&{shown("extra_dollars", "$#,##0")}&" is deducted in year "'
        '&extra_cost_year_used&". ","")'
    )
    own_growth = (
        'IF(SUM(by_year_fixed)>0,IF(export_escalation_used=0,"The present export price is fixed. ",'
        f'"The present export price changes by "&{percent("export_escalation_used")}&" a year. "),'
        '"")'
    )
    yearly = (
        f'IF(N(annual_cost_used)>0,"A cost of "&{shown("annual_cost_used", "$#,##0")}'
        '&" a year is deducted. ","")'
    )
    parts = (
        quoted(
            "The income value is the present worth of the electricity that the system should "
            "produce in the "
        ),
        shown("MAX(0,valued_years)", "0.0"),
        'IF(valued_years<years_left," years of the holding period",'
        'IF(remaining_years_text=""," years left of its module warranty",'
        '" years that the appraiser expects it to last"))',
        quoted(", by the method of Sandia's PV Value manual. Output of "),
        shown("annual_kwh_used", style.WHOLE),
        '" kWh a year "&IF(degradation_included_used="yes","today","when new")&" falls by "',
        percent("degradation_used"),
        '" a year. It is priced at "',
        shown("utility_rate_used", style.PER_KWH),
        f'" per kWh"&{exports}&", changing by "',
        percent("escalation_used"),
        f'" a year. "&{own_growth}&{yearly}&{om}&{one_off}&{buyout}&"Savings after the first year '
        'are discounted at "',
        f'{percent("rate_least")}&", "&{percent("rate_middle")}&" and "&{percent("rate_greatest")}',
        f'": a base rate of "&{percent("base_rate_used")}&" plus "&spread_min_bp_used&" to "',
        'spread_max_bp_used&" basis points for risk. No salvage value is included."',
    )
    sheet.heading("How the income value was reached")
    sheet.across(when("sound", "&".join(parts)), style.PARAGRAPH, points=84)


def _sensitivity(sheet: Sheet) -> None:
    sheet.heading("Sensitivity of the income value")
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
            net = f"(year_savings-by_year_fixed)*({moved}-1)+year_net"
            value = when("sound", f"MAX(0,SUMPRODUCT(({net})/(1+{rate})^(year_n-1)))", NO_VALUE)
            look = style.KEY_RESULT if step == STEPS[j] == 0 else style.FIGURE
            sheet.put(j + 2, value, look, style.DOLLARS, name=f"sensitivity_{i}_{j}")
        sheet.down(points=14)


def _sources(sheet: Sheet) -> None:
    sheet.heading("Inputs and their sources")
    for name in _SOURCES:
        field = FIELDS[name]
        unit = entry.unit_name(field)
        sheet.put(1, field.label + (" of array 1" if name == "size_w" else ""), style.SMALL)
        number_format = entry.cell_format(field) + {
            "W": '" W"',
            "kWh": '" kWh"',
            "$/kWh": '"/kWh"',
            "$/W": '"/W"',
            "years": '" years"',
        }.get(unit, "")
        sheet.put(2, when("sound", f"{name}_used"), style.SMALL_FIGURE, number_format)
        room = _ROOM.get(name, 0)
        sheet.put(3, when("sound", f"{name}_source"), style.NOTE, span=4, room_for=room)
        sheet.down(points=None if room else 13.5)

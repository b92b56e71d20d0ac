"""The part of the Market support sheet that ``pvvalue market`` fills from an MLS export.

The regression cannot be done in formulas, so its results are stored. What they mean for the
subject is calculated, and follows the Inputs sheet.
"""

from collections.abc import Callable

from pvvalue_xl.formula import when
from pvvalue_xl.workbook import pair_grid, style
from pvvalue_xl.workbook.book import Sheet

_PER_WATT = "$0.00;-$0.00"
# Each stored text has a label, and room for so many characters.
_TEXTS = {
    "mls_placebos": ("Placebos", 800),
    "mls_system": ("Typical system", 400),
    "mls_source": ("What was read", 720),
    "mls_method": ("Method", 720),
    "mls_warnings": ("Warnings", 1000),
    "mls_facts": ("Those, for the report", 720),
    "mls_notes": ("Notes", 720),
    "mls_corrections": ("Listings corrected in the app", 180),
    "mls_zip_codes": ("ZIP codes", 180),
}
_FIGURES = {
    "mls_sales": ("Sales used", style.WHOLE),
    "mls_solar_sales": ("With owned solar", style.WHOLE),
    "mls_last_day": ("Last closing date", style.DATE),
    "mls_typical_price": ("Typical solar home, without solar", style.DOLLARS),
    "mls_typical_w": ("Typical system (W), if enough are stated", style.WHOLE),
    "mls_least_w": ("Smallest system (W), or as assumed", style.WHOLE),
    "mls_most_w": ("Largest system (W), or as assumed", style.WHOLE),
    "mls_cost_new": ("Typical system's cost new", style.DOLLARS),
    "mls_price": ("For homes of about", style.DOLLARS),
}
PREMIUMS = ("mls_premium", "mls_low", "mls_high")
_STORED = ("mls_finding", "mls_advice", "mls_pairs_note", *PREMIUMS, *_FIGURES, *_TEXTS)


def write(sheet: Sheet) -> None:
    rest = len(sheet.widths) - 1
    sheet.heading("From an MLS export: all its closed sales, compared by regression")
    sheet.across(
        '=IF(mls_words="","No export has been read. To fill this in, run: pvvalue market '
        'SALES.csv --workbook NEW.xlsx",IF(mls_cautions="","These figures were stored by pvvalue '
        "market. The subject's follow the Inputs sheet.\",mls_cautions))",
        style.PARAGRAPH,
        room_for=400,
    )
    for label, name in (("Finding", "mls_finding"), ("What would do better", "mls_advice")):
        sheet.put(1, label, style.STRONG)
        sheet.put(2, None, style.STRONG, name=name, span=rest, room_for=450)
        sheet.down()
    _figures(sheet)
    for name, (label, room_for) in _TEXTS.items():
        sheet.put(1, label)
        sheet.put(2, None, style.SMALL, name=name, span=rest, room_for=room_for)
        sheet.down()
    sheet.put(1, "For the report")
    words = '=mls_finding&""'
    sheet.put(2, words, style.LONG_TEXT, name="mls_words", public=True, span=rest, room_for=450)
    sheet.down()
    sheet.new_page()
    sheet.heading("From an MLS export: the most alike pairs")
    sheet.put(1, None, style.PARAGRAPH, name="mls_pairs_note", span=rest + 1, room_for=300)
    sheet.down()
    sheet.across(
        "Single pairs scatter widely. To rely on one, verify it and enter it as a paired sale."
    )
    pair_grid.write(sheet, label_span=2)
    for name in (*_STORED, *pair_grid.ROW_NAMES):
        sheet.book.keep(name)


def read_back(block: Callable[[str], list[list[object]]]) -> dict[str, object]:
    """The stored cells of a saved workbook. ``block`` gives the cells of a defined name."""
    cells = {name: block(name)[0][0] for name in _STORED}
    for name in pair_grid.ROW_NAMES:
        row = block(name)[0][: pair_grid.PAIRS]
        cells |= {f"{name}_{number}": value for number, value in enumerate(row, 1)}
    return {name: value for name, value in cells.items() if value is not None}


def _figures(sheet: Sheet) -> None:
    sheet.gap()
    sheet.put(1, "The sales", style.COLUMN, span=3)
    title = (
        '=IF(AND(ISNUMBER(mls_premium),NOT(mls_supported)),"Not supported, and not a value",'
        '"The premium, with its 90% interval")'
    )
    sheet.put(5, title, style.COLUMN, span=3)
    for column, header in enumerate(("Estimate", "Low", "High"), 8):
        sheet.put(column, header, style.COLUMN_RIGHT)
    sheet.down()
    derived = (
        ("Share of the price", "mls_supported", "#/mls_typical_price", "0.0%"),
        ("A watt", "AND(mls_supported,ISNUMBER(mls_typical_w))", "#/mls_typical_w", _PER_WATT),
        ("Subject's value, by the export", "mls_applies", "#*mls_scale", style.DOLLARS),
    )
    rate = when("mls_applies", 'IF(mls_search_roots=1,mls_search_root,"None")')
    beside = (
        ("Discount rate that this implies", rate, style.PERCENT),
        ("Subject's value, by income", when("mls_ok", "value_average"), style.DOLLARS),
        ("Subject's value, by cost", when("mls_ok", "cost_value"), style.DOLLARS),
    )
    for line, (name, (label, number_format)) in enumerate(_FIGURES.items()):
        sheet.put(1, label, span=2)
        sheet.put(3, None, style.FIGURE, number_format, name=name)
        if line == 0:
            sheet.put(5, "For the typical solar sale", span=3)
            for column, own in enumerate(PREMIUMS, 8):
                sheet.put(column, None, style.FIGURE, style.DOLLARS, name=own)
        elif line <= len(derived):
            _interval(sheet, *derived[line - 1], is_value=line == len(derived))
        elif line <= len(derived) + len(beside):
            label, formula, number_format = beside[line - len(derived) - 1]
            sheet.put(5, label, span=3)
            own = "mls_implied_rate" if formula == rate else ""
            sheet.put(8, formula, style.CALCULATED, number_format, name=own, public=True)
        sheet.down()
    sheet.gap()


def _interval(
    sheet: Sheet, label: str, condition: str, formula: str, number_format: str, *, is_value: bool
) -> None:
    sheet.put(5, label, style.STRONG if is_value else style.LABEL, span=3)
    for column, premium in enumerate(PREMIUMS, 8):
        is_key = is_value and premium == PREMIUMS[0]
        look = style.KEY_RESULT if is_key else style.CALCULATED
        cell = when(condition, formula).replace("#", premium)
        sheet.put(
            column, cell, look, number_format, name="mls_value" if is_key else "", public=True
        )

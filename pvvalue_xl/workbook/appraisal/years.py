"""The Years sheet: each array's output year by year, since each ages by its own date."""

from pvvalue_xl.appraisal.topics.age import life_left
from pvvalue_xl.formula import when
from pvvalue_xl.inputs.fields import NUMBERED
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.appraisal.layout import YEARS, part_of_year
from pvvalue_xl.workbook.book import Book, Column

_KWH, _KW = style.dashed(style.WHOLE), style.dashed("0.00")


def write(book: Book) -> None:
    sheet = book.sheet("Years", "Each array, year by year", (6, *[11] * 11))
    sheet.cells.page_setup.fitToHeight = 1
    sheet.across(
        "Each array's output is for a whole year. The last three columns count only the part of "
        "the "
        "year that is valued."
    )
    columns = [Column("n", "Year", YEARS)]
    for n, s in NUMBERED:
        present = f'AND(ok,size_w{s}_used<>"")'
        health = f"MAX(0,1-degradation_used*(IF(wear_counts,array_age_{n},0)+[n]))"
        kwh = f"annual_kwh_used*array_share_{n}*{health}"
        left = part_of_year(life_left(f"array_age_{n}"), "[n]")
        columns += [
            Column(f"kwh_{n}", f"Array {n} (kWh)", when(present, kwh, "0"), _KWH),
            Column(f"part_{n}", "Part in its life", when(present, left, "0"), style.dashed("0%")),
        ]
    valued = "INDEX(year_part,[n])"
    kwh, kw = (formula(valued, "[{}]") for formula in (kwh_within, kw_within))
    exported = f"[kwh]*export_part*{part_of_year('present_years', '[n]')}"
    has_own = 'OR(is_locked,export_escalation_text<>"")'
    own_growth = f"IF({has_own},{exported}*(1+export_escalation_used)^([n]-1),0)"
    columns += [
        Column("kwh", "Output valued (kWh)", when("ok", kwh), _KWH),
        Column("kw", "Size that pays any fee (kW)", when("ok", kw), _KW),
        Column("fixed", "Export pay with its own growth ($)", when("ok", own_growth), _KWH),
    ]
    sheet.table("by_year", columns)


def kwh_within(part: str, cell: str = "INDEX(by_year_{},[n])") -> str:
    """A formula for a table of years: the output in the first ``part`` of the row's year."""
    return "+".join(
        f"{cell.format(f'kwh_{n}')}*MIN({part},{cell.format(f'part_{n}')})" for n, _ in NUMBERED
    )


def kw_within(part: str, cell: str = "INDEX(by_year_{},[n])") -> str:
    each = (f"N(size_w{s}_used)*MIN({part},{cell.format(f'part_{n}')})" for n, s in NUMBERED)
    return f"({'+'.join(each)})/1000"

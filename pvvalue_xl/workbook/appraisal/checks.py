"""The Checks sheet: reads every input, finds conflicts between them, and gives the master check."""

from pvvalue_xl.inputs.fields import ARRAY_FIELDS, ARRAY_SUFFIXES, FIELDS
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal import formulas
from pvvalue_xl.workbook.appraisal.layout import SALE_INPUTS, SALES
from pvvalue_xl.workbook.book import Book, Sheet, quoted, when

_UNKNOWN_ZIP = (
    '"ZIP code is "&zip_text&". "&IF(only_zip="","There is no such ZIP code in the table. Check '
    'it; if it is new, use a neighboring one.","This workbook was made for one property (ZIP code "'
    '&only_zip&"), and carries only its tables. For another, start from the blank template.")'
)


def _needs_entry(name: str) -> tuple[str, str]:
    return (
        f'AND({name}_text="",{name}_lookup="",sized,OR(zip_row<>"",any_own_figure))',
        f'"{FIELDS[name].label} is missing. "&IF(zip_row="","Enter it, or a ZIP code.",'
        '"The tables have none for "&town&", so enter it.")',
    )


_DATE_AGE = "age_from_date"
# By the field that shows it: pairs of a condition and its message, both formulas.
CONFLICTS: dict[str, list[tuple[str, str]]] = {
    "zip": [
        ('AND(zip_text="",NOT(any_own_figure))', '"ZIP code is missing. Enter its five digits."'),
        ('AND(zip_text<>"",zip_row="")', _UNKNOWN_ZIP),
    ],
    "size_w": [('size_w_text=""', '"Size is missing. Enter it in watts: 5.06 kW is 5060."')],
    **{
        f"size_w{s}": [
            (
                f'AND(size_w{s}_text="",'
                + "&".join(f"{name}{s}_text" for name in ARRAY_FIELDS[1:])
                + '<>"")',
                quoted(f"Size {s[1:]} is missing. Enter it, or clear the rest of array {s[1:]}."),
            )
        ]
        for s in ARRAY_SUFFIXES[1:]
    },
    "annual_kwh": [
        _needs_entry("annual_kwh"),
        (
            f'IF(AND(sized,annual_kwh_text<>""),'
            f"{formulas.kwh_out_of_range('annual_kwh_read', 'total_w')},FALSE)",
            '"Annual output is "&annual_kwh_text&". For this size, enter "'
            '&TEXT(total_w*least_kwh_per_watt,"#,##0")&" to "'
            '&TEXT(total_w*most_kwh_per_watt,"#,##0")&" kWh, or correct the size."',
        ),
    ],
    "install_date": [
        (
            f'IF({_DATE_AGE}="",FALSE,OR({_DATE_AGE}<age_years_least,{_DATE_AGE}>age_years_most))',
            f'"Install date is "&TEXT(install_date_read,"{style.DATE}")&", which is after the '
            'effective date or too long before it. Correct it, or clear it."',
        ),
        (
            f'IF(OR({_DATE_AGE}="",age_years_read=""),FALSE,'
            f"ABS({_DATE_AGE}-age_years_read)>age_agrees_within)",
            f'"Install date makes the age "&TEXT({_DATE_AGE},"0.0")&" years, but System age is "'
            '&age_years_text&". Enter only one of them."',
        ),
    ],
    "utility": [
        (
            'AND(utility_text<>"",utility_rate_text="",zip_row<>"",utility_row="")',
            '"Utility is "&LEFT(utility_text,50)&", which is not listed in "&state&". Pick one '
            'from the list, or enter the utility rate from a bill."',
        )
    ],
    "utility_rate": [_needs_entry("utility_rate")],
    "escalation": [_needs_entry("escalation")],
    "base_rate": [
        (
            'AND(business,base_rate_text="")',
            "\"Base rate is missing. Commercial property has no default: enter the buyer's cost "
            'of capital."',
        )
    ],
    "spread_min_bp": [
        (
            "spread_min_bp_used>spread_max_bp_used",
            '"Least spread is "&spread_min_bp_used&", above the greatest spread. Lower it."',
        )
    ],
    "buyout_price": [
        (
            'AND(buyout_years_used>0,buyout_price_text="")',
            '"Buyout price is missing. Enter it, or 0 if the buyout is free."',
        )
    ],
}


def write(book: Book) -> None:
    sheet = book.sheet("Checks", "Checks", entry.READING_WIDTHS, landscape=True)
    _master(sheet)
    sheet.heading("Missing and conflicting inputs")
    first = sheet.row
    for name, cases in CONFLICTS.items():
        said = "&".join(f'IF({condition},{message},"")' for condition, message in cases)
        _statement(sheet, name, f"{name}_conflict", when("readable", said))
    sheet.name_block("conflicts", first, 2)
    sheet.new_page()
    sheet.heading("Reading the inputs")
    entry.write_readings(sheet, "input", FIELDS)
    for sale in SALES:
        sheet.heading(f"Reading {sale.replace('_', ' ')}")
        entry.write_readings(sheet, sale, {f"{sale}_{n}": f for n, f in SALE_INPUTS.items()})


def _statement(sheet: Sheet, label: str, name: str, formula: str) -> None:
    sheet.line(label, name, formula, look=style.STATEMENT)


def _master(sheet: Sheet) -> None:
    def count(cells: str) -> str:
        return f'SUMPRODUCT(1*({cells}<>""))'

    damaged = (
        '"A formula has been changed or damaged, so there is no value. Copy your inputs into a '
        'fresh workbook."'
    )
    more = 'IF(problem_count>1," ("&(problem_count-1)&" more: see the red cells on Inputs.)","")'
    aside = '"The income value is sound, but "&side_problem'
    flagged = 'IF(flag_count>0," Flags on the income value (Report, page 2): "&flag_count,"")'
    by_npv = "MAX(0,first_net+NPV(rate_middle,later_nets))"
    lines = (
        ("Every input reads", "readable", f"={count('input_problems')}=0"),
        (
            "Stands in for a ZIP code",
            "any_own_figure",
            '=annual_kwh_text&utility_rate_text&escalation_text<>""',
        ),
        ("Problems", "problem_count", f"={count('input_problems')}+{count('conflicts')}"),
        ("Nothing is wrong or missing", "ok", "=IFERROR(problem_count=0,FALSE)"),
        (
            "The schedule agrees with NPV",
            "sound",
            when(
                "ok",
                f"IFERROR(AND(ABS(value_at_middle-{by_npv})<0.005,COUNT(value_at_rates)=3),FALSE)",
                "FALSE",
            ),
        ),
        (
            "First problem",
            "first_problem",
            f"={entry.first_text('input_problems')}&{entry.first_text('conflicts')}",
        ),
        (
            "Problem on another sheet",
            "side_problem",
            when(
                'AND(gross_cost_text<>"",purchase_problem<>"")',
                '"on Purchase: "&purchase_problem',
                'IF(sales_problem="","","on Market support: "&sales_problem)',
            ),
        ),
        (
            "Master check",
            "check_text",
            f'=IFERROR(IF(sound,IF(side_problem="","OK: every check passes."&{flagged},{aside}),'
            f'IF(problem_count=0,{damaged},"No value yet. "&first_problem&{more})),{damaged})',
        ),
    )
    sheet.heading("Master check")
    for line in lines:
        _statement(sheet, *line)

"""The Checks sheet: reads every input, finds conflicts between them, and gives the master check."""

from collections import defaultdict

from pvvalue_xl.appraisal.refusals import Conflict, Refusal
from pvvalue_xl.appraisal.used import TOPICS
from pvvalue_xl.formula import when
from pvvalue_xl.inputs.fields import FIELDS, SALE_INPUTS, SALES
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.appraisal import east_west
from pvvalue_xl.workbook.book import Book, Sheet


def _by_field() -> dict[str, list[Conflict]]:
    found = defaultdict(list)
    for rule in (rule for topic in TOPICS for rule in topic.rules(Refusal)):
        for conflict in rule.conflicts:
            found[conflict.field.name].append(conflict)
    for conflict in east_west.CONFLICTS:
        found[conflict.field.name].append(conflict)
    return {name: found[name] for name in FIELDS if name in found}


CONFLICTS = _by_field()


def write(book: Book) -> None:
    sheet = book.sheet("Checks", "Checks", entry.READING_WIDTHS, landscape=True)
    _master(sheet)
    sheet.heading("Missing and conflicting inputs")
    first = sheet.row
    for name, cases in CONFLICTS.items():
        said = "&".join(f'IF({condition},{message},"")' for _, condition, message in cases)
        _statement(sheet, name, f"{name}_conflict", when("readable", said))
    sheet.name_block("conflicts", first, 2)
    sheet.new_page()
    sheet.heading("Reading the inputs")
    entry.write_readings(sheet, "input", FIELDS, east_and_west=True)
    east_west.write_readings(sheet)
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
    complete = '"OK: the inputs are complete, and the value is calculated."'
    aside = '"The income value is sound, but "&side_problem'
    flagged = 'IF(warning_count>0," Warnings to check (see the Report): "&warning_count,"")'
    by_npv = "MAX(0,first_net+NPV(rate_middle,later_nets))"
    lines = (
        ("Every input reads", "readable", f"={count('input_problems')}=0"),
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
                'IF(sales_problem="",IF(conclusion_problem="","","in the conclusion: "'
                '&conclusion_problem),"on Market support: "&sales_problem)',
            ),
        ),
        (
            "Master check",
            "check_text",
            f'=IFERROR(IF(sound,IF(side_problem="",{complete}&{flagged},{aside}),'
            f'IF(problem_count=0,{damaged},"No value yet. "&first_problem&{more})),{damaged})',
        ),
    )
    sheet.heading("Master check")
    for line in lines:
        _statement(sheet, *line)

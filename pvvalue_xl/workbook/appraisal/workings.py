"""The Workings sheet: each topic's look-ups and shared figures, in the order declared."""

from collections.abc import Iterator
from dataclasses import replace

from pvvalue_xl.appraisal.topic import Cell, Cells, Default, Rule, Topic, Working
from pvvalue_xl.appraisal.used import TOPICS
from pvvalue_xl.formula import when
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.appraisal import sunshine
from pvvalue_xl.workbook.appraisal.layout import KEEPABLE
from pvvalue_xl.workbook.book import Book


def write(book: Book) -> None:
    sheet = book.sheet("Workings", "Workings", (46, 26, 30, 40))
    for topic in TOPICS:
        if cells := dict(_cells(topic)):
            sheet.heading(topic.heading)
        for name, cell in cells.items():
            sheet.put(1, cell.label)
            if name.endswith(("_note", "_words")):
                sheet.put(
                    2,
                    cell.formula,
                    style.CALCULATED_TEXT,
                    name=name,
                    span=3,
                    room_for=850 if "terms_words" in name else 230,
                )
            else:
                sheet.put(2, cell.formula, style.CALCULATED, cell.number_format, name=name)
                sheet.put(3, name, style.NOTE)
            sheet.down()
    book.publish("utility_id")
    sunshine.write(book)


def _cells(topic: type[Topic]) -> Iterator[tuple[str, Cell]]:
    for rule in topic.rules(Rule):
        if isinstance(rule, Cell):
            yield rule.name, rule
        elif isinstance(rule, Cells):
            yield from rule.each.items()
        elif isinstance(rule, Default):
            kept, formula = f"kept_{rule.name}", rule.cell.formula
            if rule.name in KEEPABLE:
                formula = when(f'{kept}=""', formula.removeprefix("="), kept)
            yield f"{rule.name}_lookup", replace(rule.cell, formula=formula)
        elif isinstance(rule, Working):
            yield rule.name, rule.cell

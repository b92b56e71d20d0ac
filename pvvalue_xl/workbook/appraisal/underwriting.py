"""The Underwriting sheet: what a lender may count, the conditions, and the UAD 3.6 solar fields."""

from pvvalue_xl.appraisal.topic import Condition
from pvvalue_xl.appraisal.topics.conditions import Conditions
from pvvalue_xl.formula import NO_VALUE, quoted, when
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.reference import lending
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book, Column, Sheet


def write(book: Book) -> None:
    sheet = book.sheet("Underwriting", "Underwriting", (30, 76))
    sheet.cells.page_setup.fitToHeight = 1
    sheet.check_banner("=master_check", room_for=250)
    _counted(sheet)
    _debts(sheet)
    sheet.heading("Conditions to clear")
    sheet.across(when("sound", bullets("conditions")), style.PARAGRAPH, points=150)
    sheet.across(f"={source_formula()}", room_for=200)
    _uad(sheet)


def write_conditions(book: Book) -> None:
    sheet = book.sheet("Conditions", "Every condition, and whether it applies", (120, 10))
    rules = Conditions.rules(Condition)
    applies = [when("sound", rule.formula, "FALSE") for rule in rules]
    rows = sheet.table(
        "condition",
        [
            Column("text", "Condition", [r.words for r in rules]),
            Column("applies", "Applies", applies),
        ],
        left=1,
    )
    each = "&".join(f'IF(B{row},CHAR(10)&A{row},"")' for row in rows)
    sheet.heading("Those that apply")
    sheet.across(
        f"=MID({each},2,9000)", style.LONG_TEXT, name="conditions", public=True, points=150
    )


def bullets(lines: str) -> str:
    return f'IF({lines}="","None.","• "&SUBSTITUTE({lines},CHAR(10),CHAR(10)&"• "))'


def source_formula() -> str:
    return f"IF(business,{quoted(lending.NO_SOURCE)},{quoted(lending.CITED)})"


def _said(sheet: Sheet, label: str, name: str, formula: str, room_for: int = 0) -> None:
    sheet.line(
        label, name, formula, look=style.CALCULATED_TEXT, public=bool(name), room_for=room_for
    )


def _figure(sheet: Sheet, label: str, name: str, cell: str, number_format: str) -> None:
    formula = when("sound", cell, NO_VALUE)
    sheet.line(label, name, formula, number_format, style.CALCULATED_TEXT, public=bool(name))


def _treatment(column: str) -> str:
    return when("readable", f"INDEX(treatment_{column},treatment_row)")


def _counted(sheet: Sheet) -> None:
    sheet.heading("What a lender may count")
    sheet.line("Amount", "", "=lendable_value", style.DOLLARS, style.CHECK)
    _said(sheet, "What that is", "lendable_label", when("sound", "basis_words"))
    codes = ",".join(map(quoted, lending.BASES))
    _said(
        sheet, "Its basis, as a code", "lendable_basis", when("sound", f"CHOOSE(basis_row,{codes})")
    )
    _said(sheet, "Why", "lendable_reason", _treatment("reason"), 130)
    _figure(sheet, '="Income value"&if_owned', "", "value_average", style.DOLLARS)
    _figure(sheet, "Income value per watt", "value_per_watt", "value_average/total_w", "$0.00")
    _figure(sheet, "Cost approach", "", "cost_value", style.DOLLARS)
    share = 'IF(share_of_home="","No home value is entered",share_of_home)'
    _figure(sheet, "Share of the home's value", "home_value_share", share, "0.0%")


def _debts(sheet: Sheet) -> None:
    sheet.heading("Title and debts (enter these under Title and Loan on the Inputs sheet)")
    for name in ("loan_program", "ownership", "repossessable", "pace_lien"):
        _said(sheet, FIELDS[name].label, "", f'=IF({name}_used="","not answered",{name}_used)')
    _figure(sheet, "Monthly payment to count", "dti_payment", "payment_counted", style.CENTS)
    _said(sheet, "Debt-to-income", "debt_to_income", _treatment("dti"), 130)
    _figure(sheet, "Debt to count", "cltv_debt", "debt_counted", style.DOLLARS)
    _said(sheet, "Loan-to-value", "loan_to_value", _treatment("ltv"))


def _uad(sheet: Sheet) -> None:
    sheet.heading("UAD 3.6: renewable energy component")
    sheet.line("Component type", "", "Solar", look=style.CALCULATED_TEXT)
    _said(sheet, "Ownership", "uad_ownership", _treatment("uad"))
    _said(sheet, "Financed (asked only if owned)", "uad_financed", _treatment("financed"))
    for name in ("impact", "uad_description"):
        _said(sheet, FIELDS[name].label, "", f"={name}_read", 200 if name != "impact" else 0)
    sheet.across("The last two are the appraiser's own, and are typed on the Conclusion sheet.")

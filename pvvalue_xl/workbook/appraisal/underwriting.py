"""The Underwriting sheet: what a lender may count, and the UAD 3.6 solar fields."""

from pvvalue_xl.core import lending
from pvvalue_xl.formula import when
from pvvalue_xl.inputs.fields import FIELDS
from pvvalue_xl.workbook import entry, style
from pvvalue_xl.workbook.book import Book


def _treatment(column: str) -> str:
    return when("readable", f"INDEX(treatment_{column},treatment_row)")


def write(book: Book) -> None:
    sheet = book.sheet("Underwriting", "Underwriting", (28, 76))

    def said(label: str, name: str, formula: str, room_for: int = 0) -> None:
        look = style.CALCULATED_TEXT
        sheet.line(label, name, formula, look=look, public=bool(name), room_for=room_for)

    sheet.check_banner("=master_check", room_for=250)
    sheet.heading("Ownership and liens (enter these under Title on the Inputs sheet)")
    for name in ("ownership", "repossessable", "pace_lien"):
        said(FIELDS[name].label, "", f'=IF({name}_used="","not answered",{name}_used)')

    sheet.heading("What may be counted")
    sheet.line(
        '="Income value"&if_owned', "", "=value_average", style.DOLLARS, style.CALCULATED_TEXT
    )
    sheet.line("Value that may be counted", "", "=lendable_value", style.DOLLARS, style.CHECK)
    said("Why", "lendable_reason", _treatment("reason"), 130)
    said("Debt-to-income", "debt_to_income", _treatment("dti"), 130)
    said("Loan-to-value", "loan_to_value", _treatment("ltv"))
    pace = (
        '"It must be paid off by closing.",IF(pace_lien_used="no","None.","Not '
        'answered: check the title report.")'
    )
    said("PACE lien", "", when("readable", f'IF(pace_lien_used="yes",{pace})'))
    sheet.across(
        f"Source: {lending.SOURCE}, as of {lending.AS_OF}; confirm against the current guides. The "
        "amount is the income value. The appraiser's adjustment also needs market support."
    )

    sheet.heading("UAD 3.6: renewable energy component")
    sheet.line("Component type", "", "Solar", look=style.CALCULATED_TEXT)
    said("Ownership", "uad_ownership", _treatment("uad"))
    said("Financed", "uad_financed", _treatment("financed"))
    for name, room_for in (("impact", 0), ("commentary", 1050)):
        sheet.put(1, FIELDS[name].label)
        entry.input_cell(sheet, 2, name, FIELDS[name], style.INPUT_TEXT, room_for=room_for)
        sheet.down()
    sheet.across("The impact and the commentary are the appraiser's own, and print in the report.")

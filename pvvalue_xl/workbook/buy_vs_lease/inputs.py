"""The Inputs sheet: the system, the home's use, the offers and the outlook."""

from dataclasses import replace

from pvvalue_xl.formula import quoted
from pvvalue_xl.inputs import fields
from pvvalue_xl.inputs.bill_fields import GROUPS
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.kinds import Text
from pvvalue_xl.reference import papers
from pvvalue_xl.workbook import form, style
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.buy_vs_lease import profiles, tariff

_SYSTEM = (
    replace(fields.FIELDS["size_w"], help="DC nameplate of all arrays, in watts."),
    replace(
        fields.FIELDS["annual_kwh"],
        help="The kWh produced in a year when new. The appraisal workbook estimates it for any ZIP "
        "code.",
    ),
    profiles.SUN,
    profiles.FACING,
    replace(fields.FIELDS["effective_date"], help="Sets the federal credit."),
)
CAUTIONS_LONGEST = 1800
CAUTIONS = Field(
    "cautions",
    "Cautions",
    Text(CAUTIONS_LONGEST),
    "What this workbook cannot match, and warnings about its tariff. They are shown on Results.",
)
_RULE = "MATCH(effective_date_used,credit_rule_since,1)"
_DATED = 'effective_date_used<>""'
_BASIS = "MAX(1,N(gross_cost_used)-N(rebate_used))"
_KWH_PER_WATT = "N(annual_kwh_used)/MAX(1,N(size_w_used))"


def _needs(name: str, other: str) -> tuple[str, str]:
    labels = {field.name: field.label for group in GROUPS.values() for field in group}
    message = f"{labels[name]} is entered without {labels[other].lower()}. Enter that, or clear it."
    return f'AND({name}_text<>"",{other}_text="")', quoted(message)


FORM = form.Form(
    {"System": _SYSTEM, **GROUPS, "For the record": [form.NOTES, CAUTIONS]},
    lookups={
        "effective_date": ('IF(OR(size_w_text="",effective_date_text<>""),"",TODAY())', '"today"'),
        "credit": (
            f'IF({_DATED},MIN(INDEX(credit_rule_share,{_RULE}),INDEX(credit_rule_cap,{_RULE})/{_BASIS}),"")',
            f'IF({_DATED},INDEX(credit_rule_note,{_RULE}),"")',
        ),
        "financed_cost": (
            'IF(loan_rate_text="","",gross_cost_used)',
            'IF(loan_rate_text="","","the gross cost")',
        ),
        **{
            name: (
                f'IFERROR(INDEX(outlook_{name},MATCH(scenario_used,outlook_name,0)),"")',
                f'{quoted(papers.RAI)}&": "&scenario_used',
            )
            for name in papers.BILL_SCENARIOS["baseline"].figures
        },
    },
    conflicts=[
        ('size_w_text=""', '"Size is missing. Enter it in watts: 6 kW is 6000."'),
        (
            f"OR({_KWH_PER_WATT}<least_kwh_per_watt,{_KWH_PER_WATT}>most_kwh_per_watt)",
            '"Annual output is missing, or is not what that size can make. Enter its kWh a year."',
        ),
        *profiles.CONFLICTS,
        *tariff.CONFLICTS,
        *(_needs(name, "gross_cost") for name in ("rebate", "state_credit", "loan_rate")),
        *(_needs(name, "loan_rate") for name in ("loan_years", "down_payment", "financed_cost")),
        _needs("lease_upfront", "lease_payment"),
        ("rebate_used>N(gross_cost_used)", '"Rebate is more than the gross cost. Correct one."'),
        (
            'AND(financed_cost_text<>"",N(financed_cost_used)<N(gross_cost_used))',
            '"Financed cost is less than the gross cost. Enter the whole price with the loan."',
        ),
        (
            f"state_credit_used>{_BASIS}*(1-N(credit_used))",
            '"State credit is more than is left after the rebate and federal credit. Correct one."',
        ),
    ],
    other_cells=tariff.CELLS,
    agrees="AND(ABS(SUM(hour_made)/annual_kwh_used-1)<1E-9,ISNUMBER(SUM(month_saved)))",
)


def write(book: Book) -> None:
    sheet = book.sheet("Inputs", "Buying against leasing: inputs", form.WIDTHS, landscape=True)
    sheet.check_banner("=check_text", name="master_check", public=True, points=29)
    form.write_headline(
        sheet,
        ("First year's savings", "bill_savings", style.DOLLARS),
        ("Avoided per kWh", "avoided_price", style.PER_KWH),
        ("Exported", "export_share", "0%"),
        ("Highest net present value", "best_offer", "General"),
        ("Its net present value", "best_npv", style.DOLLARS),
    )
    form.write_legend(
        sheet,
        "Fill in this sheet and Tariff, then read Results. An offer is compared once its price is "
        "entered.",
    )
    sheet.cells.freeze_panes = f"A{sheet.row + 1}"
    FORM.write_inputs(sheet)
    book.publish("effective_date_used")

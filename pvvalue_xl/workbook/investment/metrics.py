"""The Metrics sheet, with every metric on one page, and the workings behind it."""

from pvvalue_xl.core.lcoe import HOURS_A_YEAR
from pvvalue_xl.formula import NO_VALUE, when
from pvvalue_xl.inputs.investment_fields import METRIC_LABELS
from pvvalue_xl.reference import papers
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book, Sheet
from pvvalue_xl.workbook.investment import inputs
from pvvalue_xl.workbook.rate_search import MAY_MISS, Search, write_searches

ROOTS_SHOWN = 3
_TRIAL_PERCENTS = (
    *(-99, *range(-90, -30, 10), *range(-30, 40), *range(40, 150, 5)),
    *(150, 175, 200, 250, 300, 500, 1000, 10_000, 1_000_000),
)


def _present(amounts: str) -> str:
    return f"SUMPRODUCT(({amounts})/(1+discount_rate_used)^year_t)"


_FIRST_GAIN = "(INDEX(year_savings,2)-INDEX(year_om,2))"
_ROOTS = "&".join(
    f'IF(irr_{k}_found,", "&TEXT(irr_{k}_root,"0.0%"),"")' for k in range(ROOTS_SHOWN, 0, -1)
)
_MONTHS = "(12*life_years_used)"
# By metric: its formula and how to read it.
_METRICS = {
    "npv": (
        "SUM(year_present)",
        "If this is above zero, the system earns more than the discount rate.",
    ),
    "pi": (
        "investment_npv/price_per_kw_used",
        "Net present value divided by the price. It breaks even at 0.",
    ),
    "bcr": (
        f"{_present('year_savings+year_tax')}/{_present('year_paid+year_om')}",
        "Savings and tax benefits divided by payments and O&M. It breaks even at 1.",
    ),
    "irr": (
        'IF(irr_1_positive_roots>1,"Several",IF(irr_1_found,irr_1_root,"None"))',
        f'=IF(N(irr_1_roots)>1,"NPV is zero at each of "&MID({_ROOTS},3,99)&". Go by NPV.",'
        '"A loan and an early credit can make this very large. Go by NPV.")'
        f'&" {MAY_MISS}"',
    ),
    "mirr": (
        'IF(AND(gains>0,outlays>0),(gains/outlays)^(1/life_years_used)*(1+reinvest_rate_used)-1,"None")',
        "Gains earn the reinvestment rate, and outlays cost the discount rate.",
    ),
    "roi": (
        'IF(first_flow<0,SUM(year_flow)/-first_flow,"None")',
        "The total return over all the years, not discounted.",
    ),
    "roi_annualized": (
        'IF(ISTEXT(investment_roi),"None",IF(investment_roi<-1,"None",'
        "(1+investment_roi)^(1/life_years_used)-1))",
        "The yearly rate that compounds to the return above.",
    ),
    "mbs": (
        f"IF(third_party,investment_mbs_third_party,investment_npv/{_MONTHS})",
        "The present value of the customer's savings, spread over every month.",
    ),
    "mbs_third_party": (
        f"({_present('year_kwh*year_price')}-company_cost)*customer_keeps/{_MONTHS}",
        "The savings if a company owned the system, and charged only its own cost after tax.",
    ),
    "lcoe": (
        f"{_present('year_paid+year_om-year_tax')}/{_present('year_kwh')}/owner_keeps",
        "The cost per kWh, to compare with the price of electricity.",
    ),
    "payback": (
        f'IF({_FIRST_GAIN}>0,price_per_kw_used*(1-owner_credit)/{_FIRST_GAIN},"Never")',
        "The price less the credit, divided by the first year's savings less O&M.",
    ),
    "tnp": (
        'IF(investment_npv>=0,MAX(0,MAX(year_payback)),"Never")',
        "When cumulative discounted cash turns positive for good.",
    ),
}
_FORMATS = {"npv": style.CENTS, "mbs": style.CENTS, "mbs_third_party": style.CENTS}
_FORMATS |= {"payback": style.YEARS, "tnp": style.YEARS}


def write(book: Book) -> Sheet:
    sheet = book.sheet("Metrics", "Every metric, per kW", (32, 16, 60))
    sheet.cells.page_setup.fitToHeight = 1
    sheet.check_banner("=check_text", room_for=150)
    sheet.across(inputs.reference_note(), room_for=240)

    def result(label: str, name: str, formula: str, number_format: str, note: str) -> None:
        sheet.put(1, label)
        shown = when("sound", formula, NO_VALUE)
        sheet.put(2, shown, style.KEY_RESULT, number_format, name=f"investment_{name}", public=True)
        sheet.put(3, note, style.NOTE, room_for=160)
        sheet.down()

    for name, (label, unit) in METRIC_LABELS.items():
        formula, note = _METRICS[name]
        result(label, name, formula, _FORMATS.get(name, unit.cell_format), note)
    first = 'IF(COUNT(year_payback)>0,MIN(year_payback),IF(investment_npv>=0,0,"Never"))'
    result(
        "Modified payback",
        "first_payback",
        first,
        style.YEARS,
        "When cumulative discounted cash first turns positive.",
    )
    price = 'IF(base_gain*base_per_dollar>0,base_gain/base_per_dollar,"None")'
    result(
        "Break-even price",
        "breakeven_price",
        price,
        style.DOLLARS,
        "The price per kW at which the net present value is zero.",
    )
    sheet.gap()
    return sheet


def write_rate_search(book: Book) -> None:
    sheet = book.sheet("Workings", "Workings", (44, 18, 18, 18))
    for label, name, value in (
        ("Hours in a year", "hours_a_year", HOURS_A_YEAR),
        ("The report's tax rate for a home", "home_tax", papers.HOME_TAX_RATE),
        ("The report's tax rate for a business", "business_tax", papers.BUSINESS_TAX_RATE),
    ):
        sheet.line(label, name, value, look=style.FIGURE)
    annuity = "SUMPRODUCT((year_t>=1)*(year_t<=loan_years_used)/(1+loan_rate_used)^year_t)"
    company_deducts = "year_interest+price_per_kw_used*(1-third_party_credit_used/2)*year_macrs"
    company = (
        "year_paid+year_om_rate*(1-third_party_tax_rate_used)-(year_t=1)*price_per_kw_used"
        f"*third_party_credit_used-third_party_tax_rate_used*({company_deducts})"
    )
    for label, name, formula in (
        (
            "A third party owns it",
            "third_party",
            'OR(sector_used="third-party",owner_used="third-party")',
        ),
        (
            "The owner is a business",
            "owner_is_business",
            'IF(OR(third_party,sector_used="commercial"),1,0)',
        ),
        (
            "The owner's tax rate",
            "owner_tax",
            "IF(third_party,third_party_tax_rate_used,tax_rate_used)",
        ),
        (
            "The owner's credit",
            "owner_credit",
            "IF(third_party,third_party_credit_used,credit_used)",
        ),
        ("Share of savings that the owner keeps", "owner_keeps", "1-owner_tax*owner_is_business"),
        (
            "Share that the customer keeps",
            "customer_keeps",
            'IF(sector_used="commercial",1-tax_rate_used,1)',
        ),
        (
            "Yearly loan payment",
            "loan_payment",
            f"price_per_kw_used*(1-down_payment_used)/{annuity}",
        ),
        (
            "Gains, at the reinvestment rate",
            "gains",
            "SUMPRODUCT((year_flow>0)*year_flow/(1+reinvest_rate_used)^year_t)",
        ),
        ("Outlays, at the discount rate", "outlays", '-SUMIF(year_present,"<0")'),
        ("A third party's cost after tax", "company_cost", _present(company)),
    ):
        sheet.line(label, name, when("ok", formula))
    sheet.heading("Every rate at which the net present value is zero")
    searches = [
        Search(f"irr_{k}", f"Root {k} from the top", "ok", "first_flow", "later_flows", k)
        for k in range(1, ROOTS_SHOWN + 1)
    ]
    write_searches(sheet, searches, [percent / 100 for percent in _TRIAL_PERCENTS], halvings=34)

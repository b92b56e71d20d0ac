"""The MLS workings sheet: whether the export's premium fits the subject, and the implied rate."""

from pvvalue_xl.flags import checks
from pvvalue_xl.formula import quoted, when
from pvvalue_xl.market_evidence import indication, verdict
from pvvalue_xl.market_evidence.indication import Bars, Cautions
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book
from pvvalue_xl.workbook.rate_search import Search, write_searches

# The rule of market_evidence/verdict.py. A study that an earlier release stored has no cost new.
_SUPPORTED = (
    "=AND(N(mls_low)>0,OR(NOT(mls_tested),AND(N(mls_high)-N(mls_low)<=2*N(mls_cost_new),"
    "N(mls_premium)<=mls_most_over_cost*N(mls_cost_new))))"
)
UNTESTED = (
    "An earlier release found this premium, and did not test it against the cost of a new system."
)
_RUN_AGAIN = " Run pvvalue market again before you rely on it. "


def write(book: Book) -> None:
    sheet = book.sheet("MLS workings", "MLS export workings", (52, 18, 40))
    for label, name, content in (
        ("Sizes reach beyond those sold, times", "mls_size_reach", indication.SIZE_REACH),
        ("Flag: days from the last sale, over", "mls_stale_days", indication.STALE_DAYS),
        ("Prices reach beyond those compared, times", "mls_price_reach", indication.PRICE_REACH),
        ("A premium is at most the cost new, times", "mls_most_over_cost", verdict.MOST_OVER_COST),
        ("Typical system, if too few are stated (W)", "mls_usual_w", verdict.USUAL_SYSTEM_W),
    ):
        sheet.line(label, name, content, look=style.FIGURE)
    bars, cautions = (
        said_by(Bars),
        f'IF(mls_tested=TRUE,"",{quoted(UNTESTED + _RUN_AGAIN)})&{said_by(Cautions)}',
    )
    scale = "IF(ISNUMBER(mls_typical_w),total_w/mls_typical_w,IF(mls_tested,total_w/mls_usual_w,1))"
    for label, name, formula in (
        ("The premium is tested against cost", "mls_tested", "=ISNUMBER(mls_cost_new)"),
        ("It is supported", "mls_supported", _SUPPORTED),
        ("And there is a subject", "mls_ok", "=AND(sound,mls_supported)"),
        ("Subject's size over the typical", "mls_scale", when("mls_ok", scale)),
        ("Why it is not carried over", "mls_bars", when("mls_ok", f"TRIM({bars})")),
        ("It is carried over", "mls_applies", '=AND(mls_ok,mls_bars="")'),
        ("Cautions", "mls_cautions", when("mls_applies", f"TRIM({cautions})", "mls_bars")),
    ):
        sheet.line(label, name, formula, look=style.STATEMENT)
    sheet.heading("The discount rate at which the subject is worth what the export indicates")
    search = Search("mls_search", "Subject", "mls_applies", "first_net-mls_value", "later_nets")
    write_searches(sheet, [search], [step / 20 for step in range(21)], halvings=34)


def said_by(flags: type) -> str:
    """A formula for the words of those of a class's flags that hold."""
    each = (check.flag for check in checks(flags))
    return "&".join(f'IF({flag.formula},{quoted(flag.words + " ")},"")' for flag in each)


def stated_by(flags: type) -> str:
    """Likewise for their facts, each after a line break."""
    each = (check.flag for check in checks(flags))
    return "&".join(f'IF({flag.formula},CHAR(10)&{quoted(flag.fact)},"")' for flag in each)

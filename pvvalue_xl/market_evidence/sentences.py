"""What a study found, in sentences that a report may state. advice.py says what to do next."""

from pvvalue_xl.core.dates import from_serial
from pvvalue_xl.market_evidence.analysis import Analysis
from pvvalue_xl.market_evidence.controls import ELEMENTS
from pvvalue_xl.market_evidence.indication import PAIRS_CAVEAT
from pvvalue_xl.market_evidence.listings.headings import Fact
from pvvalue_xl.market_evidence.matching import FARTHEST_COSTS
from pvvalue_xl.market_evidence.placebos import EXTRAS
from pvvalue_xl.market_evidence.verdict import FEWEST_OTHERS, FEWEST_SOLAR, NOT_SUPPORTED, in_words
from pvvalue_xl.reference import costs
from pvvalue_xl.spelling.cells import in_series
from pvvalue_xl.spelling.date_order import DAY_FIRST
from pvvalue_xl.spelling.numbers import counted, dollars


def headline(found: Analysis) -> str:
    """One sentence, which has a premium only if that is supported."""
    sales = counted(len(found.is_solar), "closed sale")
    if found.price_range:
        sales += f" of homes of about {dollars(found.price_range.middle)}"
    counts = f"{sales}, {found.solar_sales:,} of them with owned solar"
    if not found.supported:
        return f"{NOT_SUPPORTED}, from {counts}."
    return f"The data support an adjustment: in {counts}, the premium is {_figures(found)}."


def reasons(found: Analysis) -> list[str]:
    """A sentence for each of ``not_supported_because``. None gives the estimate."""
    premium = found.estimate.dollars if found.estimate else None
    return [in_words(why, premium, found.cost_new) for why in found.not_supported_because]


def conclusion(found: Analysis) -> str:
    return " ".join([headline(found), *reasons(found)])


def for_the_record(found: Analysis) -> str:
    """An estimate that is not supported, for a reviewer who would check the reasons."""
    if found.supported or found.estimate is None:
        return ""
    return f"The estimate that failed is {_figures(found)}. It is not a value for solar."


def typical_system(found: Analysis) -> str:
    """The size and the cost that the premium is judged against, and where each came from."""
    if found.estimate is None:
        return ""
    size, sized = f"{found.typical_w / 1000:.1f} kW".replace(".0 ", " "), len(found.sizes_w)
    if found.estimate.typical_w:
        words = f"The typical system is {size}, from the sizes of {sized:,} systems."
    else:
        words = f"The typical system is assumed to be {size}, as too few listings give a size."
    if found.counted_sizes:
        words += (
            f" In {counted(found.counted_sizes, 'listing')} the size is a count of panels, times "
            "the usual watts of a panel in the year of installation, or else of the sale."
        )
    return (
        f"{words} New, it would have cost {dollars(found.cost_new)} at the prices of "
        f"{found.cost_year} ({costs.SOURCE})."
    )


def placebos(found: Analysis) -> str:
    """What the placebos are, or why there are none."""
    if found.placebos:
        return (
            "The same method was tried on cheap extras, in the sales without solar. Each should "
            "show next to nothing. A large figure means that such homes are better in ways that "
            "the export does not record, as solar homes may be." + _above_zero(found)
        )
    if found.model is None:
        return "No placebo could be tried, as there is no price model."
    if Fact.REMARKS not in found.sales.file:
        return "No placebo could be tried, as the export has no remarks."
    return (
        f"No placebo could be tried. It takes {FEWEST_SOLAR} sales without solar whose remarks "
        f"name one of these, and {FEWEST_OTHERS} that do not: {', '.join(EXTRAS)}."
    )


def _above_zero(found: Analysis) -> str:
    if not (clear := [each.feature for each in found.placebos if each.premium_low > 0]):
        return ""
    by_chance = "One in twenty would be by chance."
    return f" Here the interval is above zero for {in_series(clear)}. {by_chance}"


def placebos_with_figures(found: Analysis) -> str:
    """For a place that has no room for a table."""
    each = "; ".join(
        f"{p.feature} ({p.sales:,} sales), {dollars(p.premium)}, from {dollars(p.premium_low)} to "
        f"{dollars(p.premium_high)}"
        for p in found.placebos
    )
    return placebos(found) + (f" With 90% intervals: {each}." if each else "")


def pairs(found: Analysis) -> str:
    """How the pairs were chosen, or why none is shown."""
    if found.pairs:
        return PAIRS_CAVEAT
    if not found.most_alike:
        return "No pairs are shown, as no sales are alike enough."
    return (
        "No pairs are shown. Even among the most alike, a pair's premium strays by more than "
        f"{FARTHEST_COSTS} times what a system costs new, so they cannot show what solar adds."
    )


def _figures(found: Analysis) -> str:
    assert found.estimate is not None
    premium, low, high = map(dollars, found.estimate.dollars)
    return f"{premium} ({found.estimate.share.middle:.1%}), with a 90% interval of {low} to {high}"


def source(found: Analysis) -> str:
    sales, file = found.sales, found.sales.file
    words = f"{file.name} ({file.about}) has {counted(file.rows, 'row')}."
    if left_out := sales.counts_left_out:
        words += f" Left out: {'; '.join(f'{why}, {n:,}' for why, n in left_out.items())}."
    words += f" Used: {found.solar_sales:,} with owned solar and {found.other_sales:,} without"
    if found.days:
        words += ", which closed from {} to {}".format(*map(from_serial, found.days))
    if file.date_order.name == DAY_FIRST:
        words += f" (the dates are day first, as {file.date_order.why})"
    netted = int((sales.concessions[sales.used] > 0).sum())
    words += "."
    if near := found.price_range:
        least, most = map(dollars, near.ends)
        words += (
            f" They are the homes expected to fetch {least} to {most} without solar, around "
            f"{near.source}."
        )
    return f"{words} Concessions were taken off {counted(netted, 'price')}." if netted else words


def controlled(found: Analysis) -> list[str]:
    homes = found.sales.homes
    facts = [fact.value for fact in ELEMENTS if fact in homes]
    if homes.is_mapped:
        facts.append("map position")
    if found.terms_of_remarks:
        facts.append(
            f"and {found.terms_of_remarks:,} words and phrases of its remarks, none about solar"
        )
    return facts


def method(found: Analysis) -> str:
    if found.model is None:
        return "There are too few sales without solar to fit a price model."
    return (
        "A robust regression on the sales without solar gives each home's expected price, from "
        f"its {', '.join(controlled(found))}. Prices scatter about that by "
        f"{found.model.scatter:.1%}. The premium is how far the owned-solar sales closed above "
        "their expected prices, on a robust average. The model is fixed in advance, and never "
        "sees a solar sale's price."
    )

"""What a reviewer would question about an export, as flags."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.flags import note, warning
from pvvalue_xl.market_evidence.analysis import Analysis
from pvvalue_xl.market_evidence.controls import ELEMENTS, Element
from pvvalue_xl.market_evidence.indication import PRICE_REACH
from pvvalue_xl.market_evidence.listings.headings import Fact
from pvvalue_xl.market_evidence.listings.sales import LeftOut
from pvvalue_xl.spelling.cells import quote
from pvvalue_xl.spelling.numbers import counted

MUCH_UNREADABLE = 0.05  # of the rows
THIN_SOLAR_SALES = 30
SEVERAL_PLACEBOS = 2
MANY_OUTLIERS = 0.2  # of the solar sales
# Homes' systems do not add this share of the price, so something else is at work.
IMPLAUSIBLE_SHARE = 0.15
_NONE = ("", "0")
_UNREADABLE = (LeftOut.DAMAGED, LeftOut.NO_PRICE, LeftOut.NO_DATE, LeftOut.NO_AREA)


@dataclass(frozen=True)
class StudyFlags:
    found: Analysis

    @warning(
        "The export lacks a fact that bears on price. If solar homes differ in it, the premium "
        "is wrong.",
        fix="Add the columns if your MLS has them.",
    )
    def mls_uncontrolled(self) -> str:
        if not self.found.estimate or not self._lacking:
            return ""
        return (
            f"The export does not give most homes' {', '.join(self._lacking)}. If solar homes "
            "differ in that, the premium is wrong. Add the columns if your MLS has them."
        )

    @warning(
        "Location is known only by ZIP code or district. If solar homes are on better streets, "
        "the premium is too high.",
        fix="Add latitude and longitude, or the subdivision.",
    )
    def mls_coarse_location(self) -> object:
        homes = self.found.sales.homes
        is_coarse = not (homes.is_mapped or Fact.SUBDIVISION in homes)
        return self.found.estimate and Element.LOCATION not in self._lacking and is_coarse

    @warning(
        "Fewer than 30 solar sales support this. With so few, a premium that clears zero is "
        "often too high.",
        fix="Give weight to the low end of the interval.",
    )
    def mls_few_solar_sales(self) -> object:
        return self.found.supported and self.found.solar_sales < THIN_SOLAR_SALES

    @warning(
        "The premium is over 15% of the price. The solar homes probably differ in some other way."
    )
    def mls_premium_implausible(self) -> object:
        estimate = self.found.estimate
        return estimate and self.found.supported and estimate.share.middle > IMPLAUSIBLE_SHARE

    @warning(
        "Several cheap extras show a premium that may be as large as solar's. Homes that have "
        "extras are better in ways that the export does not record, so solar's may be too high."
    )
    def mls_placebos_large(self) -> str:
        if not (estimate := self.found.estimate):
            return ""
        solar = estimate.dollars.middle
        large = [
            p.feature for p in self.found.placebos if p.premium_low > 0 and p.premium_high >= solar
        ]
        if len(large) < SEVERAL_PLACEBOS:
            return ""
        return (
            f"These placebos show a premium that may be as large as solar's: {', '.join(large)}. "
            "Homes that have extras are better in ways that the export does not record, so solar's "
            "may be too high."
        )

    @warning(
        "The solar homes differ widely in price, and the premium is that of a middling one.",
        fix="Give the subject's home value, to compare only homes of about its price.",
    )
    def mls_wide_prices(self) -> object:
        found = self.found
        if found.price_range or not (found.supported and found.model):
            return False
        cheap, dear = np.exp(np.quantile(found.model.expected[found.is_solar], [0.1, 0.9]))
        return dear > cheap * PRICE_REACH**2

    @warning(
        "More than a fifth of the solar sales are priced so far from the rest that they have no "
        "weight.",
        fix="Check their prices and living areas.",
    )
    def mls_solar_outliers(self) -> object:
        found = self.found
        return found.estimate and found.is_outlier[found.is_solar].mean() > MANY_OUTLIERS

    @warning(
        "More than one row in twenty has no usable price, date or living area.",
        fix="Check the export.",
    )
    def mls_rows_unreadable(self) -> object:
        sales = self.found.sales
        return sum(map(sales.left_out.count, _UNREADABLE)) > MUCH_UNREADABLE * sales.file.rows

    @note(
        "Some listings mention solar without settling who owns it, and are left out.",
        fix="To use one, verify it and enter owned in a column headed Solar Override.",
    )
    def mls_unclear_solar(self) -> object:
        return LeftOut.UNCLEAR in self.found.sales.left_out

    @note(
        "Where a listing gives only a count of panels, its size is that count times the usual "
        "watts of a panel in the year of installation, or else of the sale."
    )
    def mls_sizes_counted(self) -> object:
        return self.found.counted_sizes

    @note("A fact that cannot be read, or is absurd, is taken as unknown, and its sale is kept.")
    def mls_facts_unreadable(self) -> str:
        unknown = "; ".join(_unreadable(self.found))
        return unknown and f"These are absurd or unreadable, and taken as unknown: {unknown}."

    @note("Where no amount of concessions is given, none is used.")
    def mls_concessions_unknown(self) -> str:
        sales = self.found.sales
        if Fact.CONCESSIONS not in sales.file:
            return "The export gives no concessions, so prices are used as they closed."
        if not (count := int(sales.unstated_concessions[sales.used].sum())):
            return ""
        return f"Concessions have no amount in {counted(count, 'sale')}, so none were taken off."

    @note("The export has no status, so each row is taken as a closed sale.")
    def mls_no_status(self) -> object:
        return Fact.STATUS not in self.found.sales.file

    @note("A price very far from the expected one has no weight.")
    def mls_outliers(self) -> str:
        if not (count := int(np.sum(self.found.is_outlier))):
            return ""
        sales = counted(count, "sale")
        return f"In {sales} the price is so far from the expected one that it has no weight."

    @property
    def _lacking(self) -> list[Element]:
        homes = self.found.sales.homes
        known = {element for fact, element in ELEMENTS.items() if homes.mostly_has(fact)}
        known |= {Element.OTHER} | ({Element.LOCATION} if homes.is_mapped else set())
        return [element for element in Element if element not in known]


def _unreadable(found: Analysis) -> Iterator[str]:
    """The columns with a cell that was filled in and gave no number, with an example of each."""
    sales, homes = found.sales, found.sales.homes
    nothing = np.full(len(homes), np.nan)
    read = {fact: homes.numbers.get(fact, nothing) for fact in ELEMENTS if fact not in homes.codes}
    read |= {
        Fact.YEAR_BUILT: read[Fact.AGE],
        Fact.LATITUDE: homes.miles[:, 0],
        Fact.POWER_SIZE: np.where(found.is_solar, sales.size_kw, 0),
    }
    for fact in (fact for fact in read if fact in sales.file):
        column = sales.file[fact]
        bad = [column[row] for row in sales.used[np.isnan(read[fact])] if column[row] not in _NONE]
        if bad:
            example = "" if fact is Fact.LATITUDE else f", such as {quote(bad[0])}"
            what = "the coordinates" if fact is Fact.LATITUDE else sales.file.heading(fact)
            yield f"{what} in {counted(len(bad), 'sale')}{example}"

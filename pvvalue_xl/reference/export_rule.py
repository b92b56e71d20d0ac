"""One rule for what exported power earns.

The table was compiled by a model and its quality is uneven, so each rule says how sure it is.
"""

import re
from dataclasses import dataclass
from datetime import date

from pvvalue_xl.core.dates import to_serial

ASSUMED_USD_KWH = 0.04  # the median avoided cost

STATES = frozenset(
    re.findall(
        r"\w+",
        "AK AL AR AS AZ CA CO CT DC DE FL GA GU HI IA ID IL IN KS KY LA MA MD ME MI MN MO MP MS MT "
        "NC ND NE NH NJ NM NV NY OH OK OR PA PR RI SC SD TN TX UT VA VI VT WA WI WV WY",
    )
)
_SETS_THE_VALUE = (
    "netting",
    "export_usd_kwh",
    "export_share_of_retail",
    "solar_fee_usd_kw_month",
    "years_grandfathered",
    "grandfathered_until",
)


@dataclass(frozen=True)
class ExportRule:
    """One row of the table. A figure or date that is None is unknown, and not zero."""

    state: str = ""
    utility: str = ""
    eia_id: int = 0  # 0 for a state's row
    applies_to: str = ""  # limits a state's row
    interconnected_from: date | None = None
    interconnected_to: date | None = None  # the last day covered
    kind: str = "none"
    netting: str = "instant"
    export_usd_kwh: float | None = None
    export_share_of_retail: float | None = None
    solar_fee_usd_kw_month: float | None = None
    years_grandfathered: float | None = None
    grandfathered_until: date | None = None
    transfers_on_sale: str = "unknown"
    note: str = ""
    source: str = ""
    source_date: str = ""
    source_grade: str = ""
    confidence: str = ""
    recalled_fields: tuple[str, ...] = ()
    assume_until: date | None = None  # installed late but by this date, it applied in time
    netting_is_known: bool = False
    is_own: bool = False  # from the user's file
    is_day_first: bool = False  # as that file's dates were read

    @property
    def share_of_retail(self) -> float | None:
        """None where `price_usd_kwh` is the price. Banked kWh earn retail, but not a surplus."""
        return None if self.netting == "year" else self.export_share_of_retail

    @property
    def price_usd_kwh(self) -> float | None:
        """None where `share_of_retail` is the price."""
        if self.share_of_retail is not None:
            return None
        return ASSUMED_USD_KWH if self.export_usd_kwh is None else self.export_usd_kwh

    @property
    def price_is_assumed(self) -> bool:
        """Whether the assumed price is used for more than a surplus."""
        has_no_price = self.export_usd_kwh is None and self.share_of_retail is None
        return has_no_price and self.netting in ("instant", "all output")

    @property
    def is_weak(self) -> bool:
        return self.source_grade in ("weak", "memory") or self.recalls(*_SETS_THE_VALUE)

    @property
    def transfer_is_assumed(self) -> bool:
        is_recalled_yes = self.transfers_on_sale == "yes" and self.recalls("transfers_on_sale")
        return is_recalled_yes or self.transfers_on_sale == "unknown"

    @property
    def ends_on_sale(self) -> bool:
        return self.transfers_on_sale == "no"

    @property
    def prices_each_kwh(self) -> bool:
        """Whether a price in dollars sets the value, and is not only for a surplus."""
        return self.netting in ("instant", "all output") and self.export_usd_kwh is not None

    @property
    def locks_price(self) -> bool:
        """For the first owner. A sale may end it."""
        has_term = bool(self.years_grandfathered or self.grandfathered_until)
        return self.prices_each_kwh and has_term and self.years_grandfathered != 0

    @property
    def priced_on(self) -> date | None:
        """When a price that moves was read. None for one that is set by the day of connection."""
        is_of_its_time = self.locks_price and not self.ends_on_sale and self.interconnected_from
        if not self.prices_each_kwh or is_of_its_time or not self.as_of:
            return None
        year, _, month = self.as_of.partition("-")
        return date(int(year), min(12, max(1, int(month or 1))), 1)

    @property
    def as_of(self) -> str:
        """The latest source's month, or its year if that is all that is known; or blank."""
        return max(re.findall(r"\b(?:19|20)\d\d(?:-[01]\d)?\b", self.source_date), default="")

    @property
    def span_days(self) -> tuple[float, float]:
        """The Excel serials of the first day covered, and of the day after the last."""
        first, last = self.interconnected_from, self.interconnected_to
        return to_serial(first) if first else 0.0, to_serial(last) + 1 if last else float("inf")

    def recalls(self, *columns: str) -> bool:
        """Whether any of these was recalled, and not read in a source."""
        recalled = self.recalled_fields
        return self.confidence == "recalled" or any(name in recalled for name in ("all", *columns))


NO_RULE = ExportRule(transfers_on_sale="nothing to transfer")

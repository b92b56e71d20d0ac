"""Who holds title, and what stands against the system."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.refusals import Conflict, Refused, refusal, wrong
from pvvalue_xl.appraisal.topic import Cell, Computed, Topic, default, working
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import DOLLARS, NO_VALUE, quoted, when
from pvvalue_xl.inputs.fields import Entered
from pvvalue_xl.inputs.group import FieldColumn
from pvvalue_xl.reference import lending

_PACE_PAID = "There is a PACE lien, which must be paid off by closing."
_PACE_UNREAD = "There is a PACE lien. Check the program's rule on whether it may stay."


@dataclass(frozen=True)
class Title(Topic):
    heading = "Title"

    @working(
        "Row of the lending rules",
        when(
            "readable",
            'IF(AND(ownership_used="financed-fixture",repossessable_used="no"),'
            f"{len(lending.TREATMENTS)},MATCH(ownership_used,treatment_ownership,0))",
            NO_VALUE,
        ),
    )
    def treatment_row(self) -> Ints:
        """Into `lending.TREATMENTS`."""
        entered = self.entered
        return lending.treatment_index(entered.ownership.position, entered.repossessable.no)

    @working(
        "The value may be counted",
        when("readable", 'INDEX(treatment_counts,treatment_row)="yes"', "FALSE"),
    )
    def value_counts(self) -> Mask:
        return lending.counts(self.treatment_row)

    @working("A third party holds it", '=OR(ownership_used="lease",ownership_used="ppa")')
    def third_party(self) -> Mask:
        return self.entered.ownership.chose("lease", "ppa")

    @default(
        "Default payment", when("is_prepaid", "0"), "$0.00", source='"the agreement is prepaid"'
    )
    def solar_payment(self) -> Floats:
        """A prepaid agreement's 0 has been entered already, as its ownership was read."""
        return np.asarray(np.nan)

    @solar_payment.source
    def _(self, row: int) -> None:
        return None

    is_prepaid = Cell(
        "It is prepaid",
        '=AND(third_party,ISNUMBER(SEARCH("prepaid",'
        'SUBSTITUTE(SUBSTITUTE(ownership_text,"-","")," ",""))))',
    )

    @working("Buyout price ($)", when("ok", "N(buyout_price_used)"), DOLLARS)
    def buyout_dollars(self) -> Floats:
        return self.entered.buyout_price.or_else(0.0)

    @working("There is a buyout", when("ok", "buyout_years_used+buyout_dollars>0", "FALSE"))
    def has_buyout(self) -> Mask:
        return self.entered.buyout_years.values + self.buyout_dollars > 0

    if_owned = Cell(
        "Added to the value's label", when("AND(third_party,NOT(has_buyout))", '", if owned"')
    )

    @refusal(
        Conflict(
            Entered.buyout_price,
            'AND(buyout_years_used>0,buyout_price_text="")',
            '"Buyout price is missing. Enter it, or 0 if the buyout is free."',
        )
    )
    def buyout_unpriced(self) -> Refused:
        years = self.entered.buyout_years
        yield (
            (years.values > 0) & ~self.entered.buyout_price.given,
            wrong(years, "A buyout needs its price. Enter buyout_price, or 0 if it is free."),
        )

    @warning(
        "The system belongs to a third party: the value shown is the value if owned.",
        'if_owned<>""',
        fact="The system belongs to a third party. The income and cost approaches show what it "
        "would be worth if it were owned.",
    )
    def value_if_owned(self) -> Mask:
        return self.third_party & ~self.has_buyout

    @note(
        "Lease to purchase: only years after the buyout are valued, less the buyout price.",
        "has_buyout",
    )
    def buyout(self) -> Mask:
        return self.has_buyout

    @warning(
        "A buyout is entered for a system that is not leased.",
        'AND(has_buyout,NOT(third_party),ownership_used<>"unknown")',
        fix="Check the ownership.",
    )
    def buyout_but_owned(self) -> Mask:
        return self.has_buyout & ~self.third_party & ~self.entered.ownership.chose("unknown")

    @warning(_PACE_PAID, 'pace_lien_used="yes"')
    def pace_lien(self) -> Mask:
        return self.entered.pace_lien.yes

    @pace_lien.detail(
        'IF(AND(NOT(business),OR(loan_program_used="conventional",loan_program_used="fha")),'
        f"[text],{quoted(_PACE_UNREAD)})",
        alike=lambda title: title._pace_rule_is_read,
        whole=True,
    )
    def _(self, row: int) -> str:
        return _PACE_PAID if self._pace_rule_is_read[row] else _PACE_UNREAD

    @Computed
    def _pace_rule_is_read(self) -> Mask:
        is_home = self.entered.property_type.chose("residential")
        return is_home & self.entered.loan_program.chose("conventional", "fha")

    @note(
        "UAD 3.6 asks for a description of an ownership that is Other, and none is given.",
        'AND(ownership_used="other",uad_description_text="")',
        fix="Enter uad_description.",
    )
    def describe_ownership(self) -> Mask:
        return self.entered.ownership.chose("other") & ~self.entered.uad_description.given

    @warning(
        "No permit or final inspection: the value is suspect until there is one.",
        'permitted_used="no"',
    )
    def not_permitted(self) -> Mask:
        return self.entered.permitted.no

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        if not self.entered.buyout_price.given[row]:
            yield self.entered.buyout_years

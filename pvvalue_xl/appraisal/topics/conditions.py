"""What an underwriter must clear, for this title and loan program.

Only rules that were read are here. For any other kind of loan, the condition is to read them.
"""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.topic import Computed, Condition, Topic, condition, working
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.appraisal.topics.title import Title
from pvvalue_xl.core.arrays import Ints, Mask

_FANNIE, _FREDDIE = "Fannie Mae B2-3-04", "Freddie Mac 5601.4"
_BOTH = f"{_FANNIE}; {_FREDDIE}"
_LEASED = "AND(is_conventional,third_party)"
_FIXTURE = 'AND(is_conventional,ownership_used="financed-fixture")'
_UNSETTLED = 'OR(ownership_used="unknown",ownership_used="other")'


def _unread(program: str) -> Condition:
    name = program.upper()

    def applies(topic: "Conditions") -> Mask:
        return topic.is_program(program)

    return condition(
        f"Check the current {name} handbook. It has not been read, so its conditions are not all "
        "listed here.",
        "",
        f'AND(NOT(business),loan_program_used="{program}")',
    )(applies)


@dataclass(frozen=True)
class Conditions(Topic):
    heading = "Conditions"

    site: Site
    title: Title

    @working(
        "Fannie Mae's and Freddie Mac's rules apply",
        '=AND(NOT(business),loan_program_used="conventional")',
    )
    def is_conventional(self) -> Mask:
        return self.is_program("conventional")

    @condition(
        "Ask the lender for its own rules. None has been read for commercial property, and the "
        "single-family rules do not apply to it.",
        "",
        "business",
    )
    def commercial_unread(self) -> Mask:
        return self.site.business

    fha_unread, va_unread, usda_unread = map(_unread, ("fha", "va", "usda"))

    @condition(
        "Have the PACE lien paid off by closing, and have the sales contract say so. The appraiser "
        "reports its amount, and its effect on the value.",
        "FHA Mortgagee Letter 2017-18",
        'AND(NOT(business),loan_program_used="fha",pace_lien_used="yes")',
    )
    def fha_pace(self) -> Mask:
        return self.is_program("fha") & self.entered.pace_lien.yes

    @condition(
        "Confirm that the lease or power purchase agreement does not restrict conveyance.",
        "24 CFR 203.41(b)",
        'AND(NOT(business),loan_program_used="fha",third_party)',
    )
    def fha_conveyance(self) -> Mask:
        return self.is_program("fha") & self.title.third_party

    @condition(
        "Check the program's rule on whether a PACE lien may stay in place.",
        "",
        'AND(NOT(business),OR(loan_program_used="va",loan_program_used="usda"),pace_lien_used="yes")',
    )
    def unread_pace(self) -> Mask:
        return (self.is_program("va") | self.is_program("usda")) & self.entered.pace_lien.yes

    @condition(
        "Have the PACE lien paid off by closing.",
        _FANNIE,
        'AND(is_conventional,pace_lien_used="yes")',
    )
    def pace(self) -> Mask:
        return self.is_conventional & self.entered.pace_lien.yes

    @condition(
        "Establish who owns the system, by its papers and a UCC search.",
        _FANNIE,
        f"AND(is_conventional,{_UNSETTLED})",
    )
    def establish_title(self) -> Mask:
        return self._held("unknown", "other")

    @condition(
        "If the system is paid off at closing or included in the price, have any UCC-1 filing on "
        "it released.",
        _FREDDIE,
        'AND(is_conventional,ownership_used="owned")',
    )
    def release_filing(self) -> Mask:
        return self._held("owned")

    @condition(
        "Get the solar loan's papers, to learn whether the system can be repossessed.",
        _FANNIE,
        f'AND({_FIXTURE},repossessable_used="")',
    )
    def loan_papers(self) -> Mask:
        return self._held("financed-fixture") & ~self.entered.repossessable.given

    @condition(
        "Have a fixture filing that is senior to the mortgage subordinated.", _FANNIE, _FIXTURE
    )
    def subordinate(self) -> Mask:
        return self._held("financed-fixture")

    @condition(
        "Have a filing that reaches the real estate subordinated, released or covered by a title "
        "endorsement. One on the panels alone need not be.",
        _FREDDIE,
        _FIXTURE,
    )
    def filing_on_real_estate(self) -> Mask:
        return self._held("financed-fixture")

    @condition(
        "Include the solar loan's unpaid balance in combined loan-to-value.", _FANNIE, _FIXTURE
    )
    def count_balance(self) -> Mask:
        return self._held("financed-fixture")

    @condition(
        "Get the solar loan's unpaid balance. If it is not given, use the original amount.",
        "Freddie Mac's FAQ on solar panels",
        f'AND({_FIXTURE},solar_balance_text="")',
    )
    def original_amount(self) -> Mask:
        return self._held("financed-fixture") & ~self.entered.solar_balance.given

    @condition(
        "Confirm by the loan's papers and a UCC search that the system does not secure it.",
        _FANNIE,
        'AND(is_conventional,ownership_used="financed-unsecured")',
    )
    def is_unsecured(self) -> Mask:
        return self._held("financed-unsecured")

    @condition(
        "Include the solar loan's payment in debt-to-income.",
        _FANNIE,
        'AND(is_conventional,LEFT(ownership_used,8)="financed")',
    )
    def count_payment(self) -> Mask:
        return self._held("financed-fixture", "financed-personal", "financed-unsecured")

    @condition(
        "Get a copy of the lease or power purchase agreement. A precautionary UCC filing on the "
        "equipment alone is acceptable.",
        _BOTH,
        _LEASED,
    )
    def get_agreement(self) -> Mask:
        return self._leased

    @condition("Confirm that the home keeps another source of power.", _BOTH, _LEASED)
    def other_power(self) -> Mask:
        return self._leased

    @condition(
        "Confirm that the system's owner must repair damage that it causes, and is not a loss "
        "payee on the home's insurance.",
        _BOTH,
        _LEASED,
    )
    def damage(self) -> Mask:
        return self._leased

    @condition(
        "Confirm that on foreclosure the lender may end the agreement, take it over without a fee, "
        "or sign a new one on no worse terms.",
        _BOTH,
        _LEASED,
    )
    def foreclosure(self) -> Mask:
        return self._leased

    @condition(
        "Have the appraiser comment on how the agreement affects marketability.", _FREDDIE, _LEASED
    )
    def marketability(self) -> Mask:
        return self._leased

    @condition(
        "Support any adjustment with market evidence. Neither the present value of savings nor the "
        "cost may be added dollar for dollar.",
        "Fannie Mae B4-1.3-05",
        "AND(is_conventional,value_counts)",
    )
    def market_support(self) -> Mask:
        return self.is_conventional & self.title.value_counts

    @condition(
        "Include photographs of the system, and any valuation tool's report as an exhibit.",
        _FREDDIE,
        f"AND(is_conventional,NOT({_UNSETTLED}))",
    )
    def exhibits(self) -> Mask:
        return self.is_conventional & ~self.establish_title

    @Computed
    def group(self) -> Ints:
        """A number that is the same for all rows that have the same conditions."""
        bits = np.zeros(self.entered.columns.rows, np.int64)
        for rule in self.rules(Condition):
            bits = bits * 2 + getattr(self, rule.name)
        return bits

    def of(self, row: int) -> list[str]:
        return [rule.words for rule in self.rules(Condition) if getattr(self, rule.name)[row]]

    def is_program(self, program: str) -> Mask:
        return ~self.site.business & self.entered.loan_program.chose(program)

    def _held(self, *ownerships: str) -> Mask:
        return self.is_conventional & self.entered.ownership.chose(*ownerships)

    @property
    def _leased(self) -> Mask:
        return self.is_conventional & self.title.third_party

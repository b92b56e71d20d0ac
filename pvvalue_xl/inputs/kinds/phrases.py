"""Choices that listings, tapes and people put in their own words.

A phrase is matched whole, once the words that add nothing are dropped. So "not paid off" and
"paid off at closing" are refused, and never taken for "paid off".
"""

import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import ClassVar

from pvvalue_xl.flags import Flag
from pvvalue_xl.inputs.kinds.base import Guess
from pvvalue_xl.inputs.kinds.words import Choice
from pvvalue_xl.inputs.typed_flags import TypedFlags
from pvvalue_xl.spelling.cells import Unreadable

MOUNTINGS = ("ground", "pole", "carport", "canopy", "ballasted")


def _meaning(option: str, phrases: str) -> dict[str, str]:
    return {phrase.replace(" ", ""): option for phrase in phrases.split(",")}


PREPAID = _meaning("lease", "prepaid lease, lease prepaid, prepaid leased, leased prepaid")
PREPAID |= _meaning("ppa", "prepaid ppa, ppa prepaid")
COMMUNITY_SOLAR = (
    "Community solar is a subscription to panels that are elsewhere. It is not part of the "
    "property, and adds nothing to its value."
)


class Phrased(Choice):
    idle_words: ClassVar[str]
    sure: ClassVar[Mapping[str, str]]
    # The option, the flag, and the fix where no flag can show. With no fix, it is read there too.
    guessed: ClassVar[Mapping[str, tuple[str, Flag, str]]] = {}
    unclear: ClassVar[Mapping[str, str]] = {}  # why a phrase is not enough
    # By option: a pattern for phrases that are too many to list. No workbook's cell takes them.
    patterns: ClassVar[Mapping[str, str]] = {}

    def read(self, value: object, header_factor: float | None = None) -> float | Guess:
        try:
            return super().read(value)
        except Unreadable:
            if not isinstance(value, str) or "?" in value:
                raise
        words = re.findall(r"[^\s_()/,.&-]+", value.lower())
        phrase = "".join(word for word in words if word not in self.idle_words.split())
        if phrase in self.guessed:
            option, flag, fix = self.guessed[phrase]
            return Guess(float(self.options.index(option)), flag, fix)
        for option, pattern in self.patterns.items():
            if re.fullmatch(pattern, phrase):
                return super().read(option)
        if meant := self.sure.get(phrase, phrase if phrase.isalpha() else ""):
            try:
                return super().read(meant)
            except Unreadable:
                pass
        raise self.refusal(self.unclear.get(phrase, ""))

    def phrases(self) -> dict[str, str | int]:
        """Each phrase that is read without a warning, and its option."""
        noted = {phrase: option for phrase, (option, _, fix) in self.guessed.items() if not fix}
        return {**{str(each): each for each in self.options}, **self.aliases, **self.sure, **noted}


class Ownership(Phrased):
    idle_words = "solar photovoltaic photovoltaics pv system panel panels is are and by the"
    sure = (
        _meaning(
            "owned",
            "paid off, paid in full, fully paid, fully paid off, paid for, owned paid off, "
            "paid off owned, owned paid in full, fully owned, free clear, owned free clear, "
            "seller owned, owned seller, owner owned, homeowner owned, owned homeowner, "
            "borrower owned, owned borrower, cash, cash purchase, paid cash, owned cash, "
            "purchased outright, owned no loan, owned no lien, loan paid off",
        )
        | _meaning("financed-unsecured", "unsecured, unsecured loan, owned unsecured loan")
        | _meaning(
            "lease",
            "monthly lease, third party lease, "
            "third party leased, leased third party, lease assumable, "
            "assumable lease, operating lease, lease agreement",
        )
        | _meaning(
            "ppa",
            "third party ppa, power purchase, "
            "power purchase agreement ppa, ppa power purchase agreement",
        )
    )
    guessed = dict.fromkeys(
        _meaning(
            "",
            "third party owned, third party, 3rd party, 3rd party owned, tpo, "
            "owned third party, third party ownership, lease ppa, ppa lease, lease or ppa",
        ),
        (
            "lease",
            TypedFlags.third_party_as_lease,
            "That could be a lease or a power purchase agreement. Enter lease or ppa.",
        ),
    ) | dict.fromkeys(
        _meaning("", "purchase, purchased, bought, customer owned, host owned"),
        (
            "owned",
            TypedFlags.purchased_as_owned,
            "It may have been bought with a loan. Enter owned if it secures "
            "none, or else financed-fixture or financed-personal.",
        ),
    )
    guessed |= {phrase: (own, TypedFlags.prepaid, "") for phrase, own in PREPAID.items()}
    patterns = MappingProxyType(
        {"owned": "(bought|purchased|owned)(fully)?(paid(for|off|infull)|outright|(for|with)?cash)"}
    )
    unclear = dict.fromkeys(
        _meaning("", "financed, loan, owned financed, owned with loan, not paid off"),
        "Whether a lender may count a financed system depends on a UCC fixture filing.",
    ) | dict.fromkeys(_meaning("", "community, shared, subscription, garden"), COMMUNITY_SOLAR)


class ArrayType(Phrased):
    idle_words = "array solar mount mounted mounting"
    sure = (
        _meaning(
            "fixed",
            "fixed open rack, open rack, fixed roof, roof fixed, rooftop, fixed rooftop, "
            "fixed ground, ground fixed, fixed rack, flush, stationary, non tracking, "
            "no tracking, not tracking, no tracker",
        )
        | _meaning(
            "1-axis",
            "1 axis tracking, single axis tracking, single axis tracker, one axis tracking, "
            "one axis tracker, tracking single axis, 1 axis backtracking",
        )
        | _meaning(
            "2-axis",
            "2 axis tracking, dual axis tracking, dual axis tracker, two axis tracking, "
            "two axis tracker, tracking dual axis",
        )
    )
    # A blank is also assumed to be fixed, so these are read even where no flag shows.
    guessed = dict.fromkeys(MOUNTINGS, ("fixed", TypedFlags.assumed_fixed, "")) | dict.fromkeys(
        ("tracker", "tracking"), ("1-axis", TypedFlags.assumed_one_axis, "Enter 1-axis or 2-axis.")
    )


class PropertyType(Phrased):
    idle_words = "property detached attached"
    sure = _meaning(
        "residential",
        "sf, sfd, sfa, res sf, single family residence, single family residential, "
        "single family home, residential single family, 1 family, 1 unit, 2 unit, 3 unit, "
        "4 unit, 2 4 units, 2 4 family, 1 4 family, duplex, triplex, fourplex, townhome, "
        "row house, manufactured, manufactured home, manufactured housing, mobile home, "
        "modular, co op, cooperative, planned unit development",
    ) | _meaning(
        "commercial",
        "non residential, non res, small commercial, large commercial, industrial, "
        "commercial industrial, agricultural, farm, non profit, school, educational, "
        "government, gov, other govt, municipal, military",
    )
    # The public bodies and schools of states' lists of systems.
    patterns = MappingProxyType(
        {
            "commercial": "(other|local|state|federal|public|private|charter)*"
            "(government|govt|municipality|schools?|university|college|taxexempt|nonprofit)"
            "(facility|other|public|private|charter|k12)*"
        }
    )

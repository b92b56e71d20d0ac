"""What a lender may count, by who owns the system.

Sources: Fannie Mae Selling Guide B2-3-04 and Freddie Mac Guide 5601.4, as of November 2026.
"""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.core.arrays import Ints, Mask

SOURCE = "Fannie Mae Selling Guide B2-3-04; Freddie Mac Guide 5601.4"
AS_OF = "2026-11"
CITED = f"From {SOURCE}, as of {AS_OF}. Confirm against the current guides."
NO_SOURCE = (
    "No lender's rules for commercial property have been read. The figure follows only who holds "
    "title, and the appraiser's conclusion."
)

OWNERSHIP_WORDS = {
    "owned": "Owned outright",
    "financed-fixture": "Financed, with a fixture filing",
    "financed-personal": "Financed, as personal property",
    "financed-unsecured": "Financed, by an unsecured loan",
    "lease": "Leased",
    "ppa": "Power purchase agreement",
    "unknown": "Not known",
    "other": "Other",
}
OWNERSHIPS = tuple(OWNERSHIP_WORDS)
PROGRAMS = ("conventional", "fha", "va", "usda")

# What the lendable figure rests on, and how it is labelled.
BASES = {
    "barred": "Nothing, because of who holds title",
    "concluded": "The appraiser's conclusion",
    "ceiling": "At most, once sales support it",
}


@dataclass(frozen=True)
class Treatment:
    counts: bool
    reason: str
    debt_to_income: str
    loan_to_value: str
    uad_ownership: str
    uad_financed: str


_NOT_ASKED = "Not asked"  # UAD 3.6 asks it only of an owned system
_PAYMENT_COUNTS = "Include the payment."
_DEBT_COUNTS = "Include the debt in combined loan-to-value."
_DEBT_LEFT_OUT = "Leave it out of combined loan-to-value."

# One for each of OWNERSHIPS, in order, then the one exception.
TREATMENTS = (
    Treatment(
        True,
        "Owned outright: the value may be counted.",
        "No payment to include.",
        "No debt to include.",
        "Owned",
        "No",
    ),
    Treatment(
        False,
        "Financed with a fixture filing: no value until the loan papers show that the system "
        "cannot be repossessed.",
        _PAYMENT_COUNTS,
        _DEBT_COUNTS,
        "Owned",
        "Yes",
    ),
    Treatment(
        False,
        "Financed as personal property: it secures another loan, so no value may be counted.",
        _PAYMENT_COUNTS,
        _DEBT_LEFT_OUT,
        "Owned",
        "Yes",
    ),
    Treatment(
        True,
        "Financed by a loan that the system does not secure: it is treated as owned, so the value "
        "may be counted.",
        _PAYMENT_COUNTS,
        _DEBT_LEFT_OUT,
        "Owned",
        "Yes",
    ),
    Treatment(
        False,
        "Leased: the borrower does not own the system, so no value may be counted.",
        "Include the payment, unless it is fixed, buys a set amount of energy and comes with a "
        "production guarantee.",
        _DEBT_LEFT_OUT,
        "Leased",
        _NOT_ASKED,
    ),
    Treatment(
        False,
        "Power purchase agreement: the borrower does not own the system, so no value may be "
        "counted.",
        "Leave the payment out if it is only for energy produced; otherwise include it.",
        _DEBT_LEFT_OUT,
        "PowerPurchaseAgreement",
        _NOT_ASKED,
    ),
    Treatment(
        False,
        "Ownership unknown: no value may be counted until a UCC search is clear.",
        "Establish ownership first.",
        "Establish ownership first.",
        "Not established",
        "Not established",
    ),
    Treatment(
        False,
        "Held in some other way: no value may be counted until the papers show that the borrower "
        "owns the system.",
        "Establish ownership first.",
        "Establish ownership first.",
        "Other",
        _NOT_ASKED,
    ),
    Treatment(
        True,
        "Financed with a fixture filing, and it cannot be repossessed: the value may be counted.",
        _PAYMENT_COUNTS,
        _DEBT_COUNTS,
        "Owned",
        "Yes",
    ),
)


def treatment_index(ownership: Ints, cannot_be_repossessed: Mask) -> Ints:
    """Each system's place in TREATMENTS, from its place in OWNERSHIPS."""
    secure_fixture = (ownership == OWNERSHIPS.index("financed-fixture")) & cannot_be_repossessed
    return np.where(secure_fixture, len(OWNERSHIPS), ownership)


def counts(treatment: Ints) -> Mask:
    return np.array([each.counts for each in TREATMENTS])[treatment]

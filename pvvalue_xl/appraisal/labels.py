"""The results that are text, for a whole table at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.core.arrays import Ints
from pvvalue_xl.flags import SEPARATOR
from pvvalue_xl.reference import lending


@dataclass(frozen=True)
class Texts:
    """A column of text in which many rows say the same, so each saying is prepared only once."""

    distinct: Sequence[str]
    which: Ints  # of each row

    @classmethod
    def one_each(cls, texts: Sequence[str]) -> "Texts":
        return cls(texts, np.arange(len(texts)))

    def cells(self) -> list[str]:
        return list(map(self.distinct.__getitem__, self.which.tolist()))


def by_group(valued: Valuation, group: Ints, say: Callable[[int], str]) -> Texts:
    """``say`` is asked for one row of each group. A row that failed says nothing."""
    failed = valued.findings.failed
    _, rows, which = np.unique(np.where(failed, -1, group), return_index=True, return_inverse=True)
    return Texts(["" if failed[row] else say(row) for row in rows.tolist()], which)


def utility(valued: Valuation) -> Texts:
    topic = valued.used.utility
    # A name that is not listed is repeated as it was typed, so each such row stands alone.
    is_unlisted = topic.entered.utility.given & (topic.utility_row == 0)
    group = np.where(is_unlisted, -2 - np.arange(len(is_unlisted)), topic.utility_row)
    return by_group(valued, group, lambda row: topic.utility[row] or "")


def utility_id(valued: Valuation) -> Texts:
    ids = valued.used.utility.utility_id
    return by_group(valued, ids, lambda row: str(ids[row] or ""))


def other_utilities(valued: Valuation) -> Texts:
    topic, table = valued.used.utility, valued.used.reference.utilities
    group = np.where(topic.is_assumed, table.others_group[topic.site.place], -2)
    return by_group(valued, group, topic.others)


def export_terms(valued: Valuation) -> Texts:
    return by_group(
        valued, valued.used.export_wording.sentence_group, valued.used.export_wording.words
    )


def lendable_basis(valued: Valuation) -> Texts:
    rows = np.where(valued.findings.failed, len(lending.BASES), valued.used.lender.basis_row)
    return Texts([*lending.BASES, ""], rows)


def conditions(valued: Valuation) -> Texts:
    topic = valued.used.conditions
    return by_group(valued, topic.group, lambda row: SEPARATOR.join(topic.of(row)))

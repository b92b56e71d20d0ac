"""Which words each listing's remarks use, with everything about solar left out.

A remodel or a fine view is often told only in the remarks, and solar homes have more of them. What
is left out is each clause about solar, and not its whole sentence: "remodeled, with owned solar"
must keep its remodel, or the remodel would be counted as solar.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import chain, count

import numpy as np
from scipy import sparse

from pvvalue_xl.core import arrays
from pvvalue_xl.core.arrays import Floats, Mask

MOST_TERMS = 600
FEWEST_USES = 5

_BREAKS = ". and with plus"
_OF_SOLAR = (
    "solar photovoltaic photovoltaics pv ppa kw kwh kilowatt kilowatts watt watts panels inverter "
    "inverters microinverters powerwall powerwalls metering nem sunrun sunnova sunpower enphase"
)
# Agents say these of solar in clauses of their own, as in "paid off, and low bills".
_OF_ITS_BENEFITS = (
    "owned paid off energy efficient efficiency electric electricity power utility bill bills save "
    "saves saving savings"
)
_EMPTY = "a an the of in on at to for from by is are it its this that has have as or s"
_MARKS = b".,;:!?|()\n*~&+"
_LETTERS_AND_STOPS = bytes(
    byte if 97 <= byte <= 122 else ord("." if byte in _MARKS else " ") for byte in range(256)
)
_WITHIN_A_NUMBER = re.compile(rb"\.(?=\d)")


@dataclass(frozen=True)
class Words:
    """The words and two-word phrases that several listings use, in alphabetical order."""

    terms: list[str]
    uses: sparse.csc_array  # a row for each listing, and a column for each term

    def saying(self, terms: Collection[str]) -> Mask:
        """The listings that use any of these."""
        columns = [at for at, term in enumerate(self.terms) if term in terms]
        return np.asarray(self.uses[:, columns].sum(axis=1) > 0)

    def without(self, words: set[str]) -> "Words":
        """Less every term that has one of these words."""
        kept = [at for at, term in enumerate(self.terms) if words.isdisjoint(term.split())]
        return Words([self.terms[at] for at in kept], self.uses[:, kept])

    def commonest(self, among: Mask, of: Mask) -> tuple[list[str], Floats]:
        """The terms that tell apart the listings ``among``, and their use by those ``of``."""
        counts, listings = among.astype(float) @ self.uses, int(among.sum())
        varied = np.flatnonzero(np.minimum(counts, listings - counts) >= FEWEST_USES)
        chosen = varied[np.argsort(-counts[varied], kind="stable")[:MOST_TERMS]]
        uses, shares = self.uses[:, chosen].toarray(), counts[chosen] / listings
        is_silent, table = ~uses.any(axis=1), uses[of].astype(float)
        # Unless enough others are silent too, the model cannot know what silence means. A listing
        # that speaks only of solar then counts as saying what most say, or else as an average one.
        if (is_silent & among).sum() < FEWEST_USES:
            table[is_silent[of]] = shares > 0.5 if (shares > 0.5).any() else shares
        return [self.terms[at] for at in chosen], table


def read(remarks: Sequence[str]) -> Words:
    numbers: dict[bytes, int] = defaultdict(count().__next__)
    each = [list(map(numbers.__getitem__, _split(text))) for text in remarks]
    word = np.fromiter(chain.from_iterable(each), np.int64)
    row = arrays.repeated(np.arange(len(each)), list(map(len, each)))
    spelt = [letters.decode() for letters in numbers]

    def among(words: str) -> Mask:
        listed = [numbers.get(letters, -1) for letters in words.encode().split()]
        return np.isin(np.arange(len(spelt)), listed)[word]

    is_break = among(_BREAKS)
    clause = np.cumsum(is_break)
    is_of_solar = (arrays.totals(clause, among(_OF_SOLAR)) > 0)[clause]
    kept = ~(is_break | is_of_solar | among(f"{_OF_ITS_BENEFITS} {_EMPTY}"))
    word, row, clause = word[kept], row[kept], clause[kept]

    # A phrase's code is made from its words' numbers, and is above that of any one word.
    joined = clause[1:] == clause[:-1]
    phrase = ((word[:-1] + 1) * len(spelt) + word[1:])[joined]
    codes, column = np.unique(np.concatenate([word, phrase]), return_inverse=True)
    places = np.concatenate([row, row[1:][joined]]), column
    uses = sparse.csc_array((np.ones(len(column), bool), places), shape=(len(each), len(codes)))

    def term(code: int) -> str:
        first, last = divmod(code, len(spelt))
        return f"{spelt[first - 1]} {spelt[last]}" if first else spelt[last]

    common = np.flatnonzero(np.diff(uses.indptr) >= FEWEST_USES)
    columns = dict(sorted(zip(map(term, codes[common].tolist()), common.tolist(), strict=True)))
    return Words(list(columns), uses[:, list(columns.values())])


def _split(remarks: str) -> list[bytes]:
    """Its words, with a full stop for each mark that ends a clause, and one at the end."""
    letters = _WITHIN_A_NUMBER.sub(b"", remarks.lower().replace("•", ".").encode("ascii", "ignore"))
    return (letters + b".").translate(_LETTERS_AND_STOPS).replace(b".", b" . ").split()

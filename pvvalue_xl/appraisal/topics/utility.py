"""The electric utility: the one that was named, or else the likeliest for the ZIP code."""

from dataclasses import dataclass
from functools import cache, reduce

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.appraisal.refusals import Conflict, Refused, refusal, wrong
from pvvalue_xl.appraisal.topic import (
    ENTERED,
    Cell,
    Computed,
    Constant,
    Source,
    Topic,
    default,
    working,
)
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.core.arrays import Ints, Mask
from pvvalue_xl.flags import warning
from pvvalue_xl.formula import quoted, when
from pvvalue_xl.inputs.fields import Entered
from pvvalue_xl.inputs.kinds.phrases import COMMUNITY_SOLAR
from pvvalue_xl.reference import utilities
from pvvalue_xl.reference.utility_names import KEY_REPLACEMENTS, key
from pvvalue_xl.spelling.cells import quote

# In the workbook, a ZIP code's utilities are packed as its likeliest's percent, then their ids.
PERCENT_DIGITS, ID_DIGITS = 3, 5

_RANKS = range(1, utilities.MOST_PER_PLACE + 1)
_LIKELIEST = "the likeliest for the ZIP code, estimated from federal lists and a map of territories"
_OTHERS = ". Others that serve it: "
_IN_STATE = 'state&"*|"&utility_key&"|*"'


_OFF_GRID = ("offgrid", "offthegrid", "noutility", "notconnected", "none")
_COMMUNITY = ("communitysolar", "sharedsolar", "solargarden")
_IF_OFF_GRID = (
    "Off the grid there is no bill to save. Rely on the cost approach and on sales. For an income "
    "value too, enter a generator's cost per kWh as the utility rate, and the share of output that "
    "goes unused as the export share."
)


def _among(keys: tuple[str, ...]) -> str:
    return f"OR({','.join(f'utility_key={quoted(each)}' for each in keys)})"


def _serving(rank: int) -> Cell:
    eia_id = f"VALUE(MID(zip_utilities,{PERCENT_DIGITS + 1 + (rank - 1) * ID_DIGITS},{ID_DIGITS}))"
    found = f'IFERROR(MATCH(state&":"&{eia_id},utilities_key,0),0)'
    is_listed = f"LEN(zip_utilities)>={PERCENT_DIGITS + rank * ID_DIGITS}"
    return Cell(f"Row in Utilities of the ZIP code's number {rank}", when(is_listed, found, "0"))


def _key_formula() -> str:
    # MATCH and COUNTIF would take the last few marks for wildcards, or for our own divider.
    marks = (*KEY_REPLACEMENTS, *((mark, "_") for mark in "*?~|"))
    return reduce(
        lambda text, pair: f"SUBSTITUTE({text},{quoted(pair[0])},{quoted(pair[1])})",
        marks,
        "LOWER(LEFT(utility_read,100))",
    )


def _first_known_here() -> str:
    def or_else(otherwise: str, rank: int) -> str:
        names = f"INDEX(utilities_aliases,MAX(1,serving_{rank}))"
        return f'IF(ISNUMBER(FIND("|"&utility_key&"|",{names})),serving_{rank},{otherwise})'

    return reduce(or_else, reversed(_RANKS), "0")


def _others_formula() -> str:
    each = (
        f'IF(AND(serving_{k}>0,serving_{k}<>utility_row),"; "&INDEX(utilities_name,serving_{k}),"")'
        for k in _RANKS
    )
    return f"MID({'&'.join(each)},3,999)"


@dataclass(frozen=True)
class Utility(Topic):
    heading = "Utility"

    site: Site
    age: Age

    sure_share = Constant("Flag: the likeliest utility serves under", 0.8)

    @working("Local defaults apply", '=AND(local_defaults_used="yes",zip_row<>"")')
    def is_local(self) -> Mask:
        return self.entered.local_defaults.yes & (self.site.place > 0)

    first_utility = Cell(
        "First row of the state's utilities",
        when('state<>""', "IFERROR(MATCH(state,utilities_state,0),1)", "1"),
    )
    last_utility = Cell(
        "Last row", when("first_utility>1", "first_utility+COUNTIF(utilities_state,state)-1", "1")
    )
    zip_utilities = Cell(
        "The ZIP code's utilities, packed", when('zip_row<>""', 'INDEX(zips_utilities,zip_row)&""')
    )
    serving_1, serving_2, serving_3, serving_4, serving_5, serving_6 = map(_serving, _RANKS)
    utility_key = Cell("The entered name, without its marks", f"={_key_formula()}")
    _NAMED = 'AND(utility_key<>"",zip_row<>"")'
    by_listed_name = Cell(
        "Its row, by the listed name",
        when(_NAMED, 'IFERROR(MATCH(state&":"&utility_key,utilities_listed,0),0)', "0"),
    )
    by_local_name = Cell(
        "By another name, in this ZIP code", when(_NAMED, _first_known_here(), "0")
    )
    by_state_name = Cell(
        "By another name, in the state",
        when(
            _NAMED,
            f"IF(COUNTIF(utilities_aliases,{_IN_STATE})=1,MATCH({_IN_STATE},utilities_aliases,0),0)",
            "0",
        ),
    )

    @working(
        "Row of the entered utility",
        "=IF(by_listed_name>0,by_listed_name,IF(by_local_name>0,by_local_name,by_state_name))",
    )
    def named_row(self) -> Ints:
        """0 where none was entered, or the name is not known."""
        found, typed = np.zeros(self.entered.columns.rows, np.int64), self.entered.utility
        rows = np.flatnonzero(typed.given & (self.site.place > 0))
        pairs = list(zip(self.site.place[rows].tolist(), typed.values[rows].tolist(), strict=True))
        match = self.site.reference.utility_named
        found[rows] = list(map({pair: match(*pair) for pair in set(pairs)}.__getitem__, pairs))
        return found

    @working("Row of the utility", '=IF(utility_text<>"",named_row,IF(is_local,serving_1,0))')
    def utility_row(self) -> Ints:
        likeliest = self._table.likeliest(self.site.place) * self.is_local
        return np.where(self.entered.utility.given, self.named_row, likeliest)

    @default(
        "Its name",
        when("utility_row>0", "INDEX(utilities_name,utility_row)"),
        source=f'IF(utility_text<>"","{ENTERED}",{quoted(_LIKELIEST)}'
        f'&IF(other_utilities_words="","","{_OTHERS}"&other_utilities_words)&"; "&utility_year)',
    )
    def utility(self) -> NDArray[np.object_]:
        return self._table.names[self.utility_row]

    @utility.overrules("named_row>0")
    def _(self) -> Mask:
        return self.named_row > 0

    @utility.source
    def _(self, row: int) -> Source:
        if self.entered.utility.given[row]:
            return Source(ENTERED, self.age.as_of(row))
        others = self.others(row)
        return Source(_LIKELIEST + (_OTHERS + others if others else ""), str(self._table.year))

    @working("Its EIA number", when("utility_row>0", "INDEX(utilities_id,utility_row)"))
    def utility_id(self) -> Ints:
        """0 where no listed utility is used."""
        return self._table.eia_ids[self.utility_row]

    other_utilities_words = Cell(
        "Others that serve the ZIP code", when('AND(is_local,utility_text="")', _others_formula())
    )

    @Computed
    def is_assumed(self) -> Mask:
        return ~self.entered.utility.given & (self.utility_row > 0)

    def others(self, row: int) -> str:
        """The names of the ZIP code's other utilities, where the likeliest was assumed."""
        return self._table.others(self.site.place[row]) if self.is_assumed[row] else ""

    def of(self, row: int) -> utilities.Utility:
        return self._table.rows[int(self.utility_row[row])]

    @refusal(
        Conflict(
            Entered.utility,
            f'AND({_among(_OFF_GRID)},OR(utility_rate_text="",export_share_text=""))',
            f'"Utility is "&LEFT(utility_text,50)&". "&{quoted(_IF_OFF_GRID)}',
        ),
        Conflict(
            Entered.utility,
            _among(_COMMUNITY),
            f'"Utility is "&LEFT(utility_text,50)&". "&{quoted(COMMUNITY_SOLAR)}',
        ),
        basic=True,
    )
    def no_utility(self) -> Refused:
        entered = self.entered
        is_priced = entered.utility_rate.given & entered.export_share.given
        yield self._is_named(_OFF_GRID) & ~is_priced, wrong(entered.utility, _IF_OFF_GRID)
        yield self._is_named(_COMMUNITY), wrong(entered.utility, COMMUNITY_SOLAR)

    def _is_named(self, keys: tuple[str, ...]) -> Mask:
        typed, found = self.entered.utility, np.zeros(self.entered.columns.rows, bool)
        names = typed.values[typed.given].tolist()
        if meant := {name for name in set(names) if key(name) in keys}:
            found[typed.given] = [name in meant for name in names]
        return found

    # With a rate entered, any name is accepted, since the list may lack a new or small utility.
    @refusal(
        Conflict(
            Entered.utility,
            'AND(utility_text<>"",utility_rate_text="",zip_row<>"",named_row=0,'
            f"NOT({_among(_OFF_GRID + _COMMUNITY)}))",
            '"Utility is "&LEFT(utility_text,50)&", which is not listed in "&state&". Pick one '
            'from the list, or enter the utility rate from a bill."',
        ),
        basic=True,
    )
    def unlisted_utility(self) -> Refused:
        typed = self.entered.utility

        @cache
        def message(state: str, name: str) -> str:
            similar = " or ".join(map(repr, self._table.suggest(state, name, aliases=True)))
            return (
                f"utility is {quote(name)}. No utility of that name is listed in {state}. "
                + (f"Did you mean {similar}? " if similar else "")
                + f"Enter a name from 'pvvalue utilities {state}', or enter utility_rate from a "
                "bill."
            )

        is_needed = typed.given & ~self.entered.utility_rate.given & (self.site.place > 0)
        yield (
            is_needed & (self.named_row == 0) & ~self._is_named(_OFF_GRID + _COMMUNITY),
            lambda row: message(self.site.state_of(row), typed.values[row]),
        )

    utility_matters = Cell(
        "The utility bears on the value",
        '=AND(is_local,OR(utility_rate_text="",AND(NOT(business),export_share_text="")))',
    )

    @warning(
        "More than one utility serves this ZIP code, and the likeliest was assumed.",
        'IF(AND(utility_matters,utility_text="",utility_row>0),'
        f"VALUE(LEFT(zip_utilities,{PERCENT_DIGITS}))/100<sure_share,FALSE)",
        fix="Read the utility's name from a bill, and enter it.",
    )
    def utility_uncertain(self) -> Mask:
        is_shared = self._table.likeliest_share(self.site.place) < self.sure_share
        return self._matters & self.is_assumed & is_shared

    @warning(
        "The utility is not in this tool's list, so the state's figures stand in for its own.",
        "AND(utility_matters,utility_row=0)",
        fix="Take the price from a bill, and ask the utility what it pays for exports.",
    )
    def utility_unknown(self) -> Mask:
        return np.asarray(self._matters & (self.utility_row == 0))

    @property
    def _matters(self) -> Mask:
        sets_exports = ~self.site.business & ~self.entered.export_share.given
        return self.is_local & (sets_exports | ~self.entered.utility_rate.given)

    @property
    def _table(self) -> utilities.Utilities:
        return self.site.reference.utilities

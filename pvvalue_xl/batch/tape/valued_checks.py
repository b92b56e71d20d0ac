"""What looks wrong in a tape's row once it has been valued."""

import re
from collections.abc import Sequence

import numpy as np

from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.batch.mapping import ColumnMap
from pvvalue_xl.batch.tape.tape_flags import TapeFlags
from pvvalue_xl.reference import costs
from pvvalue_xl.spelling.headings import words
from pvvalue_xl.spelling.hints import Hints
from pvvalue_xl.spelling.numbers import amount
from pvvalue_xl.spelling.units import DOLLARS

OLD_FROM_YEARS = 2
DEARER_BY = 1.1  # than the usual cost on the effective date


def apply(
    valued: Valuation, mapped: ColumnMap, own: Sequence[Sequence[object]], hints: Hints
) -> None:
    if mapped.state_column is not None:
        _flag_other_states(valued, own[mapped.state_column])
    at = mapped.place_of("cost_per_watt")
    if at is not None and hints.meant(mapped.headings[at]) is None:
        prices = [
            cells
            for heading, cells in zip(mapped.headings, own, strict=True)
            if re.search(r"\b(cost|price)\b", words(heading)) and heading != mapped.headings[at]
        ]
        _flag_old_prices(valued, prices)


def _flag_other_states(valued: Valuation, typed: Sequence[object]) -> None:
    """A ZIP code that lost a digit is still some other state's."""
    codes = {cell: str(cell).strip().upper() for cell in set(typed)}
    given = np.array([codes[cell] for cell in typed], "U3")
    own = valued.used.site.state.astype("U2")
    differs = (np.strings.str_len(given) == 2) & (own != "") & (given != own)
    valued.findings.flag(differs, TapeFlags.zip_in_other_state)


def _flag_old_prices(valued: Valuation, prices: Sequence[Sequence[object]]) -> None:
    """Lists of systems give what each cost: often dearer than today, or its price over its size."""
    used = valued.used
    typed, size_w = used.entered.cost_per_watt.values, used.output.total_w
    is_own_price = typed > DEARER_BY * costs.cost_per_watt(size_w) * costs.trend(
        used.cost.cost_year
    )
    for cells in prices:
        paid = np.array([amount(str(cell), DOLLARS) for cell in cells])
        is_own_price |= abs(paid - typed * size_w) <= 0.01 * paid
    is_old = used.age.age_years >= OLD_FROM_YEARS
    valued.findings.flag(is_own_price & is_old, TapeFlags.price_when_new)

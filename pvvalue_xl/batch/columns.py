"""The columns that a batch adds, and telling them from the user's own in an earlier output."""

from collections.abc import Sequence

from pvvalue_xl.appraisal.valuation import RESULTS, MoreFigures

ADDED = (*RESULTS, "flags", "status", "message")
LIVE_SOURCE, WORKBOOK = OPTIONAL = ("annual_kwh_source", "workbook")
# A new column goes at the very end, so that no column which a user's formula reads ever moves.
LAST = (
    *("flag_codes", "warnings", "utility", "utility_id", "other_utilities", "export_terms"),
    *("lendable_basis", *MoreFigures._fields[:8], "conditions", *MoreFigures._fields[8:]),
)


def added_span(header: Sequence[str]) -> range:
    """Where the last set of our columns is; an empty range if there is none."""
    for first in reversed(range(len(header))):
        if tuple(header[first : first + len(ADDED)]) == ADDED:
            end = first + len(ADDED)
            while end < len(header) and header[end] in OPTIONAL:
                end += 1
            for name in LAST:  # an earlier release wrote only the first few
                if end == len(header) or header[end] != name:
                    break
                end += 1
            return range(first, end)
    return range(0)

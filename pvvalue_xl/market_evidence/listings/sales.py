"""Which rows of an export are closed sales that can be compared, and why the others are not."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import to_serial, years_of
from pvvalue_xl.errors import InputError
from pvvalue_xl.market_evidence.listings import cells, homes, remarks, repeats, solar
from pvvalue_xl.market_evidence.listings.headings import Fact
from pvvalue_xl.market_evidence.listings.homes import AREA_SQFT, Homes
from pvvalue_xl.market_evidence.listings.remarks import Finding, Solar
from pvvalue_xl.market_evidence.listings.sales_file import SalesFile
from pvvalue_xl.reference import panels
from pvvalue_xl.spelling.cells import quote
from pvvalue_xl.spelling.headings import key

PRICE_DOLLARS = (10_000, 100_000_000)
GREATEST_CONCESSION = 0.2  # of the price
# With more than this share of a column unreadable, the rest cannot be trusted either.
MOST_UNREADABLE = 0.5
_LATEST_DAY = to_serial(date(panels.YEARS[-1], 1, 1))  # stands in for a sale with no date
_NOT_A_HOME = re.compile(r"lease\b|rent|^land|^lots?\b|vacant|commercial|business")


class LeftOut(StrEnum):
    DAMAGED = "cells out of line with the headings"
    NOT_CLOSED = "not a closed sale"
    NOT_A_HOME = "a rental, land or commercial"
    NO_PRICE = "no usable price"
    NO_DATE = "no usable closing date"
    NO_AREA = "no usable living area"
    CONCESSIONS = "concessions below zero or over 20% of the price"
    REPEAT = "a repeat of another row"
    THIRD_PARTY = "third-party solar"
    UNCLEAR = "solar of unclear ownership"
    OTHER_PRICE = "a home outside the subject's price range"


@dataclass(frozen=True)
class Sales:
    """All but ``used`` and ``homes`` have an entry for each row of the export."""

    file: SalesFile
    names: list[str]
    addresses: list[str]
    findings: list[Finding]
    left_out: list[LeftOut | None]
    day: Floats
    price: Floats
    concessions: Floats
    unstated_concessions: Mask
    used: Ints  # the rows of the owned-solar sales and of those without solar
    homes: Homes  # of the rows used

    @property
    def net_price(self) -> Floats:
        return (self.price - self.concessions)[self.used]

    @property
    def is_solar(self) -> Mask:
        return np.array([self.findings[row].solar is Solar.OWNED for row in self.used], dtype=bool)

    @property
    def size_kw(self) -> Floats:
        return np.array([self.findings[row].size_kw or np.nan for row in self.used], dtype=float)

    @property
    def remarks(self) -> list[str]:
        columns = self.file.columns.get(Fact.REMARKS, ())
        return ["\n".join(column.cells[row] for column in columns) for row in self.used.tolist()]

    @property
    def counts_left_out(self) -> dict[LeftOut, int]:
        counts = Counter(self.left_out)
        return {reason: counts[reason] for reason in LeftOut if counts[reason]}

    def only(self, kept: Mask, why_not: LeftOut) -> "Sales":
        """``kept`` has an entry for each sale that is used now."""
        left_out = list(self.left_out)
        for row in self.used[~kept].tolist():
            left_out[row] = why_not
        homes = self.homes.only(np.flatnonzero(kept))
        return replace(self, left_out=left_out, used=self.used[kept], homes=homes)


def of(file: SalesFile, corrections: Mapping[int, str] | None = None) -> Sales:
    """``corrections`` are the solar of some rows, counted from 1, as the user has verified it."""
    every = homes.read(file)
    day, price = every.numbers[Fact.DATE], cells.each(cells.dollars, file[Fact.PRICE])
    concessions, unstated = _concessions(file, price)
    left_out: list[LeftOut | None] = [None] * file.rows
    kept = np.ones(file.rows, dtype=bool)

    def leave_out(reason: LeftOut, rows: Mask) -> None:
        for row in np.flatnonzero(rows & kept):
            left_out[row], kept[row] = reason, False

    def require(reason: LeftOut, fact: Fact, sound: Mask, fix: str) -> None:
        _refuse_unreadable(file, fact, kept, sound, fix)
        leave_out(reason, ~sound)

    leave_out(LeftOut.DAMAGED, np.isin(np.arange(file.rows), list(file.damaged)))
    if Fact.STATUS in file:
        leave_out(LeftOut.NOT_CLOSED, ~_closed(file))
    for fact in (Fact.PROPERTY_TYPE, Fact.SUBTYPE):
        leave_out(LeftOut.NOT_A_HOME, _matching(_NOT_A_HOME, file[fact]))
    is_priced = (price >= PRICE_DOLLARS[0]) & (price <= PRICE_DOLLARS[1])
    require(LeftOut.NO_PRICE, Fact.PRICE, is_priced, "Give whole dollars, such as $425,000.")
    if Fact.DATE in file:
        require(LeftOut.NO_DATE, Fact.DATE, ~np.isnan(day), "Give dates such as 6/30/2025.")
    feet = "Give one figure in square feet, from {:,} to {:,}.".format(*AREA_SQFT)
    require(LeftOut.NO_AREA, Fact.AREA, ~np.isnan(every.numbers[Fact.AREA]), feet)
    leave_out(LeftOut.CONCESSIONS, (concessions < 0) | (concessions > GREATEST_CONCESSION * price))

    findings = solar.findings(file, corrections or {})
    for row, first in repeats.earlier_rows(file, every, price, np.flatnonzero(kept)).items():
        left_out[row], kept[row] = LeftOut.REPEAT, False
        findings[first] = remarks.together([findings[first], findings[row]])
        concessions[first] = concessions[first] or concessions[row]
    years = years_of(np.nan_to_num(day, nan=_LATEST_DAY)).tolist()
    findings = list(map(solar.sized_by_count, findings, years))
    for kind in (Solar.THIRD_PARTY, Solar.UNCLEAR):
        leave_out(LeftOut[kind.name], np.array([found.solar is kind for found in findings]))

    used = np.flatnonzero(kept)
    names = [listing or f"row {row}" for row, listing in enumerate(file[Fact.LISTING], 1)]
    return Sales(
        file,
        names,
        repeats.addresses(file),
        findings,
        left_out,
        day,
        price,
        concessions,
        unstated,
        used,
        every.only(used),
    )


def _matching(pattern: re.Pattern[str], column: list[str]) -> Mask:
    return cells.each(lambda words: bool(pattern.search(words.lower())), column) > 0


def _closed(file: SalesFile) -> Mask:
    statuses = file[Fact.STATUS]
    says_closed = {word for word in set(statuses) if cells.CLOSED.fullmatch(word.lower())}
    says_closed = {word for word in says_closed if not re.search("leas|rent", word.lower())}
    # C is closed in some MLSs, and contingent or cancelled in those that have another word.
    closed = {word for word in says_closed if word.lower() != "c"} or says_closed
    if not closed:
        seen = ", ".join(quote(word) for word, _ in Counter(statuses).most_common(6))
        raise InputError(
            f"{file.heading(Fact.STATUS)} is {seen}, and never Closed or Sold. Export closed "
            "sales; if these are closed, delete that column."
        )
    return np.array([word in closed for word in statuses], dtype=bool)


def _concessions(file: SalesFile, price: Floats) -> tuple[Floats, Mask]:
    """In dollars, and where there were some but the amount is not given."""
    dollars, are_told_of = np.zeros(file.rows), np.zeros(file.rows, dtype=bool)
    in_percent = _matching(re.compile("^(?:%|percent)"), file[Fact.CONCESSIONS_UNIT])
    for column in file.columns.get(Fact.CONCESSIONS, ()):
        amount, share = (cells.each(read, column.cells) for read in (cells.dollars, cells.share))
        if key(column.heading).endswith("yn"):
            amount[:] = np.nan  # its 1 is a yes, and not a dollar
        is_percent = (in_percent | ("%" in column.unit_words)) & np.isnan(share)
        share = np.where(is_percent, amount / 100, share)
        amount = np.where(np.isnan(share), amount, share.clip(-1, 1) * price)
        says_none = np.array([not cell or cell.lower() in cells.NO for cell in column.cells])
        are_told_of |= np.isnan(amount) & ~says_none
        dollars = np.where(dollars == 0, np.nan_to_num(amount), dollars)
    return dollars, are_told_of & (dollars == 0)


def _refuse_unreadable(file: SalesFile, fact: Fact, kept: Mask, sound: Mask, fix: str) -> None:
    column = file[fact]
    filled = kept & np.array([bool(cell) for cell in column])
    bad = np.flatnonzero(filled & ~sound)
    if len(bad) > MOST_UNREADABLE * filled.sum():
        raise InputError(
            f"{file.heading(fact)} is {quote(column[bad[0]])} in row {bad[0] + 1:,} below the "
            f"headings, and {len(bad):,} of its {filled.sum():,} values cannot be used. {fix}"
        )
    if kept.any() and not filled.any():
        raise InputError(f"{file.heading(fact)} is blank in every closed sale. {fix}")

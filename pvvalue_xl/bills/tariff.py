"""Reading a tariff: a small table with a row for each price. docs/bills.md has examples."""

import calendar
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import numpy as np

from pvvalue_xl.core.arrays import Mask
from pvvalue_xl.core.bills import Plan
from pvvalue_xl.errors import InputError
from pvvalue_xl.inputs.bill_fields import EXPORT_RULES, MOST_TIERS, TARIFF_FIELDS
from pvvalue_xl.inputs.cells import names_a_file, quote
from pvvalue_xl.inputs.columns import Columns, unknown_field
from pvvalue_xl.inputs.headers import Header, Headers
from pvvalue_xl.tables import open_table, text
from pvvalue_xl.tables.source import is_blank, percents_as_text

MOST_ROWS = 3000
FIRST_PLAN = "present plan"
_HEADERS = Headers(TARIFF_FIELDS)
_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments", "period")
_SPAN = ("from_month", "to_month", "from_hour", "to_hour")
_NUMBERS = ("up_to_kwh", "price", "export_rate", "fixed_charge")


@dataclass(frozen=True)
class Tariff:
    plans: list[Plan]  # the present one first
    columns: Columns


def read_tariff(typed: object) -> Tariff:
    """From one price, a file, a list of dicts, or rows under a row of headings."""
    try:
        columns = Columns(TARIFF_FIELDS, _by_field(typed), guess=False)
        columns.require("price")
        for row in np.flatnonzero(columns.findings.failed).tolist():
            raise InputError(f"row {row + 1}: {columns.findings.message(row)}")
        names: list[str] = []
        for name in columns["plan"]:
            names.append(name or (names[-1] if names else FIRST_PLAN))
        keys = [name.casefold() for name in names]
        return Tariff(
            [
                _plan(
                    columns, names[keys.index(key)], np.flatnonzero(np.array(keys) == key).tolist()
                )
                for key in dict.fromkeys(keys)
            ],
            columns,
        )
    except InputError as error:
        raise InputError(f"tariff: {error}") from None


def _as_rows(typed: object) -> list[list[object]]:
    """One price, or dicts, as rows under a row of headings."""
    if isinstance(typed, list | tuple | np.ndarray):
        rows = list(typed)
    else:
        rows = [typed if isinstance(typed, Mapping) else {"price": typed}]
    if rows and all(isinstance(row, Mapping) for row in rows):
        names = list(dict.fromkeys(name for row in rows for name in row))
        rows = [names, *([row.get(name) for name in names] for row in rows)]
    if not all(isinstance(row, list | tuple | np.ndarray) for row in rows):
        raise InputError("It is not a table. Give a row of headings, and a row for each price.")
    return [list(row) for row in rows if not all(map(is_blank, row))]


def _by_field(typed: object) -> dict[str, object]:
    decimal_commas = False
    if names_a_file(typed):
        with open_table(Path(typed), _score, "a price") as table:
            body = table.all_rows(MOST_ROWS)
        # A price has no thousands, so a doubtful comma is in a tier's limit.
        every_cell = [cell for row in body for cell in row]
        decimal_commas = bool(text.has_decimal_commas(table.source, every_cell))
        rows = _as_rows([table.header, *body])
    else:
        rows = _as_rows(typed)
    if not 2 <= len(rows) <= MOST_ROWS + 1:
        raise InputError(f"Give a row of headings, and then 1 to {MOST_ROWS:,} rows of prices.")
    width, by_field = max(map(len, rows)), {}
    for heading, *cells in zip(*(row + [None] * (width - len(row)) for row in rows), strict=True):
        if (header := _header(heading, cells)) is None:
            continue
        if (name := header.field.name) in by_field:
            raise InputError(f"Two columns are both {name}. Remove one.")
        cells = percents_as_text(cells)
        by_field[name] = header.over(
            text.with_decimal_points(cells) if decimal_commas and name in _NUMBERS else cells
        )
    return by_field


def _header(heading: object, cells: Sequence[object]) -> Header | None:
    """A column that is not understood may hold a charge, so it is never passed over."""
    if all(map(is_blank, cells)) or str(heading).strip().lower() in _REMARKS:
        for cell in (c for c in cells if re.search(r"(?i)\b(week|sat|sun\b|sunday)", str(c))):
            raise InputError(
                f"{heading} is {quote(cell)}, but days of the week cannot have different prices. "
                "Enter the average price over the week."
            )
        return None
    if header := _HEADERS.match(str(heading)):
        return header
    raise InputError(unknown_field(heading or "", TARIFF_FIELDS))


def _score(headings: Sequence[str]) -> int:
    names = set()
    for heading in headings:
        with suppress(InputError):
            names |= {found.field.name} if (found := _HEADERS.match(heading[:100])) else set()
    return len(names) * ("price" in names)


def _plan(columns: Columns, name: str, rows: list[int]) -> Plan:
    def once(field: str) -> float | None:
        given = {float(columns[field][row]): row for row in rows if columns.entered(field)[row]}
        if len(given) > 1:
            both = " and ".join(columns.show(field, row) for row in given.values())
            raise InputError(f"{field} of {quote(name)} is {both}. Give it once for each plan.")
        return next(iter(given), None)

    rates = [float(columns["export_rate"][r]) for r in rows if columns.entered("export_rate")[r]]
    chosen, usual = once("exports"), "credited" if rates else "netted"
    rule = usual if chosen is None else EXPORT_RULES[int(chosen)]
    if rule == "lost" and any(rates):
        raise InputError(
            f"{quote(name)} says that exports are lost, but also has an export_rate. Remove one or "
            "the other."
        )
    starts, steps = np.zeros((2, 12, 24, MOST_TIERS))
    export_price, period = np.zeros((12, 24)), np.full((12, 24), -1)
    owner, kinds = np.full((12, 24), -1), dict[tuple[float, ...], int]()
    spans: dict[tuple[float, ...], list[int]] = {}
    for row in rows:
        spans.setdefault(tuple(columns[field][row] for field in _SPAN), []).append(row)
    for span, tiers in spans.items():
        if span[2] == span[3] and span[2] % 24:
            raise InputError(
                f"row {tiers[0] + 1} starts and ends at {span[2]:.0f}:00. Enter the hour at which "
                "it ends, or leave both blank for all day."
            )
        covered = _covered(*span)
        if (clash := covered & (owner >= 0)).any():
            raise InputError(
                f"rows {owner[clash][0] + 1} and {tiers[0] + 1} overlap: both price "
                f"{_first_stretch(clash)} in {quote(name)}. Give each hour one price."
            )
        tiers = _in_order(columns, tiers)
        prices, limits = columns["price"][tiers], columns["up_to_kwh"][tiers[:-1]]
        own = {float(columns["export_rate"][r]) for r in tiers if columns.entered("export_rate")[r]}
        paid = own or set(rates) or {"netted": {prices[0]}, "lost": {0.0}}.get(rule, set())
        if len(paid) != 1:
            raise InputError(
                f"row {tiers[0] + 1} has no single export_rate. Enter one for each period of "
                f"{quote(name)}, or one for all."
            )
        owner[covered], export_price[covered] = tiers[0], (rate := paid.pop())
        starts[covered, 1 : len(tiers)] = limits
        steps[covered, : len(tiers)] = np.diff(prices, prepend=0)
        period[covered] = kinds.setdefault((*prices, *limits, rate), len(kinds))
    if (owner < 0).any():
        raise InputError(
            f"{quote(name)} has a gap: no row prices {_first_stretch(owner < 0)}. Add a row, or "
            "extend one."
        )
    fixed = once("fixed_charge") or 0
    return Plan(
        name, starts, steps, export_price, period, rule == "netted", fixed, bool(once("solar_plan"))
    )


def _in_order(columns: Columns, rows: list[int]) -> list[int]:
    """One period's tiers, from the lowest limit to the one with none."""
    limits = np.nan_to_num(columns["up_to_kwh"][rows], nan=np.inf, posinf=np.inf)
    listed = " and ".join(str(row + 1) for row in rows[:6])
    if len(set(limits)) < len(rows):
        raise InputError(
            f"rows {listed} overlap: they have the same months, hours and tier. Remove one."
        )
    if np.isfinite(limits).all():
        raise InputError(
            f"row {listed} leaves a gap: nothing prices use above {limits.max():,.0f} kWh. Add a "
            "row with the same months and hours, and up_to_kwh blank."
        )
    if len(rows) > MOST_TIERS:
        raise InputError(
            f"rows {listed} are {len(rows)} tiers, which is too many. Merge them into {MOST_TIERS}."
        )
    return [rows[at] for at in limits.argsort()]


def _covered(from_month: float, to_month: float, from_hour: float, to_hour: float) -> Mask:
    months = (np.arange(1, 13) - from_month) % 12 <= (to_month - from_month) % 12
    hours = (np.arange(24) - from_hour) % 24 <= (to_hour - 1 - from_hour) % 24
    return np.outer(months, hours)


def _first_stretch(where: Mask) -> str:
    month, hour = np.argwhere(where)[0]
    length = len(list(next(groupby(where[month, hour:]))[1]))
    months = [calendar.month_abbr[m + 1] for m in np.flatnonzero(where[:, hour]).tolist()]
    season = "every month" if len(months) == 12 else ", ".join(months)
    return f"{hour}:00 to {hour + length}:00 in {season}"

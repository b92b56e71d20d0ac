"""Reading whole columns of typed values. A single value is a column of one."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from datetime import date
from typing import Any, Protocol, Self, TypeAlias, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvvalue_xl import clock
from pvvalue_xl.core.arrays import Floats, Ints, Mask, among, spread
from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import Flag
from pvvalue_xl.inputs.answer import Answer
from pvvalue_xl.inputs.east_west import split_arrays
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.findings import Findings
from pvvalue_xl.inputs.kinds import Azimuth, Guess, Text, Tilt
from pvvalue_xl.inputs.kinds.base import OppositeSides
from pvvalue_xl.inputs.typed_flags import TypedFlags
from pvvalue_xl.spelling.cells import Unreadable, quote, tidy

# A field's values: floats, or objects for text. A field's name does not tell the checker which.
Values: TypeAlias = NDArray[Any]
Cells: TypeAlias = Sequence[object] | NDArray[np.generic]

_PLAIN_NUMBERS = {float, int, np.float64, np.int64}
# Text that means its number to every kind of field. A long run of leading zeros is a ZIP+4.
_PLAIN_TEXT = re.compile(r"\d{1,5}|(?:0|[1-9]\d{0,11})(?:\.\d+)?", re.ASCII)
_ZIP_PLUS_4 = re.compile(rb",0\d{5}")


@dataclass(frozen=True)
class UnderHeader:
    """Values whose header named a unit: a bare number among them is multiplied by ``factor``."""

    values: object
    factor: float


class Reader(Protocol):
    """Reads a field's cells in place of its kind, knowing more about their column."""

    @property
    def reads_plain_cells(self) -> bool:
        """Whether it must also see the cells that the kind would take as they are."""

    def read(self, value: object, header_factor: float | None, /) -> float | str | Guess | Flag:
        """A flag alone is a blank, and says why."""


class Columns:
    """Checked values by field, each as long as the table, with fixed defaults filled in.

    A blank is NaN (None for text). The values never change: `filled` gives new columns.
    """

    def __init__(
        self,
        declared: Mapping[str, Field],
        typed: Mapping[str, object],
        *,
        guess: bool = True,
        rows: int | None = None,
        today: date | None = None,
        readers: Mapping[str, Reader] | None = None,
    ) -> None:
        """With ``guess`` off, a reading that would be flagged is refused.

        ``rows`` is for a table whose length is set by something other than these fields.
        """
        for name in typed.keys() - declared.keys():
            raise InputError(unknown_field(name, declared))
        factors = {name: v.factor for name, v in typed.items() if isinstance(v, UnderHeader)}
        bare = {name: v.values if isinstance(v, UnderHeader) else v for name, v in typed.items()}
        listed = {name: as_column(name, values) for name, values in bare.items()}
        lengths = {name: len(column) for name, column in listed.items() if column is not None}
        if len(set(lengths.values())) > 1:
            sizes = ", ".join(f"{name} has {length:,}" for name, length in lengths.items())
            raise InputError(
                f"The columns differ in length: {sizes}. Give each the same number of rows."
            )

        self.declared = declared
        self.today = today or clock.today()
        self.single = not lengths and rows is None
        self.rows = next(iter(lengths.values()), 1) if rows is None else rows
        self.findings = Findings(self.rows)
        self._values: dict[str, Values] = {}
        self._entered: dict[str, Mask] = {}
        self._nowhere = spread(False, self.rows)
        self._worded: dict[str, Cells] = {}
        two_sided: dict[str, Mask] = {}
        for name, column in listed.items():
            cells = [bare[name]] if column is None else column
            field, factor, reader = declared[name], factors.get(name), (readers or {}).get(name)
            is_picky = reader is not None and reader.reads_plain_cells
            if not is_picky and (plain := _if_all_plain(field, cells, factor)) is not None:
                values, entered = plain, np.ones(len(plain), bool)
            else:
                values, entered, split = _read(field, cells, factor, self.findings, guess, reader)
                self._worded |= {name: cells} if isinstance(field.kind, Tilt | Azimuth) else {}
                two_sided |= {name: spread(split, self.rows)} if split.any() else {}
            self._values[name] = spread(values, self.rows)
            self._entered[name] = spread(entered, self.rows)
            if declared[name].default is not None:
                self._values[name] = self.entered_or(name, declared[name].default_value)
        if two_sided:
            split_arrays(declared, self._values, self._entered, two_sided, self.findings)
        if (
            "solar_payment" in declared
            and (rows_paid := self.findings.having(TypedFlags.prepaid)).any()
        ):
            self._values["solar_payment"] = self.entered_or(
                "solar_payment", np.where(rows_paid, 0, np.nan)
            )
            self._entered["solar_payment"] = self.entered("solar_payment") | rows_paid

    def __getitem__(self, name: str) -> Values:
        if name not in self._values:
            self._values[name] = self.blank(self.declared[name])
        return self._values[name]

    def blank(self, field: Field) -> Values:
        """A column in which nothing was entered."""
        nothing = None if isinstance(field.kind, Text) else np.nan
        value = nothing if field.default is None else field.default_value
        return spread(np.array(value), self.rows)

    def entered(self, name: str) -> Mask:
        return self._entered.get(name, self._nowhere)

    def yes(self, name: str) -> Mask:
        return np.asarray(self[name] == 1)

    def no(self, name: str) -> Mask:
        """Answered no, which a blank is not."""
        return np.asarray(self[name] == 0)

    def position(self, name: str) -> Ints:
        """Which option of a choice each row has."""
        return self[name].astype(np.int64)

    def chose(self, name: str, *options: str | int) -> Mask:
        kind = self.declared[name].kind
        return among(self[name], map(kind.read, options))

    def filled(self, **defaults: ArrayLike) -> Self:
        """A copy that holds these defaults wherever nothing was entered."""
        other = copy(self)
        other._values = self._values | {n: self.entered_or(n, x) for n, x in defaults.items()}
        return other

    def borrowed(self, declared: Mapping[str, Field], names: Iterable[str]) -> Self:
        """These columns under another calculation's fields, with the rest of them blank."""
        other = copy(self)
        other.declared = declared
        other._values = {name: self[name] for name in names}
        other._entered = {name: self.entered(name) for name in other._values}
        return other

    def entered_or(self, name: str, default: ArrayLike) -> Values:
        entered = self.entered(name)
        if entered.all():
            return self[name]
        filled = np.where(entered, self[name], default) if entered.any() else default
        return spread(filled, self.rows)

    def typed(self, row: int) -> dict[str, float | str]:
        """What was entered in one row, in a clean form that reads back the same."""
        return {
            name: field.kind.export(self[name][row])
            for name, field in self.declared.items()
            if self.entered(name)[row]
        }

    def is_worded(self, name: str, row: int) -> bool:
        """Whether an angle was typed as a pitch or a compass point, and not in degrees."""
        cells = self._worded.get(name, [None])
        typed = cells[row if len(cells) > 1 else 0]
        return isinstance(typed, str) and bool(re.search(r"\D12\b|^\s*[nesw]", typed, re.I))

    def require(self, *names: str) -> None:
        sound = ~self.findings.failed
        for name in names:
            fix = f"{name} is missing. Enter {self.declared[name].kind.accepts()}."
            self.findings.refuse(sound & ~self.entered(name), fix)

    def refuse_without(self, name: str, needed: str) -> None:
        self.findings.check(
            self.entered(name) & ~self.entered(needed),
            lambda row: lacking(name, self.show(name, row), needed),
        )

    def answer(self, values: Floats) -> Answer:
        return Answer(values, self.findings, self.single)

    def is_blank(self, name: str, row: int) -> bool:
        value = self[name][row]
        return bool(value is None or value != value)

    def show(self, name: str, row: int) -> str:
        return self.declared[name].kind.show(self[name][row])


def lacking(name: str, shown: str, needed: str) -> str:
    return f"{name} is {shown}, but {needed} is missing. Enter {needed}, or clear {name}."


def unknown_field(name: object, known: Iterable[str]) -> str:
    nearest = difflib.get_close_matches(str(name).lower(), list(known), n=1)
    fix = f"Did you mean {nearest[0]}?" if nearest else f"The fields are: {', '.join(known)}."
    return f"There is no field {quote(name)}. {fix}"


def as_column(name: str, values: object) -> Cells | None:
    """A list or 1-D array; None for a single value."""
    if isinstance(values, list | tuple | range):
        return values
    # numpy loads its masked arrays when they are first named, which is slow.
    if hasattr(values, "mask") and isinstance(values, np.ma.MaskedArray):
        values = np.where(np.ma.getmaskarray(values), np.array(None), values.data.astype(object))
    if not hasattr(values, "__array__") or (array := np.asarray(values)).ndim == 0:
        return None
    if array.ndim > 1:
        raise InputError(f"{name} has shape {array.shape}. Give one value, or one column.")
    return array


def _if_all_plain(field: Field, cells: Cells, header_factor: float | None) -> Values | None:
    """The values of a column in which no cell needs reading."""
    if isinstance(field.kind, Text):
        return np.array(cells, object) if field.kind.all_plain(cells) else None
    if (numbers := _as_numbers(cells)) is None and (numbers := _text_as_numbers(cells)) is None:
        return None
    scaled, is_plain = field.kind.plain_under(numbers, header_factor)
    return scaled if is_plain.all() else None


def _read(
    field: Field,
    cells: Cells,
    header_factor: float | None,
    findings: Findings,
    guess: bool,
    reader: Reader | None,
) -> tuple[Values, Mask, Mask]:
    """The values, the rows that have one, and the rows that face two ways.

    Each distinct cell is read only once.
    """
    is_text = isinstance(field.kind, Text)
    numbers = _as_numbers(cells)
    distinct, which = _factorize(cells, numbers)
    values = np.full(len(distinct), None if is_text else np.nan)
    entered, two_sided = np.zeros(len(distinct), bool), np.zeros(len(distinct), bool)
    if not is_text and not (reader and reader.reads_plain_cells):
        bare = np.array(distinct if numbers is not None else list(map(_bare, distinct)), float)
        scaled, entered = field.kind.plain_under(bare, header_factor)
        values[entered] = scaled[entered]
    read = (reader or field.kind).read
    refusals: dict[int, str] = {}
    guesses: dict[Flag, list[int]] = {}
    for at in np.flatnonzero(~entered).tolist():
        try:
            cell = tidy(distinct[at])
            if cell is None:
                continue
            value = read(cell, header_factor)
            if isinstance(value, Flag):
                guesses.setdefault(value, []).append(at)
                continue
            if isinstance(value, Guess):
                if not guess and value.fix:
                    raise Unreadable(value.fix)
                guesses.setdefault(value.flag, []).append(at)
                two_sided[at], value = isinstance(value, OppositeSides), value.value
            values[at], entered[at] = value, True
        except Unreadable as fix:
            refusals[at] = f"{field.name} is {quote(distinct[at])}. {fix}"

    if refusals:
        per_row = spread(which, findings.rows)
        findings.refuse(np.isin(which, list(refusals)), lambda row: refusals[per_row[row]])
    for flag, places in guesses.items():
        findings.flag(np.isin(which, places), flag.saying(flag.words.format(field=field.name)))
    return values[which], entered[which], two_sided[which]


def _text_as_numbers(cells: Cells) -> Floats | None:
    """Plain digits are far quicker to convert than to read."""
    try:
        joined = ",".join(["", *cast("Sequence[str]", cells)]).encode()
        is_plain = not joined.translate(None, b"0123456789.,") and not _ZIP_PLUS_4.search(joined)
        return np.array(cells, float) if is_plain else None
    except (TypeError, ValueError):
        return None


def _bare(cell: object) -> float:
    """The number, where there is nothing else to read; otherwise NaN, which no kind finds plain."""
    if type(cell) is float or (type(cell) is str and _PLAIN_TEXT.fullmatch(cell)):
        return float(cell)
    return np.nan


def _as_numbers(cells: Cells) -> NDArray[np.float64] | None:
    if isinstance(cells, np.ndarray) and cells.dtype != object:
        return cells.astype(float) if cells.dtype.kind in "iuf" else None
    if len(cells) and type(cells[0]) in _PLAIN_NUMBERS and set(map(type, cells)) <= _PLAIN_NUMBERS:
        try:
            return np.array(cells, float)
        except OverflowError:
            return None
    return None


def _factorize(cells: Cells, numbers: NDArray[np.float64] | None) -> tuple[Cells, Ints]:
    if numbers is not None:
        distinct, first, which = np.unique(numbers, return_index=True, return_inverse=True)
        # Whole numbers stay as they came: one may be an error cell's code, or a long loan number.
        return (distinct if isinstance(cells, np.ndarray) else [cells[i] for i in first]), which
    if isinstance(cells, np.ndarray):
        cells = list(cells) if cells.dtype.kind == "M" else cells.tolist()
    if set(map(type, cells)) <= {str, float, int, type(None)}:
        places = {cell: at for at, cell in enumerate(dict.fromkeys(cells))}
        return list(places), np.fromiter(map(places.__getitem__, cells), np.int64, len(cells))
    # True equals 1 and a list has no hash, so anything less usual is told apart by its spelling.
    keys = list(map(repr, cells))
    by_key = dict(zip(keys, cells, strict=True))
    return list(by_key.values()), _factorize(keys, None)[1]

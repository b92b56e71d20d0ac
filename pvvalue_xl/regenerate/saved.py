"""Reading back a workbook that we made and someone has filled and saved."""

import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from openpyxl.utils import range_boundaries

from pvvalue_xl.errors import InputError
from pvvalue_xl.regenerate import edits, layouts
from pvvalue_xl.regenerate.layouts import Cells, Formula, Layout
from pvvalue_xl.regenerate.objects import Objects, on_sheet
from pvvalue_xl.spelling.cells import NOT_CALCULATED, is_error_cell, quote
from pvvalue_xl.tables import xlsx
from pvvalue_xl.tables.xlsx import Workbook
from pvvalue_xl.workbook.calculation import recalculated
from pvvalue_xl.workbook.package import Skeleton, as_number

# The footer of every sheet that we write.
_PLAIN_SHEET = Objects(("the page footer 'pvvalue-xl: &A Page &P of &N'",))
_formula = lru_cache(10_000)(Formula)  # every workbook of a folder has the same ones


@dataclass
class Renewed:
    content: bytes
    old_value: object = None
    new_value: object = None
    changes: list[str] = field(default_factory=list)
    problem: str = ""  # why the new workbook gives no value


class Saved:
    """Inputs are found by their defined names, so they may move between format versions."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self.left_behind: list[str] = []
        self._sheets: dict[str, list[tuple[list[object], dict[int, str]]]] = {}

    def rows(self, title: str) -> list[list[object]]:
        return [values for values, _ in self._sheet(title)]

    def block(self, name: str) -> list[list[object]]:
        if not (place := self._place(name)):
            return [[None]]
        title, (left, top, right, bottom) = place
        rows = [values for values, _ in self._sheet(title)[top - 1 : bottom]]
        rows += [[]] * (bottom - top + 1 - len(rows))
        return [list(map(as_number, (row + [None] * right)[left - 1 : right])) for row in rows]

    def value(self, name: str) -> object:
        """A result or a version; None unless it is there to be read."""
        value = self.block(name)[0][0]
        return None if value == NOT_CALCULATED or is_error_cell(value) else value

    def results(self, names: Iterable[str]) -> dict[str, object]:
        """A program that cannot calculate saves none, so its own formulas are then worked out."""
        if self.value("master_check") not in (None, 0):
            return {name: self.value(name) for name in names}
        with tempfile.TemporaryDirectory() as folder:
            copy = Path(folder, "calculated.xlsx")
            try:
                copy.write_bytes(recalculated(self.workbook.path.read_bytes()))
            except Exception as error:  # formualizer has no one kind
                raise InputError(
                    "It was saved without its results, and they could not be worked out. Open it "
                    "in a spreadsheet, and save it again."
                ) from error
            with xlsx.opened(copy) as workbook:
                calculated = Saved(workbook)
                return {name: calculated.value(name) for name in names}

    def inputs(self, names: Iterable[str]) -> dict[str, object]:
        """As they were typed, good or bad: the new workbook judges them as the old one did."""
        typed: dict[str, object] = {}
        for name in names:
            if not (place := self._place(name)):
                raise InputError(
                    f"Its cell {name} has been deleted, so that input cannot be read. Copy the "
                    "inputs into a fresh workbook."
                )
            title, (column, row, right, bottom) = place
            if right > column:
                in_rows = (formulas for _, formulas in self._sheet(title)[row - 1 : bottom])
                if any(column <= at + 1 <= right for formulas in in_rows for at in formulas):
                    self.left_behind.append(f"the formulas in {name} (their results are kept)")
                rows = enumerate(self.block(name))
                cells = {f"{name}_{r}_{c}": x for r, row in rows for c, x in enumerate(row)}
                typed |= {cell: value for cell, value in cells.items() if value is not None}
                continue
            value = self.block(name)[0][0]
            if value == NOT_CALCULATED:
                raise InputError(
                    f"{name} is a formula that was saved without its result. Open the file in a "
                    "spreadsheet, and save it again."
                )
            if any(column - 1 in formulas for _, formulas in self._sheet(title)[row - 1 : row]):
                self.left_behind.append(
                    f"the formula in {name} (its result, {quote(value)}, is kept)"
                )
            if value is not None:
                typed[name] = value
        return typed

    def note_additions(self, ours: list[str], objects: Mapping[str, Objects] | None = None) -> None:
        """Sheets and objects that our templates do not have."""
        book = self.workbook
        for title in book.sheets:
            if title not in ours:
                self.left_behind.append(f"the sheet {quote(title)}")
            elif part := book.part_name(title):
                added = on_sheet(book.part, part).beyond((objects or {}).get(title, _PLAIN_SHEET))
                self.left_behind += [f"{what} on {title}" for what in added]
        self.left_behind += ["macros"] if any("vbaProject" in part for part in book.parts) else []

    def layout(self, present_version: int, skeleton: Skeleton) -> Layout:
        """That of the format in which it was written."""
        version = self.value("format_version")
        if version == present_version:
            return layouts.of_skeleton(skeleton)
        return layouts.earlier(self.value("workbook_kind"), version)

    def note_edits(self, layout: Layout, skipped: tuple[str, ...] = ()) -> None:
        """As `note_additions`, and every cell that is no longer as the template had it."""
        self.note_additions(list(layout.cells), layout.objects)
        own_names = {n for n in self.workbook.names if n[0] != "_"} - layout.names
        self.left_behind += [f"the defined name {quote(name)}" for name in sorted(own_names)]
        present = [title for title in layout.cells if title in self.workbook.sheets]
        theirs = {title: self._cells(title) for title in present}
        self.left_behind += edits.described(layout.cells, theirs, skipped)

    def _cells(self, title: str) -> Cells:
        return {
            (row, at + 1): _formula(formulas[at]) if at in formulas else as_number(value)
            for row, (values, formulas) in enumerate(self._sheet(title), 1)
            for at, value in enumerate(values)
            if at in formulas or value is not None
        }

    def _place(self, name: str) -> tuple[str, tuple[int, int, int, int]] | None:
        place = self.workbook.names.get(name)
        if not place or place[0] not in self.workbook.sheets:
            return None
        left, top, right, bottom = range_boundaries(place[1])
        if not (left and top and right and bottom) or (right - left) * (bottom - top) > 10_000:
            return None
        return place[0], (left, top, right, bottom)

    def _sheet(self, title: str) -> list[tuple[list[object], dict[int, str]]]:
        if title not in self.workbook.sheets:
            raise InputError(
                f"Its sheet {title} has been renamed or deleted. Restore the sheet under that name."
            )
        if title not in self._sheets:
            self._sheets[title] = list(self.workbook.rows(title))
        return self._sheets[title]

"""The result of every formula of a workbook, from an engine that stays loaded between fillings."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

import formualizer
from openpyxl.utils import coordinate_to_tuple

from pvvalue_xl.errors import InputError
from pvvalue_xl.untyped import Untyped
from pvvalue_xl.workbook.archive import zipped

Value = float | str | bool | None
Place = tuple[str, int, int]  # a sheet, a row and a column
Table = list[list[Value]]

FORMULA_CELL = re.compile(r'<c r="([A-Z]+\d+)"((?: s="\d+")?)>(<f>[^<]*</f>)<v ?(?:/>|></v>)</c>')
_FORMULA = re.compile("<f>[^<]*")
_TEXT_OR_NAME = re.compile(r'("[^"]*"|&\w+;|[a-z](?<![\w$.].)[a-z0-9_]*)')
_DEFINED_NAMES = re.compile(rb"<definedNames>.*</definedNames>", re.DOTALL)
_ERRORS = {"Div": "#DIV/0!", "Na": "#N/A", "Name": "#NAME?", "Null": "#NULL!"}


class Calculation:
    """Loading takes ten times as long as calculating, so only the cells that differ are set."""

    def __init__(
        self,
        parts: Mapping[str, bytes],
        part_of: Mapping[str, str],
        places: Mapping[str, tuple[str, str]],
        held: Mapping[Place, Value],
    ) -> None:
        """``held`` are the inputs that the parts already hold."""
        sheets = {title: parts[name].decode() for title, name in part_of.items()}
        self._formulas = {
            title: [coordinate_to_tuple(cell[1]) for cell in FORMULA_CELL.finditer(xml)]
            for title, xml in sheets.items()
        }
        if any(xml.count("</f>") != len(self._formulas[title]) for title, xml in sheets.items()):
            raise ValueError("a formula is not written as a plain one")
        # formualizer is several times slower with defined names than with what they stand for.
        addresses = {name: f"'{title}'!{address}" for name, (title, address) in places.items()}
        plain = {part_of[title]: _without_names(xml, addresses) for title, xml in sheets.items()}
        plain["xl/workbook.xml"] = _DEFINED_NAMES.sub(b"", parts["xl/workbook.xml"])
        evaluation = formualizer.EvaluationConfig()
        evaluation.enable_parallel = False
        evaluation.range_expansion_limit = 1  # or each cell of a small range is linked on its own
        config = formualizer.WorkbookConfig(
            mode=formualizer.WorkbookMode.Ephemeral, eval_config=evaluation, enable_changelog=False
        )
        self._book = formualizer.Workbook.from_bytes(
            zipped({**parts, **plain}, compress=False), config=config
        )
        self._book.set_temporal_egress("serial")
        self._cells = held
        self._tables: Mapping[Place, Table] = {}

    def results(
        self, cells: Mapping[Place, Value], tables: Mapping[Place, Table]
    ) -> dict[str, list[Value]]:
        """For each sheet that has formulas, in their order. A table is placed by its first cell."""
        places = sorted({*self._cells, *cells})
        changed = [at for at in places if not _is_same(self._cells.get(at), cells.get(at))]
        for run in _side_by_side(changed):
            self._book.set_values_batch(*run[0], [list(map(cells.get, run))])
        for place in sorted({*self._tables, *tables}):
            old, new = self._tables.get(place, []), tables.get(place, [])
            if not _is_same(old, new):
                self._book.set_values_batch(*place, _covering(old, new))
        self._cells, self._tables = cells, tables
        self._book.evaluate_all()
        results = {title: self._read(title, own) for title, own in self._formulas.items() if own}
        if errors := {x["kind"] for own in results.values() for x in own if isinstance(x, dict)}:
            shown = sorted(_ERRORS.get(kind, f"#{kind.upper()}!") for kind in errors)
            raise InputError(
                f"Some formulas failed ({', '.join(shown)}), so no workbook was written. Copy the "
                "inputs into a fresh one."
            )
        return results

    def _read(self, title: str, formulas: Sequence[tuple[int, int]]) -> list[Untyped]:
        area = formualizer.RangeAddress(title, 1, 1, *map(max, zip(*formulas, strict=True)))
        grid = self._book.sheet(title).get_values(area)
        return [grid[row - 1][column - 1] for row, column in formulas]


def recalculated(content: bytes) -> bytes:
    """Any workbook, with the result of each formula in it."""
    return bytes(formualizer.recalculate_xlsx_bytes(content)["bytes"])


def _without_names(xml: str, addresses: Mapping[str, str]) -> bytes:
    def spelled_out(formula: re.Match[str]) -> str:
        pieces = _TEXT_OR_NAME.split(formula[0][3:])
        return "<f>" + "".join(map(addresses.get, pieces, pieces))

    return _FORMULA.sub(spelled_out, xml).encode()


def _side_by_side(places: Sequence[Place]) -> Iterator[list[Place]]:
    """Setting a row of cells takes no longer than setting one."""
    for _, run in groupby(enumerate(places), lambda each: (each[1][:2], each[1][2] - each[0])):
        yield [place for _, place in run]


def _is_same(old: object, new: object) -> bool:
    """To Python, though not to a formula, TRUE equals 1."""
    return old == new and repr(old) == repr(new)


def _covering(old: Table, new: Table) -> Table:
    """The new rows, with blanks wherever only the old ones had cells."""
    width = max(map(len, old + new))
    rows = new + [[]] * (len(old) - len(new))
    return [row + [None] * (width - len(row)) for row in rows]

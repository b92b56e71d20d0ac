"""Fields declared as a class's attributes, so that a misspelt one is a type error.

On the class, an attribute is the `Field`. On an instance it is the `FieldColumn` that was entered.
"""

from dataclasses import dataclass, replace
from typing import ClassVar, Generic, Self, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pvvalue_xl.core.arrays import Ints, Mask, among, spread
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.kinds import Kind

Item = TypeVar("Item", bound=np.generic)


@dataclass(frozen=True)
class FieldColumn(Generic[Item]):
    """One field in every row. A blank holds the fixed default, or else NaN (None for text)."""

    field: Field
    values: NDArray[Item]
    given: Mask  # the rows in which something was entered

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def yes(self) -> Mask:
        return np.asarray(self.values == 1)

    @property
    def no(self) -> Mask:
        """Answered no, which a blank is not."""
        return np.asarray(self.values == 0)

    @property
    def position(self) -> Ints:
        """Which option of a choice each row has."""
        return self.values.astype(np.int64)

    def chose(self, *options: str | int) -> Mask:
        return among(self.values, map(self.field.kind.read, options))

    def or_else(self, default: ArrayLike) -> NDArray[Item]:
        if self.given.all():
            return self.values
        filled = np.where(self.given, self.values, default) if self.given.any() else default
        return spread(filled, len(self.given))

    def is_blank(self, row: int) -> bool:
        value = self.values[row]
        return bool(value is None or value != value)

    def show(self, row: int) -> str:
        return self.field.kind.show(self.values[row])


class _Declaration(Generic[Item]):
    def __init__(
        self,
        label: str,
        kind: Kind,
        help: str,
        default: str | float | None = None,
        default_source: str = "",
        *,
        looked_up: str = "",
        synonyms: tuple[str, ...] = (),
        is_override: bool = False,
    ) -> None:
        self.field = Field(
            "", label, kind, help, default, default_source, looked_up, synonyms, is_override
        )

    def __set_name__(self, owner: type, name: str) -> None:
        self.field = replace(self.field, name=name)

    @overload
    def __get__(self, group: None, owner: type) -> Field: ...
    @overload
    def __get__(self, group: "Group", owner: type) -> FieldColumn[Item]: ...
    def __get__(self, group: "Group | None", owner: type) -> Field | FieldColumn[Item]:
        if group is None:
            return self.field
        columns, name = group.columns, self.field.name + group.suffix
        # Another calculation may borrow the appraisal's rules without taking all of its fields.
        field = columns.declared.get(name, self.field)
        values = columns[name] if name in columns.declared else columns.blank(field)
        column = group.__dict__[self.field.name] = FieldColumn(field, values, columns.entered(name))
        return column


class Input(_Declaration[np.float64]):
    """A number, date, choice or yes-or-no. Each is held as a float."""


class TextInput(_Declaration[np.object_]):
    """Text."""


@dataclass(frozen=True)
class Group:
    """Fields that are entered together. ``suffix`` picks a repeated group, such as array 2."""

    title: ClassVar[str]

    columns: Columns
    suffix: str = ""

    @classmethod
    def fields(cls: type[Self]) -> tuple[Field, ...]:
        return tuple(each.field for each in vars(cls).values() if isinstance(each, _Declaration))

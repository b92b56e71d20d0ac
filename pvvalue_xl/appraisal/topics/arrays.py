"""The arrays: the size of each, and where it faces."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pvvalue_xl.appraisal.refusals import Conflict, Refused, needs, refusal, wrong
from pvvalue_xl.appraisal.topic import Cell, Computed, Constant, Source, Topic, default, working
from pvvalue_xl.appraisal.topics.age import Age
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.core.dates import years_of
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import WHOLE, quoted, when
from pvvalue_xl.inputs.fields import ARRAY_FIELDS, ARRAY_SUFFIXES, FIELDS, NUMBERED, Entered
from pvvalue_xl.inputs.fields.system import Array
from pvvalue_xl.inputs.group import FieldColumn
from pvvalue_xl.reference import panels

_BY_COUNT = "the number of panels times the watts of each"
_COUNTED = 'AND(size_w_text="",panels_read<>"")'
_FIXED_ONLY = "A TSRF is for a fixed array. For a tracker, clear it and enter the solar access."


class Face(NamedTuple):
    """One of the four arrays, as it is used."""

    at: int  # from 0
    entered: Array
    present: Mask
    size_w: Floats  # 0 where it is absent
    tilt_deg: Floats
    sun_share: Floats  # its TSRF, or else its solar access

    @property
    def by_tsrf(self) -> Mask:
        return self.entered.tsrf.given


def any_array(condition: str, *, aimed: bool = True) -> str:
    """A formula. ``#`` in the condition stands for the array's suffix."""
    if aimed:
        condition = f'AND(array_type#_used<>"2-axis",tsrf#_text="",N(tilt#_used)>0,{condition})'
    each = (f'IF(size_w#_used="",FALSE,{condition})'.replace("#", s) for s in ARRAY_SUFFIXES)
    return f"OR({','.join(each)})"


def _without_size(number: int, s: str) -> Conflict:
    rest = "&".join(f"{name}{s}_text" for name in (*ARRAY_FIELDS[1:], "install_date"))
    return Conflict(
        FIELDS[f"size_w{s}"],
        f'AND(size_w{s}_text="",{rest}<>"")',
        quoted(f"Size {number} is missing. Enter it, or clear the rest of array {number}."),
    )


@dataclass(frozen=True)
class Arrays(Topic):
    heading = "The arrays"

    site: Site
    age: Age

    smallest_usual_w = Constant("Flag: size under (W)", 1000)
    largest_usual_home_w = Constant("Flag: home system over (W)", 50_000)
    count_agrees_within = Constant("Flag: panels differ from the size by", 0.05)

    @working(
        "Year of the usual panel",
        when(
            f'AND({_COUNTED},installed<>"")',
            "MAX(MIN(panel_year),MIN(MAX(panel_year),YEAR(installed)))",
        ),
    )
    def usual_panel_year(self) -> Ints:
        return panels.nearest_year(years_of(self.age.installed))

    @default(
        "Usual watts of a panel",
        when('usual_panel_year<>""', "INDEX(panel_watts,MATCH(usual_panel_year,panel_year,0))"),
        source=f'{quoted(panels.SOURCE)}&"; "&usual_panel_year',
    )
    def panel_w(self) -> Floats:
        if not self._is_counted.any():
            return np.asarray(np.nan)
        return np.where(self._is_counted, panels.median_w(self.usual_panel_year), np.nan)

    @panel_w.source
    def _(self, row: int) -> Source:
        return Source(panels.SOURCE, str(self.usual_panel_year[row]))

    @default(
        "Size by the count of panels (W)",
        when(f'AND({_COUNTED},panel_w_used<>"")', "panels_read*panel_w_used"),
        WHOLE,
        source=quoted(_BY_COUNT),
    )
    def size_w(self) -> Floats:
        return self.entered.panels.values * self.panel_w

    @size_w.source
    def _(self, row: int) -> Source:
        return Source(_BY_COUNT, self.age.as_of(row))

    @Computed
    def faces(self) -> list[Face]:
        """Those that any row has."""
        found = []
        for index, array in enumerate(self.entered.arrays):
            size_w = array.size_w.values if index else self.size_w
            if (present := ~np.isnan(size_w)).any():
                tilt_deg = array.tilt.or_else(self.site.latitude_deg)
                sun_share = array.tsrf.or_else(array.solar_access.values)
                found.append(
                    Face(index, array, present, np.nan_to_num(size_w), tilt_deg, sun_share)
                )
        return found

    @working("Total size (W)", "=" + "+".join(f"N(size_w{s}_used)" for s in ARRAY_SUFFIXES), WHOLE)
    def total_w(self) -> Floats:
        return sum((face.size_w for face in self.faces), np.zeros(self.entered.columns.rows))

    sized = Cell("The size is known", '=AND(readable,size_w_used<>"")')

    @refusal(
        Conflict(
            Entered.size_w,
            'size_w_text&panels_text=""',
            '"Size is missing. Enter it in watts (5.06 kW is 5060), or the number of panels."',
        ),
        *(_without_size(*array) for array in NUMBERED[1:]),
        basic=True,
    )
    def size_missing(self) -> Refused:
        size, count = self.entered.size_w, self.entered.panels
        takes_panels = count.name in self.entered.columns.declared
        other = ", or else panels, the number of panels" if takes_panels else ""
        yield (
            ~size.given & ~count.given,
            lambda row: f"size_w is missing. Enter {size.field.kind.accepts()}{other}.",
        )
        for array, added in zip(self.entered.arrays[1:], self.entered.additions, strict=True):
            for column in (*_aim(array), array.tsrf, added.install_date):
                yield from needs(column, array.size_w)

    @refusal(
        *(
            Conflict(
                FIELDS[f"tsrf{s}"],
                f'AND(tsrf{s}_text<>"",RIGHT(array_type{s}_used,4)="axis")',
                quoted(_FIXED_ONLY),
            )
            for s in ARRAY_SUFFIXES
        )
    )
    def tracker_with_tsrf(self) -> Refused:
        for face in self.faces:
            is_tracker = face.entered.array_type.position > 0
            yield face.by_tsrf & is_tracker, wrong(face.entered.tsrf, _FIXED_ONLY)

    @warning(
        "The size is unusual for this type of property.",
        "OR(total_w<smallest_usual_w,AND(NOT(business),total_w>largest_usual_home_w))",
        fix="Check it, and its unit.",
    )
    def unusual_size(self) -> Mask:
        large = ~self.site.business & (self.total_w > self.largest_usual_home_w)
        return large | (self.total_w < self.smallest_usual_w)

    @warning(
        "The size is a count of panels times the usual watts for the install year, which can be "
        "a fifth out.",
        f'AND({_COUNTED},panel_w_text="")',
        fix="Read the watts from a panel's label, the permit or the contract.",
    )
    def panel_watts_assumed(self) -> Mask:
        return self._is_counted & ~self.entered.panel_w.given

    @warning(
        "The number of panels times their watts does not match the size. The size is used.",
        'IF(OR(size_w_text="",panels_text="",panel_w_text=""),FALSE,'
        "MIN(ABS(panels_read*panel_w_read/size_w_read-1),ABS(panels_read*panel_w_read/total_w-1))"
        ">count_agrees_within)",
    )
    def panels_unlike_size(self) -> Mask:
        """The count may be of the first array, or of them all."""
        counted_w = self.entered.panels.values * self.entered.panel_w.values
        sizes = self.entered.size_w.values, np.maximum(1, self.total_w)
        apart = np.minimum(*(abs(counted_w / size_w - 1) for size_w in sizes))
        return np.asarray(apart > self.count_agrees_within)

    @note(
        "A TSRF already holds the shade, so that array's solar access is not applied again.",
        any_array('AND(tsrf#_text<>"",solar_access#_text<>"")', aimed=False),
    )
    def tsrf_holds_shade(self) -> Mask:
        return self.any(lambda face: face.by_tsrf & face.entered.solar_access.given)

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        present = {face.at for face in self.faces if face.present[row]}
        for index, array in enumerate(self.entered.arrays):
            if index not in present or array.tsrf.given[row] or self.entered.annual_kwh.given[row]:
                yield from _aim(array)
            elif array.array_type.chose("2-axis")[row]:
                yield from (array.tilt, array.azimuth)

    def any(self, holds: Callable[[Face], Mask]) -> Mask:
        found = np.zeros(self.entered.columns.rows, bool)
        for face in self.faces:
            found |= face.present & holds(face)
        return found

    def any_aimed(self, holds: Callable[[Face], Mask]) -> Mask:
        """Among the arrays whose direction matters: not flat, not 2-axis, and with no TSRF."""

        def is_aimed(face: Face) -> Mask:
            return ~face.entered.array_type.chose("2-axis") & (face.tilt_deg > 0) & ~face.by_tsrf

        return self.any(lambda face: is_aimed(face) & holds(face))

    @Computed
    def _is_counted(self) -> Mask:
        return self.entered.panels.given & ~self.entered.size_w.given


def _aim(array: Array) -> tuple[FieldColumn[np.float64], ...]:
    return array.tilt, array.azimuth, array.array_type, array.solar_access

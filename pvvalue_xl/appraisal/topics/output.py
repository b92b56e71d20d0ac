"""The arrays, and what they make in a year."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from pvvalue_xl.appraisal.topic import (
    Cell,
    Computed,
    Conflict,
    Constant,
    Refused,
    Source,
    Topic,
    default,
    needs,
    note,
    refusal,
    warning,
    working,
)
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.core import orientation
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.formula import WHOLE, quoted, when
from pvvalue_xl.inputs.cells import quote
from pvvalue_xl.inputs.fields import ARRAY_FIELDS, ARRAY_SUFFIXES, FIELDS, Entered
from pvvalue_xl.inputs.fields.system import KWH_PER_WATT_RANGE, Array
from pvvalue_xl.inputs.group import Column
from pvvalue_xl.reference import Reference, sun

NO_REPORT_WORDS = ("no", "n", "none", "n/a", "na", "false", "0", "-")

_OWN_KWH, _ESTIMATED = 'annual_kwh_text<>""', 'annual_kwh_text=""'
FROM_TABLE = f"{_ESTIMATED},NOT(is_live)"
_UNLIKE = "ABS(annual_kwh_used/offline_kwh-1)>output_agrees_within"
_NO_REPORT = f'FIND("|"&LOWER(commissioning_report_read)&"|","||{"|".join(NO_REPORT_WORDS)}|")'


@dataclass(frozen=True)
class LiveFigure:
    """Output from elsewhere than our table."""

    kwh_by_array: tuple[float, ...]
    source: str
    as_of: str


# Given the site and the rows wanted, it gives each row's figure and refuses those it cannot do.
Estimator = Callable[[Site, Ints], dict[int, LiveFigure]]


def any_array(condition: str, *, aimed: bool = True) -> str:
    """A formula. ``#`` in the condition stands for the array's suffix."""
    if aimed:
        condition = f'AND(array_type#_used<>"2-axis",N(tilt#_used)>0,{condition})'
    each = (f'IF(size_w#_text="",FALSE,{condition})'.replace("#", s) for s in ARRAY_SUFFIXES)
    return f"OR({','.join(each)})"


def kwh_out_of_range(kwh: str, size_w: str) -> str:
    """A formula, which a paired sale also needs."""
    return (
        f"OR({kwh}<ROUND({size_w}*least_kwh_per_watt,6),{kwh}>ROUND({size_w}*most_kwh_per_watt,6))"
    )


def table_source(reference: Reference, place: int) -> Source:
    places = reference.places
    station = reference.sun.station_names[places.stations[place, 0]]
    correction = "corrected" if places.corrected[place] else "not corrected"
    return Source(
        f"{sun.SOURCE}, nearest station {station} ({places.nearest_km[place]} km), "
        f"{correction} by satellite",
        reference.sun.built,
    )


@dataclass(frozen=True)
class Output(Topic):
    """The Sunshine sheet works out each array's kWh."""

    heading = "Size and output"

    site: Site
    live: Mapping[int, LiveFigure] = field(default_factory=dict)  # by row

    pvwatts_derate = Constant("Derate of the yield tables", orientation.PVWATTS_DERATE)
    least_kwh_per_watt = Constant("Least output (kWh a year per W)", KWH_PER_WATT_RANGE[0])
    most_kwh_per_watt = Constant("Most output (kWh a year per W)", KWH_PER_WATT_RANGE[1])
    smallest_usual_w = Constant("Flag: size under (W)", 1000)
    largest_usual_home_w = Constant("Flag: home system over (W)", 50_000)
    steepest_checked = Constant("Flag: tilt over (degrees)", 50)
    northerly_beyond = Constant("Flag: degrees from south over", 135)
    output_agrees_within = Constant("Flag: output differs from the estimate by", 0.25)

    @Computed
    def arrays(self) -> list[Array]:
        """Those that any row has."""
        return [array for array in self.entered.arrays if array.size_w.given.any()]

    @working(
        "Total size (W)", f"=SUM({','.join(f'size_w{s}_used' for s in ARRAY_SUFFIXES)})", WHOLE
    )
    def total_w(self) -> Floats:
        sizes = (array.size_w.or_else(0) for array in self.arrays)
        return sum(sizes, np.zeros(self.entered.columns.rows))

    sized = Cell("A size is entered and readable", '=AND(readable,size_w_text<>"")')

    @working(
        "Estimated output (kWh a year)",
        when("AND(sized,has_sun)", "SUM(array_1_kwh,array_2_kwh,array_3_kwh,array_4_kwh)"),
        WHOLE,
    )
    def offline_kwh(self) -> Floats:
        """When new; 0 where there is no weather."""
        reference, total = self.site.reference, np.zeros(self.entered.columns.rows)
        for array in self.arrays:
            present = array.size_w.given
            rows = slice(None) if present.all() else np.flatnonzero(present)
            kwh_per_kw = reference.sun.annual_yield(
                reference.places,
                self.site.place[rows],
                array.array_type.position[rows],
                np.nan_to_num(self.tilt_deg(array)[rows]),
                array.azimuth.values[rows],
            )
            total[rows] += orientation.annual_kwh(
                array.size_w.values[rows],
                kwh_per_kw,
                self.entered.derate.values[rows],
                array.solar_access.values[rows],
            )
        return total

    # In a workbook, live output holds only while the arrays, and so their estimate, are unchanged.
    @working(
        "A live figure applies",
        when("N(live_for)*N(offline_kwh)>0", "ABS(offline_kwh/live_for-1)<1E-9", "FALSE"),
    )
    def is_live(self) -> Mask:
        rows = np.zeros(self.entered.columns.rows, bool)
        rows[list(self.live)] = True
        return rows

    @default(
        "Default output (kWh a year)",
        when("is_live", "SUM(live_kwh_1,live_kwh_2,live_kwh_3,live_kwh_4)", "offline_kwh"),
        WHOLE,
        source=f'IF(is_live,live_source,"{sun.SOURCE}, nearest station "&station_name&" ("'
        '&station_km&" km), "&IF(satellite,"","not ")&"corrected by satellite; "&solar_built)',
    )
    def annual_kwh(self) -> Floats:
        kwh = np.where(self.offline_kwh > 0, self.offline_kwh, np.nan)
        kwh[list(self.live)] = [sum(figure.kwh_by_array) for figure in self.live.values()]
        return kwh

    @annual_kwh.source
    def _(self, row: int) -> Source:
        if row in self.live:
            return Source(self.live[row].source, self.live[row].as_of)
        return table_source(self.site.reference, self.site.place[row])

    @refusal(
        Conflict(
            Entered.size_w,
            'size_w_text=""',
            '"Size is missing. Enter it in watts: 5.06 kW is 5060."',
        ),
        *(
            Conflict(
                FIELDS[f"size_w{s}"],
                f'AND(size_w{s}_text="",{"&".join(f"{n}{s}_text" for n in ARRAY_FIELDS[1:])}<>"")',
                quoted(f"Size {s[1:]} is missing. Enter it, or clear the rest of array {s[1:]}."),
            )
            for s in ARRAY_SUFFIXES[1:]
        ),
        basic=True,
    )
    def size_missing(self) -> Refused:
        size = self.entered.size_w
        yield ~size.given, lambda row: f"size_w is missing. Enter {size.field.kind.accepts()}."
        for array in self.entered.arrays[1:]:
            for column in (array.tilt, array.azimuth, array.array_type, array.solar_access):
                yield from needs(column, array.size_w)

    @refusal(
        Conflict(
            Entered.annual_kwh,
            f"IF(AND(sized,{_OWN_KWH}),{kwh_out_of_range('annual_kwh_read', 'total_w')},FALSE)",
            '"Annual output is "&annual_kwh_text&". For this size, enter "'
            '&TEXT(total_w*least_kwh_per_watt,"#,##0")&" to "'
            '&TEXT(total_w*most_kwh_per_watt,"#,##0")&" kWh, or correct the size."',
        )
    )
    def impossible_output(self) -> Refused:
        size_w, kwh = self.total_w, self.entered.annual_kwh.values
        least, most = (np.round(size_w * per_watt, 6) for per_watt in KWH_PER_WATT_RANGE)
        yield (
            (kwh < least) | (kwh > most),
            lambda row: (
                f"annual_kwh is {quote(kwh[row])}. That is "
                f"{'more' if kwh[row] > most[row] else 'less'} than a system of {size_w[row]:,.0f} "
                f"W makes. Enter {least[row]:,.0f} to {most[row]:,.0f} kWh a year, or correct "
                "size_w."
            ),
        )

    @warning(
        "The size is unusual for this type of property. Check it, and its unit.",
        "OR(total_w<smallest_usual_w,AND(NOT(business),total_w>largest_usual_home_w))",
    )
    def unusual_size(self) -> Mask:
        large = ~self.site.business & (self.total_w > self.largest_usual_home_w)
        return large | (self.total_w < self.smallest_usual_w)

    @warning(
        "The derate is not a standard one, and no commissioning report is cited.",
        f"AND(derate_used<>derate_default,derate_used<>pvwatts_derate,ISNUMBER({_NO_REPORT}))",
    )
    def derate_unsupported(self) -> Mask:
        report = self.entered.commissioning_report
        unusual = self._own_derate & (self.entered.derate.values != self.pvwatts_derate)
        cited = np.flatnonzero(unusual & report.given)
        unusual[cited] = [text.lower() in NO_REPORT_WORDS for text in report.values[cited]]
        return np.asarray(unusual)

    @note(
        "Output rests on station weather with no satellite correction here, so it is less certain.",
        f"AND({FROM_TABLE},NOT(satellite))",
    )
    def no_satellite(self) -> Mask:
        return self._from_table & ~self.site.reference.places.corrected[self.site.place]

    @warning(
        "An array faces north. Check the azimuth: 180 is south.",
        f"AND({_ESTIMATED},{any_array('ABS(azimuth#_used-180)>northerly_beyond')})",
    )
    def faces_north(self) -> Mask:
        return ~self.entered.annual_kwh.given & self._any_aimed(
            lambda array: abs(array.azimuth.values - 180) > self.northerly_beyond
        )

    @note(
        "An array is tilted over 50 degrees, where the output estimate is less exact.",
        f"AND({FROM_TABLE},{any_array('N(tilt#_used)>steepest_checked')})",
    )
    def steep(self) -> Mask:
        return self._from_table & self._any_aimed(
            lambda array: self.tilt_deg(array) > self.steepest_checked
        )

    @warning(
        "The entered output differs from the estimate by more than 25%.",
        f"IF(AND({_OWN_KWH},has_sun),{_UNLIKE},FALSE)",
    )
    def output_unlike_estimate(self) -> Mask:
        return self.entered.annual_kwh.given & (self.offline_kwh > 0) & self._unlike_estimate

    @warning(
        "The live output differs from the offline estimate by more than 25%.",
        f"IF({_ESTIMATED},{_UNLIKE},FALSE)",
    )
    def live_unlike_estimate(self) -> Mask:
        return self.is_live & self._unlike_estimate

    @note(
        "The entered output is used as it is: derate and shade are not applied.",
        f"AND({_OWN_KWH},OR(derate_used<>derate_default,"
        f"{any_array('solar_access#_used<1', aimed=False)}))",
    )
    def output_ignores_losses(self) -> Mask:
        shaded = np.any([array.solar_access.values < 1 for array in self.arrays], axis=0)
        return np.asarray(self.entered.annual_kwh.given & (self._own_derate | shaded))

    def idle(self, row: int) -> Iterator[Column[np.float64]]:
        is_entered = self.entered.annual_kwh.given[row]
        if is_entered:
            yield self.entered.derate
        for array in self.entered.arrays:
            if is_entered or not array.size_w.given[row]:
                yield from (array.tilt, array.azimuth, array.array_type, array.solar_access)
            elif array.array_type.chose("2-axis")[row]:
                yield from (array.tilt, array.azimuth)

    def tilt_deg(self, array: Array) -> Floats:
        return array.tilt.or_else(self.site.latitude_deg)

    def _any_aimed(self, holds: Callable[[Array], Mask]) -> Mask:
        """Among the arrays whose direction matters: those not flat, and not tracking both ways."""
        found = np.zeros(self.entered.columns.rows, bool)
        for array in self.arrays:
            is_aimed = ~array.array_type.chose("2-axis") & (self.tilt_deg(array) > 0)
            found |= array.size_w.given & is_aimed & holds(array)
        return found

    @property
    def _own_derate(self) -> Mask:
        return np.asarray(self.entered.derate.values != Entered.derate.default_value)

    @property
    def _from_table(self) -> Mask:
        return ~self.entered.annual_kwh.given & ~self.is_live

    @property
    def _unlike_estimate(self) -> Mask:
        return (
            abs(self.annual_kwh - self.offline_kwh) > self.output_agrees_within * self.offline_kwh
        )

"""What the arrays make in a year."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from pvvalue_xl.appraisal.refusals import Conflict, Refused, refusal
from pvvalue_xl.appraisal.topic import Cell, Computed, Constant, Source, Topic, default, working
from pvvalue_xl.appraisal.topics.arrays import Arrays, any_array
from pvvalue_xl.appraisal.topics.measured import Measured
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.core import orientation
from pvvalue_xl.core.arrays import Floats, Ints, Mask
from pvvalue_xl.flags import note, warning
from pvvalue_xl.formula import PERCENT, WHOLE, when
from pvvalue_xl.inputs.fields import NUMBERED, Entered
from pvvalue_xl.inputs.fields.system import KWH_PER_WATT_RANGE
from pvvalue_xl.inputs.group import FieldColumn
from pvvalue_xl.reference import Reference, shipped_shapes, sun
from pvvalue_xl.spelling.cells import quote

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


# Given the arrays and the rows wanted, it gives each row's figure and refuses those it cannot do.
Estimator = Callable[[Arrays, Ints], dict[int, LiveFigure]]


def kwh_out_of_range(kwh: str, size_w: str) -> str:
    """A formula, which a paired sale also needs."""
    return (
        f"OR({kwh}<ROUND({size_w}*least_kwh_per_watt,6),{kwh}>ROUND({size_w}*most_kwh_per_watt,6))"
    )


def sun_share(suffix: str) -> str:
    """A formula: an array's TSRF, or else its solar access."""
    return f'IF(tsrf{suffix}_text="",solar_access{suffix}_used,tsrf{suffix}_read)'


def _share_cell(array: tuple[int, str]) -> Cell:
    n, s = array
    estimated = f"IF(is_live,N(live_kwh_{n})/annual_kwh_lookup,N(array_{n}_kwh)/offline_kwh)"
    share = f"IF(has_sun,{estimated},N(size_w{s}_used)/total_w)"
    return Cell(f"Array {n}'s share of the output", when("sized", share), PERCENT)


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

    heading = "Output"

    site: Site
    arrays: Arrays
    measured: Measured
    live: Mapping[int, LiveFigure] = field(default_factory=dict)  # by row

    pvwatts_derate = Constant("Derate of the yield tables", orientation.PVWATTS_DERATE)
    least_kwh_per_watt = Constant("Least output (kWh a year per W)", KWH_PER_WATT_RANGE[0])
    most_kwh_per_watt = Constant("Most output (kWh a year per W)", KWH_PER_WATT_RANGE[1])
    steepest_checked = Constant("Flag: tilt over (degrees)", 50)
    northerly_beyond = Constant("Flag: degrees from south over", 135)
    output_agrees_within = Constant("Flag: output differs from the estimate by", 0.25)

    @property
    def total_w(self) -> Floats:
        return self.arrays.total_w

    @Computed
    def offline_by_face(self) -> list[Floats]:
        """Each of ``arrays.faces``' kWh a year when new; 0 where there is no weather."""
        sun, places = self.site.reference.sun, self.site.reference.places
        each = []
        for face in self.arrays.faces:
            array, place = face.entered, self.site.place
            rows = slice(None) if face.present.all() else np.flatnonzero(face.present)
            kwh_per_kw = np.zeros(len(place))
            kwh_per_kw[rows] = sun.annual_yield(
                places,
                place[rows],
                array.array_type.position[rows],
                np.nan_to_num(face.tilt_deg[rows]),
                array.azimuth.values[rows],
            )
            if face.by_tsrf.any():
                kwh_per_kw[face.by_tsrf] = sun.best_yield(places, place[face.by_tsrf])
            derate = self.entered.derate.values
            each.append(orientation.annual_kwh(face.size_w, kwh_per_kw, derate, face.sun_share))
        return each

    def by_month_and_hour(self, row: int) -> Floats:
        """The estimate as ``[month, hour]`` in standard time, for a place that has weather."""
        places, place = self.site.reference.places, int(self.site.place[row])
        table = np.zeros((12, 24))
        for face, kwh in zip(self.arrays.faces, self.offline_by_face, strict=True):
            aim = face.entered.array_type.position, face.tilt_deg, face.entered.azimuth.values
            kind, tilt, azimuth = (float(each[row]) for each in aim)
            table += kwh[row] * shipped_shapes().shares(places, place, int(kind), tilt, azimuth)
        return table

    @working(
        "Estimated output (kWh a year)",
        when("AND(sized,has_sun)", "+".join(f"N(array_{n}_kwh)" for n, _ in NUMBERED)),
        WHOLE,
    )
    def offline_kwh(self) -> Floats:
        """When new; 0 where there is no weather."""
        return sum(self.offline_by_face, np.zeros(self.entered.columns.rows))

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
        when(
            "is_measured",
            "measured_kwh",
            "IF(is_live," + "+".join(f"N(live_kwh_{n})" for n, _ in NUMBERED) + ",offline_kwh)",
        ),
        WHOLE,
        source="IF(is_measured,measured_source,"
        f'IF(is_live,live_source,"{sun.SOURCE}, nearest station "&station_name&" ("'
        '&station_km&" km), "&IF(satellite,"","not ")&"corrected by satellite; "&solar_built))',
    )
    def annual_kwh(self) -> Floats:
        kwh = np.where(self.offline_kwh > 0, self.offline_kwh, np.nan)
        kwh[list(self.live)] = [sum(figure.kwh_by_array) for figure in self.live.values()]
        return np.where(self.measured.is_measured, self.entered.annual_kwh.values, kwh)

    @annual_kwh.overrules("is_measured")
    def _(self) -> Mask:
        return self.measured.is_measured

    @annual_kwh.source
    def _(self, row: int) -> Source:
        if production := self.measured.production:
            return production.source
        if row in self.live:
            return Source(self.live[row].source, self.live[row].as_of)
        return table_source(self.site.reference, self.site.place[row])

    array_share_1, array_share_2, array_share_3, array_share_4 = map(_share_cell, NUMBERED)

    @Computed
    def shares(self) -> Floats:
        """Of the output, as ``[face, row]``: by each face's estimate, or else by its size."""
        faces = self.arrays.faces
        weights = np.where(self.offline_kwh > 0, self.offline_by_face, [f.size_w for f in faces])
        for row, figure in self.live.items():
            weights[:, row] = [figure.kwh_by_array[face.at] for face in faces]
        return np.asarray(weights / np.maximum(weights.sum(axis=0), 1e-9))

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
        fact="Output rests on a weather station alone here, with no satellite data to correct it, "
        "so it is less certain.",
    )
    def no_satellite(self) -> Mask:
        return self._from_table & ~self.site.reference.places.corrected[self.site.place]

    @warning(
        "An array faces north.",
        f"AND({_ESTIMATED},{any_array('ABS(azimuth#_used-180)>northerly_beyond')})",
        fix="Check the azimuth: 180 is south.",
    )
    def faces_north(self) -> Mask:
        return ~self.entered.annual_kwh.given & self.arrays.any_aimed(
            lambda face: abs(face.entered.azimuth.values - 180) > self.northerly_beyond
        )

    @note(
        "An array is tilted over 50 degrees, where the output estimate is less exact.",
        f"AND({FROM_TABLE},{any_array('N(tilt#_used)>steepest_checked')})",
    )
    def steep(self) -> Mask:
        return self._from_table & self.arrays.any_aimed(
            lambda face: face.tilt_deg > self.steepest_checked
        )

    @warning(
        "The entered output differs from the estimate by more than 25%.",
        f"IF(AND({_OWN_KWH},has_sun,NOT(is_measured)),{_UNLIKE},FALSE)",
    )
    def output_unlike_estimate(self) -> Mask:
        is_typed = self.entered.annual_kwh.given & ~self.measured.is_measured
        return is_typed & (self.offline_kwh > 0) & self._unlike_estimate

    @warning(
        "The live output differs from the offline estimate by more than 25%.",
        f"IF({_ESTIMATED},{_UNLIKE},FALSE)",
    )
    def live_unlike_estimate(self) -> Mask:
        return self.is_live & self._unlike_estimate

    @note(
        "The entered output is used as it is: derate and shade are not applied.",
        f"AND({_OWN_KWH},OR(derate_used<>derate_default,"
        f"{any_array(sun_share('#') + '<1', aimed=False)}))",
    )
    def output_ignores_losses(self) -> Mask:
        shaded = self.arrays.any(lambda face: face.sun_share < 1)
        return np.asarray(self.entered.annual_kwh.given & (self._own_derate | shaded))

    def idle(self, row: int) -> Iterator[FieldColumn[np.float64]]:
        if self.entered.annual_kwh.given[row]:
            yield self.entered.derate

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

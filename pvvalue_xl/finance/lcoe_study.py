"""One levelized cost in full: its parts, its sensitivity, and where learning would take it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pvvalue_xl.appraisal.sources import InputUsed, Sources, listed_inputs
from pvvalue_xl.core import depreciation
from pvvalue_xl.core import lcoe as core
from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import Flagged, Raised
from pvvalue_xl.inputs import lcoe_fields
from pvvalue_xl.inputs.columns import Columns
from pvvalue_xl.inputs.lcoe_fields import COST_FIELDS, SPIDER, SPIDER_CHANGES, STUDY_FIELDS
from pvvalue_xl.reference import papers

MOST_YEARS = 100


@dataclass(frozen=True)
class ProjectedYear:
    year: int
    capacity_gw: float
    module_per_watt: float
    bos_per_watt: float
    lcoe: float


class LcoeStudy(Flagged):
    """What `lcoe_study` returns: ``lcoe = variable + fixed + capacity × tax_factor`` [$/kWh]."""

    def __init__(self, typed: Mapping[str, object], *, guess: bool = True) -> None:
        self._columns = columns = Columns(STUDY_FIELDS, typed, guess=guess)
        if not columns.single:
            raise InputError(
                "A field holds a list, and a study is of one case. Give a single value for each "
                "field."
            )
        columns.findings.settle(single=True)
        self._sources: Sources = {}
        if columns.entered("scenario")[0]:
            scenario = columns.show("scenario", 0)
            for name, value in papers.LCOE_SCENARIOS[scenario].items():
                self._columns = self._columns.filled(**{name: float(value)})
                self._sources[name] = f"{papers.REICHELSTEIN}: {scenario}", papers.YEAR
        else:
            columns.require("price_per_watt", "capacity_factor", "discount_rate")
            if columns.findings.failed[0]:
                raise InputError(
                    f"{columns.findings.message(0)} Or choose one of Reichelstein and Yorston's "
                    "scenarios."
                )
        cost = self._cost()
        self.lcoe: float = cost.total.item()
        self.variable: float = cost.variable.item()
        self.fixed: float = cost.fixed.item()
        self.capacity: float = cost.capacity.item()
        self.tax_factor: float = cost.tax_factor.item()

    @property
    def _raised(self) -> Raised:
        return self._columns.findings.flags(0)

    def __repr__(self) -> str:
        return f"LcoeStudy(lcoe={self.lcoe:.4f})"

    def inputs(self) -> dict[str, InputUsed]:
        """Each input used, with its source and date, by field name."""
        idle = [] if self._columns.yes("tracker")[0] else [*lcoe_fields.TRACKER[1:]]
        idle += lcoe_fields.OUTLOOK if self._columns.is_blank("bos_per_watt", 0) else ()
        said = self._sources | dict.fromkeys(field.name for field in idle)
        return {used.name: used for used in listed_inputs(self._columns, 0, said)}

    def spider(self) -> dict[str, dict[float, float | None]]:
        """The cost with one input changed by each share; None where that leaves its range."""
        lines = {}
        for name in SPIDER:
            tried = self._columns[name] * (1 + np.array(SPIDER_CHANGES))
            tried = np.floor(tried + 0.5) if name == "life_years" else tried
            usable = COST_FIELDS[name].kind.plain(tried)
            costs = self._cost(
                **{name: np.where(usable, tried, self._columns[name])}
            ).total.tolist()
            each = zip(SPIDER_CHANGES, costs, usable, strict=True)
            lines[name] = {change: cost if fits else None for change, cost, fits in each}
        return lines

    def projection(self, capacity_gw: object = None) -> list[ProjectedYear]:
        """Year by year, given the world's capacity at the end of each: by default the paper's."""
        columns = self._columns
        if columns.is_blank("bos_per_watt", 0):
            raise InputError(
                "bos_per_watt is missing. Enter the price per watt of everything but the modules, "
                "or choose a scenario."
            )
        path = _capacities(lcoe_fields.CAPACITY_PATH_GW if capacity_gw is None else capacity_gw)
        years = np.arange(len(path))
        module = core.learning_price(
            columns["module_per_watt"], path[:1], path, columns["learning_factor"]
        )
        bos = columns["bos_per_watt"] * (1 - columns["bos_decline"]) ** years
        table = np.stack([path, module, bos, self._cost(price_per_watt=module + bos).total], axis=1)
        first = int(columns["first_year"][0])
        return [ProjectedYear(year, *row) for year, row in enumerate(table.tolist(), first)]

    def parity_year(self, capacity_gw: object = None) -> int | None:
        """The first projected year at or below ``parity_rate``; None if there is none."""
        if self._columns.is_blank("parity_rate", 0):
            raise InputError(
                "parity_rate is missing. Enter the price per kWh that solar must match."
            )
        rate = self._columns["parity_rate"][0]
        return next((each.year for each in self.projection(capacity_gw) if each.lcoe <= rate), None)

    def _cost(self, **changed: Floats) -> core.LevelizedCost:
        columns = self._columns
        arrays = np.broadcast_arrays(*(changed.get(name, columns[name]) for name in COST_FIELDS))
        used = dict(zip(COST_FIELDS, arrays, strict=True))
        if columns.yes("tracker")[0]:
            used["price_per_watt"] = used["price_per_watt"] + columns["tracker_per_watt"]
            used["om_per_watt_year"] = used["om_per_watt_year"] * (1 + columns["tracker_om"])
            used["capacity_factor"] = used["capacity_factor"] * (1 + columns["tracker_gain"])
        schedule, life = (used[name].astype(np.int64) for name in ("depreciation", "life_years"))
        del used["depreciation"]
        return core.levelized_cost(**used, depreciation_shares=depreciation.table(schedule, life))


def _capacities(typed: object) -> Floats:
    read = Columns({"capacity_gw": lcoe_fields.CAPACITY}, {"capacity_gw": typed})
    read.require("capacity_gw")
    read.findings.settle(single=read.single)
    path = read["capacity_gw"]
    if not 2 <= len(path) <= MOST_YEARS or (np.diff(path) < 0).any():
        raise InputError(
            f"capacity_gw is {path[:12].tolist()}. Enter the world's total capacity in each of 2 "
            f"to {MOST_YEARS} years. The totals must never fall."
        )
    return path


def lcoe_study(**fields: object) -> LcoeStudy:
    """A levelized cost with its parts. The keywords are in docs/fields.md.

    >>> round(lcoe_study(scenario="commercial-silicon").lcoe, 4)
    0.1217
    """
    return LcoeStudy(fields)

"""Our figure for each one that the sources print, through the product's own functions."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import pvvalue_xl as pv
from pvvalue_xl.core.income import growth_rate
from pvvalue_xl.functions import all_functions
from pvvalue_xl.inputs.answer import OneOrMany
from pvvalue_xl.reference import shipped
from pvvalue_xl.untyped import Json

CASES = Path(__file__).parent.parent / "tests" / "cases"
SOURCES = {
    "manual": "The PV Value manual",
    "drury": "Drury, Denholm and Margolis",
    "reichelstein": "Reichelstein and Yorston",
}


@dataclass(frozen=True)
class Figure:
    source: str
    what: str
    inputs: dict[str, Json]
    published: float
    tolerance: float
    why: str = ""  # it does not reproduce

    @property
    def ours(self) -> float:
        of_source = {"manual": _manual, "drury": _drury, "reichelstein": _reichelstein}
        return float(of_source[self.source](self.what, self.inputs))

    @property
    def agrees(self) -> bool:
        return abs(self.ours - self.published) <= self.tolerance


def figures(name: str) -> list[Figure]:
    return [Figure(**case) for case in json.loads((CASES / name).read_bytes())["cases"]]


def _manual(what: str, inputs: dict[str, Json]) -> OneOrMany:
    if what == "escalation":
        return growth_rate(**inputs)
    if what == "O&M dollars":
        years = pv.appraise(zip="34236", **inputs).schedule()
        return sum(year.om_cost for year in years)
    if what.startswith("best"):
        places = shipped().places
        best = shipped().sun.best_fixed(places, places.find(np.array([float(inputs["zip"])])))
        return best[1 if what == "best tilt" else 2, 0]
    return all_functions()[f"PV_{what.upper()}"](**inputs)


def _drury(what: str, inputs: dict[str, Json]) -> OneOrMany:
    result, words = pv.invest(**inputs), what.replace(",", "").split()
    if words[0] == "equivalent":
        reference = pv.invest(sector=inputs["sector"])
        (parameter,) = inputs.keys() - {"sector"}
        return reference.equivalent_change(words[-1], parameter, inputs[parameter])
    if words[0] == "price":
        return result.breakeven_price(words[2], float(words[3]))
    if words[0] in ("lower", "upper"):
        return [rate for rate in result.irr_all if rate > 0][words[0] == "upper"]
    return getattr(result, "mbs_third_party" if "third" in words else words[0])


def _reichelstein(what: str, inputs: dict[str, Json]) -> OneOrMany:
    if what == "tax factor":
        return all_functions()["PV_TAX_FACTOR"](**inputs)
    if what.startswith("lcoe change"):
        return pv.lcoe(**inputs) / pv.lcoe_study(scenario="utility-silicon").lcoe - 1
    return pv.lcoe(**inputs)

"""Output from the PVWatts v8 service, kept so that asking again is free and gives the same."""

import hashlib
import json
import re
from contextlib import suppress
from typing import TypedDict

from pvvalue_xl import clock
from pvvalue_xl.appraisal.topics.arrays import Arrays, Face
from pvvalue_xl.appraisal.topics.output import LiveFigure
from pvvalue_xl.appraisal.topics.site import Site
from pvvalue_xl.core.arrays import Ints
from pvvalue_xl.reference import home
from pvvalue_xl.reference.places import DEGREE_UNIT
from pvvalue_xl.services.http import Service, ServiceError
from pvvalue_xl.untyped import Json

SERVICE = Service(
    "PVWatts",
    "https://developer.nlr.gov/api/pvwatts/v8.json",
    "PVVALUE_PVWATTS_URL",
    "NREL_API_KEY",
)
SHARED_KEY = "DEMO_KEY"
ARRAY_TYPE_CODES = (1, 2, 4)  # roof mount, one axis, two axes
INVERTER_EFFICIENCY = 0.96
# For each kW, before losses: from a north wall in Alaska to beyond a desert tracker.
KWH_PER_KW = (150, 3800)
MONTHS_AGREE_WITHIN = 0.01
# The service's usual weather comes from satellites, which do not see the far north.
SATELLITES_END_DEG = 59
STATION_DATASET = "tmy3"
_NO_WEATHER = re.compile(r"(climate|weather|resource) (data|file)|nsrdb|dataset", re.IGNORECASE)


class Yield(TypedDict):
    """What is kept of the service's answer for one array."""

    kwh: float
    station: str
    fetched: str


class LiveOutput:
    """An `Estimator`. A row that the service fails is refused, and never given our own figure."""

    def __init__(self) -> None:
        self._lasting_failure: ServiceError | None = None

    def __call__(self, arrays: Arrays, rows: Ints) -> dict[int, LiveFigure]:
        figures, failures = {}, {}
        for row in rows.tolist():
            try:
                figures[row] = self._figure(arrays, row)
            except ServiceError as error:
                failures[row] = f"{error} To use the offline estimate instead, leave out --live."
        arrays.entered.columns.findings.refuse_rows(failures)
        return figures

    def _figure(self, arrays: Arrays, row: int) -> LiveFigure:
        answers: list[Yield | None] = [None] * len(arrays.entered.arrays)
        for face in arrays.faces:
            if face.present[row]:
                answers[face.at] = self._answer(_query(arrays.site, face, row))
        given = [answer for answer in answers if answer]
        return LiveFigure(
            tuple(answer["kwh"] if answer else 0.0 for answer in answers),
            f"NREL PVWatts v8 service (live), station {given[0]['station']}",
            max(answer["fetched"] for answer in given),
        )

    def _answer(self, query: dict[str, float]) -> Yield:
        name = f"pvwatts/{hashlib.sha256(json.dumps(query).encode()).hexdigest()[:32]}.json"
        with suppress(home.Damaged, LookupError, TypeError):
            kept = home.load(name)
            if kept["query"] == query and _is_plausible(kept["kwh"], query):
                return Yield(
                    kwh=kept["kwh"], station=str(kept["station"]), fetched=str(kept["fetched"])
                )
        if self._lasting_failure:  # so that a long table does not wait on a dead service row by row
            raise self._lasting_failure.with_traceback(None)
        try:
            answer = _ask(query)
        except ServiceError as error:
            if not SERVICE.key:
                hint = (
                    "NREL_API_KEY is not set, so the shared key was used, which allows 30 calls an "
                    "hour."
                )
                error = ServiceError(f"{error} {hint}", lasting=error.lasting)
            self._lasting_failure = error if error.lasting else None
            raise error from None
        home.store(name, {**answer, "query": query})
        return answer


def _ask(query: dict[str, float]) -> Yield:
    """Of the satellites' weather, or where that ends, of the nearest station's."""
    key = {"X-Api-Key": SERVICE.key or SHARED_KEY}
    try:
        return read(SERVICE.json(list(query.items()), key), query)
    except ServiceError as error:
        is_refusal = not error.lasting and "refused the request" in str(error)
        is_beyond = query["lat"] >= SATELLITES_END_DEG or _NO_WEATHER.search(str(error))
        if not (is_refusal and is_beyond):
            raise
    answer = read(SERVICE.json([*query.items(), ("dataset", STATION_DATASET)], key), query)
    answer["station"] += ", on its own TMY3 weather, since there is no satellite data here"
    return answer


def read(reply: Json, query: dict[str, float]) -> Yield:
    """Only these few things are kept, since the reply also repeats the key."""
    try:
        if reply.get("errors"):
            raise SERVICE.error(f"refused the request ({SERVICE.quoted(reply['errors'])}).", False)
        kwh, months = reply["outputs"]["ac_annual"], reply["outputs"].get("ac_monthly")
        adds_up = not months or abs(sum(months) - kwh) <= MONTHS_AGREE_WITHIN * kwh
        if not (_is_plausible(kwh, query) and adds_up):
            why = f"{kwh:,.6g} kWh a year from {query['system_capacity']:g} kW is implausible"
            raise SERVICE.unusable(why, lasting=False)
        about = reply["station_info"]
        named = (about.get(key) for key in ("location", "city", "state", "solar_resource_file"))
        station = (
            ", ".join(str(part) for part in named if part) or f"{about['lat']}, {about['lon']}"
        )
    except ServiceError:
        raise
    except (AttributeError, LookupError, OverflowError, TypeError, ValueError):
        raise SERVICE.unusable("it lacks the output or the station") from None
    fetched = clock.today().isoformat()
    warned = (
        f" (it warns: {SERVICE.quoted(reply['warnings'])[:100]})" if reply.get("warnings") else ""
    )
    return {"kwh": float(kwh), "station": SERVICE.quoted(station)[:80] + warned, "fetched": fetched}


def _query(site: Site, face: Face, row: int) -> dict[str, float]:
    places, place, array = site.reference.places, site.place[row], face.entered
    size_w = float(face.size_w[row])
    tilt, azimuth = float(face.tilt_deg[row]), float(array.azimuth.values[row])
    if face.by_tsrf[row]:
        tilt, azimuth = site.reference.sun.best_fixed(places, place[None])[1:, 0].tolist()
    kept = float(site.entered.derate.values[row] * face.sun_share[row])
    return {
        "lat": int(places.latitude[place]) / DEGREE_UNIT,
        "lon": int(places.longitude[place]) / DEGREE_UNIT,
        "system_capacity": round(size_w / 1000, 6),
        "module_type": 0,
        "array_type": ARRAY_TYPE_CODES[int(array.array_type.values[row])],
        "tilt": round(tilt, 4),
        "azimuth": round(azimuth, 4) % 360,
        "losses": round(100 * (1 - kept / INVERTER_EFFICIENCY), 4),
    }


def _is_plausible(kwh: float, query: dict[str, float]) -> bool:
    kept_kw = query["system_capacity"] * (1 - query["losses"] / 100)
    return KWH_PER_KW[0] * kept_kw <= kwh <= KWH_PER_KW[1] * kept_kw

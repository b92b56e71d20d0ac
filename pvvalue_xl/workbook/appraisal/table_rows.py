"""The rows of the reference sheets: all of them, or only those that one ZIP code needs."""

from collections.abc import Iterable, Sequence

import numpy as np

from pvvalue_xl.appraisal.topics.utility import ID_DIGITS, PERCENT_DIGITS
from pvvalue_xl.reference import Reference
from pvvalue_xl.reference.export_words import citation_of, covered_by, in_words
from pvvalue_xl.reference.places import Places
from pvvalue_xl.reference.prices import SECTORS, StatePrices
from pvvalue_xl.reference.utility_names import key
from pvvalue_xl.workbook.appraisal.tables import (
    FIRST_ROW,
    GROWTH_WINDOWS,
    HISTORY_YEARS,
    YIELD_DIGITS,
    ZIP_CODE_DIGITS,
    zip_code_part,
)

Row = list[object]
Rows = dict[str, list[Row]]


def all_rows(reference: Reference) -> Rows:
    places, stations = range(1, len(reference.places.zip)), range(len(reference.sun.kwh_per_kw))
    states = sorted(filter(None, reference.export_terms.schedule_of_state))
    return _rows(reference, places, stations, states, reference.states)


def rows_for(reference: Reference, place: int, year: int) -> Rows:
    places, state = reference.places, reference.places.state_of(place)
    has_sun = places.has_sun(np.array([place]))[0]
    stations = sorted(set(places.stations[place].tolist())) if has_sun else []
    prices = reference.states.only(state, year)
    return _rows(reference, [place] if place else [], stations, [state] if state else [], prices)


def narrowed(sheets: Rows, zip_code: int | None) -> Rows:
    """From whole sheets of a saved workbook, the rows that one ZIP code needs."""
    body = {title: [row for row in rows[FIRST_ROW - 1 :] if row] for title, rows in sheets.items()}
    own = [row for row in body["ZIPs"] if str(row[0]).zfill(5) == f"{zip_code or 0:05d}"][:1]
    _, town, packed = map(str, [*own[0], "", ""][:3]) if own else ("", "", "")
    parts = (zip_code_part(f"station_{k}") for k in (1, 2, 3))
    stations = {packed[start - 1 :][:width] for start, width in parts}
    state = town[-2:] or "none"
    of_state = {t: [row for row in rows if str(row[0])[:2] == state] for t, rows in body.items()}
    return of_state | {
        "ZIPs": [[zip_code, *row[1:]] for row in own],
        "Stations": [row for row in body["Stations"] if str(row[0]).zfill(4) in stations],
        **{title: rows for title, rows in body.items() if title == "Quarters"},
    }


def _rows(
    reference: Reference,
    places: Sequence[int],
    stations: Iterable[int],
    states: list[str],
    prices: StatePrices,
) -> Rows:
    quarters, terms = reference.quarters, reference.export_terms
    best = reference.sun.best_yield(reference.places, np.array(places, np.int64)).tolist()
    each_zip = zip(places, _packed_sun(reference.places, places), best, strict=True)
    return {
        "ZIPs": [[*_zip_row(reference, at, sun), kwh or None] for at, sun, kwh in each_zip],
        "Stations": [_station_row(reference, station) for station in stations],
        "Prices": [
            [
                f"{state} {sector}",
                price.year,
                "preliminary" if price.preliminary else "final",
                price.dollars_per_kwh,
                price.longest_window_years,
                *price.growth[: len(GROWTH_WINDOWS)],
            ]
            for state in states
            for sector, price in zip(SECTORS, prices.by_state.get(state, ()), strict=False)
        ],
        "Past prices": [
            _history_row(reference.price_history, state, sector)
            for state in states
            for sector in SECTORS
            if state in reference.price_history.states
        ],
        "Utilities": [
            _utility_row(reference, row)
            for state in states
            for row in reference.utilities.in_state(state)
        ],
        "Export rules": [
            _terms_row(reference, row) for row, state in enumerate(terms.states) if state in states
        ],
        "Quarters": [
            [quarters.label(at), float(start), float(end), *quarters.rates[at].tolist()]
            for at, (start, end) in enumerate(zip(quarters.starts, quarters.ends, strict=True))
        ],
    }


def _packed_sun(places: Places, rows: Sequence[int]) -> list[str]:
    """Each place's latitude and weather stations, as one run of digits."""
    parts = places.latitude, places.stations, places.weights, places.nearest_km, places.corrected
    figures = np.column_stack([part[list(rows)] for part in parts]).astype(np.int64)
    layout = "".join(f"%0{digits}d" for digits in ZIP_CODE_DIGITS.values())
    return [layout % tuple(row) for row in figures.tolist()]


def _zip_row(reference: Reference, place: int, packed_sun: str) -> Row:
    places, utilities = reference.places, reference.utilities
    ids = "".join(f"{utilities.rows[row].eia_id:0{ID_DIGITS}d}" for row in utilities.serving(place))
    return [
        int(places.zip[place]),
        places.name(place),
        packed_sun if places.weights[place, 0] else None,
        f"{utilities.likeliest_percent[place]:0{PERCENT_DIGITS}d}{ids}" if ids else None,
    ]


def _station_row(reference: Reference, station: int) -> Row:
    fixed, tracker, two_axis = reference.sun.kwh_per_kw[station].reshape(3, -1).tolist()
    packed = ("".join(f"{kwh:0{YIELD_DIGITS}d}" for kwh in grid) for grid in (fixed, tracker))
    return [station, str(reference.sun.station_names[station]), *packed, two_axis[0]]


def _history_row(history: StatePrices, state: str, sector: str) -> Row:
    ends = history.find(
        np.array([state], "S2"), np.array([SECTORS.index(sector)]), np.array([9999, 0])
    )
    each = [history.at(row) for row in range(ends[0], ends[1] + 1)]
    # The years before the first row's are known only as the starts of its successors' windows.
    dollars = {year: x for price in each for year, x in price.implied_history().items()}
    dollars |= {price.year: price.dollars_per_kwh for price in each}
    years = sorted(dollars, reverse=True)[:HISTORY_YEARS]
    still_open = " ".join(str(price.year) for price in each if price.preliminary)
    return [f"{state} {sector}", years[-1], years[0], still_open, *map(dollars.get, years)]


def _utility_row(reference: Reference, row: int) -> Row:
    utility = reference.utilities.rows[row]
    return [
        utility.state,
        utility.name,
        utility.eia_id,
        *utility.averages,
        utility.avoided,
        utility.fixed_usd_month,
        utility.fixed_as_of,
        int(reference.export_terms.schedule_of_utility[row]),
        f"{utility.state}:{utility.eia_id}",
        f"{utility.state}:{key(utility.name)}",
        "|".join([utility.state, *utility.aliases, ""]),
    ]


def _terms_row(reference: Reference, row: int) -> Row:
    terms = reference.export_terms
    period = terms.periods[row]
    figures = (
        *(terms.price_usd_kwh, terms.share_of_retail, terms.fee_usd_kw_month, terms.years),
        *(terms.until_day, terms.kind_since, terms.old_terms_until),
    )
    marks = terms.price_is_assumed, terms.is_weak, terms.stands_in, terms.transfer_is_assumed
    return [
        terms.states[row],
        float(terms.keys[row]),
        covered_by(period.rule),
        period.first_day,
        period.rule.kind,
        int(terms.netting[row]) + 1,
        *(float(column[row]) for column in figures),
        *("yes" if column[row] else "no" for column in marks),
        in_words(period.rule),
        citation_of(period.rule),
        period.rule.note,
        period.rule.source,
        "yes" if terms.is_locked[row] else "no",
        *(float(column[row]) for column in (terms.term_years, terms.priced_on)),
    ]

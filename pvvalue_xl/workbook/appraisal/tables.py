"""The four sheets of reference tables.

A ZIP code's figures and a station's yields are packed into text of fixed width, which the Sunshine
sheet unpacks. As separate cells they would be 600,000, and the file too large to email.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from openpyxl.utils import get_column_letter

from pvvalue_xl.reference import Reference
from pvvalue_xl.reference.prices import LONGEST_WINDOW_YEARS, SECTORS, SHORTEST_WINDOW_YEARS
from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Book

ZIP_CODE_DIGITS = {
    "latitude": 4,
    **{f"station_{k}": 4 for k in (1, 2, 3)},
    **{f"weight_{k}": 5 for k in (1, 2, 3)},
    "km": 3,
    "satellite": 1,
}
YIELD_DIGITS = 4
FIRST_ROW = 4
PRINTED_ROWS = 30
GROWTH_WINDOWS = range(SHORTEST_WINDOW_YEARS, LONGEST_WINDOW_YEARS + 1)

_FORMATS = {"zip": "00000", "rate": style.PER_KWH, "rates": style.PER_KWH, "growth": style.PERCENT}

Rows = dict[str, list[list[Any]]]

# Title: what it holds, then each column's name, header and width.
_SHEETS: dict[str, tuple[str, list[tuple[str, str, int]]]] = {
    "ZIPs": (
        "Coordinates: GeoNames, CC BY 4.0. Satellite correction: NREL ReEDS. Digits of the packed "
        "figures: " + ", ".join(f"{part} {n}" for part, n in ZIP_CODE_DIGITS.items()) + ".",
        [("zip", "ZIP code", 10), ("town", "Town", 34), ("code", "Packed figures", 44)],
    ),
    "Stations": (
        "NREL's PVWatts v8 on typical-year weather, in kWh a year per kW. Packed: four digits for "
        "each azimuth (0 to 330) of each tilt (0 to 90).",
        [
            ("id", "Station", 8),
            ("name", "Name", 40),
            ("fixed", "Fixed, packed", 52),
            ("tracker", "1-axis, packed", 52),
            ("two", "2-axis", 9),
        ],
    ),
    "Prices": (
        "From the US Energy Information Administration's average retail prices: the latest, and "
        "its compound growth over each number of years.",
        [
            ("key", "State and sector", 16),
            ("year", "Year", 8),
            ("status", "Status", 12),
            ("rate", "$/kWh", 9),
            ("window", "Years on record", 9),
            *(("growth", f"{years} years", 9) for years in GROWTH_WINDOWS),
        ],
    ),
    "Utilities": (
        "From the US Energy Information Administration's Form 861: bundled revenue over sales, "
        "which includes fixed charges that solar does not avoid.",
        [
            ("state", "State", 7),
            ("name", "Utility", 48),
            ("key", "Key", 50),
            *(("rates", f"{sector.title()} $/kWh", 12) for sector in SECTORS),
        ],
    ),
}


TITLES = tuple(_SHEETS)
# A name that covers whole columns is slow in formualizer, and wrong if it covers several.
_LAST_ROWS = {"ZIPs": 45_000, "Stations": 2000, "Prices": 150, "Utilities": 2500}


def write(book: Book) -> None:
    for title, (about, columns) in _SHEETS.items():
        sheet = book.sheet(title, title, [width for *_, width in columns], landscape=True)
        sheet.across(about)
        sheet.headers((header for _, header, _ in columns), left=len(columns))
        sheet.cells.freeze_panes = f"A{FIRST_ROW}"
        sheet.cells.sheet_view.showGridLines = True
        # Printing the whole workbook must not print 43,000 ZIP codes.
        last = get_column_letter(min(len(columns), 12))
        sheet.cells.print_area = f"A1:{last}{PRINTED_ROWS}"
        letters: dict[str, list[str]] = {}
        for number, (key, _, _) in enumerate(columns, 1):
            letter = get_column_letter(number)
            letters.setdefault(key, []).append(letter)
            # The rows that are added later take their column's style.
            column: Any = sheet.cells.column_dimensions[letter]
            style.Style(wrap=title == "Stations").apply(column)
            column.number_format = _FORMATS.get(key, "General")
        for key, own in letters.items():
            book.name(
                f"{title.lower()}_{key}", title, f"${own[0]}$1:${own[-1]}${_LAST_ROWS[title]}"
            )


def zip_code_part(part: str) -> tuple[int, int]:
    """Where a figure starts in a ZIP code's packed text, from 1, and its width."""
    before = list(ZIP_CODE_DIGITS.values())[: list(ZIP_CODE_DIGITS).index(part)]
    return sum(before) + 1, ZIP_CODE_DIGITS[part]


def all_rows(reference: Reference) -> Rows:
    places, stations = range(1, len(reference.places.zip)), range(len(reference.sun.kwh_per_kw))
    states = sorted(reference.states.by_state.keys() | reference.utilities.by_state.keys())
    return _rows(reference, places, stations, states)


def rows_for(reference: Reference, place: int) -> Rows:
    places = reference.places
    has_sun = places.has_sun(np.array([place]))[0]
    stations = sorted(set(places.stations[place].tolist())) if has_sun else []
    return _rows(reference, [place] if place else [], stations, [places.state_of(place)])


def narrowed(sheets: Rows, zip_code: int | None) -> Rows:
    """From whole sheets of a saved workbook, the rows that one ZIP code needs."""
    body = {title: [row for row in rows[FIRST_ROW - 1 :] if row] for title, rows in sheets.items()}
    own = [row for row in body["ZIPs"] if str(row[0]).zfill(5) == f"{zip_code or 0:05d}"][:1]
    _, town, packed = map(str, [*own[0], "", ""][:3]) if own else ("", "", "")
    parts = (zip_code_part(f"station_{k}") for k in (1, 2, 3))
    stations = {packed[start - 1 :][:width] for start, width in parts}
    state = town[-2:] or "none"
    return {
        "ZIPs": [[zip_code, *row[1:]] for row in own],
        "Stations": [row for row in body["Stations"] if str(row[0]).zfill(4) in stations],
        **{
            t: [row for row in body[t] if str(row[0])[:2] == state] for t in ("Prices", "Utilities")
        },
    }


def _rows(
    reference: Reference, places: Iterable[int], stations: Iterable[int], states: list[str]
) -> Rows:
    return {
        "ZIPs": [_zip_row(reference, place) for place in places],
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
            for sector, price in zip(
                SECTORS, reference.states.by_state.get(state, ()), strict=False
            )
        ],
        "Utilities": [
            [state, name, f"{state} {name}", *rates]
            for state in states
            for name, rates in reference.utilities.by_state.get(state, {}).items()
        ],
    }


def _zip_row(reference: Reference, place: int) -> list[Any]:
    places = reference.places
    figures = (
        places.latitude[place],
        *places.stations[place],
        *places.weights[place],
        places.nearest_km[place],
        places.corrected[place],
    )
    packed = "".join(
        f"{x:0{n}d}" for x, n in zip(map(int, figures), ZIP_CODE_DIGITS.values(), strict=True)
    )
    return [
        int(places.zip[place]),
        places.name(place),
        packed if places.weights[place, 0] else None,
    ]


def _station_row(reference: Reference, station: int) -> list[Any]:
    fixed, tracker, two_axis = reference.sun.kwh_per_kw[station].reshape(3, -1).tolist()
    packed = ("".join(f"{kwh:0{YIELD_DIGITS}d}" for kwh in grid) for grid in (fixed, tracker))
    return [station, str(reference.sun.station_names[station]), *packed, two_axis[0]]

"""The sheets of reference tables. `table_rows` gives what goes in them.

A ZIP code's figures and a station's yields are packed into text of fixed width, which the Sunshine
sheet unpacks. As separate cells they would be 600,000, and the file too large to email.
"""

from openpyxl.utils import get_column_letter

from pvvalue_xl.formula import TABLE_HEADING_ROWS
from pvvalue_xl.reference.export_terms import KEY_STEP, NO_END_DAY, NO_END_YEARS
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
FIRST_ROW = TABLE_HEADING_ROWS + 1
PRINTED_ROWS = 30
GROWTH_WINDOWS = range(SHORTEST_WINDOW_YEARS, LONGEST_WINDOW_YEARS + 1)

HISTORY_YEARS = 60

_DAY = f'[>{NO_END_DAY - 1:.0f}]"no end";[=0]"–";{style.DATE}'
_FORMATS = {
    **dict.fromkeys(("rate", "rates", "prices", "price"), style.PER_KWH),
    **dict.fromkeys(("growth", "share", "quarters_rates"), style.PERCENT),
    **dict.fromkeys(("day", "until", "kind_since", "old_until", "priced_on", "start", "end"), _DAY),
    **dict.fromkeys(("years", "term"), f'[={NO_END_YEARS:.0f}]"no end";General'),
    "zip": "00000",
}

# Title: what it holds, then each column's name, header and width.
_SHEETS: dict[str, tuple[str, list[tuple[str, str, int]]]] = {
    "ZIPs": (
        "Coordinates: GeoNames, CC BY 4.0. Satellite correction: NREL ReEDS. Digits of the packed "
        "figures: "
        + ", ".join(f"{part} {n}" for part, n in ZIP_CODE_DIGITS.items())
        + ". Utilities: the percent of homes that the likeliest serves, and then "
        "five digits for each one's EIA number.",
        [
            ("zip", "ZIP code", 10),
            ("town", "Town", 34),
            ("code", "Packed figures", 44),
            ("utilities", "Utilities, packed", 38),
            ("best", "Best fixed yield (kWh a year per kW)", 18),
        ],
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
    # Excel keeps the name History for itself.
    "Past prices": (
        "The same prices for each year, in dollars a kWh, from the latest year back.",
        [
            ("key", "State and sector", 16),
            ("from", "First year", 8),
            ("to", "Latest year", 8),
            ("open", "Preliminary", 12),
            *(("prices", f"{years} back", 9) for years in range(HISTORY_YEARS)),
        ],
    ),
    "Utilities": (
        "Averages are from the US Energy Information Administration's Form 861, and include fixed "
        "charges. Those are from NREL's Utility Rate Database.",
        [
            ("state", "State", 7),
            ("name", "Utility", 48),
            ("id", "EIA number", 9),
            *(("rates", f"{sector.title()} $/kWh", 12) for sector in SECTORS),
            ("rates", "Residential, less the fixed charge", 14),
            ("fixed", "Fixed charge, $ a month", 12),
            ("fixed_as_of", "As of", 12),
            ("schedule", "Number of its export rules", 12),
            ("key", "Key", 10),
            ("listed", "Name as compared", 36),
            ("aliases", "Other names", 50),
        ],
    ),
    "Export rules": (
        "A model compiled these rules, and their quality is uneven: see each one's source. A key "
        f"is the number of a utility's rules times {KEY_STEP:,}, plus the rule's first day. "
        "Netting is 1 for every kWh sent out, 2 for a month's surplus, 3 for a year's, and 4 for "
        "all output. To override a rule, enter the export terms on the Inputs sheet.",
        [
            ("state", "State", 7),
            ("key", "Key", 11),
            ("who", "Written for", 36),
            ("day", "Applications from", 12),
            ("kind", "Kind", 18),
            ("netting", "Netting", 8),
            ("price", "Export $/kWh", 9),
            ("share", "Or share of retail", 9),
            ("fee", "Fee, $ a kW a month", 9),
            ("years", "Years a buyer keeps it", 9),
            ("until", "And no later than", 12),
            ("kind_since", "This kind since", 12),
            ("old_until", "Old terms assumed if installed by", 14),
            ("assumed", "Price is assumed", 9),
            ("weak", "Source is weak", 9),
            ("stands_in", "May not bind this utility", 10),
            ("transfer", "Transfer is assumed", 9),
            ("words", "In words", 150),
            ("citation", "From", 90),
            ("note", "Note", 150),
            ("source", "Source", 150),
            # These come last, since a regenerated workbook keeps rows that lack them.
            ("locked", "A buyer's price is locked", 10),
            ("term", "Years that the first owner keeps it", 12),
            ("priced_on", "Price read on", 12),
        ],
    ),
    "Quarters": (
        "Each quarter's average of Freddie Mac's Primary Mortgage Market Survey.",
        [
            ("label", "Quarter", 10),
            ("start", "First day", 12),
            ("end", "Next quarter's", 14),
            ("rates", "30-year", 10),
            ("rates", "15-year", 10),
        ],
    ),
}

TITLES = tuple(_SHEETS)
_PREFIXES = {"Export rules": "terms", "Past prices": "history"}
# A name that covers whole columns is slow in formualizer, and wrong if it covers several.
LAST_ROWS = dict(zip(TITLES, (45_000, 1500, 150, 150, 4000, 2000, 400), strict=True))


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
        prefix = _PREFIXES.get(title, title.lower())
        letters: dict[str, list[str]] = {}
        for number, (key, _, _) in enumerate(columns, 1):
            letter = get_column_letter(number)
            letters.setdefault(key, []).append(letter)
            # The rows that are added later take their column's style.
            column = sheet.cells.column_dimensions[letter]
            style.Style(wrap=title == "Stations").apply(column)
            column.number_format = _FORMATS.get(f"{prefix}_{key}", _FORMATS.get(key, "General"))
        for key, own in letters.items():
            book.name(f"{prefix}_{key}", title, f"${own[0]}$1:${own[-1]}${LAST_ROWS[title]}")


def zip_code_part(part: str) -> tuple[int, int]:
    """Where a figure starts in a ZIP code's packed text, from 1, and its width."""
    before = list(ZIP_CODE_DIGITS.values())[: list(ZIP_CODE_DIGITS).index(part)]
    return sum(before) + 1, ZIP_CODE_DIGITS[part]

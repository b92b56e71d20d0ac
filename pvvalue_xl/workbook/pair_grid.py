"""An empty adjustment grid with a column for each matched pair, for a sheet or an exhibit."""

from dataclasses import replace

from pvvalue_xl.workbook import style
from pvvalue_xl.workbook.book import Sheet

PAIRS = 10
_ADJUSTMENT = '+$#,##0;-$#,##0;"–"'
_WORDS = replace(style.SMALL_FIGURE, size=8)
_TOTAL = replace(style.SMALL_FIGURE, bold=True, background=style.PALE_BLUE)


def _sale(side: str, title: str) -> dict[str, tuple[str, str, int]]:
    return {
        f"{side}_listing": (f"{title}: MLS number", "@", 0),
        f"{side}_address": ("Address", "@", 30),
        f"{side}_date": ("Closed on", style.DATE, 0),
        f"{side}_facts": ("Square feet; beds/baths; age; lot", "@", 30),
        f"{side}_price": ("Price, less concessions", style.DOLLARS, 0),
    }


# Each row's label, its number format, and the characters of text that it has room for.
ROWS = {
    **_sale("solar", "Solar sale"),
    "kw": ("System (kW), stated or by count", "0.00", 0),
    "words": ("What the listing says", "@", 64),
    **_sale("other", "Sale without solar"),
    "miles": ("Miles apart", "0.00", 0),
    **{
        element: (f"Adjust for {words or element}", _ADJUSTMENT, 0)
        for element, words in {
            **dict.fromkeys(("date", "location", "lot", "size", "age", "rooms"), ""),
            **{"quality": "", "condition": "", "other": "view, remarks and the rest"},
        }.items()
    },
    "adjusted": ("Adjusted price", style.DOLLARS, 0),
    "premium": ("Premium in this pair", style.DOLLARS, 0),
}
ROW_NAMES = tuple(f"mls_pair_{key}" for key in ROWS)


def write(sheet: Sheet, *, label_span: int = 1) -> None:
    """A row is named ``mls_pair_key``, and its cells are filled as ``mls_pair_key_1`` and on."""
    first = label_span + 1
    sheet.put(1, "", style.COLUMN, span=label_span)
    for number in range(PAIRS):
        sheet.put(first + number, f"Pair {number + 1}", style.COLUMN_RIGHT)
    sheet.down()
    for name, (label, number_format, room_for) in zip(ROW_NAMES, ROWS.values(), strict=True):
        is_marked = name.endswith(("_listing", "_premium"))
        look = _TOTAL if is_marked else _WORDS if room_for else style.SMALL_FIGURE
        sheet.put(1, label, style.COLUMN if is_marked else style.SMALL, span=label_span)
        for number in range(PAIRS):
            own = f"{name}_{number + 1}"
            sheet.put(first + number, None, look, number_format, name=own, room_for=room_for)
        sheet.down()
        sheet.name_block(name, sheet.row - 1, first, PAIRS)

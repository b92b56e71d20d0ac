"""What exported power earns, by utility and date: the shipped table, and the user's corrections.

The table was compiled by a model and its quality is uneven, so each rule says how sure it is.
"""

import codecs
import csv
import io
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, cached_property, lru_cache, partial
from importlib.resources import files
from itertools import pairwise, zip_longest
from pathlib import Path

from pvvalue_xl.core.dates import from_serial, to_serial
from pvvalue_xl.errors import InputError
from pvvalue_xl.reference import export_words, home
from pvvalue_xl.reference.export_schedules import COVERED, OWNERSHIPS, Period, covers, periods

__all__ = ["NO_RULE", "ExportRules", "Period", "Rule", "current", "shipped"]

FILE_NAME = "export_rules.csv"
MOST_FILE_BYTES = 1_000_000  # twenty times the shipped table
ASSUMED_USD_KWH = 0.04  # the median avoided cost

STATES = frozenset(
    re.findall(
        r"\w+",
        "AK AL AR AS AZ CA CO CT DC DE FL GA GU HI IA ID IL IN KS KY LA MA MD ME MI MN MO MP MS MT "
        "NC ND NE NH NJ NM NV NY OH OK OR PA PR RI SC SD TN TX UT VA VI VT WA WI WV WY",
    )
)
_SETS_THE_VALUE = (
    "netting",
    "export_usd_kwh",
    "export_share_of_retail",
    "solar_fee_usd_kw_month",
    "years_grandfathered",
    "grandfathered_until",
)


@dataclass(frozen=True)
class Rule:
    """One row of the table. A figure or date that is None is unknown, and not zero."""

    state: str = ""
    utility: str = ""
    eia_id: int = 0  # 0 for a state's row
    applies_to: str = ""  # limits a state's row
    interconnected_from: date | None = None
    interconnected_to: date | None = None  # the last day covered
    kind: str = "none"
    netting: str = "instant"
    export_usd_kwh: float | None = None
    export_share_of_retail: float | None = None
    solar_fee_usd_kw_month: float | None = None
    years_grandfathered: float | None = None
    grandfathered_until: date | None = None
    transfers_on_sale: str = "unknown"
    note: str = ""
    source: str = ""
    source_date: str = ""
    source_grade: str = ""
    confidence: str = ""
    recalled_fields: tuple[str, ...] = ()
    assume_until: date | None = None  # installed late but by this date, it applied in time
    netting_is_known: bool = False
    is_own: bool = False  # from the user's file

    @cached_property
    def words(self) -> str:
        return export_words.words(self)

    @cached_property
    def citation(self) -> str:
        return export_words.citation(self)

    @property
    def who(self) -> str:
        """The utility's name, or the utilities that a state's row is for."""
        return export_words.who(self)

    @property
    def share_of_retail(self) -> float | None:
        """None where `price_usd_kwh` is the price. Banked kWh earn retail, but not a surplus."""
        return None if self.netting == "year" else self.export_share_of_retail

    @property
    def price_usd_kwh(self) -> float | None:
        """None where `share_of_retail` is the price."""
        if self.share_of_retail is not None:
            return None
        return ASSUMED_USD_KWH if self.export_usd_kwh is None else self.export_usd_kwh

    @property
    def price_is_assumed(self) -> bool:
        """Whether the assumed price is used for more than a surplus."""
        has_no_price = self.export_usd_kwh is None and self.share_of_retail is None
        return has_no_price and self.netting in ("instant", "all output")

    @property
    def is_weak(self) -> bool:
        return self.source_grade in ("weak", "memory") or self.recalls(*_SETS_THE_VALUE)

    @property
    def transfer_is_assumed(self) -> bool:
        is_recalled_yes = self.transfers_on_sale == "yes" and self.recalls("transfers_on_sale")
        return is_recalled_yes or self.transfers_on_sale == "unknown"

    @property
    def ends_on_sale(self) -> bool:
        return self.transfers_on_sale == "no"

    @property
    def as_of(self) -> str:
        """The latest source's month, or its year if that is all that is known; or blank."""
        return max(re.findall(r"\b(?:19|20)\d\d(?:-[01]\d)?\b", self.source_date), default="")

    @property
    def span_days(self) -> tuple[float, float]:
        """The Excel serials of the first day covered, and of the day after the last."""
        first, last = self.interconnected_from, self.interconnected_to
        return to_serial(first) if first else 0.0, to_serial(last) + 1 if last else float("inf")

    def recalls(self, *columns: str) -> bool:
        """Whether any of these was recalled, and not read in a source."""
        recalled = self.recalled_fields
        return self.confidence == "recalled" or any(name in recalled for name in ("all", *columns))


NO_RULE = Rule(transfers_on_sale="nothing to transfer")


class ExportRules:
    def __init__(self, rules: Iterable[Rule]) -> None:
        self.rules = tuple(rules)
        self.has_own = any(rule.is_own for rule in self.rules)
        self._by_utility: dict[tuple[str, int], list[Rule]] = {}
        for rule in sorted(self.rules, key=lambda rule: not rule.is_own):  # the user's rows win
            self._by_utility.setdefault((rule.state, rule.eia_id), []).append(rule)
        self._built: dict[tuple[str, int, frozenset[str]], tuple[Period, ...]] = {}
        self._distinct: dict[tuple[Period, ...], tuple[Period, ...]] = {}

    @cached_property
    def as_of(self) -> str:
        """The latest source date, as YYYY-MM."""
        return max((rule.as_of for rule in self.rules if "-" in rule.as_of), default="")

    def schedule(self, state: str, eia_id: int, ownership: str) -> tuple[Period, ...]:
        """The rule on every date: the utility's, or else the state's, or else NO_RULE.

        An `eia_id` of 0 means that no utility is known. Equal schedules are the same object.
        """
        if ownership not in OWNERSHIPS:
            raise ValueError(f"ownership is {ownership!r}, and not one of {OWNERSHIPS}.")
        of_state = self._by_utility.get((state, 0), [])
        of_utility = self._by_utility.get((state, eia_id), []) if eia_id else []
        covered = frozenset(
            [rule.applies_to for rule in of_state if covers(rule.applies_to, eia_id, ownership)]
        )
        key = state, eia_id if of_utility else 0, covered
        if key not in self._built:
            built = periods(of_utility + of_state, NO_RULE, covered)
            self._built[key] = self._distinct.setdefault(built, built)
        return self._built[key]


@cache
def shipped() -> ExportRules:
    return ExportRules(_rule(cells, FILE_NAME, is_own=False) for cells in _shipped_rows())


def current() -> ExportRules:
    """The shipped rules, with the user's own from the data folder."""
    stamp = home.stamp(FILE_NAME)
    return shipped() if stamp is None else _with_own(stamp)


def copy_for_editing(state: str) -> bytes:
    """A state's shipped rows as a file for Excel, each with a code that shows if it is edited."""
    text = io.StringIO()
    writer = csv.DictWriter(text, [*_READERS, _COPY_CODE])
    writer.writeheader()
    for cells, rule in zip(_shipped_rows(), shipped().rules, strict=True):
        if rule.state == state:
            writer.writerow(cells | {_COPY_CODE: _copy_code(rule)})
    return text.getvalue().encode("utf-8-sig")


@lru_cache(1)
def _with_own(_stamp: object) -> ExportRules:
    """Read again when the file changes, so that an open spreadsheet sees an edit."""
    path = home.folder() / FILE_NAME
    shipped_codes = set(map(_copy_code, shipped().rules))
    own = []
    for line, cells in _rows(_text(path), path):
        copied_as = cells.pop(_COPY_CODE, "").lower()
        rule = _rule(cells, f"{path}, line {line}", is_own=True)
        # The row's own code tells an unedited copy even after a later release corrects ours.
        if (code := _copy_code(rule)) != copied_as and code not in shipped_codes:
            own.append((line, rule))
    _refuse_overlaps(own, path)
    return ExportRules([*shipped().rules, *(rule for _, rule in own)])


def _copy_code(rule: Rule) -> str:
    """Made from values and not text, since Excel respells dates and numbers when it saves.

    Users' files hold these codes, so the way that they are made must not change.
    """
    values = [
        f"{name}={value}"
        for name in sorted(_READERS.keys() - {"source_date"})
        if (value := getattr(rule, name)) not in (None, "", ())
    ]
    return f"x{zlib.crc32('|'.join(values).encode()):08x}"  # the letter keeps it text in Excel


def _refuse_overlaps(own: list[tuple[int, Rule]], path: Path) -> None:
    in_order = sorted(own, key=lambda row: (row[1].state, row[1].eia_id, row[1].span_days))
    for (earlier_line, earlier), (line, rule) in pairwise(in_order):
        is_same_utility = (earlier.state, earlier.eia_id) == (rule.state, rule.eia_id)
        if is_same_utility and rule.span_days[0] < earlier.span_days[1]:
            raise InputError(
                f"{path}, line {line}: interconnected_from is "
                f"{rule.interconnected_from or 'blank'}, which overlaps line {earlier_line}, whose "
                f"interconnected_to is {earlier.interconnected_to or 'blank'}. End one row before "
                "the other begins, or delete one."
            )


# Reading a file into rows of text.

_COPY_CODE = "copy_code"
_SAVE_AGAIN = "Save it from your spreadsheet as CSV."


def _shipped_rows() -> Iterator[dict[str, str]]:
    text = (files("pvvalue_xl.reference") / "data" / FILE_NAME).read_text("utf-8")
    return csv.DictReader(io.StringIO(text))


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(
            f"{path} could not be read: {error.strerror}. If it is open in a spreadsheet, close it."
        ) from error
    if len(content) > MOST_FILE_BYTES:
        raise InputError(
            f"{path} is over the limit of {MOST_FILE_BYTES:,} bytes. Keep only the rows you need."
        )
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook, despite its name. {_SAVE_AGAIN}")
    encodings = ["utf-8", "cp1252"]
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif 0 in content[:2]:
        encodings = ["utf-16-le" if content[0] else "utf-16-be"]
    for encoding in encodings:
        with suppress(UnicodeError):
            return re.sub("[\ufeff\u200b\x1a]", "", content.decode(encoding))
    raise InputError(f"{path} is damaged, or is not text. {_SAVE_AGAIN}")


def _rows(text: str, path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row that is not blank, by column, with the line on which it starts."""
    lines = io.StringIO(text, newline=None).readlines()
    above, delimiter = _find_headings(lines, path)
    records = _records(lines, above, delimiter, path)
    line, headings = next(records)
    columns = _columns(headings, f"{path}, line {line}")
    for line, record in records:
        for number, (column, cell) in enumerate(zip_longest(columns, record), 1):
            if cell and not column:
                raise InputError(
                    f"{path}, line {line}: column {number} is {_shown(cell)}, but has no heading. "
                    f"Delete it, or put quotation marks round a cell that holds {delimiter!r}."
                )
        if any(record) and record != headings:
            pairs = zip_longest(columns, record, fillvalue="")
            yield line, {column: cell for column, cell in pairs if column}


def _find_headings(lines: list[str], path: Path) -> tuple[int, str]:
    """How many lines of title come above the headings, and the delimiter."""
    for above, line in enumerate(lines):
        for delimiter in ",;\t|":
            cells = [_key(cell.replace('"', "")) for cell in line.split(delimiter)]
            if len(_READERS.keys() & cells) > 1:
                return above, delimiter
            if cells[1:] and any(cell.upper() in STATES for cell in cells):
                raise InputError(
                    f"{path}, line {above + 1}: this row has no headings above it. Put a row of "
                    "headings, such as state and kind, at the top."
                )
    raise InputError(
        f"{path} has no row of headings, such as state and kind. Delete the file, and start again "
        "with: pvvalue rules --copy STATE"
    )


def _records(
    lines: list[str], above: int, delimiter: str, path: Path
) -> Iterator[tuple[int, list[str]]]:
    trimmed = (line.rstrip(" \n") + "\n" for line in lines[above:])
    reader = csv.reader(trimmed, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = above + 1
    try:
        for record in reader:
            # Two stray quotation marks would make one cell of the rows between them.
            if any("\n" in cell and cell.count(delimiter) >= len(record) - 1 for cell in record):
                raise csv.Error
            yield line, [" ".join(cell.split()) for cell in record]
            line = above + reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{path}, line {line}: a quotation mark is out of place, or a cell is far too long. "
            f"Correct the row that starts {_shown(lines[line - 1].strip())}."
        ) from None


def _columns(headings: list[str], where: str) -> list[str]:
    """An unknown heading is refused, since a misspelled one would leave its figures unread."""
    columns = [_key(heading) for heading in headings]
    for heading, column in zip(headings, columns, strict=True):
        if heading and column not in (*_READERS, _COPY_CODE):
            raise InputError(
                f"{where}: the heading {_shown(heading)} is not known. Delete the column, or use "
                f"one of: {', '.join(_READERS)}."
            )
        if heading and columns.count(column) > 1:
            raise InputError(f"{where}: the heading {heading!r} appears twice. Delete one column.")
    for column in ("state", "kind"):
        if column not in columns:
            raise InputError(f"{where}: there is no column headed {column}. Add one.")
    return columns


def _key(text: str) -> str:
    return "_".join(text.lower().replace("-", " ").replace("’", "'").split())


def _shown(text: str) -> str:
    return repr(text if len(text) <= 60 else f"{text[:57]}...") if text else "blank"


# Reading a row into a rule.


class _Unreadable(Exception):
    """A cell cannot be used. The message is the fix."""


def _rule(cells: dict[str, str], where: str, *, is_own: bool) -> Rule:
    def refusal(column: str, fix: object) -> InputError:
        return InputError(f"{where}: {column} is {_shown(cells.get(column, ''))}. {fix}")

    values: dict[str, object] = {"is_own": is_own, "netting_is_known": bool(cells.get("netting"))}
    for column, text in cells.items():
        if text or column in ("state", "kind"):
            try:
                values[column] = _value(column, text)
            except _Unreadable as fix:
                raise refusal(column, fix) from None
    rule = Rule(**values)  # type: ignore[arg-type]  # each reader gives its field's type
    if conflict := next(_conflicts(rule), None):
        raise refusal(*conflict)
    return rule


@lru_cache(1024)
def _value(column: str, text: str) -> object:
    """Cached because most cells repeat, and the table is read whenever the program starts."""
    return _READERS[column](text)


def _conflicts(rule: Rule) -> Iterator[tuple[str, str]]:
    """The column at fault and the fix, wherever one cell would be ignored because of another."""
    first, last = rule.interconnected_from, rule.interconnected_to
    has_price, share = rule.export_usd_kwh is not None, rule.export_share_of_retail
    is_priced = has_price or share is not None
    if rule.utility and not rule.eia_id:
        yield "eia_id", "Enter the utility's EIA number, or clear utility for a statewide rule."
    if first and last and first > last:
        yield "interconnected_from", f"Enter a date no later than interconnected_to, {last}."
    if rule.assume_until and (last is None or rule.assume_until <= last):
        yield "assume_until", "Clear it, or enter an earlier date in interconnected_to."
    if has_price and share is not None:
        yield "export_share_of_retail", "The row also has an export_usd_kwh. Clear one of the two."
    if rule.kind == "none" and (is_priced or rule.netting != "instant"):
        yield "kind", "A row with a price or with netting needs another kind, such as net billing."
    if rule.kind == "retail net metering" and rule.netting == "instant" and not is_priced:
        yield "netting", "For net metering, enter year or month."
    if rule.netting == "year" and share not in (None, 1):
        yield (
            "export_share_of_retail",
            "With netting by the year, clear it, and enter a surplus's price in export_usd_kwh.",
        )


def _choice(*choices: str, **synonyms: str) -> Callable[[str], str]:
    by_key = {_key(choice): choice for choice in choices} | synonyms

    def read(text: str) -> str:
        if (choice := by_key.get(_key(text))) is None:
            raise _Unreadable(f"Enter one of: {'; '.join(choices)}.")
        return choice

    return read


def _state(text: str) -> str:
    if text.upper() not in STATES:
        raise _Unreadable("Enter a two-letter code, such as FL.")
    return text.upper()


def _eia_id(text: str) -> int:
    if not (found := re.fullmatch(r"(\d{1,6}|\d{1,3},\d{3})(?:[.,]00?)?", text)):
        raise _Unreadable("Enter the utility's EIA number, such as 14328.")
    return int(found[1].replace(",", ""))


def _number(units: dict[str, int], most: float, fix: str, text: str) -> float:
    """`units` gives each sign that may come with the number, and what it divides the number by."""
    # No figure here reaches a thousand, so a comma can only be a decimal mark.
    found = re.fullmatch(r"(\$?) ?((?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]\d\d)?) ?(\D*)", text.lower())
    if found and (divisor := {"": 1, **units}.get(found[1] + found[3])):
        number = round(float(found[2].replace(",", ".")) / divisor, 10)
        if number <= most:
            return number
    raise _Unreadable(fix)


def _date(text: str) -> date:
    day = _any_date(text)
    if day is None or not 1970 <= day.year <= 2100:
        raise _Unreadable("Enter a date from 1970 to 2100, such as 2023-04-15 or 4/15/2023.")
    return day


def _any_date(text: str) -> date | None:
    with suppress(ValueError):
        return date.fromisoformat(text)
    if re.fullmatch(r"\d{5}", text):  # a date in a cell that has lost its format
        return from_serial(int(text))
    text = re.sub(r"(?i)[ T](?:0?0:00(?::00)?|12:00(?::00)? AM)$", "", text)
    spaced = re.sub(r"[-/, ]+", " ", text)
    orders = ("%m %d", "%d %b", "%b %d", "%d %B", "%B %d")
    for form in ("%Y %m %d", *(f"{order} {year}" for order in orders for year in ("%Y", "%y"))):
        with suppress(ValueError):
            return datetime.strptime(spaced, form).date()
    return None


def _source_date(text: str) -> str:
    """Free text, but Excel saves 2026-09 as Sep-26, and 2026-09-23 as 9/23/2026."""
    if re.fullmatch(r"[A-Za-z]{3}-\d\d", text) and (month := _any_date(f"1-{text}")):
        return f"{month:%Y-%m}"
    return str(_any_date(text) or text) if "/" in text else _prose(200, text)


def _prose(most_characters: int, text: str) -> str:
    if len(text) > most_characters:
        raise _Unreadable(f"Shorten it to {most_characters} characters, to fit a report.")
    if re.search(r"[\x00-\x1f\ufffe\uffff]", text):  # a workbook cannot hold these
        raise _Unreadable("It holds a character that cannot be printed. Type it again.")
    return text


def _recalled_fields(text: str) -> tuple[str, ...]:
    names = tuple(re.findall(r"[^\s,;]+", text.lower()))
    if not all(name == "all" or name in _READERS for name in names):
        raise _Unreadable("Enter all, or headings with spaces between them, or clear it.")
    return names


# In the order of the table's columns.
_READERS: dict[str, Callable[[str], object]] = {
    "state": _state,
    "utility": partial(_prose, 100),
    "eia_id": _eia_id,
    "applies_to": _choice(*filter(None, COVERED), all=""),
    "interconnected_from": _date,
    "interconnected_to": _date,
    "kind": _choice(
        "retail net metering",
        "net billing",
        "avoided cost",
        "none",
        net_metering="retail net metering",
    ),
    "netting": _choice("instant", "month", "year", "all output", monthly="month", yearly="year"),
    "export_usd_kwh": partial(
        _number,
        {"$": 1, "¢": 100, "cents": 100},
        0.75,
        "Enter dollars a kWh from 0 to 0.75, such as 0.05 for 5 cents.",
    ),
    "export_share_of_retail": partial(
        _number, {"%": 100}, 1.5, "Enter a share from 0% to 150%, such as 75% or 0.75."
    ),
    "solar_fee_usd_kw_month": partial(
        _number, {"$": 1}, 20, "Enter dollars a month for each kW, from 0 to 20, such as 1.19."
    ),
    "years_grandfathered": partial(
        _number, {"years": 1}, 50, "Enter years from 0 to 50, or clear it if there is no end."
    ),
    "grandfathered_until": _date,
    "transfers_on_sale": _choice("yes", "no", "unknown", "nothing to transfer", y="yes", n="no"),
    "note": partial(_prose, 200),
    "source": partial(_prose, 1000),
    "source_date": _source_date,
    "source_grade": _choice("primary", "digest", "press", "weak", "memory"),
    "confidence": _choice("read", "recalled"),
    "recalled_fields": _recalled_fields,
    "assume_until": _date,
}

"""The records of a Green Button file, which is an Atom feed of NAESB's ESPI, as linked streams.

It is parsed by expat, which opens no file or address. A document type is refused, so there are no
entities to expand.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path
from xml.parsers import expat

from pvvalue_xl.errors import InputError
from pvvalue_xl.meters import limits
from pvvalue_xl.tables.limits import check

_RECORDS = {"UsagePoint", "ReadingType", "LocalTimeParameters", "interval", "IntervalReading"}
_POINT_ADDRESS = re.compile(r"(?i).*usagepoint/[^/]+")

Record = dict[str, str]  # the text of each element in it, however deep


@dataclass
class Block:
    interval: Record = field(default_factory=dict)
    readings: list[Record] = field(default_factory=list)


@dataclass(frozen=True)
class Stream:
    """One kind of reading from one meter."""

    point: str  # the last part of its usage point's address
    about_point: Record
    kind: Record  # empty if the file has no ReadingType at all
    blocks: list[Block]


@dataclass
class _Entry:
    links: list[tuple[str, str]] = field(default_factory=list)  # a relation and an address
    usage_point: Record | None = None
    reading_type: Record | None = None
    blocks: list[Block] = field(default_factory=list)

    def linked(self, *relations: str) -> list[str]:
        return [to.rstrip("/") for relation, to in self.links if to and relation in relations]

    @property
    def parents(self) -> list[str]:
        return [each.rsplit("/", n)[0] for each in self.linked("up", "self") for n in range(3)]


class _Feed:
    """Keeps the few records that matter as the parser passes them."""

    def __init__(self, path: Path) -> None:
        self.path, self.entries = path, [_Entry()]
        self.local_time: Record = {}
        self._open: list[Record] = []
        self._text: list[str] = []
        self._depth = self._elements = self._readings = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        name, self._text = name.rpartition(":")[2], []
        self._depth, self._elements = self._depth + 1, self._elements + 1
        if self._depth > limits.XML_DEPTH or self._elements > limits.XML_ELEMENTS:
            check(self.path, "levels of XML", self._depth, limits.XML_DEPTH)
            check(self.path, "XML elements", self._elements, limits.XML_ELEMENTS)
        entry = self.entries[-1]
        if name in _RECORDS:
            self._open.append({})
        if name == "UsagePoint":
            if entry.usage_point is not None:
                self.entries.append(entry := _Entry())
            entry.usage_point = self._open[-1]
        elif name == "IntervalBlock" or (name == "IntervalReading" and not entry.blocks):
            entry.blocks.append(Block())
        elif name == "link":
            entry.links.append((attributes.get("rel", ""), attributes.get("href", "")))
        elif name == "entry":
            self.entries.append(_Entry())

    def text(self, piece: str) -> None:
        self._text.append(piece)

    def end(self, name: str) -> None:
        name, entry = name.rpartition(":")[2], self.entries[-1]
        self._depth -= 1
        if not self._open:
            return
        if name not in _RECORDS:
            record, text = self._open[-1], "".join(self._text).strip()
            if name == "quality":  # a reading may have several
                record[name] = f"{record.get(name, '')} {text}"
            record.setdefault(name, text)
            return
        record = self._open.pop()
        if name == "IntervalReading" and entry.blocks:
            self._readings += 1
            check(self.path, "readings", self._readings, limits.ROWS)
            entry.blocks[-1].readings.append(record)
        elif name == "interval" and entry.blocks:
            entry.blocks[-1].interval = record
        elif name == "LocalTimeParameters":
            self.local_time = record or self.local_time
        elif name == "ReadingType" and record:
            if entry.reading_type or entry.blocks:
                self.entries.append(entry := _Entry())
            entry.reading_type = record

    def refuse_document_type(self, *_: object) -> None:
        raise InputError(
            f"{self.path} declares a document type (DOCTYPE), which a Green Button file does not, "
            "and entities are never read. Download it again from the utility."
        )


def read_feed(path: Path) -> tuple[list[Stream], Record]:
    """Its streams, and its LocalTimeParameters."""
    feed = _parsed(path)
    entries = feed.entries
    streams: dict[tuple[str, int | None], Stream] = {}
    types, points = _types(entries), _points(entries)
    for at, own_type in types.items():
        for block in (block for block in entries[at].blocks if block.readings):
            point, about = points[at]
            point = block.interval.get("servicePointId", point)
            kind = {} if own_type is None else entries[own_type].reading_type or {}
            stream = streams.setdefault((point, own_type), Stream(point, about, kind, []))
            stream.blocks.append(block)
    return list(streams.values()), feed.local_time


def _parsed(path: Path) -> _Feed:
    content, feed, parser = path.read_bytes(), _Feed(path), expat.ParserCreate()
    # Counting the tags refuses a long file without waiting for the parser.
    check(path, "readings", content.count(b"IntervalReading>") // 2, limits.ROWS)
    check(path, "XML elements", content.count(b"<") // 2, limits.XML_ELEMENTS)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = feed.refuse_document_type
    parser.StartElementHandler, parser.EndElementHandler = feed.start, feed.end
    parser.CharacterDataHandler = feed.text
    try:
        parser.Parse(content.removeprefix(b"\xef\xbb\xbf").lstrip(), True)
    except InputError:
        raise
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"{path} is damaged or cut short ({error}). Download it again.") from None
    return feed


def _types(entries: list[_Entry]) -> dict[int, int | None]:
    """For each entry of readings: the type that its meter links to, or else the one before it."""
    types = {at for at, entry in enumerate(entries) if entry.reading_type}
    by_address = {address: at for at in types for address in entries[at].linked("self")}
    of_meter: dict[str, int] = {}
    for entry in entries:
        if own := [by_address[each] for each in entry.linked("related") if each in by_address]:
            of_meter |= dict.fromkeys(entry.linked("self", "related"), own[0])
    found: dict[int, int | None] = {}
    waiting: list[int] = []  # the types since the last readings
    latest = None
    for at, entry in enumerate(entries):
        waiting += [at] if at in types else []
        if not any(block.readings for block in entry.blocks):
            continue
        if waiting:
            latest, waiting = (waiting[0] if len(waiting) == 1 else None), []
        linked = [of_meter[address] for address in entry.parents if address in of_meter]
        found[at] = linked[0] if linked else min(types) if len(types) == 1 else latest
        if types and found[at] is None:
            raise InputError(
                "The file does not say which unit and direction (ReadingType) its readings have. "
                "Download the usage again, as CSV."
            )
    return found


def _points(entries: list[_Entry]) -> list[tuple[str, Record]]:
    """For each entry: the usage point that its address or its meter's shows, or else the latest."""
    owners: dict[str, tuple[str, Record]] = {}  # by any address that belongs to a point
    points: dict[int, tuple[str, Record]] = {}
    for at, entry in enumerate(entries):
        if entry.usage_point is not None:
            name = next(iter(entry.linked("self")), str(len(points) + 1)).rpartition("/")[2]
            points[at] = name, entry.usage_point
            owners |= dict.fromkeys([name, *entry.linked("self", "related")], points[at])

    def owner(entry: _Entry) -> tuple[str, Record] | None:
        addresses = map(_POINT_ADDRESS.match, entry.linked("up", "self"))
        for name in (found[0].rpartition("/")[2] for found in addresses if found):
            return owners.get(name, (name, {}))
        return next((owners[address] for address in entry.parents if address in owners), None)

    for entry in entries:
        if not entry.blocks and entry.usage_point is None and (own := owner(entry)):  # a meter
            for address in entry.linked("self", "related"):
                owners.setdefault(address, own)
    found = []
    latest: tuple[str, Record] = ("1", {})
    for at, entry in enumerate(entries):
        latest = points.get(at, latest)
        found.append(owner(entry) or latest)
    return found

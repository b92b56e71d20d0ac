"""The study of a dropped MLS export, with the appraiser's corrections."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

from pvvalue_xl.app import columns
from pvvalue_xl.app.uploads import Typed, Uploads
from pvvalue_xl.app.wording import plainly
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.flags import Raised, raised_by
from pvvalue_xl.report.case import Export
from pvvalue_xl.report.typeset import Content
from pvvalue_xl.spelling.hints import NO_HINTS

if TYPE_CHECKING:  # scipy is slow to load, so the study is loaded only when an export is dropped
    from pvvalue_xl.market_evidence.analysis import Analysis
    from pvvalue_xl.market_evidence.study import Listing

# In the order in which they are listed.
SOLAR = {"unclear": "Unclear", "owned": "Owned", "third-party": "Third-party", "none": "No solar"}
MOST_LISTED = 250
# A correction is named for its listing and its words, so that it holds in any export with both.
_CORRECTION = "solar:"


class Listed(NamedTuple):
    listing: "Listing"  # as the export has it
    name: str  # of its correction
    solar: str  # as it is used


@dataclass(frozen=True)
class Study:
    found: "Analysis"
    spoken: list["Listing"]  # those that mention solar, before any correction

    def export(self, subject: Valuation) -> Export:
        from pvvalue_xl.market_evidence.indication import indicate

        evidence = self.found.evidence if self.found.supported else None
        return Export.of(self.found, indicate(subject, evidence))

    @cached_property
    def finding(self) -> Content:
        from pvvalue_xl.market_evidence import advice
        from pvvalue_xl.market_evidence.study_flags import StudyFlags
        from pvvalue_xl.report import exhibit

        flags = Raised(raised_by(StudyFlags(self.found))).flags
        return exhibit.finding(self.found) | {
            "advice": advice.better_export(self.found).words,
            "warnings": [plainly(flag.words) for flag in flags if flag.is_warning],
            "notes": [plainly(flag.words) for flag in flags if not flag.is_warning],
        }

    @cached_property
    def names(self) -> dict[int, str]:
        """Of each listing's correction, by its row."""
        said = {each.row: f"{each.listing}|{each.address}|{each.words}" for each in self.spoken}
        return {
            row: _CORRECTION + hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
            for row, text in said.items()
        }

    def listed(self, typed: Typed) -> list[Listed]:
        """A corrected listing keeps its place, and the words that first decided it."""
        wanted = typed.get("sales:find", "").strip().casefold()
        return [
            Listed(each, name := self.names[each.row], typed.get(name) or each.solar)
            for each in self.spoken
            if wanted in f"{each.listing} {each.address} {each.words}".casefold()
        ]


def study(typed: Typed, uploads: Uploads, subject: Valuation | None) -> Study | None:
    if not (upload := uploads.of(typed, "sales")):
        return None
    from pvvalue_xl.market_evidence.analysis import Analysis
    from pvvalue_xl.market_evidence.listings import sales, sales_file
    from pvvalue_xl.market_evidence.study import price_and_place

    def read() -> Study:
        with upload.on_disk() as path:
            found = Analysis(sales.of(sales_file.read(path, columns.hints(typed, "sales"))))
        return Study(found, _spoken(found))

    choices = columns.choices_of(typed, "sales", "find")
    as_read = upload.remember(("read", choices), read)
    corrections = {row: typed[name] for row, name in as_read.names.items() if typed.get(name)}
    key, whole = (choices, *corrections.items()), as_read.found
    if corrections:
        file = as_read.found.sales.file
        whole = upload.remember(key, lambda: Analysis(sales.of(file, corrections)))
    fitting = price_and_place(subject) if subject else (None, "")
    return upload.remember((key, fitting), lambda: Study(whole.fitted_to(*fitting), as_read.spoken))


def corrections_as_text(typed: Typed) -> str:
    """For a workbook to keep."""
    own = {name: solar for name, solar in typed.items() if name.startswith(_CORRECTION) and solar}
    return " ".join(f"{name.removeprefix(_CORRECTION)}={solar}" for name, solar in own.items())


def corrections_from(text: object) -> dict[str, str]:
    each = (word.partition("=") for word in str(text or "").split())
    return {_CORRECTION + name: solar for name, _, solar in each if solar in SOLAR}


def reader() -> columns.Reader:
    from pvvalue_xl.market_evidence.listings import headings

    def read_as(header: Sequence[str]) -> list[str]:
        facts = {at: fact.value for fact, places in headings.match(header).items() for at in places}
        return [facts.get(at, "") for at in range(len(header))]

    options = {fact.value: fact.value for fact in sorted(headings.Fact, key=str.casefold)}
    return columns.Reader(options, partial(headings.score, hints=NO_HINTS), read_as)


def _spoken(found: "Analysis") -> list["Listing"]:
    from pvvalue_xl.market_evidence.listings.sales import LeftOut
    from pvvalue_xl.market_evidence.study import MarketStudy

    usable = (None, LeftOut.THIRD_PARTY, LeftOut.UNCLEAR)
    each = MarketStudy(found, None, None).listings()
    spoken = (listing for listing in each if listing.words and listing.left_out in usable)
    return sorted(spoken, key=lambda listing: list(SOLAR).index(listing.solar))

"""The study of a dropped MLS export, with the appraiser's corrections."""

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
_CORRECTION = "sales:solar:"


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

    def listed(self, typed: Typed) -> list[Listed]:
        """A corrected listing keeps its place, and the words that first decided it."""
        wanted = typed.get("sales:find", "").strip().casefold()
        return [
            Listed(each, name := f"{_CORRECTION}{each.row}", typed.get(name) or each.solar)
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

    as_read = upload.remember(("read", columns.choices_of(typed, "sales", "solar", "find")), read)
    corrections = {
        int(name.removeprefix(_CORRECTION)): solar
        for name, solar in typed.items()
        if name.startswith(_CORRECTION) and name.removeprefix(_CORRECTION).isdecimal() and solar
    }
    key, whole = columns.choices_of(typed, "sales", "find"), as_read.found
    if corrections:
        whole = upload.remember(
            key, lambda: Analysis(sales.of(as_read.found.sales.file, corrections))
        )
    fitting = price_and_place(subject) if subject else (None, "")
    return upload.remember((key, fitting), lambda: Study(whole.fitted_to(*fitting), as_read.spoken))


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

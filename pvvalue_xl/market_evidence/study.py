"""The study of an MLS export, as users of the package see it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path

from pvvalue_xl.appraisal import valuation
from pvvalue_xl.appraisal.sources import inputs_used
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.errors import InputError
from pvvalue_xl.flags import FORMS, Flagged, Raised, raised_by
from pvvalue_xl.market_evidence import advice, sentences
from pvvalue_xl.market_evidence.analysis import Analysis
from pvvalue_xl.market_evidence.indication import Indication, indicate
from pvvalue_xl.market_evidence.listings import sales as closed_sales
from pvvalue_xl.market_evidence.listings import sales_file
from pvvalue_xl.market_evidence.listings.sales import LeftOut
from pvvalue_xl.market_evidence.matching import MatchedPair
from pvvalue_xl.market_evidence.placebos import Placebo
from pvvalue_xl.market_evidence.study_flags import StudyFlags
from pvvalue_xl.spelling.cells import quote
from pvvalue_xl.spelling.hints import Hints, read_hints
from pvvalue_xl.tables.source import Range
from pvvalue_xl.version import __version__

_RESULTS = (
    *("sales", "solar_sales", "premium", "premium_low", "premium_high", "supported"),
    *("premium_share", "premium_share_low", "premium_share_high"),
    *("premium_per_watt", "premium_per_watt_low", "premium_per_watt_high"),
    *("conclusion", "more_sales_needed", "not_supported_because"),
)
OF_THE_SUBJECT = (
    *("indicated_value", "indicated_low", "indicated_high", "implied_rate"),
    *("value_average", "cost_value"),
)


@dataclass(frozen=True)
class Listing:
    """One row of the export, counted from 1 below the headings.

    ``solar`` is owned, third-party, unclear or none, and ``words`` are those that decided it.
    ``left_out`` says why the row was not used, and is None if it was. ``size_source`` says how a
    size was worked out from a count of panels, and is None for one that was stated.
    """

    row: int
    listing: str
    address: str
    solar: str
    size_kw: float | None
    words: str
    left_out: str | None
    size_source: str | None = None


class MarketStudy(Flagged):
    """What `market` returns. Each low and high is an end of a 90% interval.

    The premiums are None when there are too few sales. Unless ``supported`` is true they are only
    the estimate that failed, and no value for solar. The subject's figures are None without a
    subject, and its indication is also None unless the premium is supported and applies to it.
    """

    def __init__(self, found: Analysis, subject: Valuation | None, indicated: Indication | None):
        self._found, self._subject, self._indicated = found, subject, indicated
        estimate = found.estimate
        self.sales: int = found.solar_sales + found.other_sales
        self.solar_sales: int = found.solar_sales
        self.supported: bool = found.supported
        self.not_supported_because: list[str] = [why.value for why in found.not_supported_because]
        self.conclusion: str = sentences.conclusion(found)
        self.more_sales_needed: int = advice.better_export(found).sales
        self.premium, self.premium_low, self.premium_high = _rounded(
            estimate.dollars if estimate else None, 2
        )
        self.premium_share, self.premium_share_low, self.premium_share_high = _rounded(
            estimate.share if estimate else None, 6
        )
        self.premium_per_watt, self.premium_per_watt_low, self.premium_per_watt_high = _rounded(
            found.per_watt, 4
        )
        self.indicated_value, self.indicated_low, self.indicated_high = _rounded(
            indicated.dollars if indicated else None, 2
        )
        self.implied_rate = indicated.implied_rate if indicated else None
        self.value_average = round(indicated.income_value, 2) if indicated else None
        self.cost_value = round(indicated.cost_value, 2) if indicated else None

    def __repr__(self) -> str:
        shown = (
            _RESULTS[:6]
            if self.supported
            else (*_RESULTS[:2], "supported", "not_supported_because")
        )
        return f"MarketStudy({', '.join(f'{n}={getattr(self, n)}' for n in shown)})"

    @property
    def pairs(self) -> list[MatchedPair]:
        """Up to ten, with the most alike first; none if they scatter too widely to inform."""
        return list(self._found.pairs)

    @property
    def placebos(self) -> list[Placebo]:
        """What the same method finds for each cheap extra that enough listings name."""
        return list(self._found.placebos)

    def listings(self) -> list[Listing]:
        """Every row of the export, in order, with what was made of it."""
        sales = self._found.sales
        rows = zip(sales.names, sales.addresses, sales.findings, sales.left_out, strict=True)
        return [
            Listing(
                *(row, name, address, found.solar.value, found.size_kw, found.words),
                left_out=why.value if why else None,
                size_source=found.counted or None,
            )
            for row, (name, address, found, why) in enumerate(rows, 1)
        ]

    def to_dict(self) -> dict[str, object]:
        """One record: the results, what was read, and any subject's inputs with their sources."""
        found, read = self._found, self._found.sales.file
        estimate, left_out = found.estimate, found.sales.counts_left_out
        record = {name: getattr(self, name) for name in _RESULTS}
        record |= {
            "more_sales_note": advice.better_export(found).words,
            "typical_price": round(estimate.typical_price, 2) if estimate else None,
            "typical_size_w": round(found.typical_w) if estimate else None,
            "typical_cost_new": round(found.cost_new, 2) if estimate else None,
            "typical_size_source": sentences.typical_system(found),
            "sized_sales": len(found.sizes_w),
            "third_party_sales": left_out.get(LeftOut.THIRD_PARTY, 0),
            "unclear_sales": left_out.get(LeftOut.UNCLEAR, 0),
            "rows": read.rows,
            "left_out": {why.name.lower(): left_out.get(why, 0) for why in LeftOut},
            "columns": {c.heading: fact.value for fact, own in read.columns.items() for c in own},
            "sales_source": sentences.source(found),
            "premium_source": sentences.method(found),
            **{name: getattr(self, name) for name in FORMS},
        }
        if self._subject:
            record |= {name: getattr(self, name) for name in OF_THE_SUBJECT}
            for used in inputs_used(self._subject.used, 0):
                record |= used.record()
        return record | {
            "pairs": [asdict(pair) for pair in self.pairs],
            "pairs_note": sentences.pairs(found),
            "placebos": [asdict(each) for each in self.placebos],
            "listings": [asdict(each) for each in self.listings() if each.words],
            "version": __version__,
        }

    @cached_property
    def _raised(self) -> Raised:
        flags = list(raised_by(StudyFlags(self._found)))
        if self._subject and self._indicated:
            flags += [*self._indicated.flags, *self._subject.findings.flags(0).flags]
        return Raised(flags)


def market(
    sales: str | PathLike[str],
    *,
    column: object = None,
    ignore: object = None,
    sheet: object = None,
    dates: object = None,
    **subject: object,
) -> MarketStudy:
    """What buyers paid for owned solar, from a CSV or xlsx export of closed sales.

    ``column``, ``ignore``, ``sheet`` and ``dates`` are as in docs/files.md. Any other keywords are
    the subject's fields, and add its indicated value. With ``home_value``, only homes of about that
    price are compared. docs/market.md gives the method.
    """
    return MarketStudy(*examine(sales, read_hints(column, ignore, sheet, dates), subject))


def examine(
    sales: object,
    hints: Hints,
    typed: Mapping[str, object],
    corrections: Mapping[int, str] | None = None,
) -> tuple[Analysis, Valuation | None, Indication | None]:
    """``corrections`` give a `Listing`'s ``row`` another ``solar``, as a Solar Override would."""
    if not isinstance(sales, str | PathLike | Range):
        raise InputError(f"sales is {quote(sales)}. Give the name of a CSV or xlsx file.")
    subject = None
    if any(value is not None for value in typed.values()):
        subject = valuation.value(typed)
        if not subject.columns.single:
            raise InputError("A field of the subject holds a list. Give one subject at a time.")
        subject.findings.settle(single=True)
    table = sales if isinstance(sales, Range) else Path(sales)
    found = Analysis(closed_sales.of(sales_file.read(table, hints), corrections))
    if subject:
        found = found.fitted_to(*price_and_place(subject))
    evidence = found.evidence if found.supported else None
    return found, subject, indicate(subject, evidence) if subject else None


def price_and_place(subject: Valuation) -> tuple[float | None, str]:
    """All that the choice of sales takes from a subject."""
    value, code = subject.used.entered.home_value, subject.used.entered.zip
    return (
        value.values.item() if value.given[0] else None,
        f"{code.values[0]:05.0f}" if code.given[0] else "",
    )


def _rounded(figures: tuple[float | None, ...] | None, places: int) -> list[float | None]:
    return [None if each is None else round(each, places) for each in figures or (None,) * 3]

"""What a listing's words say of solar: whether the home has it, and who owns it.

Only a plain statement makes a system owned. A doubt makes it unclear, which costs one sale,
whereas a leased system counted as owned would bias the premium.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from pvvalue_xl.market_evidence.listings import phrases, sizes

# How near to the word "solar" a word of ownership must be, in characters.
NEAR = 60
FAR = 400  # or this near, if the words between are still about the system
SHORT_SENTENCE = 25
LONGEST_QUOTE = 160
# "w." is short for "with".
_SENTENCE_END = re.compile(r"[!?|\n•*~]+|\.(?!\d)(?<! w\.)")
# Stands for sentences that were skipped, and keeps those on either side from being near.
_SKIPPED = f"\n{'#' * NEAR}\n"
_PLAIN_MARKS = str.maketrans("’\u2018–—\u2011\xa0\t\r_", "''---    ")
_ODD_MARK = re.compile(f"[{''.join(map(chr, _PLAIN_MARKS))}]")
_STILL_THE_SYSTEM = re.compile("panels|system|array|they|lease")


class Solar(StrEnum):
    OWNED = "owned"
    THIRD_PARTY = "third-party"
    UNCLEAR = "unclear"
    NONE = "none"


@dataclass(frozen=True)
class Finding:
    """``words`` are the listing's own, and empty if it is silent."""

    solar: Solar = Solar.NONE
    words: str = ""
    size_kw: float | None = None
    in_doubt: bool = False  # unclear for a reason, and not merely for want of a word
    is_override: bool = False
    panels: int | None = None
    installed: int | None = None  # the year
    counted: str = ""  # how the size was worked out, if it is from the count of panels


SILENT = Finding()


def read(remarks: str) -> Finding:
    """
    >>> found = read("New roof. Owned 7.2kW solar, no lease!")
    >>> found.solar.value, found.words, found.size_kw
    ('owned', 'Owned 7.2kW solar, no lease', 7.2)
    """
    if not phrases.WORTH_READING.search(remarks.lower()):
        return SILENT
    typed = _excerpt(remarks)
    lower = _lower(typed)
    text, absent = _without(phrases.ABSENT, lower)
    text, alike = _without(phrases.LOOK_ALIKE, text)
    mentions = [found.span() for found in phrases.MENTION.finditer(text)]
    if not mentions:
        return Finding(words=_quoted(typed, [*absent, *alike][:3]))
    passages = _passages(text, mentions)
    text, _ = _without(phrases.OTHER_TENURE, text)
    solar, in_doubt, cues = _ownership(text, passages, mentions, alike)
    if any("leased" not in lower[start:end] for start, end in absent):
        solar, in_doubt, cues = Solar.UNCLEAR, True, cues + absent
    marked = sorted(mentions + cues)
    shown = [
        (max(start, inside[0][0] - NEAR // 2), min(end, max(e for _, e in inside) + NEAR // 2))
        for start, end in _sentences(lower)
        if (inside := _starting_in(marked, start, end))
    ]
    about = " | ".join(text[start:end] for start, end in passages)
    count = sizes.stated_count(about)
    return Finding(
        solar,
        _quoted(typed, shown),
        sizes.stated_kw(about),
        in_doubt,
        panels=count,
        installed=sizes.stated_year(about) if count else None,
    )


def together(findings: Iterable[Finding]) -> Finding:
    """Several accounts of one sale. The first size stated is taken."""
    spoken = [each for each in findings if each.words]
    spoken = [each for each in spoken if each.is_override] or spoken
    present = [each for each in spoken if each.solar is not Solar.NONE]
    decisive_first = sorted(present or spoken, key=lambda each: each.solar is Solar.UNCLEAR)
    words = "; ".join(dict.fromkeys(each.words for each in decisive_first))
    if not present:
        return Finding(words=words) if words else SILENT
    kinds = {each.solar for each in present} - {Solar.UNCLEAR}
    doubted = any(each.in_doubt for each in present)
    in_doubt = len(kinds) > 1 or (doubted and kinds != {Solar.THIRD_PARTY})
    solar = kinds.pop() if kinds and not in_doubt else Solar.UNCLEAR
    return Finding(
        solar,
        words,
        next((each.size_kw for each in present if each.size_kw), None),
        in_doubt,
        is_override=any(each.is_override for each in present),
        panels=next((each.panels for each in present if each.panels), None),
        installed=next((each.installed for each in present if each.installed), None),
    )


Span = tuple[int, int]


def _excerpt(remarks: str) -> str:
    """The sentences that could bear on solar, each once. The slow patterns read no others."""
    lower = _lower(typed := _plain(remarks))
    hits = [found.span() for found in phrases.WORTH_READING.finditer(lower)]
    runs: list[Span] = []
    follows = False
    for start, end in _sentences(lower):
        goes_on = follows and _goes_on(lower, start, end)
        follows = goes_on or bool(_starting_in(hits, start, end))
        if goes_on:
            runs[-1] = runs[-1][0], end
        elif follows or (runs and _harks_back(lower, start, end)):
            runs.append((start, end))
    kept = _SKIPPED.join(dict.fromkeys(typed[start : end + 1] for start, end in runs))
    return phrases.RUN_TOGETHER.sub(r"\g<0> ", kept)


def _plain(remarks: str) -> str:
    plain = _ODD_MARK.sub(lambda found: found[0].translate(_PLAIN_MARKS), remarks)
    return re.sub("  +", " ", plain.replace("P.P.A", "PPA").replace("p.p.a", "ppa"))


def _lower(typed: str) -> str:
    """A few letters grow when made small, and the places in the two texts must agree."""
    return typed.replace("İ", "I").lower()


def _ownership(
    text: str, passages: list[Span], mentions: list[Span], alike: list[Span]
) -> tuple[Solar, bool, list[Span]]:
    """Each kind of phrase is struck out once found, so that "no lease" leaves no "lease"."""
    cues: list[Span] = []

    def says(pattern: re.Pattern[str], *, near: bool = False, strike: bool = True) -> bool:
        nonlocal text
        struck, spans = _without(pattern, text)
        text = struck if strike else text
        spans = [span for span in spans if _gap(span, _nearest(span, passages)) < 0]
        if near:
            spans = [s for s in spans if _belongs(s, text, mentions, alike)]
        cues.extend(spans)
        return bool(spans)

    not_leased = says(phrases.NOT_LEASED)
    # "No solar lease" alone may be said of a home with no solar at all.
    has_system = not_leased and bool(phrases.MENTION.search(text))
    says(phrases.NO_PAYMENT)
    prepaid, goes_on = says(phrases.PREPAID), says(phrases.GOES_ON, strike=False)
    not_paid, broken = says(phrases.NOT_PAID), says(phrases.OUT_OF_ORDER, near=True)
    bought = says(phrases.BOUGHT_AT_CLOSING, near=True, strike=False)
    paid = says(phrases.PAID_AT_CLOSING, near=True, strike=False)
    third_party = says(phrases.THIRD_PARTY)
    not_paid |= says(phrases.OTHER_OWNER, near=True)
    prepaid |= third_party and says(phrases.PAID_UP_FRONT)
    cleared = says(phrases.LOAN_CLEARED, near=True)
    financed = says(phrases.FINANCED)
    # A lessor's panels that are "paid in full" are most often on a lease that was paid ahead.
    of_lessor = says(phrases.LESSOR) and not (has_system or phrases.OWNER_NAMED.search(text))
    owned = says(phrases.OWNED, near=True) or has_system or cleared
    is_settled = bought or (paid and not (third_party or of_lessor))
    if is_settled and not (not_paid or broken or prepaid or goes_on):
        return Solar.OWNED, False, cues
    if third_party:
        is_mixed = owned or not_leased or bought or paid
        return Solar.UNCLEAR if is_mixed else Solar.THIRD_PARTY, is_mixed, cues
    if not_paid or broken or (financed and (goes_on or not cleared)):
        return Solar.UNCLEAR, True, cues
    if owned and (of_lessor or prepaid):
        return Solar.UNCLEAR, True, cues
    if owned:
        return Solar.OWNED, False, cues
    return Solar.THIRD_PARTY if of_lessor else Solar.UNCLEAR, prepaid, cues


def _belongs(cue: Span, text: str, mentions: list[Span], alike: list[Span]) -> bool:
    """Whether a word such as "owned" is about the panels, and not about a solar water heater."""
    nearest = _nearest(cue, mentions)
    gap = _gap(cue, nearest)
    if alike and _gap(cue, _nearest(cue, alike)) < min(gap, 6):
        return False
    start, end = min(nearest[1], cue[1]), max(nearest[0], cue[0])
    return gap <= NEAR or (gap <= FAR and bool(_STILL_THE_SYSTEM.search(text, start, end)))


def _gap(one: Span, other: Span) -> int:
    """Below zero if they overlap."""
    return max(other[0] - one[1], one[0] - other[1])


def _nearest(to: Span, spans: list[Span]) -> Span:
    """The spans are in order, so a search keeps the time in proportion to a remark's length."""
    at = bisect_right(spans, to)
    return min(spans[max(0, at - 1) : at + 1], key=lambda span: _gap(to, span))


def _starting_in(spans: list[Span], start: int, end: int) -> list[Span]:
    return spans[bisect_left(spans, (start, 0)) : bisect_left(spans, (end, 0))]


def _passages(text: str, mentions: list[Span]) -> list[Span]:
    """The sentences that mention solar, and those that go on about it."""
    passages: list[Span] = []
    follows = False
    for start, end in _sentences(text):
        goes_on = follows and _goes_on(text, start, end)
        follows = goes_on or bool(_starting_in(mentions, start, end))
        if follows or (passages and _harks_back(text, start, end)):
            passages.append((start, end))
    return passages


def _goes_on(text: str, start: int, end: int) -> bool:
    is_fragment = len(text[start:end].strip()) <= SHORT_SENTENCE
    return is_fragment or bool(phrases.SAME_SUBJECT.match(text, start, end))


def _harks_back(text: str, start: int, end: int) -> bool:
    sentence = text[start:end]
    is_worth_reading = "lease" in sentence or "panels" in sentence
    return is_worth_reading and bool(phrases.HARKS_BACK.search(sentence))


def _sentences(text: str) -> Iterator[Span]:
    start = 0
    for end in _SENTENCE_END.finditer(text):
        yield start, end.start()
        start = end.end()
    yield start, len(text)


def _without(pattern: re.Pattern[str], text: str) -> tuple[str, list[Span]]:
    """The text with each match struck out, at the same length, and where the matches were."""
    spans: list[Span] = []

    def strike(found: re.Match[str]) -> str:
        spans.append(found.span())
        return "#" * len(found[0])

    return pattern.sub(strike, text), spans


def _quoted(typed: str, spans: list[Span]) -> str:
    def whole_words(start: int, end: int) -> str:
        while start > 0 and typed[start - 1].isalnum() and typed[start].isalnum():
            start -= 1
        while end < len(typed) and typed[end - 1].isalnum() and typed[end].isalnum():
            end += 1
        return typed[start:end].strip(" ,;:-")

    quotes = (whole_words(*span) for span in spans[:LONGEST_QUOTE] if span[1] > span[0])
    words = " ... ".join(quotes)
    return words if len(words) <= LONGEST_QUOTE else words[: LONGEST_QUOTE - 3] + "..."

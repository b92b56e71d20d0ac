"""Each listing's solar, from the appraiser's override, the MLS's fields and the remarks."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from pvvalue_xl.errors import InputError
from pvvalue_xl.market_evidence.listings import cells, remarks, sizes
from pvvalue_xl.market_evidence.listings.headings import SOLAR_FACTS, Fact
from pvvalue_xl.market_evidence.listings.remarks import SILENT, Finding, Solar
from pvvalue_xl.market_evidence.listings.sales_file import SalesFile, TextColumn
from pvvalue_xl.reference import panels
from pvvalue_xl.spelling.cells import quote
from pvvalue_xl.spelling.headings import key, words
from pvvalue_xl.spelling.numbers import amount
from pvvalue_xl.spelling.units import WATTS

_OVERRIDES = {
    **dict.fromkeys(("owned", "own", "sellerowned"), Solar.OWNED),
    **dict.fromkeys(("thirdparty", "thirdpartyowned", "leased", "lease", "ppa"), Solar.THIRD_PARTY),
    **dict.fromkeys(("unclear", "unknown", "exclude"), Solar.UNCLEAR),
    **dict.fromkeys(("none", "no", "n", "nosolar", "notsolar"), Solar.NONE),
}
_OTHER_POWER = re.compile("wind|hydro|geothermal|generator", re.IGNORECASE)
# RESO's values of CurrentFinancing. PACE may have paid for a roof or for panels, and is a lien.
_LEASED_POWER = re.compile(r"leased? ?renewable|power ?purchase|\bppa\b|solar ?lease|leased ?solar")
_LIEN = re.compile(r"property.?assessed|\b(?:pace|hero)\b|solar")


def findings(file: SalesFile, corrections: Mapping[int, str]) -> list[Finding]:
    columns = [(fact, c) for fact in SOLAR_FACTS for c in file.columns.get(fact, ())]
    if corrections:
        columns.append((Fact.OVERRIDE, _as_column(corrections, file.rows)))
    return [
        _of_listing([(fact, c, c.cells[row]) for fact, c in columns if c.cells[row]], row)
        for row in range(file.rows)
    ]


def sized_by_count(found: Finding, sale_year: int) -> Finding:
    """Where only a count is given, each panel has the watts that were usual in its year."""
    if found.size_kw or not found.panels:
        return found
    year = min(found.installed or sale_year, sale_year)
    panel_w = panels.median_w(np.array(year)).item()
    source = f"{found.panels} panels at {panel_w:.0f} W, as usual in {year}"
    return replace(found, size_kw=found.panels * panel_w / 1000, counted=source)


def _as_column(corrections: Mapping[int, str], rows: int) -> TextColumn:
    for row in corrections:
        if row not in range(1, rows + 1):
            raise InputError(f"A correction's row is {quote(row)}. Enter one from 1 to {rows:,}.")
    typed = [cells.text(corrections.get(row)) for row in range(1, rows + 1)]
    return TextColumn("Your correction", typed, "")


def _of_listing(filled: list[tuple[Fact, TextColumn, str]], row: int) -> Finding:
    kinds = " ".join(cell for fact, _, cell in filled if fact is Fact.POWER_TYPE)
    # The ownership and size beside a wind turbine are the turbine's.
    has_turbine = bool(_OTHER_POWER.search(kinds))
    only_turbine = has_turbine and remarks.read(_spaced(kinds)).solar is Solar.NONE
    accounts, override, denial = [], None, ""
    for fact, column, cell in filled:
        if fact is Fact.OVERRIDE:
            override = _override(column.heading, cell, row)
        elif fact is Fact.REMARKS:
            accounts.append(remarks.read(cell))
        elif fact is Fact.HAS_SOLAR and cell.lower() in cells.NO:
            denial = f"{column.heading}: {cell}"
        elif not (only_turbine and column.heading.lower().startswith("power")):
            if not (has_turbine and fact is Fact.POWER_SIZE):
                accounts.append(_of_field(fact, column.heading, cell, column.unit_words))
        elif fact is Fact.POWER_TYPE:
            accounts.append(Finding(words=f"{column.heading}: {cell}"))
    found = remarks.together(accounts) if accounts else SILENT
    if override:
        if override.solar is Solar.NONE:
            return override
        return replace(
            found, solar=override.solar, words=override.words, in_doubt=False, is_override=True
        )
    if denial and found.solar is not Solar.NONE:
        return remarks.together([Finding(Solar.UNCLEAR, denial, in_doubt=True), found])
    return found


def _override(heading: str, cell: str, row: int) -> Finding:
    solar = _OVERRIDES.get(key(cell))
    if solar is None:
        raise InputError(
            f"{heading} is {quote(cell)} in row {row + 1:,} below the headings. Enter owned, "
            "third-party, unclear or none, or leave it blank."
        )
    return Finding(solar, f"{heading}: {cell}", is_override=True)


@lru_cache(5000)
def _of_field(fact: Fact, heading: str, cell: str, unit_words: str) -> Finding:
    quoted, lower = f"{heading}: {cell[: remarks.LONGEST_QUOTE]}", cell.lower()
    if lower in cells.NO:
        return SILENT
    if fact is Fact.POWER_SIZE:
        named = filter(None, map(WATTS.factor, words(unit_words).split()))
        size_kw = amount(cell, WATTS, next(named, 1000)) / 1000
        return Finding(Solar.UNCLEAR, quoted, sizes.plausible(size_kw)) if size_kw > 0 else SILENT
    if fact is Fact.FINANCING:
        if _LEASED_POWER.search(lower):
            return Finding(Solar.THIRD_PARTY, quoted)
        return Finding(Solar.UNCLEAR, quoted, in_doubt=True) if _LIEN.search(lower) else SILENT
    if fact is Fact.LEASED_ITEMS:
        is_solar = remarks.read(_spaced(cell)).solar is not Solar.NONE
        return Finding(Solar.THIRD_PARTY, quoted) if is_solar else SILENT
    if fact in (Fact.PANELS, Fact.POWER_DETAIL):
        if not (number := cells.number(cell)) > 0:
            return SILENT
        if fact is Fact.PANELS:
            return Finding(Solar.UNCLEAR, quoted, panels=sizes.plausible_count(int(number)))
        return Finding(
            Solar.UNCLEAR, quoted, installed=int(number) if "year" in heading.lower() else None
        )
    if lower in cells.YES and fact is not Fact.FEATURES:
        stated = {Fact.OWNED: Solar.OWNED, Fact.LEASED: Solar.THIRD_PARTY}
        return Finding(stated.get(fact, Solar.UNCLEAR), quoted)
    if fact is Fact.FEATURES:
        # Each item of a pick list stands alone: "Solar Panels, Propane Leased".
        found = remarks.together(map(_of_item, re.split("[,;]", _spaced(cell))))
        return replace(found, words=f"{heading}: {found.words}") if found.words else SILENT
    spaced = _spaced(cell)
    found = remarks.read(spaced)
    if not found.words and fact is not Fact.POWER_TYPE:
        # The heading supplies the word that the cell leaves out.
        spaced = {"own": "owned", "seller": "owned"}.get(lower, spaced)
        found = remarks.read(f"solar {spaced}")
    return replace(found, words=quoted) if found.words else SILENT


@lru_cache(5000)
def _of_item(item: str) -> Finding:
    # Only a home that makes power has a net meter.
    is_net = key(item) in ("netmeter", "netmetering")
    return Finding(Solar.UNCLEAR, item.strip()) if is_net else remarks.read(item)


def _spaced(cell: str) -> str:
    """RESO's own values are run together: PhotovoltaicsSellerOwned."""
    return re.sub("(?<=[a-z]{2})(?=[A-Z][a-z])", " ", cell)

"""Reading Form EIA-861: each utility's sales and the counties that it serves, state by state."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import openpyxl

from pvvalue_xl.core.arrays import Floats
from pvvalue_xl.reference import utility_names as names
from pvvalue_xl.reference.utilities import Ownership
from pvvalue_xl.untyped import Untyped

# The columns of the sales file. Each sector has three: revenue [$000], sales [MWh] and customers.
YEAR, ID, NAME, SERVICE, STATE, OWNERSHIP = 0, 1, 2, 4, 6, 7
RESIDENTIAL, COMMERCIAL = slice(9, 12), slice(12, 15)
WITHHELD_ID, ADJUSTMENT_ID = 88888, 99999
# Below this, an "average" is somebody's private contract: one is 0.8 cents a kWh.
FEWEST_CUSTOMERS = 20

OWNERSHIPS: dict[str, Ownership] = {
    "Investor Owned": "investor",
    "Cooperative": "cooperative",
    "Municipal": "public",
    "Political Subdivision": "public",
    "State": "public",
    "Federal": "public",
}

# Texas's wires companies sell no energy, so the sales file leaves them out, and it has Lubbock's
# only for the weeks before it became one. Their homes, by EIA id, are round figures from memory.
TEXAS_WIRES_HOMES = {
    44372: 3_400_000,  # Oncor
    8901: 2_450_000,  # CenterPoint
    3278: 770_000,  # AEP Texas Central
    40051: 230_000,  # Texas-New Mexico Power
    20404: 160_000,  # AEP Texas North
    11292: 95_000,  # Lubbock
}


@dataclass(eq=False)
class Filer:
    """One utility in one state."""

    state: str
    eia_id: int
    name: str
    ownership: Ownership
    is_retailer: bool = False  # it sells over another's wires
    homes: float | None = None  # on its wires; None where it reports no sales
    counties: set[str] = field(default_factory=set)
    # By sector, the three columns for bundled service, which alone has the whole price.
    bundled: Floats = field(default_factory=lambda: np.zeros((2, 3)))

    @property
    def averages(self) -> list[float | None]:
        """Residential and commercial [$/kWh]."""
        return [
            round(float(revenue / sales), 4) if sales and customers >= FEWEST_CUSTOMERS else None
            for revenue, sales, customers in self.bundled
        ]


@dataclass(frozen=True)
class Form861:
    year: int
    filers: dict[tuple[str, int], Filer]  # by state and EIA id
    # By state, the homes of the small utilities that file the short form, which has only totals.
    unreported_homes: dict[str, float]


def read_form_861(source: Path) -> Form861:
    sales = _rows(max(source.glob("Sales_Ult_Cust_*.xlsx")), "States", "Territories")
    filers: dict[tuple[str, int], Filer] = {}
    unreported: dict[str, float] = defaultdict(float)
    # A utility has one row for each kind of service, and each grid region that it sells in.
    for row in sales:
        state, eia_id, owner = row[STATE], row[ID], row[OWNERSHIP]
        if row[SERVICE] == "Energy" or owner == "Behind the Meter" or eia_id == WITHHELD_ID:
            continue
        figures = np.array(
            [[0 if cell == "." else cell for cell in row[s]] for s in (RESIDENTIAL, COMMERCIAL)]
        )
        if eia_id == ADJUSTMENT_ID:
            unreported[state] += figures[0, 2]
            continue
        new = Filer(state, eia_id, " ".join(row[NAME].split()), OWNERSHIPS.get(owner, "unknown"))
        filer = filers.setdefault((state, eia_id), new)
        filer.is_retailer = owner == "Retail Power Marketer"
        filer.homes = (filer.homes or 0) + figures[0, 2]
        filer.bundled += figures * (row[SERVICE] == "Bundled")

    ownership_of = {filer.eia_id: filer.ownership for filer in filers.values()}
    territory = max((source / "local").glob("Service_Territory_*.xlsx"))
    for row in _rows(territory, "Counties_States", "Counties_Territories"):
        _, eia_id, name, short_form, state, county = row
        ownership = ownership_of.get(eia_id) or _ownership_by_name(name)
        # One that files the long form and reports no sales in a state has no homes there.
        homes = None if short_form == "Y" else 0
        new = Filer(state, eia_id, " ".join(name.split()), ownership, homes=homes)
        filers.setdefault((state, eia_id), new).counties.add(county_key(county))

    for eia_id, homes in TEXAS_WIRES_HOMES.items():
        wires = filers["TX", eia_id]
        wires.homes, wires.ownership = homes, ownership_of.get(eia_id, "investor")
    return Form861(sales[0][YEAR], filers, dict(unreported))


def county_key(county: str) -> str:
    """The same for EIA's spelling of a county and the postal one."""
    kinds = r"\b(county|parish|borough|census area|municipio|municipality|city|and|of)\b"
    return names.listed_key(re.sub(kinds, "", county.lower()).replace("saint", "st"))


def _ownership_by_name(name: str) -> Ownership:
    words = set(names.words(name))
    if words & names.COOPERATIVE_WORDS:
        return "cooperative"
    return "public" if words & {*names.PUBLIC_WORDS, "authority", "commission"} else "unknown"


def _rows(path: Path, *sheets: str) -> list[Untyped]:
    """The rows of data, which begin with a year, as against headings and footnotes."""
    book = openpyxl.load_workbook(path, read_only=True)
    return [row for sheet in sheets for row in book[sheet].values if isinstance(row[YEAR], int)]

"""The other names that each utility goes by, as keys.

everyday_names.csv holds the brands and nicknames, which a model wrote from memory. A blank state
there means every state, and `listed_as` is a part of EIA's name, which guards against a wrong id.
"""

import csv
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from pvvalue_xl.reference import utility_names as names
from tools.form_861 import Filer

EVERYDAY_NAMES = Path(__file__).with_name("everyday_names.csv")
FEWEST_INITIALS = 3
_LEFT_OUT = names.COMPANY_WORDS | {"the"}


def aliases_of(filers: Sequence[Filer]) -> dict[Filer, list[str]]:
    everyday = _everyday_keys(filers)
    # A small utility's initials must not take a name that everybody uses for a large one.
    taken = {(filer.state, key) for filer, keys in everyday.items() for key in keys}

    def keys(filer: Filer) -> list[str]:
        initials = [key for key in _initials(filer.name) if (filer.state, key) not in taken]
        found = dict.fromkeys(everyday[filer] + _plain_keys(filer.name) + initials)
        return [key for key in found if key != names.key(filer.name)]

    return {filer: keys(filer) for filer in filers}


def _everyday_keys(filers: Sequence[Filer]) -> dict[Filer, list[str]]:
    keys: dict[Filer, list[str]] = defaultdict(list)
    with EVERYDAY_NAMES.open(newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            meant = [
                filer
                for filer in filers
                if filer.eia_id == int(row["eia_id"])
                and filer.state in (row["state"] or filer.state)
            ]
            if not meant or any(row["listed_as"] not in filer.name for filer in meant):
                raise ValueError(f"EIA's utility {row['eia_id']} is not {row['listed_as']}")
            for filer in meant:
                for name in row["names"].split(";"):
                    # People write both PG&E and PGE.
                    keys[filer] += [names.key(name), names.key(name.replace("&", ""))]
    return keys


def _plain_keys(name: str) -> list[str]:
    """The name without Co or Inc: spelled out, and for a co-op as it is usually shortened."""
    words = _own_words(name)
    spelled = "".join(words)
    as_listed = [w for w in name.partition("(")[0].split() if names.key(w) not in _LEFT_OUT]
    keys = [spelled, names.key("".join(as_listed))]
    if words[-2:] == ["electric", "membership"]:
        keys.append(spelled.removesuffix("electricmembership") + "emc")
    elif words[-2:] in (["electric", "cooperative"], ["electric", "association"]):
        keys.append(spelled.removesuffix(words[-1]))
    return keys


def _initials(name: str) -> list[str]:
    words = _own_words(name)
    if words[1:2] == ["of"]:  # nobody calls the City of Salem "COS"
        return []
    initials = "".join(word[0] for word in words if word not in ("and", "of"))
    initials += "c" if words[-1] == "membership" else ""
    return [initials] if len(initials) >= FEWEST_INITIALS else []


def _own_words(name: str) -> list[str]:
    return [word for word in names.words(name) if word not in _LEFT_OUT]

"""An array that faces two ways, as on an east and west roof, becomes two of half its size."""

from collections.abc import Mapping, MutableMapping

import numpy as np
from numpy.typing import NDArray

from pvvalue_xl.core.arrays import Mask, spread
from pvvalue_xl.inputs.field import Field
from pvvalue_xl.inputs.findings import Findings

_SUFFIXES = ("", "_2", "_3", "_4")
_SIZES = ("size_w", "panels")


def split_arrays(
    declared: Mapping[str, Field],
    values: MutableMapping[str, NDArray[np.float64]],
    entered: MutableMapping[str, Mask],
    two_sided: Mapping[str, Mask],
    findings: Findings,
) -> None:
    """Changes ``values`` and ``entered``. ``two_sided`` has the rows of each azimuth field."""
    nowhere = np.zeros(findings.rows, bool)
    own = [name.removesuffix("_2") for name in declared if name.endswith("_2")]

    def put(name: str, rows: Mask, new: NDArray[np.float64]) -> None:
        field = declared[name]
        blank = np.nan if field.default is None else field.default_value
        both = np.where(rows, new, values.get(name, blank))
        values[name] = spread(both, findings.rows)
        entered[name] = entered.get(name, nowhere) | rows

    for azimuth, rows in two_sided.items():
        source = azimuth.removeprefix("azimuth")
        size = f"size_w{source}"
        waiting = rows & entered.get(size, nowhere)
        for target in (each for each in _SUFFIXES[1:] if f"size_w{each}" in declared):
            taken = np.any([entered.get(name + target, nowhere) for name in own], axis=0)
            if not (moved := waiting & ~taken).any():
                continue
            for name in own:
                if name not in _SIZES and name + source in entered:
                    put(name + target, moved & entered[name + source], values[name + source])
            put(f"azimuth{target}", moved, (values[azimuth] + 180) % 360)
            put(size, moved, values[size] / 2)
            put(f"size_w{target}", moved, values[size])
            waiting, rows = waiting & ~moved, rows & ~moved
        findings.check(
            rows,
            f"{azimuth} names two directions, which needs a size in watts and a second array to "
            "divide it between. Enter one direction here, and the other side on its own.",
        )

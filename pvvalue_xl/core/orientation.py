"""Yield at any tilt and azimuth, from the PVWatts engine's results on a grid of both."""

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints

TILT_STEP_DEG = 15
AZIMUTH_STEP_DEG = 30
TILTS_DEG = np.arange(0, 91, TILT_STEP_DEG)
AZIMUTHS_DEG = np.arange(0, 360, AZIMUTH_STEP_DEG)
ARRAY_TYPES = ("fixed", "1-axis", "2-axis")

# PVWatts v8's default losses (14.08%) and inverter (96%) together.
PVWATTS_DERATE = 0.8248


def pitch_to_tilt_deg(rise_per_12: float) -> float:
    """``atan(rise / 12)``.

    >>> round(pitch_to_tilt_deg(6), 1)
    26.6
    """
    return float(np.degrees(np.arctan(rise_per_12 / 12)))


def annual_kwh(size_w: Floats, kwh_per_kw: Floats, derate: Floats, solar_access: Floats) -> Floats:
    """One array's output when new [kWh a year], from its yield at PVWatts' own derate."""
    return size_w / 1000 * kwh_per_kw * derate / PVWATTS_DERATE * solar_access


def tilt_stencil(tilt_deg: Floats) -> tuple[Ints, Floats]:
    """The first of the four nearest grid tilts, and the four weights of a cubic through them."""
    position = tilt_deg / TILT_STEP_DEG
    first = np.clip(np.floor(position) - 1, 0, len(TILTS_DEG) - 4)
    return first.astype(np.int64), _cubic_weights(position - first)


def azimuth_stencil(azimuth_deg: Floats) -> tuple[Ints, Floats]:
    """As `tilt_stencil`, round the compass: the four may run past north and start again."""
    position = azimuth_deg / AZIMUTH_STEP_DEG
    first = np.floor(position) - 1
    return first.astype(np.int64) % len(AZIMUTHS_DEG), _cubic_weights(position - first)


def best_orientation(grids: Floats) -> tuple[Floats, Floats, Floats]:
    """The greatest yield of each ``[tilt, azimuth]`` grid, with its tilt and azimuth [degrees].

    Searches every degree of tilt and every second degree of azimuth on the southern side.
    """
    tilts, azimuths = np.arange(0.0, 71), np.arange(120.0, 241, 2)
    by_tilt = _spread(*tilt_stencil(tilts), len(TILTS_DEG))
    by_azimuth = _spread(*azimuth_stencil(azimuths), len(AZIMUTHS_DEG))
    fine = (by_tilt @ grids @ by_azimuth.T).reshape(len(grids), len(tilts) * len(azimuths))
    tilt, azimuth = np.divmod(fine.argmax(axis=1), len(azimuths))
    return fine.max(axis=1), tilts[tilt], azimuths[azimuth]


def _cubic_weights(x: Floats) -> Floats:
    """Lagrange weights of the points 0, 1, 2 and 3 at ``x``, as ``[row, point]``."""
    a, b, c = x - 1, x - 2, x - 3
    return np.stack([-a * b * c / 6, x * b * c / 2, -x * a * c / 2, x * a * b / 6], axis=-1)


def _spread(first: Ints, weights: Floats, points: int) -> Floats:
    matrix = np.zeros((len(first), points))
    np.put_along_axis(matrix, (first[:, None] + np.arange(4)) % points, weights, axis=1)
    return matrix

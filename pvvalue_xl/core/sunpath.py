"""How squarely a panel meets the sun and the sky, in each hour of each month's middle day.

A station's output in any orientation is close to ``beam × direct + sky × diffuse``, where the two
weights of each month and hour are fitted to the PVWatts engine's results.
"""

import numpy as np

from pvvalue_xl.core.arrays import Floats

TRACKER_LIMIT_DEG = 45
GROUND_OVER_SKY = 0.4
GLASS_LOSS = 0.05  # ASHRAE's coefficient for reflection at a slant
LOWEST_SUN = 0.02  # so that the hours of sunrise and sunset keep a direction

_YEAR_ANGLE = 2 * np.pi * (np.arange(12)[:, None] + 0.5) / 12
_DECLINATION = np.radians(-23.44) * np.cos(_YEAR_ANGLE + 2 * np.pi * 10 / 365)
_B = _YEAR_ANGLE - 2 * np.pi * 81 / 365
_EQUATION_OF_TIME_H = (9.87 * np.sin(2 * _B) - 7.53 * np.cos(_B) - 1.5 * np.sin(_B)) / 60


def exposure(
    latitude_deg: float, noon_hour: float, array_type: str, tilt_deg: float, azimuth_deg: float
) -> Floats:
    """``[direct or diffuse, month, hour]``. ``noon_hour`` is mean solar noon in standard time."""
    if array_type == "2-axis":  # it has only one orientation, so the weight is the output itself
        return np.stack([np.zeros((12, 24)), np.ones((12, 24))])
    sun = _towards_sun(np.radians(latitude_deg), noon_hour)
    tilt, azimuth = np.radians([tilt_deg, azimuth_deg])
    normal = np.array(
        [np.sin(tilt) * np.sin(azimuth), np.sin(tilt) * np.cos(azimuth), np.cos(tilt)]
    )
    facing, upward = sun @ normal, np.full((12, 24), np.cos(tilt))
    if array_type == "1-axis":
        across = sun @ np.array([np.cos(azimuth), -np.sin(azimuth), 0])
        limit = np.radians(TRACKER_LIMIT_DEG)
        turn = np.clip(np.arctan2(across, facing), -limit, limit)
        facing, upward = facing * np.cos(turn) + across * np.sin(turn), upward * np.cos(turn)
    direct = np.maximum(0, facing - GLASS_LOSS * (1 - facing))
    return np.stack([direct, (1 + upward + GROUND_OVER_SKY * (1 - upward)) / 2])


def _towards_sun(latitude: float, noon_hour: float) -> Floats:
    """``[month, hour, east north or up]``."""
    angle = np.radians(15 * (np.arange(24) + 0.5 - noon_hour + _EQUATION_OF_TIME_H))
    level, rising = np.cos(_DECLINATION) * np.cos(angle), np.sin(_DECLINATION)
    east = -np.cos(_DECLINATION) * np.sin(angle)
    north = np.cos(latitude) * rising - np.sin(latitude) * level
    up = np.sin(latitude) * rising + np.cos(latitude) * level
    towards = np.stack([east, north, np.maximum(LOWEST_SUN, up)], axis=-1)
    return np.asarray(towards / np.linalg.norm(towards, axis=-1, keepdims=True))

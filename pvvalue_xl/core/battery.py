"""What a battery saves, by keeping for the evening output that would have been exported."""

import numpy as np

from pvvalue_xl.core.arrays import Floats

# Days of output that the battery holds, and the share of all output that it then moves from
# export to use. They are medians of simulated homes, hour by hour.
DAYS_HELD = (0, 0.25, 0.5, 1)
SHARE_MOVED = (0, 0.25, 0.42, 0.49)
MOST_OF_EXPORTS = 0.8
ROUND_TRIP = 0.9
DAYS_A_YEAR = 365


def share_it_can_move(battery_kwh: Floats, annual_kwh: Floats) -> Floats:
    return np.asarray(np.interp(battery_kwh * DAYS_A_YEAR / annual_kwh, DAYS_HELD, SHARE_MOVED))


def gain_per_kwh(
    can_move: Floats, export_share: Floats, utility_rate: Floats, export_rate: Floats
) -> tuple[Floats, Floats]:
    """What it adds [$] to each kWh of output, and the part of that which is forgone export pay.

    It is not run at a loss.
    """
    moved = np.minimum(can_move, MOST_OF_EXPORTS * export_share)
    moved = np.where(ROUND_TRIP * utility_rate > export_rate, moved, 0)
    return moved * (ROUND_TRIP * utility_rate - export_rate), -moved * export_rate

"""How much of a system's output earns the export price, and not the retail one."""

from dataclasses import dataclass

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints

# What counts as an export: every kWh sent out, a month's surplus, a year's, or everything made.
NETTINGS = ("instant", "month", "year", "all output")
INSTANT = NETTINGS.index("instant")


@dataclass(frozen=True, eq=False)
class ShareCurves:
    ratios: Floats  # a year's output over a year's use, from 0
    shares: Floats  # [netting, ratio]

    def share(self, netting: Ints, ratio: Floats) -> Floats:
        """Linear between the ratios. Beyond the last, the kWh used on site stay constant."""
        if (ratio == ratio[0]).all():
            return np.asarray(self._each(ratio[:1])[netting, 0])
        return np.asarray(self._each(ratio)[netting, np.arange(len(ratio))])

    def _each(self, ratio: Floats) -> Floats:
        within = np.array([np.interp(ratio, self.ratios, curve) for curve in self.shares])
        last = self.ratios[-1]
        return np.where(ratio > last, 1 - (1 - within) * last / np.maximum(ratio, last), within)

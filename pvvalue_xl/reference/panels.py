"""The usual watts of one panel, for a system of which only the count of panels is known."""

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints

SOURCE = "our median for the install year, from a sample of Berkeley Lab's Tracking the Sun"
FIRST_YEAR = 2009
MEDIAN_W = (212, 215, 230, 240, 250, 255, 262, 273, 300, 300, 320, 332, 355, 400, 400, 405)
YEARS = range(FIRST_YEAR, FIRST_YEAR + len(MEDIAN_W))


def nearest_year(install_year: Ints) -> Ints:
    return np.clip(install_year, YEARS[0], YEARS[-1])


def median_w(install_year: Ints) -> Floats:
    return np.array(MEDIAN_W, float)[nearest_year(install_year) - FIRST_YEAR]

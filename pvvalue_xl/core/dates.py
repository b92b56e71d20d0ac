"""Dates are held as Excel holds them, in days, so that a column of them is plain numbers."""

from datetime import date, timedelta

import numpy as np

from pvvalue_xl.core.arrays import Floats, Ints

EXCEL_EPOCH = date(1899, 12, 30)


def to_serial(day: date) -> float:
    return float(day.toordinal() - EXCEL_EPOCH.toordinal())


def from_serial(serial: float) -> date:
    return EXCEL_EPOCH + timedelta(days=int(serial))


def years_later(serials: Floats, years: Floats) -> Floats:
    """The same day of the month so many years on, and then any part of a year."""
    epoch = np.datetime64(EXCEL_EPOCH)
    days, whole = epoch + np.floor(serials).astype(np.int64), np.floor(years)
    months = days.astype("datetime64[M]")
    later = (months + 12 * whole.astype(np.int64)).astype("datetime64[D]")
    later += days - months.astype("datetime64[D]")
    return np.asarray((later - epoch).astype(float) + np.floor((years - whole) * 365.25 + 0.5))


def years_of(serials: Floats) -> Ints:
    if len(serials) > 1 and (serials == serials[0]).all():  # the calendar is slow to work out
        return np.broadcast_to(years_of(serials[:1]), len(serials))
    days = np.datetime64(EXCEL_EPOCH) + serials.astype("timedelta64[D]")
    return np.asarray(days.astype("datetime64[Y]").astype(np.int64) + 1970)

"""Dates are held as Excel holds them, in days, so that a column of them is plain numbers."""

from datetime import date, timedelta

EXCEL_EPOCH = date(1899, 12, 30)


def to_serial(day: date) -> float:
    return float(day.toordinal() - EXCEL_EPOCH.toordinal())


def from_serial(serial: float) -> date:
    return EXCEL_EPOCH + timedelta(days=int(serial))

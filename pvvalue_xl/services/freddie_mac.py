"""Freddie Mac's weekly mortgage survey."""

import csv
from datetime import date, datetime, timedelta

from pvvalue_xl import clock
from pvvalue_xl.reference.fetched import Weeks
from pvvalue_xl.services.http import Service

SERVICE = Service(
    "Freddie Mac", "https://www.freddiemac.com/pmms/docs/PMMS_history.csv", "PVVALUE_PMMS_URL"
)
COLUMNS = ("date", "pmms30", "pmms15")


def fetch() -> Weeks:
    return read(SERVICE.get([]))


def read(body: bytes) -> Weeks:
    """The weeks that have both rates, which begin in 1991."""
    lines = body.decode("utf-8-sig", "replace").splitlines()
    try:
        rows = [[cell.strip() for cell in row] for row in csv.reader(lines, strict=True)]
    except csv.Error:
        raise SERVICE.unusable("it is cut short, or is not a table") from None
    header, *rows = [row for row in rows if any(row)] or [[]]
    if not set(COLUMNS) <= set(header) or not rows:
        raise SERVICE.unusable(f"it has no table with the columns {', '.join(COLUMNS)}")
    # A reply need not state its length, so a cut may show only in its last row.
    before, last = [header, *rows][-2:]
    if body[-1:] not in b'\r\n"' and (len(last) < len(before) or last[-1].isdigit()):
        raise SERVICE.unusable("its last row is cut short")
    weeks, incomplete = {}, date.min
    for row in rows:
        day, *percents = ((row + [""] * len(header))[header.index(name)] for name in COLUMNS)
        try:
            week = datetime.strptime(day, "%m/%d/%Y").date()
            rates = [round(float(percent) / 100, 6) for percent in percents if percent]
        except ValueError:
            raise SERVICE.unusable(f"a row reads {SERVICE.quoted(','.join(row))!r}") from None
        if week > clock.today() + timedelta(days=1):
            raise SERVICE.unusable(f"it has rates for {week}, which is in the future")
        if len(rates) < len(percents):
            incomplete = max(incomplete, week)
        else:
            weeks[week.isoformat()] = rates
    if incomplete.isoformat() > max(weeks, default=""):
        raise SERVICE.unusable("its last week lacks a rate, so it is cut short")
    return weeks

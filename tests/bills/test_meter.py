from datetime import datetime, timedelta
from functools import cache

import numpy as np
import openpyxl
import pytest

import pvvalue_xl as pv
from pvvalue_xl.bills.meter import read_meter
from pvvalue_xl.core.bills import DAYS_IN_MONTH

# Each hour uses month + hour / 100 kWh.
EXPECTED = (np.arange(1, 13)[:, None] + np.arange(24) / 100) * DAYS_IN_MONTH[:, None]


@cache
def readings(minutes=60, start=datetime(2025, 1, 1), days=365):
    times = (start + timedelta(minutes=minutes * n) for n in range(days * 1440 // minutes))
    return [(when, round((when.month + when.hour / 100) * minutes / 60, 6)) for when in times]


@pytest.fixture
def read(tmp_path):
    def run(header, lines, encoding="utf-8"):
        (tmp_path / "use.csv").write_text("\n".join([header, *lines]), encoding)
        return read_meter(tmp_path / "use.csv")

    return run


HOUR = timedelta(hours=1)


@pytest.mark.parametrize(
    ("minutes", "header", "line"),
    [
        (60, "timestamp,kWh", lambda t, x: f"{t.isoformat()}-05:00,{x}"),
        (15, "Date/Time,Demand (kW)", lambda t, x: f"{t:%m/%d/%Y %I:%M %p},{x * 4}"),
        (
            60,
            "Interval end;Usage (Wh)",
            lambda t, x: f"{t + HOUR};{x * 1000:.1f}".replace(".", ","),
        ),
        (60, "Date\tHour ending\tkWh", lambda t, x: f"{t.date()}\t{t.hour + 1}\t{x}"),
        (60, "time;kWh", lambda t, x: f"{(t - datetime(1899, 12, 30)) / timedelta(1):.6f};{x}"),
        (15, "Interval,Value,UOM", lambda t, x: f"{t},{x * 4000:.1f},W"),
        (60, "kWh", lambda t, x: f"{x}"),
        (
            30,
            "Name,A Customer\nService,Energy use\n\nTYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST",
            lambda t, x: f"Electric usage,{t.date()},{t:%H:%M},{t:%H}:59,{x},kWh,$1",
        ),
    ],
)
def test_files_as_utilities_export_them(read, minutes, header, line):
    load = read(header, (line(*reading) for reading in readings(minutes)), "utf-16")
    assert (load.kwh, load.flags) == (pytest.approx(EXPECTED), ())


def test_a_workbook_that_starts_in_july_and_runs_newest_first(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Start", "kWh"), *readings(start=datetime(2023, 7, 1), days=400)[::-1]]:
        book.active.append(row)
    book.save(tmp_path / "use.xlsx")
    load = read_meter(tmp_path / "use.xlsx")
    assert load.kwh == pytest.approx(EXPECTED)
    assert "last year" in load.flags[0].words


@cache
def hourly_lines():
    return [f"{t},{x}" for t, x in readings()]


def without(*days):
    return [line for line in hourly_lines() if line[5:10] not in days]


def test_a_few_missing_days_are_flagged_by_name_and_filled(read):
    load = read("time,kWh", without("03-04", "03-05", "08-20"))
    assert load.kwh == pytest.approx(EXPECTED)
    assert "3 days (2025-03-04 to 2025-03-05, 2025-08-20)" in load.flags[0].words


def test_the_clock_changes_are_not_gaps(read):
    lines = [line for line in without() if not line.startswith("2025-03-09 02")]
    assert read("time,kWh", [*lines, "2025-11-02 01:00,11.01"]).flags == ()


@pytest.mark.parametrize(
    ("header", "lines", "words"),
    [
        ("time,kWh", without(*(f"06-{d:02d}" for d in range(1, 11))), "2025-06-01 to 2025-06-10"),
        ("time,kWh", without()[:4000], "missing on 199 days"),
        ("time,kWh", without() * 2, "appear twice"),
        ("time,kWh", without()[::2], "120 minutes apart"),
        ("time,kWh", [*without(), "2026-01-01 00:00,-1"], "is -1 kWh on 2026-01-01"),
        ("time,kWh", ["2025-01-01T00:00Z,1", "2025-01-01T01:00Z,1"], "in UTC"),
        ("time,kWh", ["31/13/2025 10:00,1"], "'31/13/2025 10:00'"),
        ("time,Usage,UOM", ["2025-01-01 00:00,1,therms"], "unit is therms"),
        ("time,Import kWh,Export kWh", [f"{line},0.2" for line in without()[:48]], "net of solar"),
        ("Meter,kWh", ["7,1"] * 8760, "headed as the date"),
        ("time;kWh", ["2025-01-01 00:00;1,125"], "thousands or decimals"),
        ("time,kWh", [f"{t},{x * (t.month != 6)}" for t, x in readings()], "06-01 to 2025-06-30"),
        ("kWh", ["1"] * 8000, "days are missing"),
        ("time,Meter A kWh,Meter B kWh", [f"{line},2" for line in without()[:48]], "could each be"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_refusals(read, header, lines, words):
    with pytest.raises(pv.InputError) as refusal:
        read(header, lines)
    assert words in str(refusal.value)


def test_a_load_as_a_year_twelve_bills_or_a_table():
    def load(typed, **fields):
        return pv.compare(zip=78701, size_w=5000, load=typed, **fields).load

    summer, winter = (load(12_000, load_shape=shape).sum(axis=1) for shape in ("summer", "winter"))
    assert (summer.sum(), summer.argmax(), winter.argmax()) == (pytest.approx(12_000), 6, 0)
    assert load(list(range(501, 513))).sum(axis=1) == pytest.approx(range(501, 513))
    assert load([x for _, x in readings()]) == pytest.approx(load(EXPECTED))
    for bad, words in (
        ([900] * 11, "11 figures"),
        ([[1, 1]] * 8760, "block"),
        ([900, None] * 6, "cell 2"),
        (None, "missing"),
    ):
        with pytest.raises(pv.InputError, match=words):
            load(bad)

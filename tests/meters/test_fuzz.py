"""A damaged download is refused, or read as near to the truth as its damage allows."""

import random
from contextlib import suppress

import numpy as np
import pytest

from pvvalue_xl import InputError
from pvvalue_xl.bills.meter import read_meter
from pvvalue_xl.meters import download
from pvvalue_xl.meters.grid import years_exchange
from pvvalue_xl.meters.output import years_output
from pvvalue_xl.meters.zone import Zone
from tests.meters import home
from tests.meters.home import DAYS, HOURS, MONTHS, bought, saved, sold, table
from tests.test_fuzz import mutated, seeds

SEASONS = np.full(12, 1 / 12)
HEADER = "Date,Produced (kWh),Consumed (kWh),Imported (kWh),Exported (kWh)"
WHOLE_HOME = table(HEADER, lambda t: f"{t.date()},15,19.5,16.5,12", DAYS)
HEADINGS = (
    *("Date", "Time", "Start", "End date", "Month", "Day", "Hour", "Minute", "Year", "Days", "UOM"),
    *("kWh", "Net kW", "Usage", "Solar Wh", "Generation", "Export", "Peak kWh", "Reading", "Flow"),
)
COLUMNS = (
    *(lambda n: HOURS[n], lambda n: DAYS[n].date(), lambda n: f"{2020 + n // 12}-{n % 12 + 1}"),
    *(lambda n: n, lambda n: n % 24, lambda n: 0, lambda n: -n, lambda n: "", lambda n: "1e11"),
    *(lambda n: f"{n % 24}:00", lambda n: ("Delivered", "Received")[n % 2], lambda n: "June"),
    lambda n: home.made(HOURS[n]),
)


def figures(path):
    """Each of use, output and exports that the file gives."""
    found = {}
    with suppress(InputError):
        found["used"] = read_meter(path).kwh.sum()
    with suppress(InputError):
        readings = download.read(path, Zone(-420, False))
        with suppress(InputError):
            found["made"] = years_output(readings, SEASONS).kwh
        found["sold"] = years_exchange(readings).sold_kwh
    return found


def test_damaged_bytes(tmp_path):
    samples = (
        table(HEADER, lambda m: f"{m[0]:%b %Y},450,580,490,360", MONTHS),
        home.green_button({1: bought, 19: sold}, hours=HOURS[:30]),
        home.blocks(DAYS[:2], Delivered=bought, Received=sold),
    )
    for r in seeds(90):
        (tmp_path / "in.csv").write_bytes(mutated(r, r.choice(samples).encode()))
        assert np.isfinite(list(figures(tmp_path / "in.csv").values())).all()


def test_any_headings_over_any_columns(tmp_path):
    for r in seeds(200):
        width = r.randint(1, 5)
        columns = r.choices(COLUMNS, k=width)
        rows = [[column(n) for column in columns] for n in range(r.choice([1, 2, 13, 60]))]
        lines = (",".join(map(str, row)) for row in [r.choices(HEADINGS, k=width), *rows])
        assert np.isfinite(list(figures(saved(tmp_path, "\n".join(lines))).values())).all()


def spoiled(r: random.Random, lines):
    """No reading becomes another number, so any figure that comes out must still be right."""
    at, to = sorted(r.sample(range(1, len(lines)), 2))
    cells = lines[at].split(",")
    cells[r.randrange(len(cells))] = r.choice(["", "N/A", "#REF!", "x", '"', "12:00", "1,2"])
    return r.choice(
        [
            lines[:at] + lines[at + r.randint(1, 12) :],
            lines[:to] + lines[at:],
            [lines[0], *r.sample(lines[1:], len(lines) - 1)],
            [*lines[:at], ",".join(cells), *lines[at + 1 :]],
            [
                *lines[:at],
                r.choice([lines[0], "Total,9,9,9,9", "A note, with a comma"]),
                *lines[at:],
            ],
        ]
    )


def test_no_silent_number(tmp_path):
    right, given = {"used": 7117.5, "made": 5475, "sold": 4380}, 0
    for r in seeds(30):
        found = figures(saved(tmp_path, "\n".join(spoiled(r, WHOLE_HOME.splitlines()))))
        assert found == pytest.approx({name: right[name] for name in found}, rel=0.003)
        given += len(found)
    assert given > 30

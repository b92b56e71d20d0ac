"""One invented home's year, and the layouts in which utilities and inverters give it.

It uses 19.5 kWh a day. With solar it makes 15 a day, of which 12 go out, and it buys 16.5.
"""

from datetime import datetime, timedelta

import numpy as np

from pvvalue_xl.core.bills import DAYS_IN_MONTH

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
HOURS = [datetime(2025, 1, 1) + n * HOUR for n in range(8760)]
DAYS = HOURS[::24]
MONTHS = [(datetime(2025, n + 1, 1), int(days)) for n, days in enumerate(DAYS_IN_MONTH)]
BILLS = [datetime(2025 + n // 12, n % 12 + 1, 24) for n in range(13)]
USED_KWH, MADE_KWH, SOLD_KWH, BOUGHT_KWH = 7117.5, 5475, 4380, 6022.5
PHOENIX_MIDNIGHT_S = 1_735_714_800  # 1 January 2025, in Unix time


def use(t):
    return 2.0 if 16 <= t.hour < 21 else 0.5


def made(t):
    return 2.5 if 9 <= t.hour < 15 else 0.0


def bought(t):
    return max(use(t) - made(t), 0)


def sold(t):
    return max(made(t) - use(t), 0)


USE_TABLE = np.outer(DAYS_IN_MONTH, [use(t) for t in HOURS[:24]])


def table(header, line, times=HOURS, footer=""):
    return "\n".join([header, *map(line, times), footer])


def blocks(days, **columns):
    lines = ["Energy Usage Information,,", "For location: SOMEWHERE,,", ",,"]
    for day in days:
        for word, kwh in columns.items():
            lines += [
                f"Data for period starting: {day}  for 24 hours,,",
                f"Energy \xa0{word} time period,Usage\xa0{word}(Real energy in kilowatt-hours),"
                "Reading quality",
                *(
                    f"{t}\xa0to\xa0{t + HOUR},{kwh(t)},"
                    for t in (day + n * HOUR for n in range(24))
                ),
                ",,",
            ]
    return "\n".join(lines)


def green_button(flows, zone="<tzOffset>-25200</tzOffset>", power=0, uom=72, hours=HOURS):
    """The types come first and the readings after, in the other order, so only links tie them."""

    def entry(links, content):
        linked = "".join(f'<link rel="{rel}" href="/{href}"/>' for rel, href in links)
        return f"<entry>{linked}<content>{content}</content></entry>"

    def readings(kwh):
        return "".join(
            "<e:IntervalReading><e:cost>7</e:cost><e:timePeriod><e:duration>3600</e:duration>"
            f"<e:start>{PHOENIX_MIDNIGHT_S + 3600 * n}</e:start></e:timePeriod>"
            f"<e:value>{kwh(t) * 10 ** (3 - power):.0f}</e:value></e:IntervalReading>"
            for n, t in enumerate(hours)
        )

    entries = [entry([], f"<e:LocalTimeParameters>{zone}</e:LocalTimeParameters>")]
    for flow in flows:
        kind = (
            f"<e:ReadingType><e:flowDirection>{flow}</e:flowDirection><e:powerOfTenMultiplier>"
            f"{power}</e:powerOfTenMultiplier><e:uom>{uom}</e:uom></e:ReadingType>"
        )
        entries.append(entry([("self", f"Type/{flow}")], kind))
        links = [("self", f"Meter/{flow}"), ("related", f"Type/{flow}")]
        entries.append(entry(links, "<e:MeterReading/>"))
    for flow, kwh in reversed(flows.items()):
        block = f"<e:IntervalBlock>{readings(kwh)}</e:IntervalBlock>"
        entries.append(entry([("self", f"Meter/{flow}/IntervalBlock/1")], block))
    spaces = 'xmlns="http://www.w3.org/2005/Atom" xmlns:e="http://naesb.org/espi"'
    return f'<?xml version="1.0"?>\n<feed {spaces}>{"".join(entries)}</feed>'


def enphase():
    return table(
        "Date/Time,Energy Produced (Wh),Energy Consumed (Wh),Exported to Grid (Wh),"
        "Imported from Grid (Wh)",
        lambda t: (
            f"{t:%m/%d/%Y %H:%M},"
            + ",".join(f"{kwh(t) * 1000:.0f}" for kwh in (made, use, sold, bought))
        ),
    )


def net_meter():
    return table(
        "Name,A PERSON\nTotal Usage,1642.5\nUOM,kWh\n"
        "Meter Number,Date,Start Time,Duration,Consumption,Generation,Net",
        lambda t: f"0,{t:%m/%d/%Y,%I:%M %p},60,{bought(t)},{sold(t)},{use(t) - made(t)}",
    )


def daily_output(days=DAYS, kwh=lambda day: 15):
    return table("Date/Time,Energy Delivered (kWh)", lambda t: f"{t:%m/%d/%Y},{kwh(t)}", days)


def saved(folder, text, name="readings.csv"):
    (folder / name).write_text(text() if callable(text) else text, "utf-8")
    return folder / name

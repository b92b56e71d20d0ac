"""Green Button feeds that the ESPI schema allows, for the home in home.py."""

from functools import cache

from tests.meters.home import HOURS, PHOENIX_MIDNIGHT_S

ZONE = "<LocalTimeParameters><tzOffset>-25200</tzOffset></LocalTimeParameters>"
YEAR = range(8760)


def entry(content, *links):
    linked = "".join(f'<link rel="{rel}" href="/{to}"/>' for rel, to in links)
    return f"<entry>{linked}<content>{content}</content></entry>"


@cache
def stream(name, kwh, point=1, flow=1, step=1, hours=YEAR, **odd):
    """``odd`` may have role, service, register, untimed, flat, and quality as (code, from hour)."""
    code, since = odd.get("quality", (0, 9999))
    readings, total = [], 5e6
    for n in hours[::step]:
        wh = 1000 * sum(kwh(HOURS[hour % 8760]) for hour in range(n, n + step))
        total += wh
        quality = (
            f"<ReadingQuality><quality>{code}</quality></ReadingQuality>" if n >= since else ""
        )
        times = f"<duration>{3600 * step}</duration><start>{PHOENIX_MIDNIGHT_S + 3600 * n}</start>"
        period = "" if odd.get("untimed") else f"<timePeriod>{times}</timePeriod>"
        value = f"<value>{total if odd.get('register') else wh:.0f}</value>"
        readings.append(f"<IntervalReading>{quality}{period}{value}</IntervalReading>")
    own, meters = (f"p/{point}", f"of/{point}") if odd.get("flat") else (f"UsagePoint/{point}",) * 2
    meter = f"meter/{name}" if odd.get("flat") else f"{own}/MeterReading/{name}"
    about = f"<roleFlags>{odd.get('role', '00')}</roleFlags>"
    about += f"<ServiceCategory><kind>{odd.get('service', 0)}</kind></ServiceCategory>"
    kind = (
        f"<accumulationBehaviour>{1 if odd.get('register') else 4}</accumulationBehaviour>"
        f"<flowDirection>{flow}</flowDirection><intervalLength>{3600 * step}</intervalLength>"
        "<kind>12</kind><uom>72</uom>"
    )
    start = f"<interval><start>{PHOENIX_MIDNIGHT_S + 3600 * hours[0]}</start></interval>"
    links = ("self", meter), ("up", meters), ("related", f"Type/{name}")
    return [
        entry(f"<UsagePoint>{about}</UsagePoint>", ("self", own), ("related", meters)),
        entry("<MeterReading/>", *links),
        entry(f"<ReadingType>{kind}</ReadingType>", ("self", f"Type/{name}")),
        entry(f"<IntervalBlock>{start}{''.join(readings)}</IntervalBlock>", ("up", f"{meter}/B")),
    ]


def feed(*streams):
    """All usage points come first and all readings last, so that only their links tie them."""
    each = [stream(name, **own) for name, own in enumerate(streams)]
    entries = "".join(own[part] for part in range(4) for own in each)
    return f'<feed xmlns="http://www.w3.org/2005/Atom">{entry(ZONE)}{entries}</feed>'


def duke(amounts, step_s, about=""):
    readings = "".join(
        f"<e:IntervalReading><e:timePeriod><e:start>{PHOENIX_MIDNIGHT_S + step_s * n}</e:start>"
        f"</e:timePeriod><e:readingQuality>ACTUAL</e:readingQuality><e:value>{amount}</e:value>"
        "</e:IntervalReading>"
        for n, amount in enumerate(amounts)
    )
    block = f"<e:IntervalBlock>{about and f'<e:interval>{about}</e:interval>'}{readings}"
    spaces = 'xmlns:e="http://naesb.org/espi" xmlns:a="http://www.w3.org/2005/Atom"'
    return f"<a:entry {spaces}><a:content>{block}</e:IntervalBlock></a:content></a:entry>"

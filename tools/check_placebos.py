"""Looks for absurd premiums in real sales with real remarks, for solar and for placebos.

python -m tools.check_placebos desert_sales.csv

For a placebo, the sales that mention solar are dropped, and a cheap extra is rewritten as owned
solar. Each run gives the export to `pvvalue_xl.market`. It prints tables of docs/validation.md.
"""

import argparse
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import pvvalue_xl as pv
from pvvalue_xl.market_evidence.study import MarketStudy
from pvvalue_xl.spelling.numbers import dollars
from tools.check_market import Row, read, write

ON_THE_LIST = ("tankless", "fire ?pit", "ev|charger|charging", "ceiling fans?", "epoxy", "fruit")
OFF_THE_LIST = (
    *("shutters", "misting", "pergola", "turf", "crown", "recessed", "bbq|grill", "wine", "led"),
    *("outdoor shower", "french doors", "backsplash", "pantry", "thermostat", "opener", "washer"),
    *("dishwasher", "paint"),
)
HOME_VALUES = (400_000, 550_000, 800_000, 1_500_000)
FEWEST_SALES = 100  # of a ZIP code or a city


def parts(rows: list[Row]) -> Iterator[tuple[str, list[Row], dict[str, object]]]:
    """The ways in which an appraiser might cut the export, each with any subject."""
    yield "All", rows, {}
    for heading in ("City", "PostalCode"):
        for name, count in sorted(Counter(row[heading] for row in rows).items()):
            if count >= FEWEST_SALES:
                yield name, [row for row in rows if row[heading] == name], {}
    for value in HOME_VALUES:
        subject = {"zip": rows[0]["PostalCode"], "size_w": 7000, "effective_date": "2026-05-01"}
        yield f"Home value {dollars(value)}", rows, subject | {"home_value": value}


def as_solar(rows: list[Row], extra: str) -> list[Row]:
    """Each clause that names the extra is taken out, as one about solar would be."""
    names_it = re.compile(rf"\b(?:{extra})\b", re.IGNORECASE)

    def rewritten(remarks: str) -> str:
        kept = [clause for clause in re.split("[.;]", remarks) if not names_it.search(clause)]
        return "Owned solar. " * bool(names_it.search(remarks)) + ";".join(kept)

    return [
        row | {"PublicRemarks": rewritten(row["PublicRemarks"])}
        for row in rows
        if "solar" not in row["PublicRemarks"].lower()
    ]


def _of_solar(study: MarketStudy) -> str:
    figures = study.premium, study.premium_low, study.premium_high
    shown = [dollars(round(each, -3)) for each in figures if each is not None]
    estimate = "{} ({} to {})".format(*shown) if shown else "None"
    verdict = ", ".join(f"`{why}`" for why in study.not_supported_because) or "Supported"
    return f"{study.solar_sales} | {estimate} | {verdict}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sales", type=Path)
    real = read(parser.parse_args().sales)
    print("| Sales | With solar | Estimate (90% interval) | Finding | Placebos tried | Supported |")
    print("| --- | ---: | --- | --- | ---: | --- |")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "sales.csv")
        for title, rows, subject in parts(real):
            solar = _of_solar(pv.market(write(path, rows), **subject))
            tried, supported = 0, []
            for extra in (*ON_THE_LIST, *OFF_THE_LIST):
                study = pv.market(write(path, as_solar(rows, extra)), **subject)
                tried += study.premium is not None
                if study.supported and study.premium:
                    name = extra.partition("|")[0].replace("?", "")
                    supported.append(f"{name} {dollars(round(study.premium, -3))}")
            print(f"| {title} | {solar} | {tried} | {', '.join(supported) or 'None'} |", flush=True)


if __name__ == "__main__":
    main()

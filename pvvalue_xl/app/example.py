"""An invented house in Phoenix, with invented sales round it."""

import gzip
from importlib.resources import files

from pvvalue_xl.app.uploads import Uploads

TYPED = {
    "zip": "85032",
    "size_w": "7600",
    "install_date": "2022-06-01",
    "effective_date": "2026-11-12",
    "tilt": "4/12",
    "azimuth": "SW",
    "ownership": "owned",
    "concluded_value": "12000",
    "impact": "Beneficial",
    "appraiser": "Your name and license number",
    "address": "100 Example Street (an invented property)",
    "id": "EXAMPLE-001",
    "commentary": "An example: the property and the sales are invented. The sales and the income "
    "approach are near each other, and are given the most weight.",
}


def typed(uploads: Uploads) -> dict[str, str]:
    packed = (files("pvvalue_xl.app") / "example_sales.csv.gz").read_bytes()
    return TYPED | {"sales": uploads.add("invented sales.csv", gzip.decompress(packed))}

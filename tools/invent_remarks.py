"""Varied remarks for sales that have none. They are model-written, and of no real home."""

import numpy as np

# Each is a list of choices, parted by bars.
_PRAISE = (
    "bright|charming|spacious|cozy|sunny|inviting|roomy|tidy|lovely|private|quiet|airy|classic|"
    "cheerful|comfortable|generous|handsome|peaceful|practical|welcoming|warm|large|open|neat"
)
_FINE = "|elegant|custom|luxurious|grand|stunning|exquisite"
_PARTS = (
    "kitchen|living room|family room|dining room|den|office|entry|pantry|laundry|loft|porch|deck|"
    "patio|garden|yard|garage|workshop|basement|bedroom|primary suite|guest room|bath|sunroom|attic"
)
_EXTRAS = (
    "hardwood floors|tile counters|vaulted ceilings|a bay window|fresh paint|a skylight|"
    "a gas range|crown molding|french doors|a wood stove|extra storage|a breakfast bar|"
    "double sinks|new carpet|a fire pit|ceiling fans|a tankless water heater|an EV charger|"
    "a water softener|fruit trees|a smart thermostat|a shed|plantation shutters|raised beds|"
    "a dog run|a pergola|a wine fridge"
)
_PLACES = "schools|shops|the park|the trail|transit|the library|downtown|the lake|cafes"
_REMODELS = (
    "Fully remodeled.|Remodeled from top to bottom!|Renovated last year.|"
    "Renovated, with a quartz kitchen."
)
_SOLAR = (
    "Owned {}solar.|The {}solar is paid off, so the bills are low.|{}Solar, no lease!|"
    "Save on power with seller-owned {}solar panels."
)


def remark(
    random: np.random.Generator,
    *,
    is_fine: bool = False,
    is_remodelled: bool = False,
    solar: str = "",
    sentences: int = 6,
) -> str:
    """About so many sentences, with the one of ``solar`` somewhere among them."""
    praise = _PRAISE + _FINE * 2 if is_fine else _PRAISE
    said = [
        f"{_one(random, praise).capitalize()} {_one(random, _PARTS)} "
        f"{_one(random, 'with|has|offers')} {_one(random, _EXTRAS)}."
        for _ in range(int(random.integers(sentences // 2, sentences * 3 // 2 + 1)))
    ]
    said.append(f"Close to {_one(random, _PLACES)}.")
    for extra in filter(None, (_one(random, _REMODELS) if is_remodelled else "", solar)):
        said.insert(int(random.integers(len(said))), extra)
    return " ".join(said)


def of_solar(random: np.random.Generator, size_kw: float) -> str:
    """A size of 0 is not stated."""
    return _one(random, _SOLAR).format(f"{size_kw:g} kW " if size_kw else "")


def _one(random: np.random.Generator, choices: str) -> str:
    each = choices.split("|")
    return each[int(random.random() * len(each))]

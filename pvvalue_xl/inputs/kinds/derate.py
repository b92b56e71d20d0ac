"""The derate factor, which is easily confused with PVWatts' system losses."""

from dataclasses import dataclass

from pvvalue_xl.inputs import units
from pvvalue_xl.inputs.cells import Unreadable, split_amount
from pvvalue_xl.inputs.kinds.base import Guess, Number
from pvvalue_xl.inputs.units import Unit

# PVWatts counts its inverter apart from its losses, and a derate holds both.
INVERTER_EFFICIENCY = 0.96


@dataclass(frozen=True)
class Derate(Number):
    unit: Unit = units.FACTOR
    least: float = 0.3
    most: float = 1

    def read(self, value: object, header_factor: float | None = None) -> float | Guess:
        try:
            return super().read(value, header_factor)
        except Unreadable:
            losses = _as_share(value)
            if not 0.02 <= losses < self.least:
                raise
        raise Unreadable(
            f"That looks like PVWatts' system losses. The derate is what is left after those and "
            f"after a {INVERTER_EFFICIENCY:.0%} inverter, so enter "
            f"{(1 - losses) * INVERTER_EFFICIENCY:.4f}."
        )


def _as_share(value: object) -> float:
    """0 for what is neither a fraction nor a percent."""
    amount = (value, "") if isinstance(value, float) else split_amount(str(value))
    number, spelling = amount or (0.0, "")
    if spelling:
        return number * (units.FACTOR.factor(spelling) or 0)
    return number / 100 if number > 1 else number

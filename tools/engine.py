"""One year of NREL's PVWatts v8 engine, at the settings that the shipped table stands for."""

import numpy as np
from numpy.typing import NDArray
from PySAM import Pvwattsv8

from tools.weather import Weather

ARRAY_TYPES = {"fixed": 1, "1-axis": 2, "2-axis": 4}

# The defaults of the PVWatts web service, which are not those of PySAM.
SERVICE_DEFAULTS = {
    "system_capacity": 1.0,
    "module_type": 0,
    "dc_ac_ratio": 1.2,
    "gcr": 0.4,
    "losses": 14.08,
    "inv_eff": 96.0,
}

# Our estimate of the plant behind NREL's satellite grid of capacity factors.
GRID_PLANT = {"module_type": 1, "losses": 10.4, "dc_ac_ratio": 1.34, "bifaciality": 0.65}


def hourly_kwh_per_kw(
    weather: Weather, array_type: str, tilt_deg: float, azimuth_deg: float, **design: float
) -> NDArray[np.float64]:
    """AC energy in each hour of the weather [kWh per kW DC]."""
    model = Pvwattsv8.new()
    model.SolarResource.solar_resource_data = weather
    orientation = {"array_type": ARRAY_TYPES[array_type], "tilt": tilt_deg, "azimuth": azimuth_deg}
    model.SystemDesign.assign(SERVICE_DEFAULTS | orientation | design)
    model.execute(0)
    return np.array(model.Outputs.ac, np.float64) / 1000.0


def grid_plant_capacity_factor(weather: Weather) -> float:
    """AC energy over AC capacity of the satellite grid's plant, on this weather."""
    kwh_per_kw_dc = hourly_kwh_per_kw(weather, "1-axis", 0, 180, **GRID_PLANT).sum()
    return float(kwh_per_kw_dc * GRID_PLANT["dc_ac_ratio"] / 8760)

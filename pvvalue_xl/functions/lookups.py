"""Worksheet functions for output, and for the rates that an appraisal takes by default."""

from typing import Any

from pvvalue_xl.appraisal import lookups
from pvvalue_xl.functions import appraisal
from pvvalue_xl.functions.ranges import Call
from pvvalue_xl.functions.registry import worksheet_function
from pvvalue_xl.inputs.fields import FIELDS

PRODUCTION, DEFAULTS = "Production", "Default rates"
ARGUMENTS = appraisal.ARGUMENTS | lookups.LOOKUP_FIELDS


@worksheet_function(
    PRODUCTION,
    ARGUMENTS,
    zip="85004",
    size_w=7600,
    tilt="4/12",
    azimuth="SW",
    options=[["solar_access", 0.95]],
)
def PV_KWH(
    zip: Any, size_w: Any, tilt: Any = None, azimuth: Any = None, options: Any = None
) -> Any:
    """Estimated output when new, in kWh a year, at a derate of 0.77 unless options has one."""
    call = Call(zip=zip, size_w=size_w, tilt=tilt, azimuth=azimuth).with_options(options, FIELDS)
    return call.spill(lookups.annual_kwh(call.typed))


@worksheet_function(PRODUCTION, ARGUMENTS, zip="34236", tilt=22.6, azimuth=[[90], [180], [270]])
def PV_TOF(zip: Any, tilt: Any, azimuth: Any) -> Any:
    """Tilt and orientation factor: a fixed array's output over the best possible at that place."""
    call = Call(zip=zip, tilt=tilt, azimuth=azimuth)
    return call.spill(lookups.tilt_and_orientation_factor(call.typed))


@worksheet_function(PRODUCTION, ARGUMENTS, pitch="6/12")
def PV_TILT(pitch: Any) -> Any:
    """A roof pitch in degrees."""
    call = Call(pitch=pitch)
    return call.spill(lookups.tilt_of_pitch(call.typed))


@worksheet_function(DEFAULTS, ARGUMENTS, zip=[["85004"], ["02139"]], property_type="residential")
def PV_UTILITY_RATE(zip: Any, property_type: Any = None) -> Any:
    """The state's latest average price of electricity in dollars per kWh, from the EIA."""
    call = Call(zip=zip, property_type=property_type)
    return call.spill(lookups.utility_rate(call.typed))


@worksheet_function(DEFAULTS, ARGUMENTS, zip="85004", years=21)
def PV_ESCALATION(zip: Any, years: Any, property_type: Any = None) -> Any:
    """Compound yearly growth of the state's price of electricity, from the EIA."""
    call = Call(zip=zip, years=years, property_type=property_type)
    return call.spill(lookups.escalation(call.typed))


@worksheet_function(DEFAULTS, ARGUMENTS, term=30)
def PV_MORTGAGE_RATE(term: Any = None) -> Any:
    """The latest Freddie Mac mortgage rate on this computer. PV_EXPLAIN gives its date."""
    call = Call(term=term)
    return call.spill(lookups.mortgage_rate(call.typed))

"""Worksheet functions for output, and for the rates that an appraisal takes by default."""

from pvvalue_xl.appraisal import lookups
from pvvalue_xl.appraisal.valuation import Valuation
from pvvalue_xl.appraisal_result import Appraisal
from pvvalue_xl.functions import appraisal
from pvvalue_xl.functions.appraisal import of_a_system
from pvvalue_xl.functions.ranges import Call, Result
from pvvalue_xl.functions.registry import worksheet_function
from pvvalue_xl.inputs.fields import FIELDS

PRODUCTION, DEFAULTS = "Production", "Default rates"
ARGUMENTS = appraisal.ARGUMENTS | lookups.LOOKUP_FIELDS
_LOCAL_TERMS = (
    *("utility", "utility_id", "other_utilities", "utility_rate", "application_date"),
    *("export_share", "export_rate", "export_years", "later_export_share", "later_export_rate"),
    *("solar_fee", "export_terms"),
)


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
    zip: object, size_w: object, tilt: object = None, azimuth: object = None, options: object = None
) -> Result:
    """Estimated output when new, in kWh a year, at a derate of 0.77 unless options has one."""
    call = Call(zip=zip, size_w=size_w, tilt=tilt, azimuth=azimuth).with_options(options, FIELDS)
    return call.spill(lookups.annual_kwh(call.typed))


@worksheet_function(PRODUCTION, ARGUMENTS, zip="34236", tilt=22.6, azimuth=[[90], [180], [270]])
def PV_TOF(zip: object, tilt: object, azimuth: object) -> Result:
    """Tilt and orientation factor: a fixed array's output over the best possible at that place."""
    call = Call(zip=zip, tilt=tilt, azimuth=azimuth)
    return call.spill(lookups.tilt_and_orientation_factor(call.typed))


@worksheet_function(PRODUCTION, ARGUMENTS, pitch="6/12")
def PV_TILT(pitch: object) -> Result:
    """A roof pitch in degrees."""
    call = Call(pitch=pitch)
    return call.spill(lookups.tilt_of_pitch(call.typed))


@worksheet_function(DEFAULTS, ARGUMENTS, zip=[["95818"], ["02139"]])
def PV_UTILITY(zip: object) -> Result:
    """The name of the likeliest electric utility for a ZIP code."""
    call = Call(zip=zip)
    return call.spill(lookups.utility(call.typed))


@worksheet_function(DEFAULTS, ARGUMENTS, **appraisal.EXAMPLE)
@of_a_system
def PV_LOCAL_TERMS(call: Call, valued: Valuation) -> Result:
    """The utility, price and export terms that PV_APPRAISE uses for one system, as two columns of
    names and values."""
    call.require_single("PV_LOCAL_TERMS")
    record = Appraisal(valued).to_dict()
    return [[name, "" if record.get(name) is None else record[name]] for name in _LOCAL_TERMS]


@worksheet_function(DEFAULTS, ARGUMENTS, zip=[["85004"], ["02139"]], property_type="residential")
def PV_UTILITY_RATE(zip: object, property_type: object = None) -> Result:
    """The state's latest average price of electricity in dollars per kWh, from the EIA.
    PV_LOCAL_TERMS gives the utility's own price, which is the one that an appraisal uses."""
    call = Call(zip=zip, property_type=property_type)
    return call.spill(lookups.utility_rate(call.typed))


@worksheet_function(DEFAULTS, ARGUMENTS, zip="85004", years=21)
def PV_ESCALATION(zip: object, years: object, property_type: object = None) -> Result:
    """Past yearly growth of the state's price of electricity, from the EIA.
    An appraisal uses the government's forecast instead, unless local_defaults is no."""
    call = Call(zip=zip, years=years, property_type=property_type)
    return call.spill(lookups.escalation(call.typed))


@worksheet_function(DEFAULTS, ARGUMENTS, term=30)
def PV_MORTGAGE_RATE(term: object = None) -> Result:
    """The latest Freddie Mac mortgage rate on this computer. PV_EXPLAIN gives its date."""
    call = Call(term=term)
    return call.spill(lookups.mortgage_rate(call.typed))

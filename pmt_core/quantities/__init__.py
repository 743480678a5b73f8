"""Each quantity's field name, label, symbol and unit, declared once.

Stored fields, output fields, aliases, legends and axes are all drawn from these. Those of one kind of foundation are
in a module of this package.
"""

from __future__ import annotations

import importlib
import pkgutil
from collections.abc import Iterator
from functools import cache

from ..units import KPA_PER_MPA
from .quantity import Quantity as Quantity
from .quantity import UnitSystem as UnitSystem


def _in_mpa(field: str, label: str, symbol: str) -> Quantity:
    return Quantity(field, label, "MPa", symbol, KPA_PER_MPA)


BORING = Quantity("boring", "Boring", kind=str)
DEPTH = Quantity("depth_m", "Depth", "m", "z")
FROM_DEPTH = Quantity("", "From", "m")
TO_DEPTH = Quantity("", "To", "m")
TEST_DEPTH = Quantity("", "Test at", "m")
PRESSURE = Quantity("pressure_kpa", "Pressure", "kPa", "p")
VOLUME = Quantity("volume_cm3", "Volume", "cm³", "V")
PROBE_VOLUME = Quantity("probe_volume_cm3", "Volume of the probe's cell", "cm³", "V_c")
RADIAL_STRAIN = Quantity("radial_strain_pct", "Radial strain", "%", size=0.01)

MODULUS = _in_mpa("em_mpa", "Pressuremeter modulus", "E_M")
RELOAD_MODULUS = _in_mpa("er_mpa", "Reload modulus", "E_R")
LIMIT_PRESSURE = _in_mpa("pl_mpa", "Limit pressure", "p_L")
NET_LIMIT_PRESSURE = _in_mpa("pl_net_mpa", "Net limit pressure", "p_L*")
CREEP_PRESSURE = _in_mpa("pf_mpa", "Creep pressure", "p_f")
NET_CREEP_PRESSURE = _in_mpa("pf_net_mpa", "Net creep pressure", "p_f*")
AT_REST_PRESSURE = _in_mpa("p0_mpa", "Horizontal pressure at rest", "p_0")
UNLOAD_MODULUS = _in_mpa("eu_mpa", "Unload modulus", "E_U")
ELASTIC_START = _in_mpa("p1_mpa", "Start of the elastic range", "p_1")
ELASTIC_END = _in_mpa("p2_mpa", "End of the elastic range", "p_2")
CONTACT_PRESSURE = _in_mpa("p0_curve_mpa", "Pressure at rest, from the curve", "p_0")
RECIPROCAL_LIMIT = _in_mpa("pl_reciprocal_mpa", "Limit pressure, reciprocal", "p_L")
HYPERBOLA_LIMIT = _in_mpa("pl_hyperbola_mpa", "Limit pressure, double hyperbola", "p_L")
LOG_VOLUME_LIMIT = _in_mpa("pl_log_volume_mpa", "Limit pressure, log volume", "p_L")
CREEP_EXPONENT = Quantity("creep_n", "Creep exponent", symbol="n")
CREEP_VOLUME = Quantity("creep_cm3", "Creep, 30 to 60 s", "cm³")
MODULUS_IS_LOWER_BOUND = Quantity("em_is_lower_bound", "Modulus is a lower bound", kind=bool)
LIMIT_IS_LOWER_BOUND = Quantity("pl_is_lower_bound", "Limit pressure is a lower bound", kind=bool)
CREEP_IS_LOWER_BOUND = Quantity("pf_is_lower_bound", "Creep pressure is a lower bound", kind=bool)
LIMIT_METHOD = Quantity("pl_method", "Limit pressure found by", kind=str)
SOURCE = Quantity("source", "Source", kind=str)
FLAGS = Quantity("flags", "Flags", kind=str)

SOIL = Quantity("soil", "Soil", kind=str)
MODULUS_RATIO = Quantity("em_over_pl_net", "Modulus over net limit pressure", symbol="E_M/p_L*")
STRENGTH_RATIO = Quantity("pl_net_over_p0", "Net limit pressure over pressure at rest", symbol="p_L*/p_0")
K0 = Quantity("k0_curve", "Earth pressure coefficient, from the curve", symbol="K_0")
ALPHA = Quantity("alpha", "Rheological factor", symbol="α")
BAUD_GAMBIN_ALPHA = Quantity("alpha_baud_gambin", "Rheological factor, Baud–Gambin", symbol="α")
YOUNG_MODULUS = _in_mpa("young_mpa", "Young's modulus", "E")
SHEAR_MODULUS = _in_mpa("shear_mpa", "Shear modulus", "G")
UNDRAINED_STRENGTH = Quantity("su_kpa", "Undrained shear strength", "kPa", "S_u")
UNDRAINED_STRENGTH_BY_FACTOR = Quantity("su_factor_kpa", "Undrained shear strength, by factor 6.5", "kPa", "S_u")
FRICTION_ANGLE = Quantity("phi_deg", "Friction angle", "°", "φ′")
COHESION = Quantity("cohesion_kpa", "Effective cohesion", "kPa", "c′")
CONSISTENCY = Quantity("consistency", "Consistency", kind=str)
SOIL_HINT = Quantity("soil_hint", "Behaves like", kind=str)
BLOW_COUNT = Quantity("spt_n", "SPT blow count, for orientation", symbol="N")
CONE_RESISTANCE = _in_mpa("qc_mpa", "Cone resistance (FHWA), for orientation", "q_c")
MENARD_CONE_RESISTANCE = _in_mpa("qc_menard_mpa", "Cone resistance (Ménard), for orientation", "q_c")
IS_SELF_BEARING = Quantity("self_bearing", "Self-bearing", kind=bool)
YEARLY_SETTLEMENT = Quantity("own_settlement_mm_per_m", "A year's settlement under own weight", "mm/m", size=0.001)
OWN_SETTLEMENT = Quantity("own_settlement_mm", "A year's settlement under own weight", "mm", size=0.001)
REJECTED = Quantity("rejected", "Rejected", kind=bool)
REMARK = Quantity("remark", "Remark", kind=str)

SPECIFIC_SETTLEMENT = Quantity("ws_mm", "Specific settlement", "mm", "w_s", 0.001)
COVERAGE = Quantity("coverage", "Share on tested ground")
LOW_COVERAGE = Quantity("low_coverage", "Low coverage", kind=bool)
IN_DOUBT = Quantity("in_doubt", "In doubt", kind=bool)
FOUNDING_DEPTH = Quantity("founding_depth_m", "Founding depth", "m")
WARNINGS = Quantity("warnings", "Warnings", kind=str)
NOTICE_CODES = Quantity("notice_codes", "Codes of the warnings", kind=str)
VARIABILITY_INDEX = Quantity("variability", "Variability index", symbol="i")

FOUNDING_LEVEL = Quantity("founding_level_m", "Founding level", "m")
FOUNDED = Quantity("founded", "Founded", kind=str)
SCOPE = Quantity("scope", "Applies to", kind=str)
IS_LOWER_BOUND = Quantity("is_lower_bound", "Value is a lower bound", kind=bool)
STRONG_DEPTH = Quantity("strong_depth_m", "Depth to strong ground", "m")
STRONG_LEVEL = Quantity("strong_level_m", "Level of strong ground", "m")
NOT_REACHED = Quantity("not_reached", "Not reached", kind=bool)
MAY_BE_SHALLOWER = Quantity("may_be_shallower", "May be shallower", kind=bool)
LAST_TEST_DEPTH = Quantity("last_test_m", "Depth of the last usable test", "m")
ELEVATION = Quantity("elevation_m", "Elevation", "m")
CHAINAGE = Quantity("chainage_m", "Distance along the section", "m")
ZONE = Quantity("zone", "Zone", kind=str)
ZONE_KIND = Quantity("zone_kind", "Kind of zone", kind=str)
ZONE_RULE = Quantity("zone_rule", "Rule", kind=str)
BORING_COUNT = Quantity("count", "Borings with a value", kind=int)
BORING_NAMES = Quantity("borings", "Borings", kind=str)
TIP_LEVEL = Quantity("tip_level_m", "Level of the tip", "m")
FORMATION_TOP_LEVEL = Quantity("formation_top_level_m", "Level of the formation's top", "m")
FORMATION_BASE_LEVEL = Quantity("formation_base_level_m", "Level of the formation's base", "m")
ELEVATIONS = (FOUNDING_LEVEL, STRONG_LEVEL, ELEVATION, TIP_LEVEL, FORMATION_TOP_LEVEL, FORMATION_BASE_LEVEL)
"""Their zero is arbitrary, so they have no logarithm and no variability index."""

NAME = Quantity("name", "Name", kind=str)
USE = Quantity("use", "Use", kind=str)
RIGIDITY = Quantity("kn", "Rigidity coefficient", symbol="k_n")
FOOTING_WIDTH = Quantity("footing_width_m", "Footing's width", "m", "B")
FOOTING_LENGTH = Quantity("footing_length_m", "Footing's length", "m", "L")
EFFECTIVE_BORINGS = Quantity("effective_borings", "Effective number of borings", symbol="n")
BETA = Quantity("beta", "Weighting for few borings", symbol="β")
WEIGHTED_INDEX = Quantity("weighted_variability", "Weighted variability index", symbol="i_m")
SETTLEMENT = Quantity("settlement_mm", "Settlement", "mm", "w", 0.001)
DIFFERENTIAL = Quantity("dw_mm", "Differential settlement", "mm", "Δw", 0.001)
ALLOWABLE = Quantity("allowable_mm", "Allowable differential settlement", "mm", size=0.001)
VERDICT = Quantity("verdict", "Verdict", kind=str)
HAS_RESERVATIONS = Quantity("reservations", "With reservations", kind=bool)
PASSING_PRESSURE = Quantity("passing_pressure_kpa", "Bearing pressure that would pass", "kPa")
PASSING_DEPTH = Quantity("passing_depth_m", "Founding depth that would pass", "m")
PASSING_CLASS = Quantity("passing_rigidity", "Rigidity that would pass", kind=str)
PASSING_RIGIDITY = Quantity("passing_kn", "Rigidity coefficient that would pass")
PASSING_USE = Quantity("passing_use", "Use that would pass", kind=str)
PASSING_ALLOWABLE = Quantity("passing_allowable_mm", "Allowable value that would pass", "mm", size=0.001)
ADVICE = Quantity("advice", "What would make it pass", kind=str)
EXCEEDANCE = Quantity("p_exceeded", "Probability that some span exceeds the allowable value")
SPAN_EXCEEDANCE = Quantity("p_one_span", "Probability that a span taken at random exceeds it")
BASIS = Quantity("basis", "Settlement taken from", kind=str)
NEIGHBOUR = Quantity("neighbour", "Neighbour", kind=str)
SPAN = Quantity("span_m", "Span", "m")
DISTORTION = Quantity("distortion_mm_per_m", "Angular distortion", "mm/m", size=0.001)
IS_ESTIMATED = Quantity("estimated", "Lacks a boring at each end", kind=bool)
RANK = Quantity("rank", "Order of drilling", kind=int)
GAIN = Quantity("gain_pct", "Variance removed", "%", size=0.01)
TOTAL_GAIN = Quantity("total_gain_pct", "Variance removed so far", "%", size=0.01)
REMAINING_DEVIATION = Quantity("sigma_after", "Standard deviation that remains", symbol="σ")

UTILISATION = Quantity("utilisation", "Utilisation")
GOVERNED_BY = Quantity("governed_by", "Governed by", kind=str)
WARNING_COUNT = Quantity("", "Warnings", kind=int)
METHOD = Quantity("method", "Method", kind=str)
GROUND_USED = Quantity("ground", "Ground designed on", kind=str)
BORING_DISTANCE = Quantity("distance_m", "Distance to the boring", "m")

LEVEL = Quantity("level", "Level")
BAND_LOWER = Quantity("lower", "From")
BAND_UPPER = Quantity("upper", "To")


def declared() -> Iterator[Quantity]:
    modules = [importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)]
    for names in (globals(), *map(vars, modules)):
        yield from (value for value in list(names.values()) if isinstance(value, Quantity))


@cache
def by_field(field: str) -> Quantity | None:
    """A quantity with no field is shown in notes alone."""
    return next((quantity for quantity in declared() if field and quantity.field == field), None)

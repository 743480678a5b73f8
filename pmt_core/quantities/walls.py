"""The quantities of embedded walls."""

from __future__ import annotations

from . import DEPTH, Quantity, beam
from .beam import MM

RETAINED_HEIGHT = Quantity("", "Retained height", "m", "H")
EMBEDMENT = Quantity("embedment_m", "Embedment below the excavation", "m", "D")
WALL_STIFFNESS = Quantity("", "Bending stiffness", "kN·m²/m", "EI")
SURCHARGE = Quantity("", "Surcharge behind the wall", "kPa", "q")
WATER_BEHIND = Quantity("", "Depth of the water behind the wall", "m", "z_w1")
WATER_IN_FRONT = Quantity("", "Depth of the water in front of the wall", "m", "z_w2")
ACTIVE_COEFFICIENT = Quantity("", "Active coefficient", symbol="K_a")
AT_REST_COEFFICIENT = Quantity("", "At-rest coefficient", symbol="K_0")
PASSIVE_COEFFICIENT = Quantity("", "Passive coefficient", symbol="K_p")
PASSIVE_RULE = Quantity("", "Passive limit", kind=str)
PASSIVE_FACTOR = Quantity("", "Safety factor on the passive pressure", symbol="F_p")
PASSIVE_DIVISOR = Quantity("", "Ménard's passive coefficient", symbol="K_B")
CORRECTED_EMBEDMENT = Quantity("", "Corrected embedment", "m", "h")
ACTIVE_MOVEMENT = Quantity("", "Movement to the active pressure", "mm", "y_a", MM)
PASSIVE_MOVEMENT = Quantity("", "Movement to the passive pressure", "mm", "y_p", MM)
SUBGRADE_MODULUS = Quantity("", "Subgrade modulus", "MPa/m", "k", 1000.0)
WALL_RESISTANCE = Quantity("", "Bending resistance", "kN·m/m")
SIZE_EMBEDMENT = Quantity("", "Take the required embedment", kind=bool)
PASSIVE_SAFETY = Quantity("", "Factors on the passive pressure", kind=str)
OVERDIG = Quantity("", "Depth dug below each anchor", "m")
ANGLE_SOURCE = Quantity("", "Source of the friction angle", kind=str)
ANCHOR_DEPTHS = (
    Quantity("", "Anchor 1: depth", "m"),
    Quantity("", "Anchor 2: depth", "m"),
    Quantity("", "Anchor 3: depth", "m"),
)
ANCHOR_STIFFNESSES = (
    Quantity("", "Anchor 1: stiffness", "kN/m/m"),
    Quantity("", "Anchor 2: stiffness", "kN/m/m"),
    Quantity("", "Anchor 3: stiffness", "kN/m/m"),
)
ANCHOR_PRELOADS = (
    Quantity("", "Anchor 1: preload", "kN/m"),
    Quantity("", "Anchor 2: preload", "kN/m"),
    Quantity("", "Anchor 3: preload", "kN/m"),
)
ANCHOR_CAPACITIES = (
    Quantity("", "Anchor 1: capacity", "kN/m"),
    Quantity("", "Anchor 2: capacity", "kN/m"),
    Quantity("", "Anchor 3: capacity", "kN/m"),
)
ANCHOR_FORCES = (
    Quantity("anchor_1_kn_per_m", "Anchor 1: force", "kN/m", "T_1"),
    Quantity("anchor_2_kn_per_m", "Anchor 2: force", "kN/m", "T_2"),
    Quantity("anchor_3_kn_per_m", "Anchor 3: force", "kN/m", "T_3"),
)

WALL_MAX_MOMENT = Quantity("max_moment_knm_per_m", "Greatest moment", "kN·m/m", "M_max")
WALL_MAX_SHEAR = Quantity("max_shear_kn_per_m", "Greatest shear", "kN/m", "V_max")
WALL_MOMENT = Quantity("bending_knm_per_m", "Bending moment", "kN·m/m", "M")
WALL_SHEAR = Quantity("shear_force_kn_per_m", "Shear force", "kN/m", "V")
LEAST_EMBEDMENT = Quantity("least_embedment_m", "Least stable embedment", "m", "D_min")
REQUIRED_EMBEDMENT = Quantity("required_embedment_m", "Required embedment", "m", "D_req")
PASSIVE_MOBILISED = Quantity("passive_mobilised_pct", "Passive resistance mobilised in front", "%", size=0.01)
PRESSURE_BEHIND = Quantity("behind_kpa", "Pressure behind the wall", "kPa", "p_1")
PRESSURE_IN_FRONT = Quantity("in_front_kpa", "Pressure in front of the wall", "kPa", "p_2")
WALL_PRESSURE = Quantity("net_pressure_kpa", "Net pressure", "kPa", "p")
EFFECTIVE_STRESS = Quantity("", "Effective vertical stress", "kPa", "σ′_v")
PORE_PRESSURE = Quantity("", "Water pressure", "kPa", "u")
ACTIVE_PRESSURE = Quantity("", "Active pressure", "kPa", "p_a")
REST_PRESSURE = Quantity("", "Pressure at rest", "kPa", "p_0")
PASSIVE_PRESSURE = Quantity("", "Passive pressure", "kPa", "p_p")
THRUST_BEHIND = Quantity("", "Thrust behind the wall", "kN/m", "P_1")
THRUST_IN_FRONT = Quantity("", "Thrust in front of the wall", "kN/m", "P_2")
PIVOT_DEPTH = Quantity("", "Depth about which the wall turns", "m", "z_r")
LIMIT_STATE = Quantity("", "Behind / in front", kind=str)
TOP_PRESSURE = Quantity("", "Net pressure at the top", "kPa", "p_t")
BASE_PRESSURE = Quantity("", "Net pressure at the base", "kPa", "p_b")
STRETCH_TOP = Quantity("", "From", "m", "z_t")
STRETCH_BASE = Quantity("", "To", "m", "z_b")
STRETCH_FORCE = Quantity("", "Force toward the excavation", "kN/m", "F")
STRETCH_MOMENT = Quantity("", "Its moment about the pivot", "kN·m/m", "M_r")
TOE_SHEAR = Quantity("", "Shear left at the toe", "kN/m")
TOE_MOMENT = Quantity("", "Moment left at the toe", "kN·m/m")
STAGE = Quantity("stage", "Stage", kind=int)
STAGE_WORK = Quantity("work", "Work", kind=str)
STAGE_DEPTH = Quantity("excavation_m", "Depth of the excavation", "m", "z_e")
MAX_MOMENT_STAGE = Quantity("max_moment_stage", "Stage of the greatest moment", kind=int)
WALL_ENVELOPE = (
    Quantity("least_y_mm", "Least deflection in any stage", "mm", "y_inf", MM),
    Quantity("greatest_y_mm", "Greatest deflection in any stage", "mm", "y_sup", MM),
    Quantity("least_bending_knm_per_m", "Least moment in any stage", "kN·m/m", "M_inf"),
    Quantity("greatest_bending_knm_per_m", "Greatest moment in any stage", "kN·m/m", "M_sup"),
    Quantity("least_shear_kn_per_m", "Least shear in any stage", "kN/m", "V_inf"),
    Quantity("greatest_shear_kn_per_m", "Greatest shear in any stage", "kN/m", "V_sup"),
)

WALL_STAGES = (
    STAGE,
    STAGE_WORK,
    STAGE_DEPTH,
    beam.DEFLECTION,
    beam.MAX_DEFLECTION,
    WALL_MAX_MOMENT,
    beam.MAX_MOMENT_DEPTH,
    WALL_MAX_SHEAR,
    *ANCHOR_FORCES,
    PASSIVE_MOBILISED,
)
WALL_PROFILE = (
    DEPTH,
    beam.PY_DEFLECTION,
    beam.SLOPE,
    WALL_MOMENT,
    WALL_SHEAR,
    PRESSURE_BEHIND,
    PRESSURE_IN_FRONT,
    WALL_PRESSURE,
)
WALL_BALANCE = (LIMIT_STATE, STRETCH_TOP, STRETCH_BASE, TOP_PRESSURE, BASE_PRESSURE, STRETCH_FORCE, STRETCH_MOMENT)
WALL_CURVES = (beam.LAYER_NUMBER, DEPTH, beam.CURVE_POINT, beam.PY_DEFLECTION, WALL_PRESSURE)

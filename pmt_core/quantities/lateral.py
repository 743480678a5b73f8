"""The quantities of laterally loaded piles and embedded walls."""

from __future__ import annotations

from .. import quantities as q
from . import DEPTH, Quantity, piles

MM = 0.001

DIAMETER = piles.DIAMETER
EMBEDDED_LENGTH = Quantity("", "Embedded length", "m", "L")
FREE_LENGTH = Quantity("", "Free length above the ground", "m", "h")
STIFFNESS = Quantity("", "Bending stiffness", "kN·m²", "EI")
LOWER_STIFFNESS = Quantity("", "Bending stiffness of the lower part", "kN·m²", "EI_2")
STIFFNESS_DEPTH = Quantity("", "Depth at which the stiffness changes", "m", "z_2")
HEAD_SHEAR = Quantity("head_shear_kn", "Shear at the head", "kN", "H")
HEAD_MOMENT = Quantity("head_moment_knm", "Moment applied to the head", "kN·m", "M")
AXIAL_LOAD = Quantity("", "Axial load", "kN", "N")
FIXITY = Quantity("", "Fixity of the head", symbol="f")
ROTATION_STIFFNESS = Quantity("", "Rotational stiffness of the head", "kN·m/rad", "k_θ")
DURATION = Quantity("", "Duration of the load, for NF P94-262", kind=str)
SPRING_RULE = Quantity("", "Rule, for linear springs", kind=str)
IS_SQUARE = Quantity("", "Square, and loaded parallel to its sides", kind=bool)
DISPLACES = Quantity("", "Full-displacement pile", kind=bool)
SAFETY_FACTOR = Quantity("", "Safety factor on the ultimate load", symbol="F_u")
ALLOWABLE_DEFLECTION = Quantity("", "Allowable deflection", "mm", size=MM)
MOMENT_RESISTANCE = Quantity("", "Bending resistance", "kN·m")
SURFACE_FACTOR = Quantity("", "Reduction near the surface", symbol="ψ")
PROBE_FACTOR = Quantity("", "Reduction of a shallow test", symbol="χ")
PROBE_DIAMETER = Quantity("", "Probe's diameter", "mm", size=MM)
CRITICAL_DEPTH = Quantity("", "Pile's critical depth", "m", "z_c")
AVERAGING_DEPTH = Quantity("", "Depth over which springs are averaged", "m", "d")
BASE_STRENGTH = Quantity("", "Shear strength under the base", "kPa", "τ_b")

TOP = q.FROM_DEPTH
BASE = q.TO_DEPTH
TEST_DEPTH = q.TEST_DEPTH
SPRING_CONSTANT = Quantity("", "Spring constant", "MPa", "K", 1000.0)
FIVE_WIDTH_CONSTANT = Quantity("", "Mean spring constant over five widths", "MPa", "K_5B", 1000.0)
DEEP_CONSTANT = Quantity("", "Mean spring constant over that depth", "MPa", "K_d", 1000.0)
TOP_FACTOR = Quantity("", "Reduction at the layer's top", symbol="ψ_1")
BASE_FACTOR = Quantity("", "Reduction at the layer's base", symbol="ψ_2")
CURVE_TAKEN = Quantity("py_source", "Curve taken from", kind=str)
LAYER_NUMBER = Quantity("py_layer", "Layer", kind=int)
CURVE_POINT = Quantity("py_point", "Point of the curve", kind=int)
PY_DEFLECTION = Quantity("y_mm", "Deflection", "mm", "y", MM)
REACTION = Quantity("p_kn_per_m", "Ground's reaction", "kN/m", "P")
FRONT = Quantity("front_kn_per_m", "Front resistance", "kN/m", "Q")
FRICTION = Quantity("side_kn_per_m", "Side friction", "kN/m", "F")
CREEP_REACTION = Quantity("", "Reaction at the creep pressure", "kN/m", "P_f")
LIMIT_REACTION = Quantity("", "Greatest reaction", "kN/m", "P_max")
LIMIT_DEFLECTION = Quantity("", "Deflection at that reaction", "mm", "y_u", MM)
VOLUME_STRAIN = Quantity("", "Volume strain", symbol="X")
NET_PRESSURE = Quantity("", "Net pressure on the front's branch", "kPa", "p*")
SIDE_PRESSURE = Quantity("", "Net pressure on the friction's branch", "kPa", "p_r*")
BRANCH_SLOPE = Quantity("", "Slope of the test's straight part", "MPa", "p*/X", 1000.0)
SIDE_STRESS = Quantity("", "Shear stress", "kPa", "τ")
MEAN_LIMIT = Quantity("", "Mean net limit pressure over that depth", "kPa", "p_L*")
RELATIVE_RIGIDITY = Quantity("", "Relative rigidity", symbol="RR")
FRONT_SHAPE = Quantity("", "Shape factor of the front", symbol="SQ")
SIDE_SHAPE = Quantity("", "Shape factor of the sides", symbol="SF")
BASE_FORCE = Quantity("", "Shear mobilised on the base", "kN")
BASE_SHEAR = Quantity("", "Greatest shear on the base", "kN", "F_b")

ELASTIC_RISE = Quantity("", "Rise in pressure over the elastic range", "kg/cm²", "Δp")
START_RADIUS = Quantity("", "Radius at its start", "cm", "r_0")
END_RADIUS = Quantity("", "Radius at its end", "cm", "r_f")
PROBE_STIFFNESS = Quantity("", "Stiffness of the test", "kg/cm³", "k_m")
SPECIFIC_STIFFNESS = Quantity("", "Specific stiffness", "kg, cm", "k_0")
MEAN_SPECIFIC_STIFFNESS = Quantity("", "Mean specific stiffness", "kg, cm", "k_{0,mean}")
BASIC_STIFFNESS = Quantity("", "Basic stiffness", "kg, cm", "K_0")
DESIGN_STIFFNESS = Quantity("", "Design stiffness", "kg/cm³", "K_y")
WAVE_NUMBER = Quantity("", "Characteristic of the pile", "1/m", "β")
IMAI_SHEAR = Quantity("", "Shear by Imai's formula at this deflection", "kN", "H")

TRANSFER_LENGTH = Quantity("transfer_length_m", "Transfer length", "m", "l_0")
SLENDERNESS = Quantity("", "Length in transfer lengths", symbol="L/l_0")
GROUND_MOMENT = Quantity("", "Moment at the ground", "kN·m", "M_0")
DEFLECTION = Quantity("deflection_mm", "Deflection of the head", "mm", "y_h", MM)
GROUND_DEFLECTION = Quantity("ground_deflection_mm", "Deflection at the ground", "mm", "y_0", MM)
CLOSED_DEFLECTION = Quantity("closed_form_mm", "Deflection at the ground, in closed form", "mm", "y_0", MM)
CLOSED_MOMENT = Quantity("closed_form_knm", "Greatest moment in the ground, in closed form", "kN·m", "M_max")
HEAD_SLOPE = Quantity("head_slope_mrad", "Slope of the head", "mrad", "y′_h", MM)
GROUND_SLOPE = Quantity("", "Slope at the ground", "mrad", "y′_0", MM)
MOMENT_AT_HEAD = Quantity("", "Moment in the pile at its head", "kN·m", "M_h")
MAX_MOMENT = Quantity("max_moment_knm", "Greatest moment", "kN·m", "M_max")
MAX_MOMENT_DEPTH = Quantity("max_moment_depth_m", "Depth of the greatest moment", "m", "z_max")
MAX_SHEAR = Quantity("max_shear_kn", "Greatest shear", "kN", "V_max")
SLOPE = Quantity("slope_mrad", "Beam's slope", "mrad", "y′", MM)
MOMENT = Quantity("bending_knm", "Bending moment", "kN·m", "M")
SHEAR = Quantity("shear_force_kn", "Shear force", "kN", "V")
ULTIMATE_SHEAR = Quantity("ultimate_shear_kn", "Ultimate shear at the head", "kN", "H_u")
ULTIMATE_MOMENT = Quantity("", "Moment that goes with it", "kN·m", "M_u")
RULE_DEPTH = Quantity("", "Critical depth", "m", "D_c")
FHWA_ULTIMATE = Quantity("", "Ultimate shear by FHWA's rule of thumb", "kN", "Q_u")
LEVER_ARM = Quantity("", "Lever arm of the shear at the ground", "m", "e")
ZERO_SHEAR_DEPTH = Quantity("", "Depth of zero shear", "m", "D_v")
GUIDE_ULTIMATE = Quantity("", "Ultimate shear by Briaud's rule", "kN", "H_ou")
BUCKLING_LOAD = Quantity("buckling_kn", "Buckling load", "kN", "N_cr")
CARRIED = Quantity("", "Share of the load", "%", size=0.01)
CREEP_DEPTH = Quantity("", "Depth at which creep is likeliest", "m", "z")
PILE_PRESSURE = Quantity("", "Pressure on the pile there", "kPa", "p")
LOCAL_LIMIT = Quantity("", "Net limit pressure there", "kPa", "p_L*")
CREEP_FACTOR = Quantity("creep_factor", "Factor against creep", symbol="F")
FOUND_BY = Quantity("", "Found by", kind=str)
ELEMENTS = Quantity("", "Beam elements", kind=int)
TIP_SHEAR = Quantity("", "Shear left at the tip", "kN")
TIP_MOMENT = Quantity("", "Moment left at the tip", "kN·m")

RETAINED_HEIGHT = Quantity("", "Retained height", "m", "H")
EMBEDMENT = Quantity("", "Embedment below the excavation", "m", "D")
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

MAX_DEFLECTION = Quantity("max_deflection_mm", "Greatest deflection", "mm", "y_max", MM)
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

PILE_PROFILE = (DEPTH, PY_DEFLECTION, SLOPE, MOMENT, SHEAR, REACTION)
HEAD_CURVE = (HEAD_SHEAR, HEAD_MOMENT, DEFLECTION, MAX_MOMENT)
PILE_CURVES = (LAYER_NUMBER, DEPTH, CURVE_POINT, PY_DEFLECTION, REACTION, FRONT, FRICTION, CURVE_TAKEN)
WALL_PROFILE = (DEPTH, PY_DEFLECTION, SLOPE, WALL_MOMENT, WALL_SHEAR, PRESSURE_BEHIND, PRESSURE_IN_FRONT, WALL_PRESSURE)
WALL_BALANCE = (LIMIT_STATE, STRETCH_TOP, STRETCH_BASE, TOP_PRESSURE, BASE_PRESSURE, STRETCH_FORCE, STRETCH_MOMENT)
WALL_CURVES = (LAYER_NUMBER, DEPTH, CURVE_POINT, PY_DEFLECTION, WALL_PRESSURE)

"""The quantities of fills, slabs and excavations, and of the ground's settlement under them."""

from __future__ import annotations

from .quantity import Quantity

MM = 0.001

PRESSURE = Quantity("", "Net pressure", "kPa", "q")
HEIGHT = Quantity("", "Height of fill, negative for an excavation", "m", "H")
SIDE_SLOPE = Quantity("", "Side slopes, horizontal for 1 vertical", symbol="n")
UNIT_WEIGHT = Quantity("", "Unit weight of the fill or of the ground dug out", "kN/m³", "γ")
SETTLEMENT_LIMIT = Quantity("", "Greatest settlement allowed", "mm", size=MM)
DIFFERENTIAL_LIMIT = Quantity("", "Greatest differential settlement allowed", "mm", size=MM)
LEAST_SAFETY = Quantity("", "Least safety on bearing allowed")
SUBSTRATUM_DEPTH = Quantity("", "Depth of the substratum", "m")

GROUND_SETTLEMENT = Quantity("ground_settlement_mm", "Settlement of the ground", "mm", "w", MM)
SURFACE_SLOPE = Quantity("settlement_slope_mm_per_m", "Slope of the settlement", "mm/m", size=MM)
GREATEST = Quantity("max_settlement_mm", "Greatest settlement", "mm", "w_max", MM)
LEAST = Quantity("min_settlement_mm", "Least settlement", "mm", "w_min", MM)
DIFFERENTIAL = Quantity("differential_mm", "Differential settlement", "mm", "Δw", MM)
AFTER_DIGGING = Quantity("after_excavation_mm", "Greatest settlement since the excavation", "mm", size=MM)
SAFETY = Quantity("bearing_safety", "Safety on bearing", symbol="F")
YIELD_FACTOR = Quantity("yield_factor", "Increase near failure", symbol="β")
APPLIED = Quantity("net_pressure_kpa", "Net pressure", "kPa", "q")
SUM_DEPTH = Quantity("sum_depth_m", "Depth at which the sum stops", "m")
STRESS_LEFT = Quantity("stress_left_pct", "Share of the stress left there", "%", size=0.01)
FAILS = Quantity("ground_fails", "The ground fails", kind=bool)

WEAK_LIMIT = Quantity("", "Mean net limit pressure of the weakest ground", "kPa", "p_Le*")
STRESS = Quantity("", "Added stress", "kPa", "Δσ")
MODULUS = Quantity("", "Modulus, or reload modulus where the ground is unloaded", "MPa", "E", 1000.0)
COMPRESSION = Quantity("", "Compression", "mm", size=MM)
SHARE = Quantity("", "Share", "%", size=0.01)
DISTANCE = Quantity("", "Distance along the line", "m")
OWN_SETTLEMENT = Quantity("", "Settlement on this ground alone", "mm", size=MM)
OWN_SAFETY = Quantity("", "Safety on this ground alone")
WEAK_STRESS = Quantity("", "Added stress at the top of that ground", "kPa", "Δσ")
LOAD_SAFETY = Quantity("", "Least safety anywhere under the load", symbol="F_min")

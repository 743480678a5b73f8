"""The quantities that laterally loaded piles and embedded walls share, as beams on springs."""

from __future__ import annotations

from . import Quantity

MM = 0.001

ALLOWABLE_DEFLECTION = Quantity("", "Allowable deflection", "mm", size=MM)

LAYER_NUMBER = Quantity("py_layer", "Layer", kind=int)
CURVE_POINT = Quantity("py_point", "Point of the curve", kind=int)
PY_DEFLECTION = Quantity("y_mm", "Deflection", "mm", "y", MM)

DEFLECTION = Quantity("deflection_mm", "Deflection of the head", "mm", "y_h", MM)
MAX_MOMENT_DEPTH = Quantity("max_moment_depth_m", "Depth of the greatest moment", "m", "z_max")
SLOPE = Quantity("slope_mrad", "Beam's slope", "mrad", "y′", MM)
CARRIED = Quantity("", "Share of the load", "%", size=0.01)
ELEMENTS = Quantity("", "Beam elements", kind=int)

MAX_DEFLECTION = Quantity("max_deflection_mm", "Greatest deflection", "mm", "y_max", MM)

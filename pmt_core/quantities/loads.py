"""The quantities of loads as the structural engineer gives them, and of a schedule of foundations."""

from __future__ import annotations

from .quantity import Quantity

PERMANENT_LOAD = Quantity("", "Permanent load", "kN", "G")
VARIABLE_LOAD = Quantity("", "Variable load", "kN", "Q")
PERMANENT_FACTOR = Quantity("", "Factor on the permanent load", symbol="γ_G")
VARIABLE_FACTOR = Quantity("", "Factor on the variable load", symbol="γ_Q")
QUASI_PERMANENT_SHARE = Quantity("", "Quasi-permanent share of the variable load", symbol="ψ_2")
COMBINATION = Quantity("combination", "Combination", kind=str)

TYPE = Quantity("type", "Type", kind=str)
TYPE_WIDTH = Quantity("type_width_m", "Width of the type", "m", "B_t")
TYPE_LENGTH = Quantity("type_length_m", "Length of the type", "m", "L_t")
TYPE_UTILISATION = Quantity("type_utilisation", "Utilisation at the size of the type")
FOUNDATION_COUNT = Quantity("count", "Number of foundations", kind=int)
FOUNDATION_NAMES = Quantity("names", "Foundations", kind=str)
DOUBT_COUNT = Quantity("count_in_doubt", "Number in doubt", kind=int)

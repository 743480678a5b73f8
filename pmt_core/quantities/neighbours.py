"""The quantities of the settlement that other loads give to a foundation."""

from __future__ import annotations

from .quantity import Quantity

MM = 0.001

OWN = Quantity("own_settlement_mm", "Settlement under its own load", "mm", "s", MM)
ADDED = Quantity("neighbour_settlement_mm", "Settlement from the other loads", "mm", "s_N", MM)
WHOLE = Quantity("", "Settlement with the other loads", "mm", size=MM)
WHOLE_LIFE = Quantity("", "Settlement with the other loads, at the end of the design life", "mm", size=MM)
ADDED_DIFFERENTIAL = Quantity(
    "neighbour_differential_mm", "Differential settlement from the other loads", "mm", "Δw_N", MM
)
MAIN = Quantity("main_neighbours", "Loads that count most", kind=str)
LOAD = Quantity("", "Other load", kind=str)
MAPPED = Quantity("", "Settlement of the ground, as read from a map", "mm", kind=str)
AREA = Quantity("", "Loaded area", "m²")
FORCE = Quantity("", "Net load", "kN")

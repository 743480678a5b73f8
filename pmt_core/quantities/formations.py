"""The quantities of the ground model."""

from __future__ import annotations

from ..units import KPA_PER_MPA
from .quantity import Quantity

FORMATION = Quantity("formation", "Formation", kind=str)
PROFILE = Quantity("profile", "Typed profile", kind=str)
FORMATION_TOP = Quantity("formation_top_m", "Depth of the formation's top", "m")
FORMATION_BASE = Quantity("formation_base_m", "Depth of the formation's base", "m")
FORMATION_THICKNESS = Quantity("formation_thickness_m", "Thickness of the formation", "m")
FORMATION_LENGTHS = (FORMATION_TOP, FORMATION_BASE, FORMATION_THICKNESS)
"""They may be zero and never less, so their maps take no logarithm and stop at zero."""
FORMATION_ABSENT = Quantity("formation_absent", "The formation is absent", kind=bool)
FORMATION_NOT_REACHED = Quantity("formation_not_reached", "The boring ends too high", kind=bool)
RETAINED_MODULUS = Quantity("em_retained_mpa", "Retained modulus", "MPa", "E_M", KPA_PER_MPA)
RETAINED_LIMIT = Quantity("pl_net_retained_mpa", "Retained net limit pressure", "MPa", "p_L*", KPA_PER_MPA)
RETAINED_CREEP = Quantity("pf_net_retained_mpa", "Retained net creep pressure", "MPa", "p_f*", KPA_PER_MPA)

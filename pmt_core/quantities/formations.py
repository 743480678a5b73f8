"""The quantities of the ground model."""

from __future__ import annotations

from ..units import KPA_PER_MPA
from .quantity import Quantity

FORMATION = Quantity("formation", "Formation", kind=str)
PROFILE = Quantity("profile", "Typed profile", kind=str)
RETAINED_MODULUS = Quantity("em_retained_mpa", "Retained modulus", "MPa", "E_M", KPA_PER_MPA)
RETAINED_LIMIT = Quantity("pl_net_retained_mpa", "Retained net limit pressure", "MPa", "p_L*", KPA_PER_MPA)
RETAINED_CREEP = Quantity("pf_net_retained_mpa", "Retained net creep pressure", "MPa", "p_f*", KPA_PER_MPA)

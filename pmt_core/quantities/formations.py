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

UNIT_WEIGHT = Quantity("unit_weight_knm3", "Unit weight", "kN/m³", "γ")
COLOUR = Quantity("colour", "Colour", kind=str)
TEST_COUNT = Quantity("count", "Tests", symbol="n", kind=int)
TESTED_BORINGS = Quantity("boring_count", "Borings", kind=int)
OWN_VALUES = Quantity("own_values", "Values typed by the engineer", kind=str)


def _in_mpa(field: str, label: str, symbol: str) -> Quantity:
    return Quantity(field, label, "MPa", symbol, KPA_PER_MPA)


MODULUS_COUNT = Quantity("em_count", "Tests with a modulus", symbol="n", kind=int)
LEAST_MODULUS = _in_mpa("em_least_mpa", "Least modulus", "E_M")
GREATEST_MODULUS = _in_mpa("em_greatest_mpa", "Greatest modulus", "E_M")
MEAN_MODULUS = _in_mpa("em_mean_mpa", "Harmonic mean of the modulus", "E_M")
MODULUS_DEVIATION = Quantity("em_log_deviation", "Deviation of the logarithms of the modulus", symbol="s")
CHARACTERISTIC_MODULUS = _in_mpa("em_char_mpa", "Characteristic modulus", "E_M")
LOW_MODULUS = _in_mpa("em_low_mpa", "Low modulus", "E_M")

LIMIT_COUNT = Quantity("pl_net_count", "Tests with a net limit pressure", symbol="n", kind=int)
LEAST_LIMIT = _in_mpa("pl_net_least_mpa", "Least net limit pressure", "p_L*")
GREATEST_LIMIT = _in_mpa("pl_net_greatest_mpa", "Greatest net limit pressure", "p_L*")
MEAN_LIMIT = _in_mpa("pl_net_mean_mpa", "Geometric mean of the net limit pressure", "p_L*")
LIMIT_DEVIATION = Quantity("pl_net_log_deviation", "Deviation of the logarithms of the net limit pressure", symbol="s")
CHARACTERISTIC_LIMIT = _in_mpa("pl_net_char_mpa", "Characteristic net limit pressure", "p_L*")
LOW_LIMIT = _in_mpa("pl_net_low_mpa", "Low net limit pressure", "p_L*")

CREEP_COUNT = Quantity("pf_net_count", "Tests with a net creep pressure", symbol="n", kind=int)
LEAST_CREEP = _in_mpa("pf_net_least_mpa", "Least net creep pressure", "p_f*")
GREATEST_CREEP = _in_mpa("pf_net_greatest_mpa", "Greatest net creep pressure", "p_f*")
MEAN_CREEP = _in_mpa("pf_net_mean_mpa", "Geometric mean of the net creep pressure", "p_f*")
CREEP_DEVIATION = Quantity("pf_net_log_deviation", "Deviation of the logarithms of the net creep pressure", symbol="s")
CHARACTERISTIC_CREEP = _in_mpa("pf_net_char_mpa", "Characteristic net creep pressure", "p_f*")
LOW_CREEP = _in_mpa("pf_net_low_mpa", "Low net creep pressure", "p_f*")

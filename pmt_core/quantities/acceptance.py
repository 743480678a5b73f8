"""The quantities of the control of compaction and ground treatment."""

from __future__ import annotations

from ..units import KPA_PER_MPA
from .quantity import Quantity


def _in_mpa(field: str, label: str, symbol: str = "") -> Quantity:
    return Quantity(field, label, "MPa", symbol, KPA_PER_MPA)


REQUIRED_LIMIT = _in_mpa("required_pl_net_mpa", "Net limit pressure required of each test")
REQUIRED_MODULUS = _in_mpa("required_em_mpa", "Modulus required of each test")
REQUIRED_MEAN_LIMIT = _in_mpa("required_pl_net_mean_mpa", "Net limit pressure required of the geometric mean")
REQUIRED_MEAN_MODULUS = _in_mpa("required_em_mean_mpa", "Modulus required of the harmonic mean")
TOP = Quantity("range_top_m", "Depth of the range's top", "m")
BASE = Quantity("range_base_m", "Depth of the range's base", "m")
TOP_LEVEL = Quantity("", "Level of the range's top", "m")
BASE_LEVEL = Quantity("", "Level of the range's base", "m")

LEAST_LIMIT = _in_mpa("pl_net_min_mpa", "Least net limit pressure", "p_L* min")
LEAST_MODULUS = _in_mpa("em_min_mpa", "Least modulus", "E_M min")
MEAN_LIMIT = _in_mpa("pl_net_geometric_mpa", "Geometric mean of the net limit pressures", "p_Le*")
MEAN_MODULUS = _in_mpa("em_harmonic_mpa", "Harmonic mean of the moduli", "E_Me")
TEST_COUNT = Quantity("tests_in_range", "Tests in the range", kind=int)
FAILING_COUNT = Quantity("tests_failing", "Tests that fail", kind=int)

EARLIER_BORING = Quantity("earlier_boring", "Earlier boring", kind=str)
EARLIER_DISTANCE = Quantity("earlier_distance_m", "Distance to the earlier boring", "m")
IS_BY_LEVEL = Quantity("compared_by_level", "Compared by level", kind=bool)
LIMIT_BEFORE = _in_mpa("pl_net_before_mpa", "Mean net limit pressure before")
MODULUS_BEFORE = _in_mpa("em_before_mpa", "Mean modulus before")
LIMIT_GAIN = Quantity("pl_net_gain", "Net limit pressure, after over before")
MODULUS_GAIN = Quantity("em_gain", "Modulus, after over before")

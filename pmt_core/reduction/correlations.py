"""What follows from E_M and p_L*, both in kPa. FHWA is FHWA-IP-89-008; D.60 is Ménard's notice of that number."""

from __future__ import annotations

import math

from ..language import marked
from ..model.soils import Soil
from ..units import KPA_PER_BAR, KPA_PER_TSF

_CLAY_STATES = (
    (16, marked("hard")),
    (8, marked("very stiff")),
    (4, marked("stiff")),
    (2, marked("medium")),
    (0, marked("soft")),
)
_SAND_STATES = ((25, marked("very dense")), (15, marked("dense")), (5, marked("compact")), (0, marked("loose")))
_STATES = {Soil.CLAY: _CLAY_STATES, Soil.SAND: _SAND_STATES}
_FHWA_CONE_FACTORS = {Soil.CLAY: 5.0, Soil.SAND: 9.0}
_MENARD_CONE_FACTORS = {Soil.CLAY: 3.25, Soil.SILT: 5.5, Soil.SAND: 8.0}
_SELF_BEARING_BARS = {Soil.CLAY: 3.0, Soil.SILT: 4.0, Soil.SAND: 6.0, Soil.GRAVEL: 8.0}


def baud_gambin_alpha(modulus: float, net_limit: float, at_rest: float) -> float:
    """α = (E_M/p_L*)^½ / (4·(p_L*/p0)^¼). Baud and Gambin, 2013."""
    return math.sqrt(modulus / net_limit) / (4 * math.pow(net_limit / at_rest, 0.25))


def friction_angle(net_limit: float, at_rest: float, alpha: float) -> float:
    """φ′ (degrees) = 5.5·ln(9·p_L*/(α²·p0)), with Baud and Gambin's α. For cohesionless ground."""
    return 5.5 * math.log(9 * net_limit / (alpha**2 * at_rest))


def undrained_strength_by_factor(net_limit: float) -> float:
    """S_u (kPa) = p_L*/β, with the mean β of 6.5. FHWA eq. 17."""
    return net_limit / 6.5


def consistency(soil: Soil, net_limit: float) -> str | None:
    """FHWA tables 3 and 4, for clay and sand. It is a field's value, and goes through `tr` where it is shown."""
    return next((state for above, state in _STATES.get(soil, ()) if net_limit / KPA_PER_TSF > above), None)


def soil_hint(modulus_ratio: float) -> Soil | None:
    """Clay above 12, sand from 7 to 12. FHWA eq. 14 and 15."""
    if modulus_ratio > 12:
        return Soil.CLAY
    return Soil.SAND if modulus_ratio >= 7 else None


def blow_count(soil: Soil, net_limit: float) -> float | None:
    """SPT N in sand, 2 per tsf. FHWA table 5, whose scatter makes it useless in design."""
    return 2 * net_limit / KPA_PER_TSF if soil is Soil.SAND else None


def fhwa_cone_resistance(soil: Soil, net_limit: float) -> float | None:
    """q_c (kPa) in sand and clay. FHWA tables 5 and 6."""
    return _FHWA_CONE_FACTORS[soil] * net_limit if soil in _FHWA_CONE_FACTORS else None


def menard_cone_resistance(soil: Soil, net_limit: float) -> float | None:
    """q_c (kPa) in clay, silt and sand, from the middle of each range of D.60 §2.5."""
    return _MENARD_CONE_FACTORS[soil] * net_limit if soil in _MENARD_CONE_FACTORS else None


def is_self_bearing(soil: Soil | None, net_limit: float) -> bool | None:
    """Whether the ground carries its own weight. D.60 §4.9, whose table holds to 10 m; deeper ground needs more."""
    return net_limit >= _SELF_BEARING_BARS[soil] * KPA_PER_BAR if soil in _SELF_BEARING_BARS else None


def yearly_settlement(thickness: float, net_limit: float, alpha: float) -> float:
    """A year's settlement (m) under the ground's own weight: (h/1000)·(1 − αp_L/2)/(αp_L/2), p_L in bar. D.60 §4.9."""
    half = alpha * net_limit / KPA_PER_BAR / 2
    return thickness / 1000 * max(0.0, 1 - half) / half

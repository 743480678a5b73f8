"""The published reductions of bearing capacity for an eccentric or inclined load, and for a slope.

Angles are in degrees. Each reduction lies between 0 and 1.
"""

from __future__ import annotations

import math

from .footing import Footing


def effective_area_share(footing: Footing, across: float, along: float) -> float:
    """Meyerhof's A′/A: the share of the base that has the load at its centre."""
    if footing.is_circle:
        r = math.hypot(across, along) / (footing.width / 2)
        return 2 / math.pi * (math.acos(r) - r * math.sqrt(1 - r * r))
    return (1 - 2 * abs(across) / footing.width) * (1 - 2 * abs(along) / footing.length)


def nf_inclination(angle: float, relative_embedment: float, is_cohesive: bool) -> float:
    """i_δ of NF P94-261. Fascicule 62's Φ1 and Φ2 are the same functions."""
    u = min(abs(angle), 90) / 90
    if is_cohesive:
        return (1 - u) ** 2
    shallowness = math.exp(-relative_embedment)
    if u < 0.5:
        return max(0.0, (1 - u) ** 2 - u * (2 - 3 * u) * shallowness)
    return (1 - u) ** 2 * (1 - shallowness)


def nf_slope(angle: float, distance: float, width: float, embedment: float, is_cohesive: bool) -> float:
    """i_β of NF P94-261, for a slope under 45° at a distance (m) from the footing's edge."""
    t = math.tan(math.radians(angle))
    if t <= 0:
        return 1.0
    if is_cohesive:
        return 1 - angle / 180 * max(0.0, 1 - distance / (8 * width)) ** 2
    return 1 - 0.9 * t * (2 - t) * max(0.0, 1 - (distance + embedment / t) / (8 * width)) ** 2


def nf_combined(inclination: float, slope: float, leans_away: bool) -> float:
    return min(slope / inclination, inclination) if leans_away and inclination > 0 else inclination * slope


def fascicule_equivalent_slope(angle: float, distance: float, width: float) -> float:
    """β′ = 45°(1 − √ψ): the inclination that costs a surface footing as much as the slope does."""
    return 45 * (1 - math.sqrt(nf_slope(angle, distance, width, 0.0, is_cohesive=False)))


def fhwa_inclination(angle: float, weight: float) -> float:
    """i_i of FHWA eq. 40, with its λ as `weight`. A negative value means no capacity."""
    angle = min(abs(angle), 90)
    return max(0.0, (1 - angle / 90) ** 2 * (1 - weight) + (1 - angle / 20) * weight)


def loaded_third(width: float, eccentricity: float) -> tuple[float, float]:
    """The width (m) of D.60 §3.5.5's imaginary footing, and its pressure over the mean pressure.

    It is the most loaded third, or all that is in contact if that is less. The pressure is linear across the base.
    """
    e = abs(eccentricity)
    if e <= width / 6:
        return width / 3, 1 + 4 * e / width
    contact = 3 * (width / 2 - e)
    part = min(width / 3, contact)
    return part, (1 - (1 - part / contact) ** 2) * width / part

"""How each method combines its reductions for eccentricity, inclination and a slope."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import slice_at
from ...language import tr
from . import reductions
from .case import FootingCase
from .terms import Method

CapacityAt = Callable[[float, float], float]
"""k_p·p_Le* (kPa) under a centred vertical load, for another width and length."""


@dataclass(frozen=True)
class Eccentricity:
    area_share: float
    factor: float
    part_width: float | None = None
    """Of the imaginary footing that FHWA and Ménard check."""
    part_capacity: float | None = None
    pressure_ratio: float | None = None


@dataclass(frozen=True)
class Lean:
    """The reduction for inclination and slope together, and what went into it."""

    factor: float
    angle: float = 0.0
    inclination: float | None = None
    slope: float | None = None
    equivalent_slope: float | None = None
    depth_weight: float | None = None
    strength_weight: float | None = None
    width: float | None = None
    wider_ratio: float | None = None
    """Given where FHWA eq. 51 to 53 apply. `factor` is then their result over i_e, and may exceed 1."""


def eccentricity_effect(case: FootingCase, capacity_at: CapacityAt) -> Eccentricity:
    footing, across, along = case.footing, abs(case.loading.eccentricity), abs(case.loading.eccentricity_along)
    share = reductions.effective_area_share(footing, across, along)
    if not (across or along) or case.method in (Method.NF, Method.FASCICULE):
        return Eccentricity(share, share)
    whole = capacity_at(footing.width, footing.length)
    if case.method is Method.MENARD and across and not footing.is_circle:
        part, ratio = reductions.loaded_third(footing.width, across)
        capacity = capacity_at(part, footing.length)
        lengthwise = reductions.effective_area_share(footing, 0.0, along)
        return Eccentricity(share, min(1.0, capacity / whole / ratio) * lengthwise, part, capacity, ratio)
    if footing.is_circle:
        across, along = math.hypot(across, along), 0.0
    part, length = sorted((footing.width - 2 * across, footing.length - 2 * along))
    capacity = capacity_at(part, length)
    return Eccentricity(share, min(1.0, share * capacity / whole), part, capacity)


def french_lean(case: FootingCase, angle: float, embedment: float, is_cohesive: bool) -> Lean:
    around, width = case.surroundings, case.footing.width
    inclination = reductions.nf_inclination(angle, embedment / width, is_cohesive)
    if not around.slope or around.slope_distance is None:
        if around.equivalent_slope:
            raise CalculationError(tr("This method needs the slope's own angle and distance, and takes no β′."))
        return Lean(inclination, angle, inclination)
    if case.method is Method.NF:
        slope = reductions.nf_slope(around.slope, around.slope_distance, width, embedment, is_cohesive)
        return Lean(reductions.nf_combined(inclination, slope, angle < 0), angle, inclination, slope)
    equivalent = reductions.fascicule_equivalent_slope(around.slope, around.slope_distance, width)
    if not equivalent:
        return Lean(inclination, angle, inclination, 1.0, 0.0)
    slope = reductions.nf_inclination(equivalent + angle, embedment / width, is_cohesive=False)
    return Lean(min(inclination, slope), angle, inclination, slope, equivalent)


def fhwa_lean(
    profile: GroundProfile, case: FootingCase, angle: float, eccentricity: Eccentricity, capacity_at: CapacityAt
) -> Lean:
    """FHWA §7.3, which also stands in for the lost diagram of D.60 §3.5.6."""
    footing, around, across = case.footing, case.surroundings, case.loading.eccentricity
    if around.slope and around.equivalent_slope is None:
        raise CalculationError(
            tr("Near a slope, this method needs the equivalent angle β′ of FHWA figure 25, or your own reduction.")
        )
    if not angle and not around.equivalent_slope:
        return Lean(1.0)
    is_simple = case.method is Method.FHWA and not around.equivalent_slope and not footing.is_circle
    if is_simple and across * angle < 0 and not case.loading.eccentricity_along:
        lean = _fhwa_angles(profile, case, angle, footing.width)
        width = footing.width + 2 * abs(across)
        wider = capacity_at(*sorted((width, footing.length))) / capacity_at(footing.width, footing.length)
        wider *= width / footing.width
        left = min(1.0, eccentricity.factor / lean.factor) if lean.factor else 1.0
        return replace(lean, factor=min(left, lean.factor * wider) / eccentricity.factor, wider_ratio=wider)
    # FHWA takes the reduced width. Where that would let eccentricity raise the capacity, the whole width is kept.
    leans = (_fhwa_angles(profile, case, angle, width) for width in (footing.width - 2 * abs(across), footing.width))
    return min(leans, key=lambda lean: lean.factor)


def _fhwa_angles(profile: GroundProfile, case: FootingCase, angle: float, width: float) -> Lean:
    """Eq. 40 to 49. A load that leans away from a slope can fail either way."""
    depth, equivalent = case.footing.depth, case.surroundings.equivalent_slope
    upper, lower = (slice_at(profile, z).limit for z in (depth, depth + width))
    depth_weight = max(0.0, 1 - (depth - case.surroundings.floor) / width)
    strength_weight = max(0.0, 1 - upper.value / lower.value) if upper and lower else 0.0
    inclination = reductions.fhwa_inclination(angle, depth_weight * strength_weight)
    slope = reductions.fhwa_inclination(equivalent + angle, depth_weight * strength_weight) if equivalent else None
    factor = inclination if slope is None else min(inclination, slope)
    return Lean(factor, angle, inclination, slope, equivalent, depth_weight, strength_weight, width)

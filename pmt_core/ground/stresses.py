"""Stresses in the undisturbed ground at a boring, in kPa."""

from __future__ import annotations

from ..model.site import Assumptions, Boring
from ..units import WATER_UNIT_WEIGHT


def total_stress(boring: Boring, depth: float, assumptions: Assumptions) -> float:
    """Total vertical stress. Standing water (a negative water depth) adds its weight."""
    stress = assumptions.unit_weight * depth + pore_pressure(boring, 0.0)
    for stratum in boring.strata:
        if stratum.unit_weight is not None and stratum.top < depth:
            thickness = min(stratum.base, depth) - stratum.top
            stress += (stratum.unit_weight - assumptions.unit_weight) * thickness
    return stress


def pore_pressure(boring: Boring, depth: float) -> float:
    """Hydrostatic pressure. A boring with no water depth is dry."""
    if boring.water_depth is None:
        return 0.0
    return WATER_UNIT_WEIGHT * max(0.0, depth - boring.water_depth)


def effective_stress(boring: Boring, depth: float, assumptions: Assumptions) -> float:
    """Effective vertical stress."""
    return total_stress(boring, depth, assumptions) - pore_pressure(boring, depth)


def at_rest_pressure(boring: Boring, depth: float, assumptions: Assumptions) -> float:
    """Total horizontal stress, σ_h0 = K0 (σ_v − u) + u. FHWA-IP-89-008, eq. 5."""
    water = pore_pressure(boring, depth)
    return assumptions.k0 * (total_stress(boring, depth, assumptions) - water) + water

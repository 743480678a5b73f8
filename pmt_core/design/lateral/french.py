"""P-y curves from the modulus and the pressures alone: NF P94-262, and Ménard's bilinear rule."""

from __future__ import annotations

from dataclasses import replace

from ...ground.old_warnings import depths_text
from ...ground.profile import GroundProfile
from ...ground.slices import Slice, slices_between
from ...language import tr
from .layers import FRICTIONAL, PyLayer, near_surface, net_limit, rheology_of, tested
from .pile import LateralPile
from .terms import Duration, Method

REFERENCE_WIDTH = 0.6
LIMIT_OVER_CREEP = 2.0


def nf_spring_constant(modulus: float, width: float, alpha: float) -> float:
    """K_f = 12·E_M/((4/3)(B0/B)(2.65·B/B0)^α + α) (kPa) for a short-term load, with B0 = 0.6 m or B if less.

    NF P94-262, as two public accounts give it.
    """
    ratio = max(1.0, width / REFERENCE_WIDTH)
    return float(12 * modulus / (4 / 3 / ratio * (2.65 * ratio) ** alpha + alpha))


def menard_subgrade_modulus(modulus: float, width: float, alpha: float) -> float:
    """k (kPa/m), from 1/k = (1.33/3E)·R0(2.65·R/R0)^α + α·R/3E, with R0 = 0.3 m or R if less.

    Ménard and Gambin, in Briaud, Smith and Meyer, eq. 24 and 25.
    """
    radius = width / 2
    reference = min(radius, REFERENCE_WIDTH / 2)
    return float(3 * modulus / (1.33 * reference * (2.65 * radius / reference) ** alpha + alpha * radius))


def with_creep_pressures(profile: GroundProfile, depth: float) -> tuple[GroundProfile, list[str]]:
    """A test with no p_f* takes half of its own p_L*, for a neighbour's may be that of far stronger ground."""
    results = [
        replace(
            one,
            net_creep_pressure=one.net_limit_pressure / LIMIT_OVER_CREEP,
            creep_is_lower_bound=one.limit_is_lower_bound,
        )
        if one.net_creep_pressure is None and one.net_limit_pressure
        else one
        for one in profile.results
    ]
    completed = replace(profile, results=results)
    changed = {test.depth for test, old, new in zip(profile.boring.tests, profile.results, results) if new is not old}
    layers = completed.layers_of("net_creep_pressure")
    if used := [one.test_depth or 0.0 for one in layers if one.top < depth and one.test_depth in changed]:
        return completed, [tr("No creep pressure at {depths}: half of pL* stands in.", depths=depths_text(used))]
    return completed, []


def french_layers(profile: GroundProfile, pile: LateralPile) -> tuple[list[PyLayer], list[str]]:
    """Above z_c = 2B in cohesive ground, and 4B in frictional ground, the whole curve is reduced."""
    layers: list[PyLayer] = []
    warnings: list[str] = []
    for ground in slices_between(profile, 0.0, pile.length):
        rheology = rheology_of(profile, ground, pile.alpha)
        layer = (nf_layer if pile.method is Method.NF else menard_layer)(profile, ground, pile, rheology.alpha)
        usual = pile.width * (4 if ground.soil in FRICTIONAL else 2)
        layers += near_surface(
            layer, usual if pile.critical_depth is None else pile.critical_depth, pile.surface_factor
        )
        warnings += rheology.warnings
    return layers, warnings


def nf_layer(profile: GroundProfile, ground: Slice, pile: LateralPile, alpha: float) -> PyLayer:
    """K_f, halved for a lasting load, up to B·p_f*. For an accidental load it goes on at K_f/2 to B·p_L*."""
    slope = nf_spring_constant(tested(profile, ground).value, pile.width, alpha)
    if pile.duration is Duration.ACCIDENTAL:
        return _bilinear(profile, ground, pile.width, slope, alpha)
    cap = pile.width * _net_creep(profile, ground)
    return PyLayer.of(ground, [0, cap / slope * (2 if pile.duration is Duration.LASTING else 1)], [0, cap], alpha)


def menard_layer(profile: GroundProfile, ground: Slice, pile: LateralPile, alpha: float) -> PyLayer:
    """k·B up to B·p_f*, and half that up to B·p_L*. Briaud, Smith and Meyer, §1.2, method 1."""
    slope = pile.width * menard_subgrade_modulus(tested(profile, ground).value, pile.width, alpha)
    return _bilinear(profile, ground, pile.width, slope, alpha)


def _bilinear(profile: GroundProfile, ground: Slice, width: float, slope: float, alpha: float) -> PyLayer:
    creep, limit = width * _net_creep(profile, ground), width * net_limit(profile, ground)
    corners = 3 if limit > creep else 2
    y, p = [0, creep / slope, (2 * limit - creep) / slope], [0, creep, limit]
    return PyLayer.of(ground, y[:corners], p[:corners], alpha)


def _net_creep(profile: GroundProfile, ground: Slice) -> float:
    """Never above p_L*."""
    if ground.creep is None:
        return net_limit(profile, ground) / LIMIT_OVER_CREEP
    return min(ground.creep.value, ground.limit.value) if ground.limit else ground.creep.value

"""A laterally loaded pile in the ground of one boring."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...ground.old_warnings import soil_warnings, support
from ...ground.profile import GroundProfile
from ...ground.slices import Measure, slices_between
from ...model.site import Array
from .briaud import base_strength, briaud_layers, critical_depth_in
from .closed_forms import closed_form
from .french import french_layers, with_creep_pressures
from .imai import CM, imai_ground
from .layers import PyLayer, layer_indices, springs_at, uniform_ground
from .linear import linear_layers, straight_layer
from .loading import Outcome
from .pile import LateralPile
from .pile_checks import LEAST_CREEP_FACTOR, checks_of, warnings_of
from .pile_doubts import doubts_of
from .pile_loading import Loading, load_by_imai, load_pile
from .pile_result import Creep, Deflected, LateralResult, PileGround, Ultimate
from .rules_of_thumb import RulesOfThumb, rules_of_thumb
from .terms import Method


@dataclass(frozen=True)
class _Springs:
    ground: PileGround
    layers: list[PyLayer]
    warnings: list[str]


def design_lateral_pile(profile: GroundProfile, pile: LateralPile) -> LateralResult:
    """Where the load is not carried, the result has no deflection, and a check that fails."""
    springs = _springs(profile, pile)
    ground = springs.ground
    profile, has_limit = ground.profile, bool(Measure.LIMIT.layers(profile))
    uniform = uniform_ground(springs.layers, pile)
    rules = rules_of_thumb(profile, pile, uniform.transfer_length) if has_limit else None
    most_shear = rules.least if rules else None
    of_base: list[str] = []
    if pile.method is Method.BRIAUD:
        strength, of_base = base_strength(profile, pile, uniform.transfer_length)
        ground = replace(ground, base_strength=strength, base_shear=strength and strength * pile.base_area)
    if ground.imai:
        loading = load_by_imai(ground.imai, [layer.ground for layer in springs.layers], pile, most_shear)
    else:
        loading = load_pile(springs.layers, pile, ground.base_shear or 0.0, most_shear)
    deflected = _deflected(loading, pile) if loading.state.outcome is Outcome.CARRIED else None
    head, form = loading.beam.head, None
    layers = tuple(springs.layers)
    # Imai's spring is that of the deflection. With none, it stays that of 1 cm.
    if ground.imai and deflected and loading.state.factor:
        layers, uniform = loading.layers, uniform_ground(loading.layers, pile)
    if deflected and not pile.axial_load and len(pile.sections) == 1:
        loads = (pile.shear, pile.moment, pile.free_length, head.rotation_stiffness)
        form = closed_form(pile.length, pile.ground_stiffness, uniform.spring_constant, *loads)
    result = LateralResult(
        pile=pile,
        ground=ground,
        layers=layers,
        uniform=uniform,
        rules=rules,
        rotation_stiffness=head.rotation_stiffness,
        elements=len(loading.beam.mesh.lengths),
        buckling_load=loading.beam.buckling_load() if pile.axial_load > 0 else None,
        ultimate=_ultimate(loading, rules),
        curve=loading.curve,
        outcome=loading.state.outcome,
        carried=loading.state.factor,
        first_slip=loading.state.first_slip,
        deflected=deflected,
        closed_form=form,
    )
    supports = [support(profile, measure, 0.0, pile.length) for measure in ground.measures]
    slices = [layer.ground for layer in layers]
    uses_soil = any(layer.alpha or layer.critical_depth for layer in layers)
    doubts = doubts_of(result)
    warnings = [
        *warnings_of(result),
        *doubts,
        *springs.warnings,
        *of_base,
        *(warning for one in supports for warning in one.warnings),
        *(soil_warnings(profile, slices) if uses_soil else ()),
    ]
    is_in_doubt = bool(doubts) or any(one.is_in_doubt for one in supports)
    return replace(result, checks=checks_of(result), warnings=tuple(dict.fromkeys(warnings)), is_in_doubt=is_in_doubt)


def _springs(profile: GroundProfile, pile: LateralPile) -> _Springs:
    critical = critical_depth_in(profile, pile) if pile.uses_briaud else None
    depth, imai = critical.depth if critical else 0.0, None
    completed, on_creep = with_creep_pressures(profile, pile.length)
    is_given = pile.method is Method.LINEAR and pile.spring_constant
    measures = [Measure.LIMIT] if is_given else [Measure.MODULUS, Measure.LIMIT]
    if pile.method is Method.LINEAR:
        layers, warnings = linear_layers(profile, pile, depth)
    elif pile.method is Method.BRIAUD:
        layers, warnings = briaud_layers(completed, pile, depth)
    elif pile.method is Method.IMAI:
        imai, warnings = imai_ground(completed, pile)
        constant = imai.spring_constant(pile.width, CM)
        layers = [straight_layer(one, pile.width, constant) for one in slices_between(profile, 0.0, pile.length)]
    else:
        layers, warnings = french_layers(completed, pile)
    lacks_curves = not profile.curves or not all(
        curve for curve, result in zip(profile.curves, profile.results) if not result.is_rejected
    )
    if pile.method in (Method.NF, Method.MENARD) or (pile.method is not Method.LINEAR and lacks_curves):
        profile, measures, warnings = completed, list(Measure), [*warnings, *on_creep]
    return _Springs(PileGround(profile, tuple(measures), critical, imai), layers, warnings)


def _ultimate(loading: Loading, rules: RulesOfThumb | None) -> Ultimate | None:
    head, state = loading.beam.head, loading.ultimate
    if loading.state.outcome is Outcome.BUCKLED:
        return None
    if state is None:
        return Ultimate(rules.least, None, None) if rules else None
    if state.outcome is Outcome.CARRIED:
        return None
    return Ultimate(abs(state.factor * head.shear), abs(state.factor * head.moment) or None, state.outcome)


def _deflected(loading: Loading, pile: LateralPile) -> Deflected:
    beam, layers, solution = loading.beam, loading.layers, loading.state.solution
    response = beam.response(solution, loading.state.factor)
    depths = beam.mesh.stations
    is_buried = depths > 0
    reaction = np.where(is_buried, springs_at(layers, np.maximum(depths, 0)).at(response.deflection)[0], 0.0)
    creep = _creep(layers, depths, np.abs(reaction) / pile.width)
    ground = int(is_buried.argmax())
    base_force = float(beam.springs.at(beam.deflections(solution))[0][len(beam.mesh.points) :].sum())
    return Deflected(response, reaction, ground, base_force, creep)


def _creep(layers: Sequence[PyLayer], depths: Array, pressures: Array) -> Creep | None:
    limits = np.array([layer.ground.limit.value for layer in layers if layer.ground.limit])
    if len(limits) < len(layers) or not pressures.any():
        return None
    index, shown = layer_indices(layers, depths), depths.round(6) + 0.0
    creeps = np.array([layer.ground.creep.value if layer.ground.creep else math.inf for layer in layers])
    yielded = shown[pressures >= (1 - 1e-9) * creeps[index]]
    worst = int((pressures / limits[index]).argmax())
    pressure, limit = float(pressures[worst]), float(limits[index[worst]])
    # A spring may stop at exactly half of p_L*, and rounding must not then decide the verdict.
    if math.isclose(pressure, limit / LEAST_CREEP_FACTOR):
        pressure = limit / LEAST_CREEP_FACTOR
    return Creep(float(shown[worst]), pressure, limit, float(yielded[0]) if len(yielded) else None)

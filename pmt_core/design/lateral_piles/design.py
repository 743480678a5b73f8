"""The design of a laterally loaded pile in the ground of one boring, whatever rule gives its springs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import tr
from ...model.site import Array
from ...notice import Notice, WithNotices
from ...quantities import beam as qb
from ...quantities import lateral_piles as ql
from ...verdict import Check
from ..beam.closed_forms import closed_form
from ..beam.loading import Outcome
from .layers import PyLayer, layer_indices, springs_at, uniform_ground
from .loading import ULTIMATE_SHARE, Loading
from .method import PileSprings, springs_named
from .notices import pile_notices
from .pile import LateralPile
from .rules_of_thumb import RulesOfThumb, rules_of_thumb
from .solution import GREATEST_SLOPE, LEAST_CREEP_FACTOR, Creep, DeflectedPile, PileSolution, Ultimate


@dataclass(frozen=True)
class LateralResult(PileSolution, WithNotices):
    springs: PileSprings
    checks: tuple[Check, ...]
    notices: tuple[Notice, ...]


def design_lateral_pile(profile: GroundProfile, pile: LateralPile) -> LateralResult:
    """Where the load is not carried, the result has no deflection, and a check that fails."""
    springs = springs_named(pile.method).of(profile, pile)
    solution = _solved(springs)
    checks, notices = _checks(springs, solution), pile_notices(springs, solution)
    return LateralResult(**vars(solution), springs=springs, checks=checks, notices=notices)


def _solved(springs: PileSprings) -> PileSolution:
    pile, profile, layers = springs.pile, springs.profile, springs.layers
    uniform = uniform_ground(layers, pile)
    rules = rules_of_thumb(profile, pile, uniform.transfer_length) if Measure.LIMIT.layers(profile) else None
    loading = springs.load(rules.least if rules else None)
    deflected = _deflected(loading, pile) if loading.state.outcome is Outcome.CARRIED else None
    head, form = loading.beam.head, None
    # Where the springs depend on the deflection, the result has those of its own deflection.
    if deflected and loading.state.factor and loading.layers != layers:
        layers, uniform = loading.layers, uniform_ground(loading.layers, pile)
    if deflected and not pile.axial_load and len(pile.sections) == 1:
        loads = (pile.shear, pile.moment, pile.free_length, head.rotation_stiffness)
        form = closed_form(pile.length, pile.ground_stiffness, uniform.spring_constant, *loads)
    return PileSolution(
        pile=pile,
        layers=layers,
        uniform=uniform,
        rules=rules,
        rotation_stiffness=head.rotation_stiffness,
        elements=len(loading.beam.mesh.lengths),
        buckling_load=loading.beam.buckling_load() if pile.axial_load > 0 else None,
        ultimate=_ultimate(loading, rules),
        trace_curve=loading.trace_curve,
        outcome=loading.state.outcome,
        carried_share=loading.state.factor,
        first_peak=loading.state.first_peak,
        deflected=deflected,
        closed_form=form,
    )


def _checks(springs: PileSprings, result: PileSolution) -> tuple[Check, ...]:
    pile, ultimate, deflected = result.pile, result.ultimate, result.deflected
    checks = []
    if result.buckling_load is not None:
        checks.append(Check(tr("Buckling"), ql.AXIAL_LOAD, pile.axial_load, result.buckling_load))
    if ultimate and pile.shear:
        checks.append(
            Check(tr("Ultimate lateral load"), ql.HEAD_SHEAR, abs(pile.shear), ultimate.shear / pile.safety_factor)
        )
    elif ultimate and ultimate.moment:
        limit = ultimate.moment / pile.safety_factor
        checks.append(Check(tr("Ultimate lateral load"), ql.HEAD_MOMENT, abs(pile.moment), limit))
    if deflected is None:
        if all(check.passes for check in checks):
            checks.append(Check(tr("Equilibrium"), qb.CARRIED, 1.0, result.carried_share))
        return tuple(checks)
    # On springs that have a limit, such a movement has already failed the ultimate load.
    if not springs.has_a_limit and deflected.ground_movement > (movement_limit := ULTIMATE_SHARE * pile.width):
        checks.append(
            Check(tr("Deflection in the ground"), qb.PY_DEFLECTION, deflected.ground_movement, movement_limit)
        )
    if deflected.greatest_slope > GREATEST_SLOPE:
        checks.append(Check(qb.SLOPE.label, qb.SLOPE, deflected.greatest_slope, GREATEST_SLOPE))
    if (creep := deflected.creep) and springs.checks_creep:
        checks.append(Check(tr("Creep"), ql.PILE_PRESSURE, creep.pressure, creep.limit / LEAST_CREEP_FACTOR))
    if pile.allowable_deflection:
        checks.append(Check(qb.DEFLECTION.label, qb.DEFLECTION, abs(deflected.deflection), pile.allowable_deflection))
    if pile.moment_resistance:
        checks.append(Check(tr("Bending"), ql.MAX_MOMENT, deflected.response.greatest_moment, pile.moment_resistance))
    return tuple(checks)


def _ultimate(loading: Loading, rules: RulesOfThumb | None) -> Ultimate | None:
    head, state = loading.beam.head, loading.ultimate
    if loading.state.outcome is Outcome.BUCKLED:
        return None
    if state is None:
        return Ultimate(rules.least, None, None) if rules else None
    if state.outcome is Outcome.CARRIED:
        return None
    return Ultimate(abs(state.factor * head.shear), abs(state.factor * head.moment) or None, state.outcome)


def _deflected(loading: Loading, pile: LateralPile) -> DeflectedPile:
    beam, layers, solution = loading.beam, loading.layers, loading.state.solution
    response = beam.response(solution, loading.state.factor)
    depths = beam.mesh.stations
    is_buried = depths > 0
    reaction = np.where(is_buried, springs_at(layers, np.maximum(depths, 0)).at(response.deflection)[0], 0.0)
    creep = _creep(layers, depths, np.abs(reaction) / pile.width)
    ground = int(is_buried.argmax())
    at_base = beam.springs.at(beam.deflections(solution))[0][len(beam.mesh.points) :]
    base_force = float(at_base.sum()) if len(at_base) else None
    return DeflectedPile(response, reaction, ground, base_force, creep)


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

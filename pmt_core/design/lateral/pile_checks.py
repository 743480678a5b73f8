"""What a laterally loaded pile is checked for, and what its engineer is warned of."""

from __future__ import annotations

import math

import numpy as np

from ... import quantities as q
from ...ground.old_warnings import depths_text, unused_warnings
from ...language import tr
from ...quantities import lateral as ql
from ...verdict import Check
from .layers import Origin, layer_indices
from .linear import range_warnings
from .loading import Outcome
from .pile import CONCRETE_MODULUS
from .pile_loading import ULTIMATE_SHARE
from .pile_result import Deflected, LateralResult
from .terms import Duration, Method, SpringRule

LEAST_CREEP_FACTOR = 2.0
"""FHWA eq. 107."""
GREATEST_SLOPE = 0.1
"""The beam's equations are those of small slopes (rad)."""


def checks_of(result: LateralResult) -> tuple[Check, ...]:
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
            checks.append(Check(tr("Equilibrium"), ql.CARRIED, 1.0, result.carried))
        return tuple(checks)
    if not pile.method.has_a_limit and deflected.travel > (reach := ULTIMATE_SHARE * pile.width):
        checks.append(Check(tr("Deflection in the ground"), ql.PY_DEFLECTION, deflected.travel, reach))
    if (creep := deflected.creep) and not pile.is_accidental:
        checks.append(Check(tr("Creep"), ql.PILE_PRESSURE, creep.pressure, creep.limit / LEAST_CREEP_FACTOR))
    if pile.allowable_deflection:
        checks.append(Check(ql.DEFLECTION.label, ql.DEFLECTION, abs(deflected.deflection), pile.allowable_deflection))
    if pile.moment_resistance:
        checks.append(Check(tr("Bending"), ql.MAX_MOMENT, deflected.response.greatest_moment, pile.moment_resistance))
    return tuple(checks)


def warnings_of(result: LateralResult) -> list[str]:
    pile = result.pile
    warnings = _in_range(result, result.deflected) if result.deflected else [_failure(result)]
    if result.deflected and result.ultimate and result.ultimate.outcome is Outcome.NOT_CONVERGED:
        warnings.append(tr("The solver stopped converging under a greater load: the ultimate load is a lower bound."))
    if pile.given_stiffness is None:
        warnings.append(
            tr(
                "No bending stiffness is given: a solid section of uncracked concrete, at {modulus:g} GPa, is assumed.",
                modulus=CONCRETE_MODULUS / 1e6,
            )
        )
    if pile.moment and math.isinf(result.rotation_stiffness):
        warnings.append(tr("The head is fixed, so its restraint takes all of the applied moment."))
    if pile.method is not Method.NF and pile.surface_factor is None and result.layers[0].critical_depth:
        warnings.append(tr("ψ = 0.5(1 + z/zc) stands in for the chart of the reduction near the surface."))
    if result.rules is None:
        warnings.append(tr("No test has a limit pressure, so creep is not checked."))
    return warnings + _unused(result)


def _failure(result: LateralResult) -> str:
    share = math.floor(1000 * result.carried) / 10
    if result.outcome is Outcome.BUCKLED:
        return tr("The pile buckles under its axial load alone. No deflection is given.")
    if result.outcome is Outcome.NOT_CONVERGED:
        return tr("The solver does not converge beyond {share:g} % of the load. No deflection is given.", share=share)
    if result.outcome is Outcome.TOO_FAR:
        return tr(
            "The ground cannot carry the load: {share:g} % of it moves the pile by its own width. "
            "No deflection is given.",
            share=share,
        )
    if not result.pile.method.has_a_limit and result.ultimate and abs(result.pile.shear) > result.ultimate.shear:
        return tr(
            "By the rules of thumb the ground cannot carry the load. No deflection is given. A method whose springs "
            "yield gives a closer ultimate load."
        )
    if result.pile.axial_load > 0:
        return tr(
            "The ground cannot carry the load, or the pile buckles as it yields, beyond {share:g} % of it. "
            "No deflection is given.",
            share=share,
        )
    return tr(
        "The ground cannot carry the load: it gives way at {share:g} % of it. No deflection is given.", share=share
    )


def _in_range(result: LateralResult, deflected: Deflected) -> list[str]:
    pile, response = result.pile, deflected.response
    buried = slice(deflected.ground_station, None)
    moved, warnings = np.abs(response.deflection[buried]), []
    if deflected.travel > ULTIMATE_SHARE * pile.width:
        warnings.append(tr("The pile moves by over a tenth of its width in the ground, which counts as failure."))
    if np.abs(response.slope).max() > GREATEST_SLOPE:
        warnings.append(tr("The pile's slope is beyond the range of the beam's equations."))
    if pile.method is Method.LINEAR:
        warnings += range_warnings(pile, deflected.ground_deflection)
    if pile.method is Method.BRIAUD:
        reached = [(result.layers[i], y) for i, y in zip(layer_indices(result.layers, response.depth[buried]), moved)]
        measured = [(layer, y) for layer, y in reached if layer.origin is not Origin.VALUES]
        if ended := {layer.test_depth or 0.0 for layer, y in measured if y > layer.y[-1]}:
            warnings.append(
                tr(
                    "The pile moves beyond the end of the curve at {depths}, which is held flat.",
                    depths=depths_text(ended),
                )
            )
    return warnings


def _unused(result: LateralResult) -> list[str]:
    pile, layers = result.pile, result.layers
    is_linear, is_reduced = pile.method is Method.LINEAR, layers[0].critical_depth is not None
    inputs = (
        (ql.DURATION, pile.duration is not Duration.SHORT, pile.method is Method.NF),
        (ql.IS_SQUARE, pile.is_square, pile.uses_briaud or pile.given_stiffness is None),
        (ql.DISPLACES, pile.displaces, pile.uses_briaud or pile.linear_rule is SpringRule.FHWA),
        (ql.SPRING_RULE, pile.spring_rule is not SpringRule.FHWA, pile.linear_rule),
        (ql.SPRING_CONSTANT, pile.spring_constant, is_linear),
        (q.ALPHA, pile.alpha, any(layer.alpha for layer in layers)),
        (ql.SURFACE_FACTOR, pile.surface_factor, layers[0].critical_depth),
        (ql.CRITICAL_DEPTH, pile.critical_depth is not None, is_reduced),
        (ql.PROBE_FACTOR, pile.probe_factor, pile.uses_briaud),
        (ql.PROBE_DIAMETER, pile.probe_diameter, pile.uses_briaud or pile.method is Method.IMAI),
        (ql.BASE_STRENGTH, pile.base_strength is not None, pile.method is Method.BRIAUD),
    )
    return unused_warnings(*inputs)

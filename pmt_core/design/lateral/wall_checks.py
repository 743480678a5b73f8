"""What a wall is checked for, and what its engineer is warned of."""

from __future__ import annotations

import math

from ... import quantities as q
from ...ground.old_warnings import unused_warnings
from ...ground.profile import GroundProfile
from ...ground.slices import slices_between
from ...language import tr
from ...model.soils import Soil
from ...quantities import lateral as ql
from ...verdict import Check
from .earth_pressure import DIVISOR_RATIOS
from .loading import Outcome
from .terms import Passive, WallSprings
from .wall import USUAL_FRICTION_ANGLE
from .wall_result import WallResult
from .wall_stability import deepest_embedment

GREATEST_SHARE = 0.25
"""No deflection is given beyond this share of the retained height."""
LARGE_SHARE = 0.01


def checks_of(result: WallResult) -> tuple[Check, ...]:
    wall, deflected, required = result.wall, result.deflected, result.required_embedment
    checks = [
        Check(ql.REQUIRED_EMBEDMENT.label, ql.EMBEDMENT, math.inf if required is None else required, wall.embedment)
    ]
    if deflected is None:
        return (*checks, Check(tr("Equilibrium"), ql.CARRIED, 1.0, 0.0)) if checks[0].passes else tuple(checks)
    if wall.allowable_deflection:
        greatest = deflected.greatest_deflection
        checks.append(Check(ql.MAX_DEFLECTION.label, ql.MAX_DEFLECTION, greatest, wall.allowable_deflection))
    if wall.moment_resistance:
        moment = deflected.response.greatest_moment
        checks.append(Check(tr("Bending"), ql.WALL_MAX_MOMENT, moment, wall.moment_resistance))
    for anchor in wall.anchors:
        if anchor.capacity:
            # Its own force stops at the capacity, and would not show by how much that falls short.
            quantity, demand = ql.ANCHOR_FORCES[anchor.number - 1], max(0.0, deflected.elastic_force(anchor))
            checks.append(Check(quantity.label, quantity, demand, anchor.capacity))
    return tuple(checks)


def warnings_of(profile: GroundProfile, result: WallResult) -> list[str]:
    return [*_of_outcome(result), *_of_anchors(result), *_of_ground(profile, result), *_of_rules(result)]


def _of_outcome(result: WallResult) -> list[str]:
    wall, deflected, warnings = result.wall, result.deflected, []
    if result.outcome is Outcome.NOT_CONVERGED:
        warnings.append(tr("The solver does not converge. No deflection is given."))
    elif result.outcome is Outcome.TOO_FAR:
        warnings.append(tr("The wall moves by over a quarter of its retained height. No deflection is given."))
    elif deflected is None:
        warnings.append(tr("The ground cannot hold the wall at this embedment. No deflection is given."))
    elif deflected.greatest_deflection > LARGE_SHARE * wall.height:
        warnings.append(tr("The wall moves by over 1 % of its retained height."))
    if result.required_embedment is None:
        warnings.append(tr("No embedment down to {depth:.3g} m is enough.", depth=deepest_embedment(wall)))
    elif result.required_embedment > wall.embedment:
        rounded_up = math.ceil(100 * result.required_embedment) / 100
        warnings.append(tr("The embedment is too short. Give at least {depth:.2f} m.", depth=rounded_up))
    return warnings


def _of_anchors(result: WallResult) -> list[str]:
    wall, deflected, warnings = result.wall, result.deflected, []
    for anchor, force in [(one, deflected.elastic_force(one)) for one in wall.anchors] if deflected else ():
        if force <= 0:
            warnings.append(tr("Anchor {number} is slack.", number=anchor.number))
        elif anchor.capacity and force > anchor.capacity:
            warnings.append(tr("Anchor {number} yields, and holds only its capacity.", number=anchor.number))
    if any(anchor.capacity is None for anchor in wall.anchors):
        warnings.append(tr("An anchor with no capacity is taken never to yield, and its force is not checked."))
    if wall.anchors:
        warnings.append(
            tr(
                "The anchors are in place before any digging. Earlier stages, which add deflection and may govern the "
                "moment, are not calculated."
            )
        )
    return warnings


def _of_ground(profile: GroundProfile, result: WallResult) -> list[str]:
    wall, warnings = result.wall, []
    slices = slices_between(profile, 0.0, wall.length)
    if not (wall.friction_angle or wall.at_rest_coefficient or wall.strength_is_assumed):
        warnings.append(tr("No friction angle is given: K0 is that of {angle:g}°.", angle=USUAL_FRICTION_ANGLE))
    if any(not (one.stratum and one.stratum.unit_weight and one.top < one.stratum.base) for one in slices):
        weight = profile.assumptions.unit_weight
        warnings.append(tr("No unit weight is logged at some depths: {weight:g} kN/m³ is assumed.", weight=weight))
    if any(one.soil in (Soil.CLAY, Soil.PEAT) for one in slices):
        warnings.append(tr("Clay or peat is taken as drained. Its undrained strength and base heave are not checked."))
    if result.water_behind is None:
        warnings.append(tr("No water level is recorded or given: the ground behind the wall is taken as dry."))
    elif result.water_behind < min(wall.length, result.water_in_front or 0.0):
        warnings.append(
            tr(
                "The water is lower in front of the wall, and is taken as still on each side. Seepage, which weakens "
                "the passive ground, and piping are not checked."
            )
        )
    recorded = profile.boring.water_depth
    if recorded is not None and max(0.0, recorded) < min(wall.length, wall.water_behind or 0.0):
        warnings.append(
            tr("The water that is given behind the wall is lower than the boring's, at {depth:g} m.", depth=recorded)
        )
    if wall.water_behind is None and (recorded or 0.0) < 0:
        warnings.append(tr("The boring's water is above the ground. It is taken at the top of the wall."))
    return warnings


def _of_rules(result: WallResult) -> list[str]:
    wall, warnings = result.wall, []
    if wall.springs is WallSprings.PRESSUREMETER and wall.corrected_embedment is None:
        warnings.append(tr("The embedment stands in for the corrected embedment h, which a chart defines."))
    if wall.passive is Passive.MENARD:
        warnings.append(
            tr("Ménard's passive limit can be many times the classical one. It holds for short-term loads only.")
        )
        low, high = DIVISOR_RATIOS
        if any(layer.modulus_ratio and not low <= layer.modulus_ratio <= high for layer in result.layers):
            warnings.append(tr("EM/pL* is outside 10 to 15, for which KB is given: the nearer value stands in."))
    is_measured = wall.springs is WallSprings.PRESSUREMETER
    has_coefficients = wall.active_coefficient and wall.at_rest_coefficient and wall.passive_coefficient
    inputs = (
        (q.FRICTION_ANGLE, wall.friction_angle, not has_coefficients),
        (ql.PASSIVE_DIVISOR, wall.passive_divisor, wall.passive is Passive.MENARD),
        (ql.CORRECTED_EMBEDMENT, wall.corrected_embedment, is_measured),
        (q.ALPHA, wall.alpha, is_measured),
    )
    return warnings + unused_warnings(*inputs)

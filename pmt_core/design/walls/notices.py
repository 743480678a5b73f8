"""The notices of a wall that hold for every rule. A rule's own are in its module."""

from __future__ import annotations

from ... import quantities as q
from ...ground.coverage import coverage_of
from ...ground.profile import GroundProfile
from ...ground.slices import slices_between, soil_notices
from ...model.soils import Soil
from ...notice import Amount, Notice, distinct
from ...quantities import beam as qb
from ...quantities import walls as qw
from ..beam.loading import Outcome
from ..lateral_ground import LARGE_DEFLECTION, LEAST_GOVERNING, governing_doubts
from ..unused import unused_notices
from .method import rules_of
from .options import PassiveSafety
from .sizing import LEAST_SIZED, rounded_up
from .solution import WallSolution
from .stages import stages_of
from .strength import AngleSource
from .wall import USUAL_FRICTION_ANGLE, USUAL_PASSIVE_FACTOR, USUAL_STIFFNESS

LARGE_SHARE = 0.01
"""A deflection above this share of the retained height puts the result in doubt, unless it is allowed."""
GREATEST_GRADIENT = 0.5
"""About half the upward hydraulic gradient at which sand boils."""


def wall_notices(profile: GroundProfile, solution: WallSolution) -> tuple[Notice, ...]:
    return distinct(
        _embedment_notices(solution),
        _outcome_notices(solution),
        _anchor_notices(solution),
        _ground_notices(profile, solution),
        *(rule.notices_on(profile, solution) for rule in rules_of(solution.wall)),
        _unused_inputs(solution),
        _assumption_doubts(profile, solution),
        _piping_doubts(solution),
        *(layer.notices for layer in solution.layers),
        _coverage_notices(profile, solution),
    )


def _embedment_notices(solution: WallSolution) -> list[Notice]:
    wall, required = solution.wall, solution.required_embedment
    if required is None:
        return [
            Notice.note(
                "no_embedment_is_enough", "No embedment down to {depth:.3g} m is enough.", depth=wall.deepest_embedment
            )
        ]
    if required > wall.embedment:
        return [
            Notice.note(
                "embedment_too_short",
                "The embedment is too short. Give at least {depth:.2f} m.",
                depth=rounded_up(required),
            )
        ]
    if wall.size_embedment and rounded_up(required) < LEAST_SIZED == wall.embedment:
        return [
            Notice.note(
                "least_embedment_kept",
                "The wall would stand with less, but an embedment of {depth:g} m is kept.",
                depth=LEAST_SIZED,
            )
        ]
    return []


def _outcome_notices(solution: WallSolution) -> list[Notice]:
    wall, envelope, stage = solution.wall, solution.envelope, solution.failed_stage
    if envelope:
        large = min(LARGE_SHARE * wall.height, LARGE_DEFLECTION)
        if envelope.greatest_deflection <= large:
            return []
        notice = Notice.doubt(
            "large_wall_deflection",
            "Check the deflection that is allowed, or stiffen or anchor the wall: it moves by {deflection}, which is "
            "over {large}.",
            deflection=Amount(qb.MAX_DEFLECTION, envelope.greatest_deflection),
            large=Amount(qb.MAX_DEFLECTION, large),
        )
        return [notice.doubt_if(wall.allowable_deflection is None)]
    if solution.outcome is Outcome.NOT_CONVERGED:
        failure = Notice.note("not_converged", "The solver does not converge. No deflection is given.")
    elif solution.outcome is Outcome.TOO_FAR:
        failure = Notice.note(
            "wall_deflection_out_of_range",
            "The wall moves by over a quarter of its retained height. No deflection is given.",
        )
    else:
        failure = Notice.note(
            "wall_not_held", "The ground cannot hold the wall at this embedment. No deflection is given."
        )
    if stage is None or not wall.anchors:
        return [failure]
    return [
        failure,
        Notice.note(
            "stages_not_calculated",
            "The calculation stops at stage {number}: {work}.",
            number=stage.number,
            work=stage.work,
        ),
    ]


def _anchor_notices(solution: WallSolution) -> list[Notice]:
    wall, envelope, notices = solution.wall, solution.envelope, []
    for anchor in wall.anchors if envelope else ():
        if envelope and anchor.capacity and envelope.elastic_force(anchor.number) > anchor.capacity:
            notices.append(
                Notice.note(
                    "anchor_yields", "Anchor {number} yields, and holds only its capacity.", number=anchor.number
                )
            )
        elif not solution.stages[-1].anchor_forces.get(anchor.number):
            notices.append(Notice.note("anchor_slack", "Anchor {number} is slack.", number=anchor.number))
    if any(anchor.capacity is None for anchor in wall.anchors):
        notices.append(
            Notice.note(
                "anchor_not_checked",
                "An anchor with no capacity is taken never to yield, and its force is not checked.",
            )
        )
    return notices


def _ground_notices(profile: GroundProfile, solution: WallSolution) -> list[Notice]:
    wall, notices = solution.wall, []
    slices = slices_between(profile, 0.0, wall.length)
    if _lacks_angle(solution) and wall.active_coefficient and wall.passive_coefficient and not wall.at_rest_coefficient:
        notices.append(
            Notice.note(
                "at_rest_coefficient_assumed",
                "No friction angle is given: K_0 is that of {angle:g}°.",
                angle=USUAL_FRICTION_ANGLE,
            )
        )
    if any(not (one.stratum and one.stratum.unit_weight and one.top < one.stratum.base) for one in slices):
        weight = profile.assumptions.unit_weight
        notices.append(
            Notice.note(
                "unit_weight_assumed",
                "No unit weight is logged at some depths: {weight:g} kN/m³ is assumed.",
                weight=weight,
            )
        )
    if any(one.soil in (Soil.CLAY, Soil.PEAT) for one in slices):
        notices.append(
            Notice.note(
                "undrained_not_checked",
                "Clay or peat is taken as drained. Its undrained strength, its creep and base heave are not checked.",
            )
        )
    if solution.water_behind is None:
        notices.append(
            Notice.note(
                "water_level_missing",
                "No water level is recorded or given: the ground behind the wall is taken as dry.",
            )
        )
    elif solution.water_behind < min(wall.length, solution.water_in_front or 0.0):
        notices.append(
            Notice.note(
                "seepage_not_checked",
                "The water is lower in front of the wall, and is taken as still on each side. Seepage, which weakens "
                "the passive ground, and piping are not checked.",
            )
        )
    recorded = profile.boring.water_depth
    if recorded is not None and max(0.0, recorded) < min(wall.length, wall.water_behind or 0.0):
        notices.append(
            Notice.note(
                "water_lower_than_recorded",
                "The water that is given behind the wall is lower than the ground's own, at {depth:g} m.",
                depth=recorded,
            )
        )
    if wall.water_behind is None and (recorded or 0.0) < 0:
        notices.append(
            Notice.note("water_above_ground", "The water is above the ground. It is taken at the top of the wall.")
        )
    return notices


def _lacks_angle(solution: WallSolution) -> bool:
    return any(one.source is AngleSource.ASSUMED for one in solution.strengths)


def _unused_inputs(solution: WallSolution) -> list[Notice]:
    wall, (springs, _) = solution.wall, rules_of(solution.wall)
    takes_angle = any(one.source is AngleSource.GIVEN for one in solution.strengths)
    used = [quantity for rule in rules_of(wall) for quantity in rule.used_inputs]
    has_coefficients = wall.active_coefficient and wall.at_rest_coefficient and wall.passive_coefficient
    return unused_notices(
        (q.FRICTION_ANGLE, wall.friction_angle, takes_angle and not has_coefficients),
        (qw.PASSIVE_FACTOR, wall.passive_factor != USUAL_PASSIVE_FACTOR, wall.passive_safety is PassiveSafety.GIVEN),
        (qw.ACTIVE_MOVEMENT, wall.active_movement, not springs.holds_above_excavation),
        (qw.PASSIVE_MOVEMENT, wall.passive_movement, not springs.holds_above_excavation),
        (qw.PASSIVE_DIVISOR, wall.passive_divisor, qw.PASSIVE_DIVISOR in used),
        (qw.CORRECTED_EMBEDMENT, wall.corrected_embedment, qw.CORRECTED_EMBEDMENT in used),
        (q.ALPHA, wall.alpha, q.ALPHA in used),
    )


def _assumption_doubts(profile: GroundProfile, solution: WallSolution) -> list[Notice]:
    wall, doubts = solution.wall, []
    if _lacks_angle(solution) and not (wall.active_coefficient and wall.passive_coefficient):
        doubts.append(
            Notice.doubt(
                "friction_angle_assumed",
                "Give a friction angle, for the wall or for each stratum: {angle:g}° is assumed from {depth:.3g} m.",
                depth=next(one.top for one in solution.strengths if one.source is AngleSource.ASSUMED),
                angle=USUAL_FRICTION_ANGLE,
            )
        )
    if wall.stiffness is None:
        doubts.append(
            Notice.doubt(
                "bending_stiffness_assumed",
                "No bending stiffness is given: {value:g} kN·m²/m is assumed.",
                value=USUAL_STIFFNESS,
            )
        )
    strata = [one.stratum for one in slices_between(profile, 0.0, wall.length) if one.stratum]
    if any(one.soil is Soil.PEAT and one.friction_angle is None for one in strata):
        doubts.append(
            Notice.doubt(
                "peat_against_wall",
                "Enter the peat's own friction angle in the strata: it is given that of the other ground.",
            )
        )
    return doubts


def _piping_doubts(solution: WallSolution) -> list[Notice]:
    """Half of the head is taken as lost along the embedment, in front."""
    wall, behind, in_front = solution.wall, solution.water_behind, solution.water_in_front
    if behind is None or in_front is None or in_front >= wall.length:
        return []
    if (gradient := (in_front - behind) / (2 * wall.embedment)) <= GREATEST_GRADIENT:
        return []
    return [
        Notice.doubt(
            "piping_risk",
            "Water would rise in front of the wall at a gradient of about {gradient:.2g}. The passive pressure is "
            "overrated, and the base may boil or heave.",
            gradient=gradient,
        )
    ]


def _coverage_notices(profile: GroundProfile, solution: WallSolution) -> list[Notice]:
    """The springs rest on the ground down to the toe, and the passive limit on that down to the required toe too."""
    wall = solution.wall
    springs, passive = rules_of(wall)
    measures = (*springs.measures, *passive.measures)
    governing = min(wall.embedment, max(LEAST_GOVERNING, wall.height))
    notices = governing_doubts(profile, measures, wall.height, wall.height + governing)
    required_toe = wall.height + max(wall.embedment, solution.required_embedment or 0)
    for rule, base in ((springs, wall.length), (passive, required_toe)):
        top = 0.0 if rule.holds_above_excavation else stages_of(wall)[0].depth
        for measure in rule.measures:
            notices += coverage_of(profile, measure, top, base).notices
        for measure in rule.minor_measures(wall):
            if measure not in measures:
                notices += [one.doubt_if(False) for one in coverage_of(profile, measure, top, base).notices]
    return notices + (soil_notices(profile, [layer.ground for layer in solution.layers]) if measures else [])

"""The notices of a laterally loaded pile that hold for every spring rule. A rule's own are in its module."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ... import quantities as q
from ...ground.coverage import coverage_of
from ...ground.slices import slices_between, soil_notices
from ...model.soils import Soil
from ...notice import Amount, Notice, distinct
from ...quantities import beam as qb
from ...quantities import lateral_piles as ql
from ..alpha_steps import NOTED_RISE, alpha_step_notices
from ..beam.loading import Outcome, load
from ..lateral_ground import LARGE_DEFLECTION, LEAST_GOVERNING, governing_doubts
from ..unused import unused_notices
from .loading import ULTIMATE_SHARE, beam_of, is_loaded
from .method import PileSprings
from .options import DEFAULT_LINEAR_RULE, Duration
from .pile import CONCRETE_MODULUS
from .rules_of_thumb import rules_of_thumb
from .solution import GREATEST_SLOPE, LEAST_CREEP_FACTOR, DeflectedPile, PileSolution

GOVERNING_LENGTHS = 2.0
"""The ground down to this many transfer lengths governs the deflection."""
BUCKLING_SHARE = 0.5
"""An axial load above this share of the buckling load puts the result in doubt."""


def pile_notices(springs: PileSprings, solution: PileSolution) -> tuple[Notice, ...]:
    profile, layers, deflected = springs.profile, solution.layers, solution.deflected
    uses_soil = any(layer.alpha or layer.critical_depth for layer in layers)
    return distinct(
        _range_notices(solution, deflected) if deflected else [_failure(springs, solution)],
        springs.notices_on(solution),
        _rule_of_thumb_notices(springs, solution),
        _input_notices(springs, solution),
        _ground_doubts(springs, solution),
        _load_doubts(springs, solution, deflected) if deflected else (),
        _alpha_step_notices(springs, deflected) if deflected else (),
        springs.notices,
        *(coverage_of(profile, measure, 0.0, solution.pile.length).notices for measure in springs.measures),
        soil_notices(profile, [layer.ground for layer in layers]) if uses_soil else (),
    )


def _failure(springs: PileSprings, solution: PileSolution) -> Notice:
    """Why there is no deflection."""
    share = math.floor(1000 * solution.carried_share) / 10
    if solution.outcome is Outcome.BUCKLED:
        return Notice.note("pile_buckles", "The pile buckles under its axial load alone. No deflection is given.")
    if solution.outcome is Outcome.NOT_CONVERGED:
        return Notice.note(
            "not_converged",
            "The solver does not converge beyond {share:g} % of the load. No deflection is given.",
            share=share,
        )
    if solution.outcome is Outcome.TOO_FAR:
        return Notice.note(
            "lateral_load_not_carried",
            "The ground cannot carry the load: {share:g} % of it moves the pile by its own width. "
            "No deflection is given.",
            share=share,
        )
    if not springs.has_a_limit and solution.ultimate and abs(solution.pile.shear) > solution.ultimate.shear:
        return Notice.note(
            "lateral_load_not_carried",
            "By the rules of thumb the ground cannot carry the load. No deflection is given. A method whose springs "
            "yield gives a closer ultimate load.",
        )
    if solution.pile.axial_load > 0:
        return Notice.note(
            "lateral_load_not_carried",
            "The ground cannot carry the load, or the pile buckles as it yields, beyond {share:g} % of it. "
            "No deflection is given.",
            share=share,
        )
    return Notice.note(
        "lateral_load_not_carried",
        "The ground cannot carry the load: it gives way at {share:g} % of it. No deflection is given.",
        share=share,
    )


def _range_notices(solution: PileSolution, deflected: DeflectedPile) -> list[Notice]:
    notices = []
    if deflected.ground_movement > ULTIMATE_SHARE * solution.pile.width:
        notices.append(
            Notice.note(
                "ultimate_deflection_exceeded",
                "The pile moves by over a tenth of its width in the ground, which counts as failure.",
            )
        )
    large = min(ULTIMATE_SHARE * solution.pile.width, LARGE_DEFLECTION)
    if deflected.greatest_deflection > large:
        notice = Notice.doubt(
            "large_pile_deflection",
            "Check the deflection that is allowed, or stiffen the pile: it moves by {deflection}, which is over "
            "{large}.",
            deflection=Amount(qb.MAX_DEFLECTION, deflected.greatest_deflection),
            large=Amount(qb.MAX_DEFLECTION, large),
        )
        notices.append(notice.doubt_if(solution.pile.allowable_deflection is None))
    if deflected.greatest_slope > GREATEST_SLOPE:
        notices.append(
            Notice.note("beam_slope_out_of_range", "The pile's slope is beyond the range of the beam's equations.")
        )
    if solution.ultimate and solution.ultimate.outcome is Outcome.NOT_CONVERGED:
        notices.append(
            Notice.note(
                "ultimate_load_lower_bound",
                "The solver stopped converging under a greater load: the ultimate load is a lower bound.",
            )
        )
    return notices


def _alpha_step_notices(springs: PileSprings, deflected: DeflectedPile) -> list[Notice]:
    pile = springs.pile

    def deflection_with(shares: Sequence[float]) -> float:
        layers = [replace(one, y=one.y / share) for one, share in zip(springs.layers, shares)]
        state = load(beam_of(layers, pile, springs.base_spring), pile.width)
        return abs(float(state.solution[0])) if state.outcome is Outcome.CARRIED else pile.width

    steps = [one.alpha_step for one in springs.layers] if is_loaded(pile) else []
    return alpha_step_notices(steps, abs(deflected.deflection), pile.allowable_deflection, deflection_with)


def _rule_of_thumb_notices(springs: PileSprings, solution: PileSolution) -> list[Notice]:
    """The guide's rule counts the ground down to a share of l0, which is the longer the softer the springs are."""
    pile, rules = solution.pile, solution.rules
    if springs.has_a_limit or rules is None or not pile.shear:
        return []
    lower = rules_of_thumb(springs.profile, pile, rules.transfer_length / 2**0.25).least
    if NOTED_RISE * lower >= rules.least:
        return []
    notice = Notice.doubt(
        "ultimate_load_rests_on_soft_springs",
        "A method whose springs yield gives a closer ultimate load. The rule of thumb gives more on softer springs: "
        "on springs twice as stiff it would be {load:.0f} kN.",
        load=lower,
    )
    return [notice.doubt_if(lower < pile.safety_factor * abs(pile.shear) <= rules.least)]


def _input_notices(springs: PileSprings, solution: PileSolution) -> list[Notice]:
    pile, layers, used, notices = solution.pile, solution.layers, springs.used_inputs, []
    if pile.given_stiffness is None:
        notices.append(
            Notice.note(
                "bending_stiffness_assumed",
                "No bending stiffness is given: a solid section of uncracked concrete, at {modulus:g} GPa, is assumed.",
                modulus=CONCRETE_MODULUS / 1e6,
            )
        )
    if pile.moment and math.isinf(solution.rotation_stiffness):
        notices.append(
            Notice.note("moment_on_fixed_head", "The head is fixed, so its restraint takes all of the applied moment.")
        )
    if solution.rules is None:
        notices.append(Notice.note("creep_not_checked", "No test has a limit pressure, so creep is not checked."))
    return notices + unused_notices(
        (ql.DURATION, pile.duration is not Duration.SHORT, ql.DURATION in used),
        (ql.IS_SQUARE, pile.is_square, ql.IS_SQUARE in used or pile.given_stiffness is None),
        (ql.DISPLACES, pile.displaces, ql.DISPLACES in used),
        (ql.SPRING_RULE, pile.spring_rule != DEFAULT_LINEAR_RULE, ql.SPRING_RULE in used),
        (ql.SPRING_CONSTANT, pile.spring_constant, ql.SPRING_CONSTANT in used),
        (q.ALPHA, pile.alpha, any(layer.alpha for layer in layers)),
        (ql.SURFACE_FACTOR, pile.surface_factor, layers[0].critical_depth),
        (ql.CRITICAL_DEPTH, pile.critical_depth is not None, layers[0].critical_depth is not None),
        (ql.PROBE_FACTOR, pile.probe_factor, ql.PROBE_FACTOR in used),
        (ql.PROBE_DIAMETER, pile.probe_diameter, ql.PROBE_DIAMETER in used),
        (ql.BASE_STRENGTH, pile.base_strength is not None, ql.BASE_STRENGTH in used),
    )


def _ground_doubts(springs: PileSprings, solution: PileSolution) -> list[Notice]:
    pile, profile = solution.pile, springs.profile
    depth = min(pile.length, max(LEAST_GOVERNING, GOVERNING_LENGTHS * solution.uniform.transfer_length))
    doubts = governing_doubts(profile, springs.measures, 0.0, depth)
    if any(one.logged_soil is Soil.PEAT for one in slices_between(profile, 0.0, depth)):
        doubts.append(
            Notice.doubt(
                "peat_carries_lateral_load",
                "Peat carries part of the load. It creeps far more than these springs show.",
            )
        )
    if not springs.has_a_limit and solution.rules is None:
        doubts.append(
            Notice.doubt(
                "ultimate_load_unknown",
                "These springs have no limit, and nothing shows that the ground can carry the load.",
            )
        )
    elif not springs.has_a_limit and pile.acting_moment and not pile.shear:
        doubts.append(
            Notice.doubt(
                "ultimate_load_ignores_moment",
                "The ultimate load is a rule of thumb for a shear at the ground, and ignores the moment.",
            )
        )
    return doubts


def _load_doubts(springs: PileSprings, solution: PileSolution, deflected: DeflectedPile) -> list[Notice]:
    doubts, creep = [], deflected.creep
    if solution.first_peak:
        doubts.append(
            Notice.doubt(
                "peak_resistance_passed",
                "The springs soften: at {share:.0f} % of the load the pile passes a peak of its resistance, and jumps. "
                "The results are those beyond that peak.",
                share=math.floor(100 * solution.first_peak),
            )
        )
    if solution.buckling_load and solution.pile.axial_load > BUCKLING_SHARE * solution.buckling_load:
        doubts.append(
            Notice.doubt(
                "near_buckling",
                "The axial load is over half the buckling load of a straight pile in elastic ground. A real pile, "
                "which is bowed, buckles sooner.",
            )
        )
    # A spring that stops at a p_f* of half p_L* or less meets the creep check, however far it moves.
    if springs.checks_creep and creep and creep.factor >= LEAST_CREEP_FACTOR and creep.first_yield is not None:
        doubts.append(
            Notice.doubt(
                "creep_pressure_reached",
                "The pressure on the pile reaches p_f* at {depth:.3g} m, so the ground creeps although the factor "
                "against creep is met.",
                depth=creep.first_yield,
            )
        )
    return doubts

"""An embedded wall's calculation, for its note."""

from __future__ import annotations

from typing import Any

from .... import quantities as q
from ....design.lateral_ground import ALPHA_RULE
from ....design.steps import Step
from ....design.walls.design import WallResult
from ....design.walls.method import WallRule, rules_of
from ....design.walls.passive_factors import passive_factor_step
from ....design.walls.sizing import LEAST_SIZED
from ....design.walls.solution import Envelope
from ....design.walls.stability import Balance, Segment
from ....design.walls.stages import Stage, digs_of
from ....design.walls.strength import LEAST_ACTIVE_SHARE
from ....design.walls.wall import ACTIVE_MOVEMENT_SHARE, PASSIVE_MOVEMENT_SHARE, Wall
from ....figures.foundation import Sketch
from ....figures.lateral import DRAWN_CURVES, draw_curves
from ....figures.live.beams import wall_zones
from ....figures.wall import draw_pressures, draw_stages
from ....ground.profile import GroundProfile
from ....language import localised, number, tr
from ....quantities import beam as qb
from ....quantities import walls as qw
from ..beam_tables import residue, sampled
from ..calculation_note import CalculationNote
from .tables import face_rows, stage_rows, wall_profile

_COEFFICIENTS = (qw.ACTIVE_COEFFICIENT, qw.AT_REST_COEFFICIENT, qw.PASSIVE_COEFFICIENT)
_FORMULAS = (  # untranslated
    "K_a = (1 − sin φ′)/(1 + sin φ′) (Rankine)",
    "K_0 = 1 − sin φ′ (Jaky)",
    "K_p = (1 + sin φ′)/(1 − sin φ′) (Rankine)",
)


def explain_wall(note: CalculationNote, profile: GroundProfile, result: WallResult) -> None:
    wall = result.wall
    note.formula(
        tr(
            "Signs: z is the depth below the top of the wall. The deflection y, the shear and the net pressure are "
            "positive toward the excavation. A positive moment stretches the retained side. Forces are horizontal, "
            "and for one metre of wall."
        )
    )
    note.ground(profile, Sketch(0.0, wall.length), wall_zones(result))
    springs, passive = rules_of(wall)
    _explain_pressures(note, result, passive)
    _explain_springs(note, result, springs)
    note.subheading(tr("Wall's embedment"))
    note.formula(
        tr(
            "The wall stands if its limiting pressures and its anchors resist every rigid turn, about any point and "
            "either way. No passive pressure is counted above an anchor. The wall is taken never to break."
        )
    )
    digs, factors = digs_of(wall), []
    if len(digs) > 1:
        note.formula(tr("It must stand at the end of every dig, on the anchors that are then in place."))
    for stage in digs:
        step = passive_factor_step(wall, stage)
        factors.append(step._replace(formula=f"{stage.work}; {step.formula}") if len(digs) > 1 else step)
    is_sized = wall.size_embedment and result.required_embedment is not None
    sized = tr("the required one, rounded up, and at least {depth:g} m", depth=LEAST_SIZED)
    note.steps(
        [
            *factors,
            Step(qw.LEAST_EMBEDMENT, result.least_embedment, tr("with p_a and p_p")),
            Step(qw.REQUIRED_EMBEDMENT, result.required_embedment, tr("with p_a and (p_p − u)/F_p + u")),
            Step(qw.EMBEDMENT, wall.embedment, sized if is_sized else tr("given")),
        ]
    )
    if result.balances:
        note.formula(
            tr(
                "In the balances below, p is the pressure behind less that in front, and a passive pressure is "
                "(p_p − u)/F_p + u. The sums are not quite zero, since each embedment is rounded up by a millimetre at "
                "most."
            )
        )
        note.formula(
            "F = ∫p·dz = (p_t + p_b)·t/2, M_r = ∫p·(z_r − z)·dz = F·(z_r − z_t) − (p_t + 2·p_b)·t^2/6, t = z_b − z_t."
        )
    for balance in result.balances:
        _explain_balance(note, wall, balance)
    note.subheading(tr("The wall on its springs"))
    _explain_stages(note, result)
    if envelope := result.envelope:
        _explain_envelope(note, result, envelope)
    else:
        note.paragraph(tr("The wall has no equilibrium: see the warnings."))
    caption = tr("Total pressures on the two faces. The level line is the excavation.")
    note.chart(caption, draw_pressures, result)
    if envelope:
        _explain_profile(note, result, envelope)


def _explain_balance(note: CalculationNote, wall: Wall, balance: Balance) -> None:
    note.steps(
        [
            Step(qw.REQUIRED_EMBEDMENT if balance.is_factored else qw.LEAST_EMBEDMENT, balance.embedment),
            Step(qw.STAGE, balance.stage.number if wall.anchors else None, str(balance.stage.work)),
            Step(qw.PASSIVE_FACTOR, balance.factor),
            Step(qw.PIVOT_DEPTH, balance.pivot, tr("the turn that is least resisted")),
        ]
    )
    rows: list[list[Any]] = [
        [
            _limit_state(balance.stage, one),
            one.top,
            one.base,
            *map(residue, (one.top_pressure, one.base_pressure, one.force, one.moment)),
        ]
        for one in balance.segments
    ]
    for anchor, force, moment in balance.anchor_forces:
        name = tr("Anchor {number}", number=anchor.number)
        rows.append([name, anchor.depth, None, None, None, residue(force), residue(moment)])
    rows.append([tr("Sum"), None, None, None, None, residue(balance.force), residue(balance.moment)])
    note.rows(qw.WALL_BALANCE, rows)


def _limit_state(stage: Stage, segment: Segment) -> str:
    is_buried = segment.top + segment.base > 2 * stage.depth
    if segment.moves_out:
        return tr("active / passive") if is_buried else tr("active / no ground")
    if any(segment.top < anchor.depth for anchor in stage.anchors):
        return tr("active / no ground")
    return tr("passive / active") if is_buried else tr("passive / no ground")


def _explain_pressures(note: CalculationNote, result: WallResult, rule: WallRule) -> None:
    wall, given = result.wall, tr("given")
    note.subheading(tr("Limiting pressures"))
    strengths = result.strengths
    note.rows(
        [q.FROM_DEPTH, q.FRICTION_ANGLE, q.COHESION, *_COEFFICIENTS, qw.ANGLE_SOURCE],
        [
            (one.top, one.friction_angle, one.cohesion, one.active, one.at_rest, one.passive, one.source.label)
            for one in strengths
        ],
    )
    own = (wall.active_coefficient, wall.at_rest_coefficient, wall.passive_coefficient)
    if text := ", ".join(formula for formula, value in zip(_FORMULAS, own) if not value):
        note.formula(f"{text}.")
    note.steps(
        [
            *(Step(quantity, value, given) for quantity, value in zip(_COEFFICIENTS, own)),
            Step(qw.WATER_BEHIND, result.water_behind, tr("the ground's own") if wall.water_behind is None else given),
            Step(qw.WATER_IN_FRONT, result.water_in_front, "max(H, z_w1)" if wall.water_in_front is None else given),
            *rule.steps(wall),
        ]
    )
    note.formula("p_a = K_a·σ′_v + u, p_0 = K_0·σ′_v + u, p_p = K_p·σ′_v + u (FHWA, §10.2).")
    if any(one.cohesion for one in strengths):
        active = localised(f"p_a = max(K_a·σ′_v − 2·c′·√K_a; {LEAST_ACTIVE_SHARE}·σ′_v) + u")
        note.formula(tr("With cohesion, by Rankine and Bell, and with the least active pressure of French practice:"))
        note.formula(f"{active}; p_p = K_p·σ′_v + 2·c′·√K_p + u")
    note.formula(tr("Behind the wall σ′_v includes the surcharge. In front it starts at the excavation."))
    for formula in rule.formulas():
        note.formula(formula)
    if len(digs_of(wall)) > 1:
        note.paragraph(tr("These tables and the p-y curves are for the full excavation, before any slip."))
    columns = [q.DEPTH, qw.EFFECTIVE_STRESS, qw.PORE_PRESSURE, qw.ACTIVE_PRESSURE, qw.REST_PRESSURE]
    columns += [qw.PASSIVE_PRESSURE, qw.ACTIVE_MOVEMENT, qw.PASSIVE_MOVEMENT]
    for face, title in zip(result.faces, (tr("Behind the wall:"), tr("In front of the wall:"))):
        note.paragraph(title)
        note.rows(columns, face_rows(result, face))


def _explain_springs(note: CalculationNote, result: WallResult, rule: WallRule) -> None:
    wall, layers, given = result.wall, result.layers, tr("given")
    note.subheading(tr("P-y curves"))
    note.formula(
        tr(
            "On each face the pressure goes in straight lines from p_0 to p_a at y_a, and to p_p at y_p. "
            "The two faces are summed."
        )
    )
    movements = [
        Step(
            qw.ACTIVE_MOVEMENT,
            wall.movements[0],
            given if wall.active_movement else f"{number(ACTIVE_MOVEMENT_SHARE)}·H",
            "FHWA, §10.2",
        ),
        Step(
            qw.PASSIVE_MOVEMENT,
            wall.movements[1],
            given if wall.passive_movement else f"{number(PASSIVE_MOVEMENT_SHARE)}·H",
            "FHWA, §10.2",
        ),
    ]
    note.steps([*([] if rule.holds_above_excavation else movements), *rule.steps(wall)])
    for formula in rule.formulas():
        note.formula(formula)
    columns = [(steps[0].quantity, [one.value for one in steps]) for steps in zip(*(layer.steps for layer in layers))]
    if columns:
        note.columns(
            [
                (q.FROM_DEPTH, [one.ground.top for one in layers]),
                (q.TO_DEPTH, [one.ground.base for one in layers]),
                (q.MODULUS, [one.ground.modulus and one.ground.modulus.value for one in layers]),
                *columns,
            ],
        )
    if q.ALPHA in rule.used_inputs:
        note.formula(tr(ALPHA_RULE))
    curves = list(zip(result.depths.tolist(), *result.py_curves()))[1::2]
    caption = tr("Summed p-y curves at some depths.")
    note.chart(caption, draw_curves, curves[:: -(len(curves) // DRAWN_CURVES + 1)][::-1], qw.WALL_PRESSURE, height=3.0)


def _explain_stages(note: CalculationNote, result: WallResult) -> None:
    note.formula(tr("EI·y″″ = p(y, z) is solved by finite elements."))
    if not result.wall.anchors:
        return
    note.formula(
        tr(
            "The ground is dug to {depth:g} m under each anchor, the anchor is stressed and locked, and the digging "
            "goes on. Digging lowers the pressure in front by K_0·Δσ′_v, within its new limits. A spring that has "
            "reached a limit keeps its slip. An anchor is a force while it is stressed, and then a spring from that "
            "position.",
            depth=result.wall.overdig,
        )
    )
    note.columns(zip(qw.WALL_STAGES, zip(*stage_rows(result))))


def _explain_envelope(note: CalculationNote, result: WallResult, envelope: Envelope) -> None:
    wall, last, most_bent = result.wall, envelope.stages[-1], envelope.most_bent
    is_staged = len(envelope.stages) > 1
    greatest = tr("in size, in any stage") if is_staged else tr("in size")
    at_end = tr("in the last stage") if is_staged else ""
    anchor_rule = tr("the greatest of preload + stiffness × movement since locking, up to the capacity")
    note.steps(
        [
            Step(qw.WALL_STIFFNESS, None if wall.stiffness else wall.bending_stiffness, tr("assumed")),
            Step(qb.ELEMENTS, result.elements),
            Step(qb.DEFLECTION, last.deflection, at_end),
            Step(qb.MAX_DEFLECTION, envelope.greatest_deflection, greatest),
            Step(qw.WALL_MAX_MOMENT, envelope.greatest_moment, greatest),
            Step(qb.MAX_MOMENT_DEPTH, most_bent.response.greatest_moment_depth),
            Step(qw.MAX_MOMENT_STAGE, most_bent.stage.number if is_staged else None, str(most_bent.stage.work)),
            Step(qw.WALL_MAX_SHEAR, envelope.greatest_shear, greatest),
            *(
                Step(qw.ANCHOR_FORCES[one.number - 1], envelope.anchor_force(one.number), anchor_rule)
                for one in wall.anchors
            ),
            Step(qw.PASSIVE_MOBILISED, envelope.passive_mobilised, "∫(p_2 − u)·dz/∫(p_p − u)·dz"),
        ]
    )
    note.paragraph(tr("The balance of the finished wall:"))
    left = last.thrusts[0] - last.thrusts[1] - sum(last.anchor_forces.values())
    note.steps(
        [
            Step(qw.THRUST_BEHIND, last.thrusts[0], "∫p_1·dz"),
            Step(qw.THRUST_IN_FRONT, last.thrusts[1], "∫p_2·dz"),
            Step(qw.TOE_SHEAR, residue(left), "P_1 − P_2 − ΣT"),
            Step(qw.TOE_MOMENT, residue(last.response.moment[-1]), tr("zero in equilibrium")),
        ]
    )
    if is_staged:
        caption = tr("The wall in each stage, by its number. Its embedment is shaded, and a dashed line is an anchor.")
    else:
        caption = tr("The wall after digging. Its embedment is shaded, and a dashed line is an anchor.")
    note.chart(caption, draw_stages, result)


def _explain_profile(note: CalculationNote, result: WallResult, envelope: Envelope) -> None:
    peaks = [one.response.greatest_moment_depth for one in (envelope.most_bent, envelope.stages[-1])]
    depths = [result.wall.height, *peaks, *(one.depth for one in result.wall.anchors)]
    rows, count = sampled(wall_profile(result), depths), len(qw.WALL_PROFILE)
    note.paragraph(tr("The finished wall:"))
    note.rows(qw.WALL_PROFILE, [row[:count] for row in rows])
    if len(envelope.stages) > 1:
        note.paragraph(tr("The envelope of all the stages:"))
        note.rows([q.DEPTH, *qw.WALL_ENVELOPE], [[row[0], *row[count:]] for row in rows])

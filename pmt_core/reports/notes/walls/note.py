"""An embedded wall's calculation, for its note."""

from __future__ import annotations

from typing import Any

from .... import quantities as q
from ....design.lateral_ground import ALPHA_RULE
from ....design.steps import Step
from ....design.walls.design import WallResult
from ....design.walls.method import WallRule, rules_of
from ....design.walls.solution import DeflectedWall
from ....design.walls.stability import Balance, Segment
from ....design.walls.wall import ACTIVE_MOVEMENT_SHARE, PASSIVE_MOVEMENT_SHARE, USUAL_FRICTION_ANGLE, Wall
from ....figures.foundation import Sketch, Zone
from ....figures.lateral import DRAWN_CURVES, draw_along, draw_curves
from ....figures.wall import draw_pressures
from ....ground.profile import GroundProfile
from ....ground.slices import Measure
from ....language import number, tr
from ....quantities import beam as qb
from ....quantities import walls as qw
from ..beam_tables import residue, sampled
from ..calculation_note import CalculationNote
from .tables import face_rows, wall_profile


def explain_wall(note: CalculationNote, profile: GroundProfile, result: WallResult) -> None:
    wall = result.wall
    note.formula(
        tr(
            "Signs: z is the depth below the top of the wall. The deflection y, the shear and the net pressure are "
            "positive toward the excavation. A positive moment stretches the retained side. Forces are horizontal, "
            "and for one metre of wall."
        )
    )
    zones = [Zone(Measure.MODULUS, wall.height, wall.length, tr("Wall's embedment"))]
    if (required := result.required_embedment or 0.0) > wall.embedment:
        zones.append(Zone(Measure.LIMIT, wall.height, wall.height + required, qw.REQUIRED_EMBEDMENT.label))
    note.ground(profile, Sketch(0.0, wall.length), zones)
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
    note.steps(
        [
            Step(qw.LEAST_EMBEDMENT, result.least_embedment, tr("with p_a and p_p")),
            Step(qw.REQUIRED_EMBEDMENT, result.required_embedment, tr("with p_a and (p_p − u)/F_p + u")),
            Step(qw.EMBEDMENT, wall.embedment, tr("given")),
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
    if result.deflected:
        _explain_beam(note, result, result.deflected)
    else:
        note.paragraph(tr("The wall has no equilibrium: see the warnings."))
    caption = tr("Total pressures on the two faces. The level line is the excavation.")
    note.plot(caption, draw_pressures, result)
    if result.deflected:
        depths = [wall.height, result.deflected.response.greatest_moment_depth, *(one.depth for one in wall.anchors)]
        note.rows(qw.WALL_PROFILE, sampled(wall_profile(result), depths))


def _explain_balance(note: CalculationNote, wall: Wall, balance: Balance) -> None:
    note.steps(
        [
            Step(qw.LEAST_EMBEDMENT if balance.factor == 1 else qw.REQUIRED_EMBEDMENT, balance.embedment),
            Step(qw.PASSIVE_FACTOR, balance.factor),
            Step(qw.PIVOT_DEPTH, balance.pivot, tr("the turn that is least resisted")),
        ]
    )
    rows: list[list[Any]] = [
        [
            _limit_state(wall, one),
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


def _limit_state(wall: Wall, segment: Segment) -> str:
    is_buried = segment.top + segment.base > 2 * wall.height
    if segment.moves_out:
        return tr("active / passive") if is_buried else tr("active / no ground")
    if any(segment.top < anchor.depth for anchor in wall.anchors):
        return tr("active / no ground")
    return tr("passive / active") if is_buried else tr("passive / no ground")


def _explain_pressures(note: CalculationNote, result: WallResult, rule: WallRule) -> None:
    wall, given = result.wall, tr("given")
    active, at_rest, passive = wall.coefficients
    note.subheading(tr("Limiting pressures"))
    note.steps(
        [
            Step(
                q.FRICTION_ANGLE,
                wall.friction_angle or USUAL_FRICTION_ANGLE,
                given if wall.friction_angle else tr("assumed"),
            ),
            Step(
                qw.ACTIVE_COEFFICIENT,
                active,
                *([given] if wall.active_coefficient else ["(1 − sin φ′)/(1 + sin φ′)", "Rankine"]),
            ),
            Step(qw.AT_REST_COEFFICIENT, at_rest, *([given] if wall.at_rest_coefficient else ["1 − sin φ′", "Jaky"])),
            Step(
                qw.PASSIVE_COEFFICIENT,
                passive,
                *([given] if wall.passive_coefficient else ["(1 + sin φ′)/(1 − sin φ′)", "Rankine"]),
            ),
            Step(qw.WATER_BEHIND, result.water_behind, tr("the boring's") if wall.water_behind is None else given),
            Step(qw.WATER_IN_FRONT, result.water_in_front, "max(H, z_w1)" if wall.water_in_front is None else given),
            *rule.steps(wall),
        ]
    )
    note.formula("p_a = K_a·σ′_v + u, p_0 = K_0·σ′_v + u, p_p = K_p·σ′_v + u (FHWA, §10.2).")
    note.formula(tr("Behind the wall σ′_v includes the surcharge. In front it starts at the excavation."))
    for formula in rule.formulas():
        note.formula(formula)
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
    note.steps(
        [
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
            *rule.steps(wall),
        ]
    )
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
    note.plot(caption, draw_curves, curves[:: -(len(curves) // DRAWN_CURVES + 1)][::-1], qw.WALL_PRESSURE, height=3.0)


def _explain_beam(note: CalculationNote, result: WallResult, deflected: DeflectedWall) -> None:
    wall, response = result.wall, deflected.response
    note.formula(tr("EI·y″″ = p(y, z) is solved by finite elements, for an excavation that is made in one step."))
    left = deflected.thrusts[0] - deflected.thrusts[1] - sum(deflected.anchor_forces.values())
    note.steps(
        [
            Step(qw.WALL_STIFFNESS, None if wall.stiffness else wall.bending_stiffness, tr("assumed")),
            Step(qb.ELEMENTS, result.elements),
            Step(qb.DEFLECTION, deflected.deflection),
            Step(qb.MAX_DEFLECTION, deflected.greatest_deflection, tr("in size")),
            Step(qw.WALL_MAX_MOMENT, response.greatest_moment, tr("in size")),
            Step(qb.MAX_MOMENT_DEPTH, response.greatest_moment_depth),
            Step(qw.WALL_MAX_SHEAR, response.greatest_shear, tr("in size")),
            *(
                Step(qw.ANCHOR_FORCES[number - 1], force, tr("preload + stiffness × y, between zero and the capacity"))
                for number, force in deflected.anchor_forces.items()
            ),
            Step(qw.THRUST_BEHIND, deflected.thrusts[0], "∫p_1·dz"),
            Step(qw.THRUST_IN_FRONT, deflected.thrusts[1], "∫p_2·dz"),
            Step(qw.PASSIVE_MOBILISED, deflected.passive_mobilised, "∫(p_2 − u)·dz/∫(p_p − u)·dz"),
            Step(qw.TOE_SHEAR, residue(left), "P_1 − P_2 − ΣT"),
            Step(qw.TOE_MOMENT, residue(response.moment[-1]), tr("zero in equilibrium")),
        ]
    )
    net = deflected.pressures[0] - deflected.pressures[1]
    series = [
        (qb.PY_DEFLECTION, response.deflection),
        (qw.WALL_MOMENT, response.moment),
        (qw.WALL_SHEAR, response.shear),
        (qw.WALL_PRESSURE, net),
    ]
    caption = tr("The wall after digging. Its embedment is shaded, and a dashed line is an anchor.")
    note.plot(caption, draw_along, response.depth, series, wall.height, [anchor.depth for anchor in wall.anchors])

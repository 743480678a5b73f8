"""An embedded wall's calculation, for its note."""

from __future__ import annotations

from typing import Any

from ... import quantities as q
from ...design.lateral.terms import Passive, WallSprings
from ...design.lateral.wall import USUAL_FRICTION_ANGLE, Wall
from ...design.lateral.wall_balance import Balance, Stretch
from ...design.lateral.wall_result import DeflectedWall, WallResult
from ...design.steps import Step
from ...figures.foundation import Sketch, Zone
from ...figures.lateral import draw_along, draw_curves
from ...figures.wall import draw_pressures
from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...language import localised, tr
from ...quantities import lateral as ql
from .calculation_note import CalculationNote
from .lateral.springs import DRAWN_CURVES, explain_alpha
from .lateral.tables import face_rows, residue, sampled, wall_profile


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
        zones.append(Zone(Measure.LIMIT, wall.height, wall.height + required, ql.REQUIRED_EMBEDMENT.label))
    note.ground(profile, Sketch(0.0, wall.length), zones)
    _explain_pressures(note, result)
    _explain_springs(note, result)
    note.subheading(tr("Wall's embedment"))
    note.formula(
        tr(
            "The wall stands if its limiting pressures and its anchors resist every rigid turn, about any point and "
            "either way. No passive pressure is counted above an anchor. The wall is taken never to break."
        )
    )
    note.steps(
        [
            Step(ql.LEAST_EMBEDMENT, result.least_embedment, tr("with p_a and p_p")),
            Step(ql.REQUIRED_EMBEDMENT, result.required_embedment, tr("with p_a and (p_p − u)/F_p + u")),
            Step(ql.EMBEDMENT, wall.embedment, tr("given")),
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
        note.rows(ql.WALL_PROFILE, sampled(wall_profile(result), depths))


def _explain_balance(note: CalculationNote, wall: Wall, balance: Balance) -> None:
    note.steps(
        [
            Step(ql.LEAST_EMBEDMENT if balance.factor == 1 else ql.REQUIRED_EMBEDMENT, balance.embedment),
            Step(ql.PASSIVE_FACTOR, balance.factor),
            Step(ql.PIVOT_DEPTH, balance.pivot, tr("the turn that is least resisted")),
        ]
    )
    rows: list[list[Any]] = [
        [
            _limit_state(wall, one),
            one.top,
            one.base,
            *map(residue, (one.top_pressure, one.base_pressure, one.force, one.moment)),
        ]
        for one in balance.stretches
    ]
    for anchor, force, moment in balance.pulls:
        name = tr("Anchor {number}", number=anchor.number)
        rows.append([name, anchor.depth, None, None, None, residue(force), residue(moment)])
    rows.append([tr("Sum"), None, None, None, None, residue(balance.force), residue(balance.moment)])
    note.rows(ql.WALL_BALANCE, rows)


def _limit_state(wall: Wall, stretch: Stretch) -> str:
    is_buried = stretch.top + stretch.base > 2 * wall.height
    if stretch.moves_out:
        return tr("active / passive") if is_buried else tr("active / no ground")
    if any(stretch.top < anchor.depth for anchor in wall.anchors):
        return tr("active / no ground")
    return tr("passive / active") if is_buried else tr("passive / no ground")


def _explain_pressures(note: CalculationNote, result: WallResult) -> None:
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
                ql.ACTIVE_COEFFICIENT,
                active,
                *([given] if wall.active_coefficient else ["(1 − sin φ′)/(1 + sin φ′)", "Rankine"]),
            ),
            Step(ql.AT_REST_COEFFICIENT, at_rest, *([given] if wall.at_rest_coefficient else ["1 − sin φ′", "Jaky"])),
            Step(
                ql.PASSIVE_COEFFICIENT,
                passive,
                *([given] if wall.passive_coefficient else ["(1 + sin φ′)/(1 − sin φ′)", "Rankine"]),
            ),
            Step(ql.WATER_BEHIND, result.water_behind, tr("the boring's") if wall.water_behind is None else given),
            Step(ql.WATER_IN_FRONT, result.water_in_front, "max(H, z_w1)" if wall.water_in_front is None else given),
        ]
    )
    note.formula("p_a = K_a·σ′_v + u, p_0 = K_0·σ′_v + u, p_p = K_p·σ′_v + u (FHWA, §10.2).")
    note.formula(tr("Behind the wall σ′_v includes the surcharge. In front it starts at the excavation."))
    if wall.passive is Passive.MENARD:
        note.formula(tr("Below the excavation, p_p = p_L*/K_B + p_0 instead (FHWA, §10.4)."))
    columns = [q.DEPTH, ql.EFFECTIVE_STRESS, ql.PORE_PRESSURE, ql.ACTIVE_PRESSURE, ql.REST_PRESSURE]
    columns += [ql.PASSIVE_PRESSURE, ql.ACTIVE_MOVEMENT, ql.PASSIVE_MOVEMENT]
    for face, title in zip(result.faces, (tr("Behind the wall:"), tr("In front of the wall:"))):
        note.paragraph(title)
        note.rows(columns, face_rows(result, face))


def _explain_springs(note: CalculationNote, result: WallResult) -> None:
    wall, layers, given = result.wall, result.layers, tr("given")
    is_measured = wall.springs is WallSprings.PRESSUREMETER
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
                ql.ACTIVE_MOVEMENT,
                wall.movements[0],
                given if wall.active_movement else localised("0.0005·H"),
                "FHWA, §10.2",
            ),
            Step(
                ql.PASSIVE_MOVEMENT,
                wall.movements[1],
                given if wall.passive_movement else localised("0.005·H"),
                "FHWA, §10.2",
            ),
            Step(
                ql.CORRECTED_EMBEDMENT,
                (wall.corrected_embedment or wall.embedment) if is_measured else None,
                given if wall.corrected_embedment else "D",
            ),
        ]
    )
    if is_measured:
        note.formula(
            tr("Below the excavation both lines have Ménard's slope k instead, with a in metres (FHWA, §10.4):")
        )
        note.formula(localised("k = E_M/(α·a/2 + 0.133·(9a)^α); a = 2h/3; y_a = (p_0 − p_a)/k; y_p = (p_p − p_0)/k"))
    if is_measured or wall.passive is Passive.MENARD:
        note.columns(
            [
                (ql.TOP, [one.ground.top for one in layers]),
                (ql.BASE, [one.ground.base for one in layers]),
                (q.MODULUS, [one.ground.modulus and one.ground.modulus.value for one in layers]),
                (q.ALPHA, [one.alpha for one in layers]),
                (ql.SUBGRADE_MODULUS, [one.subgrade_modulus for one in layers]),
                (q.MODULUS_RATIO, [one.modulus_ratio for one in layers]),
                (ql.PASSIVE_DIVISOR, [one.passive_divisor for one in layers]),
            ],
        )
    if is_measured:
        explain_alpha(note)
    curves = list(zip(result.depths.tolist(), *result.py_curves()))[1::2]
    caption = tr("Summed p-y curves at some depths.")
    note.plot(caption, draw_curves, curves[:: -(len(curves) // DRAWN_CURVES + 1)][::-1], ql.WALL_PRESSURE, height=3.0)


def _explain_beam(note: CalculationNote, result: WallResult, deflected: DeflectedWall) -> None:
    wall, response = result.wall, deflected.response
    note.formula(tr("EI·y″″ = p(y, z) is solved by finite elements, for an excavation that is made in one step."))
    left = deflected.thrusts[0] - deflected.thrusts[1] - sum(deflected.anchor_forces.values())
    note.steps(
        [
            Step(ql.WALL_STIFFNESS, None if wall.stiffness else wall.bending_stiffness, tr("assumed")),
            Step(ql.ELEMENTS, result.elements),
            Step(ql.DEFLECTION, deflected.deflection),
            Step(ql.MAX_DEFLECTION, deflected.greatest_deflection, tr("in size")),
            Step(ql.WALL_MAX_MOMENT, response.greatest_moment, tr("in size")),
            Step(ql.MAX_MOMENT_DEPTH, response.greatest_moment_depth),
            Step(ql.WALL_MAX_SHEAR, response.greatest_shear, tr("in size")),
            *(
                Step(ql.ANCHOR_FORCES[number - 1], force, tr("preload + stiffness × y, between zero and the capacity"))
                for number, force in deflected.anchor_forces.items()
            ),
            Step(ql.THRUST_BEHIND, deflected.thrusts[0], "∫p_1·dz"),
            Step(ql.THRUST_IN_FRONT, deflected.thrusts[1], "∫p_2·dz"),
            Step(ql.PASSIVE_MOBILISED, deflected.passive_mobilised, "∫(p_2 − u)·dz/∫(p_p − u)·dz"),
            Step(ql.TOE_SHEAR, residue(left), "P_1 − P_2 − ΣT"),
            Step(ql.TOE_MOMENT, residue(response.moment[-1]), tr("zero in equilibrium")),
        ]
    )
    net = deflected.pressures[0] - deflected.pressures[1]
    series = [
        (ql.PY_DEFLECTION, response.deflection),
        (ql.WALL_MOMENT, response.moment),
        (ql.WALL_SHEAR, response.shear),
        (ql.WALL_PRESSURE, net),
    ]
    caption = tr("The wall after digging. Its embedment is shaded, and a dashed line is an anchor.")
    note.plot(caption, draw_along, response.depth, series, wall.height, [anchor.depth for anchor in wall.anchors])

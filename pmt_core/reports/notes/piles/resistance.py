"""The calculation of a pile's resistance, and of its length, in a note."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from .... import quantities as q
from ....design.classes import FAMILIES, fascicule_class
from ....design.piles import nf
from ....design.piles.capacity import Capacity, resistance_with_depth
from ....design.piles.conical import ConeElements
from ....design.piles.kinds import H_PILES, SHEET, Method, Section
from ....design.piles.sizing import SizedPile
from ....design.piles.terms import ShaftPart
from ....design.steps import Step
from ....figures.foundation import Sketch, Zone
from ....figures.piles import draw_resistance
from ....ground.profile import GroundProfile
from ....ground.slices import Measure
from ....language import tr
from ....quantities import piles as pq
from ..calculation_note import CalculationNote
from .limits import explain_limits
from .tip import tip_steps


def explain_capacity(
    note: CalculationNote, profile: GroundProfile, capacity: Capacity, more: Sequence[Zone] = ()
) -> None:
    case, resistance = capacity.case, capacity.resistance
    tip = resistance.tip_terms
    zones = [Zone(Measure.LIMIT, tip.zone_top, tip.zone_base, tr("Zone of the tip")), *more]
    note.ground(profile, Sketch(capacity.head_depth, resistance.depth), zones)
    note.subheading(tr("Pile"))
    note.steps(_pile_steps(capacity))
    if capacity.cone:
        _explain_cone(note, capacity.cone)
    else:
        note.subheading(pq.TIP_RESISTANCE.label)
        note.steps(tip_steps(capacity))
        _explain_shaft(note, capacity)
    note.subheading(tr("Resistance and limit states"))
    note.steps(_total_steps(capacity))
    explain_limits(note, case, resistance.limits)


def explain_with_depth(note: CalculationNote, profile: GroundProfile, capacity: Capacity) -> None:
    note.subheading(tr("Resistance with depth"))
    caption = tr("The same pile at every length. A line stops where the method gives no value.")
    note.plot(
        caption,
        draw_resistance,
        profile,
        capacity,
        resistance_with_depth(profile, capacity.case, capacity.resistance.length),
        height=4.2,
    )


def explain_sizing(note: CalculationNote, profile: GroundProfile, sized: SizedPile) -> None:
    capacity = sized.capacity
    note.subheading(tr("Length"))
    if sized.not_reached:
        note.paragraph(tr("No length passes. The calculation that follows is that of the pile that comes nearest."))
    else:
        rows: list[list[Any]] = [[capacity.resistance.length, capacity.utilisation, tr("the shortest that passes")]]
        if sized.shorter_length is not None:
            why = tr("fails") if sized.shorter_utilisation else tr("no value, or too short in its bearing layer")
            rows.insert(0, [sized.shorter_length, sized.shorter_utilisation, why])
        if sized.safe_length is not None:
            rows.append([sized.safe_length, None, tr("every longer pile that was tried passes")])
        note.rows([pq.PILE_LENGTH, q.UTILISATION, q.REMARK], rows)
    explain_with_depth(note, profile, capacity)
    explain_capacity(note, profile, capacity)


def _pile_steps(capacity: Capacity) -> list[Step]:
    case, resistance = capacity.case, capacity.resistance
    pile, given = case.pile, tr("as entered")
    area, outline = {
        Section.SQUARE: ("B^2", "4B"),
        Section.H: ("B·B′", "4B + 2B′ − 2t"),
        Section.BARRETTE: ("B·B′", "2(B + B′)"),
    }.get(pile.section, ("π·B^2/4", "π·B"))
    is_weighed = case.method is Method.FHWA
    refusal = capacity.refusal
    return [
        Step(pq.CUT_OFF_DEPTH, capacity.head_depth),
        Step(pq.TIP_DEPTH, resistance.depth, "z_0 + L"),
        Step(q.TIP_LEVEL, capacity.tip_level),
        Step(pq.TIP_AREA, None if case.cone else pile.area, given if pile.given_area else area),
        Step(pq.PERIMETER, None if case.cone else pile.perimeter, given if pile.given_perimeter else outline),
        Step(pq.EQUIVALENT_DIAMETER, pile.diameter if pile.breadth else None, "2B·B′/(B + B′)", "FHWA (70)"),
        Step(pq.MATERIAL_AREA, pile.material_area if is_weighed else None, material_formula(capacity)),
        Step(pq.PILE_UNIT_WEIGHT, pile.unit_weight if is_weighed else None),
        Step(pq.REFUSAL_DEPTH, refusal and refusal.depth, refusal.cause if refusal else "", "D.60 §3.7.4"),
    ]


def material_formula(capacity: Capacity) -> str:
    pile = capacity.case.pile
    if pile.given_material_area:
        return tr("as entered")
    if not pile.is_steel:
        return "A_b"
    formula = "t(2B + B′ − 2t)" if pile.section is Section.H else "π·t(B − t)" if pile.is_round else "4t(B − t)"
    return tr("{formula}, with t = {thickness:g} mm", formula=formula, thickness=1000 * pile.steel_thickness)


def _explain_shaft(note: CalculationNote, capacity: Capacity) -> None:
    case, method = capacity.case, capacity.case.method
    note.subheading(pq.SHAFT_RESISTANCE.label)
    if method is Method.NF:
        note.formula(
            tr(
                "By NF P94-262, q_s = min(α·f_sol; q_smax) and f_sol = (a·p + b)(1 − e^{{−c·p}}), with f_sol and "
                "p = p_L* in MPa. {constants}.",
                constants=". ".join(_constants(capacity.parts)),
            )
        )
        middle = [pq.PART_NET_LIMIT, pq.SOIL_FRICTION, pq.PILE_SOIL_FACTOR, pq.GREATEST_FRICTION]
    else:
        note.formula(
            tr("The curve is from the table of Fascicule 62, by the pile and the class of the ground.")
            if method is Method.FASCICULE
            else tr("The curve is from FHWA table 10, by the pile and the soil.")
        )
        note.formula(
            tr(
                "In MPa, with the gross p_L, curves Q1 to Q4 are q_s = 0.04n·r(2 − r), r = min(p_L/(1 + 0.5n); 1). "
                "Q5 = min((p_L − 0.2)/9; (p_L + 3.3)/32). Q6 = min((p_L + 0.4)/10; (p_L + 4)/30). Q7 = (p_L + 0.4)/10."
            )
        )
        middle = [pq.PART_LIMIT]
    columns = [pq.PART_TOP, pq.PART_BASE, q.SOIL, pq.RULE, *middle, pq.UNIT_FRICTION, pq.FRICTION_SHARE]
    rows = [_shaft_row(method, part) for part in capacity.parts]
    note.columns(zip([*columns, pq.PART_RESISTANCE], zip(*rows)))
    reasons = [
        (case.no_friction, tr("The top length gives no friction.")),
        (case.pile.is_vibrated, tr("A vibrated pile has 0.7 of the friction.")),
        (
            method is Method.NF and any(part.share == nf.LONG_SHAFT_SHARE for part in capacity.parts),
            tr("More than 25 m above the tip, half the friction counts."),
        ),
        (method is Method.MENARD, tr("D.60 §3.7.2 takes 0.9 at B = 0.8 m, 0.7 from 1.2 m, and half on a wall.")),
        (
            method is not Method.NF and case.pile.kind.category == SHEET,
            tr("A sheet pile has half the friction in sand and gravel, by Fascicule 62."),
        ),
        (case.bell, tr("The bell gives no friction.")),
        (case.stripping, tr("A stripped face gives no friction.")),
    ]
    note.formula(" ".join(["ΔR_s = ρ_s·q_s·P·Δz.", *(text for applies, text in reasons if applies)]))


def _constants(parts: Sequence[ShaftPart]) -> list[str]:
    soils = dict.fromkeys(part.ground.soil for part in parts if part.ground.soil in FAMILIES)
    return [
        tr(
            "In {soil}, a = {a:g}, b = {b:g}, c = {c:g}",
            soil=soil.label,
            **dict(zip("abc", nf.SOIL_CURVES[FAMILIES[soil]])),
        )
        for soil in soils
    ]


def _shaft_row(method: Method, part: ShaftPart) -> list[Any]:
    friction, soil, rule = part.friction, part.ground.soil, None
    if friction.own:
        rule = tr("as entered")
    elif friction.curve:
        rule = f"Q{friction.curve}"
        if method is Method.FASCICULE:
            rule = f"{fascicule_class(FAMILIES[soil], part.gross_limit)}: {rule}"
    middle: list[Any] = [part.gross_limit]
    if method is Method.NF:
        middle = [part.net_limit, friction.soil_friction, friction.pile_soil_factor, friction.greatest]
    return [part.top, part.base, soil, rule, *middle, _known(friction.value), part.share, part.resistance]


def _known(value: float) -> float | None:
    return None if math.isnan(value) else value


def _explain_cone(note: CalculationNote, cone: ConeElements) -> None:
    note.subheading(pq.SHAFT_RESISTANCE.label)
    note.formula(
        tr(
            "By D.60 §3.7.6 the tip of a conical pile is neglected, and ΔR_s = 2π·r·Δz·β·p_L*·(1/6 + f·k_p). "
            "k_p is that of a driven pile of radius r, at the middle of each length."
        )
    )
    columns = [pq.PART_TOP, pq.PART_BASE, pq.MEAN_RADIUS, pq.TAPER, pq.PART_NET_LIMIT, pq.DENSIFICATION_FACTOR]
    rows = (list(map(_known, row)) for row in zip(*vars(cone).values()))
    note.rows([*columns, pq.BEARING_FACTOR, pq.PART_RESISTANCE], rows)


def _total_steps(capacity: Capacity) -> list[Step]:
    case, resistance = capacity.case, capacity.resistance
    tension, source = "R_s", ""
    if case.method is Method.FHWA and case.pile.kind.category in H_PILES:
        tension, source = "R_s/2", "FHWA §8.2"
        if resistance.along_steel is not None:
            tension = tr("half of R_s, on the enclosing perimeter")
    tip = "ρ_b·(q_b·A_b + R_ring)" if case.bell else "ρ_b·q_b·A_b"
    has_two_ways = resistance.along_steel is not None
    return [
        Step(pq.ENCLOSED_RESISTANCE, resistance.along_outline, "ρ_b·q_b·A_b + 2(B + B′)·Σq_s·Δz", "FHWA §8.1"),
        Step(pq.STEEL_RESISTANCE, resistance.along_steel, "ρ_b·q_b·A + P·Σq_s·Δz", "FHWA §8.1"),
        Step(pq.TIP_AREA, resistance.tip_area if has_two_ways else None, tr("that of the lesser of R_1 and R_2")),
        Step(pq.PERIMETER, resistance.perimeter if has_two_ways else None, tr("that of the lesser of R_1 and R_2")),
        Step(pq.TIP_RESISTANCE, resistance.tip, "" if case.cone else tip),
        Step(pq.SHAFT_RESISTANCE, resistance.shaft, "ΣΔR_s"),
        Step(pq.COMPRESSION, resistance.compression, "R_b + R_s"),
        Step(pq.TENSION, None if case.cone else resistance.tension, tension, source),
    ]

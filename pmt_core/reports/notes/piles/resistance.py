"""Lays out, in a note, the steps that a method gives for a pile's resistance, its length and the model pile."""

from __future__ import annotations

from collections.abc import Sequence

from .... import quantities as q
from ....design.piles.capacity import Capacity, resistance_with_depth
from ....design.piles.method import Table
from ....design.piles.model_pile import ModelPile
from ....design.piles.punching import punching_steps, watched_depth
from ....design.piles.sizing import SizedPile
from ....design.steps import Step
from ....figures.foundation import Sketch, Zone
from ....figures.live.piles import tip_zone
from ....figures.piles import draw_resistance
from ....ground.profile import GroundProfile
from ....language import tr
from ....quantities import loads as lq
from ....quantities import piles as pq
from ..calculation_note import CalculationNote


def explain_capacity(
    note: CalculationNote, profile: GroundProfile, capacity: Capacity, more: Sequence[Zone] = ()
) -> None:
    method, resistance = capacity.method, capacity.resistance
    zones = [tip_zone(capacity), *more]
    note.ground(profile, Sketch(capacity.ground.head, resistance.depth), zones)
    note.subheading(tr("Pile"))
    note.steps(_pile_steps(capacity))
    if not capacity.case.cone:
        note.subheading(pq.TIP_RESISTANCE.label)
        note.steps(
            [
                Step(pq.BEARING_SOIL, capacity.tip_soil),
                *method.tip_steps(capacity),
                *punching_steps(method, capacity),
                _tip_share_step(capacity),
            ]
        )
    note.subheading(pq.SHAFT_RESISTANCE.label)
    _show(note, method.shaft_table(capacity))
    note.subheading(tr("Resistance and limit states"))
    note.steps(method.ultimate_steps(capacity))
    note.steps(method.limit_steps(capacity))
    if capacity.case.has_combinations:
        note.subheading(tr("Combinations of the loads"))
        note.rows(
            [lq.COMBINATION, pq.PILE_LOAD, pq.DESIGN_RESISTANCE],
            (
                [load.combination.label if load.combination else load.state, load.force, check.limit]
                for load, check in zip(capacity.case.loads, capacity.checks)
            ),
        )


def explain_with_depth(note: CalculationNote, profile: GroundProfile, capacity: Capacity) -> None:
    note.subheading(tr("Resistance with depth"))
    caption = tr("The same pile at every length. A line stops where the method gives no value.")
    note.chart(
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
    note.paragraph(
        tr(
            "The tip must be at least {socket:.3g} m into its bearing layer, with no peat or fill within {reach:.3g} m "
            "under it.",
            socket=sized.least_socket,
            reach=watched_depth(capacity.case),
        )
    )
    if sized.not_reached:
        note.paragraph(tr("No length passes. The calculation that follows is that of the pile that comes nearest."))
    else:
        rows: list[list[object]] = [[capacity.resistance.length, capacity.utilisation, tr("the shortest that passes")]]
        if sized.shorter_length is not None:
            why = tr("fails") if sized.shorter_utilisation else tr("no value, or the tip may not stop there")
            rows.insert(0, [sized.shorter_length, sized.shorter_utilisation, why])
        if sized.length_to_allow is not None:
            rows.append([sized.length_to_allow, None, tr("to allow for, as the boundaries are interpolated")])
        if sized.safe_length is not None:
            rows.append([sized.safe_length, None, tr("every longer pile that was tried passes")])
        note.rows([pq.PILE_LENGTH, q.UTILISATION, q.REMARK], rows)
    explain_with_depth(note, profile, capacity)
    explain_capacity(note, profile, capacity)


def explain_model_pile(note: CalculationNote, model: ModelPile) -> None:
    note.heading(tr("Model pile"))
    note.paragraph(model.resistance.introduction)
    _show(note, model.resistance.table)
    note.steps(model.resistance.steps)
    note.notices(model.notices)
    note.verdict(model.checks, model.is_in_doubt)


def _pile_steps(capacity: Capacity) -> list[Step]:
    case, pile, refusal = capacity.case, capacity.case.pile, capacity.refusal
    area, perimeter = pile.shape_formulas
    is_weighed = pq.PILE_UNIT_WEIGHT in capacity.method.inputs_used()
    return [
        Step(pq.CUT_OFF_DEPTH, capacity.ground.head),
        Step(pq.TIP_DEPTH, capacity.resistance.depth, "z_0 + L"),
        Step(q.TIP_LEVEL, capacity.tip_level),
        Step(pq.TIP_AREA, None if case.cone else pile.area, area),
        Step(pq.PERIMETER, None if case.cone else pile.perimeter, perimeter),
        Step(pq.EQUIVALENT_DIAMETER, pile.diameter if pile.breadth else None, "2B·B′/(B + B′)", "FHWA (70)"),
        Step(pq.MATERIAL_AREA, pile.material_area if is_weighed else None, pile.material_formula),
        Step(pq.PILE_UNIT_WEIGHT, pile.unit_weight if is_weighed else None),
        Step(pq.REFUSAL_DEPTH, refusal and refusal.depth, str(refusal.cause) if refusal else "", "D.60 §3.7.4"),
    ]


def _tip_share_step(capacity: Capacity) -> Step:
    share, why = capacity.resistance.tip_share, ""
    if capacity.case.pile.is_micropile:
        why = tr("A micropile has no tip resistance.")
    elif capacity.case.tip_share is not None:
        why = tr("as entered")
    elif share != capacity.resistance.punching.share:
        why = tr("for an open section")
    if capacity.resistance.is_punching:
        why = tr("{share}, times ρ_w", share=why) if why else "ρ_w"
    return Step(pq.TIP_SHARE, share, why)


def _show(note: CalculationNote, table: Table) -> None:
    for formula in table.before:
        note.formula(formula)
    note.columns(table.columns.items())
    for formula in table.after:
        note.formula(formula)

"""The settlement of the ground round a pile, and Combarieu's drag, in a note."""

from __future__ import annotations

from collections.abc import Sequence

from .... import quantities as q
from ....design.piles.drag.combarieu import Combarieu, hanging_factor
from ....design.piles.drag.downdrag import Downdrag, SettlingLayer
from ....design.steps import Step
from ....figures.foundation import Zone
from ....ground.slices import Measure
from ....language import tr
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ..calculation_note import CalculationNote


def settling_zone(layers: Sequence[SettlingLayer]) -> list[Zone]:
    return [Zone(Measure.MODULUS, layers[0].top, layers[-1].base, tr("Settling ground"))] if layers else []


def explain_settling(note: CalculationNote, drag: Downdrag, layers: Sequence[SettlingLayer]) -> None:
    note.subheading(pq.SOIL_MOVEMENT.label)
    note.formula(drag.description())
    note.rows(
        [pq.PART_TOP, pq.PART_BASE, q.SOIL, q.MODULUS, q.ALPHA, pq.LAYER_SETTLEMENT],
        (list(vars(layer).values()) for layer in layers),
    )
    note.steps([Step(pq.SOIL_MOVEMENT, sum(layer.settlement for layer in layers), "ΣΔw_g")])


def explain_combarieu(note: CalculationNote, drag: Combarieu) -> None:
    note.subheading(pq.DRAG.label)
    for formula in drag.formulas():
        note.formula(formula)
    if pieces := drag.lone.pieces:
        note.columns(
            [
                (pq.PART_TOP, [one.top for one in pieces]),
                (pq.PART_BASE, [one.base for one in pieces]),
                (gq.DRAG_CLASS, [one.drag_class for one in pieces]),
                (gq.DRAG_FACTOR, [one.factor for one in pieces]),
                (gq.HANGING_FACTOR, [hanging_factor(one.factor) for one in pieces]),
                (gq.HANGING_LENGTH, [1 / one.decay if one.decay else None for one in pieces]),
                (gq.EFFECTIVE_WEIGHT, [one.weight for one in pieces]),
                (gq.SHAFT_STRESS, [one.stress_at(one.base) for one in pieces]),
                (gq.EARLIER_STRESS, [one.earlier_at(one.base) for one in pieces]),
                (gq.PART_DRAG, [drag.lone.perimeter * one.friction_to(one.base) for one in pieces]),
            ]
        )
    note.steps(drag.steps())

"""The calculation of a group of piles in a note."""

from __future__ import annotations

from .... import quantities as q
from ....design.piles.case import Load
from ....design.piles.drag.design_load import drag_factor
from ....design.piles.groups.design import GroupDesign
from ....design.piles.groups.resistance import GroupResistance
from ....design.steps import Step
from ....figures.foundation import Zone
from ....figures.pile_group import draw_group
from ....ground.profile import GroundProfile
from ....ground.slices import Measure
from ....language import number, tr
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ..calculation_note import CalculationNote
from .drag import explain_combarieu, explain_settling, settling_zone
from .resistance import explain_capacity

MOST_LISTED = 60


def explain_group(note: CalculationNote, profile: GroundProfile, design: GroupDesign) -> None:
    drag, group = design.drag, design.group
    note.subheading(tr("Plan of the group"))
    caption = tr("Each pile has its name above it, and its load from the cap below it, in kN.")
    note.plot(caption, draw_group, design, height=4.4)
    _explain_sharing(note, design)
    explain_capacity(note, profile, design.capacity, [*settling_zone(drag.layers if drag else ()), *block_zone(group)])
    if drag:
        explain_settling(note, drag.given, drag.layers)
        explain_combarieu(note, drag)
    if group:
        explain_group_resistance(note, group, design.total)
    _explain_piles(note, design)


def block_zone(group: GroupResistance | None) -> list[Zone]:
    if group is None:
        return []
    return [Zone(Measure.LIMIT, group.capacity.resistance.depth, group.block.zone_base, tr("Zone of the block"))]


def explain_group_resistance(note: CalculationNote, group: GroupResistance, load: Load) -> None:
    note.subheading(gq.EFFICIENCY.label)
    note.steps(group.efficiency_steps(load))
    note.subheading(tr("The block, as one foundation"))
    note.steps(group.block_steps(load))


def _explain_sharing(note: CalculationNote, design: GroupDesign) -> None:
    sharing = design.sharing
    note.subheading(tr("Sharing of the load"))
    note.formula(
        tr(
            "Under a rigid cap on equal pinned piles, N_i = V/N + M_v·u_i/Σu^2 + M_u·v_i/Σv^2, on the principal axes "
            "u and v through the centroid of the piles."
        )
    )
    if sharing.is_in_line:
        note.formula(tr("The piles are in one line, so no moment across it is shared."))
    quantities = (
        gq.CENTROID_X,
        gq.CENTROID_Y,
        gq.PRINCIPAL_ANGLE,
        gq.INERTIA_U,
        gq.INERTIA_V,
        gq.MOMENT_V,
        gq.MOMENT_U,
    )
    values = (*sharing.centroid, sharing.angle, *sharing.inertias, *sharing.moments)
    formulas = (
        *[""] * 5,
        "(M_y − V·x_c)·cos θ + (M_x − V·y_c)·sin θ",
        "(M_x − V·y_c)·cos θ − (M_y − V·x_c)·sin θ",
    )
    note.steps(
        Step(quantity, round(value, 4), formula) for quantity, value, formula in zip(quantities, values, formulas)
    )


def _explain_piles(note: CalculationNote, design: GroupDesign) -> None:
    note.subheading(tr("Load on each pile"))
    if design.drag:
        factor = drag_factor(design.total.state)
        note.formula(
            tr(
                "In compression each pile carries {load}, and the block their sum. No friction counts above h_2.",
                load="N_i + G_n" if factor == 1 else f"N_i + {number(factor)}G_n",
            )
        )
    piles = design.piles
    if len(piles) > MOST_LISTED:
        piles = tuple(sorted(piles, key=lambda one: -one.own_check.utilisation)[:MOST_LISTED])
        note.aside(tr("Only the {count} worst piles are listed. The layer of piles has them all.", count=MOST_LISTED))
    note.columns(
        [
            (q.NAME, [one.name for one in piles]),
            (gq.PILE_X, [round(one.x, 3) for one in piles]),
            (gq.PILE_Y, [round(one.y, 3) for one in piles]),
            (gq.PILE_FORCE, [one.force for one in piles]),
            (pq.DRAG, [one.drag for one in piles]),
            (pq.DESIGN_RESISTANCE, [one.own_check.limit for one in piles]),
            (q.UTILISATION, [one.governing.utilisation for one in piles]),
            (q.VERDICT, [one.verdict for one in piles]),
        ]
    )
    if any(one.governing is not one.own_check for one in design.piles):
        note.aside(tr("A check of the whole group fails, and so every pile does."))

"""The calculation of a pile's settlement in a note."""

from __future__ import annotations

from .... import quantities as q
from ....design.footings.settlement import SLICE_GROUPS
from ....design.piles.settlement.estimates import GroupSettlement
from ....design.piles.settlement.pile_settlement import PileSettlement, along_pile, load_settlement_curve
from ....design.steps import Step
from ....figures.piles import draw_load_settlement, draw_load_transfer
from ....ground.profile import GroundProfile
from ....language import tr
from ....quantities import footings as fq
from ....quantities import pile_groups as gq
from ....quantities import piles as pq
from ..calculation_note import CalculationNote
from ..footings.settlement import explain_parts
from .drag import explain_combarieu, explain_settling, settling_zone
from .group import block_zone, explain_group_resistance
from .resistance import explain_capacity

SHOWN_DEPTHS = 10


def explain_settlement(note: CalculationNote, profile: GroundProfile, result: PileSettlement) -> None:
    drag = result.given.drag
    zones = [*settling_zone(result.settling_layers), *block_zone(result.group_resistance)]
    explain_capacity(note, profile, result.capacity, zones)
    if drag:
        explain_settling(note, drag, result.settling_layers)
    if result.combarieu:
        explain_combarieu(note, result.combarieu)
    _explain_springs(note, result)
    note.subheading(tr("Load transfer"))
    if curve := load_settlement_curve(result.mesh):
        caption = tr("The load on the head, and the part of it that reaches the tip.")
        note.chart(caption, draw_load_settlement, result, curve, height=3.2)
    if result.transfer:
        _explain_transfer(note, profile, result)
    if result.quick and result.t4:
        note.subheading(tr("Quick estimates"))
        note.steps(result.quick.steps())
        if result.t4.settlement is None:
            note.aside(result.t4.why_left_out())
        else:
            note.steps(result.t4.steps())
    elif result.transfer:
        note.aside(
            tr("The quick rules and rule T4 are left out: they are for plain piles at working loads, with no drag.")
        )
    if result.dragged:
        note.subheading(gq.DESIGN_LOAD.label)
        note.steps(result.dragged.steps())
    if result.group_resistance:
        explain_group_resistance(note, result.group_resistance, result.given.case.first_load)
    if result.group:
        _explain_group(note, result.group)


def _explain_springs(note: CalculationNote, result: PileSettlement) -> None:
    given, capacity, rule = result.given, result.capacity, result.rule
    note.subheading(pq.SPRINGS.label)
    note.formula(rule.description())
    if given.case.pile.breadth or given.case.bell:
        note.formula(tr("Here B is the equivalent diameter, or at the tip that of the bell."))
    springs = result.springs
    note.columns(
        [
            (pq.PART_TOP, [one.part.top for one in springs]),
            (pq.PART_BASE, [one.part.base for one in springs]),
            (q.SOIL, [one.part.ground.soil for one in springs]),
            (pq.SPRING_MODULUS, [one.slope and one.slope.modulus for one in springs]),
            (pq.SHAFT_SLOPE, [one.slope and one.slope.value for one in springs]),
            (pq.SHAFT_LIMIT, [one.limit for one in springs]),
            (pq.NEGATIVE_FRICTION, [one.drag_limit if given.drag else None for one in springs]),
        ]
    )
    slope, zone_base = result.tip_slope, capacity.resistance.tip_terms.zone_base
    note.steps(
        [
            Step(pq.POISSON, rule.poisson if pq.POISSON in rule.INPUTS_USED else None),
            Step(pq.TIP_MODULUS, slope and slope.modulus, tr("harmonic mean from D to {depth:.4g} m", depth=zone_base)),
            *([rule.tip_slope_step(slope)] if slope else []),
            Step(pq.TIP_AREA, slope and result.tip_area),
            Step(pq.PILE_MODULUS, given.modulus, tr("as entered") if given.given_modulus else tr("assumed")),
            Step(pq.MATERIAL_AREA, given.case.pile.material_area, given.case.pile.material_formula),
            Step(pq.AXIAL_STIFFNESS, result.mesh.axial_stiffness),
        ]
    )


def _explain_transfer(note: CalculationNote, profile: GroundProfile, result: PileSettlement) -> None:
    if (transfer := result.transfer) is None:
        return
    caption = tr("Under the load. Friction is positive where it holds the pile up.")
    note.chart(caption, draw_load_transfer, profile, result)
    rows = along_pile(result)
    note.formula(
        tr(
            "dN/dz = −P·τ and dw/dz = −N/(E_p·A) are solved on {count} elements, with τ from w − w_g on the curves.",
            count=len(rows) - 1,
        )
    )
    note.rows(pq.ALONG_PILE, [rows[round(step * (len(rows) - 1) / SHOWN_DEPTHS)] for step in range(SHOWN_DEPTHS + 1)])
    note.steps(
        [
            Step(pq.TIP_SETTLEMENT, transfer.tip_settlement),
            Step(pq.TIP_LOAD, transfer.tip_load, tr("A_b times the pressure on the tip's curve")),
            Step(pq.SHAFT_LOAD, float(transfer.state.frictions.sum()), "∫P·τ·dz = F − F_b"),
            Step(q.SETTLEMENT, transfer.settlement, "w_b + ∫N/(E_p·A)·dz"),
            Step(pq.HEAD_STIFFNESS, transfer.head_stiffness, "F/w"),
            Step(gq.LEVEL_DEPTH, transfer.neutral_depth, "w = w_g", "D.60 §3.7.3"),
            Step(gq.MOBILISED_DRAG, transfer.drag, "max(N) − F"),
        ]
    )


def _explain_group(note: CalculationNote, group: GroupSettlement) -> None:
    footing, found = group.footing, group.settlement
    note.subheading(pq.GROUP_SETTLEMENT.label)
    note.steps(
        [
            Step(pq.GROUP_DEPTH, footing.depth, tr("two thirds of the way down the piles"), "FHWA §8.6"),
            Step(pq.GROUP_PRESSURE, found.net_pressure, "n·F/(B_g·L_g)"),
        ]
    )
    half = footing.width / 2
    note.rows(
        [pq.PART_TOP, pq.PART_BASE, fq.SLICE_MODULUS, fq.SLICE_WEIGHT],
        (
            [footing.depth + (first - 1) * half, footing.depth + last * half, modulus.value, weight]
            for (first, last), modulus, weight in zip(SLICE_GROUPS, found.group_moduli, found.rule.weights)
        ),
    )
    explain_parts(note, found, found.net_pressure)
    note.steps(
        [
            Step(fq.SPHERICAL_MODULUS, found.spherical_modulus, "E_1", "FHWA (56)"),
            Step(fq.DEVIATORIC_MODULUS, found.deviatoric_modulus, "1/Σ(w_i/E_i)", "FHWA (57)"),
            Step(fq.SPHERICAL_ALPHA, found.spherical_rheology.alpha, tr("the one α that gives the pieces' sum")),
            Step(fq.DEVIATORIC_ALPHA, found.deviatoric_rheology.alpha, tr("the one α that gives the pieces' sum")),
            Step(fq.SPHERICAL_SHAPE, found.spherical_shape, "", "D.60 §4.2"),
            Step(fq.DEVIATORIC_SHAPE, found.deviatoric_shape, "", "D.60 §4.2"),
            Step(fq.REFERENCE_WIDTH, min(footing.width, found.rule.reference_width)),
            Step(fq.SPHERICAL, found.spherical, "α_c·q·λ_c·B_g/(9E_c)", "FHWA (61)"),
            Step(fq.DEVIATORIC, found.deviatoric, "2q·B_0·(λ_d·B_g/B_0)^{α_d}/(9E_d)", "FHWA (54)"),
            Step(pq.GROUP_SETTLEMENT, found.value, "s_c + s_d"),
        ]
    )

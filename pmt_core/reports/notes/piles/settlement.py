"""The calculation of a pile's settlement in a note."""

from __future__ import annotations

from .... import quantities as q
from ....design.classes import is_granular
from ....design.footings.settlement import SLICE_GROUPS
from ....design.piles.estimates import GroupSettlement, RuleT4
from ....design.piles.kinds import Springs
from ....design.piles.settlement import PileSettlement, along_pile, load_settlement_curve
from ....design.steps import Step
from ....figures.foundation import Zone
from ....figures.piles import draw_load_settlement, draw_load_transfer
from ....ground.profile import GroundProfile
from ....ground.slices import Measure
from ....language import localised, tr
from ....quantities import footings as fq
from ....quantities import piles as pq
from ..calculation_note import CalculationNote
from .resistance import explain_capacity, material_formula

SHOWN_DEPTHS = 10


def explain_settlement(note: CalculationNote, profile: GroundProfile, result: PileSettlement) -> None:
    drag = result.given.drag
    zones = [Zone(Measure.MODULUS, result.settling_layers[0].top, drag.depth, tr("Settling ground"))] if drag else []
    explain_capacity(note, profile, result.capacity, zones)
    if result.settling_layers:
        _explain_ground(note, result)
    _explain_springs(note, result)
    note.subheading(tr("Load transfer"))
    if curve := load_settlement_curve(result.bar):
        caption = tr("The load on the head, and the part of it that reaches the tip.")
        note.plot(caption, draw_load_settlement, result, curve, height=3.2)
    if result.transfer:
        _explain_transfer(note, profile, result)
    if result.quick and result.t4:
        note.subheading(tr("Quick estimates"))
        share = "0.009B" if result.given.case.pile.kind.displaces else "0.006B"
        note.steps(
            [
                Step(pq.SHORTENING, result.quick.shortening, "F·L/(E_p·A)", "FHWA §8.3"),
                Step(pq.QUICK_SETTLEMENT, result.quick.usual, localised(f"{share} + Δ"), "FHWA (83), (84)"),
                Step(pq.UNLIKELY_SETTLEMENT, result.quick.unlikely, localised("0.0125B + Δ"), "FHWA §8.3"),
            ]
        )
        _explain_t4(note, result.t4)
    elif result.transfer:
        note.aside(
            tr("The quick rules and rule T4 are left out: they are for plain piles at working loads, with no drag.")
        )
    if result.group:
        _explain_group(note, result.group)


def _explain_ground(note: CalculationNote, result: PileSettlement) -> None:
    note.subheading(pq.SOIL_MOVEMENT.label)
    note.formula(
        tr("By D.60 §3.7.3, Δw_g = α·q·Δz/E_M, and nothing where q is under 5 kPa + E_M/1000.")
        if result.given.drag and result.given.drag.surcharge is not None
        else tr("The settlement that you entered is shared between the layers as α·Δz/E_M.")
    )
    note.rows(
        [pq.PART_TOP, pq.PART_BASE, q.SOIL, q.MODULUS, q.ALPHA, pq.LAYER_SETTLEMENT],
        (list(vars(layer).values()) for layer in result.settling_layers),
    )
    note.steps([Step(pq.SOIL_MOVEMENT, sum(layer.settlement for layer in result.settling_layers), "ΣΔw_g")])


def _explain_springs(note: CalculationNote, result: PileSettlement) -> None:
    given, capacity, rule = result.given, result.capacity, result.given.rule
    note.subheading(pq.SPRINGS.label)
    if rule.kind is Springs.FRANK_ZHAO:
        note.formula(
            tr(
                "Frank and Zhao's curves rise at a slope k to half their limit, and at k/5 from there. With E = E_M, "
                "k_s = 0.8E/B in sand and gravel, and 2E/B elsewhere."
            )
        )
        tip, source = "4.8E_b/B" if is_granular(capacity.tip_soil) else "11E_b/B", rule.kind.label
    else:
        note.formula(
            tr(
                "FHWA's curves rise at a slope k to their limit. With E = E_R and L in the ground, "
                "k_s = E/((1 + ν)(1 + ln(L/B))·B). E_b is from E_R under a driven pile, and from E_M under a bored one."
            )
        )
        tip, source = "4E_b/(π(1 − ν^2)·B)", "FHWA §8.3, §8.5"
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
            Step(pq.POISSON, rule.poisson if rule.kind is Springs.FHWA else None),
            Step(pq.TIP_MODULUS, slope and slope.modulus, tr("harmonic mean from D to {depth:.4g} m", depth=zone_base)),
            Step(pq.TIP_SLOPE, slope and slope.value, localised(tip), source),
            Step(pq.TIP_AREA, slope and result.tip_area),
            Step(pq.PILE_MODULUS, given.modulus, tr("as entered") if given.given_modulus else tr("assumed")),
            Step(pq.MATERIAL_AREA, given.case.pile.material_area, material_formula(capacity)),
            Step(pq.AXIAL_STIFFNESS, result.bar.axial_stiffness),
        ]
    )


def _explain_transfer(note: CalculationNote, profile: GroundProfile, result: PileSettlement) -> None:
    if (transfer := result.transfer) is None:
        return
    caption = tr("Under the load. Friction is positive where it holds the pile up.")
    note.plot(caption, draw_load_transfer, profile, result)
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
            Step(pq.NEUTRAL_DEPTH, transfer.neutral_depth, "w = w_g", "D.60 §3.7.3"),
            Step(pq.DRAG, transfer.drag, "N_max − F"),
            Step(pq.GREATEST_FORCE, None if transfer.drag is None else transfer.greatest_force),
            Step(pq.RESISTANCE_BELOW, result.resistance_below, tr("as R_cd, with no friction above z_n")),
        ]
    )


def _explain_t4(note: CalculationNote, rule: RuleT4) -> None:
    if rule.settlement is None:
        note.aside(
            tr(
                "Ménard's rule T4 is left out. It is for plain round or square piers under 2 m wide, with an "
                "equivalent embedment under 5 radii. Here that is {ratio:.3g} radii.",
                ratio=rule.embedment / rule.radius,
            )
        )
        return
    source = "D.60 §4.5.1"
    note.steps(
        [
            Step(pq.EMBEDMENT, rule.embedment, tr("by Ménard's rules R4 and R5"), "D.60 §3.4"),
            Step(pq.EMBEDMENT_COEFFICIENT, rule.coefficient, localised("1/(0.8 + 0.1D_e/R); R = B/2"), source),
            Step(pq.HEAD_PRESSURE, rule.pressure, "F/A_b", source),
            Step(pq.SPRING_MODULUS, rule.modulus, tr("harmonic mean from D to D + B")),
            Step(q.ALPHA, rule.alpha, tr("of the prevalent soil")),
            Step(pq.SHAPE_COEFFICIENT, rule.shape, "", source),
            Step(
                pq.T4_SETTLEMENT,
                rule.settlement,
                localised("C_q·q′/(2E)·R_0·(λ_d·R/R_0)^α; R_0 = min(R; 0.3 m)"),
                source,
            ),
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
    note.steps(
        [
            Step(fq.SPHERICAL_MODULUS, found.spherical_modulus, "E_1", "FHWA (56)"),
            Step(fq.DEVIATORIC_MODULUS, found.deviatoric_modulus, "1/Σ(w_i/E_i)", "FHWA (57)"),
            Step(fq.SPHERICAL_ALPHA, found.spherical_rheology.alpha, tr("of the prevalent soil")),
            Step(fq.DEVIATORIC_ALPHA, found.deviatoric_rheology.alpha, tr("of the prevalent soil")),
            Step(fq.SPHERICAL_SHAPE, found.spherical_shape, "", "D.60 §4.2"),
            Step(fq.DEVIATORIC_SHAPE, found.deviatoric_shape, "", "D.60 §4.2"),
            Step(fq.REFERENCE_WIDTH, min(footing.width, found.rule.reference_width)),
            Step(fq.SPHERICAL, found.spherical, "α_c·q·λ_c·B_g/(9E_c)", "FHWA (61)"),
            Step(fq.DEVIATORIC, found.deviatoric, "2q·B_0·(λ_d·B_g/B_0)^{α_d}/(9E_d)", "FHWA (54)"),
            Step(pq.GROUP_SETTLEMENT, found.value, "s_c + s_d"),
        ]
    )

"""The part of a laterally loaded pile's note that goes from the tests to the p-y curves."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .... import quantities as q
from ....design.lateral.briaud import branches_for, shape_factors, shear_stress
from ....design.lateral.imai import ImaiGround, imai_shear
from ....design.lateral.layers import PyLayer, curve_of, layer_indices
from ....design.lateral.pile import LateralPile
from ....design.lateral.pile_result import LateralResult
from ....design.lateral.terms import Duration, Method, SpringRule
from ....design.steps import Step
from ....figures.lateral import draw_curves
from ....language import localised, marked, tr
from ....quantities import Quantity
from ....quantities import lateral as ql
from ..calculation_note import CalculationNote

BSM = "Briaud–Smith–Meyer"
WORKED_TESTS = 3
DRAWN_CURVES = 8
_MENARD = "K = k·B; 1/k = (1.33/3E_M)·R_0·(2.65·R/R_0)^α + α·R/3E_M; R = B/2; R_0 = min(R; 0.3 m)"  # untranslated
_NF = "K_f = 12·E_M/((4/3)(B_0/B)(2.65·B/B_0)^α + α); B_0 = min(B; 0.6 m)"  # untranslated
_NF_CURVES = {
    Duration.SHORT: marked("Short-term load: the slope is K = K_f, up to P_max = B·p_f*."),
    Duration.LASTING: marked("Lasting load: the slope is K = K_f/2, up to P_max = B·p_f*."),
    Duration.ACCIDENTAL: marked(
        "Accidental load: the slope is K = K_f up to P_f = B·p_f*, then K_f/2 up to P_max = B·p_L*."
    ),
}


def explain_springs(note: CalculationNote, result: LateralResult) -> None:
    note.subheading(tr("P-y curves"))
    pile, layers = result.pile, result.layers
    if result.ground.imai:
        _explain_imai(note, result, result.ground.imai)
        return
    if pile.method is Method.NF:
        note.formula(f"NF P94-262: {localised(_NF)}.")
        note.formula(tr(_NF_CURVES[pile.duration]))
    elif pile.method is Method.BRIAUD:
        note.formula(
            tr(
                "Each test's curve is zeroed where its straight part meets p_0, with X = ΔV/V. The friction comes from "
                "the reloading, and so does the front resistance of a full-displacement pile "
                "(Briaud–Smith–Meyer, §2.1). Each slope is the chord between a reading's neighbours, kept between zero "
                "and the secant."
            )
        )
        note.formula("y = X·B/4, Q = p*·SQ·B/χ, τ = X(1 + X)·Δp_r*/ΔX, F = τ·SF·B/χ, P = ψ·Q + F.")
    elif pile.method is Method.LINEAR:
        note.formula(_linear_rule(pile))
    if pile.method is Method.MENARD or (pile.method is Method.BRIAUD and any(layer.alpha for layer in layers)):
        note.formula(tr("Ménard's rule: the slope is K up to P_f = B·p_f*, then K/2 up to P_max = B·p_L*."))
        note.formula(f"{localised(_MENARD)} ({BSM}, §1.2, §2.2.8).")
    _explain_reductions(note, result)
    _add_layers(note, result)
    if pile.method is Method.BRIAUD:
        _add_worked_tests(note, result)
    if pile.method.has_a_limit:
        _add_figure(note, result)


def _linear_rule(pile: LateralPile) -> str:
    if pile.spring_constant:
        return tr("P = K·y, with the spring constant that is given.")
    rule = {
        SpringRule.FHWA: "K = 2·E_R (FHWA, §9.2)" if pile.displaces else "K = E_M + E_R (FHWA, §9.2)",
        SpringRule.GUIDE: tr("K = 2.3·E_M (TEXAM practice guide, figure 24)"),
        SpringRule.BRIAUD: f"K = k·B = 4·(p*/X)(ψ·SQ + SF)/χ ({BSM}, §2.2.1)",
        SpringRule.MENARD: f"{localised(_MENARD)} ({BSM}, §2.2.8)",
    }[pile.spring_rule]
    return f"P = K·y, {rule}."


def _explain_reductions(note: CalculationNote, result: LateralResult) -> None:
    pile, ground = result.pile, result.ground
    if critical := ground.critical_depth:
        front, side = shape_factors(pile.is_square)
        rule = tr("given") if critical.mean_limit is None else "max(B, (π/4)(RR − 5)·B)"
        strength = (
            tr("given")
            if pile.base_strength is not None
            else tr("the least τ in the second half of the curve under the tip")
        )
        note.steps(
            [
                Step(ql.FRONT_SHAPE, front, source=f"{BSM}, §2.1.3.5"),
                Step(ql.SIDE_SHAPE, side, source=f"{BSM}, §2.1.3.8"),
                Step(ql.CRITICAL_DEPTH, critical.depth, rule, f"{BSM}, §2.1.3.6"),
                Step(ql.MEAN_LIMIT, critical.mean_limit),
                Step(ql.RELATIVE_RIGIDITY, critical.relative_rigidity, "(EI/p_L*)^{1/4}/B", f"{BSM}, §2.1.3.6"),
                Step(ql.BASE_STRENGTH, ground.base_strength, strength),
                Step(ql.BASE_SHEAR, ground.base_shear, tr("τ_b times the base's area, at 2.5 mm"), f"{BSM}, §2.1.3.10"),
            ]
        )
    elif pile.method.has_a_limit:
        note.formula(tr("Near the surface the whole curve is multiplied by ψ."))
        if pile.critical_depth is None:
            note.formula(tr("The critical depth z_c is 4·B in sand, gravel and fill, and 2·B in other ground."))
    if result.layers[0].critical_depth and pile.surface_factor is None:
        note.formula(tr("Above z_c, ψ = 0.5(1 + z/z_c)."))


def _add_layers(note: CalculationNote, result: LateralResult) -> None:
    pile, layers = result.pile, result.layers
    is_fhwa = pile.linear_rule is SpringRule.FHWA
    is_reduced, has_limit = any(layer.top_factor < 1 for layer in layers), pile.method.has_a_limit
    peaks = [int(layer.reaction().argmax()) for layer in layers]
    columns: list[tuple[Quantity, Sequence[Any]]] = [
        (ql.TOP, [one.top for one in layers]),
        (ql.BASE, [one.base for one in layers]),
        (ql.TEST_DEPTH, [one.test_depth for one in layers]),
        (ql.CURVE_TAKEN, [one.origin if pile.uses_briaud else None for one in layers]),
        (q.RELOAD_MODULUS, [one.ground.reload_modulus if is_fhwa else None for one in layers]),
        (q.ALPHA, [one.alpha for one in layers]),
        (ql.PROBE_FACTOR, [one.probe_factor for one in layers]),
        (ql.BRANCH_SLOPE, [one.branch_slope for one in layers]),
        (ql.SPRING_CONSTANT, [one.spring_constant() for one in layers]),
        (ql.CREEP_REACTION, [one.front[1] if one.alpha and len(one.y) == 3 else None for one in layers]),
        (ql.LIMIT_REACTION, [one.reaction()[peak] if has_limit else None for one, peak in zip(layers, peaks)]),
        (ql.LIMIT_DEFLECTION, [one.y[peak] if has_limit else None for one, peak in zip(layers, peaks)]),
        (ql.TOP_FACTOR, [one.top_factor if is_reduced else None for one in layers]),
        (ql.BASE_FACTOR, [one.base_factor if is_reduced else None for one in layers]),
    ]
    note.columns(columns)
    if is_reduced:
        note.aside(tr("The slopes and the reactions of this table are before the reduction near the surface."))
    if any(layer.alpha for layer in layers):
        explain_alpha(note)


def explain_alpha(note: CalculationNote) -> None:
    note.formula(tr("α is as given, or as entered for the stratum, or else from the soil and E_M/p_L* (FHWA table 8)."))


def _add_worked_tests(note: CalculationNote, result: LateralResult) -> None:
    """The shallowest, which govern."""
    pile, profile = result.pile, result.ground.profile
    layers: dict[float | None, PyLayer] = {one.test_depth: one for one in result.layers if one.probe_factor}
    for depth, layer in list(layers.items())[:WORKED_TESTS]:
        if not (layer.ground.modulus and (curve := curve_of(profile, layer.ground.modulus))):
            continue
        front, side = branches_for(curve, pile.displaces)
        strains = np.union1d(front.volume_strain, side.volume_strain).tolist()
        readings = [
            dict(zip(branch.volume_strain.tolist(), values.tolist()))
            for branch, values in ((front, front.pressure), (side, side.pressure), (side, shear_stress(side)))
        ]
        note.paragraph(tr("The test at {depth:g} m, before the reduction near the surface:", depth=depth))
        note.columns(
            [
                (ql.VOLUME_STRAIN, strains),
                *zip(
                    (ql.NET_PRESSURE, ql.SIDE_PRESSURE, ql.SIDE_STRESS), ([*map(one.get, strains)] for one in readings)
                ),
                (ql.PY_DEFLECTION, layer.y.tolist()),
                (ql.FRONT, layer.front.tolist()),
                (ql.FRICTION, layer.friction.tolist()),
                (ql.REACTION, layer.reaction().tolist()),
            ],
        )
    note.aside(
        tr("Each branch is interpolated between its own readings. The output of p-y curves holds those of every layer.")
    )


def _add_figure(note: CalculationNote, result: LateralResult) -> None:
    deepest = min(result.pile.length, 1.5 * result.uniform.depth)
    depths = deepest * np.linspace(0, 1, DRAWN_CURVES) ** 1.5
    layers = [result.layers[index] for index in layer_indices(result.layers, depths)]
    caption = tr("P-y curves at some depths, as the solver takes them. They are the same in both directions.")
    note.plot(
        caption,
        draw_curves,
        [(z, one.y, one.reaction(one.factor_at(z))) for z, one in zip(depths, layers)],
        ql.REACTION,
        height=3.0,
    )


def _explain_imai(note: CalculationNote, result: LateralResult, imai: ImaiGround) -> None:
    pile, deflected, source = result.pile, result.deflected, f"{BSM}, §2.3"
    note.formula(tr("Imai's rules are empirical, and hold in kg and cm."))
    note.formula("k_m = Δp/(r_f − r_0), k_0 = (π/2)(2·r_0·(r_m − r_0)^2)^{1/4}·k_m, r_m = (r_0 + r_f)/2.")
    columns = [ql.TOP, ql.BASE, ql.TEST_DEPTH, ql.ELASTIC_RISE, ql.START_RADIUS, ql.END_RADIUS]
    note.rows(
        [*columns, ql.PROBE_STIFFNESS, ql.SPECIFIC_STIFFNESS],
        (
            [
                *(one.layer.top, min(one.layer.base, imai.depth), one.layer.test_depth),
                *(one.rise, one.start_radius, one.end_radius, one.stiffness, one.specific_stiffness),
            ]
            for one in imai.tests
        ),
    )
    rule = tr("given") if pile.averaging_depth else tr("1.5·π/β at y = 1 cm, and L at most")
    steps = [
        Step(ql.AVERAGING_DEPTH, imai.depth, rule, f"{BSM}, §3.4.3"),
        Step(ql.MEAN_SPECIFIC_STIFFNESS, imai.mean_stiffness, tr("by thickness"), source),
        Step(ql.BASIC_STIFFNESS, imai.basic_stiffness, "k_{0,mean}/B^{1/4}", source),
    ]
    if deflected and (greatest := float(np.abs(deflected.response.deflection).max())):
        constant = result.layers[0].spring_constant()
        is_plain = result.closed_form and result.closed_form.is_long and not (pile.moment or pile.rotation_stiffness)
        shear = imai_shear(pile.ground_stiffness, constant, deflected.deflection, pile.free_length, pile.fixity)
        steps += [
            Step(ql.MAX_DEFLECTION, greatest, tr("found with its own spring, by iteration")),
            Step(ql.DESIGN_STIFFNESS, imai.design_stiffness(greatest), "K_0/√y_max", source),
            Step(ql.SPRING_CONSTANT, constant, "K_y·B"),
            Step(ql.WAVE_NUMBER, 1 / result.uniform.transfer_length, "(K/4EI)^{1/4}", source),
            Step(ql.IMAI_SHEAR, shear if is_plain else None, "12·EI·β^3·y/((4 − 3f)(1 + βh)^3 + 2)", source),
        ]
    note.steps(steps)

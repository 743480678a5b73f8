"""A laterally loaded pile's calculation, for its note."""

from __future__ import annotations

import math

from ....design.lateral.closed_forms import ClosedForm
from ....design.lateral.loading import Outcome
from ....design.lateral.pile_result import Deflected, LateralResult
from ....design.steps import Step
from ....figures.foundation import Sketch, Zone
from ....figures.lateral import draw_along, draw_head_curve
from ....ground.slices import Measure
from ....language import tr
from ....quantities import lateral as ql
from ..calculation_note import CalculationNote
from .springs import BSM, explain_springs
from .tables import head_curve, pile_profile, residue, sampled


def explain_lateral_pile(note: CalculationNote, result: LateralResult) -> None:
    pile, ground = result.pile, result.ground
    note.formula(
        tr(
            "Signs: z is the depth below the ground. The deflection y and the shear are positive in the direction of a "
            "positive H, and the reaction against it. The slope is dy/dz. A positive moment turns the head as a "
            "positive shear above it would. Compression is positive."
        )
    )
    zones = [Zone(Measure.MODULUS, 0.0, result.uniform.depth, tr("Averaged for the closed forms"))]
    if Measure.CREEP in ground.measures:
        zones.append(Zone(Measure.CREEP, 0.0, pile.length, tr("Along the pile")))
    note.ground(ground.profile, Sketch(-pile.free_length, pile.length), zones)
    explain_springs(note, result)
    _explain_beam(note, result)
    if result.deflected:
        _add_profiles(note, result, result.deflected)
    _explain_closed_forms(note, result)
    _explain_ultimate(note, result)
    if result.deflected and (creep := result.deflected.creep):
        note.subheading(tr("Creep"))
        note.steps(
            [
                Step(ql.CREEP_DEPTH, creep.depth, tr("where p/p_L* is greatest")),
                Step(ql.PILE_PRESSURE, creep.pressure, "P/B", "FHWA, §9.2"),
                Step(ql.LOCAL_LIMIT, creep.limit),
                Step(
                    ql.CREEP_FACTOR,
                    creep.factor,
                    tr("p_L*/p, at least 2, unless the load is accidental"),
                    "FHWA, §9.2",
                ),
            ]
        )


def _explain_beam(note: CalculationNote, result: LateralResult) -> None:
    pile, deflected = result.pile, result.deflected
    note.subheading(tr("The pile on its springs"))
    note.formula(
        tr(
            "(EI·y″)″ + N·y″ + P(y, z) = 0 is solved by finite elements. H and M rise together from zero, "
            "under the whole of N."
        )
    )
    is_derived = pile.fixity and not math.isinf(result.rotation_stiffness)
    concrete = "30 GPa × B^4/12" if pile.is_square else "30 GPa × π·B^4/64"
    steps = [
        Step(ql.STIFFNESS, None if pile.given_stiffness else pile.stiffness, concrete),
        Step(
            ql.ROTATION_STIFFNESS,
            result.rotation_stiffness if is_derived else None,
            tr("f/(1 − f) times the pile's own"),
        ),
        Step(ql.ELEMENTS, result.elements),
        Step(ql.BUCKLING_LOAD, result.buckling_load, tr("straight pile, on the springs' first slopes")),
    ]
    if deflected is None:
        note.steps(steps)
        note.paragraph(tr("The pile has no equilibrium under this load: see the warnings."))
        return
    response = deflected.response
    note.steps(
        [
            *steps,
            Step(ql.DEFLECTION, deflected.deflection),
            Step(ql.HEAD_SLOPE, deflected.slope),
            Step(ql.MOMENT_AT_HEAD, float(response.moment[0]) if result.rotation_stiffness else None),
            Step(ql.GROUND_DEFLECTION, deflected.ground_deflection if pile.free_length else None),
            Step(ql.MAX_MOMENT, response.greatest_moment, tr("in size")),
            Step(ql.MAX_MOMENT_DEPTH, response.greatest_moment_depth),
            Step(ql.MAX_SHEAR, response.greatest_shear, tr("in size")),
            Step(ql.BASE_FORCE, deflected.base_force if result.ground.base_shear else None),
            Step(ql.TIP_SHEAR, residue(response.shear[-1] - deflected.base_force), tr("zero in equilibrium")),
            Step(ql.TIP_MOMENT, residue(response.moment[-1]), tr("zero in equilibrium")),
        ]
    )


def _add_profiles(note: CalculationNote, result: LateralResult, deflected: Deflected) -> None:
    response = deflected.response
    values = (response.deflection, response.slope, response.moment, response.shear, deflected.reaction)
    caption = tr("The pile under its load. The ground is shaded.")
    note.plot(caption, draw_along, response.depth, list(zip(ql.PILE_PROFILE[1:], values)), 0.0)
    depths = [0.0, response.greatest_moment_depth, *([deflected.creep.depth] if deflected.creep else [])]
    note.rows(ql.PILE_PROFILE, sampled(pile_profile(result), depths))


def _explain_closed_forms(note: CalculationNote, result: LateralResult) -> None:
    pile, uniform, form, source = result.pile, result.uniform, result.closed_form, f"{BSM}, §2.2.2"
    note.subheading(tr("Closed forms"))
    is_given = uniform.five_width_constant is None
    note.steps(
        [
            Step(
                ql.AVERAGING_DEPTH,
                uniform.depth,
                tr("given") if is_given else tr("3·l_0 on K_d, and L at most"),
                source,
            ),
            Step(ql.DEEP_CONSTANT, uniform.mean_constant, tr("of the curves' first slopes"), source),
            Step(ql.FIVE_WIDTH_CONSTANT, uniform.five_width_constant, "", source),
            Step(ql.SPRING_CONSTANT, uniform.spring_constant, "K_d" if is_given else "min(K_d, K_5B)", source),
            Step(ql.TRANSFER_LENGTH, uniform.transfer_length, "(4·EI/K)^{1/4}", "FHWA, §9.2"),
            Step(ql.SLENDERNESS, pile.length / uniform.transfer_length, tr("long from 3, rigid up to 1"), "FHWA, §9.3"),
        ]
    )
    if form and result.deflected:
        _compare(note, form, result.deflected)
    elif result.deflected:
        note.formula(tr("None applies: they need a long or a rigid pile, of one stiffness, with no axial load."))


def _compare(note: CalculationNote, form: ClosedForm, deflected: Deflected) -> None:
    if form.is_long:
        source, formulas = (
            "FHWA, §9.2",
            [  # untranslated
                "2H/(l_0·K) + 2M_0/(l_0^2·K)",
                "−2H/(l_0^2·K) − 4M_0/(l_0^3·K)",
                "l_0·arctan(H·l_0/(H·l_0 + 2M_0))",
                "e^{−x}(H·l_0·sin x + M_0(cos x + sin x)), x = z_{max}/l_0",
            ],
        )
    else:
        source, formulas = (
            "FHWA, §9.3",
            [  # untranslated
                "2(2H·L + 3M_0)/(K·L^2)",
                "−6(H·L + 2M_0)/(K·L^3)",
                "−2y_0/y′_0 − L",
                "M_0 + H·z − K·y′_0·z^3/6 − K·y_0·z^2/2, z = z_{max}",
            ],
        )
    if form.greatest_moment_depth == 0:
        formulas[2:] = "", "|M_0|"
    note.steps(
        [
            Step(ql.GROUND_MOMENT, form.ground_moment, tr("M + H·h, with that of the head's restraint")),
            Step(ql.GROUND_DEFLECTION, form.ground_deflection, formulas[0], source),
            Step(ql.GROUND_SLOPE, form.ground_slope, formulas[1], source),
            Step(ql.MAX_MOMENT_DEPTH, form.greatest_moment_depth, formulas[2], source),
            Step(ql.CLOSED_MOMENT, form.greatest_moment, formulas[3], source),
        ]
    )
    response = deflected.response
    note.rows(
        [ql.FOUND_BY, ql.GROUND_DEFLECTION, ql.GROUND_SLOPE, ql.MAX_MOMENT, ql.MAX_MOMENT_DEPTH],
        [
            [name, one.ground_deflection, one.ground_slope, moments.greatest_moment, moments.greatest_moment_depth]
            for name, one, moments in ((tr("Solver"), deflected, response), (tr("Closed form"), form, form))
        ],
    )
    note.aside(
        tr("The closed forms take uniform ground that never yields. The results and the verdict are the solver's.")
    )


def _explain_ultimate(note: CalculationNote, result: LateralResult) -> None:
    rules, ultimate, steps = result.rules, result.ultimate, []
    note.subheading(tr("Ultimate lateral load"))
    if rules:
        guide = tr("TEXAM practice guide, figure 24")
        lever = "(1 − f)(M/H + h) + f·(h − l_0)/2" if result.rotation_stiffness else "M/H + h"
        if result.pile.rotation_stiffness:
            lever += ", f = k_θ/(k_θ + EI/(h + l_0))"
        depth = "min(l_0·arctan(l_0/(l_0 + 2e)), L^2/(3(L + 2e)))" if rules.lever else "min((π/4)·l_0, L/3)"
        steps += [
            Step(ql.RULE_DEPTH, rules.critical_depth, "max(B, (3/4)((EI/p_L*)^{1/4} − 5·B)) ≤ L", "FHWA, §9.6"),
            Step(ql.MEAN_LIMIT, rules.critical_limit),
            Step(ql.FHWA_ULTIMATE, rules.fhwa, "p_L*·B·D_c", "FHWA, §9.6"),
            Step(ql.TRANSFER_LENGTH, rules.transfer_length, tr("at y = 1 cm") if result.ground.imai else ""),
            Step(ql.LEVER_ARM, rules.lever or None, lever),
            Step(ql.ZERO_SHEAR_DEPTH, rules.zero_shear_depth, depth, "FHWA, §9.2, §9.3" if rules.lever else guide),
            Step(ql.MEAN_LIMIT, rules.zero_shear_limit),
            Step(ql.GUIDE_ULTIMATE, rules.guide, "(3/4)·p_L*·B·D_v", guide),
        ]
    if ultimate:
        how = {
            None: "min(Q_u, H_ou)",
            Outcome.TOO_FAR: tr("solver: the pile has moved by B/10 in the ground"),
            Outcome.PEAK: tr("solver: the resistance peaks before the pile has moved by B/10"),
        }.get(ultimate.outcome, tr("solver: the last load at which it converges"))
        steps += [Step(ql.ULTIMATE_SHEAR, ultimate.shear, how), Step(ql.ULTIMATE_MOMENT, ultimate.moment)]
    if steps:
        note.steps(steps)
        note.aside(tr("This is the ground's ultimate load: the pile itself is taken never to break."))
    else:
        note.paragraph(tr("There is none: see the warnings."))
    if rules and ultimate and ultimate.outcome:
        note.aside(tr("The two rules of thumb are shown for comparison only."))
    if len(result.curve) > 1:
        caption = tr("The head as the load rises, in size.")
        note.plot(caption, draw_head_curve, result, height=2.8)
        rows = head_curve(result)
        note.rows(ql.HEAD_CURVE, rows[:0:-2][::-1])

"""A laterally loaded pile's calculation, for its note."""

from __future__ import annotations

import math

import numpy as np

from ....design.beam.closed_forms import LONG, ClosedForm
from ....design.beam.loading import Outcome
from ....design.lateral_piles.design import LateralResult
from ....design.lateral_piles.layers import BSM, layer_indices
from ....design.lateral_piles.loading import ULTIMATE_SHARE
from ....design.lateral_piles.pile import CONCRETE_MODULUS
from ....design.lateral_piles.rules_of_thumb import rule_of_thumb_steps
from ....design.lateral_piles.solution import LEAST_CREEP_FACTOR, DeflectedPile
from ....design.steps import Step
from ....figures.foundation import Sketch
from ....figures.lateral import DRAWN_CURVES, draw_along, draw_curves, draw_head_curve
from ....figures.live.beams import lateral_zones
from ....language import number, tr
from ....quantities import beam as qb
from ....quantities import lateral_piles as ql
from ..beam_tables import residue, sampled
from ..calculation_note import CalculationNote
from .tables import head_curve, pile_profile


def explain_lateral_pile(note: CalculationNote, result: LateralResult) -> None:
    pile, springs = result.pile, result.springs
    note.formula(
        tr(
            "Signs: z is the depth below the ground. The deflection y and the shear are positive in the direction of a "
            "positive H, and the reaction against it. The slope is dy/dz. A positive moment turns the head as a "
            "positive shear above it would. Compression is positive."
        )
    )
    note.ground(springs.profile, Sketch(-pile.free_length, pile.length), lateral_zones(result))
    note.subheading(tr("P-y curves"))
    springs.explain(note, result)
    if springs.has_a_limit:
        _draw_py_curves(note, result)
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
                    tr("p_L*/p, at least {least:g}, unless the load is accidental", least=LEAST_CREEP_FACTOR),
                    "FHWA, §9.2",
                ),
            ]
        )


def _draw_py_curves(note: CalculationNote, result: LateralResult) -> None:
    deepest = min(result.pile.length, 1.5 * result.uniform.depth)
    depths = deepest * np.linspace(0, 1, DRAWN_CURVES) ** 1.5
    layers = [result.layers[index] for index in layer_indices(result.layers, depths)]
    caption = tr("P-y curves at some depths, as the solver takes them. They are the same in both directions.")
    note.chart(
        caption,
        draw_curves,
        [(z, one.y, one.reaction(one.factor_at(z))) for z, one in zip(depths, layers)],
        ql.REACTION,
        height=3.0,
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
    concrete = f"{number(CONCRETE_MODULUS / 1e6)} GPa × " + ("B^4/12" if pile.is_square else "π·B^4/64")
    steps = [
        Step(ql.STIFFNESS, None if pile.given_stiffness else pile.stiffness, concrete),
        Step(
            ql.ROTATION_STIFFNESS,
            result.rotation_stiffness if is_derived else None,
            tr("f/(1 − f) times the pile's own"),
        ),
        Step(qb.ELEMENTS, result.elements),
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
            Step(qb.DEFLECTION, deflected.deflection),
            Step(ql.HEAD_SLOPE, deflected.slope),
            Step(ql.MOMENT_AT_HEAD, float(response.moment[0]) if result.rotation_stiffness else None),
            Step(ql.GROUND_DEFLECTION, deflected.ground_deflection if pile.free_length else None),
            Step(ql.MAX_MOMENT, response.greatest_moment, tr("in size")),
            Step(qb.MAX_MOMENT_DEPTH, response.greatest_moment_depth),
            Step(ql.MAX_SHEAR, response.greatest_shear, tr("in size")),
            Step(ql.BASE_FORCE, deflected.base_force),
            Step(ql.TIP_SHEAR, residue(response.shear[-1] - (deflected.base_force or 0.0)), tr("zero in equilibrium")),
            Step(ql.TIP_MOMENT, residue(response.moment[-1]), tr("zero in equilibrium")),
        ]
    )


def _add_profiles(note: CalculationNote, result: LateralResult, deflected: DeflectedPile) -> None:
    response = deflected.response
    values = (response.deflection, response.slope, response.moment, response.shear, deflected.reaction)
    caption = tr("The pile under its load. The ground is shaded.")
    note.chart(caption, draw_along, response.depth, list(zip(ql.PILE_PROFILE[1:], values)), 0.0)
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
                tr("given") if is_given else tr("{long:g}·l_0 on K_d, and L at most", long=LONG),
                source,
            ),
            Step(ql.DEEP_CONSTANT, uniform.mean_constant, tr("of the curves' first slopes"), source),
            Step(ql.FIVE_WIDTH_CONSTANT, uniform.five_width_constant, "", source),
            Step(ql.SPRING_CONSTANT, uniform.spring_constant, "K_d" if is_given else "min(K_d, K_5B)", source),
            Step(ql.TRANSFER_LENGTH, uniform.transfer_length, "(4·EI/K)^{1/4}", "FHWA, §9.2"),
            Step(
                ql.SLENDERNESS,
                pile.length / uniform.transfer_length,
                tr("long from {long:g}, rigid up to 1", long=LONG),
                "FHWA, §9.3",
            ),
        ]
    )
    if form and result.deflected:
        _compare(note, form, result.deflected)
    elif result.deflected:
        note.formula(tr("None applies: they need a long or a rigid pile, of one stiffness, with no axial load."))


def _compare(note: CalculationNote, form: ClosedForm, deflected: DeflectedPile) -> None:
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
            Step(qb.MAX_MOMENT_DEPTH, form.greatest_moment_depth, formulas[2], source),
            Step(ql.CLOSED_MOMENT, form.greatest_moment, formulas[3], source),
        ]
    )
    response = deflected.response
    note.rows(
        [ql.FOUND_BY, ql.GROUND_DEFLECTION, ql.GROUND_SLOPE, ql.MAX_MOMENT, qb.MAX_MOMENT_DEPTH],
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
        is_restrained, has_head_spring = bool(result.rotation_stiffness), bool(result.pile.rotation_stiffness)
        steps += rule_of_thumb_steps(rules, is_restrained, has_head_spring, result.springs.layers_remark)
    if ultimate:
        how = {
            None: "min(Q_u, H_ou)",
            Outcome.TOO_FAR: tr("solver: the pile has moved by B/{parts:g} in the ground", parts=1 / ULTIMATE_SHARE),
            Outcome.PEAK: tr(
                "solver: the resistance peaks before the pile has moved by B/{parts:g}", parts=1 / ULTIMATE_SHARE
            ),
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
        note.chart(caption, draw_head_curve, result, height=2.8)
        rows = head_curve(result)
        note.rows(ql.HEAD_CURVE, rows[:0:-2][::-1])

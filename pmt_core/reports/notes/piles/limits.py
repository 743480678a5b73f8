"""The steps from a pile's ultimate resistance to the loads that it may carry."""

from __future__ import annotations

import math

from .... import quantities as q
from ....design.limit_state import LimitState
from ....design.piles.case import Case
from ....design.piles.kinds import Method
from ....design.piles.limit_states import DIVISORS, SHAFT_CREEP_SHARE, Limits, tension_divisors, tip_creep_share
from ....design.piles.model_pile import ModelPile
from ....design.steps import Step
from ....language import localised, number, tr
from ....quantities import piles as pq
from ..calculation_note import CalculationNote


def explain_limits(note: CalculationNote, case: Case, limits: Limits) -> None:
    source, safe, uplift = case.method.label, limits.compression.characteristic, limits.tension.characteristic
    if case.method is Method.NF:
        note.steps([*_ground_model_steps(case, limits), *_state_steps(case, limits)])
    elif case.method is Method.FASCICULE:
        note.steps(_state_steps(case, limits))
    elif case.method is Method.FHWA:
        creep = "R_b/1.5 + R_s/1.5" if case.pile.kind.displaces else "R_b/2 + R_s/1.5"
        note.steps(
            [
                Step(pq.PILE_WEIGHT, limits.weight, "γ_p·A·L"),
                Step(pq.CREEP_LOAD, limits.creep, localised(creep), "FHWA (80), (81)"),
                Step(pq.SAFE_LOAD, safe, localised("R_c/2.8 − W"), "FHWA (79)"),
                Step(pq.SAFE_TENSION, uplift, localised("R_t/2.8"), tr("this program's rule")),
            ]
        )
    elif case.cone:
        note.steps([Step(pq.SAFE_LOAD, safe, "R_s/3", tr("this program's rule"))])
    else:
        note.steps(
            [
                Step(pq.SAFE_LOAD, safe, "R_b/3 + R_s/2", f"{source}, D.60 §3.7"),
                Step(pq.SAFE_TENSION, uplift, "R_t/2", tr("this program's rule")),
            ]
        )


def explain_model_pile(note: CalculationNote, model: ModelPile) -> None:
    case, limits, source = model.case, model.limits, Method.NF.label
    note.heading(tr("Model pile"))
    note.paragraph(
        tr(
            "NF P94-262 has two procedures. Each boring's row follows the ground model, with that boring as the model. "
            "The model pile takes one resistance for the whole site from the scatter between its borings."
        )
    )
    note.rows(
        [q.BORING, pq.TIP_RESISTANCE, pq.SHAFT_RESISTANCE, pq.COMPRESSION, pq.MODEL_FACTOR, pq.TENSION_MODEL_FACTOR],
        (
            [name, one.tip, one.shaft, one.compression, one.limits.model_factor, one.limits.tension_model_factor]
            for name, one in ((name, capacity.resistance) for name, capacity in model.capacities.items())
        ),
    )
    scaled = "1 + ({} − 1)·√(S/2500)"
    on_mean, on_least = (scaled.format(number(factor, ".4g")) for factor in model.table_factors)
    shared = tr("its share of R_ck, as in the resistance that governs")
    note.steps(
        [
            Step(pq.MODEL_BORINGS, len(model.capacities)),
            Step(pq.INVESTIGATED_AREA, model.area),
            Step(pq.MEAN_CORRELATION, model.mean_factor, on_mean, source),
            Step(pq.LEAST_CORRELATION, model.least_factor, on_least, source),
            Step(pq.MEAN_COMPRESSION, model.mean_compression, "Σ(R_c/γ_Rd1)/N"),
            Step(pq.LEAST_COMPRESSION, model.least_compression, "min(R_c/γ_Rd1)"),
            Step(pq.CHARACTERISTIC_COMPRESSION, model.compression, "min(R_cmean/ξ_3; R_cmin/ξ_4)", source),
            Step(pq.CHARACTERISTIC_TIP, limits.characteristic_tip, shared),
            Step(pq.CHARACTERISTIC_SHAFT, limits.characteristic_shaft, shared),
            Step(pq.MEAN_TENSION, model.mean_tension, "Σ(R_s/γ_Rd1t)/N"),
            Step(pq.LEAST_TENSION, model.least_tension, "min(R_s/γ_Rd1t)"),
            Step(pq.CHARACTERISTIC_TENSION, limits.characteristic_tension, "min(R_tmean/ξ_3; R_tmin/ξ_4)", source),
            *_state_steps(case, limits),
        ]
    )
    note.warnings(model.warnings)
    note.verdict(model.checks, model.is_in_doubt)


def _ground_model_steps(case: Case, limits: Limits) -> list[Step]:
    source, rule = Method.NF.label, tr("by the category, and higher with the tip in chalk")
    factors = (
        (pq.MODEL_FACTOR, limits.model_factor, case.model_factor),
        (pq.TENSION_MODEL_FACTOR, limits.tension_model_factor, case.tension_model_factor),
    )
    return [
        *(Step(name, value, *((tr("as entered"), "") if given else (rule, source))) for name, value, given in factors),
        Step(pq.CHARACTERISTIC_TIP, limits.characteristic_tip, localised("R_b/(1.1γ_Rd1)"), source),
        Step(pq.CHARACTERISTIC_SHAFT, limits.characteristic_shaft, localised("R_s/(1.1γ_Rd1)"), source),
        Step(pq.CHARACTERISTIC_TENSION, limits.characteristic_tension, localised("R_t/(1.1γ_Rd1t)"), source),
    ]


def _state_steps(case: Case, limits: Limits) -> list[Step]:
    source, is_nf = case.method.label, case.method is Method.NF
    tip, shaft, tension = ("R_bk", "R_sk", "R_tk") if is_nf else ("R_b", "R_s", "R_t")
    recalled = source if is_nf else tr("{source}, recalled", source=source)
    of_tip, of_shaft = number(tip_creep_share(case)), number(SHAFT_CREEP_SHARE)
    steps = [
        Step(pq.CREEP_LOAD, limits.creep, f"{of_tip}{tip} + {of_shaft}{shaft}", source),
        Step(pq.TENSION_CREEP_LOAD, limits.tension_creep, f"{of_shaft}{tension}", recalled),
    ]
    for quantities, allowed, divisors, whole, creep in (
        (pq.COMPRESSION_LIMITS, limits.compression, DIVISORS[case.method], f"({tip} + {shaft})", "R_cr"),
        (pq.TENSION_LIMITS, limits.tension, tension_divisors(case), tension, "R_tcr"),
    ):
        for quantity, state in zip(quantities, LimitState):
            divisor = divisors.at(state)
            formula = f"{whole if state.is_ultimate else creep}/{number(divisor)}"
            is_seen = allowed is limits.compression and state is not LimitState.ACCIDENTAL
            formula = tr("none is allowed") if math.isinf(divisor) else formula
            steps.append(Step(quantity, allowed.at(state), formula, source if is_seen else recalled))
    return steps

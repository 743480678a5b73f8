"""The steps of a footing's bearing capacity."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ....design.footings.bearing import Bearing, safety_factor
from ....design.footings.case import FootingCase
from ....design.footings.design import FootingDesign
from ....design.footings.strength import Part
from ....design.footings.terms import Method
from ....design.limit_state import LimitState
from ....design.steps import Step
from ....language import number, tr
from ....quantities import footings as f
from ..calculation_note import CalculationNote

NF, FASCICULE = "NF P94-261", "Fascicule 62"


class _Sources(NamedTuple):
    limit: str
    embedment: str
    capacity: str
    safety: str


_SOURCES = {
    Method.NF: _Sources(NF, NF, NF, NF),
    Method.FASCICULE: _Sources(FASCICULE, FASCICULE, FASCICULE, FASCICULE),
    Method.FHWA: _Sources("FHWA (34)", "FHWA (35)", "FHWA (33)", "FHWA (37)"),
    Method.MENARD: _Sources("D.60 §3.4.1", "D.60 §3.4.2", "D.60 §3.1", "D.60 §3.5.4"),
}
_ALLOWED = {
    Method.NF: "q_0 + i_e·q_net/γ_R",
    Method.FASCICULE: "i_e·(q_0 + q_net/γ_R)",
    Method.FHWA: "i_e·(i_δβ·q_0 + q_net/γ_R)",
    Method.MENARD: "i_e·(i_δβ·q_0 + q_net/γ_R)",
}


def explain_bearing(note: CalculationNote, design: FootingDesign, title: str = "") -> None:
    case, bearing = design.case, design.bearing
    if bearing is None:
        return
    sources = _SOURCES[case.method]
    note.subheading(title or tr("Bearing capacity"))
    note.steps(
        [
            *_strength(case, bearing, sources),
            *_factor(case, bearing),
            *_eccentricity(case, bearing),
            *_lean(case, bearing),
            Step(f.ULTIMATE_PRESSURE, bearing.ultimate, "i_δβ·k_p·p_Le*", sources.capacity),
            Step(f.SAFETY, bearing.safety, "", sources.safety),
            Step(f.BEARING_PRESSURE, bearing.allowable, _ALLOWED[case.method], sources.safety),
            *_in_service(bearing),
        ]
    )


def _in_service(bearing: Bearing) -> Iterator[Step]:
    if bearing.limit_state.is_ultimate:
        safety = safety_factor(bearing.method, LimitState.PERMANENT)
        if bearing.strength.is_shortened:
            words = tr("as q_b, with γ_R = {safety:g} and p_Le* over the whole 1.5B", safety=safety)
        else:
            words = tr("as q_b, with γ_R = {safety:g}", safety=safety)
        yield Step(f.SERVICE_BEARING, bearing.allowable_in_service, words)


def mean_words(part: Part) -> str:
    return tr("geometric mean of p_L* by thickness, from {top:.2f} to {base:.2f} m", top=part.top, base=part.base)


def _strength(case: FootingCase, bearing: Bearing, sources: _Sources) -> Iterator[Step]:
    strength, around = bearing.strength, case.surroundings
    means = list(map(mean_words, strength.parts))
    if around.is_softened:
        yield Step(f.SOFTENED, True, tr("p_L* counts for 0.8 within 2 m under the floor"), "D.60 §3.5.1")
    if len(means) > 1:
        yield from (Step(f.PART_LIMIT, part.limit, words) for part, words in zip(strength.parts, means))
    words = means[0] if len(means) == 1 else tr("geometric mean of the two above")
    yield Step(f.EQUIVALENT_LIMIT, strength.limit, words, sources.limit)
    if strength.is_shortened:
        yield Step(f.FULL_LIMIT, strength.full_limit, tr("as i_e < 1/2, p_Le* above stops at 3B − 6e"), NF)
    if around.backfill_limit is None:
        words = tr("Σ p_L*·Δz, from {top:.2f} to {base:.2f} m", top=around.floor, base=case.footing.depth)
        yield Step(f.COVER_INTEGRAL, strength.cover_integral, words)
    else:
        yield Step(f.COVER_INTEGRAL, strength.cover_integral, tr("the backfill's p_L* times its depth"), "D.60 §3.5.2")
    formula = "I/p_{Le,1.5B}*" if strength.is_shortened else "I/p_Le*"
    yield Step(f.EMBEDMENT, strength.embedment, formula, sources.embedment)
    yield Step(f.RELATIVE_EMBEDMENT, strength.embedment / case.footing.width)


def _factor(case: FootingCase, bearing: Bearing) -> Iterator[Step]:
    table = bearing.table
    yield Step(f.BASE_SOIL, bearing.base.soil.label)
    formula = tr("your own")
    if case.bearing_factor is None:
        if table.soil_class:
            yield Step(f.BASE_LIMIT, bearing.base_limit, tr("p_0 plus the lesser of p_Le* and the p_L* under the base"))
            yield Step(f.SOIL_CLASS, table.soil_class, "", "D.60 §3.3.1" if case.method is Method.MENARD else FASCICULE)
        strip, square, source = _factor_formulas(case.method, table.strip_coefficients, table.square_coefficients)
        yield Step(f.SQUARE_FACTOR, table.square, square, source)
        yield Step(f.STRIP_FACTOR, table.strip, strip, source)
        yield Step(f.WIDTH_RATIO, case.footing.width_ratio)
        formula = "k_strip·(1 − B/L) + k_square·B/L"
    yield Step(f.GAP_FACTOR, bearing.gap_factor, "1 + 2g/B", "D.60 §3.5.3")
    yield Step(f.BEARING_FACTOR, bearing.factor, f"{formula} ≤ k_gap" if bearing.gap_factor else formula)


def _factor_formulas(method: Method, strip: tuple[float, ...], square: tuple[float, ...]) -> tuple[str, str, str]:
    both = [[number(value) for value in coefficients] for coefficients in (strip, square)]
    if method is Method.NF:
        first, second = (f"{k} + ({a} + {b}x)(1 − e^{{−{c}x}}); x = min(D_e/B; 2)" for a, b, c, k in both)
        return first, second, NF
    if method is Method.FASCICULE:
        k, a = both[0]
        x = f"x = min(D_e/B; {number(2.5)})"
        return f"{k}(1 + {number(0.6)} × {a}x); {x}", f"{k}(1 + {a}x); {x}", FASCICULE
    if method is Method.FHWA:
        square_formula = f"{number(0.8)} + {both[1][0]}·min(D_e/B; 1)"
        return f"k_square/{number(1.2)}", square_formula, tr("stand-in for FHWA figure 20")
    k0 = number(0.8)
    first, second = (f"{k0} + ({k} − {k0})·x(2 − x); x = min(2D_e/({h}B); 1)" for k, h in both)
    return first, second, tr("stand-in for D.60 figures 5 and 6")


def _eccentricity(case: FootingCase, bearing: Bearing) -> Iterator[Step]:
    found = bearing.eccentricity
    if found.area_share == 1:
        yield Step(f.ECCENTRICITY_FACTOR, 1.0, tr("the load is centred"))
        return
    share = "(2/π)(acos r − r√(1 − r^2)); r = 2e/B" if case.footing.is_circle else "(1 − 2e_B/B)(1 − 2e_L/L)"
    yield Step(f.AREA_SHARE, found.area_share, share, "Meyerhof")
    if found.part_width is None:
        yield Step(f.ECCENTRICITY_FACTOR, found.factor, "A′/A")
        return
    is_third = found.pressure_ratio is not None
    source = "D.60 §3.5.5" if is_third else "FHWA (39)"
    yield Step(f.PART_WIDTH, found.part_width, tr("the most loaded third") if is_third else "B − 2e", source)
    yield Step(f.PART_CAPACITY, found.part_capacity, tr("k_p·p_Le* as above, with B′ for B"))
    yield Step(f.PRESSURE_RATIO, found.pressure_ratio, tr("for a linear pressure across the base, with no tension"))
    formula = "min(q′/(r·k_p·p_Le*); 1)·(1 − 2e_L/L)" if is_third else "min((A′/A)·q′/(k_p·p_Le*); 1)"
    if bearing.lean.wider_ratio is None:
        yield Step(f.ECCENTRICITY_FACTOR, found.factor, formula, source)
    else:
        yield Step(f.ECCENTRICITY_ALONE, found.factor, formula, source)


def _lean(case: FootingCase, bearing: Bearing) -> Iterator[Step]:
    lean = bearing.lean
    if case.reduction is not None:
        yield Step(f.REDUCTION, bearing.reduction, tr("your own"))
    elif not lean.angle and lean.slope is None:
        yield Step(f.REDUCTION, 1.0, tr("the load is vertical and the ground level"))
    else:
        yield Step(f.INCLINATION, lean.angle, "atan(H/(q·A))" if case.loading.horizontal else "")
        yield from _french_lean(case, bearing) if lean.depth_weight is None else _fhwa_lean(bearing)


def _french_lean(case: FootingCase, bearing: Bearing) -> Iterator[Step]:
    lean, source = bearing.lean, NF if case.method is Method.NF else FASCICULE
    yield Step(f.BEHAVIOUR, tr("Cohesive") if bearing.is_cohesive else tr("Frictional"))
    frictional = "(1 − u)^2 − u(2 − 3u)e^{−De/B}" if abs(lean.angle) < 45 else "(1 − u)^2(1 − e^{−De/B})"
    formula = "(1 − u)^2" if bearing.is_cohesive else frictional
    yield Step(f.INCLINATION_FACTOR, lean.inclination, f"{formula}; u = |δ|/90°", source)
    slope = f"1 − {number(0.9)}t(2 − t)·max(1 − {{}}/8B; 0)^2; t = tan β"
    if lean.slope is None:
        yield Step(f.REDUCTION, bearing.reduction, "i_δ")
    elif case.method is Method.NF:
        formula = "1 − (β/180°)·max(1 − d/8B; 0)^2" if bearing.is_cohesive else slope.format("(d + D_e/t)")
        yield Step(f.SLOPE_FACTOR, lean.slope, formula, source)
        yield Step(f.REDUCTION, bearing.reduction, "min(i_β/i_δ; i_δ)" if lean.angle < 0 else "i_δ·i_β", source)
    else:
        yield Step(f.EQUIVALENT_SLOPE, lean.equivalent_slope, "45°(1 − √ψ); ψ = " + slope.format("d"), source)
        yield Step(
            f.SLOPE_FACTOR, lean.slope, tr("i_δ of a frictional soil at the angle β′ + δ, or 1 if β′ = 0"), source
        )
        yield Step(f.REDUCTION, bearing.reduction, "min(i_δ; i_β)", source)


def _fhwa_lean(bearing: Bearing) -> Iterator[Step]:
    lean = bearing.lean
    yield Step(
        f.LEAN_WIDTH,
        lean.width,
        tr("B − 2e_B, or B if that reduces more") if lean.wider_ratio is None else "B",
        "FHWA §7.3",
    )
    yield Step(f.DEPTH_WEIGHT, lean.depth_weight, "max(1 − (D − D_x)/b; 0)", "FHWA (42)")
    yield Step(f.STRENGTH_WEIGHT, lean.strength_weight, "max(1 − p_L*(D)/p_L*(D + b); 0)", "FHWA (44)")
    formula = "(1 − |δ|/90°)^2(1 − λ) + (1 − |δ|/20°)λ ≥ 0; λ = λ_D·λ_m"
    yield Step(f.INCLINATION_FACTOR, lean.inclination, formula, "FHWA (40)")
    yield Step(f.SLOPE_FACTOR, lean.slope, tr("as i_δ, at the angle β′ + δ"), "FHWA (49)")
    if lean.wider_ratio is None:
        yield Step(f.REDUCTION, bearing.reduction, "i_δ" if lean.slope is None else "min(i_δ; i_β)")
        return
    both = bearing.reduction * bearing.eccentricity_factor
    yield Step(f.WIDER_RATIO, lean.wider_ratio, tr("A·k_p·p_Le* as above, for each width"), "FHWA (53)")
    yield Step(f.JOINT_REDUCTION, both, "min(i_{e,0}/i_δ; 1; w·i_δ)", "FHWA (51–53)")
    yield Step(f.ECCENTRICITY_FACTOR, bearing.eccentricity_factor, "max(i_{e,0}; i)")
    yield Step(f.REDUCTION, bearing.reduction, "i/i_e")

"""The steps of a footing's bearing capacity, and of the checks on its eccentricity and on sliding."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ....design.footings.bearing import load_places
from ....design.footings.case import FootingCase
from ....design.footings.design import FootingDesign
from ....design.footings.limit_pressure import SOFTENED_SHARE, SOFTENED_THICKNESS, MeanLimitPressure
from ....design.footings.method import Bearing
from ....design.footings.stability.sliding import GREATEST_ANGLES, Sliding
from ....design.steps import Step
from ....language import number, tr
from ....quantities import Quantity
from ....quantities import footings as f
from ....quantities import loads as lq
from ..calculation_note import CalculationNote


def explain_bearing(note: CalculationNote, design: FootingDesign, title: str = "") -> None:
    if design.bearing is None:
        return
    if design.combined:
        _explain_combinations(note, design)
    else:
        _explain(note, design.case, design.bearing, title or tr("Bearing capacity"))


def _explain_combinations(note: CalculationNote, design: FootingDesign) -> None:
    """A combination has steps of its own where more than the load and the factor of safety differs."""
    *others, last = design.combined
    unlike = [one for one in others if one.case.loading.is_inclined or one.case.loading.is_eccentric]
    for one in (last, *unlike):
        title = tr("{check}: {combination}", check=tr("Bearing capacity"), combination=one.combination.label)
        _explain(note, one.case, replace(one.bearing, in_service=None), title)
    note.subheading(tr("Combinations of the loads"))
    columns = (lq.COMBINATION, f.LOAD, f.SHEAR, f.APPLIED_PRESSURE, f.SAFETY, f.BEARING_PRESSURE)
    rows = [
        (
            *(one.combination.label, one.combination.force, one.case.loading.horizontal),
            *(one.pressure, one.bearing.safety, one.bearing.allowable),
        )
        for one in design.combined
    ]
    note.columns(zip(columns, zip(*rows)))
    if last.case.loading.adds_weight:
        note.aside(tr("The pressure includes the weight of the footing and its backfill, with the factor on G."))
    if others:
        words = tr("that of {formula}, with G and Q raised until a combination fails", formula=last.combination.formula)
        note.steps([Step(f.BEARING_PRESSURE, design.bearing_pressure, words)])


def _explain(note: CalculationNote, case: FootingCase, bearing: Bearing, title: str) -> None:
    note.subheading(title)
    note.steps(
        [*_capacity(case, bearing, f.BEARING_PRESSURE), *(() if case.loading.combination else _in_service(bearing))]
    )
    if bearing.in_service:
        note.subheading(tr("Bearing capacity in service"))
        note.steps(_capacity(case.in_service(bearing.overburden), bearing.in_service, f.SERVICE_BEARING))
    _explain_eccentricity(note, case)
    if bearing.sliding:
        note.subheading(tr("Sliding"))
        note.steps(_sliding(case, bearing, bearing.sliding))


def _capacity(case: FootingCase, bearing: Bearing, allowed: Quantity) -> list[Step]:
    method = bearing.method
    return [
        *_equivalent_values(case, bearing),
        *_bearing_factor(case, bearing),
        *_eccentricity(case, bearing),
        *bearing.inclination_reduction.steps(),
        Step(f.ULTIMATE_PRESSURE, bearing.ultimate, "i_δβ·k_p·p_Le*", method.sources.capacity),
        Step(f.SAFETY, bearing.safety, "", method.sources.safety),
        Step(allowed, bearing.allowable, method.allowable_formula, method.sources.safety),
    ]


def mean_words(mean: MeanLimitPressure) -> str:
    return tr("geometric mean of p_L* by thickness, from {top:.2f} to {base:.2f} m", top=mean.top, base=mean.base)


def _equivalent_values(case: FootingCase, bearing: Bearing) -> Iterator[Step]:
    equivalent, around, sources = bearing.equivalent, case.surroundings, bearing.method.sources
    means = list(map(mean_words, equivalent.zones))
    if around.is_softened:
        words = tr(
            "p_L* counts for {share:g} within {thickness:g} m under the floor",
            share=SOFTENED_SHARE,
            thickness=SOFTENED_THICKNESS,
        )
        yield Step(f.SOFTENED, True, words, "D.60 §3.5.1")
    if len(means) > 1:
        yield from (Step(f.PART_LIMIT, zone.value, words) for zone, words in zip(equivalent.zones, means))
    if len(means) == 1:
        words = means[0]
    else:
        words = tr("geometric mean of the two above") if len(means) == 2 else tr("geometric mean of those above")
    if reason := equivalent.shortened_because:
        words = f"{words} ({tr(reason)})"
    yield Step(f.EQUIVALENT_LIMIT, equivalent.net_limit_pressure, words, sources.limit_pressure)
    if around.backfill_limit is None:
        words = tr("Σ p_L*·Δz, from {top:.2f} to {base:.2f} m", top=around.floor, base=case.footing.depth)
        yield Step(f.COVER_INTEGRAL, equivalent.cover_integral, words)
    else:
        words = tr("the backfill's p_L* times its depth")
        yield Step(f.COVER_INTEGRAL, equivalent.cover_integral, words, "D.60 §3.5.2")
    yield Step(f.EMBEDMENT, equivalent.embedment, "I/p_Le*", sources.embedment)
    yield Step(f.RELATIVE_EMBEDMENT, equivalent.embedment / case.footing.width)


def _bearing_factor(case: FootingCase, bearing: Bearing) -> Iterator[Step]:
    yield Step(f.BASE_SOIL, bearing.base.soil.label)
    formula = tr("your own")
    if case.bearing_factor is None:
        if bearing.standard_factor.soil_class:
            words = tr("p_0 plus the lesser of p_Le* and the p_L* under the base")
            yield Step(f.BASE_LIMIT, bearing.class_pressure, words)
        yield from bearing.standard_factor.steps()
        yield Step(f.WIDTH_RATIO, case.footing.width_ratio)
        formula = "k_strip·(1 − B/L) + k_square·B/L"
    yield Step(f.GAP_FACTOR, bearing.close_footing_factor, "1 + 2g/B", "D.60 §3.5.3")
    yield Step(f.BEARING_FACTOR, bearing.factor, f"{formula} ≤ k_gap" if bearing.close_footing_factor else formula)


def _eccentricity(case: FootingCase, bearing: Bearing) -> Iterator[Step]:
    if case.effective_area_share == 1:
        yield Step(f.ECCENTRICITY_FACTOR, 1.0, tr("the load is centred, and A′ = A"))
        return
    share = "(2/π)(acos r − r√(1 − r^2)); r = 2e/B" if case.footing.is_circle else "(1 − 2e_B/B)(1 − 2e_L/L)"
    yield Step(f.AREA_SHARE, case.effective_area_share, share, "Meyerhof")
    # Where the inclination changes i_e, its steps give the final value, and this one takes another symbol.
    is_final = bearing.inclination_reduction.eccentricity_factor is None
    for step in bearing.eccentricity_reduction.steps():
        is_kept = is_final or step.quantity is not f.ECCENTRICITY_FACTOR
        yield step if is_kept else step._replace(quantity=f.ECCENTRICITY_ALONE)


def _in_service(bearing: Bearing) -> Iterator[Step]:
    if bearing.limit_state.is_ultimate and bearing.in_service is None:
        words = tr("as q_b, with γ_R = {safety:g}", safety=bearing.safety_in_service)
        yield Step(f.SERVICE_BEARING, bearing.allowable_in_service, words)


def _explain_eccentricity(note: CalculationNote, case: FootingCase) -> None:
    for title, offset, limit in load_places(case):
        note.subheading(title)
        note.steps(
            [
                Step(f.LOAD_OFFSET, offset, "√(e_B^2 + e_L^2)"),
                Step(f.GREATEST_OFFSET, limit.greatest, limit.formula, limit.source),
            ]
        )


def _sliding(case: FootingCase, bearing: Bearing, sliding: Sliding) -> Iterator[Step]:
    rule, given, own = sliding.rule, case.interface, tr("your own")
    has_load = case.whole_load(bearing.overburden) is not None
    yield Step(f.LOAD, sliding.vertical, "q·A" if has_load else tr("A·q_b, as no load is given"))
    yield Step(f.UPLIFT, sliding.uplift, "u·A")
    yield Step(f.SHEAR, sliding.horizontal, "" if case.loading.horizontal else "V·tan δ")
    words = tr("{factor:g}H, as the load is in service", factor=sliding.load_factor)
    yield Step(f.SLIDING_LOAD, sliding.demand, "H" if sliding.load_factor == 1 else words)
    yield Step(f.BASE_NET_LIMIT, sliding.net_limit_pressure)
    if given.friction_angle:
        yield Step(f.BASE_FRICTION, sliding.friction_angle, own)
    else:
        soil = sliding.soil
        words = tr(
            "24° + 4°·log_2(p_L*/250 kPa), and from 0 to {most:g}° in {soil}",
            most=GREATEST_ANGLES[soil],
            soil=soil.label,
        )
        yield Step(f.BASE_FRICTION, sliding.friction_angle, words, tr("Ménard's rule, with a cautious upper limit"))
    smooth = f"{number(rule.smooth_share, '.3g')}φ′"
    yield Step(f.INTERFACE_ANGLE, sliding.interface_angle, smooth if given.is_smooth else "φ′", rule.source)
    yield Step(f.SLIDING_SAFETY, rule.safety, "", rule.source)
    yield Step(f.DRAINED_RESISTANCE, sliding.drained, "(V − U)·tan δ_a/γ_h", rule.source)
    resistance = "R_{h,d}"
    if sliding.undrained is not None:
        origin = (own, "") if given.undrained_strength else (f"{number(0.21)}p_a(p_L*/p_a)^{{3/4}}", "FHWA (19)")
        yield Step(f.BASE_STRENGTH, sliding.undrained_strength, *origin)
        yield Step(f.EFFECTIVE_AREA, sliding.effective_area, "A·(A′/A)")
        formula = f"min(A′·c_u/γ_h; {number(rule.greatest_share)}V)"
        yield Step(f.UNDRAINED_RESISTANCE, sliding.undrained, formula, rule.source)
        resistance = "min(R_{h,d}; R_{h,u})"
    divisor = "" if sliding.load_factor == 1 else f"/{number(sliding.load_factor)}"
    yield Step(f.ALLOWABLE_SHEAR, sliding.allowable, resistance + divisor)

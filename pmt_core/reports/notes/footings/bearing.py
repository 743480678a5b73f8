"""The steps of a footing's bearing capacity."""

from __future__ import annotations

from collections.abc import Iterator

from ....design.footings.case import FootingCase
from ....design.footings.design import FootingDesign
from ....design.footings.limit_pressure import SOFTENED_SHARE, SOFTENED_THICKNESS, MeanLimitPressure
from ....design.footings.method import Bearing
from ....design.steps import Step
from ....language import tr
from ....quantities import footings as f
from ..calculation_note import CalculationNote


def explain_bearing(note: CalculationNote, design: FootingDesign, title: str = "") -> None:
    case, bearing = design.case, design.bearing
    if bearing is None:
        return
    method = bearing.method
    note.subheading(title or tr("Bearing capacity"))
    note.steps(
        [
            *_equivalent_values(case, bearing),
            *_bearing_factor(case, bearing),
            *_eccentricity(case, bearing),
            *bearing.inclination_reduction.steps(),
            Step(f.ULTIMATE_PRESSURE, bearing.ultimate, "i_δβ·k_p·p_Le*", method.sources.capacity),
            Step(f.SAFETY, bearing.safety, "", method.sources.safety),
            Step(f.BEARING_PRESSURE, bearing.allowable, method.allowable_formula, method.sources.safety),
            *_in_service(bearing),
        ]
    )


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
    yield Step(f.EQUIVALENT_LIMIT, equivalent.net_limit_pressure, words, sources.limit_pressure)
    if reason := equivalent.shortened_because:
        yield Step(f.FULL_LIMIT, equivalent.whole_zone_pressure, tr(reason), sources.limit_pressure)
    if around.backfill_limit is None:
        words = tr("Σ p_L*·Δz, from {top:.2f} to {base:.2f} m", top=around.floor, base=case.footing.depth)
        yield Step(f.COVER_INTEGRAL, equivalent.cover_integral, words)
    else:
        words = tr("the backfill's p_L* times its depth")
        yield Step(f.COVER_INTEGRAL, equivalent.cover_integral, words, "D.60 §3.5.2")
    yield Step(f.EMBEDMENT, equivalent.embedment, "I/p_{Le,1.5B}*" if reason else "I/p_Le*", sources.embedment)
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
        yield Step(f.ECCENTRICITY_FACTOR, 1.0, tr("the load is centred"))
        return
    share = "(2/π)(acos r − r√(1 − r^2)); r = 2e/B" if case.footing.is_circle else "(1 − 2e_B/B)(1 − 2e_L/L)"
    yield Step(f.AREA_SHARE, case.effective_area_share, share, "Meyerhof")
    # Where the inclination changes i_e, its steps give the final value, and this one takes another symbol.
    is_final = bearing.inclination_reduction.eccentricity_factor is None
    for step in bearing.eccentricity_reduction.steps():
        is_kept = is_final or step.quantity is not f.ECCENTRICITY_FACTOR
        yield step if is_kept else step._replace(quantity=f.ECCENTRICITY_ALONE)


def _in_service(bearing: Bearing) -> Iterator[Step]:
    if bearing.limit_state.is_ultimate:
        safety = bearing.safety_in_service
        if bearing.equivalent.shortened_because:
            words = tr("as q_b, with γ_R = {safety:g} and p_Le* over the whole 1.5B", safety=safety)
        else:
            words = tr("as q_b, with γ_R = {safety:g}", safety=safety)
        yield Step(f.SERVICE_BEARING, bearing.allowable_in_service, words)

"""What an engineer must know before relying on a bearing capacity."""

from __future__ import annotations

import math
from collections import defaultdict

from ...ground.coverage import THIN
from ...ground.old_warnings import soil_warnings, support
from ...ground.profile import GroundProfile
from ...ground.slices import SLIVER, Measure, Slice, slices_between
from ...language import tr
from ...model.soils import Soil
from ..classes import FAMILIES, Family
from .bearing import Bearing
from .bearing_factor import bearing_factor
from .case import FootingCase
from .terms import Method

WEAK_SHARE = 0.5
"""A layer with less than this share of p_Le* may fail on its own."""
WEAK_REACH = 4.0
"""In widths. Below it, even a strip adds under a sixth of its pressure."""
MENARD_SPREAD = 0.3
SEMI_DEEP = {Method.NF: 2.0, Method.FASCICULE: 2.5, Method.FHWA: 1.5, Method.MENARD: 1.5}
"""The D_e/B past which a footing is warned of as semi-deep."""
NEARLY = 0.95
"""Another soil in the zone is warned of where it would give less than this share of k_p."""


def bearing_warnings(profile: GroundProfile, case: FootingCase, bearing: Bearing) -> tuple[list[str], bool]:
    """And whether the capacity is in doubt."""
    footing, parts = case.footing, bearing.strength.parts
    tests = support(profile, Measure.LIMIT, parts[0].top, footing.bearing_base)
    doubts = ground_doubts(profile, case, bearing)
    if case.method is Method.MENARD and any(
        abs(one.limit / bearing.strength.limit - 1) > MENARD_SPREAD for one in parts
    ):
        doubts.append(tr("The limit pressures differ from pLe* by over 30 %, which is beyond Ménard's rule."))
    cover, is_cover_poor = _cover_warnings(profile, case, bearing)
    warnings = [*doubts, *tests.warnings, *cover, *soil_warnings(profile, [bearing.base])]
    if (profile.boring.water_depth or 0.0) < 0:
        warnings.append(tr("Water stands on the ground. Its weight is left out of q0: leave it out of the load too."))
    warnings += [*_method_warnings(case, bearing), *_load_warnings(case, bearing)]
    return warnings, tests.is_in_doubt or bool(doubts) or is_cover_poor


def ground_doubts(profile: GroundProfile, case: FootingCase, bearing: Bearing) -> list[str]:
    """Ground under the base that is worse than p_Le* and k_p suppose."""
    footing = case.footing
    below = slices_between(profile, footing.depth, footing.depth + WEAK_REACH * footing.width)
    return [*_weak_layer(case, bearing, below), *_other_soil(case, bearing, below)]


def _cover_warnings(profile: GroundProfile, case: FootingCase, bearing: Bearing) -> tuple[list[str], bool]:
    """Of an embedment that counts on untested ground, and whether that ground is peat or fill."""
    floor, footing = case.surroundings.floor, case.footing
    if case.surroundings.backfill_limit is not None or case.bearing_factor is not None:
        return [], False
    untested = profile.untested_strata(Measure.LIMIT.values(profile))
    strata = [one for one in untested if min(one.base, footing.depth) - max(one.top, floor) >= THIN / 2]
    first = Measure.LIMIT.layers(profile)[0]
    if not strata and min(first.tested_top, footing.depth) - floor <= 2 * THIN:
        return [], False
    surface = bearing_factor(case.method, bearing.base.soil, bearing.base_limit, 0.0).of_rectangle(footing.width_ratio)
    warning = tr(
        "The embedment counts on ground that has no test of its own. With no embedment, kp would be {factor:.2f}. "
        "Give the backfill's limit pressure if it is weaker.",
        factor=surface,
    )
    return [warning], any(one.soil in (Soil.PEAT, Soil.FILL) for one in strata)


def _weak_layer(case: FootingCase, bearing: Bearing, below: list[Slice]) -> list[str]:
    """One that the spread of the load stresses more, for its strength, than the footing stresses p_Le*."""
    footing, limit = case.footing, bearing.strength.limit
    weak = [
        (one.limit.value / footing.stress_share(one.top - footing.depth), one.top, one.limit.value)
        for one in below
        if one.limit and one.limit.value < WEAK_SHARE * limit
    ]
    if not weak or min(weak)[0] >= limit:
        return []
    _, depth, value = min(weak)
    return [
        tr(
            "A weak layer at {depth:.3g} m has pL* = {value:.0f} kPa, against pLe* = {limit:.0f} kPa. "
            "It may fail first: check it on its own.",
            depth=depth,
            value=value,
            limit=limit,
        )
    ]


def _other_soil(case: FootingCase, bearing: Bearing, below: list[Slice]) -> list[str]:
    base = case.footing.bearing_base
    thicknesses: dict[Soil, float] = defaultdict(float)
    zone = [one for one in below if one.top < base - SLIVER]
    for one in zone:
        thicknesses[one.soil] += min(one.base, base) - one.top
    warnings = []
    if any(one.logged_soil is Soil.PEAT for one in zone):
        warnings.append(tr("There is peat in the zone that carries the load."))
    chief = max(thicknesses, key=lambda soil: thicknesses[soil])
    if chief in FAMILIES and case.bearing_factor is None:
        relative, ratio = bearing.strength.embedment / case.footing.width, case.footing.width_ratio
        factor = bearing_factor(case.method, chief, bearing.base_limit, relative).of_rectangle(ratio)
        if factor < NEARLY * bearing.factor:
            warnings.append(
                tr(
                    "The bearing factor is that of the {soil} under the base. The {chief} that fills more of the zone "
                    "would give {factor:.2f}.",
                    soil=bearing.base.soil.label,
                    chief=chief.label,
                    factor=factor,
                )
            )
    return warnings


def _method_warnings(case: FootingCase, bearing: Bearing) -> list[str]:
    method, strength, warnings = case.method, bearing.strength, []
    relative = strength.embedment / case.footing.width
    if case.bearing_factor is None and method is Method.FHWA:
        warnings.append(tr("The bearing factor comes from a stand-in for the chart of FHWA figure 20."))
        if FAMILIES[bearing.base.soil] not in (Family.CLAY, Family.SAND):
            warnings.append(tr("FHWA has no curve for {soil}: that of clay is used.", soil=bearing.base.soil.label))
    if case.bearing_factor is None and method is Method.MENARD:
        warnings.append(tr("The bearing factor comes from a stand-in for the charts of D.60 figures 5 and 6."))
    if relative > SEMI_DEEP[method]:
        warnings.append(
            tr("De/B is {ratio:.2f}: the footing is semi-deep, and no side friction is counted.", ratio=relative)
        )
    if method in (Method.FHWA, Method.MENARD) and case.loading.limit_state.is_ultimate:
        warnings.append(tr("This method has no limit states: its safety of 3 is meant for working loads."))
    return warnings


def _load_warnings(case: FootingCase, bearing: Bearing) -> list[str]:
    footing, loading, around, lean = case.footing, case.loading, case.surroundings, bearing.lean
    warnings, has_slope = [], bool(around.slope or around.equivalent_slope)
    across, along = abs(loading.eccentricity) / footing.width, abs(loading.eccentricity_along) / footing.length
    is_outside_kern = math.hypot(across, along) > 1 / 8 if footing.is_circle else across + along > 1 / 6
    if is_outside_kern:
        warnings.append(tr("The load is outside the kern, so part of the base lifts."))
    if lean.angle:
        warnings.append(tr("Sliding is not checked."))
    if has_slope:
        warnings.append(tr("The stability of the slope itself is not checked."))
    if case.reduction is None and case.method is Method.MENARD and (lean.angle or has_slope):
        warnings.append(tr("FHWA's reductions for inclination and slope stand in for the chart of D.60 §3.5.6."))
    if case.reduction is None and case.method is Method.FASCICULE and lean.equivalent_slope:
        warnings.append(tr("Fascicule 62's rule for a slope was not checked against its text."))
    if bearing.reduction == 0:
        warnings.append(tr("The load leans too far for the ground to carry any of it. Found the footing deeper."))
    return warnings

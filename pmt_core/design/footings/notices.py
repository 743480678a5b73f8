"""What an engineer must know before relying on a footing's design. Each standard adds notices of its own."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from ...ground.coverage import THIN, coverage_of
from ...ground.layered import bearing_level_notices
from ...ground.profile import GroundProfile
from ...ground.slices import SLIVER, Measure, Slice, slices_between, soil_notices
from ...model.soils import Soil
from ...notice import Amount, Notice, Severity, codes
from ...quantities import footings as f
from ..classes import FAMILIES, SURFACE_FACTOR
from ..limit_state import LimitState
from ..unused import unused_notices
from .bearing import CombinedBearing, bearing_capacity, bearing_checks, load_places
from .case import FootingCase
from .method import Bearing
from .settlement import WORKING_SAFETY
from .stability.sliding import sliding_notices, sliding_on_base

WEAK_SHARE = 0.5
"""A layer with less than this share of p_Le* may fail on its own."""
WEAK_REACH = 4.0
"""In widths. Below it, even a strip adds under a sixth of its pressure."""
OTHER_SOIL_SHARE = 0.95
"""Another soil in the zone is a doubt where it would give less than this share of k_p."""
NEAR_BOUNDARY = 0.1
"""In m. Neither a log nor an excavation places a boundary more closely."""
SLIDING_CRUST = 0.5
"""In m. Ground this close under the base is tried as a surface of sliding too."""
NEAR_CLASS = 0.05
"""A p_L within this share of the limit of its class could as well be in the class below."""
NOTED_STEP, DOUBTFUL_STEP = 0.03, 0.10
"""Shares by which a step in a table changes a result."""


def bearing_notices(
    profile: GroundProfile, case: FootingCase, bearing: Bearing, raft_pressure: float | None = None
) -> list[Notice]:
    zones, depth = bearing.equivalent.zones, case.footing.depth
    notices = [
        *weaker_ground_doubts(profile, case, bearing, raft_pressure),
        *coverage_of(profile, Measure.LIMIT, zones[0].top, case.footing.bearing_base).notices,
        *bearing_level_notices(profile, depth, depth, depth + case.footing.width / 2),
        *_untested_embedment(profile, case, bearing),
        *soil_notices(profile, [bearing.base]),
        *_thin_ground_under_base(profile, case, bearing),
        *_sliding_on_lower_ground(profile, case, bearing),
        *_class_near_limit(case, bearing),
        *_favourable_inclination(profile, case, bearing),
    ]
    if (profile.boring.water_depth or 0.0) < 0:
        notices.append(
            Notice.note(
                "standing_water",
                "Water stands on the ground. Its weight is left out of q_0: leave it out of the load too.",
            )
        )
    notices += bearing.method.notices(case, bearing)
    relative_embedment = bearing.equivalent.embedment / case.footing.width
    if round(relative_embedment, 9) >= bearing.method.semi_deep_embedment:
        notices.append(
            Notice.note(
                "semi_deep_footing",
                "D_e/B is {ratio:.2f}: the footing is semi-deep, and no side friction is counted.",
                ratio=relative_embedment,
            )
        )
    return [*notices, *_load_notices(case, bearing)]


def combination_notices(profile: GroundProfile, combined: Sequence[CombinedBearing]) -> list[Notice]:
    """The notices of the last combination, and those of another that say something new or matter more."""
    notices: list[Notice] = []
    for one in reversed(combined):
        said = {(notice.code, severity) for notice in notices for severity in Severity if severity <= notice.severity}
        found = [new for new in bearing_notices(profile, one.case, one.bearing) if (new.code, new.severity) not in said]
        notices = [*(old for old in notices if old.code not in codes(found)), *found]
    return notices


def weaker_ground_doubts(
    profile: GroundProfile, case: FootingCase, bearing: Bearing, raft_pressure: float | None = None
) -> list[Notice]:
    """For ground under the base that is worse than p_Le* and k_p suppose."""
    footing = case.footing
    below = slices_between(profile, footing.depth, footing.depth + WEAK_REACH * footing.width)
    return [*_weak_layer(case, bearing, below, raft_pressure), *_other_soil(case, bearing, below)]


def slope_stability_notice() -> Notice:
    return Notice.note("slope_stability_not_checked", "The stability of the slope itself is not checked.")


def no_net_pressure_notice() -> Notice:
    return Notice.note(
        "no_net_pressure",
        "The pressure is no more than the weight of the ground that the footing replaces, so the settlement is nil. "
        "Check the load's unit, and that it includes the footing and its backfill.",
    )


def _sliding_on_lower_ground(profile: GroundProfile, case: FootingCase, bearing: Bearing) -> list[Notice]:
    """A footing can slide together with a thin crust, on the ground under that."""
    if (sliding := bearing.sliding) is None:
        return []
    depth = case.footing.depth
    lower = [
        sliding_on_base(case, sliding.rule, one, sliding.vertical, sliding.uplift, bearing.inclination)
        for one in slices_between(profile, depth, depth + SLIDING_CRUST)
        if one.soil in FAMILIES
    ]
    weakest = min(lower, key=lambda one: one.allowable, default=sliding)
    if weakest.horizontal <= weakest.allowable or sliding.horizontal > sliding.allowable:
        return []
    return [
        Notice.doubt(
            "slides_on_lower_ground",
            "Check sliding on the {soil} within {reach:g} m under the base. It would allow only {allowed}.",
            soil=weakest.soil,
            reach=SLIDING_CRUST,
            allowed=Amount(f.ALLOWABLE_SHEAR, weakest.allowable),
        )
    ]


def _untested_embedment(profile: GroundProfile, case: FootingCase, bearing: Bearing) -> list[Notice]:
    """The embedment counts on ground that has no test. That is a doubt if the ground is peat or fill."""
    floor, footing = case.surroundings.floor, case.footing
    if case.surroundings.backfill_limit is not None or case.bearing_factor is not None:
        return []
    untested = profile.untested_strata(Measure.LIMIT.values(profile))
    strata = [one for one in untested if min(one.base, footing.depth) - max(one.top, floor) >= THIN / 2]
    first = Measure.LIMIT.layers(profile)[0]
    if not strata and min(first.tested_top, footing.depth) - floor <= 2 * THIN:
        return []
    at_surface = bearing.method.bearing_factor(bearing.base.soil, bearing.class_pressure, 0.0)
    notice = Notice.note(
        "embedment_untested",
        "The embedment counts on ground that has no test of its own. With no embedment, k_p would be {factor:.2f}. "
        "Give the backfill's limit pressure if it is weaker.",
        factor=at_surface.of_rectangle(footing.width_ratio),
    )
    return [notice.doubt_if(any(one.soil in (Soil.PEAT, Soil.FILL) for one in strata))]


def _weak_layer(case: FootingCase, bearing: Bearing, below: list[Slice], raft_pressure: float | None) -> list[Notice]:
    """A weak layer is a doubt if the load that reaches it brings it nearer to failure than the zone of p_Le*.

    A raft's deep zone nearly always holds one. That matters only if its greatest net pressure (kPa) could fail it.
    """
    footing, equivalent = case.footing, bearing.equivalent.net_limit_pressure
    weak = [
        (one.limit.value / footing.stress_share(one.top - footing.depth), one.top, one.limit.value)
        for one in below
        if one.limit and one.limit.value < WEAK_SHARE * equivalent
    ]
    if not weak or min(weak)[0] >= equivalent:
        return []
    _, depth, value = min(weak)
    return [
        Notice.doubt(
            "weak_layer_below_base",
            "A weak layer at {depth:.3g} m has p_L* = {value:.0f} kPa, against p_Le* = {limit:.0f} kPa. "
            "It may fail first: check it on its own.",
            depth=depth,
            value=value,
            limit=equivalent,
        ).doubt_if(raft_pressure is None or raft_pressure > SURFACE_FACTOR * value / WORKING_SAFETY)
    ]


def _other_soil(case: FootingCase, bearing: Bearing, below: list[Slice]) -> list[Notice]:
    """k_p follows the soil under the base, although the zone may hold peat, or be mostly of another soil."""
    base = case.footing.bearing_base
    thicknesses: dict[Soil, float] = defaultdict(float)
    zone = [one for one in below if one.top < base - SLIVER]
    for one in zone:
        thicknesses[one.soil] += min(one.base, base) - one.top
    notices = []
    if any(one.logged_soil is Soil.PEAT for one in zone):
        notices.append(
            Notice.doubt(
                "peat_in_zone", "Put the base below the peat, or remove it. It lies in the zone that carries the load."
            )
        )
    chief = max(thicknesses, key=lambda soil: thicknesses[soil])
    if chief in FAMILIES and case.bearing_factor is None:
        relative, ratio = bearing.equivalent.embedment / case.footing.width, case.footing.width_ratio
        factor = bearing.method.bearing_factor(chief, bearing.class_pressure, relative).of_rectangle(ratio)
        if factor < OTHER_SOIL_SHARE * bearing.factor:
            notices.append(
                Notice.doubt(
                    "other_soil_in_zone",
                    "The bearing factor is that of the {soil} under the base. The {chief} that fills more of the zone "
                    "would give {factor:.2f}.",
                    soil=bearing.base.soil,
                    chief=chief,
                    factor=factor,
                )
            )
    return notices


def _thin_ground_under_base(profile: GroundProfile, case: FootingCase, bearing: Bearing) -> list[Notice]:
    """The ground just under the base chooses the column of every table, however little of it there is."""
    depth = case.footing.depth
    lower = slices_between(profile, depth, depth + NEAR_BOUNDARY)[-1]
    if lower.soil not in FAMILIES or (lower.soil, lower.limit) == (bearing.base.soil, bearing.base.limit):
        return []
    other = bearing_capacity(profile, case, lower)
    if math.isclose(bearing.allowable, other.allowable, rel_tol=NOTED_STEP):
        return []
    notice = Notice.note(
        "base_near_boundary",
        "Check the level of the base: the ground changes {gap:.2f} m under it. On the {soil} there, bearing capacity "
        "would allow {pressure:.0f} kPa.",
        gap=lower.top - depth,
        soil=lower.soil,
        pressure=other.allowable,
    )
    return [notice.doubt_if(_is_worse(case, bearing, other))]


def _class_near_limit(case: FootingCase, bearing: Bearing) -> list[Notice]:
    if bearing.standard_factor.soil_class is None or case.bearing_factor is not None:
        return []
    relative, pressure = bearing.equivalent.embedment / case.footing.width, (1 - NEAR_CLASS) * bearing.class_pressure
    lower = bearing.method.bearing_factor(bearing.base.soil, pressure, relative)
    factor = lower.of_rectangle(case.footing.width_ratio)
    if factor >= (1 - NOTED_STEP) * bearing.factor:
        return []
    notice = Notice.note(
        "soil_class_near_limit",
        "Check the class of the soil: p_L = {pressure:.0f} kPa is only just in class {upper}. Class {lower} would give "
        "k_p = {factor:.2f}.",
        pressure=bearing.class_pressure,
        upper=bearing.standard_factor.soil_class,
        lower=lower.soil_class,
        factor=factor,
    )
    in_service = bearing.in_service and replace(bearing.in_service, factor=factor)
    return [notice.doubt_if(_is_worse(case, bearing, replace(bearing, factor=factor, in_service=in_service)))]


def _favourable_inclination(profile: GroundProfile, case: FootingCase, bearing: Bearing) -> list[Notice]:
    """A load that leans away from a slope, or towards the centre, can raise the capacity. It may not always act."""
    is_from_slope = case.surroundings.has_slope and bearing.inclination < 0
    if not is_from_slope and case.loading.eccentricity * bearing.inclination >= 0:
        return []
    upright = replace(case, loading=replace(case.loading, horizontal=None, inclination=None))
    other = bearing_capacity(profile, upright)
    if other.allowable >= bearing.allowable:
        return []
    notice = Notice.note(
        "inclination_is_favourable",
        "Check that the horizontal load always acts: without it, bearing capacity would allow only {pressure:.0f} kPa.",
        pressure=other.allowable,
    )
    return [notice.doubt_if(_is_worse(case, bearing, other))]


def _is_worse(case: FootingCase, bearing: Bearing, other: Bearing) -> bool:
    """Whether `other` allows a tenth less, or fails a footing that passes."""
    passes, still_passes = (all(check.passes for check in bearing_checks(case, one)) for one in (bearing, other))
    return other.allowable < (1 - DOUBTFUL_STEP) * bearing.allowable or (passes and not still_passes)


def _service_eccentricity_unchecked(case: FootingCase, bearing: Bearing) -> list[Notice]:
    """The limit for a factored load lets most of the base lift, and so says little of the footing in service."""
    loading = case.loading
    is_checked = loading.has_service_state or loading.combination is not None
    if loading.limit_state is not LimitState.ULS or is_checked or not loading.is_eccentric:
        return []
    return [
        Notice.doubt(
            "service_eccentricity_unchecked",
            "Give the load and the eccentricity in service: {offset:.2f} m would fail there, where the limit is "
            "{limit:.2f} m.",
            offset=place.offset,
            limit=place.limit.greatest,
        )
        for place in load_places(case.in_service(bearing.overburden))
        if not place.check.passes
    ]


def _load_notices(case: FootingCase, bearing: Bearing) -> list[Notice]:
    footing, loading, notices = case.footing, case.loading, []
    across, along = abs(loading.eccentricity) / footing.width, abs(loading.eccentricity_along) / footing.length
    is_outside_kern = math.hypot(across, along) > 1 / 8 if footing.is_circle else across + along > 1 / 6
    if is_outside_kern:
        notices.append(Notice.note("load_outside_kern", "The load is outside the kern, so part of the base lifts."))
    notices += _service_eccentricity_unchecked(case, bearing)
    notices += sliding_notices(case, bearing.sliding) if bearing.sliding else []
    notices += unused_notices(
        (f.BASE_FRICTION, case.interface.friction_angle, bearing.sliding),
        (f.BASE_STRENGTH, case.interface.undrained_strength, bearing.sliding),
    )
    if case.surroundings.has_slope:
        notices.append(slope_stability_notice())
    notices += bearing.inclination_reduction.notices
    if bearing.inclination_factor == 0:
        notices.append(
            Notice.note(
                "load_too_inclined",
                "The load leans too far for the ground to carry any of it. Found the footing deeper.",
            )
        )
    return notices

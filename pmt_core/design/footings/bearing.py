"""The bearing capacity of a footing, q = q0 + k_p·p_Le*, by whichever standard the case names."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import SLIVER, Slice, slice_at
from ...ground.stresses import at_rest_pressure
from ...language import tr
from ...quantities import footings as f
from ...verdict import Check
from ..classes import FAMILIES
from ..combinations import Combination
from ..limit_state import LimitState
from ..steps import Step
from .case import LEAST_LOAD, FootingCase
from .limit_pressure import EquivalentValues, equivalent_values, mean_limit_pressure
from .method import Bearing, BearingFactor, InclinationReduction, LoadedFooting, method_of
from .stability.eccentricity import EccentricityLimit
from .stability.sliding import sliding_on_base


class LoadPlace(NamedTuple):
    """A load's distance (m) from the centre of the base, and the limit on it."""

    title: str
    offset: float
    limit: EccentricityLimit

    @property
    def check(self) -> Check:
        # Rounding keeps a load that is exactly on the limit within it.
        return Check(self.title, f.LOAD_OFFSET, round(self.offset, 9), round(self.limit.greatest, 9))


class CombinedBearing(NamedTuple):
    """The footing under one combination of its actions."""

    combination: Combination
    case: FootingCase
    bearing: Bearing

    @property
    def checks(self) -> list[Check]:
        return [
            replace(check, title=tr("{check}: {combination}", check=check.title, combination=self.combination.label))
            for check in bearing_checks(self.case, self.bearing)
        ]

    @property
    def pressure(self) -> float:
        return self.case.pressure(self.combination.force, self.bearing.overburden)

    @property
    def load_multiple(self) -> float:
        """The multiple of its load that would bring the pressure to the one allowed."""
        weight = self.case.pressure(0.0, self.bearing.overburden)
        return max(0.0, self.bearing.allowable - weight) / (self.pressure - weight)


def combined_cases(case: FootingCase) -> list[FootingCase]:
    """The case under each combination of its actions, if it has any. The last gives the settlement."""
    if case.loading.actions is None:
        return []
    # A method with one factor of safety for all states is for working loads alone.
    has_ultimate_states = len(set(method_of(case).safety_factors.values())) > 1
    return [replace(case, loading=one) for one in case.loading.combined(has_ultimate_states)]


def combined_bearings(profile: GroundProfile, cases: Sequence[FootingCase]) -> tuple[CombinedBearing, ...]:
    return tuple(
        CombinedBearing(one.loading.combination, one, bearing_capacity(profile, one))
        for one in cases
        if one.loading.combination
    )


def bearing_capacity(profile: GroundProfile, case: FootingCase, base: Slice | None = None) -> Bearing:
    """With the resistance to sliding, and the capacity in service. `base` replaces the ground just under the base."""
    base, loading = base or ground_under_base(profile, case.footing.depth), case.loading
    bearing = _capacity(profile, case, base)
    if loading.is_inclined:
        vertical = case.whole_load(bearing.overburden) or bearing.allowable * case.footing.area or LEAST_LOAD
        rule, uplift = bearing.method.sliding_rule, case.uplift(profile)
        bearing = replace(bearing, sliding=sliding_on_base(case, rule, base, vertical, uplift, bearing.inclination))
    is_moved = loading.service_eccentricities != (loading.eccentricity, loading.eccentricity_along)
    if is_moved or bearing.equivalent.shortened_because or (loading.service and loading.is_inclined):
        in_service = _capacity(profile, case.in_service(bearing.overburden), base)
        bearing = replace(bearing, in_service=in_service)
    return bearing


def _capacity(profile: GroundProfile, case: FootingCase, base: Slice) -> Bearing:
    footing, loading, around, method = case.footing, case.loading, case.surroundings, method_of(case)
    overburden = case.overburden(profile)

    def equivalent_for(width: float) -> EquivalentValues:
        return equivalent_values(profile, method.limit_pressure_zones(footing.depth, width), footing.depth, around)

    equivalent = equivalent_for(footing.width)
    if zone := method.shortened_zone(case):
        shallow = mean_limit_pressure(profile, footing.depth, footing.depth + zone.thickness, around)
        equivalent = equivalent.shortened_to(shallow, zone.reason)
    class_pressure = _class_pressure(profile, base, equivalent.net_limit_pressure)
    standard_factor = method.bearing_factor(base.soil, class_pressure, equivalent.embedment / footing.width)
    greatest_factor = close_footing_factor(around.gap, footing.width)

    def factor_used(standard: BearingFactor, width_ratio: float) -> float:
        factor = case.bearing_factor or standard.of_rectangle(width_ratio)
        return min(factor, greatest_factor or factor)

    def centred_capacity(width: float, length: float) -> float:
        values = equivalent_for(width)
        standard = method.bearing_factor(base.soil, class_pressure, values.embedment / width)
        return values.net_limit_pressure * factor_used(standard, width / length)

    is_cohesive, inclination = case.is_cohesive_on(base.soil), case.inclination(overburden)
    loaded = LoadedFooting(profile, case, inclination, equivalent.embedment, is_cohesive, centred_capacity)
    for_eccentricity = (
        method.eccentricity_reduction(loaded) if loading.is_eccentric else loaded.effective_area_reduction()
    )
    if case.reduction is None:
        for_inclination = method.inclination_reduction(loaded, for_eccentricity.factor)
    else:
        for_inclination = InclinationReduction(
            case.reduction, lambda: [Step(f.REDUCTION, case.reduction, tr("your own"))]
        )
    return Bearing(
        method=method,
        limit_state=loading.limit_state,
        overburden=overburden,
        base=base,
        class_pressure=class_pressure,
        equivalent=equivalent,
        standard_factor=standard_factor,
        close_footing_factor=greatest_factor,
        factor=factor_used(standard_factor, footing.width_ratio),
        inclination=inclination,
        area_share=case.effective_area_share,
        eccentricity_reduction=for_eccentricity,
        inclination_reduction=for_inclination,
    )


def bearing_checks(case: FootingCase, bearing: Bearing) -> list[Check]:
    """The pressure under each load that is given, its eccentricity, sliding, and then the standard's own checks."""
    loading, checks = case.loading, []
    if loading.vertical is not None:
        pressure = case.pressure(loading.vertical, bearing.overburden)
        checks.append(Check(tr("Bearing capacity"), f.APPLIED_PRESSURE, pressure, bearing.allowable))
    if loading.service is not None:
        pressure, allowed = case.pressure(loading.service, bearing.overburden), bearing.allowable_in_service
        checks.append(Check(tr("Bearing capacity in service"), f.APPLIED_PRESSURE, pressure, allowed))
    checks += [place.check for place in load_places(case)]
    return [*checks, *(bearing.sliding.checks if bearing.sliding else ()), *bearing.method.checks(case, bearing)]


def load_places(case: FootingCase) -> list[LoadPlace]:
    """Each load that is off centre: the one that is given, and any in service beside it."""
    loading = case.loading
    loads = {(loading.eccentricity, loading.eccentricity_along, loading.limit_state): tr("Eccentricity")}
    if loading.has_service_state:
        loads.setdefault((*loading.service_eccentricities, LimitState.PERMANENT), tr("Eccentricity in service"))
    return [
        LoadPlace(
            title, math.hypot(across, along), method_of(case).eccentricity_limit(case.footing, across, along, state)
        )
        for (across, along, state), title in loads.items()
        if math.hypot(across, along) > SLIVER
    ]


def ground_under_base(profile: GroundProfile, depth: float) -> Slice:
    """Peat and fill are refused, unless the engineer has assigned them a soil."""
    base = slice_at(profile, depth)
    if base.soil not in FAMILIES:
        raise CalculationError(
            tr(
                "The base at {depth:g} m is in {soil}, for which the methods give nothing. "
                "Found it deeper, or assign that ground a soil.",
                depth=depth,
                soil=base.soil.label,
            )
        )
    return base


def close_footing_factor(gap: float | None, width: float) -> float | None:
    """The greatest k_p between close footings: 1 + 2g/B, where the clear gap g (m) is under B. D.60 §3.5.3."""
    return 1 + 2 * gap / width if gap is not None and gap < width else None


def _class_pressure(profile: GroundProfile, base: Slice, equivalent_pressure: float) -> float:
    """The p_L (kPa) that classes the soil. It is gross, or net if the test gives no gross value.

    It is that of the test under the base, or that of the whole zone if this is less, so that a thin crust does not
    raise the class.
    """
    if base.limit is None or base.limit.result is None:
        return equivalent_pressure
    at_rest = (base.limit.result.limit_pressure or base.limit.value) - base.limit.value
    if base.limit.test_depth is None:
        at_rest = at_rest_pressure(profile.boring, base.top, profile.assumptions)
    return min(base.limit.value, round(equivalent_pressure, 6)) + at_rest

"""The bearing capacity of a footing: q = q0 + k_p·p_Le*, with its reductions and its factor of safety."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.slices import Slice, slice_at
from ...language import tr
from ...model.soils import Soil
from ..classes import FAMILIES
from ..limit_state import LimitState
from .bearing_factor import BearingFactor, bearing_factor, close_footing_factor
from .case import FootingCase
from .load_effects import Eccentricity, Lean, eccentricity_effect, fhwa_lean, french_lean
from .reductions import effective_area_share
from .strength import Strength, equivalent_strength
from .terms import Method

LEAST_AREA_SHARES = {
    LimitState.PERMANENT: 2 / 3,
    LimitState.CHARACTERISTIC: 1 / 2,
    LimitState.ULS: 1 / 15,
    LimitState.ACCIDENTAL: 1 / 15,
}
"""NF P94-261's limits on eccentricity."""


@dataclass(frozen=True)
class Bearing:
    """Pressures in kPa."""

    method: Method
    overburden: float
    base: Slice
    base_limit: float
    """The p_L that classes the soil."""
    is_cohesive: bool
    strength: Strength
    table: BearingFactor
    gap_factor: float | None
    factor: float
    eccentricity: Eccentricity
    lean: Lean
    limit_state: LimitState

    @property
    def ultimate(self) -> float:
        """q_net, on the effective area."""
        return self.factor * self.strength.limit * self.reduction

    @property
    def reduction(self) -> float:
        """i_δβ. What FHWA eq. 51 gives back goes to i_e, so that neither exceeds 1."""
        return min(1.0, self.lean.factor)

    @property
    def eccentricity_factor(self) -> float:
        return self.eccentricity.factor * max(1.0, self.lean.factor)

    @property
    def safety(self) -> float:
        return safety_factor(self.method, self.limit_state)

    @property
    def allowable(self) -> float:
        """The mean gross pressure over the whole base."""
        return self._allowable_at(self.limit_state)

    @property
    def allowable_in_service(self) -> float:
        return self._allowable_at(LimitState.PERMANENT)

    def _allowable_at(self, state: LimitState) -> float:
        """NF P94-261 counts q0 on the whole base, and Fascicule 62 on the effective area. FHWA reduces all the load."""
        if self.method is Method.NF:
            share = 1.0
        else:
            share = self.eccentricity_factor * (1.0 if self.method is Method.FASCICULE else self.reduction)
        limit = self.strength.limit if state.is_ultimate else self.strength.full_limit
        ultimate = self.factor * limit * self.reduction
        return share * self.overburden + self.eccentricity_factor * ultimate / safety_factor(self.method, state)


def safety_factor(method: Method, state: LimitState) -> float:
    """NF P94-261's includes its model factor of 1.2. FHWA and Ménard know only working loads."""
    if method is Method.NF:
        return {LimitState.ULS: 1.68, LimitState.ACCIDENTAL: 1.44}.get(state, 2.76)
    return 2.0 if method is Method.FASCICULE and state.is_ultimate else 3.0


def base_ground(profile: GroundProfile, depth: float) -> Slice:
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


def bearing_capacity(profile: GroundProfile, case: FootingCase) -> Bearing:
    footing, around, method = case.footing, case.surroundings, case.method
    base = base_ground(profile, footing.depth)
    strength = equivalent_strength(profile, method, footing.depth, footing.width, around, _shortened_reach(case))
    base_limit = _classing_pressure(base, strength.limit)
    gap_factor = close_footing_factor(around.gap, footing.width)

    def factor_of(table: BearingFactor, width_ratio: float) -> float:
        factor = case.bearing_factor or table.of_rectangle(width_ratio)
        return min(factor, gap_factor or factor)

    def capacity_at(width: float, length: float) -> float:
        own = equivalent_strength(profile, method, footing.depth, width, around)
        return own.limit * factor_of(
            bearing_factor(method, base.soil, base_limit, own.embedment / width), width / length
        )

    table = bearing_factor(method, base.soil, base_limit, strength.embedment / footing.width)
    overburden = case.overburden(profile)
    is_cohesive = base.soil is Soil.CLAY if case.is_cohesive is None else case.is_cohesive
    eccentricity, angle = eccentricity_effect(case, capacity_at), case.inclination(overburden)
    if case.reduction is not None:
        lean = Lean(case.reduction, angle)
    elif method in (Method.NF, Method.FASCICULE):
        lean = french_lean(case, angle, strength.embedment, is_cohesive)
    else:
        lean = fhwa_lean(profile, case, angle, eccentricity, capacity_at)
    return Bearing(
        method=method,
        overburden=overburden,
        base=base,
        base_limit=base_limit,
        is_cohesive=is_cohesive,
        strength=strength,
        table=table,
        gap_factor=gap_factor,
        factor=factor_of(table, footing.width_ratio),
        eccentricity=eccentricity,
        lean=lean,
        limit_state=case.loading.limit_state,
    )


def _classing_pressure(base: Slice, equivalent_limit: float) -> float:
    """That of the test under the base, or of the whole zone if it is less: a thin crust must not raise the class.

    It is gross, or net where the test gives no other.
    """
    if base.limit is None or base.limit.result is None:
        return equivalent_limit
    at_rest = (base.limit.result.limit_pressure or base.limit.value) - base.limit.value
    return min(base.limit.value, round(equivalent_limit, 6)) + at_rest


def _shortened_reach(case: FootingCase) -> float | None:
    """At an ultimate state with i_e < 1/2, NF P94-261 takes p_Le* over min(3B − 6e_B, 3L − 6e_L, 1.5B)."""
    footing, loading = case.footing, case.loading
    across, along = abs(loading.eccentricity), abs(loading.eccentricity_along)
    if case.method is not Method.NF or not loading.limit_state.is_ultimate:
        return None
    if effective_area_share(footing, across, along) >= 0.5:
        return None
    if footing.is_circle:
        across = along = math.hypot(across, along)
    return min(3 * footing.width - 6 * across, 3 * footing.length - 6 * along)

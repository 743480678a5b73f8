"""All that the engineer says of a footing: its loads, its surroundings, and the rules to design it by."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Protocol

from ... import quantities as q
from ...errors import CalculationError
from ...ground.profile import GroundProfile
from ...ground.stresses import pore_pressure
from ...language import tr
from ...model.soils import Soil
from ...notice import Notice
from ...quantities import footings as f
from ...text import listed
from ..combinations import Actions, Combination
from ..limit_state import LimitState
from ..limits import require
from .footing import GREATEST_SIZE, Footing
from .methods import DEFAULT_METHOD, METHODS

LEAST_LOAD, GREATEST_LOAD = 0.001, 1e9  # kN
STEEPEST_SLOPE = 45.0
STEEPEST_LOAD = 89.0


@dataclass(frozen=True)
class Loading:
    """In kN, or kN/m on a strip; m; degrees. Across the width, positive is towards the slope, if there is one."""

    vertical: float | None = None
    """At the base. With None, the design gives only what the ground allows."""
    horizontal: float | None = None
    inclination: float | None = None
    eccentricity: float = 0.0
    eccentricity_along: float = 0.0
    service: float | None = None
    """The vertical load in service, where `vertical` is a factored one."""
    adds_weight: bool = False
    """The loads leave out the footing and its backfill, whose weight is then added."""
    limit_state: LimitState = LimitState.PERMANENT
    service_eccentricity: float | None = None
    service_eccentricity_along: float | None = None
    """With None, each is the same in service as under `vertical`."""
    actions: Actions | None = None
    """They take the place of `vertical` and its limit state, and `horizontal` is then unfactored."""
    combination: Combination | None = None
    """The combination of actions that this loading is."""

    def __post_init__(self) -> None:
        require(f.LOAD, self.vertical, LEAST_LOAD, GREATEST_LOAD, optional=True)
        require(f.SERVICE_LOAD, self.service, LEAST_LOAD, GREATEST_LOAD, optional=True)
        require(f.SHEAR, self.horizontal, -GREATEST_LOAD, GREATEST_LOAD, optional=True)
        require(f.INCLINATION, self.inclination, -STEEPEST_LOAD, STEEPEST_LOAD, optional=True)
        require(f.ECCENTRICITY, self.eccentricity)
        require(f.ECCENTRICITY_ALONG, self.eccentricity_along)
        require(f.SERVICE_ECCENTRICITY, self.service_eccentricity, optional=True)
        require(f.SERVICE_ECCENTRICITY_ALONG, self.service_eccentricity_along, optional=True)
        if self.horizontal and self.inclination:
            raise CalculationError(tr("Both a horizontal load and an inclination are given. Give one."))
        if self.horizontal and self.vertical is None and self.actions is None:
            raise CalculationError(tr("A horizontal load needs a vertical load. Give that, or an inclination."))

    def combined(self, has_ultimate_states: bool) -> list[Loading]:
        """A loading for each combination of the actions. The last is the one that gives the settlement.

        A horizontal load is tried with the least vertical load too, with which it leans most.
        """
        if self.actions is None:
            return []
        greatest, least = zip(*self.actions.extremes(has_ultimate_states))
        if (lightest := least[0]).force < LEAST_LOAD:
            raise CalculationError(
                tr(
                    "The load {formula} is {force:.4g} kN, so it does not press on the ground. A footing is not "
                    "designed for uplift: design a pile, or add the weight that holds it down.",
                    formula=lightest.formula,
                    force=lightest.force,
                )
            )
        leaning = [lightest] if self.horizontal and lightest != greatest[0] else []
        return [self._under(self.actions, one) for one in (*leaning, *greatest)]

    def _under(self, actions: Actions, combination: Combination) -> Loading:
        is_lasting = combination.state is LimitState.PERMANENT
        across, along = self.service_eccentricities if is_lasting else (self.eccentricity, self.eccentricity_along)
        horizontal = self.horizontal and self.horizontal * actions.horizontal_factor(combination.state)
        return Loading(
            *(combination.force, horizontal, self.inclination, across, along),
            adds_weight=self.adds_weight,
            limit_state=combination.state,
            combination=combination,
        )

    @property
    def weight_factor(self) -> float:
        """The multiple of the weight of the footing and its backfill that is added to the load."""
        return self.adds_weight * (self.combination.permanent_factor if self.combination else 1.0)

    @property
    def is_eccentric(self) -> bool:
        return bool(self.eccentricity or self.eccentricity_along)

    @property
    def is_inclined(self) -> bool:
        return bool(self.horizontal or self.inclination)

    @property
    def has_service_state(self) -> bool:
        """Whether a load or an eccentricity in service is given apart."""
        own = (self.service, self.service_eccentricity, self.service_eccentricity_along)
        return any(value is not None for value in own)

    @property
    def service_eccentricities(self) -> tuple[float, float]:
        """Across and along."""
        across, along = self.service_eccentricity, self.service_eccentricity_along
        return self.eccentricity if across is None else across, self.eccentricity_along if along is None else along


@dataclass(frozen=True)
class Interface:
    """The engineer's φ′ (degrees) and c_u (kPa) under the base, for sliding. With None, they come from the tests."""

    friction_angle: float | None = None
    undrained_strength: float | None = None
    is_smooth: bool = False

    def __post_init__(self) -> None:
        require(f.BASE_FRICTION, self.friction_angle, 1, 50, optional=True)
        require(f.BASE_STRENGTH, self.undrained_strength, 1, 10_000, optional=True)


@dataclass(frozen=True)
class Surroundings:
    """In m, degrees and kPa."""

    slope: float | None = None
    slope_distance: float | None = None
    equivalent_slope: float | None = None
    gap: float | None = None
    floor: float = 0.0
    """The depth of a general excavation, from whose floor the embedment is counted."""
    is_softened: bool = False
    backfill_limit: float | None = None

    def __post_init__(self) -> None:
        require(f.SLOPE, self.slope, 0, optional=True)
        require(f.SLOPE_DISTANCE, self.slope_distance, 0, optional=True)
        require(f.EQUIVALENT_SLOPE, self.equivalent_slope, 0, 89, optional=True)
        require(f.GAP, self.gap, 0, optional=True)
        require(f.EXCAVATION, self.floor, 0, GREATEST_SIZE)
        require(f.BACKFILL_LIMIT, self.backfill_limit, 1, 10_000, optional=True)
        if self.slope and self.slope >= STEEPEST_SLOPE:
            raise CalculationError(tr("The slope is {slope:g}°. No method holds at 45° or more.", slope=self.slope))
        if self.is_softened and not self.floor:
            raise CalculationError(tr("The ground softens under the floor of an excavation. Give the depth of that."))
        if (self.slope is None) != (self.slope_distance is None) and self.slope != 0:
            raise CalculationError(tr("A slope needs both its angle and its distance."))

    @property
    def has_slope(self) -> bool:
        return bool(self.slope or self.equivalent_slope)


class AddedSettlement(Protocol):
    """What other loads add to a footing's settlement (m)."""

    @property
    def value(self) -> float | None:
        """None where the ground fails under them."""

    @property
    def safety(self) -> float: ...

    def notices_beside(self, own: float | None, limit: float | None) -> list[Notice]: ...


class Neighbours(Protocol):
    """The other loads round a footing, which `loaded_areas` sums."""

    @property
    def counts_footings(self) -> bool: ...

    def settlement_on(self, profile: GroundProfile, depth: float, alpha: float | None = None) -> AddedSettlement: ...


@dataclass(frozen=True)
class FootingCase:
    footing: Footing
    loading: Loading = Loading()
    surroundings: Surroundings = Surroundings()
    method: str = DEFAULT_METHOD
    """A name in `methods.METHODS`."""
    level: float | None = None
    """The elevation of the base (m), in place of the footing's depth."""
    is_cohesive: bool | None = None
    bearing_factor: float | None = None
    reduction: float | None = None
    alpha: float | None = None
    """These three are the engineer's own k_p, i_δβ and α, in place of the method's."""
    treats_soft_layers_apart: bool = True
    settlement_limit: float | None = None
    """In m."""
    life: float | None = None
    """In years."""
    creep_exponent: float | None = None
    interface: Interface = Interface()
    neighbours: Neighbours | None = None

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise CalculationError(
                tr('There is no footing method "{name}". Choose from {names}.', name=self.method, names=listed(METHODS))
            )
        require(f.GIVEN_FACTOR, self.bearing_factor, 0.1, 9, optional=True)
        require(f.GIVEN_REDUCTION, self.reduction, 0, 1, optional=True)
        require(f.GIVEN_ALPHA, self.alpha, 0.1, 1, optional=True)
        require(f.SETTLEMENT_LIMIT, self.settlement_limit, 1e-4, 10, optional=True)
        require(f.LIFE, self.life, 0.001, 1000, optional=True)
        require(q.CREEP_EXPONENT, self.creep_exponent, 0, 0.3, optional=True)
        if self.footing.is_strip and (self.loading.eccentricity_along or self.loading.service_eccentricity_along):
            raise CalculationError(tr("A strip has no eccentricity along its length. Design it as a rectangle."))
        if self.level is None and self.surroundings.floor > self.footing.depth:
            raise CalculationError(
                tr(
                    "The excavation, {floor:g} m deep, goes below the base at {depth:g} m. "
                    "Both depths are from the ground before the works.",
                    floor=self.surroundings.floor,
                    depth=self.footing.depth,
                )
            )
        if not holds_load(self.footing, self.loading):
            raise CalculationError(tr("The eccentricity puts the load outside the base. Reduce it, or widen the base."))

    @property
    def effective_area_share(self) -> float:
        """A′/A under this load."""
        return self.footing.effective_area_share(self.loading.eccentricity, self.loading.eccentricity_along)

    def is_cohesive_on(self, soil: Soil) -> bool:
        return soil is Soil.CLAY if self.is_cohesive is None else self.is_cohesive

    def placed_on(self, profile: GroundProfile) -> FootingCase:
        """The same case, with its level turned into a depth at this boring."""
        if self.level is None:
            return self
        ground = profile.boring.ground_level
        if ground is None:
            raise CalculationError(tr("There is no ground level here, so the level of the base gives no depth."))
        if self.level > ground:
            raise CalculationError(
                tr(
                    "The base, at level {level:g} m, is above the ground at {ground:g} m.",
                    level=self.level,
                    ground=ground,
                )
            )
        return replace(self, footing=replace(self.footing, depth=round(ground - self.level, 6)), level=None)

    def overburden(self, profile: GroundProfile) -> float:
        """q0 (kPa): the total stress beside the base, after the works.

        Water that stands on the ground is left out, since it weighs on the footing as much as beside it.
        """
        return profile.total_stress(self.footing.depth) - profile.total_stress(self.surroundings.floor)

    def removed_stress(self, profile: GroundProfile) -> float:
        return profile.total_stress(self.surroundings.floor) - profile.total_stress(0.0)

    def pressure(self, load: float, overburden: float) -> float:
        """The mean pressure (kPa) under the base. The footing and its backfill weigh what the ground did."""
        return load / self.footing.area + overburden * self.loading.weight_factor

    def inclination(self, overburden: float) -> float:
        """δ (degrees) from the vertical, with the sign of the horizontal load."""
        loading = self.loading
        if not loading.horizontal or loading.vertical is None:
            return loading.inclination or 0.0
        vertical = self.pressure(loading.vertical, overburden) * self.footing.area
        return math.degrees(math.atan2(loading.horizontal, vertical))

    def whole_load(self, overburden: float) -> float | None:
        """The vertical load (kN) on the ground, with any weight that is to be added."""
        load = self.loading.vertical or self.loading.service
        return None if load is None else self.pressure(load, overburden) * self.footing.area

    def uplift(self, profile: GroundProfile) -> float:
        """u·A (kN). Water that stands on the ground is left out, as it is from the load."""
        boring = profile.boring
        return (pore_pressure(boring, self.footing.depth) - pore_pressure(boring, 0.0)) * self.footing.area

    def in_service(self, overburden: float) -> FootingCase:
        """The same footing under its quasi-permanent load, which is taken to lean as much as the factored one."""
        loading, (across, along) = self.loading, self.loading.service_eccentricities
        inclination = min(max(self.inclination(overburden), -STEEPEST_LOAD), STEEPEST_LOAD)
        vertical = loading.service or loading.vertical
        return replace(self, loading=Loading(vertical, None, inclination, across, along, None, loading.adds_weight))


def holds_load(footing: Footing, loading: Loading) -> bool:
    """Whether the load falls inside the base, with a centimetre to spare."""
    places = ((loading.eccentricity, loading.eccentricity_along), loading.service_eccentricities)
    return all(_is_inside(footing, abs(across), abs(along)) for across, along in places)


def _is_inside(footing: Footing, across: float, along: float) -> bool:
    if not across and not along:
        return True
    if footing.is_circle:
        return math.hypot(across, along) <= footing.width / 2 - 0.01
    return across <= footing.width / 2 - 0.01 and along <= footing.length / 2 - 0.01

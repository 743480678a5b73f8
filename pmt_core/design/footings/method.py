"""What a standard must say about a footing, and the bearing capacity that follows from it.

Each module in `methods/` holds one subclass of `Method`, and an instance of it named `METHOD`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...ground.profile import GroundProfile
from ...ground.slices import Slice
from ...language import tr
from ...model.soils import Soil
from ...notice import Notice
from ...quantities import footings as f
from ...verdict import Check
from ..limit_state import LimitState
from ..method_modules import method_module
from ..steps import Step
from .case import FootingCase
from .footing import Footing
from .limit_pressure import EquivalentValues
from .settlement import SettlementRule
from .stability.eccentricity import EccentricityLimit
from .stability.sliding import Sliding, SlidingRule

Steps = Callable[[], Iterable[Step]]
"""The lines that explain a value in a calculation note. They are worded only if a note is written."""


class Sources(NamedTuple):
    """What the note cites for p_Le*, D_e, q_net and the factor of safety."""

    limit_pressure: str
    embedment: str
    capacity: str
    safety: str


class ShortenedZone(NamedTuple):
    """A zone under the base that gives p_Le* at an ultimate state, in place of the usual one."""

    thickness: float
    reason: str
    """The `marked` words that the note prints."""


@dataclass(frozen=True)
class BearingFactor:
    """k_p of a strip and of a square."""

    strip: float
    square: float
    steps: Steps = field(compare=False, repr=False)
    soil_class: str | None = None

    def of_rectangle(self, width_ratio: float) -> float:
        """k_p = k_strip·(1 − B/L) + k_square·B/L. A circle counts as a square."""
        return self.strip * (1 - width_ratio) + self.square * width_ratio


@dataclass(frozen=True)
class EccentricityReduction:
    """i_e, between 0 and 1."""

    factor: float
    steps: Steps = field(compare=False, repr=False)


@dataclass(frozen=True)
class InclinationReduction:
    """i_δβ, for the inclination of the load and a nearby slope together, between 0 and 1."""

    factor: float
    steps: Steps = field(compare=False, repr=False)
    notices: tuple[Notice, ...] = ()
    eccentricity_factor: float | None = None
    """A new i_e, where the method lets the inclination offset the eccentricity."""


VERTICAL_AND_LEVEL = InclinationReduction(
    1.0, lambda: [Step(f.REDUCTION, 1.0, tr("the load is vertical and the ground level"))]
)


@dataclass(frozen=True)
class LoadedFooting:
    """What a method is given to work out its reductions."""

    profile: GroundProfile
    case: FootingCase
    inclination: float
    """δ, in degrees from the vertical. It is positive towards the slope."""
    embedment: float
    """D_e, in m."""
    is_cohesive: bool
    centred_capacity: Callable[[float, float], float]
    """k_p·p_Le* (kPa) under a centred vertical load, for any width and length (m)."""
    inclination_formula: str = ""
    """Where a method has its own δ."""

    def inclination_step(self) -> Step:
        usual = "atan(H/(q·A))" if self.case.loading.horizontal else ""
        return Step(f.INCLINATION, self.inclination, self.inclination_formula or usual)

    def effective_area_reduction(self) -> EccentricityReduction:
        """i_e = A′/A, by Meyerhof's effective area."""
        share = self.case.effective_area_share
        return EccentricityReduction(share, lambda: [Step(f.ECCENTRICITY_FACTOR, share, "A′/A")])


class Method(ABC):
    """One standard. Nothing here has a default, so a new method never takes another's rules unnoticed."""

    @property
    @abstractmethod
    def sources(self) -> Sources: ...

    @property
    @abstractmethod
    def safety_factors(self) -> Mapping[LimitState, float]:
        """γ_R on the ultimate net pressure, for every limit state."""

    @property
    @abstractmethod
    def allowable_formula(self) -> str:
        """The pressure allowed, as the note prints it. It must agree with `overburden_share`."""

    @property
    @abstractmethod
    def semi_deep_embedment(self) -> float:
        """The D_e/B from which a footing is said to be semi-deep."""

    @property
    @abstractmethod
    def settlement_rule(self) -> SettlementRule: ...

    @property
    @abstractmethod
    def sliding_rule(self) -> SlidingRule: ...

    @abstractmethod
    def limit_pressure_zones(self, depth: float, width: float) -> Sequence[tuple[float, float]]:
        """The ranges of depth (m) that give p_Le*, from the top down. What lies above the ground is cut off later."""

    @abstractmethod
    def shortened_zone(self, case: FootingCase) -> ShortenedZone | None:
        """None if this load leaves the zones as they are."""

    @abstractmethod
    def bearing_factor(self, soil: Soil, limit_pressure: float, relative_embedment: float) -> BearingFactor:
        """k_p, from the soil under the base, the p_L (kPa) that classes it, and D_e/B."""

    @abstractmethod
    def eccentricity_reduction(self, loaded: LoadedFooting) -> EccentricityReduction:
        """It is asked for only if the load is eccentric."""

    @abstractmethod
    def eccentricity_limit(self, footing: Footing, across: float, along: float, state: LimitState) -> EccentricityLimit:
        """For a load with these eccentricities (m), which are not both zero."""

    @abstractmethod
    def inclination_reduction(self, loaded: LoadedFooting, eccentricity_factor: float) -> InclinationReduction:
        """It is not asked for if the engineer gives a reduction. Raises CalculationError if an input is lacking."""

    @abstractmethod
    def overburden_share(self, area_share: float, inclination_factor: float) -> float:
        """The share of q0 that counts in the pressure allowed, from A′/A and i_δβ."""

    @abstractmethod
    def checks(self, case: FootingCase, bearing: Bearing) -> list[Check]:
        """What the standard checks besides the bearing pressure, the eccentricity, sliding and the settlement."""

    @abstractmethod
    def notices(self, case: FootingCase, bearing: Bearing) -> list[Notice]:
        """Where this case lies beyond the standard, or where something stands in for one of its rules."""


@dataclass(frozen=True)
class Bearing:
    """The bearing capacity of a footing. Pressures are in kPa."""

    method: Method
    limit_state: LimitState
    overburden: float
    """q0."""
    base: Slice
    """The ground just under the base."""
    class_pressure: float
    """The p_L that classes the soil."""
    equivalent: EquivalentValues
    standard_factor: BearingFactor
    close_footing_factor: float | None
    factor: float
    """The k_p that is used: the standard's or the engineer's, within the limit for close footings."""
    inclination: float
    """δ, in degrees."""
    area_share: float
    """A′/A."""
    eccentricity_reduction: EccentricityReduction
    inclination_reduction: InclinationReduction
    sliding: Sliding | None = None
    """None under a vertical load."""
    in_service: Bearing | None = None
    """The capacity under the service load, where more than the factor of safety differs."""

    @property
    def eccentricity_factor(self) -> float:
        """i_e."""
        offset = self.inclination_reduction.eccentricity_factor
        return self.eccentricity_reduction.factor if offset is None else offset

    @property
    def inclination_factor(self) -> float:
        """i_δβ, for inclination and slope together."""
        return self.inclination_reduction.factor

    @property
    def ultimate(self) -> float:
        """q_net = i_δβ·k_p·p_Le*, on the effective area."""
        return self.factor * self.equivalent.net_limit_pressure * self.inclination_factor

    @property
    def safety(self) -> float:
        return self.method.safety_factors[self.limit_state]

    @property
    def allowable(self) -> float:
        """The mean gross pressure that is allowed over the whole base, at the load's own limit state."""
        return self._allowable_with(self.safety)

    @property
    def safety_in_service(self) -> float:
        return self.method.safety_factors[LimitState.PERMANENT]

    @property
    def allowable_in_service(self) -> float:
        return self.in_service.allowable if self.in_service else self._allowable_with(self.safety_in_service)

    def _allowable_with(self, safety: float) -> float:
        share = self.method.overburden_share(self.area_share, self.inclination_factor)
        return share * self.overburden + self.eccentricity_factor * self.ultimate / safety


def method_of(case: FootingCase) -> Method:
    method: Method = method_module(f"{__package__}.methods", case.method).METHOD
    return method

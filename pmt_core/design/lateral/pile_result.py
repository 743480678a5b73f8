"""All that the design of a laterally loaded pile finds, in m, kN and kPa, with the signs of `beam`."""

from __future__ import annotations

from dataclasses import dataclass

from ...ground.profile import GroundProfile
from ...ground.slices import Measure
from ...model.site import Array
from ...verdict import Check
from .beam import Response
from .briaud import CriticalDepth
from .closed_forms import ClosedForm
from .imai import ImaiGround
from .layers import PyLayer, UniformGround
from .loading import Outcome
from .pile import LateralPile
from .pile_loading import CurvePoint
from .rules_of_thumb import RulesOfThumb


@dataclass(frozen=True)
class PileGround:
    profile: GroundProfile
    """With the creep pressures that stand in, where any is used."""
    measures: tuple[Measure, ...]
    critical_depth: CriticalDepth | None
    imai: ImaiGround | None
    base_strength: float | None = None
    base_shear: float | None = None


@dataclass(frozen=True)
class Ultimate:
    """The loads at the head, in size."""

    shear: float
    moment: float | None
    outcome: Outcome | None
    """What ended the loading, or None where a rule of thumb gives the load."""


@dataclass(frozen=True)
class Creep:
    """Where the pressure on the pile is the greatest share of p_L*. FHWA eq. 106 and 107."""

    depth: float
    pressure: float
    limit: float
    first_yield: float | None
    """The least depth at which the pressure reaches p_f*."""

    @property
    def factor(self) -> float:
        return self.limit / self.pressure


@dataclass(frozen=True, eq=False)
class Deflected:
    response: Response
    reaction: Array
    """In kN/m, positive where it resists a positive deflection."""
    ground_station: int
    base_force: float
    creep: Creep | None

    @property
    def deflection(self) -> float:
        return float(self.response.deflection[0])

    @property
    def slope(self) -> float:
        return float(self.response.slope[0])

    @property
    def ground_deflection(self) -> float:
        return float(self.response.deflection[self.ground_station])

    @property
    def travel(self) -> float:
        """The greatest deflection in the ground, in size."""
        return float(abs(self.response.deflection[self.ground_station :]).max())

    @property
    def ground_slope(self) -> float:
        return float(self.response.slope[self.ground_station])


@dataclass(frozen=True)
class LateralResult:
    pile: LateralPile
    ground: PileGround
    layers: tuple[PyLayer, ...]
    uniform: UniformGround
    rules: RulesOfThumb | None
    rotation_stiffness: float
    elements: int
    buckling_load: float | None
    ultimate: Ultimate | None
    curve: tuple[CurvePoint, ...]
    outcome: Outcome
    carried: float
    """The share of the shear and the moment under which the pile was last in equilibrium."""
    first_slip: float | None
    """The share at which it passed a peak of its resistance, and jumped on."""
    deflected: Deflected | None
    closed_form: ClosedForm | None
    checks: tuple[Check, ...] = ()
    warnings: tuple[str, ...] = ()
    is_in_doubt: bool = False

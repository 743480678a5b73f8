"""What the solver finds for a laterally loaded pile, in m, kN and kPa. The signs are those of `beam.equations`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from ...model.site import Array
from ..beam.closed_forms import ClosedForm
from ..beam.equations import Response
from ..beam.loading import Outcome
from .layers import PyLayer, UniformGround
from .loading import CurvePoint
from .pile import LateralPile
from .rules_of_thumb import RulesOfThumb

LEAST_CREEP_FACTOR = 2.0
"""The least p_L*/p at which the ground does not creep. FHWA eq. 107."""
GREATEST_SLOPE = 0.1
"""The beam's equations are those of small slopes (rad). A pile that leans more fails."""


@dataclass(frozen=True)
class Ultimate:
    """The ultimate loads at the head, without their signs."""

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
class DeflectedPile:
    response: Response
    reaction: Array
    """In kN/m, positive where it resists a positive deflection."""
    ground_station: int
    """The index of the first result that is in the ground."""
    base_force: float | None
    """The shear (kN) under the base, if the base has a spring."""
    creep: Creep | None

    @property
    def deflection(self) -> float:
        return float(self.response.deflection[0])

    @property
    def slope(self) -> float:
        return float(self.response.slope[0])

    @property
    def greatest_deflection(self) -> float:
        return float(abs(self.response.deflection).max())

    @property
    def greatest_slope(self) -> float:
        return float(abs(self.response.slope).max())

    @property
    def ground_deflection(self) -> float:
        return float(self.response.deflection[self.ground_station])

    @property
    def ground_movement(self) -> float:
        """The greatest deflection in the ground, in size."""
        return float(abs(self.response.deflection[self.ground_station :]).max())

    @property
    def ground_slope(self) -> float:
        return float(self.response.slope[self.ground_station])


@dataclass(frozen=True)
class PileSolution:
    pile: LateralPile
    layers: tuple[PyLayer, ...]
    """As they were solved."""
    uniform: UniformGround
    rules: RulesOfThumb | None
    rotation_stiffness: float
    elements: int
    buckling_load: float | None
    ultimate: Ultimate | None
    trace_curve: Callable[[], tuple[CurvePoint, ...]] = field(compare=False, repr=False)
    outcome: Outcome
    carried_share: float
    """The share of the shear and the moment under which the pile was last in equilibrium."""
    first_peak: float | None
    """The share at which it passed a peak of its resistance, and jumped on."""
    deflected: DeflectedPile | None
    closed_form: ClosedForm | None

    @cached_property
    def curve(self) -> tuple[CurvePoint, ...]:
        """The head's, from rest."""
        return self.trace_curve()

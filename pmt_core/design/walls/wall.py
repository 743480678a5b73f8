"""One metre of an embedded wall, with its anchors."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ... import quantities as q
from ...errors import CalculationError
from ...language import tr
from ...quantities import beam as qb
from ...quantities import walls as qw
from ..beam.mesh import STIFFNESSES
from ..limits import require
from .options import DEFAULT_PASSIVE_RULE, DEFAULT_SPRING_RULE, PassiveSafety

USUAL_FRICTION_ANGLE, GREATEST_FRICTION_ANGLE = 30.0, 50.0
USUAL_PASSIVE_FACTOR = 1.5
USUAL_STIFFNESS = 100_000.0
GREATEST_FORCE = 1e6
ACTIVE_MOVEMENT_SHARE, PASSIVE_MOVEMENT_SHARE = 0.0005, 0.005
"""The conventional movements y_a and y_p, as shares of the retained height. FHWA eq. 136 and 137."""
DEEPEST = 6.0
"""No embedment is sought beyond this many retained heights, or the wall's own if that is more."""


@dataclass(frozen=True)
class Anchor:
    """An anchor or a strut. Its force is horizontal, for each metre of wall, and is the preload when it is locked."""

    number: int
    depth: float
    stiffness: float
    preload: float = 0.0
    capacity: float | None = None

    @property
    def greatest_force(self) -> float:
        return self.capacity or GREATEST_FORCE


@dataclass(frozen=True)
class Wall:
    """In m, kN, kPa and degrees. Depths are below the top of the wall, which is the boring's ground level."""

    height: float
    embedment: float
    stiffness: float | None
    springs: str = DEFAULT_SPRING_RULE
    """A key of `SPRING_RULES`."""
    friction_angle: float | None = None
    """For the strata that have none of their own."""
    surcharge: float = 0.0
    water_behind: float | None = None
    water_in_front: float | None = None
    anchors: tuple[Anchor, ...] = ()
    passive: str = DEFAULT_PASSIVE_RULE
    """A key of `PASSIVE_RULES`."""
    passive_factor: float = USUAL_PASSIVE_FACTOR
    active_coefficient: float | None = None
    at_rest_coefficient: float | None = None
    passive_coefficient: float | None = None
    passive_divisor: float | None = None
    corrected_embedment: float | None = None
    active_movement: float | None = None
    passive_movement: float | None = None
    alpha: float | None = None
    allowable_deflection: float | None = None
    moment_resistance: float | None = None
    size_embedment: bool = False
    """The required embedment takes the place of `embedment`."""
    passive_safety: PassiveSafety = PassiveSafety.GIVEN
    subgrade_modulus: float | None = None
    overdig: float = 0.5
    """How far the ground is dug below an anchor before it is placed."""

    def __post_init__(self) -> None:
        require(qw.RETAINED_HEIGHT, self.height, 0.3, 60)
        require(qw.EMBEDMENT, self.embedment, 0.1, 100)
        require(qw.WALL_STIFFNESS, self.stiffness, *STIFFNESSES, optional=True)
        require(qw.SURCHARGE, self.surcharge, 0, 2000)
        require(qw.PASSIVE_FACTOR, self.passive_factor, 1, 5)
        require(qw.OVERDIG, self.overdig, 0, 60)
        for quantity, value, least, most in (
            (q.FRICTION_ANGLE, self.friction_angle, 5, GREATEST_FRICTION_ANGLE),
            (qw.SUBGRADE_MODULUS, self.subgrade_modulus, 10, 1e8),
            (qw.WATER_BEHIND, self.water_behind, 0, math.inf),
            (qw.WATER_IN_FRONT, self.water_in_front, 0, math.inf),
            (qw.ACTIVE_COEFFICIENT, self.active_coefficient, 0.01, 1),
            (qw.AT_REST_COEFFICIENT, self.at_rest_coefficient, 0.01, 5),
            (qw.PASSIVE_COEFFICIENT, self.passive_coefficient, 1, 30),
            (qw.PASSIVE_DIVISOR, self.passive_divisor, 1, 20),
            (qw.CORRECTED_EMBEDMENT, self.corrected_embedment, 0.1, 100),
            (qw.ACTIVE_MOVEMENT, self.active_movement, 1e-5, 1),
            (qw.PASSIVE_MOVEMENT, self.passive_movement, 1e-5, 2),
            (q.ALPHA, self.alpha, 0.1, 1),
            (qb.ALLOWABLE_DEFLECTION, self.allowable_deflection, 1e-5, math.inf),
            (qw.WALL_RESISTANCE, self.moment_resistance, 0.01, math.inf),
        ):
            require(quantity, value, least, most, optional=True)
        for anchor in self.anchors:
            index = anchor.number - 1
            require(qw.ANCHOR_DEPTHS[index], anchor.depth, 0, self.height)
            require(qw.ANCHOR_STIFFNESSES[index], anchor.stiffness, 1, 1e9)
            require(qw.ANCHOR_CAPACITIES[index], anchor.capacity, 0.1, GREATEST_FORCE, optional=True)
            require(qw.ANCHOR_PRELOADS[index], anchor.preload, 0, anchor.capacity or GREATEST_FORCE / 10)
        if self.friction_angle:
            self.coefficients(self.friction_angle)

    @property
    def length(self) -> float:
        return self.height + self.embedment

    @property
    def bending_stiffness(self) -> float:
        return self.stiffness or USUAL_STIFFNESS

    @property
    def deepest_embedment(self) -> float:
        return max(DEEPEST * self.height, self.embedment)

    def coefficients(self, friction_angle: float) -> tuple[float, float, float]:
        """K_a, K_0 and K_p: as given, or Rankine's for a smooth wall and level ground, and Jaky's 1 − sin φ′."""
        sine = math.sin(math.radians(friction_angle))
        active = self.active_coefficient or (1 - sine) / (1 + sine)
        at_rest = self.at_rest_coefficient or 1 - sine
        passive = self.passive_coefficient or (1 + sine) / (1 - sine)
        if not active <= at_rest <= passive:
            raise CalculationError(
                tr(
                    "The coefficients must rise from active to at rest to passive. They are {active:.3g}, "
                    "{at_rest:.3g} and {passive:.3g}.",
                    active=active,
                    at_rest=at_rest,
                    passive=passive,
                )
            )
        return active, at_rest, passive

    @property
    def movements(self) -> tuple[float, float]:
        """The movements (m) to the active and to the passive pressure: as given, or else the conventional ones."""
        return (
            self.active_movement or ACTIVE_MOVEMENT_SHARE * self.height,
            self.passive_movement or PASSIVE_MOVEMENT_SHARE * self.height,
        )

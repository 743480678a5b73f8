"""A laterally loaded pile."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ... import quantities as q
from ...errors import CalculationError
from ...language import tr
from ...quantities import beam as qb
from ...quantities import lateral_piles as ql
from ..beam.mesh import STIFFNESSES
from ..limits import require
from .options import DEFAULT_LINEAR_RULE, DEFAULT_METHOD, Duration

GREATEST_LOAD = 1e9
GREATEST_CONTRAST = 1e6
"""The greatest ratio of two sections' stiffnesses. Beyond it, rounding errors would spoil the solution."""
CONCRETE_MODULUS = 30e6
"""Young's modulus (kPa) of a pile whose stiffness is not given."""


@dataclass(frozen=True)
class LateralPile:
    """In m, kN and kPa. Loads act at the head, `free_length` above the ground; the signs are those of `beam`."""

    width: float
    length: float
    """The length in the ground."""
    given_stiffness: float | None
    shear: float
    moment: float = 0.0
    method: str = DEFAULT_METHOD
    """A key of `METHODS`."""
    axial_load: float = 0.0
    free_length: float = 0.0
    fixity: float = 0.0
    """The head's moment over that of a fixed head, under a small shear."""
    rotation_stiffness: float | None = None
    lower_stiffness: float | None = None
    stiffness_depth: float | None = None
    is_square: bool = False
    displaces: bool = False
    duration: Duration = Duration.SHORT
    spring_rule: str = DEFAULT_LINEAR_RULE
    """A key of `LINEAR_RULES`."""
    spring_constant: float | None = None
    alpha: float | None = None
    surface_factor: float | None = None
    critical_depth: float | None = None
    probe_factor: float | None = None
    probe_diameter: float | None = None
    averaging_depth: float | None = None
    base_strength: float | None = None
    safety_factor: float = 1.0
    allowable_deflection: float | None = None
    moment_resistance: float | None = None

    def __post_init__(self) -> None:
        require(ql.DIAMETER, self.width, 0.05, 15)
        require(ql.EMBEDDED_LENGTH, self.length, 0.3, 200)
        require(ql.FREE_LENGTH, self.free_length, 0, 200)
        require(ql.FIXITY, self.fixity, 0, 1)
        require(ql.SAFETY_FACTOR, self.safety_factor, 1, 10)
        for quantity, force in (
            (ql.HEAD_SHEAR, self.shear),
            (ql.HEAD_MOMENT, self.moment),
            (ql.AXIAL_LOAD, self.axial_load),
        ):
            require(quantity, force, -GREATEST_LOAD, GREATEST_LOAD)
        for quantity, value, least, most in (
            (ql.STIFFNESS, self.given_stiffness, *STIFFNESSES),
            (ql.LOWER_STIFFNESS, self.lower_stiffness, *STIFFNESSES),
            (ql.STIFFNESS_DEPTH, self.stiffness_depth, -self.free_length, self.length),
            (ql.ROTATION_STIFFNESS, self.rotation_stiffness, 0, math.inf),
            (ql.SPRING_CONSTANT, self.spring_constant, 10, 1e8),
            (q.ALPHA, self.alpha, 0.1, 1),
            (ql.SURFACE_FACTOR, self.surface_factor, 0.05, 1),
            (ql.CRITICAL_DEPTH, self.critical_depth, 0, 200),
            (ql.PROBE_FACTOR, self.probe_factor, 0.3, 1),
            (ql.PROBE_DIAMETER, self.probe_diameter, 0.02, 0.2),
            (ql.AVERAGING_DEPTH, self.averaging_depth, 0.1, 200),
            (ql.BASE_STRENGTH, self.base_strength, 0, 1e5),
            (qb.ALLOWABLE_DEFLECTION, self.allowable_deflection, 1e-5, math.inf),
            (ql.MOMENT_RESISTANCE, self.moment_resistance, 0.01, math.inf),
        ):
            require(quantity, value, least, most, optional=True)
        least, most = self.stiffness / GREATEST_CONTRAST, self.stiffness * GREATEST_CONTRAST
        require(ql.LOWER_STIFFNESS, self.lower_stiffness, least, most, optional=True)
        if (self.lower_stiffness is None) != (self.stiffness_depth is None):
            raise CalculationError(
                tr("Give both the lower part's stiffness and the depth at which it starts, or neither.")
            )
        if self.fixity and self.rotation_stiffness is not None:
            raise CalculationError(tr("Give the head either a fixity or a rotational stiffness, and not both."))

    @property
    def stiffness(self) -> float:
        """EI of the upper part: as given, or that of a solid section of uncracked concrete."""
        return self.given_stiffness or CONCRETE_MODULUS * self.width**4 * (1 / 12 if self.is_square else math.pi / 64)

    @property
    def sections(self) -> list[tuple[float, float]]:
        """The depth (m) at which each section of the pile starts, and its EI (kN·m²)."""
        top = -self.free_length
        if self.lower_stiffness is None or self.stiffness_depth is None or self.stiffness_depth >= self.length:
            return [(top, self.stiffness)]
        lower = (self.stiffness_depth, self.lower_stiffness)
        return [(top, self.stiffness), lower] if self.stiffness_depth > top else [lower]

    @property
    def ground_stiffness(self) -> float:
        """EI just under the ground, which the rules for a pile of one stiffness take."""
        return [stiffness for top, stiffness in self.sections if top <= 0][-1]

    @property
    def acting_moment(self) -> float:
        """The restraint of a fixed head takes all of a moment that is applied to it."""
        return 0.0 if self.fixity == 1 else self.moment

    @property
    def base_area(self) -> float:
        return self.width**2 * (1 if self.is_square else math.pi / 4)

"""A shallow footing's size and depth."""

from __future__ import annotations

import math
from dataclasses import dataclass

from numpy.polynomial.legendre import leggauss

from ...errors import CalculationError
from ...language import tr

LEAST_WIDTH = 0.01  # m
GREATEST_SIZE = 1000.0  # m
BEARING_REACH = 1.5
"""In widths under the base: the ground that gives p_Le*."""
SETTLEMENT_REACH = 8.0
"""In widths under the base: the 16 slices of Ménard's formula."""
_GAUSS_POINTS = [((1 + float(place)) / 2, float(weight) / 2) for place, weight in zip(*leggauss(4))]
"""The places and weights of the four-point rule, between 0 and 1."""


@dataclass(frozen=True)
class Footing:
    """In m. A strip's length is infinite, and a circle's is its diameter."""

    width: float
    length: float = math.inf
    depth: float = 1.0
    is_circle: bool = False

    def __post_init__(self) -> None:
        if not LEAST_WIDTH <= self.width <= GREATEST_SIZE:
            raise CalculationError(
                tr("The footing's width is {width:g} m. Give a width above zero, in metres.", width=self.width)
            )
        if not self.length >= self.width:
            raise CalculationError(
                tr(
                    "The footing's length, {length:g} m, is less than its width, {width:g} m. "
                    "The width is the shorter side.",
                    length=self.length,
                    width=self.width,
                )
            )
        if not 0 <= self.depth <= GREATEST_SIZE:
            raise CalculationError(
                tr("The founding depth is {depth:g} m. It must be at or below the ground.", depth=self.depth)
            )

    @property
    def is_strip(self) -> bool:
        return math.isinf(self.length)

    @property
    def area(self) -> float:
        """In m², for each metre of a strip."""
        if self.is_circle:
            return math.pi * self.width**2 / 4
        return self.width if self.is_strip else self.width * self.length

    @property
    def width_ratio(self) -> float:
        """B/L."""
        return self.width / self.length

    @property
    def bearing_base(self) -> float:
        """The depth at which the ground that gives p_Le* ends."""
        return self.depth + BEARING_REACH * self.width

    @property
    def settlement_base(self) -> float:
        """The depth at which the ground that gives E_d ends."""
        return self.depth + SETTLEMENT_REACH * self.width

    def effective_area_share(self, across: float, along: float) -> float:
        """Meyerhof's A′/A: the share of the base that has the load at its centre, for these eccentricities (m)."""
        if self.is_circle:
            r = math.hypot(across, along) / (self.width / 2)
            return 2 / math.pi * (math.acos(r) - r * math.sqrt(1 - r * r))
        return (1 - 2 * abs(across) / self.width) * (1 - 2 * abs(along) / self.length)

    def stress_share(self, below: float) -> float:
        """Δσ_v/q under the centre, this far (m) below the base, by Boussinesq's theory."""
        if below <= 0:
            return 1.0
        half = self.width / 2
        if self.is_circle:
            return 1 - math.pow(1 + (half / below) ** 2, -1.5)
        if self.is_strip:
            angle = 2 * math.atan(half / below)
            return (angle + math.sin(angle)) / math.pi
        m, n = half / below, self.length / 2 / below
        ratio = m * n / math.sqrt(1 + m * m + n * n)
        return 2 / math.pi * (math.atan(ratio) + ratio * (1 / (1 + m * m) + 1 / (1 + n * n)))

    def mean_stress_share(self, top: float, base: float) -> float:
        """The mean of `stress_share` between two depths below the ground, by Gauss's rule over steps of B/8 at most."""
        count = min(max(1, math.ceil(8 * (base - top) / self.width)), 100)
        step, first = (base - top) / count, top - self.depth
        shares = (
            weight * self.stress_share(first + (index + place) * step)
            for index in range(count)
            for place, weight in _GAUSS_POINTS
        )
        return sum(shares) / count

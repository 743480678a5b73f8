"""A shallow footing's size and depth."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...errors import CalculationError

GREATEST_SIZE = 1000.0  # m


@dataclass(frozen=True)
class Footing:
    """In m. A strip's length is infinite, and a circle's is its diameter."""

    width: float
    length: float = math.inf
    depth: float = 1.0
    is_circle: bool = False

    def __post_init__(self) -> None:
        if not 0.01 <= self.width <= GREATEST_SIZE:
            raise CalculationError(f"The footing's width is {self.width:g} m. Give a width above zero, in metres.")
        if not self.length >= self.width:
            raise CalculationError(
                f"The footing's length, {self.length:g} m, is less than its width, {self.width:g} m. "
                "The width is the shorter side."
            )
        if not 0 <= self.depth <= GREATEST_SIZE:
            raise CalculationError(f"The founding depth is {self.depth:g} m. It must be at or below the ground.")

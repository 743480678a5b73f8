"""Straight lines. A test has a dozen points, for which plain Python is far quicker than NumPy."""

from __future__ import annotations

import math
from collections.abc import Sequence
from operator import mul
from statistics import median
from typing import NamedTuple

UNEVEN_STEPS = 0.1
"""The `irregularity` above which a quantity is not the one that the operator controls."""


class Line(NamedTuple):
    intercept: float
    slope: float

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x

    def crossing(self, other: Line) -> float | None:
        """The x at which the two lines meet."""
        if self.slope == other.slope:
            return None
        return (other.intercept - self.intercept) / (self.slope - other.slope)


def fit_line(xs: Sequence[float], ys: Sequence[float]) -> Line | None:
    """Least squares of y on x; None if x does not vary."""
    if len(xs) < 2:
        return None
    mean_x, mean_y = sum(xs) / len(xs), sum(ys) / len(ys)
    offsets = [x - mean_x for x in xs]
    spread = sum(map(mul, offsets, offsets))
    if spread <= 1e-20 * mean_x**2 + 1e-30:
        return None
    slope = sum(map(mul, offsets, [y - mean_y for y in ys])) / spread
    return Line(mean_y - slope * mean_x, slope)


def between(x: float, x0: float, y0: float, x1: float, y1: float) -> float:
    """The y at `x` on the line through two points."""
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def rises(values: Sequence[float]) -> list[float]:
    """The steps between neighbours that go up."""
    return [after - before for before, after in zip(values, values[1:]) if after > before]


def irregularity(values: Sequence[float]) -> float:
    """How far the upward steps stray from their median, as a share of it, in the closest three quarters."""
    steps = rises(values)
    if not steps:
        return math.inf
    usual = median(steps)
    return round(sorted([abs(step - usual) for step in steps])[3 * (len(steps) - 1) // 4] / usual, 6)

"""How noisy a curve is, measured on the curve itself."""

from __future__ import annotations

import math

from ..correcting.point import Point
from .lines import between

SLOPE_TOLERANCE = 0.08
"""The share of a slope that errors of reading may account for."""


def slope_error(start: Point, end: Point, scatter: float) -> float:
    """The standard deviation that the scatter at both ends gives the slope between them, as a share of it."""
    return math.sqrt(2) * scatter / (end.pressure - start.pressure) if end.pressure > start.pressure else math.inf


def pressure_scatter(points: list[Point]) -> float:
    """The standard deviation (kPa) of the pressures about a smooth curve, from their zigzag.

    Each point stands off the chord of its neighbours. A bend puts successive points on the same side, and
    adds nothing. Noise puts them on opposite sides, where the product of the two offsets averages −σ².
    Coarse graduations, and errors of volume, show in the same way.
    """
    offsets = [
        point.pressure - between(point.volume, before.volume, before.pressure, after.volume, after.pressure)
        for before, point, after in zip(points, points[1:], points[2:])
        if before.volume <= point.volume <= after.volume and before.volume < after.volume
    ]
    zigzags = [-one * other for one, other in zip(offsets, offsets[1:]) if one * other < 0]
    return math.sqrt(sum(zigzags) / (len(offsets) - 1)) if zigzags else 0.0

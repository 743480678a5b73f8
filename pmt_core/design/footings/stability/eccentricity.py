"""How far from the centre a load may lie. Each limit is a distance (m), in the direction of the load."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from scipy.optimize import brentq

from ....language import tr
from ..footing import Footing

_CORNERS = ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5))


class EccentricityLimit(NamedTuple):
    """The greatest eccentricity (m), and the rule that the note prints for it."""

    greatest: float
    formula: str
    source: str


def limit_by_effective_area(footing: Footing, across: float, along: float, share: float) -> float:
    """The eccentricity at which a strip or a rectangle has (1 − 2e_B/B)(1 − 2e_L/L) = `share`."""
    a, b, lost = 2 * abs(across) / footing.width, 2 * abs(along) / footing.length, 1 - share
    return math.hypot(across, along) * 2 * lost / (a + b + math.sqrt((a + b) ** 2 - 4 * a * b * lost))


def limit_by_compression(footing: Footing, across: float, along: float, share: float, source: str) -> EccentricityLimit:
    """The eccentricity that leaves this share of the base compressed, under a linear pressure with no tension.

    With a share of 1 it is the edge of the kern: the middle third of a strip, and B/8 on a circle.
    """
    if footing.is_circle:
        greatest = footing.width * _on_circle(share)
    else:
        a, b = abs(across) / footing.width, abs(along) / footing.length
        greatest = math.hypot(across, along) / (a + b) * _on_square(round(min(a, b) / (a + b), 12), share)
    words = tr("{share:g} % of the base is compressed, under a linear pressure with no tension", share=100 * share)
    return EccentricityLimit(greatest, words, source)


@lru_cache(maxsize=16)
def _on_circle(share: float) -> float:
    """e/B, from the moments of a wedge of pressure on a segment of half-angle θ."""
    if share >= 1:
        return 1 / 8
    angle = float(brentq(lambda one: (one - math.sin(2 * one) / 2) / math.pi - share, 0, math.pi))
    chord, first, second = math.cos(angle), 2 / 3 * math.sin(angle) ** 3, (angle - math.sin(4 * angle) / 4) / 4
    return (second - chord * first) / (first - chord * math.pi * share) / 2


@lru_cache(maxsize=256)
def _on_square(skew: float, share: float) -> float:
    """e_x + e_y on a unit square, for a load with e_y/(e_x + e_y) = `skew`, which is at most 1/2."""
    if share >= 1 or skew < 1e-9:
        return 1 / 2 - share / 3

    def load_point(tilt: float) -> tuple[float, float]:
        offset = brentq(lambda one: _wedge(tilt, one)[0] - share, -0.5, 0.5)
        _, force, moment_x, moment_y = _wedge(tilt, offset)
        return moment_x / force, moment_y / force

    def excess_skew(tilt: float) -> float:
        x, y = load_point(tilt)
        return y / (x + y) - skew

    return sum(load_point(brentq(excess_skew, 0, 0.6)))


def _wedge(tilt: float, offset: float) -> tuple[float, float, float, float]:
    """The area, the force and the two moments of p = (1 − tilt)·x + tilt·y − offset, where p > 0 on a unit square."""
    corners = [(x, y, (1 - tilt) * x + tilt * y - offset) for x, y in _CORNERS]
    outline = []
    for (x, y, p), (next_x, next_y, next_p) in zip(corners, [*corners[1:], corners[0]]):
        if p > 0:
            outline.append((x, y, p))
        if (p > 0) != (next_p > 0):
            part = p / (p - next_p)
            outline.append((x + part * (next_x - x), y + part * (next_y - y), 0.0))
    area = force = moment_x = moment_y = 0.0
    for second, third in zip(outline[1:], outline[2:]):
        xs, ys, ps = zip(outline[0], second, third)
        triangle = ((xs[1] - xs[0]) * (ys[2] - ys[0]) - (xs[2] - xs[0]) * (ys[1] - ys[0])) / 2
        area += triangle
        force += triangle * sum(ps) / 3
        moment_x += triangle * sum(x * (p + sum(ps)) for x, p in zip(xs, ps)) / 12
        moment_y += triangle * sum(y * (p + sum(ps)) for y, p in zip(ys, ps)) / 12
    return area, force, moment_x, moment_y

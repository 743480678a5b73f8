"""Lift-off: a probe that is pushed, self-bored or tight in its hole stands still until it overcomes the ground."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from .point import Point

STILLNESS = 30.0
"""A probe at rest takes this many times less volume per unit of pressure than the whole test does."""
SHARPNESS = 6.0
"""Ground yields gradually. At lift-off the curve turns this many times softer at once."""
REACH = 0.1
"""Slopes on either side of a reading are taken over this share of the pressure that is still to come."""
LEAST_FURTHER_RISE = 0.05
"""A share of the test's whole rise in pressure. A probe that swells with less has burst, or broken the ground."""
LEAST_MOVING_POINTS = 3


def still_points(points: list[Point]) -> list[Point]:
    """The readings of rising pressure up to lift-off, which is the last. Empty if the probe moves from the start."""
    rising = _rising(points)
    first, top = rising[0], rising[-1]
    rise, gain = top.pressure - first.pressure, max([point.volume for point in points]) - first.volume
    pressures = [point.pressure for point in rising]
    for index in range(len(rising) - 2, 0, -1):
        point = rising[index]
        further = top.pressure - point.pressure
        if STILLNESS * _compliance(first, point) > gain / rise or further < LEAST_FURTHER_RISE * rise:
            continue
        before = rising[max(0, bisect_right(pressures, point.pressure - REACH * further, hi=index) - 1)]
        after = rising[bisect_left(pressures, point.pressure + REACH * further, lo=index + 1)]
        is_corner = _compliance(point, after) > SHARPNESS * max(0.0, _compliance(before, point))
        if is_corner and len(points) - points.index(point) > LEAST_MOVING_POINTS:
            return _without_moving_end(rising[: index + 1], _compliance(point, after))
    return []


def _without_moving_end(still: list[Point], onward_compliance: float) -> list[Point]:
    """Slopes over many readings put the corner a few readings late."""
    while len(still) > 2 and _compliance(*still[-2:]) > onward_compliance / 2:
        still = still[:-1]
    return still


def _rising(points: list[Point]) -> list[Point]:
    """The points at a pressure not reached before.

    A pushed probe may first lose the pressure that the push left in it.
    """
    rising, has_risen = [points[0]], False
    for point in points[1:]:
        if point.pressure > rising[-1].pressure:
            rising.append(point)
            has_risen = has_risen or point.pressure > points[0].pressure
        elif not has_risen and point.pressure < rising[0].pressure:
            rising = [point]
    return rising


def _compliance(start: Point, end: Point) -> float:
    return (end.volume - start.volume) / (end.pressure - start.pressure)

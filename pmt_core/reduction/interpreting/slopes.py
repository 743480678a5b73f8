"""Finding a curve's straight part by its slopes, after ISO 22476-4, annex D, with the curve's own scatter."""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from ...model.flags import Flag
from ..correcting.branches import Branches
from ..correcting.correction import Curve
from ..correcting.holds import UnreducibleError
from ..correcting.point import Point
from .lines import rises
from .scatter import SLOPE_TOLERANCE, pressure_scatter, slope_error

MENARD_TOLERANCE = 3.0
"""δV, cm³."""
SOFT_END = 0.25
"""An end of the range is no longer straight when it is this much softer than the rest."""
SEATED = 0.6
"""The probe has seated once the curve has this share of its greatest stiffness."""


@dataclass(frozen=True)
class Tolerance:
    volume: float
    scatter: float | None
    """The scatter of the pressures. It is None where the engineer has set δV, and the standard's rule applies alone."""


def tolerance_of(curve: Curve, branches: Branches, picked: float | None) -> Tolerance:
    """δV is 3 cm³ under pressure control. Otherwise it is 8 % of the usual step, and no more than 3 cm³."""
    if picked:
        return Tolerance(picked, None)
    loading = branches.above_lift_off(branches.moving)
    step = median(rises([point.volume for point in loading]) or [0.0])
    if branches.is_thinned:
        # Groups are of equal length along the curve, so those of the straight part gain the least volume.
        stiffest = _chords(loading, 1).stiffest
        step = min(step, loading[stiffest + 1].volume - loading[stiffest].volume)
    volume = SLOPE_TOLERANCE * step
    if not curve.from_strain:
        is_menard = curve.is_pressure_controlled and not branches.is_thinned
        volume = MENARD_TOLERANCE if is_menard else min(MENARD_TOLERANCE, volume)
    highest = max([point.pressure for point in loading])
    return Tolerance(volume, pressure_scatter([point for point in loading if point.pressure <= 0.75 * highest]))


def straight_part(loading: list[Point], tolerance: Tolerance) -> tuple[int, int]:
    """The indices of its first and last points."""
    if tolerance.scatter is None:
        return _by_slopes(loading, tolerance.volume, 0.0, _chords(loading, 1))
    chords = _clear_chords(loading, tolerance.volume, tolerance.scatter)
    first, last = _by_slopes(loading, tolerance.volume, tolerance.scatter, chords)
    return _lengthened(loading, *_trimmed(loading, first, last, tolerance.scatter), tolerance.scatter)


def end_of_seating(loading: list[Point], first: int, last: int) -> int:
    """Where a range that was found after a loop truly begins.

    Ground that has crept through a hold and a loop is stiffer than on first loading, until it rejoins its curve.
    The chord must pass too, so that the range does not reach back across a crack.
    """
    greatest = (slope(loading[first], loading[last]) or 0.0) / SEATED
    for index, point in enumerate(loading[:first]):
        if all((slope(point, end) or math.inf) <= greatest for end in (loading[index + 1], loading[last])):
            return index
    return first


def slope(start: Point, end: Point) -> float | None:
    """m = ΔV/Δp, where both rise."""
    gain, rise = end.volume - start.volume, end.pressure - start.pressure
    return gain / rise if gain > 0 and rise > 0 else None


class _Chords(NamedTuple):
    span: int
    """How many steps each covers."""
    slopes: list[float]
    stiffest: int


def _chords(loading: list[Point], span: int) -> _Chords:
    slopes = [slope(start, end) or math.inf for start, end in zip(loading, loading[span:])]
    least = min(slopes)
    if math.isinf(least):
        raise UnreducibleError(Flag.NO_LINEAR_PART)
    as_stiff = least * (1 + 1e-6)
    return _Chords(span, slopes, next(index for index, value in enumerate(slopes) if value <= as_stiff))


def _clear_chords(loading: list[Point], volume_tolerance: float, scatter: float) -> _Chords:
    """Single steps are the standard. They give way to longer chords where scatter would decide the stiffest."""
    chords = _chords(loading, 1)
    while (span := chords.span) < len(loading) // 4:
        start, end = loading[chords.stiffest], loading[chords.stiffest + span]
        covered = min(max(SLOPE_TOLERANCE, volume_tolerance / (end.volume - start.volume)), 2 * SLOPE_TOLERANCE)
        # The stiffest of many noisy chords is a lucky one, so longer chords aim at half the error.
        if slope_error(start, end, scatter) <= (covered if span == 1 else SLOPE_TOLERANCE / 2):
            break
        chords = _chords(loading, span + 1)
    return chords


def _by_slopes(loading: list[Point], volume_tolerance: float, scatter: float, chords: _Chords) -> tuple[int, int]:
    """The run of chords around the stiffest, m_E, whose slopes are at most β·m_E."""
    span, slopes, stiffest = chords
    start, end = loading[stiffest], loading[stiffest + span]
    pressure_error = sum(max(abs(point.pressure) / 100, scatter) for point in (start, end))
    beta = 1 + pressure_error / (end.pressure - start.pressure) + 2 * volume_tolerance / (end.volume - start.volume)
    greatest = beta * slopes[stiffest] * (1 + 1e-9)
    first = last = stiffest
    while first > 0 and slopes[first - 1] <= greatest:
        first -= 1
    while last + 1 < len(slopes) and slopes[last + 1] <= greatest:
        last += 1
    # A long chord still passes when its outer end is off the straight part.
    return min(stiffest, first + span // 2), max(stiffest, last - span // 2) + span


def _trimmed(loading: list[Point], first: int, last: int, scatter: float) -> tuple[int, int]:
    """The range without end steps that are plainly softer than the rest, which a wide β admits in stiff ground."""
    while last - first > 3:
        inner = slope(loading[first + 1], loading[last - 1])
        if inner is None:
            break
        at_first, at_last = (_shortfall(loading[i], loading[i + 1], inner, scatter) for i in (first, last - 1))
        trimmed = (first + 1, last) if at_first > at_last else (first, last - 1)
        if max(at_first, at_last) <= 0 or not slope(loading[trimmed[0]], loading[trimmed[1]]):
            break
        first, last = trimmed
    return first, last


def _shortfall(start: Point, end: Point, inner_slope: float, scatter: float) -> float:
    """By how much a step's rise in pressure falls short of the straight line's, beyond what is allowed."""
    expected, rise = (end.volume - start.volume) / inner_slope, end.pressure - start.pressure
    return expected - rise - max(SOFT_END * rise, 2 * scatter) - 1e-6


def _lengthened(loading: list[Point], first: int, last: int, scatter: float) -> tuple[int, int]:
    """The range, lengthened by its stiffer neighbours while it is so short that scatter leaves its slope in doubt by
    over 4 %.
    """
    for _ in range(2):
        if slope_error(loading[first], loading[last], scatter) <= SLOPE_TOLERANCE / 2:
            break
        longer = [(i, j) for i, j in ((first - 1, last), (first, last + 1)) if i >= 0 and j < len(loading)]
        sloped = [(value, i, j) for i, j in longer if (value := slope(loading[i], loading[j]))]
        if not sloped:
            break
        _, first, last = min(sloped)
    return first, last

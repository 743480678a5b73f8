"""Sorting a curve's points into first loading, unload-reload loops, and what is set aside."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import accumulate, groupby
from statistics import fmean, median

from ...model.flags import Flag
from ..interpreting.lines import between, rises
from .correction import Curve
from .lift_off import still_points
from .point import Point

MOST_SPARSE_POINTS = 60
THINNED_POINTS = 24
THINNED_STILL_POINTS = 5
LEAP = 4.0
"""Failing ground takes about twice as much volume at each step. Four times as much is something else."""
GAUGE_NOISE = 10.0
"""kPa."""


@dataclass(frozen=True)
class Branches:
    loading: list[Point]
    loops: list[list[Point]]
    """Each begins with its top. The last may be the final unloading."""
    left_out: list[Point]
    is_thinned: bool
    flags: list[Flag]
    still_count: int = 0
    """How many of the loading points come before the probe moves."""

    @property
    def moving(self) -> list[Point]:
        return self.loading[self.still_count :]

    @property
    def lift_off(self) -> Point | None:
        return self.loading[self.still_count - 1] if self.still_count else None

    def above_lift_off(self, points: list[Point]) -> list[Point]:
        """Tolerances that are shares of the pressure would swamp a soft ground's small rise above a high lift-off."""
        datum = self.lift_off.pressure if self.lift_off else 0.0
        return [point._replace(pressure=point.pressure - datum) for point in points] if datum > 0 else points


@dataclass(frozen=True)
class _Thresholds:
    least_fall: float
    advance: float
    """More volume than this beyond a loop's top is new ground."""
    lift_off_pressure: float

    def fall(self, peak: float) -> float:
        """A smaller loss of pressure is noise, or ground that flows."""
        return max(0.1 * (peak - self.lift_off_pressure), self.least_fall)


def branches_of(curve: Curve, left_out_steps: frozenset[int]) -> Branches:
    is_dense = len(curve.points) > MOST_SPARSE_POINTS
    points, left_out = curve.points, []
    if left_out_steps and not is_dense:
        left_out = [point for point in points if point.step in left_out_steps]
        points = [point for point in points if point.step not in left_out_steps]
    if len(points) < 3:
        return Branches(points, [], left_out, False, [])
    limits = _thresholds(points)
    flags = []
    if mistyped := _mistyped(points, limits):
        flags.append(Flag.MISTYPED)
        points = [point for point in points if point not in mistyped]
        limits = _thresholds(points)
    if still := still_points(points):
        flags.append(Flag.LIFT_OFF)
        count = points.index(still[-1]) + 1
        left_out += [] if is_dense else [point for point in points[:count] if point not in still]
        points = points[count:]
        limits = _thresholds(points, max(0.0, still[-1].pressure))
    loading, excursions = _split(points, limits, curve.is_pressure_controlled)
    loops = []
    for excursion in excursions:
        lowest = min(excursion, key=lambda point: point.pressure)
        if lowest.volume > excursion[0].volume + limits.advance and not _recedes(excursion, lowest, limits):
            flags.append(Flag.PRESSURE_LOST)
            left_out += excursion[1:]
        else:
            loops.append(excursion)
    if is_dense:
        flags.append(Flag.THINNED)
        still, loading = still[:: -1 - len(still) // THINNED_STILL_POINTS][::-1], _thinned(loading)
        left_out += [point for point in (*still, *loading) if point.step in left_out_steps]
        still, loading = ([one for one in part if one.step not in left_out_steps] for part in (still, loading))
    elif curve.is_pressure_controlled:
        loading, repeats = _without_repeats(loading)
        left_out += repeats
        if _leaps(loading, repeats):
            flags.append(Flag.LAST_READING_LEAPS)
    elif _leaps(loading, []):
        flags.append(Flag.LAST_READING_LEAPS)
    return Branches(still + loading, loops, left_out + mistyped, is_dense, flags, len(still))


def _thresholds(points: list[Point], lift_off_pressure: float = 0.0) -> _Thresholds:
    volumes = [point.volume for point in points]
    upper_pressure = sorted([abs(point.pressure) for point in points])[-2] - lift_off_pressure
    step = median(rises(volumes) or [0.0])
    advance = max(step / 2, 0.01 * (max(volumes) - min(volumes)))
    return _Thresholds(max(0.03 * upper_pressure, GAUGE_NOISE), advance, lift_off_pressure)


def _recedes(excursion: list[Point], lowest: Point, limits: _Thresholds) -> bool:
    """Flowing ground creeps on as an unloading begins, but the volume has stopped growing by its bottom."""
    index = excursion.index(lowest)
    return index > 1 and lowest.volume <= max(point.volume for point in excursion[1:index]) - limits.advance / 10


def _mistyped(points: list[Point], limits: _Thresholds) -> list[Point]:
    """Lone points that break the order in one of pressure and volume, while the other rises steadily."""
    misfits = {}
    for index, (before, point, after) in enumerate(zip(points, points[1:], points[2:]), 1):
        is_in_order = before.pressure < point.pressure < after.pressure and before.volume < point.volume < after.volume
        if is_in_order or not (after.pressure > before.pressure and after.volume > before.volume):
            continue
        fall, advance = limits.fall(min(abs(point.pressure), abs(after.pressure))), limits.advance
        if before.volume + advance / 2 < point.volume < after.volume - advance / 2:
            if not before.pressure - fall <= point.pressure <= after.pressure + fall:
                expected = between(point.volume, before.volume, before.pressure, after.volume, after.pressure)
                misfits[index] = abs(point.pressure - expected) / (after.pressure - before.pressure)
        elif before.pressure < point.pressure < after.pressure and not (
            before.volume - advance <= point.volume <= after.volume + advance
        ):
            expected = between(point.pressure, before.pressure, before.volume, after.pressure, after.volume)
            misfits[index] = abs(point.volume - expected) / (after.volume - before.volume)
    before, last = points[-2:]
    if last.volume < before.volume - limits.advance and last.pressure > max(point.pressure for point in points[:-1]):
        misfits[len(points) - 1] = 1.0
    # A slip also makes its neighbour look wrong, but less so.
    return [
        points[index]
        for index, misfit in misfits.items()
        if misfit > misfits.get(index - 1, 0.0) and misfit >= misfits.get(index + 1, 0.0)
    ]


def _split(
    points: list[Point], limits: _Thresholds, is_pressure_controlled: bool
) -> tuple[list[Point], list[list[Point]]]:
    loading, peak = [points[0]], points[0].pressure
    excursions: list[list[Point]] = []
    is_unloaded = False
    for point in points[1:]:
        if not is_unloaded and point.pressure >= peak:
            loading.append(point)
            peak = point.pressure
            continue
        fall = limits.fall(peak)
        if not is_unloaded and point.pressure < peak - fall:
            is_unloaded = True
            excursions.append(_begun_unloading(loading))
        elif is_unloaded and point.pressure >= peak - fall:
            loop = excursions[-1]
            is_closed = loop[-1].pressure >= peak - fall / 4
            has_advanced = point.volume > loop[0].volume + limits.advance
            # Under pressure control, the hold that returns to the top's pressure ends the loop, however it creeps.
            is_unloaded = point.pressure <= peak + fall / 4 and (
                not has_advanced or (is_pressure_controlled and not is_closed)
            )
        if is_unloaded:
            excursions[-1].append(point)
        else:
            loading.append(point)
            peak = max(peak, point.pressure)
    if not is_unloaded and len(last := _begun_unloading(loading)) > 1:
        excursions.append(last)
    return loading, excursions


def _begun_unloading(loading: list[Point]) -> list[Point]:
    """Takes off `loading` the last points, where both pressure and volume fell back. Returns them after their top."""
    top = len(loading) - 1
    while (
        top > 0
        and loading[top].pressure < loading[top - 1].pressure
        and loading[top].volume <= max(point.volume for point in loading[max(0, top - 5) : top])
    ):
        top -= 1
    begun = loading[top:]
    del loading[top + 1 :]
    return begun


def _without_repeats(loading: list[Point]) -> tuple[list[Point], list[Point]]:
    """A pressure that was held a second time adds only creep."""
    least_rise = 0.05 * median(rises([point.pressure for point in loading]) or [0.0])
    kept = loading[:1]
    repeats: list[Point] = []
    for point in loading[1:]:
        (repeats if abs(point.pressure - kept[-1].pressure) < least_rise else kept).append(point)
    return kept, repeats


def _leaps(loading: list[Point], repeats: list[Point]) -> bool:
    volumes = [point.volume for point in (*loading[-5:], *(one for one in repeats if one.step > loading[-1].step))]
    gains = [after - before for before, after in zip(volumes, volumes[1:])]
    return len(gains) > 3 and gains[-1] > LEAP * max(gains[-3:-1]) and gains[-1] > 0.2 * abs(volumes[-1])


def _thinned(loading: list[Point]) -> list[Point]:
    """The means of groups of equal length along the curve, with both axes scaled to one."""
    pressures, volumes = [point.pressure for point in loading], [point.volume for point in loading]
    pressure_span, volume_span = max(pressures) - min(pressures), max(volumes) - min(volumes)
    if not pressure_span or not volume_span:
        return loading
    along = list(accumulate((p / pressure_span + v / volume_span for p, v in zip(pressures, volumes)), max))
    length = (along[-1] - along[0]) * (1 + 1e-9) or 1.0
    numbers = [int(THINNED_POINTS * (distance - along[0]) / length) for distance in along]
    groups = [[point for _, point in group] for _, group in groupby(zip(numbers, loading), key=lambda pair: pair[0])]
    return [
        Point(group[len(group) // 2].step, fmean(p.pressure for p in group), fmean(p.volume for p in group))
        for group in groups
    ]
